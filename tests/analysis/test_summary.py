"""Counts, ranks and trends across networks, against worked values."""

import itertools
import math

import numpy as np
import pytest
from made_up import SCORES
from qlp_analysis import mean_ranks, tallies, trends
from qlp_analysis.summary.ranks import critical_difference, indistinct_runs
from scipy import stats

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")
WOBBLE = np.linspace(-0.1, 0.1, 5)


def against_a2(a2, **more):
    """A network on which even has a precision of 0.3."""
    return {"precision": {"a2": a2}, **more}


def even_against_baseline(table):
    return table.query("against == 'baseline' and method == 'even'")


def test_counts_by_group(made):
    results = made(
        {f"win{k}": against_a2(0.1, group="all") for k in range(7)},
        unclear=against_a2(0.29 + WOBBLE, group="b"),
        level=against_a2(0.3, group="b"),
        loss=against_a2(0.6, group="b"),
        single=against_a2(0.6, group="b", folds=1),
        undefined=against_a2(np.nan),
    )
    rows = even_against_baseline(tallies(results)).fillna({"group": ""})
    columns = "scope group networks wins ties losses untested ahead level behind no_result".split()
    assert rows[columns].to_numpy().tolist() == [
        ["all", "", 12, 7, 2, 1, 2, 8, 1, 2, 1],
        ["group", "all", 7, 7, 0, 0, 0, 7, 0, 0, 0],
        ["group", "b", 4, 0, 2, 1, 1, 1, 1, 2, 0],
        ["group", "ungrouped", 1, 0, 0, 0, 1, 0, 0, 0, 1],
    ]
    assert list(rows["median_ratio"]) == pytest.approx([3, 3, 0.75, np.nan], nan_ok=True)
    tails = [2 * (1 + 10 + 45) / 2**10, 2 / 2**7, 1, np.nan]
    assert list(rows["p_value"]) == pytest.approx(tails, nan_ok=True)


def test_a_lead_below_chance_is_counted(made):
    """With 12 nodes, a fold holds out 2 of the 4 edges, among 64 pairs without a training edge."""
    sparse = {"folds": 2, "nodes": 12, "data": {"ranking@chance": 0.31}}
    results = made(
        below={"precision": {"even": 0.031, "a2": 0}, **sparse},
        above={"precision": {"even": 0.032, "a2": 0}, **sparse},
    )
    rows = tallies(results).query("method == 'even'").set_index("against")
    counts = rows.loc[["baseline", "control", "best_classical"], ["ahead", "ahead_below_chance"]]
    assert counts.to_numpy().tolist() == [[2, 1], [0, 0], [2, 2]]


def test_sign_tests_are_corrected_over_all_groups_and_main_contests(made):
    table = tallies(made({f"n{k}": {"group": "ab"[k % 2]} for k in range(20)}))
    overall = table[table["scope"] == "all"].set_index(["against", "method"])["corrected_p_value"]
    assert overall["baseline", "even"] == pytest.approx(7 * 3 * 2 / 2**20)
    assert overall["ra", "even"] == pytest.approx(2 * 3 * 2 / 2**20)


def test_seeds_and_repeats_count_once_in_a_test(made):
    model = {"model": "erdos-renyi", "model_mean_degree": 2.0}
    results = made(
        {f"seed{k}": against_a2(0.1 if k else 0.31, **model) for k in range(9)}
        | {f"again{k}": against_a2(0.5, input_hash="same") for k in range(3)},
        larger=against_a2(0.1, nodes=9, **model),
    )
    rows = even_against_baseline(tallies(results))
    counts = rows[["ahead", "behind", "units_ahead", "units_behind", "p_value"]]
    assert list(counts.iloc[0]) == [9, 4, 2, 1, 1]
    assert list(rows["group"].dropna()) == ["erdos-renyi", "ungrouped"]
    assert set(mean_ranks(results).query("scope == 'all'")["units"]) == {3}


def ranked(made, values, names=("even_tuned", "odd_tuned", "ra", "lo")):
    networks = {
        f"n{k}": {"scores": {n: v for n, v in zip(names, row, strict=False) if v is not None}}
        for k, row in enumerate(values)
    }
    return mean_ranks(made(networks)).set_index("method")


