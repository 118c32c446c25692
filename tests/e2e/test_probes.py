"""Estimates from probes, and exact walks that stay near their start, against dense algebra."""

import h5py
import numpy as np
import pytest
from run_folders import BackgroundRun, assert_results, contents, tasks_run, write

QUANTITIES = ("p_good", "p_correct", "precision")
KARATE = '[[network]]\nmodel = "karate"\n'


def model(name, nodes, degree=6):
    return f'[[network]]\nmodel = "{name}"\nnodes = {nodes}\nmean_degree = {degree}\n'


def run(qlp, folder, text, **options):
    folder.mkdir(exist_ok=True)
    return qlp("run", write(folder / "c.toml", text), "--out", folder, **options)


def dense(network):
    """Each quantity as [parity, fold, time], by diagonalising each training graph."""
    size, edges, fold = network.attrs["nodes"], network["edges"][:], network["fold"][:]
    found = {name: np.zeros((2, *network["cv/even/p_good"].shape)) for name in QUANTITIES}
    for f in range(network.attrs["folds"]):
        a = np.zeros((size, size))
        a[tuple(edges[fold != f].T)] = 1
        a += a.T
        values, vectors = np.linalg.eigh(a)
        for k, t in enumerate(network["t"]):
            for parity, function in enumerate((np.cos, np.sin)):
                squares = ((vectors * function(values * t)) @ vectors.T) ** 2 / size
                found["p_good"][parity, f, k] = squares[a + np.eye(size) == 0].sum()
                found["p_correct"][parity, f, k] = 2 * squares[tuple(edges[fold == f].T)].sum()
    found["precision"] = found["p_correct"] / found["p_good"]
    return found


def stored(network, name):
    return np.array([network[f"cv/{parity}/{name}"] for parity in ("even", "odd")])


@pytest.mark.parametrize(
    ("name", "probes"),
    [
        ("barabasi-albert", 16),
        ("barabasi-albert", 64),
        ("erdos-renyi", 32),
        ("random-geometric", 64),
    ],
)
def test_no_bias_and_two_errors_cover_nine_in_ten(qlp, tmp_path, name, probes):
    settings = f"probes = {probes}\nfolds = 10\nt = [0.1, 0.5, 1, 2, 5]\nseed = {list(range(6))}\n"
    run(qlp, tmp_path, settings + model(name, 250))
    scores = {quantity: [] for quantity in QUANTITIES}
    with h5py.File(tmp_path / "results.h5") as results:
        for network in results["networks"].values():
            for quantity, exact in dense(network).items():
                value = stored(network, f"{quantity}_unclipped")
                scores[quantity].append((value - exact, stored(network, f"{quantity}_stderr")))
    for quantity, runs in scores.items():
        error, claimed = np.concatenate(runs, axis=2)
        assert not np.isnan(error).any()
        # A precision whose denominator is lost in its noise is not shown, and has no error.
        covered = np.ma.masked_array(abs(error) <= 2 * claimed, np.isnan(claimed))
        assert covered.count() >= (0.9 if probes == 16 else 1) * covered.size
        assert 0.90 <= covered.mean() <= 0.99, quantity
        # For each parity and time, over 60 independent estimates.
        assert covered.mean(axis=1).min() > 0.8, quantity
        assert (abs(error.sum(axis=1)) < 3.5 * np.sqrt((error**2).sum(axis=1))).all(), quantity


@pytest.mark.parametrize("engine", ["chebyshev", "krylov"])
def test_a_colour_for_each_node_gives_the_exact_values(qlp, tmp_path, engine):
    run(qlp, tmp_path, f'probes = 134\nfolds = 2\nt = [0.1, 2]\nengine = "{engine}"\n{KARATE}')
    with h5py.File(tmp_path / "results.h5") as results:
        karate = results["networks/karate"]
        assert (karate.attrs["probes"], karate.attrs["sources"]) == (134, 34)
        assert 0 < karate.attrs["audit_error"] < 1e-11
        for quantity, exact in dense(karate).items():
            np.testing.assert_allclose(stored(karate, quantity), exact, rtol=1e-6, atol=1e-12)


def test_ranks_and_shards_change_nothing(qlp, tmp_path):
    text = "probes = 42\nfolds = 2\nt = [0.5, 3]\n" + model("barabasi-albert", 3000)
    run(qlp, tmp_path / "alone", text)
    expected, config = contents(tmp_path / "alone"), tmp_path / "alone/c.toml"

    first = qlp("run", config, "--out", tmp_path / "parts", "--shard", "2/2")
    rest = qlp("run", config, "--out", tmp_path / "parts", ranks=3)
    assert min(tasks_run(first.stderr + rest.stderr)) > 0
    assert_results(tmp_path / "parts", expected)

    run(qlp, tmp_path / "shared", f"ranks_per_matrix = 2\n{text}", ranks=2)
    for path, values in contents(tmp_path / "shared").items():
        if "/cv/" in path and "@" not in path:
            np.testing.assert_allclose(values, expected[path], rtol=0, atol=1e-11, err_msg=path)


