"""Runs of one graph under different settings are neither repeats nor further evidence."""

import re

import numpy as np
import pytest
from made_up import SCORES, tuned, write
from qlp_analysis import mean_ranks, report, tallies, trends
from qlp_analysis.sweeps import curves, useful_probabilities

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")

SAME = {"input_hash": "same"}
MODEL = {"model": "erdos-renyi", "model_mean_degree": 2.0}


def test_power_laws_of_different_exponents_are_not_repeats(tmp_path):
    model = {"model": "power-law", "model_mean_degree": 2.0}
    exponents = {"a": 2.5, "b": 2.5, "c": 3.0}
    networks = {name: {**model, "model_exponent": value} for name, value in exponents.items()}
    results = write(tmp_path / "results.h5", networks)
    assert tallies(results)["units"].max() == 2
    assert tallies(results).query("scope == 'group'")["group"].nunique() == 2
    assert [curve["seeds"].max() for curve in curves(useful_probabilities(results))] == [2, 1]


def by_file(fold):
    return {"folds": 1, "split": "file", "data": {"fold": fold}}


def with_lo(grid):
    return {"scores": {**SCORES, "lo": 0.1}, "data": tuned("lo", "alpha", grid, [grid[0]] * 5)}


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ({}, {"folds": 2}, ["folds = 5", "folds = 2"]),
        (
            {},
            {"keep_connected": 1, "data": {"fold": [0, 1, 2, -1]}},
            ["keep_connected = false", "keep_connected = true"],
        ),
        (
            {},
            {"data": {"ranking@candidates": "across"}},
            ["candidates = all", "candidates = across"],
        ),
        ({}, {"probes": 16}, ["probes = false", "probes = 16"]),
        ({}, {"sources": 2}, ["sources = all", "sources = 2"]),
        ({}, {"tolerance": 1e-3}, ["tolerance = 1e-12", "tolerance = 0.001"]),
        ({}, {"data": {"t": [0.5, 1.5, 2]}}, ["t = 0.5 1 2", "t = 0.5 1.5 2"]),
        (
            {},
            {"scores": {**SCORES, "pa": 0.1}},
            ["scores = even_tuned odd_tuned ra", "scores = even_tuned odd_tuned ra pa"],
        ),
        (
            by_file([0, -1, -1, -1]),
            by_file([-1, 0, 0, -1]),
            ["test set = no. 1", "test set = no. 2"],
        ),
        (with_lo([0.1, 1]), with_lo([0.1, 2]), ["lo grid = no. 1", "lo grid = no. 2"]),
        ({}, {"seed": 2, "engine": "krylov"}, ["", ""]),
        ({}, {"folds": 0}, ["", ""]),
        ({}, {"scores": {}}, ["", ""]),
    ],
)
def test_a_setting_that_can_change_a_comparison_is_swept(made, first, second, expected):
    assert list(made(a=SAME | first, b=SAME | second).networks["swept"]) == expected


def test_only_a_setting_that_varies_within_a_graph_or_model_is_swept(made):
    assert set(made(a={"folds": 2}, b={"probes": 16}).networks["swept"]) == {""}
    seeds = made(a=MODEL | with_lo([0.1, 1]), b=MODEL | with_lo([0.1, 2]))
    assert set(seeds.networks["swept"]) == {""}
    mixed = made(a=MODEL | {"folds": 2}, b=MODEL, other={"probes": 16})
    swept = mixed.networks.set_index("network")["swept"].to_dict()
    assert swept == {"a": "folds = 2", "b": "folds = 5", "other": "folds = 5"}


@pytest.fixture
def opposed(made):
    """On each of six graphs, even is ahead at two folds and behind at five, at both seeds."""
    return made(
        {
            f"g{k}_folds{folds}_seed{seed}": {
                **{"input_hash": f"g{k}", "folds": folds, "seed": seed},
                "precision": {"even": value},
                "scores": {**SCORES, "even_tuned": value},
            }
            for k in range(6)
            for folds, value in ((2, 0.3), (5, 0.05))
            for seed in (1, 2)
        }
    )


def test_each_setting_is_counted_and_tested_by_itself(opposed):
    rows = tallies(opposed).query("against == 'baseline' and method == 'even'")
    columns = ["swept", "networks", "ahead", "units_ahead", "units_behind"]
    assert rows[columns].to_numpy().tolist() == [
        ["folds = 2", 12, 12, 6, 0],
        ["folds = 5", 12, 0, 0, 6],
    ]
    np.testing.assert_allclose(rows["p_value"], 2 / 2**6)
    np.testing.assert_allclose(rows["corrected_p_value"], 2 * 7 * 2 / 2**6)

    ranks = mean_ranks(opposed).query("method == 'even_tuned'")
    assert ranks[["swept", "mean_rank", "units"]].to_numpy().tolist() == [
        ["folds = 2", 1, 6],
        ["folds = 5", 3, 6],
    ]
    thirds = trends(opposed).query("against == 'baseline' and method == 'even'")
    ahead = thirds.query("property == 'clustering'").set_index("swept")["ahead"]
    assert ahead.to_dict() == {"folds = 2": 12, "folds = 5": 0}


@pytest.mark.usefixtures("unsaved_figures")
def test_the_report_gives_each_setting_its_own_answer(opposed, tmp_path):
    page = report(opposed, tmp_path / "sweep", "sweep").read_text()
    verdict = page.split('<section id="verdict">')[1].split("</section>")[0]
    pattern = r'class="swept">(.*?)</h3>.*?(even is ahead on \d+ and behind on \d+)'
    assert re.findall(pattern, verdict) == [
        ("With folds = 2", "even is ahead on 6 and behind on 0"),
        ("With folds = 5", "even is ahead on 0 and behind on 6"),
    ]
    figures = {path.name for path in (tmp_path / "sweep").glob("ranks*.pdf")}
    assert figures == {"ranks-setting1.pdf", "ranks-setting2.pdf"}


@pytest.mark.usefixtures("unsaved_figures")
def test_so_does_the_detailed_report(made, tmp_path):
    results = made(a=SAME | {"folds": 2}, b=SAME | {"precision": {"even": 0.05}})
    page = report(results, tmp_path).read_text().split('<section id="verdict">')[1]
    assert re.findall(r'class="swept">(.*?)</h3>.*?<strong>(.*?)<', page) == [
        ("With folds = 2", "wins 1 and loses 1"),
        ("With folds = 5", "wins 0 and loses 2"),
    ]
