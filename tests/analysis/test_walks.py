"""The Hamiltonian and the weights: their columns, controls, costs, and what the report says."""

import numpy as np
import pandas as pd
import pytest
import qlp_analysis
from qlp_analysis import comparisons, crossovers, export, report, tallies, verdicts
from qlp_analysis.figures import scaling, style
from qlp_analysis.figures.queries import SAMPLER_STYLES
from qlp_analysis.figures.useful import model_sweeps
from qlp_analysis.pages.network_page import link_to
from qlp_analysis.spreadsheet import TABLES
from qlp_analysis.sweeps import curves, useful_probabilities

pytestmark = [
    pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning"),
    pytest.mark.usefixtures("unsaved_figures"),
]

LIMITS = {"h2_squared": 0.25, "h3_squared": 0.05}
ADJACENCY = {"input_hash": "g", "hamiltonian": "adjacency", "precision": LIMITS}
NORMALIZED = ADJACENCY | {"hamiltonian": "normalized"}


def weighted(column, weights, graph="g"):
    return {"weights": column, "input_hash": weights, "unweighted_hash": graph, "origin": graph}


def test_a_released_file_is_an_unweighted_adjacency_run(results):
    for table in (results.networks, results.cv, results.ranking, crossovers(results)):
        assert set(table["hamiltonian"] + " " + table["weights"]) == {"adjacency false"}


@pytest.mark.parametrize("table", sorted({*TABLES} - {"files", "structure"}))
def test_every_export_has_the_settings(made, tmp_path, table):
    export(made(a=ADJACENCY, b=NORMALIZED), tmp_path / "out.csv", table)
    rows = pd.read_csv(tmp_path / "out.csv")
    assert list(rows["swept"]) == [f"hamiltonian = {name}" for name in rows["hamiltonian"]]
    assert set(rows["weights"]) <= {"'false"}


def test_the_control_is_the_walks_own_limit(made):
    results = made(a=ADJACENCY, b=NORMALIZED)
    for table in (results.full, results.cv):
        methods = table.groupby("network")["method"].agg(set)
        assert methods["b"] - methods["a"] == set(LIMITS)
        assert "a2_squared" in methods["b"]
    expected = [["a2_squared", 0.4], ["a3_squared", 0.4], *map(list, LIMITS.items())]
    assert verdicts(results)[["control_method", "control_precision"]].values.tolist() == expected
    against_control = comparisons(results).query("against == 'control'")
    assert against_control[["rival", "rival_value"]].values.tolist() == expected


def test_the_report_describes_the_walk_that_was_run(made, tmp_path):
    plain = report(made(a=ADJACENCY), tmp_path).read_text()
    assert "their squares, as QLP does" in plain
    assert "normalized" not in plain
    page = report(made(a=NORMALIZED | weighted("w", "x")), tmp_path, "sweep").read_text()
    own = (tmp_path / link_to("a")).read_text()
    for text in (page, own):
        assert "walks are on the normalized matrix" in text
        assert "A holds the edges&#x27; weights" in text
    # The standings above the verdict rank every sampler, whichever walk it is the limit of.
    from_verdict = own.split('<section id="verdict">')[1]
    assert "h2_squared" in from_verdict
    assert "a2_squared" not in from_verdict
    assert "their squares, as QLP does" not in own


@pytest.mark.parametrize(
    ("networks", "expected"),
    [
        # The times follow from the Hamiltonian.
        (
            [ADJACENCY, NORMALIZED | {"data": {"t": [1, 2, 4]}}],
            ["hamiltonian = adjacency", "hamiltonian = normalized"],
        ),
        (
            [ADJACENCY, NORMALIZED | {"input_hash": "other"}],
            ["hamiltonian = adjacency", "hamiltonian = normalized"],
        ),
        # Columns of different names, on different graphs, are one setting.
        (
            [ADJACENCY, weighted("score", "x"), weighted("count", "y", "h")],
            ["weights = false", "weights = true", "weights = true"],
        ),
        ([weighted("score", "x"), weighted("count", "y")], ["weights = score", "weights = count"]),
        ([weighted("w", "x"), weighted("w", "y")], ["weights = w", "weights = w no. 2"]),
        ([weighted("score", "x"), weighted("3", "x")], ["", ""]),
        ([ADJACENCY, weighted("score", "y", "h")], ["", ""]),
    ],
)
def test_the_names_of_the_settings(made, networks, expected):
    results = made({f"n{place}": network for place, network in enumerate(networks)})
    assert list(results.networks["swept"]) == expected


def test_a_count_over_weighted_and_unweighted_graphs_claims_neither(made):
    tallied = tallies(made(a=ADJACENCY, b=weighted("score", "y", "h")))
    assert tallied["weights"].isna().all()
    assert set(tallied["hamiltonian"]) == {"adjacency"}


def test_the_normalized_crossover_has_no_largest_degree(made):
    # With p_G = 1, four nodes, four edges and a largest degree of 3, it is 12 / (3 t) or 12 / t.
    results = made(a=ADJACENCY, b=NORMALIZED, c=ADJACENCY | {"hamiltonian": "laplacian"})
    np.testing.assert_allclose(crossovers(results)["a3"], [8, 4, 2, 24, 12, 6, 8, 4, 2])


def test_a_models_walks_are_drawn_apart_and_only_the_papers_has_its_bound(made, monkeypatch):
    model = {"model": "barabasi-albert", "model_mean_degree": 2.0, "folds": 0}
    results = made(
        {
            f"{walk['hamiltonian']}{nodes}": walk | model | {"nodes": nodes, "input_hash": nodes}
            for walk in (ADJACENCY, NORMALIZED)
            for nodes in (10, 20, 40)
        }
    )
    useful = useful_probabilities(results)
    assert len(curves(useful)) == 6
    assert len(model_sweeps(useful, "mean_degree")) == 2
    monkeypatch.setattr(style, "render", lambda figure, *_: figure)
    (figure,) = scaling.against_nodes(results, useful)
    bounds = {
        axes.get_title().split("\n")[1]: sum("Bound" in line.get_label() for line in axes.lines)
        for axes in figure.axes
    }
    assert bounds == {"adjacency": 2, "normalized": 0}


def test_a_networks_page_draws_every_sampler(copy, edit, tmp_path):
    with edit("karate") as file:
        sampling = file["networks/karate/sampling"]
        for name in {"return2", "return3", *SAMPLER_STYLES} - set(sampling):
            sampling.copy("a2", name)
    report(qlp_analysis.load(copy), tmp_path, "sweep")
    page = (tmp_path / link_to("karate")).read_text()
    assert all(f"</svg>{name}<" in page for name in ("return2", "return3", "hub2"))
