"""`qlp run` with `[ranking] sources`."""

import h5py
import numpy as np
import pytest
from qlp_analysis import load
from run_folders import assert_results, contents, write

METRICS = ["auc_roc", "average_precision", "ndcg", "r_precision"]
# A tuned score may be estimated at another value than the exact run chooses.
METHODS = ["even", "odd", "ra", "pa"]

pytestmark = pytest.mark.xdist_group("ranking_estimates")


def config_with(folder, sources, settings=""):
    ranking = f'{{ t = [0.3, 1], scores = ["ra", "pa", "lo"], sources = {sources!r} }}'
    model = 'name = "n"\nmodel = "random-geometric"\nnodes = 600\nmean_degree = 8'
    text = f"t = 1\nfolds = 4\n{settings}\nranking = {ranking}\n[[network]]\n{model}"
    return write(folder / "c.toml", text)


@pytest.fixture(scope="module")
def estimated(qlp, tmp_path_factory):
    folder = tmp_path_factory.mktemp("estimated")
    done = qlp("run", config_with(folder, 256), "--out", folder / "out")
    assert "estimates from 256 of the 600 columns" in done.stderr
    assert "too few" not in done.stderr
    return folder / "out"


def test_the_errors_cover_the_exact_values(qlp, estimated, tmp_path):
    qlp("run", config_with(tmp_path, "all"), "--out", tmp_path / "out")
    exact, found = contents(tmp_path / "out"), contents(estimated)
    assert found["n/ranking@sources"] == 256
    assert not any("ranking" in name and "stderr" in name for name in exact)
    names = [f"n/ranking/{method}/{metric}" for method in METHODS for metric in METRICS]
    distances = np.concatenate(
        [np.ravel((found[name] - exact[name]) / found[f"{name}_stderr"]) for name in names]
    )
    assert np.mean(np.abs(distances) <= 2) > 0.8
    assert 0.5 < np.sqrt(np.mean(distances**2)) < 1.6


@pytest.mark.parametrize("settings", ["", "ranks_per_matrix = 3"])
def test_ranks_do_not_change_the_estimates(qlp, estimated, tmp_path, settings):
    qlp("run", config_with(tmp_path, 256, settings), "--out", tmp_path / "out", ranks=3)
    found = contents(tmp_path / "out")
    for name, values in contents(estimated).items():
        if "/ranking/" in name:
            np.testing.assert_equal(found[name], values, name)


def test_exact_parts_do_not_stand_in_for_estimates(qlp, estimated, tmp_path):
    qlp("run", config_with(tmp_path, 600), "--out", tmp_path / "out")
    assert "n/ranking@sources" not in contents(tmp_path / "out")
    qlp("run", config_with(tmp_path, 256), "--out", tmp_path / "out")
    assert_results(tmp_path / "out", contents(estimated))


def test_a_sample_with_few_test_edges_gets_a_warning(qlp, tmp_path):
    model = 'model = "erdos-renyi"\nnodes = 600\nmean_degree = 0.5'
    ranking = 'ranking = { t = 1, scores = ["ra"], sources = 256 }'
    config = write(tmp_path / "c.toml", f"t = 1\nfolds = 4\n{ranking}\n[[network]]\n{model}")
    assert "test edges, too few to trust" in qlp("run", config, "--out", tmp_path / "out").stderr


def test_python_reads_the_errors(estimated):
    results = load(estimated)
    assert list(results.networks["ranking_sources"]) == [256]
    rows = results.ranking[results.ranking["method"] == "ra"]
    with h5py.File(estimated / "results.h5") as file:
        assert list(rows["ndcg_stderr"]) == list(file["networks/n/ranking/ra/ndcg_stderr"])


@pytest.mark.parametrize("sources", [255, "some", 1.5])
def test_a_bad_count_is_explained(qlp, tmp_path, sources):
    assert "sources" in qlp("plan", config_with(tmp_path, sources), status=2).stderr
