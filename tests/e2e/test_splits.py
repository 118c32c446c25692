"""`qlp run` with a test file, a split by time, and `keep_connected`."""

import gzip

import h5py
import numpy as np
import pytest
from ranking_reference import CandidatePairs, adjacency, fold_metrics, linear_optimisation
from run_folders import contents, tasks_run, write
from scipy import linalg
from scipy.sparse.csgraph import connected_components

STUDIES = "t = [0.5, 1]\nsamples = 30\n[ranking]\nt = [0.3, 1]\n"


def run(qlp, folder, keys, out="out", studies=STUDIES, **options):
    config = write(folder / "c.toml", f'{studies}[[network]]\nname = "n"\n{keys}\n')
    return qlp("run", config, "--out", folder / out, **options)


def network_in(folder):
    return h5py.File(folder / "results.h5")["networks/n"]


def save(path, rows):
    np.savetxt(path, rows, "%d")


def pairs_in(rows):
    return {frozenset(map(int, row[:2])) for row in rows if row[0] != row[1]}


def edges_of_fold(network, fold):
    labels = network["labels"][:].astype(int)
    return pairs_in(labels[network["edges"][:][network["fold"][:] == fold]])


def cut_by_time(rows, share):
    """The rows before the cut, and the others."""
    first = {}
    for i, j, time in sorted(rows.tolist(), key=lambda row: row[2]):
        if i != j:
            first.setdefault(frozenset((i, j)), time)
    early = rows[:, 2] < sorted(first.values())[int((1 - share) * len(first))]
    return rows[early], rows[~early]


def assert_is_split_into(network, training, test):
    known, nodes = pairs_in(training), set(training[:, :2].ravel().tolist())
    inside = {pair for pair in pairs_in(test) if pair <= nodes}
    assert network.attrs["nodes"] == len(nodes)
    assert edges_of_fold(network, -1) == known
    assert edges_of_fold(network, 0) == inside - known
    assert network.attrs["test_edges_known"] == len(inside & known)
    assert network.attrs["test_edges_unseen"] == len(pairs_in(test) - inside)
    linked = set().union(*known)
    assert list(network["test_edges_isolated"]) == [sum(not e <= linked for e in inside - known)]


def assert_studies_use_the_split(network, fold=0):
    nodes, edges, held_out = network.attrs["nodes"], network["edges"][:], network["fold"][:] == fold
    contest = CandidatePairs(nodes, edges[~held_out], edges[held_out])
    for method, index, expected in fold_metrics(contest, list(network["ranking/t"])):
        found = {metric: network["ranking"][method][metric][(fold, *index)] for metric in expected}
        assert found == pytest.approx(expected, abs=1e-6), method

    a = contest.a.toarray()
    for method, weights in (("odd", linalg.sinm(a) ** 2), ("a3", a @ a @ a)):
        good = weights[contest.missing]
        found = np.ravel(network["cv"][method]["precision"][fold])[-1]
        assert found == pytest.approx(good[contest.is_held_out].sum() / good.sum(), rel=1e-7)

    test = pairs_in(edges[held_out])
    for sampler in ("qlp", "a2", "a3"):
        drawn = network["sampling"][sampler]["pairs"][fold]
        assert not pairs_in(drawn) & pairs_in(edges[~held_out])
        hits = sum(frozenset(pair) in test for pair in drawn.tolist())
        assert network["sampling"][sampler]["correct"][fold] == hits


