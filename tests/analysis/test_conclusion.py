"""The sentences that open the report, on results whose answer is known."""

import re
from html import unescape
from urllib.parse import unquote

import numpy as np
import pytest
from qlp_analysis import contests, report
from qlp_analysis.latex import from_html
from qlp_analysis.pages import standing_tables
from qlp_analysis.pages.conclusion import conclusion
from qlp_analysis.pages.network_page import link_to
from qlp_analysis.summary.findings import Evidence

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")

MOST_WORDS = 38  # With a setting, and every qualification that a number can need.
WOBBLE = np.array([-2, -1, 0, 1, 2]) / 1000
USELESS = {f"cv/{parity}/p_good": np.full((5, 3), 0.01) for parity in ("even", "odd")}


def findings(results):
    return Evidence(results, contests(results)).by_setting()


def sentences(results):
    opening = conclusion(findings(results)).split("<details")[0]
    found = [unescape(text) for text in re.findall("<p>(.*?)</p>", opening)]
    assert 1 <= len(found) <= 5
    for text in found:
        assert re.fullmatch(r"[A-Z][^;]*\.", text)
        assert ". " not in text
        assert len(text.split()) <= MOST_WORDS, text
    return found


def standings(results):
    """The text of the section that has the conclusion's numbers."""
    section = "".join(standing_tables.section(findings(results))[2])
    return " ".join(unescape(re.sub("<.*?>", " ", section)).split())


def contest(qlp, circuit):
    """Both sides have a precision of 0.5, for which the classical side needs 10 queries."""
    data = {"complexity/t": [1.0], "complexity/walks": [1], "complexity@error": 0.01}
    for method, queries in (("even", qlp), ("a2", 10)):
        values = {"precision": 0.5, "queries": queries}
        values |= {"circuit_queries": circuit, "p_good": 0.5} if method == "even" else {}
        values |= (
            {"distinct_share": 1, "precision_stderr": 0, "queries_stderr": 0}
            if method == "a2"
            else {}
        )
        data |= {f"complexity/{method}/{k}": np.full((5, 1), v, float) for k, v in values.items()}
    return data


@pytest.mark.usefixtures("unsaved_figures")
@pytest.mark.parametrize("layout", ["detailed", "sweep"])
def test_the_conclusion_comes_first_then_warnings_and_last_the_methods(made, tmp_path, layout):
    results = made({"<i>": {"reading_warnings": "a doubt\n"}})
    page = report(results, tmp_path, layout).read_text()
    marks = ["on &lt;i&gt;, use even_tuned", "a doubt", "<nav", "<table", 'id="methods"', "Bengio"]
    places = [page.index(mark) for mark in marks]
    assert places == sorted(places)
    assert page.rindex("<section") + len("<section ") == page.index('id="methods"')


def test_one_network_gets_a_score_its_certainty_and_a_sampler(made):
    scores = {"even_tuned": 0.3 + WOBBLE, "odd_tuned": 0.1, "ra": 0.29 + 30 * WOBBLE}
    results = made(net={"scores": scores, "precision": {"odd": [0.1, 0.9, 0.2]}})
    assert sentences(results) == [
        "To rank missing links on net, use even_tuned (QLP): it has the highest average precision "
        "of 3 scores, 0.300 against 0.290 for the best classical one (ra).",
        "On net, the lead of even_tuned in average precision is statistically significant over 1 "
        "of the 2 other scores, but not over ra.",
        "For sampling on net, odd (QLP, with t picked on the test edges) has the highest precision "
        "of 6 samplers, with a significant lead over the best classical one (a2_squared).",
    ]
    text = standings(results)
    assert "ra 0.290 not significant resource allocation odd_tuned 0.100 significant QLP" in text
    assert "QLP at t = 1 a2_squared 0.400 significant a classical squared control" in text
    assert "paired t-tests over 5 folds" in text


def test_a_lead_that_only_the_picking_makes_significant_is_not_called_so(made):
    """The difference has t = 3.2 on 4 degrees of freedom, so p = 0.033 before any correction."""
    lead = 0.3 + WOBBLE + 3.2 * WOBBLE.std(ddof=1) * np.sqrt(1 / 5 + 1 / 4)
    two = sentences(made(net={"scores": {"even_tuned": lead, "ra": 0.3}}))
    three = sentences(made(net={"scores": {"even_tuned": lead, "ra": 0.3, "aa": 0.3}}))
    assert two[1].endswith("is statistically significant over ra.")
    assert three[1].endswith("is not statistically significant over any other compared score.")


def test_one_test_set_is_not_called_significant(made):
    found = sentences(made(net={"folds": 1, "split": "file", "data": {"fold": [0, -1, -1, -1]}}))
    assert found[1].endswith("may be chance: one test set allows no significance test.")
    assert "significant" not in " ".join(found)


