"""qlp sample, and `samples` in qlp run."""

import csv
import io
import re
from itertools import combinations

import h5py
import numpy as np
import pytest
from scipy.stats import binomtest

SAMPLES = 20_000
FOLDS = 3


def write_edges(path, edges):
    path.write_text("".join(f"{a} {b}\n" for a, b in edges))
    return path


def rows_of(done):
    header, *rows = csv.reader(io.StringIO(done.stdout), delimiter="\t")
    assert header == ["source", "target", "method"]
    return rows


def datasets_of(group):
    found = {}
    group.visititems(
        lambda name, item: found.update({name: item[()]}) if hasattr(item, "shape") else None
    )
    return found


def run(qlp, folder, config, ranks=1):
    (folder / "config.toml").write_text("t = [0.5]\n" + config)
    done = qlp("run", folder / "config.toml", "--out", folder / "out", ranks=ranks)
    return done, folder / "out" / "results.h5"


@pytest.fixture(scope="module")
def network(tmp_path_factory):
    """Random points joined to those near them, so that held-out edges are often found."""
    points = np.random.default_rng(1).random((150, 2))
    edges = [
        (f"n{a}", f"n{b}")
        for a, b in combinations(range(len(points)), 2)
        if np.linalg.norm(points[a] - points[b]) < 0.15
    ]
    return write_edges(tmp_path_factory.mktemp("network") / "near.txt", edges)


def folded_config(network, extra=""):
    return (
        f"folds = {FOLDS}\nsamples = {SAMPLES}\nsample_t = 0.5\n{extra}\n"
        f'[[network]]\npath = "{network}"\n'
    )


@pytest.fixture(scope="module")
def results(qlp, network, tmp_path_factory):
    _, path = run(qlp, tmp_path_factory.mktemp("run"), folded_config(network))
    with h5py.File(path) as file:
        return datasets_of(file["networks/near"])


@pytest.mark.parametrize(
    ("method", "marks", "report"),
    [
        ("qlp", {"even", "odd"}, "a model without constants"),
        ("circuit", {"even", "odd"}, "17 qubits, 10 Hadamard gates, 8 CNOT gates"),
        ("a2", {"a2"}, "distinct queries"),
        ("a3", {"a3"}, "0 vertex-pair"),
    ],
)
def test_samples_are_missing_links_and_the_same_on_any_ranks(qlp, network, method, marks, report):
    words = ("sample", network, "--method", method, "--count", 500, "--seed", 7)
    done = qlp(*words)
    rows = rows_of(done)
    edges = {frozenset(line.split()) for line in network.read_text().splitlines()}
    assert len(rows) == 500
    assert {mark for _, _, mark in rows} == marks
    assert all(a != b and {a, b} not in edges for a, b, _ in rows)
    assert report in done.stderr
    for ranks in (2, 3) if method == "qlp" else (3,):
        again = qlp(*words, ranks=ranks)
        assert again.stdout == done.stdout
        assert re.findall(r"from \d+ \w+", again.stderr) == re.findall(r"from \d+ \w+", done.stderr)


def test_awkward_labels_survive(qlp, tmp_path):
    path = tmp_path / "labels.csv"
    path.write_text('source,target\n"a\tb",hub\nhub,"say ""x"""\n')
    rows = rows_of(qlp("sample", path, "--method", "a2", "--count", 5))
    assert [set(row) for row in rows] == [{"a\tb", 'say "x"', "a2"}] * 5


@pytest.mark.parametrize(
    ("edges", "words", "message"),
    [
        (list(combinations(range(6), 2)), ["qlp"], "already have an edge"),
        ([(0, 1), (2, 3), (4, 5)], ["a2"], "already have an edge"),
        ([(0, 1), (2, 3), (4, 5)], ["circuit"], "already have an edge"),
        ([(0, 0), (1, 1)], ["a3"], "no edges"),
        ([(0, 1), (0, 2), (0, 3)], ["a3"], "every walk of three steps"),
        ([(0, 1), (0, 2)], ["qlp", "--t", "0"], "t = 0"),
        ([(0, 1), (0, 2)], ["qlp", "--t", "1e-6"], "hopelessly rare"),
        ([(node, node + 1) for node in range(1024)], ["circuit"], "up to 1024 nodes"),
    ],
)
def test_impossible_requests_say_why(qlp, tmp_path, edges, words, message):
    path = write_edges(tmp_path / "network.txt", edges)
    done = qlp("sample", path, "--count", 10, "--method", *words, status=2)
    assert message in done.stderr
    assert done.stdout == ""


def test_sampled_precision_and_attempts_agree_with_the_exact_values(results):
    for fold in range(FOLDS):
        for sampler, method in [
            ("a2", "a2"),
            ("a3", "a3"),
            ("qlp/even", "even"),
            ("qlp/odd", "odd"),
        ]:
            correct, useful = (
                results[f"sampling/{sampler}/{x}"][fold] for x in ("correct", "useful")
            )
            attempts = results[f"sampling/{sampler.partition('/')[0]}/attempts"][fold]
            precision, p_good = (
                results[f"cv/{method}/{x}"][fold].item() for x in ("precision", "p_good")
            )
            assert correct > 100
            assert binomtest(correct, useful, precision).pvalue > 1e-4
            assert binomtest(useful, attempts, p_good).pvalue > 1e-4


