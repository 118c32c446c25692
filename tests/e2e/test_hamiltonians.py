"""Each Hamiltonian, with weights and without, against dense algebra."""

import io

import h5py
import numpy as np
import pandas as pd
import pytest
from dense_matrices import HAMILTONIANS, hamiltonian_of, splits_of
from ranking_reference import tie_rule
from run_folders import contents, tasks_run, write
from scipy import linalg, stats
from sklearn.metrics import average_precision_score

TIMES = [0.05, 0.7, 3.0]


def tangle(orders=6):
    """A random core with a star, twins of both kinds, a lone edge and two isolated nodes."""
    random = np.random.default_rng(1)
    a = np.zeros((48, 48))
    a[:30, :30] = np.triu(random.random((30, 30)) < 0.12, 1) * 10 ** -(
        orders * random.random((30, 30))
    )
    a[0, 30:40] = 0.5
    a[1:4, 40:44] = 0.25
    a[40, 41] = a[44, 45] = 1
    return a + a.T


def write_network(folder, a, scale=700):
    """Loops keep the isolated nodes in the file."""
    pairs = zip(*np.nonzero(np.triu(a) + np.eye(len(a))), strict=True)
    rows = "".join(f"{i}\t{j}\t{scale * a[i, j]:.17g}\n" for i, j in pairs)
    return write(folder / "net.tsv", "source\ttarget\tscore\n" + rows)


def run(qlp, folder, settings, network='weights = [false, "score"]', ranks=1):
    config = write(folder / "c.toml", f'{settings}\n[[network]]\npath = "net.tsv"\n{network}\n')
    return qlp("run", config, "--out", folder / "out", ranks=ranks)


def networks_in(folder):
    return h5py.File(folder / "out/results.h5")["networks"]


def walk(a, hamiltonian, t):
    unitary = linalg.expm(1j * t * hamiltonian_of(a, hamiltonian))
    return {"even": unitary.real, "odd": unitary.imag}


def path_scores(a):
    strengths = a.sum(axis=0)
    inverse = 1 / np.where(strengths > 0, strengths, 1)
    pattern = 1.0 * (a > 0)
    return {
        "a2": a @ a,
        "a3": a @ a @ a,
        "ra": a * inverse @ a,
        "l3": a * inverse**0.5 @ a * inverse**0.5 @ a,
        "pa": np.outer(strengths, strengths),
        "aa": pattern / np.log(np.maximum(pattern.sum(axis=0), 2)) @ pattern,
    }


def assert_probabilities(stored, place, pairs, useful, test, total):
    good, correct = (pairs * useful).sum(), (pairs * test).sum()
    expected = {"p_good": good / total, "p_correct": correct / total, "precision": correct / good}
    assert {name: stored[name][place] for name in expected} == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize(
    ("ranks", "settings"),
    [(1, ""), (2, "ranks_per_matrix = 2"), (3, "ranks_per_matrix = 3"), (1, 'engine = "krylov"')],
)
def test_all_six_combinations_equal_dense_algebra(qlp, tmp_path, ranks, settings):
    write_network(tmp_path, tangle())
    scores = '["a2", "a3", "ra", "l3", "pa", "aa"]'
    common = f"folds = 2\nt = {TIMES}\nhamiltonian = {HAMILTONIANS}"
    done = run(
        qlp,
        tmp_path,
        f"{common}\nranking = {{ t = 0.7, scores = {scores} }}\n{settings}",
        ranks=ranks,
    )
    assert "the weights are ignored by aa\n" in done.stderr
    networks = networks_in(tmp_path)
    assert set(networks) == {
        f"net_{w}_{h}" for w in ("unweighted", "by-score") for h in HAMILTONIANS
    }
    for name, network in networks.items():
        hamiltonian = network.attrs["hamiltonian"]
        assert name.endswith(hamiltonian)
        assert ("weights" in network) == ("score" in name)
        np.testing.assert_equal(network["fold"][:], networks["net_unweighted_adjacency/fold"][:])
        for fold, (a, useful, test) in enumerate(splits_of(network)):
            for time, t in enumerate(TIMES):
                for parity, amplitudes in walk(a, hamiltonian, t).items():
                    stored = network["cv"][parity]
                    assert_probabilities(stored, (fold, time), amplitudes**2, useful, test, len(a))
            for steps in (2, 3):
                paths = np.linalg.matrix_power(a, steps)
                limit = np.linalg.matrix_power(hamiltonian_of(a, hamiltonian), steps)
                for method, pairs in {
                    "a{}": paths,
                    "a{}_squared": paths**2,
                    "h{}_squared": limit**2,
                }.items():
                    stored = network["cv"][method.format(steps)]
                    assert_probabilities(stored, fold, pairs, useful, test, pairs.sum())

            ranked = {name: tie_rule(scores) for name, scores in path_scores(a).items()}
            ranked |= {name: tie_rule(f, 0.7) for name, f in walk(a, hamiltonian, 0.7).items()}
            pairs = np.triu(useful) > 0
            for method, scores in ranked.items():
                expected = average_precision_score(test[pairs], scores[pairs])
                found = network["ranking"][method]["average_precision"][fold]
                assert found == pytest.approx(expected, abs=1e-9), (name, method)


