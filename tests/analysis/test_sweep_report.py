import json
import re
import shutil
import subprocess
from html import escape, unescape

import made_up
import numpy as np
import pytest
from qlp_analysis import load, mean_ranks, report
from qlp_analysis.cli import main
from qlp_analysis.figures import advantage, ranks, style
from qlp_analysis.pages import chart, network_page
from qlp_analysis.pages.sweep import Sweep
from qlp_analysis.reporting import MOST_DETAILED

pytestmark = [
    pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning"),
    pytest.mark.xdist_group("sweep report"),
]

AWKWARD = "_$\\frac{$ <script>&\"'"
NAMES = [AWKWARD, "..a", "Net", "net", "网络", "x" * 300]
NAMES += [f"n{k}" for k in range(MOST_DETAILED + 1 - len(NAMES))]


@pytest.fixture(scope="module")
def sweep(tmp_path_factory):
    """Even beats its baseline on the first 10 networks, is level on one and loses on 13."""
    networks = {
        name: {
            "group": AWKWARD if k < 10 else "plain",
            "nodes": 4 + 5 * k,
            "precision": {"a2": 0.2 + k / 100 if k else np.nan, "even": 0.31},
            "data": made_up.tuned("even_tuned", "t", [0.1, 1.0], [0.1, 1.0, 1.0, 1.0, 1.0])
            | {"test_edges_isolated": [0, 0, 0, 0, 1], "ranking@chance": 0.0125},
        }
        for k, name in enumerate(NAMES)
    }
    return made_up.write(tmp_path_factory.mktemp("sweep") / "results.h5", networks)


@pytest.fixture(scope="module")
def index(sweep, tmp_path_factory):
    return report(sweep, tmp_path_factory.mktemp("report"))


def text_of(page):
    return re.sub(r"\s+", " ", re.sub("<.*?>", " ", page)).replace("\N{EN DASH}", "-")


def test_leads_with_the_counts(index):
    page = index.read_text()
    headings = re.findall("<h2>(.*?)</h2>", page)
    assert headings[:3] == ["Conclusion", "Standings", "Verdict"]
    assert headings[3:6] == ["By group", "Mean ranks", "Where QLP wins"]
    text = text_of(page)
    assert "even is ahead on 10 and behind on 13 of 24 networks (corrected p = 0.678)" in text
    assert "even 25 1 no result 10-1-13 1 not tested 10-1-13 10-1-13 10-1-13 0.95" in text
    assert "plain even 15 1-1-13" in text
    assert "t of even_tuned 125 25 (20%) 0 (0%) 100 (80%)" in text
    assert "Of 100 test edges on 25 networks, 25 (25.0%) touch" in text
    for name in ("ranks", "ranks-groups", "wins-baseline", "wins-control", "wins-ranking"):
        assert index.with_name(f"{name}.pdf").read_bytes().startswith(b"%PDF")
    assert not list(index.parent.glob("precision*"))


def test_each_name_stays_text_and_leads_to_its_own_page(index):
    page = index.read_text()
    links = dict(re.findall(r'<a href="(details/.*?)"><bdi>(.*?)</bdi>', page))
    assert sorted(map(unescape, links.values())) == sorted(NAMES)
    assert page.count("<script") == 1
    assert "://" not in page
    for link, name in links.items():
        assert re.fullmatch(r"details/[a-z0-9][a-z0-9-]{,60}\.html", link)
        details = (index.parent / link).read_text()
        assert f"<h1><bdi>{name}</bdi></h1>" in details
        assert "<script" not in details
    text = text_of((index.parent / network_page.link_to(AWKWARD)).read_text())
    assert escape(AWKWARD) in text
    assert "t = 0.1 to 1; lowest of the grid in 1 of 5 folds; highest of the grid in 4 of" in text
    assert "Chance 0.0125" in text


@pytest.mark.usefixtures("unsaved_figures")
def test_a_rerun_leaves_no_page_of_the_last_report(index, made, tmp_path):
    out = shutil.copytree(index.parent, tmp_path / "report")
    made(other={"folds": 0})
    command = ["report", str(tmp_path / "made.h5"), "--out", str(out)]
    shutil.copy(out / network_page.link_to("net"), out / "details/kept.html")
    assert main([*command, "--layout", "sweep"]) == 0
    pages = {f"details/{page.name}" for page in out.glob("details/*")}
    assert pages == {network_page.link_to("other"), "details/kept.html"}
    assert "There is no verdict" in (out / "index.html").read_text()

    (out / "details/kept.html").unlink()
    assert main(command) == 0
    assert sorted(path.name for path in out.iterdir()) == [
        "index.html",
        "pg-t.pdf",
        "pg-t.png",
        "table-networks-1.tex",
    ]