def test_correct_counts_are_those_of_the_stored_pairs(results):
    for fold in range(FOLDS):
        held_out = set(map(frozenset, results["edges"][results["fold"] == fold].tolist()))
        for sampler in ("a2", "a3", "qlp"):
            pairs = results[f"sampling/{sampler}/pairs"][fold].tolist()
            hits = np.array([frozenset(pair) in held_out for pair in pairs])
            assert hits.sum() == results[f"sampling/{sampler}/correct"][fold]
        odd = results["sampling/qlp/parity"][fold] == 1
        assert hits[odd].sum() == results["sampling/qlp/odd/correct"][fold]


def test_the_crossover_is_where_the_query_curves_meet(results):
    counts = results["sampling/useful_samples"]
    assert (counts[0], counts[-1]) == (1, SAMPLES)
    for fold in range(FOLDS):
        training = results["edges"][results["fold"] != fold]
        shots = results["sampling/qlp/curve/attempts"][fold]
        modelled = results["sampling/qlp/curve/modelled_queries"][fold]
        assert np.array_equal(modelled, shots * np.bincount(training.ravel()).max() * 0.5)
        assert set(results["sampling/a3/curve/queries"][fold]) == {
            len(results["labels"]) + training.size
        }
        for sampler in ("a2", "a3"):
            crossover = results[f"sampling/{sampler}/crossover"][fold]
            queries = results[f"sampling/{sampler}/curve/queries"][fold]
            assert np.interp(crossover, counts, queries) == pytest.approx(
                crossover * modelled[-1] / SAMPLES
            )
            assert not results[f"sampling/{sampler}/crossover_is_lower_bound"][fold]


def test_a_crossover_beyond_the_samples_is_a_bound_only_if_queries_can_grow(qlp, network, tmp_path):
    _, path = run(qlp, tmp_path, f'folds = 0\nsamples = 2\n[[network]]\npath = "{network}"')
    with h5py.File(path) as file:
        sampling = file["networks/near/sampling"]
        assert min(sampling[f"{name}/crossover"][0] for name in ("a2", "a3")) > 2
        assert [sampling[f"{name}/crossover_is_lower_bound"][0] for name in ("a2", "a3")] == [1, 0]


@pytest.mark.parametrize(
    ("ranks", "extra"), [(2, 'engine = "krylov"'), (3, "ranks_per_matrix = 3")]
)
def test_a_run_samples_the_same_however_it_is_computed(
    qlp, network, results, tmp_path, ranks, extra
):
    _, path = run(qlp, tmp_path, folded_config(network, extra), ranks)
    with h5py.File(path) as file:
        sampled = datasets_of(file["networks/near/sampling"])
    assert "qlp/pairs" in sampled
    for name, values in sampled.items():
        assert np.array_equal(values, results[f"sampling/{name}"]), name


def test_without_folds_a_run_draws_what_the_command_does(qlp, network, tmp_path):
    # The second run finds the first one's tasks in its folder, and must not reuse them.
    for seed in (4, 5):
        config = f'folds = 0\nsamples = 3\nseed = {seed}\n[[network]]\npath = "{network}"\n'
        _, path = run(qlp, tmp_path, config)
    with h5py.File(path) as file:
        group = file["networks/near"]
        assert "correct" not in group["sampling/qlp"]
        assert group["sampling/a2/crossover_is_lower_bound"][0] == 1
        assert group["sampling/a3/crossover_is_lower_bound"][0] == 0
        for method in ("qlp", "a2"):
            stored = group["labels"].asstr()[()][group[f"sampling/{method}/pairs"][0]].tolist()
            done = qlp("sample", network, "--method", method, "--count", 3, "--seed", 5)
            assert [row[:2] for row in rows_of(done)] == stored


def test_columns_spread_over_many_tasks_give_the_samples_of_the_command(qlp, tmp_path):
    ring = write_edges(tmp_path / "ring.txt", [(node, (node + 1) % 900) for node in range(900)])
    config = 'folds = 0\nsamples = 100_000\n[[network]]\npath = "ring.txt"\n'
    _, path = run(qlp, tmp_path, config, ranks=2)
    done = qlp("sample", ring, "--method", "qlp", "--count", 100_000)
    with h5py.File(path) as file:
        stored = file["networks/ring/sampling/qlp"]
        assert np.array_equal(stored["pairs"][0], np.array(rows_of(done))[:, :2].astype(int))
        assert f"from {stored['attempts'][0]} shots" in done.stderr


def test_an_impossible_sampler_leaves_the_other_results(qlp, tmp_path):
    write_edges(tmp_path / "star.txt", [(0, leaf) for leaf in range(1, 9)])
    write_edges(tmp_path / "clique.txt", combinations(range(5), 2))
    done, path = run(qlp, tmp_path, 'folds = 0\nsamples = 50\n[[network]]\npath = "*.txt"\n')
    assert re.search(r"a3 +0 .*gave up: no useful sample exists", done.stdout)
    with h5py.File(path) as file:
        star = file["networks/star/sampling"]
        assert [star[f"{name}/useful"][0] for name in ("a2", "a3", "qlp")] == [50, 0, 50]
        assert "three steps" in star["a3/failure"].asstr()[0]
        assert star["a2/failure"].asstr()[0] == ""
        assert (star["a3/pairs"][()] == -1).all()
        assert np.isnan(star["a3/curve/queries"]).all()
        assert np.isnan(star["a3/crossover"][0])
        assert file["networks/clique/sampling/qlp/useful"][0] == 0
        assert file["networks/clique/full/even/p_total"][0] > 0