def test_a_note_says_how_much_the_weights_slow_the_walk(qlp, tmp_path):
    """One edge of weight 1 among 99 light ones gives a root mean square of 0.1."""
    rows = "".join(f"{i}\t{i + 1}\t{1e-6 if i else 1}\n" for i in range(100))
    network = write(tmp_path / "net.tsv", "source\ttarget\tscore\n" + rows)
    slowing = "needs about 10 times the t"
    notes = run(qlp, tmp_path, "folds = 0\nt = 1\nprobes = 16").stderr
    assert notes.count(slowing) == notes.count("errors of probes can be too small") == 1
    words = ["predict", network, "--weights", "score", "--top", 1, "--method", "odd"]
    assert slowing in qlp(*words).stderr
    assert slowing not in qlp(*words, "--hamiltonian", "normalized").stderr


def test_the_stored_weights_are_divided_by_the_largest(qlp, tmp_path):
    a = tangle()
    write_network(tmp_path, a)
    run(qlp, tmp_path, "folds = 0\nt = 1", ranks=2)
    plain, weighted = (networks_in(tmp_path)[f"net_{name}"] for name in ("unweighted", "by-score"))
    assert weighted["weights"][:] == pytest.approx(a[tuple(weighted["edges"][:].T)], rel=1e-15)
    assert (weighted.attrs["weights"], weighted.attrs["largest_weight"]) == ("score", 700)
    assert weighted.attrs["unweighted_hash"] == plain.attrs["input_hash"]
    assert weighted.attrs["input_hash"] != plain.attrs["input_hash"]


@pytest.mark.parametrize("estimate", ["probes = 32", "sources = 24"])
def test_estimates_lie_within_their_errors(qlp, tmp_path, estimate):
    write_network(tmp_path, tangle(orders=1))
    settings = f"folds = 2\nt = 1.5\nhamiltonian = {HAMILTONIANS}\nranks_per_matrix = 2\n{estimate}"
    run(qlp, tmp_path, settings, ranks=2)
    deviations = []
    for network in networks_in(tmp_path).values():
        for fold, (a, useful, _) in enumerate(splits_of(network)):
            for parity, amplitudes in walk(a, network.attrs["hamiltonian"], 1.5).items():
                stored, exact = network["cv"][parity], (amplitudes**2 * useful).sum() / len(a)
                deviations.append(
                    (stored["p_good"][fold, 0] - exact) / stored["p_good_stderr"][fold, 0]
                )
    assert len(deviations) == 24
    assert 0.3 < np.sqrt(np.mean(np.square(deviations))) < 2


def test_equal_weights_give_the_unweighted_results_from_the_same_tasks(qlp, tmp_path):
    write_network(tmp_path, 1.0 * (tangle() > 0))
    settings = 'folds = 2\nt = 1\nranking = true\nsamples = 10\nhamiltonian = "normalized"'
    run(qlp, tmp_path, settings, "")
    plain = contents(tmp_path / "out")
    assert tasks_run(run(qlp, tmp_path, settings, "weights = true").stderr) == [0]
    weighted = contents(tmp_path / "out")
    del plain["net@reading"]
    np.testing.assert_equal({path: weighted[path] for path in plain}, plain)
    assert set(weighted["net/weights"]) == {1}


@pytest.mark.parametrize("estimate", ["", "probes = 16"])
def test_a_changed_weight_or_hamiltonian_reuses_no_stale_task(qlp, tmp_path, estimate):
    a = tangle(orders=1)
    settings = f"""folds = 2\nt = 1\nsamples = 20\nsample_t = 2\n{estimate}
        ranking = {{ t = 1, scores = ["ra", "ctqw"] }}"""
    for step, hamiltonian in enumerate(["adjacency", "laplacian", "normalized", "normalized"]):
        if step == 3:
            a[0, 30] = a[30, 0] = 0.51
        fresh = tmp_path / str(step)
        fresh.mkdir()
        for folder in (tmp_path, fresh):
            write_network(folder, a)
            run(qlp, folder, settings, f'weights = true\nhamiltonian = "{hamiltonian}"')
        resumed, expected = contents(tmp_path / "out"), contents(fresh / "out")
        np.testing.assert_equal(resumed | {"net@origin": ""}, expected | {"net@origin": ""})


