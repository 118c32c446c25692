"""The [complexity] study: precision against the queries for one useful sample."""

import shutil
from pathlib import Path

import h5py
import numpy as np
import pandas as pd
import pytest
from dense_matrices import hamiltonian_of, splits_of
from qlp_analysis import export, load
from run_folders import contents, tasks_run, write, write_ring
from scipy.linalg import cosm, sinm
from scipy.special import jv

pytestmark = pytest.mark.xdist_group("complexity")

TIMES = [0.001, 0.2, 1.0]
SAMPLES = 4000
STUDY = f"t = 1\nfolds = 3\n[complexity]\nt = {TIMES}\nwalks = [1, 70]\nsamples = {SAMPLES}\n"
MODEL = '[[network]]\nname = "n"\nmodel = "random-geometric"\nnodes = 90\nmean_degree = 4\n'


def run(qlp, folder, config, *words, ranks=1):
    qlp("run", write(folder / "c.toml", config), "--out", folder / "out", *words, ranks=ranks)
    return folder / "out"


@pytest.fixture(scope="module")
def plain(qlp, tmp_path_factory):
    return run(qlp, tmp_path_factory.mktemp("complexity"), STUDY + MODEL)


def transitions(adjacency):
    return adjacency / np.maximum(adjacency.sum(axis=1, keepdims=True), 1)


def least_degree(tau, error):
    tails = 2 * np.cumsum(np.abs(jv(np.arange(200, 0, -1), tau)))[::-1]
    return np.argmax(tails <= error)


def amplified_runs(probability):
    runs = np.arange(1, 200_000, 2)
    return np.min(runs / np.sin(runs * np.arcsin(np.sqrt(probability))) ** 2)


@pytest.mark.parametrize("at_neighbour", [False, True])
@pytest.mark.parametrize(
    ("name", "walks"), [("even", [cosm]), ("odd", [sinm]), ("both", [cosm, sinm])]
)
def test_qlp_equals_dense_algebra(plain, name, walks, at_neighbour):
    method = name + "_neighbour" * at_neighbour
    with h5py.File(plain / "results.h5") as file:
        stored = file["networks/n/complexity"][method]
        assert np.isnan(stored["queries"][:, 0]).all()
        assert not any(name.endswith("_stderr") for name in stored)
        for fold, (adjacency, useful, test) in enumerate(splits_of(file["networks/n"])):
            starts = transitions(adjacency).mean(axis=0) if at_neighbour else 1 / len(adjacency)
            largest = adjacency.sum(axis=0).max()
            for place, t in enumerate(TIMES[1:], 1):
                pairs = sum(walk(adjacency * t) ** 2 for walk in walks) * starts
                p_good = (pairs * useful).sum()
                runs, start_queries = amplified_runs(p_good), 2 * at_neighbour
                steps = least_degree(largest * t, 1e-3 / 16) + 1
                a_step = 4 * np.ceil(np.log2(largest)) + 2
                expected = {
                    "p_good": p_good,
                    "precision": (pairs * test).sum() / p_good,
                    "queries": (least_degree(largest * t, 1e-3) + start_queries) * runs,
                    "circuit_queries": (steps * a_step + start_queries) * runs,
                }
                found = {name: stored[name][fold, place] for name in expected}
                assert found == pytest.approx(expected, rel=1e-8)


def test_the_normalised_walk_pays_for_its_degrees_and_shares_the_rivals(qlp, plain, tmp_path):
    shutil.copytree(plain, tmp_path / "out")
    rivals = {path: value for path, value in contents(plain).items() if "/vote2/" in path}
    out = run(qlp, tmp_path, STUDY + MODEL + 'hamiltonian = "normalized"')
    np.testing.assert_equal({path: contents(out)[path] for path in rivals}, rivals)
    with h5py.File(out / "results.h5") as file:
        stored = file["networks/n/complexity/even"]
        for fold, (adjacency, useful, test) in enumerate(splits_of(file["networks/n"])):
            pairs = cosm(hamiltonian_of(adjacency, "normalized")) ** 2 / len(adjacency)
            runs = amplified_runs((pairs * useful).sum())
            steps = least_degree(1, 1e-3 / 16) + 1
            a_step = 4 * np.ceil(np.log2(adjacency.sum(axis=0).max())) + 2
            expected = {
                "precision": (pairs * test).sum() / (pairs * useful).sum(),
                "queries": (3 * least_degree(1, 1e-3) + 2) * runs,
                "circuit_queries": (steps * (a_step + 2) + 2) * runs,
            }
            assert {name: stored[name][fold, 2] for name in expected} == pytest.approx(expected)