@pytest.fixture
def messages(tmp_path):
    """Rows in no order, with repeats, loops, ties in time, and nodes that come late."""
    rng = np.random.default_rng(3)
    times = rng.integers(100, size=600)
    rows = np.column_stack([rng.integers(20 + times // 2), rng.integers(40, size=600), times])
    rows = np.vstack([rows, [[99, 99, 0], [99, 3, 99]]])
    save(tmp_path / "messages.txt", rows)
    return rows


@pytest.mark.parametrize("ranks", [1, 3])
def test_a_test_file(qlp, messages, tmp_path, ranks):
    training, test = cut_by_time(messages, 0.2)
    save(tmp_path / "old.txt", training[:, :2])
    save(tmp_path / "new.txt", test[:, :2])
    keys = f'path = "old.txt"\ntest = "new.txt"\ngroup = "mail"\nranks_per_matrix = {ranks}'
    done = run(qlp, tmp_path, keys, ranks=ranks)
    network = network_in(tmp_path / "out")
    assert [network.attrs[key] for key in ("split", "folds", "group")] == ["file", 1, "mail"]
    assert_is_split_into(network, training, test)
    assert_studies_use_the_split(network)
    assert "1 touch a node that is isolated in training" in done.stderr
    assert "nan" not in done.stdout


def test_the_test_file_has_no_say_in_tuning_and_is_never_stale(qlp, messages, tmp_path):
    training, test = cut_by_time(messages, 0.3)
    save(tmp_path / "old.txt", training[:, :2])
    found = []
    for rows in (test[:40], test[40:]):
        save(tmp_path / "new.txt", rows[:, :2])
        studies = STUDIES + 'scores = ["lo", "katz", "ctqw"]\n'
        run(qlp, tmp_path, 'path = "old.txt"\ntest = "new.txt"', studies=studies)
        found.append(contents(tmp_path / "out"))
    tuning = [name for name in found[0] if name.endswith(("/grid", "/inner_average_precision"))]
    assert len(tuning) == 8
    for name in tuning:
        np.testing.assert_equal(found[0][name], found[1][name], name)
    assert found[0]["n/ranking/lo/auc_roc"] != found[1]["n/ranking/lo/auc_roc"]


def test_the_same_edges_split_otherwise_share_no_outcome(qlp, tmp_path):
    ring = [(i, (i + step) % 20) for i in range(20) for step in (1, 2)]
    for out, start in (("out", 0), ("out", 7), ("fresh", 7)):
        save(tmp_path / "old.txt", ring[:start] + ring[start + 3 :])
        save(tmp_path / "new.txt", ring[start : start + 3])
        run(qlp, tmp_path, 'path = "old.txt"\ntest = "new.txt"', out)
    np.testing.assert_equal(contents(tmp_path / "out"), contents(tmp_path / "fresh"))


def test_a_split_by_time_is_tuned_by_time(qlp, messages, tmp_path):
    run(qlp, tmp_path, 'path = "messages.txt"\ntime_column = 3\ntest_share = 0.25', ranks=2)
    network = network_in(tmp_path / "out")
    training, test = cut_by_time(messages, 0.25)
    assert network.attrs["split"] == "time"
    assert_is_split_into(network, training, test)
    assert_studies_use_the_split(network)

    place = {int(label): node for node, label in enumerate(network["labels"])}
    earlier, later = map(pairs_in, cut_by_time(training, 0.25))
    later = {pair for pair in later - earlier if pair <= set().union(*earlier)}
    inner = CandidatePairs(
        len(place), *(np.array([[place[x] for x in e] for e in part]) for part in (earlier, later))
    )
    expected = map(
        inner.average_precision, linear_optimisation(inner.a, network["ranking/lo/grid"])
    )
    assert list(network["ranking/lo/inner_average_precision"][0]) == pytest.approx(list(expected))


def test_two_snapshots_are_tuned_on_a_random_tenth(qlp, messages, tmp_path):
    messages[:, 2] = np.where(messages[:, 2] < 70, 2019, 2020)
    save(tmp_path / "messages.txt", messages)
    log = run(qlp, tmp_path, 'path = "messages.txt"\ntime_column = 3').stderr
    assert "a random tenth serves for tuning" in log
    assert np.all(network_in(tmp_path / "out")["ranking/lo/inner_average_precision"][:] > 0)


def test_a_test_edge_within_a_side_is_refused_with_advice_that_works(qlp, tmp_path):
    write(tmp_path / "two.net", "*Vertices 5 2\n*Edges\n1 3\n1 4\n2 4\n2 5\n")
    write(tmp_path / "new.txt", "1 5\n3 4\n")
    keys, studies = 'path = "two.net"\ntest = "new.txt"\n', "t = 1\n[ranking]\n"
    refusal = run(qlp, tmp_path, keys, studies=studies, status=2).stderr
    assert "test edge between '3' and '4' lies within one" in refusal
    run(qlp, tmp_path, keys + refusal.split("or set ")[1].splitlines()[0], studies=studies)


@pytest.mark.parametrize("estimate", ["probes = 400", "sources = 30"])
def test_estimates_work_on_one_test_set(qlp, messages, tmp_path, estimate):
    keys = 'path = "messages.txt"\ntime_column = 3\n'
    run(qlp, tmp_path, keys, "exact", "t = 1\n")
    run(qlp, tmp_path, keys + estimate, studies="t = 1\n")
    exact, found = (network_in(tmp_path / out)["cv/even"] for out in ("exact", "out"))
    error = abs(found["precision"][0, 0] - exact["precision"][0, 0])
    assert error < 4 * found["precision_stderr"][0, 0] + 1e-9


@pytest.mark.parametrize("name", ["CollegeMsg", "email-Eu-core-temporal-Dept1"])
def test_real_networks_are_split_by_time(qlp, data, tmp_path, name):
    path = data / f"timed/{name}.txt.gz"
    run(qlp, tmp_path, f'path = "{path}"\ntime_column = 3', studies="t = 0.1\n")
    rows = np.loadtxt(gzip.decompress(path.read_bytes()).splitlines(), dtype=np.int64)
    assert_is_split_into(network_in(tmp_path / "out"), *cut_by_time(rows, 0.1))


def test_keep_connected(qlp, tmp_path):
    model = 'model = "erdos-renyi"\nnodes = 80\nmean_degree = 3\nfolds = 3\n'
    run(qlp, tmp_path, model)
    with h5py.File(tmp_path / "out/results.h5") as file:
        edges, folds = file["networks/n/edges"][:], file["networks/n/fold"][:]
        for fold, count in enumerate(file["networks/n/test_edges_isolated"]):
            degrees = np.bincount(edges[folds != fold].ravel(), minlength=80)
            assert count == np.sum(degrees[edges[folds == fold]].min(axis=1) == 0) > 0

    assert tasks_run(run(qlp, tmp_path, model + "keep_connected = true", ranks=2).stderr) != [0]
    network = network_in(tmp_path / "out")
    forest = edges[network["fold"][:] == -1]
    components = connected_components(adjacency(80, edges))[0]
    assert connected_components(adjacency(80, forest))[0] == components == 80 - len(forest)
    assert list(network["test_edges_isolated"]) == [0, 0, 0]
    assert_studies_use_the_split(network, 2)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("keep_connected = true\nfolds = 2", "has 1 edges outside a spanning forest, too few"),
        ('test = "absent.txt"', "absent.txt"),
        ('test = "ring.txt"', "leaves no edge to test on: 4 are training edges too"),
    ],
)
def test_a_split_that_cannot_be_made_is_refused(qlp, tmp_path, keys, message):
    write(tmp_path / "ring.txt", "1 2\n2 3\n3 4\n4 1\n")
    assert message in run(qlp, tmp_path, f'path = "ring.txt"\n{keys}', ranks=2, status=2).stderr
