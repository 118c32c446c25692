import re
from html import escape

import numpy as np
import pytest
from numpy.testing import assert_allclose
from qlp_analysis import load, report, verdicts
from qlp_analysis.cli import main
from qlp_analysis.figures import precision, queries, style, useful
from qlp_analysis.sweeps import useful_probabilities

AWKWARD = "_$\\frac{$ <script>&"

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")


@pytest.fixture
def unrendered(monkeypatch):
    """Makes the figure functions give their matplotlib figures."""
    monkeypatch.setattr(style, "render", lambda figure, *_: figure)
    with style.report_style():
        yield


def heights(axes, label):
    (line,) = (line for line in axes.lines if line.get_label() == label)
    return list(line.get_ydata())


def test_a_report_stands_alone_and_replaces_the_last(copy, edit, tmp_path, capsys):
    with edit("karate", "estimated") as file:
        file["networks"].move("karate", AWKWARD)
        file["networks"].move("estimated", "网络")
        file.attrs.update(partial=1, missing_networks="<cora>")
    out = tmp_path / "report"
    assert main(["report", str(copy), "--out", str(out)]) == 0
    printed = capsys.readouterr()
    assert printed.out == f"{out}/index.html\n"
    assert printed.err.endswith("lacks <cora>\n")

    page = (out / "index.html").read_text()
    names = ["pg-t", "pg-nodes", "pg-degree", "precision", "queries"]
    for name in names:
        assert (out / f"{name}.png").read_bytes().startswith(b"\x89PNG")
        assert (out / f"{name}.pdf").read_bytes().startswith(b"%PDF")
    assert re.findall('src="([^,]*),', page) == ["data:image/png;base64"] * len(names)
    assert re.findall("<h2>(.*?)</h2>", page)[:3] == ["Conclusion", "Standings", "Verdict"]
    assert "picked on the test folds" in page
    assert "Average precision" in page
    assert escape(AWKWARD) in page
    assert escape("<cora>") in page
    assert "<script" not in page

    (out / "mine.png").write_text("kept")
    with edit("none"):
        pass
    assert main(["report", str(copy), "--out", str(out)]) == 0
    assert sorted(path.name for path in out.iterdir()) == ["index.html", "mine.png"]


def test_shows_only_what_the_data_holds(copy, edit, tmp_path):
    with edit("erdos-renyi_n30_k4_seed1"):
        pass
    page = report(load(copy), tmp_path / "report")
    assert [path.name for path in page.parent.glob("*.png")] == ["pg-t.png"]
    assert "There is no verdict" in page.read_text()
    assert "Ranking" not in page.read_text()


def test_precision_panels_draw_the_means_over_folds(results, raw, unrendered):
    (figure,) = precision.against_time(results.cv.query("network == 'karate'"), verdicts(results))
    even, odd, share = figure.axes
    for axes, label, path in [
        (even, "QLP even", "even/precision"),
        (odd, "QLP odd", "odd/precision"),
        (share, "QLP odd", "odd/p_good"),
        (odd, "Classical $A^2$ or $A^3$", "a3/precision"),
        (even, "Squared control", "a2_squared/precision"),
    ]:
        assert_allclose(heights(axes, label), np.mean(raw[f"karate/cv/{path}"], axis=0))


def test_query_panels_draw_the_means_over_folds(results, raw, unrendered):
    (figure,) = queries.against_samples(
        results.queries.query("network == 'karate'"), results.sampling
    )
    for label, path in [
        ("$A^3$, measured", "a3/curve/queries"),
        ("QLP, modelled", "qlp/curve/modelled_queries"),
    ]:
        expected = np.mean(raw[f"karate/sampling/{path}"], axis=0)
        assert heights(figure.axes[0], label) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("column", "title", "last"),
    [("nodes", "= 4", "n60_k4_seed1"), ("mean_degree", "= 30", "n30_k8_seed1")],
)
def test_a_sweep_holds_the_other_setting_fixed(results, raw, unrendered, column, title, last):
    def p_g(name):
        full = raw[f"erdos-renyi_{name}/full"]
        return full["even/p_good"][3] + full["odd/p_good"][3]

    (figure,) = useful.against(useful_probabilities(results), column)
    (axes,) = figure.axes
    assert axes.get_title().endswith(title)
    seeds = (p_g("n30_k4_seed1") + p_g("n30_k4_seed2")) / 2
    assert heights(axes, "$t$ = 1") == pytest.approx([seeds, p_g(last)])


def test_many_networks_get_a_colour_bar_in_place_of_a_legend(copy, edit, unrendered):
    with edit("karate") as file:
        for number in range(useful.MAX_LEGEND_ENTRIES):
            file["networks"][f"copy{number}"] = file["networks/karate"]
    (figure,) = useful.against_time(useful_probabilities(load(copy)))
    assert (len(figure.legends), len(figure.axes)) == (0, 2)


def test_long_names_keep_both_ends():
    shown = style.literal_label("start_" + "x" * 200 + "_end", 20).split("\n")
    assert max(map(len, shown)) <= 20
    assert shown[0].startswith("start")
    assert shown[-1].endswith("end")


def test_a_single_time_is_drawn_as_a_point(results, unrendered):
    (figure,) = useful.against_time(useful_probabilities(results).query("t == 1"))
    assert all(line.get_marker() != "None" for line in figure.axes[0].lines[1:])
    assert len(figure.axes[0].collections) == 2  # The model with two seeds, and the estimate.