def test_friedman_on_a_worked_example_with_a_tie(made):
    values = [[0.3, 0.2, 0.1]] * 3 + [[0.3, 0.1, 0.2], [0.1, 0.3, 0.2], [0.3, 0.1 + 1e-9, 0.1]]
    table = ranked(made, values)
    sums = {"even_tuned": 8, "odd_tuned": 12.5, "ra": 15.5}
    assert table["mean_rank"].to_dict() == pytest.approx({n: s / 6 for n, s in sums.items()})
    statistic = 12 / (6 * 3 * 4) * sum(s**2 for s in sums.values()) - 3 * 6 * 4
    statistic /= 1 - (2**3 - 2) / (6 * 3 * (3**2 - 1))
    # With two degrees of freedom, the tail of chi-squared is an exponential.
    assert list(table["p_value"]) == pytest.approx([math.exp(-statistic / 2)] * 3)
    assert table["critical_difference"].iloc[0] == pytest.approx(2.3437 * (2 / 6) ** 0.5, rel=1e-4)


@pytest.mark.parametrize("scores", [4, 10, 16])
def test_random_ranks_exceed_the_critical_difference_one_time_in_twenty(scores):
    orders = np.broadcast_to(np.arange(scores, dtype=np.int8), (8000, 100, scores))
    spans = np.ptp(np.random.default_rng(scores).permuted(orders, axis=2).mean(axis=1), axis=1)
    assert np.mean(spans > critical_difference(scores, 100)) == pytest.approx(0.05, abs=0.01)


def test_ranks_leave_out_the_fewest_values(made):
    whole, lacking = [0.1, 0.2, 0.3, 0.4], [0.3, 0.2, 0.1, None]
    table = ranked(made, [whole] * 6 + [[0.3, 0.2, 0.1, np.nan]])
    assert list(table["mean_rank"].items())[::3] == [("lo", 1), ("even_tuned", 4)]
    assert list(table.iloc[0][["networks", "networks_left_out"]]) == [6, 1]

    table = ranked(made, [whole] * 2 + [lacking] * 6)
    assert np.isnan(table.loc["lo", "mean_rank"])
    assert list(table.loc["even_tuned", ["mean_rank", "networks_left_out"]]) == [1.5, 0]


@pytest.mark.parametrize(
    ("values", "p_value"),
    [([[0.3, 0.2, 0.1]] * 4, np.nan), ([[0.3, 0.2]] * 9, np.nan), ([[0.2] * 3] * 5, 1)],
)
def test_too_little_to_rank_claims_nothing(made, values, p_value):
    assert ranked(made, values)["p_value"].iloc[0] == pytest.approx(p_value, nan_ok=True)


def test_friedman_is_corrected_over_the_groups(made):
    table = mean_ranks(made({f"n{k}": {"group": "ab"[k % 2]} for k in range(12)}))
    rows = table[table["method"] == "ra"]
    assert list(rows["corrected_p_value"]) == pytest.approx(np.exp([-12, -6, -6]) * [3, 2, 2])


def test_bars_join_the_longest_runs():
    assert indistinct_runs([1, 1.5, 1.9, 2.6, 4, 6, 6], 1) == [(0, 2), (2, 3), (5, 6)]
    assert indistinct_runs([1, 2, 3], math.inf) == [(0, 2)]


def test_trends_follow_the_structure(made):
    """Cliques of rising degree, all with a clustering of 1."""
    even = [0.1, 0.15, 0.3, 0.12, 0.4, 0.5]
    networks = {
        f"clique{k}": {
            "edges": list(itertools.combinations(range(k + 3), 2)),
            "scores": {**SCORES, "even_tuned": value},
        }
        for k, value in enumerate(even)
    }
    table = trends(made(networks)).query("against == 'best_classical' and method == 'even'")
    rows = table[table["property"] == "mean_degree"]
    counts = rows[["lowest", "highest", "ahead", "behind"]].to_numpy().tolist()
    assert counts == [[2, 3, 0, 2], [4, 5, 1, 1], [6, 7, 2, 0]]
    assert rows["spearman"].iloc[0] == pytest.approx(stats.spearmanr(range(6), even)[0])
    (constant,) = table[table["property"] == "clustering"].itertuples()
    assert constant.networks == 6
    assert np.isnan(constant.spearman)