@pytest.mark.parametrize("method", ["a2_rejection", "vote2", "vote3", "scout2", "scout3", "hub2"])
def test_a_rival_with_one_walk_has_its_exact_precision_within_its_error(plain, method):
    with h5py.File(plain / "results.h5") as file:
        stored = file["networks/n/complexity"][method]
        assert stored["precision"].shape == ((3,) if method == "a2_rejection" else (3, 2))
        for fold, (adjacency, useful, test) in enumerate(splits_of(file["networks/n"])):
            step = transitions(adjacency)
            if method == "a2_rejection":
                pairs = adjacency @ adjacency
            else:
                starts = step.sum(axis=0)[:, None] if method.startswith("scout") else 1
                pairs = starts * np.linalg.matrix_power(step, int(method[-1]))
            exact = (pairs * test).sum() / (pairs * useful).sum()
            error = np.sqrt(exact * (1 - exact) / SAMPLES)
            assert np.ravel(stored["precision"][fold])[0] == pytest.approx(exact, abs=4 * error)
            assert np.ravel(stored["precision_stderr"][fold])[0] == pytest.approx(error, rel=0.1)


def test_a_rival_remembers_nothing_from_earlier_samples(qlp, tmp_path):
    # The training graph is a ring. On it, 500 walks of two steps ask for the degrees and both
    # neighbours of three nodes. A single walk asks for two of each, and a useful one for a pair.
    write_ring(tmp_path / "ring.txt", 1000, steps=(1,))
    write(tmp_path / "test.txt", "0 2\n")
    study = "t = 1\ncomplexity = { rivals = 'vote2', walks = [1, 500], t = 1, samples = 1000 }\n"
    out = run(qlp, tmp_path, study + "[[network]]\npath = 'ring.txt'\ntest = 'test.txt'\n")
    one, many = load(out).complexity.query("method == 'vote2'").itertuples()
    assert (many.walks, many.queries, many.queries_stderr) == (500, 9, 0)
    assert many.distinct_share == pytest.approx(1 - 1 / np.e, abs=0.04)
    # The number of useless attempts is geometric, with mean 1 and variance 2.
    assert one.queries_stderr == pytest.approx(4 * np.sqrt(2 / 1000), rel=0.15)
    assert one.queries == pytest.approx(5 + 4, abs=4 * one.queries_stderr)


def assert_same_study(folder, plain):
    found, expected = contents(folder), contents(plain)
    names = [name for name in expected if name.endswith(("precision", "queries", "share"))]
    assert sum("complexity" in name for name in names) == 45
    for name in names:
        np.testing.assert_allclose(found[name], expected[name], rtol=1e-9, err_msg=name)


@pytest.mark.parametrize(("ranks", "per_matrix"), [(2, 1), (2, 2), (3, 3)])
def test_ranks_change_nothing(qlp, plain, tmp_path, ranks, per_matrix):
    config = f"ranks_per_matrix = {per_matrix}\n{STUDY}{MODEL}"
    assert_same_study(run(qlp, tmp_path, config, ranks=ranks), plain)


def test_shards_merge_and_another_error_computes_nothing(qlp, plain, tmp_path):
    for shard in ("0/2", "1/2"):
        out = run(qlp, tmp_path, STUDY + MODEL, "--shard", shard)
    qlp("merge", out)
    assert_same_study(out, plain)

    config = write(tmp_path / "c.toml", f"{STUDY}error = 1e-9\n{MODEL}")
    assert tasks_run(qlp("run", config, "--out", out).stderr) == [0]
    finer, coarser = (load(folder).complexity.query("t == 1")["queries"] for folder in (out, plain))
    assert (finer > coarser).all()


