import h5py
import numpy as np
import pytest
from qlp_analysis import ResultsError, structure, tables, topology


def hubs_and_triangles(nodes=300):
    weights = np.arange(1, nodes + 1) ** -0.7
    upper = np.triu(
        np.random.default_rng(1).random((nodes, nodes)) < 9 * np.outer(weights, weights), 1
    )
    return np.argwhere(upper), (upper | upper.T).astype(float)


def dense_clustering(adjacency):
    neighbours = [np.flatnonzero(row) for row in adjacency]
    shares = [
        adjacency[np.ix_(n, n)].sum() / (len(n) * (len(n) - 1)) for n in neighbours if len(n) > 1
    ]
    return sum(shares) / len(adjacency)


def test_the_karate_club_has_its_known_clustering(results):
    karate = structure(results).set_index("network").loc["karate"]
    assert karate["clustering"] == pytest.approx(0.5706384782)
    assert np.isnan(karate["clustering_stderr"])


def test_exact_values_match_a_dense_calculation(made):
    edges, adjacency = hubs_and_triangles()
    table = structure(made(a={"edges": edges, "nodes": 300}, b={"edges": [], "nodes": 3}))
    degrees = adjacency.sum(axis=0)
    assert list(table["clustering"]) == pytest.approx([dense_clustering(adjacency), 0])
    spreads = [degrees.std() / degrees.mean(), np.nan]
    assert list(table["degree_spread"]) == pytest.approx(spreads, nan_ok=True)


def test_the_estimate_is_within_its_error_whatever_the_blocks(made, monkeypatch):
    edges, adjacency = hubs_and_triangles()
    results = made(a={"edges": edges, "nodes": 300})
    monkeypatch.setattr(topology, "MOST_EXACT_PATHS", 0)
    whole = structure(results).iloc[0]
    assert 0 < whole["clustering_stderr"] < 0.0016
    assert abs(whole["clustering"] - dense_clustering(adjacency)) < 3 * whole["clustering_stderr"]
    monkeypatch.setattr(tables, "BLOCK_ROWS", 97)
    assert structure(results).iloc[0].equals(whole)


def test_a_large_hub_is_sampled(made):
    """Triangles that share one node. A² would have 10¹⁰ entries, and a pair's key needs 64 bits."""
    rim = np.arange(1, 100_001)
    edges = np.concatenate([np.column_stack([0 * rim, rim]), rim.reshape(-1, 2)])
    found = structure(made(windmill={"edges": edges})).iloc[0]
    assert found["clustering"] == pytest.approx(1, abs=1e-4)
    assert found["clustering_stderr"] > 0


def test_a_file_that_has_changed_is_refused(made):
    results = made(a={})
    with h5py.File(results.files["file"][0], "r+") as file:
        file["networks/a"].attrs["input_hash"] = "another"
    with pytest.raises(ResultsError, match="has changed"):
        structure(results)
