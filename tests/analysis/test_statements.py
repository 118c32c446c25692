"""What the report's sentences claim, where a careless one would misstate its number."""

import json
import re
from html import escape, unescape
from pathlib import Path

import numpy as np
import pytest
from made_up import SCORES
from qlp_analysis import comparisons, export, load, report
from qlp_analysis.figures import queries, scaling
from qlp_analysis.markup import p_equals
from qlp_analysis.pages.network_page import link_to

pytestmark = [
    pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning"),
    pytest.mark.usefixtures("unsaved_figures"),
]

LEAD_CASES = json.loads((Path(__file__).parents[1] / "studies/lead_cases.json").read_text())
USELESS = {"data": {f"cv/{parity}/p_good": np.full((5, 3), 0.01) for parity in ("even", "odd")}}


def text_of(page):
    text = re.sub(r"\s+", " ", re.sub("<.*?>", " ", page.read_text()))
    return unescape(text).replace("\N{EN DASH}", "-")


@pytest.mark.parametrize("case", LEAD_CASES, ids=lambda case: case["case"])
def test_a_lead_is_what_the_programs_summary_calls_it(made, case):
    ours, theirs = (np.array(case[side], float) for side in ("ours", "theirs"))
    errors = {"cv/even/precision_stderr": np.full((len(ours), 3), case["error"])}
    precision = {"even": ours[:, None], "a2": theirs}
    results = made(one={"folds": len(ours), "precision": precision, "data": errors})
    lead = comparisons(results).query("against == 'baseline' and method == 'even'")["lead"].item()
    assert {"ahead": "higher", "behind": "lower"}.get(lead, lead) == case["lead"]


def test_a_p_value_stands_beside_the_counts_that_it_tests(made, tmp_path):
    """Thirty seeds of one model point one way, and nine real networks the other."""
    model = {"model": "erdos-renyi", "model_mean_degree": 2.0, "scores": {}}
    results = made(
        {f"seed{k}": {"precision": {"a2": 0.1}, **model} for k in range(30)}
        | {f"real{k}": {"precision": {"a2": 0.5}, "scores": {}} for k in range(9)}
    )
    text = text_of(report(results, tmp_path))
    # 1 against 9 has p = 2 * 11 / 2^10. Of the twelve tests, three are 0 against 10 and four are
    # 0 against 9, so this is the eighth least, and Holm takes it five times.
    corrected = f"p = {5 * 2 * 11 / 2**10:.3f}"
    assert (
        "By precision, even is ahead on 1 and behind on 9 of 10 distinct networks "
        f"(corrected {corrected})."
    ) in text
    assert "ahead on 30 and behind on 9 of 39; the p-value does not test those counts." in text
    assert f" 1-9, {corrected} of 10 distinct" in text


@pytest.mark.parametrize(
    "network", [USELESS, {"folds": 1}, {"precision": {"even": np.nan, "odd": np.nan}}]
)
def test_where_nothing_was_tested_the_report_says_so(made, tmp_path, network):
    text = text_of(report(made(one=network), tmp_path))
    assert text.count("nothing could be tested") == 2
    assert "wins 0" not in text


def test_a_fallback_time_is_set_against_nothing(made, tmp_path):
    results = made(one=USELESS)
    text = text_of(report(results, tmp_path))
    assert "even 0.5 not usable 0.0100 0.300 not tested under 10% useful samples" in text
    assert "Where no t is usable, the row is at the largest" in text
    text = text_of(report(results, tmp_path, "sweep"))
    assert text.count("Even has no result, so nothing could be tested.") == 2


def test_a_sign_test_of_no_networks_has_no_p_value(made, tmp_path):
    level = {"precision": dict.fromkeys(["odd", "a2", "a3", "a2_squared", "a3_squared"], 0.3)}
    text = text_of(report(made(dict.fromkeys("abc", level | {"scores": {}})), tmp_path, "sweep"))
    assert "By precision, even is level on 3 of 3 networks, so nothing could be tested." in text
    assert "p = " not in text


def test_a_difference_over_fewer_folds_than_its_means_is_explained(made, tmp_path):
    lacking = {"even": np.array([0.9, 0.1, 0.1, 0.1, 0.1])[:, None], "a2": [np.nan, *[0.2] * 4]}
    explanation = "Δ is over the folds that both sides have"
    assert explanation in text_of(report(made(one={"precision": lacking}), tmp_path))
    assert explanation not in text_of(report(made(one={}), tmp_path))


def test_scores_that_differ_by_rounding_are_both_the_best(made, tmp_path):
    results = made(one={"scores": {**SCORES, "ra": 0.3 - 1e-12}})
    detailed = report(results, tmp_path / "detailed")
    own_page = report(results, tmp_path / "sweep", "sweep").parent / link_to("one")
    for page in (detailed, own_page):
        assert page.read_text().count("<strong>0.300</strong>") == 2 * 4


@pytest.mark.parametrize(
    ("value", "text"), [(0.0494, "p = 0.049"), (0.0499, "p < 0.05"), (0.05, "p = 0.050")]
)
def test_rounding_never_takes_a_p_value_across_the_level(value, text):
    assert p_equals(value) == text


def test_a_crossover_names_the_samplers_that_it_holds_against(copy, edit, tmp_path):
    with edit("karate") as file:
        file["networks/karate/sampling/a2/crossover"][...] = [0.1, 0.1, 0.1, 0.1, 3.1]
        file["networks/karate/sampling/a3/crossover"][...] = 0.9
    limit = "which first read every degree"
    text = text_of(report(load(copy), tmp_path / "report"))
    assert "below 0.7 useful samples never" in text
    assert text.count(limit) == 2
    assert limit in queries.CAPTION
    assert limit in scaling.CAPTION


DOUBTS = ["column 3 holds only 0 and 1 <script>&; give --where 'x > 0'", "another doubt"]


@pytest.fixture
def doubted(copy, edit):
    with edit("karate", "estimated") as file:
        file["networks/karate"].attrs["reading_warnings"] = "".join(f"{d}\n" for d in DOUBTS)
    return load(copy)


@pytest.mark.parametrize("layout", ["detailed", "sweep"])
def test_the_readers_doubts_come_before_any_number(doubted, tmp_path, layout):
    index = report(doubted, tmp_path / "report", layout)
    pages = [index, index.parent / link_to("karate")] if layout == "sweep" else [index]
    for page in pages:
        top = page.read_text().split("<section")[0]
        items = re.findall("<li><bdi>(.*?)</bdi>: <bdi>(.*?)</bdi>", top)
        assert items == [("karate", escape(doubt)) for doubt in DOUBTS]
    if layout == "sweep":
        assert "wrong graph" not in (index.parent / link_to("estimated")).read_text()


def test_the_readers_doubts_are_a_column_of_the_networks(doubted, tmp_path):
    doubts = doubted.networks.set_index("network")["reading_warnings"]
    assert doubts.to_dict() == {"karate": "\n".join(DOUBTS), "estimated": ""}
    export(doubted, tmp_path / "networks.csv", "networks")
    assert DOUBTS[0] in (tmp_path / "networks.csv").read_text()