def test_ties_name_no_single_winner_and_near_ties_show_their_digits(made):
    def first(**scores):
        return sentences(made(net={"scores": scores}))[0]

    assert "use even_tuned (QLP) or ra (classical): they share the highest" in first(
        even_tuned=0.3, ra=0.3 + 1e-12, aa=0.1
    )
    assert first(even_tuned=0, ra=0).startswith("No score can be recommended on net: all 2 tie")
    assert "0.3000100 against 0.3000000 for" in first(even_tuned=0.30001, ra=0.3)


def test_the_errors_of_estimates_count(made):
    errors = {"ranking/even_tuned/average_precision_stderr": np.full(5, 0.2)}
    found = sentences(made(net={"data": errors}))
    assert "highest estimated average precision" in found[0]
    assert "is not statistically significant over any" in found[1]


def test_a_leader_below_chance_is_not_recommended(made):
    below, above = ({"data": {"ranking@chance": chance}} for chance in (0.3, 0.29))
    assert sentences(made(net=below))[0] == (
        "No score can be recommended on net: by average precision, even the leading even_tuned is "
        "no better than a uniform guess."
    )
    results = made(a=below, b=above, c=above)
    assert "use even_tuned" in sentences(results)[0]
    assert "no better than a uniform guess in 1 of the 3 runs" in standings(results)


def test_listed_negatives_go_by_the_metric_of_the_tuning(made):
    mrr = {"even_tuned": 0.1, "odd_tuned": 0.2, "ra": 0.6}
    data = {f"ranking/{score}/mrr": np.full(5, value) for score, value in mrr.items()}
    data |= {"ranking@tune_by": "mrr", "ranking@candidates": "listed", "ranking/k": [10]}
    data |= {
        f"ranking/{score}/{metric}": np.full((5, 1), 0.5)
        for score in mrr
        for metric in ("hits_at", "precision_at")
    }
    first = sentences(made(net={"data": data}))[0]
    assert "use ra (resource allocation): it has the highest MRR of 3 scores on listed neg" in first
    assert "0.6000 against 0.2000 for QLP's best (odd_tuned)" in first


def test_an_unusable_parity_is_never_recommended_and_never_dropped_in_silence(made):
    useless = {"scores": {}, "precision": {"even": 0.9, "a3_squared": 0.5}, "data": USELESS}
    results = made(net=useless)
    first = sentences(results)[0]
    assert "use a3_squared" in first
    assert first.endswith("of 4 samplers, 0.500, but QLP could not be compared.")
    assert "Left out: even (no usable t) and odd (no usable t)." in standings(results)
    usable = useless | {"data": {}}
    results = made(a=useless, b=usable)
    assert sentences(results)[0].endswith("(even), counting 0 where QLP has no usable t.")
    assert "even 3.25 not tested 1\N{EN DASH}0\N{EN DASH}1" in standings(results)
    assert "no t is usable: even in 1 run and odd in 1 run" in standings(results)
    assert "QLP could not be compared" in sentences(made(a=useless, b=useless, c=usable))[0]
    only_even = useless | {"data": {"cv/even/p_good": USELESS["cv/even/p_good"]}}
    assert sentences(made(net=only_even))[0].endswith("for QLP's odd, leaving out QLP's even.")


def test_seeds_count_once_and_few_networks_are_not_tested(made):
    model = {"model": "erdos-renyi", "model_mean_degree": 2.0}
    real = {"scores": {"even_tuned": 0.2, "odd_tuned": 0.1, "ra": 0.3}}
    results = made({f"seed{k}": model for k in range(6)}, a=real, b=real)
    found = sentences(results)
    assert "on 3 distinct networks, use ra" in found[0]
    assert "1.33 against 1.67 for QLP's best (even_tuned)" in found[0]
    assert "needs at least 5 distinct networks" in found[1]
    assert "even_tuned 1.67 not tested 2\N{EN DASH}0\N{EN DASH}1" in standings(results)
    assert "averaged from 8 runs" in standings(results)


def test_many_networks_are_tested_by_their_ranks(made):
    """Nemenyi's critical difference for 3 scores is 1.05 on 10 networks, and 0.96 on 12."""
    ten, twelve = (sentences(made({f"n{k}": {} for k in range(n)}))[1] for n in (10, 12))
    assert ten.endswith("significant over 1 of the 2 other scores, but not over ra.")
    assert twelve.endswith("significant over every other compared score.")


def test_a_lead_in_mean_rank_is_not_significant_if_the_two_are_level_head_to_head(made):
    """Being first or last, ra trails by 1.5 ranks, and the critical difference is 1.36."""
    others = {"even_tuned": 0.5, "a2": 0.4, "a3": 0.3, "aa": 0.2}
    results = made({f"n{k}": {"scores": others | {"ra": 0.9 if k % 2 else 0.1}} for k in range(20)})
    assert sentences(results)[1].endswith("over 2 of the 4 other scores, but not over a2 or ra.")


