"""QLP against each rival on one network."""

import numpy as np
import pandas as pd
import pytest
from made_up import SCORES
from qlp_analysis import comparisons, verdicts
from qlp_analysis.summary.corpus import holm

WOBBLE = np.linspace(-0.01, 0.01, 5)


def contest(results, against, method="even"):
    (row,) = comparisons(results).query("against == @against and method == @method").itertuples()
    return row


def test_precision_is_tested_as_in_the_verdict(results):
    compared = comparisons(results).set_index(["against", "network", "method"]).sort_index()
    judged = verdicts(results).set_index(["network", "method"]).sort_index()
    for role in ("baseline", "control"):
        for column in ("outcome", "p_value", "margin", "difference"):
            pd.testing.assert_series_equal(
                compared.loc[role, column], judged[f"{role}_{column}"], check_names=False
            )


def test_the_best_classical_score_is_the_best_mean_in_the_file(results, raw):
    ranking = raw["karate/ranking"]
    means = {s: np.mean(ranking[s]["average_precision"]) for s in "a2 a3 aa ra l3 pa".split()}
    row = comparisons(results).query("network == 'karate' and against == 'best_classical'").iloc[1]
    assert (row["method"], row["rival"], row["rival_choices"]) == (
        "odd",
        max(means, key=means.get),
        6,
    )
    odd = np.mean(ranking["odd_tuned/average_precision"])
    assert row["ratio"] == pytest.approx(odd / max(means.values()))


def test_another_quantum_walk_is_a_rival_but_not_a_classical_one(made):
    results = made(one={"scores": {**SCORES, "ctqw": 0.9, "mine": 0.25}})
    assert contest(results, "best_classical").rival == "mine"
    assert contest(results, "best_classical").lead == "ahead"
    assert contest(results, "ctqw").lead == "behind"
    better = contest(results, "best_classical", "best_parity")
    assert (better.score, better.value, better.choices) == ("even_tuned", 0.3, 2)


def test_crossfitting_takes_away_what_picking_on_the_test_folds_gave(made):
    """Each candidate is lucky in one fold, which the other folds cannot foresee."""
    lucky = 0.1 + np.eye(3) * [0.62, 0.61, 0.6]
    scores = {**SCORES, "even_tuned": 0.2, "ra": lucky[0], "aa": lucky[1], "l3": lucky[2]}
    results = made(one={"folds": 3, "precision": {"even": lucky}, "scores": scores})
    by_time, by_score = contest(results, "baseline"), contest(results, "best_classical")
    assert (by_time.lead, by_time.crossfit_lead) == ("ahead", "behind")
    assert (by_score.lead, by_score.crossfit_lead) == ("behind", "ahead")
    assert (by_time.crossfit_difference, by_score.crossfit_difference) == pytest.approx((-0.1, 0.1))


def test_crossfitting_keeps_to_the_usable_times(made):
    p_good = {"cv/even/p_good": np.tile([0.05, 0.5, 0.5], (5, 1))}
    row = contest(made(one={"precision": {"even": [0.9, 0.3, 0.25]}, "data": p_good}), "baseline")
    assert (row.choices, row.crossfit_difference) == (2, pytest.approx(0.1))


@pytest.mark.parametrize(
    ("even", "rival", "lead", "ratio"),
    [(0.2 + 1e-9, 0.2, "level", 1), (0.2001, 0.2, "ahead", 1.0005), (0, 0, "level", 1)],
)
def test_rounding_is_level(made, even, rival, lead, ratio):
    row = contest(made(one={"precision": {"even": even, "a2": rival}}), "baseline")
    assert (row.lead, row.ratio) == (lead, pytest.approx(ratio))


@pytest.mark.parametrize(("error", "lead"), [(0.1, "ahead"), (0.12, "level"), (0.34, "no result")])
def test_an_estimate_leads_only_by_two_standard_errors(made, error, lead):
    """0.3 against 0.2, where two errors of the mean are 2 / √5 times a fold's."""
    errors = {"cv/even/precision_stderr": np.full((5, 3), error)}
    assert contest(made(one={"data": errors}), "baseline").lead == lead


def test_one_fold_has_a_lead_but_no_p_value(made):
    results = made(one={"folds": 1})
    for against in ("baseline", "best_classical"):
        row = contest(results, against)
        assert (row.lead, row.corrected_outcome, row.reason) == ("ahead", "not tested", "one fold")
        assert np.isnan([row.p_value, row.corrected_p_value, row.margin]).all()
    assert contest(results, "baseline").crossfit_lead == "no result"


def test_what_cannot_be_compared_says_why(made):
    results = made(
        useless={"data": {"cv/even/p_good": np.full((5, 3), 0.01)}},
        undefined={"precision": {"a2": np.nan}, "scores": {**SCORES, "even_tuned": np.nan}},
        unrivalled={"scores": {"even_tuned": 0.3, "odd_tuned": 0.1, "ctqw": 0.2}},
        unranked={"scores": {}},
        unfolded={"folds": 0},
    )
    rows = comparisons(results).query("method == 'even'")
    missing = rows[rows["lead"] == "no result"]
    assert missing.set_index(["network", "against"])["reason"].to_dict() == {
        ("useless", "baseline"): "no usable t",
        ("useless", "control"): "no usable t",
        ("undefined", "baseline"): "undefined",
        ("undefined", "best_classical"): "undefined",
        ("undefined", "ra"): "undefined",
        ("unrivalled", "best_classical"): "no rival",
    }
    assert missing[["ratio", "p_value"]].isna().all(axis=None)
    assert set(rows.query("network in ('unranked', 'unfolded')")["measure"]) == {"precision"}


def test_means_are_over_the_folds_that_both_sides_have(made):
    scores = {**SCORES, "even_tuned": [0.9, 0.1, 0.1, 0.1, 0.1], "ra": [np.nan, *[0.2] * 4]}
    row = contest(made(one={"scores": scores}), "ra")
    assert (row.lead, row.folds, row.ratio) == ("behind", 4, pytest.approx(0.5))


def test_holm_on_a_worked_example():
    found = holm([0.04, np.nan, 0.01, 0.03, 0.005, 0.6, 0.7])
    assert list(found) == pytest.approx([0.12, np.nan, 0.05, 0.12, 0.03, 1, 1], nan_ok=True)


def test_a_narrow_win_is_a_tie_among_many_networks(made):
    narrow = {"precision": {"a2": 0.3 - 0.018 + WOBBLE}}
    alone = contest(made(narrow=narrow), "baseline")
    assert (alone.outcome, alone.corrected_outcome) == ("wins", "wins")

    others = {f"level{k}": {"precision": {"a2": 0.3 + WOBBLE}} for k in range(3)}
    table = comparisons(made(others, narrow=narrow, untested={"folds": 1}))
    row = table.query("network == 'narrow' and against == 'baseline'").iloc[0]
    assert (row["outcome"], row["corrected_outcome"]) == ("wins", "no clear difference")
    assert row["corrected_p_value"] == pytest.approx(4 * alone.p_value)