def test_estimates_from_sources_are_within_their_errors(qlp, plain, tmp_path):
    estimated = load(run(qlp, tmp_path, f"sources = 45\n{STUDY}{MODEL}")).complexity.query(
        "t > 0.1"
    )
    exact = load(plain).complexity.query("t > 0.1")
    for name in ("precision", "queries"):
        deviations = (estimated[name] - exact[name]) / estimated[f"{name}_stderr"]
        assert 0.4 < np.sqrt((deviations.to_numpy() ** 2).mean()) < 2, name


def test_estimates_do_not_miss_the_hubs(qlp, tmp_path):
    study = "t = 0.1\nfolds = 10\ncomplexity = { t = 0.05, rivals = 'a2_rejection', samples = 2 }\n"
    hubs = "[[network]]\nmodel = 'power-law-geometric'\nnodes = 3000\nmean_degree = 6\n"
    results = load(run(qlp, tmp_path, f"{study}{hubs}exponent = [2.2, 3]\nsources = ['all', 150]"))
    assert results.networks["model_exponent"].tolist() == [2.2, 2.2, 3, 3]
    assert results.networks["input_hash"].nunique() == 2
    rows = results.complexity.query("t > 0")
    estimated, exact = (rows[rows["network"].str.contains(s)] for s in ("sources150", "sourcesall"))
    for name in ("precision", "queries"):
        deviations = (estimated[name] - exact[name].to_numpy()) / estimated[f"{name}_stderr"]
        assert (deviations.abs() < 2).mean() > 0.85, name


def test_a_side_without_useful_samples_has_no_values(qlp, tmp_path):
    write(tmp_path / "star.txt", "".join(f"0 {leaf}\n" for leaf in range(1, 9)))
    study = "t = 1\nfolds = 2\ncomplexity = { t = 1, walks = 2, samples = 10 }\n"
    config = write(tmp_path / "c.toml", study + "[[network]]\npath = 'star.txt'\n")
    printed = qlp("run", config, "--out", tmp_path / "out").stdout
    assert printed.count("gave up: no useful sample exists") == 4
    rows = load(tmp_path / "out").complexity
    undefined = set(rows.loc[rows["queries"].isna(), "method"])
    assert undefined == {"odd", "odd_neighbour", "vote3", "scout3", "hub3", "return3"}


@pytest.mark.parametrize("table", ["complexity", "contests"])
def test_a_table_keeps_its_columns_without_the_study(plain, tmp_path, table):
    export(load(plain), tmp_path / "some.csv", table)
    export(load(Path(__file__).parents[1] / "analysis/format1.h5"), tmp_path / "none.csv", table)
    some, none = pd.read_csv(tmp_path / "some.csv"), pd.read_csv(tmp_path / "none.csv")
    assert list(some.columns) == list(none.columns)
    assert len(some) > len(none) == 0


def test_the_export_tells_the_numbers_of_walks_apart(plain, tmp_path):
    export(load(plain), tmp_path / "all.csv")
    rows = pd.read_csv(tmp_path / "all.csv").query("method == 'vote2' and quantity == 'queries'")
    assert rows["walks"].tolist() == [1, 70] * 3
    assert (rows["stderr"] > 0).all()


@pytest.mark.parametrize(
    ("settings", "complaint"),
    [
        ("folds = 0\ncomplexity = true", "complexity needs held-out edges"),
        ("complexity = { walks = [0] }", "c.toml:1: walks must be a whole number from 1"),
        ("complexity = { walks = [] }", "1 to 100 items"),
        ("complexity = { rivals = ['a2'] }", "a2_rejection"),
        ("complexity = { error = 0 }", "error must be a number from"),
        ("complexity = { sample = 5 }", "samples"),
    ],
)
def test_a_bad_setting_is_named(qlp, tmp_path, settings, complaint):
    config = write(tmp_path / "c.toml", f"{settings}\n{MODEL}")
    assert complaint in qlp("plan", config, status=2).stderr