def test_a_killed_walk_goes_on_from_its_checkpoint(qlp, tmp_path):
    text = "probes = 16\nfolds = 0\nt = 40\n"
    network = model("barabasi-albert", 3000)
    run(qlp, tmp_path / "whole", text + network)
    config = write(tmp_path / "c.toml", f"checkpoint_minutes = 1e-9\n{text}{network}")
    saved = tmp_path / "out/checkpoints"
    with BackgroundRun(qlp, config, tmp_path / "out") as killed:
        killed.wait_for(lambda: list(saved.glob("*.qlp-state")), "a save", pause=0.001)
    assert list(saved.glob("*.qlp-state"))
    write(saved / "abandoned.1-of-9.qlp-state", "")
    users_own = write(saved / "model.pt", "")
    run(qlp, tmp_path / "out", text + network)
    assert_results(tmp_path / "out", contents(tmp_path / "whole"))
    assert list(saved.iterdir()) == [users_own]


def test_a_value_lost_in_its_noise_is_neither_negative_nor_a_number_in_the_summary(qlp, tmp_path):
    # Every pair of a complete graph is an edge, so the true p_good is 0.
    edges = write(tmp_path / "k.txt", "".join(f"{i} {j}\n" for i in range(40) for j in range(i)))
    text = f'probes = 16\nfolds = 0\nt = [1, 2, 3]\nseed = [1, 2]\n[[network]]\npath = "{edges}"\n'
    summary = run(qlp, tmp_path, text).stdout
    with h5py.File(tmp_path / "results.h5") as results:
        groups = [n["full"][p] for n in results["networks"].values() for p in ("even", "odd")]
        raw = np.array([group["p_good_unclipped"] for group in groups])
        assert raw.min() < 0
        np.testing.assert_equal([group["p_good"][:] for group in groups], raw.clip(0, 1))
    assert " noise " in summary


def test_the_squared_control_is_estimated_as_well_as_the_walk(qlp, tmp_path):
    # Dense enough for counting to be thought too slow.
    run(qlp, tmp_path, "probes = 64\nfolds = 2\nt = 0.1\n" + model("barabasi-albert", 3000, 230))
    with h5py.File(tmp_path / "results.h5") as results:
        (network,) = results["networks"].values()
        edges, held_out = network["edges"][:], network["fold"][:] == 0
        a = np.zeros((3000, 3000), np.float32)
        a[tuple(edges[~held_out].T)] = 1
        a += a.T
        squares = (a @ a @ a).astype(float) ** 2
        exact = 2 * squares[tuple(edges[held_out].T)].sum() / squares[a + np.eye(3000) == 0].sum()
        error = network["cv/a3_squared/precision_stderr"][0]
        assert abs(network["cv/a3_squared/precision"][0] - exact) < 3 * error
        walk = network["cv/odd"]
        assert error / exact < walk["precision_stderr"][0, 0] / walk["precision"][0, 0]


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ("probes = 33", "c.toml:1: probes must be an even number of walks from 16"),
        ("probes = 2", "from 16 to 100000, or false, not 2"),
        ("checkpoint_minutes = -1", "c.toml:1: checkpoint_minutes must be"),
        ("probes = true", "or false, not true"),
        ("probes = 64\nsources = 8", "c.toml:1: probes does not go with a number of sources"),
    ],
)
def test_bad_settings_are_refused(qlp, tmp_path, settings, words):
    config = write(tmp_path / "c.toml", f"{settings}\n{KARATE}")
    assert words in qlp("plan", config, status=2).stderr


def test_the_advice_on_long_runs_works_when_followed(qlp, tmp_path):
    large = model("barabasi-albert", 60_000)
    advice = qlp("plan", write(tmp_path / "c.toml", large)).stderr
    assert "probes = 128 would estimate them" in advice
    assert qlp("plan", write(tmp_path / "c.toml", f"probes = 128\n{large}")).stderr == ""
    both = f"sources = 8\n{KARATE}probes = 16\nsources = 'all'\n"
    qlp("plan", write(tmp_path / "c.toml", both))


def test_near_walks_on_a_shuffled_road_are_exact_under_any_sharing(qlp, tmp_path):
    names = np.random.default_rng(1).permutation(900)
    pairs = [(i, i + step) for i in range(895) for step in (1, 2, 5) if (i + step) % 7]
    road = write(tmp_path / "road.txt", "".join(f"{names[i]} {names[j]}\n" for i, j in pairs))
    text = f'folds = 5\nt = [0.01, 1]\n[[network]]\npath = "{road}"\n'
    config = write(tmp_path / "c.toml", text)
    qlp("run", config, "--out", tmp_path, "--shard", "1/2")
    run(qlp, tmp_path, f"ranks_per_matrix = 2\n{text}", ranks=2)
    with h5py.File(tmp_path / "results.h5") as results:
        network = results["networks/road"]
        for quantity, exact in dense(network).items():
            np.testing.assert_allclose(stored(network, quantity), exact, rtol=1e-6)