def test_a_released_file_makes_a_sweep_even_once_it_is_gone(copy, raw, tmp_path):
    results = load(copy)
    copy.unlink()
    page = report(results, tmp_path / "report", "sweep")
    assert "Clustering and degree spread are missing: cannot read" in page.read_text()
    karate = (page.parent / network_page.link_to("karate")).read_text()
    assert re.findall('<svg[^>]* aria-label="(.*?)"', karate)[::2] == [
        "Precision",
        "Useful share",
        "Queries",
    ]
    values = raw["karate/ranking/l3/average_precision"][()]
    assert f"l3 {values.mean():#.3g} ± {values.std(ddof=1):.2g}" in text_of(karate)


@pytest.mark.usefixtures("unsaved_figures")
def test_a_sweep_without_networks_or_of_single_test_sets(made, copy, edit, tmp_path):
    with edit("none"):
        pass
    assert "There is no verdict" in report(load(copy), tmp_path, "sweep").read_text()
    single = {"folds": 1, "split": "file", "test_edges_known": 2, "test_edges_unseen": 3}
    results = made(dict.fromkeys("ab", single | {"scores": {}, "data": {"fold": [0, -1, -1, -1]}}))
    text = text_of(report(results, tmp_path, "sweep").read_text())
    assert "even 2 - 2 not tested - 2-0-0 2 below chance - 1.50" in text
    assert "2 test edges were kept. Dropped were 4 as they are training edges too and 6 as" in text


def test_an_unknown_layout_is_refused(results, tmp_path):
    with pytest.raises(ValueError, match="choose from auto"):
        report(results, tmp_path, "brief")


def test_figures_draw_the_tables_values(sweep, monkeypatch):
    monkeypatch.setattr(style, "render", lambda figure, *_: figure)
    (axes,) = next(ranks.diagrams(mean_ranks(sweep))).axes
    labels = {text.get_text().strip() for text in axes.texts}
    assert labels >= {"even_tuned 1.00", "ra 2.00", "3.00 odd_tuned", "CD = 0.66"}

    tables = Sweep.of(sweep)
    by_degree = next(advantage.against_structure(tables.comparisons, tables.structure)).axes[1]
    points = sorted(tuple(point) for line in by_degree.lines[1:] for point in line.get_xydata())
    expected = [(8 / (4 + 5 * k), 0.31 / (0.2 + k / 100)) for k in range(24, 0, -1)]
    np.testing.assert_allclose(points, expected)


def test_a_chart_puts_values_on_its_scale_and_leaves_gaps():
    times, values = np.array([0.0, 1, 2, 5]), np.array([0, 0.5, np.nan, 1])
    drawn = chart.chart("", "", [chart.Curve("a", "red", times, values, np.zeros(4))])
    _, *lines = re.findall('<polyline points="(.*?)"', drawn)
    middle = f"{chart.LEFT + (chart.RIGHT - chart.LEFT) / 5:.1f},{(chart.TOP + chart.BOTTOM) / 2}"
    assert lines == [f"{chart.LEFT}.0,{chart.BOTTOM}.0 {middle}", f"{chart.RIGHT}.0,{chart.TOP}.0"]


USE_THE_TABLE = """<script>
const list = document.getElementById("network-list"), seen = [];
const look = () => seen.push(
  [...list.tBodies[0].rows].filter((row) => !row.hidden).map((row) => row.cells[0].textContent));
const click = (column) => { list.tHead.rows[0].cells[column].firstChild.click(); look(); };
function choose(column, value) {
  const control = list.tHead.rows[1].cells[column].firstChild;
  if (column) control.selectedIndex = [...control.options].findIndex((o) => o.text === value);
  else control.value = value;
  control.dispatchEvent(new Event("input"));
  look();
}
click(2); click(6); click(6); choose(1, "plain"); choose(6, "loses"); choose(0, "N7");
document.body.textContent = JSON.stringify(seen);
</script>"""


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")
def test_the_table_sorts_and_filters_in_a_browser(index, tmp_path):
    page = tmp_path / "used.html"
    page.write_text(index.read_text().replace("</body>", USE_THE_TABLE + "</body>"))
    options = ["--headless", "--no-sandbox", "--disable-background-networking", "--dump-dom"]
    command = ["chromium", *options, f"--user-data-dir={tmp_path}", page.as_uri()]
    dom = subprocess.run(command, capture_output=True, text=True, timeout=120, check=True).stdout
    assert json.loads(unescape(re.search("<body>(.*)", dom)[1].removesuffix("</body></html>"))) == [
        NAMES,
        NAMES[::-1],
        [*NAMES[1:], AWKWARD],
        NAMES[10:],
        NAMES[12:],
        ["n7"],
    ]