def test_the_contest_of_one_network_and_of_several(made):
    def last(*costs):
        return sentences(made({f"n{k}": {"data": data} for k, data in enumerate(costs)}))[3]

    cheap, dear = contest(5, 300), contest(20, 300)
    failed = dear | {"complexity/a2/precision": np.zeros((5, 1))}
    assert last(cheap) == (
        "At the precisions that both reach on n0, QLP's best case needs 0.5 times the queries of "
        "classical sampling, and its circuit 30 times (no significance test)."
    )
    assert last(dear, dear, failed) == (
        "On 2 of 2 comparable networks, classical sampling needs fewer queries than QLP's best "
        "case, at every precision that both reach (no significance test)."
    )
    # With 4 walks, the classical side pays 100 queries for the precision of 0.5.
    mixed = dear | {"complexity/walks": [1, 4]}
    mixed |= {k: np.tile(v, 2) for k, v in dear.items() if k.startswith("complexity/a2/")}
    mixed["complexity/a2/precision"] *= [0.5, 1]
    mixed["complexity/a2/queries"] *= [1, 10]
    assert last(cheap, mixed, dear, failed) == (
        "At some or all precisions, QLP's best case needs fewer queries than equally precise "
        "classical sampling on 2 of 3 comparable networks, and its circuit on none (no "
        "significance test)."
    )
    assert last(mixed, dear).startswith("At some precisions, QLP's best case needs fewer")
    assert last(cheap, dear).startswith("At every precision that both reach, QLP's best case")
    # The classical side is cheap only with the walks that mostly repeat their pairs.
    repeating = mixed | {"complexity/a2/precision": np.full((5, 2), 0.5)}
    repeating["complexity/a2/distinct_share"] = np.tile([0.1, 1], (5, 1))
    assert last(repeating, dear).endswith("(counting repeated pairs, no significance test).")


@pytest.mark.usefixtures("unsaved_figures")
def test_a_detailed_report_has_the_counts_that_its_conclusion_gives(made, tmp_path):
    results = made(a={"data": contest(5, 300)}, b={"data": contest(20, 300)})
    text = " ".join(re.sub("<.*?>", " ", report(results, tmp_path).read_text()).split())
    assert "classical sampling on 1 of 2 networks" in text
    assert "All 2 1 0 1 0 " in text


def swept(made, *changes):
    same = {"input_hash": "one graph", "data": contest(20, 300)}
    runs = enumerate(({}, *changes), 1)
    return made({f"n{k}": same | {"tolerance": k / 10} | change for k, change in runs})


def test_swept_settings_are_kept_apart_and_a_better_one_is_named(made):
    better = {"scores": {"even_tuned": 0.3, "odd_tuned": 0.7, "ra": 0.2}}
    results = swept(made, {"data": contest(5, 300)}, better)
    found = sentences(results)
    assert found[0].startswith("To rank missing links on n1 with tolerance = 0.1, use even_tuned")
    assert found[2].startswith("With tolerance = 0.3, odd_tuned (QLP) has a higher average prec")
    assert found[2].endswith("than even_tuned has with tolerance = 0.1 (no significance test).")
    assert "on n1 with tolerance = 0.1, QLP's best case needs 2 times" in found[3]
    assert "on n2 with tolerance = 0.2, QLP's best case needs 0.5 times" in found[4]
    assert "on n2 with tolerance = 0.2, use even_tuned" in conclusion(findings(results))


def test_settings_that_agree_are_said_to_agree_and_noise_is_no_better_setting(made):
    noisy = {"ranking/even_tuned/average_precision_stderr": np.full(5, 0.2)} | contest(20, 300)
    higher = {"scores": {"even_tuned": 0.31, "odd_tuned": 0.1, "ra": 0.2}, "data": noisy}
    assert sentences(swept(made, {}, higher))[3:] == [
        "Under all 3 settings, even_tuned comes first by estimated average precision.",
        "On 3 of 3 runs under 3 settings, classical sampling needs fewer queries than QLP's best "
        "case, at every precision that both reach (no significance test).",
    ]


@pytest.mark.usefixtures("unsaved_figures")
def test_a_networks_page_has_its_own_conclusion_and_latex(made, tmp_path):
    other = {"scores": {"even_tuned": 0.1, "odd_tuned": 0.1, "ra": 0.2}, "data": contest(5, 300)}
    report(made(a={"reading_warnings": "a doubt\n"}, b=other, c={"folds": 0}), tmp_path, "sweep")
    a, b, c = ((tmp_path / link_to(name)).read_text() for name in "abc")
    assert a.index("on a, use even_tuned") < a.index("a doubt") < a.index('id="standings"')
    assert "on b, use ra" in b
    assert "needs 0.5 times" in b
    assert "No method can be recommended" in c
    links = re.findall(r'href="data:[^,]*,([^"]*)" download="table-[a-z0-9-]+\.tex"', b)
    assert list(map(unquote, links)) == list(map(from_html, re.findall("(?s)<table.*?</table>", b)))


def test_without_folds_nothing_is_recommended(made):
    assert sentences(made(net={"folds": 0}))[0].startswith("No method can be recommended")