def test_each_hamiltonian_has_its_own_default_times(qlp, tmp_path):
    write_network(tmp_path, tangle())
    run(qlp, tmp_path, f"folds = 2\nranking = {{ scores = [] }}\nhamiltonian = {HAMILTONIANS}", "")
    ends = {
        name: (net["t"][-1], net["ranking/t"][0]) for name, net in networks_in(tmp_path).items()
    }
    assert ends == {
        "net_adjacency": (5, 0.1),
        "net_laplacian": (2, 0.01),
        "net_normalized": (10, 0.5),
    }


def table_from(done):
    return pd.read_csv(io.StringIO(done.stdout), sep="\t")


def assert_top(qlp, network, words, scores, a):
    found = table_from(qlp("predict", network, "--weights", "score", "--top", 12, *words))
    best = np.sort(scores[np.triu(a == 0, 1)])[::-1][:12]
    assert found.score.to_numpy() == pytest.approx(best, rel=1e-7)
    assert scores[found.source, found.target] == pytest.approx(best, rel=1e-7)


@pytest.mark.parametrize("hamiltonian", HAMILTONIANS)
def test_predictions_of_a_walk_are_the_best_dense_entries(qlp, tmp_path, hamiltonian):
    a = tangle()
    scores = {parity: amplitudes**2 for parity, amplitudes in walk(a, hamiltonian, 0.7).items()}
    scores["ctqw"] = sum(scores.values()) * np.add.outer(a.sum(axis=0), a.sum(axis=0))
    for method, dense in scores.items():
        words = ["--method", method, "--t", 0.7, "--hamiltonian", hamiltonian]
        assert_top(qlp, write_network(tmp_path, a), words, dense, a)


def test_predictions_of_the_other_scores_use_the_weights(qlp, tmp_path):
    a = tangle(orders=2)
    network, identity = write_network(tmp_path, a), np.eye(len(a))
    for method, dense in path_scores(a).items():
        assert_top(qlp, network, ["--method", method], dense, a)
    lo = 0.3 * a @ a @ a @ linalg.inv(identity + 0.3 * a @ a)
    assert_top(qlp, network, ["--method", "lo", "--lo-alpha", 0.3], lo, a)
    assert_top(
        qlp, network, ["--method", "katz", "--katz-beta", 0.2], linalg.inv(identity - 0.2 * a), a
    )


@pytest.mark.parametrize(
    "words",
    [
        ["predict", "--method", "aa", "--top", 9],
        ["predict", "--method", "jaccard", "--top", 9],
        ["predict", "--method", "ch3_l3", "--top", 9],
        ["sample", "--method", "scout2", "--walks", 4, "--count", 9],
    ],
)
def test_a_method_that_cannot_use_weights_says_so(qlp, tmp_path, words):
    network = write_network(tmp_path, tangle())
    done = qlp(*words, network, "--weights", "score")
    assert f"warning: {words[2]} cannot use weights" in done.stderr
    assert done.stdout == qlp(*words, network).stdout


def test_the_circuit_and_the_contest_refuse_weights(qlp, tmp_path):
    network = write_network(tmp_path, tangle())
    assert "cannot use weights" in qlp("circuit", network, "--weights", "score", status=2).stderr
    config = write(
        tmp_path / "c.toml", '[[network]]\npath = "net.tsv"\nweights = 3\ncomplexity = true'
    )
    assert (
        "c.toml:1: complexity counts queries to an unweighted graph"
        in qlp("plan", config, status=2).stderr
    )


@pytest.mark.parametrize("hamiltonian", HAMILTONIANS)
@pytest.mark.parametrize("method", ["qlp", "circuit"])
def test_samples_follow_the_weighted_walk(qlp, tmp_path, method, hamiltonian):
    a, count = tangle(orders=1), 20_000
    words = ["--method", method, "--count", count, "--t", 2, "--hamiltonian", hamiltonian]
    drawn = table_from(qlp("sample", write_network(tmp_path, a), *words, "--weights", "score"))
    counts = np.zeros((2, *a.shape))
    np.add.at(counts, (1 * (drawn.method == "odd"), drawn.source, drawn.target), 1)
    expected = np.square(list(walk(a, hamiltonian, 2).values())) * (1 - (a > 0) - np.eye(len(a)))
    expected *= count / expected.sum()
    common = expected >= 10
    pooled = ([*cells[common], cells[~common].sum()] for cells in (counts, expected))
    assert stats.chisquare(*pooled).pvalue > 1e-3


def test_an_unknown_hamiltonian_is_named_with_the_choices(qlp, tmp_path):
    network = write_network(tmp_path, tangle())
    message = qlp("circuit", network, "--hamiltonian", "normalised", status=2).stderr
    assert all(word in message for word in [*HAMILTONIANS, "normalised"])
