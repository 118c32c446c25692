"""Given negatives and validation edges, and the metrics of a ranking's top, against dense code."""

import gzip
import json
from pathlib import Path

import h5py
import numpy as np
import pytest
from dense_matrices import splits_of
from ranking_reference import tie_rule
from run_folders import contents, tasks_run, write, write_ring
from scipy import linalg
from sklearn.metrics import average_precision_score, roc_auc_score

ROOT = Path(__file__).resolve().parents[2]
NODES, KS, TIMES = 70, [3, 1, 20, 5000], [0.2, 1.0, 2.5, 4.0]
FILES = 'test = "test.txt"\nvalidation = "valid.txt"\n'
SHARED = FILES + 'test_negatives = "test_neg.txt"\nvalidation_negatives = "valid_neg.txt"\n'
LISTS = FILES + 'test_negatives = "test.npy"\nvalidation_negatives = "valid.npy"\n'
RANKING = f'scores = ["a2", "a3", "pa"]\nt = {TIMES}\nk = {KS}\n'


class Split:
    """A sparse graph, so that most scores tie. Its last nodes have no training edge."""

    def __init__(self, folder):
        random = np.random.default_rng(4)
        pairs = random.permutation(np.transpose(np.triu_indices(NODES, 1)))
        near = pairs[pairs[:, 1] - pairs[:, 0] <= 4][:160]
        near = np.where(random.random((160, 1)) < 0.5, near, near[:, ::-1])
        self.edges = {"test": near[:25], "valid": near[25:45]}
        training = near[45:][near[45:].max(axis=1) < NODES - 4]
        self.a = np.zeros((NODES, NODES))
        self.a[tuple(training.T)] = self.a[tuple(training.T[::-1])] = 1
        np.savetxt(folder / "train.txt", training, fmt="%d")
        self.shared, self.lists = {}, {}
        for part, edges in self.edges.items():
            shared = random.integers(NODES, size=(90, 1)) + random.integers(9, size=(90, 2))
            self.shared[part] = shared % NODES
            lists = np.repeat(edges[:, None], 12, axis=1)
            lists[:, :6, 0] = (lists[:, :6, 0] + random.integers(1, 9, (len(edges), 6))) % NODES
            lists[:, 6:, 1] = random.integers(NODES, size=(len(edges), 6))
            self.lists[part] = lists
            np.savetxt(folder / f"{part}.txt", edges, fmt="%d")
            np.savetxt(folder / f"{part}_neg.txt", self.shared[part], fmt="%d")
            np.save(folder / f"{part}.npy", lists)


def dense_scores(a):
    """Rounded. The quantum scores have one matrix for each time."""
    walks = [linalg.expm(1j * t * a) for t in TIMES]
    degrees = a.sum(axis=0)
    return {
        "a2": a @ a,
        "a3": a @ a @ a,
        "pa": np.outer(degrees, degrees),
        "even": np.array([tie_rule(walk.real, t) for walk, t in zip(walks, TIMES, strict=True)]),
        "odd": np.array([tie_rule(walk.imag, t) for walk, t in zip(walks, TIMES, strict=True)]),
    }


def precision_at(is_edge, scores, k):
    """Each pair that ties with the k-th has an equal claim to the places that are left."""
    if k > len(scores):
        return is_edge.sum() / k
    last = np.sort(scores)[-k]
    places_left = k - (scores > last).sum()
    return (is_edge[scores > last].sum() + places_left * is_edge[scores == last].mean()) / k


def listed_metrics(scores, edges, negatives):
    positive, negative = scores[tuple(edges.T)], scores[negatives[..., 0], negatives[..., 1]]
    optimistic = (negative > positive[:, None]).sum(axis=1)
    pessimistic = (negative >= positive[:, None]).sum(axis=1)
    ranks = 1 + (optimistic + pessimistic) / 2
    if negatives.ndim == 3:
        hits = [(ranks <= k).mean() for k in KS]
    else:
        hits = [(positive > np.sort(negative)[-k]).mean() if k <= len(negative) else 1 for k in KS]
    pooled = np.append(positive, negative)
    is_edge = np.arange(len(pooled)) < len(positive)
    return {
        "mrr": (1 / ranks).mean(),
        "hits_at": hits,
        "precision_at": [precision_at(is_edge, pooled, k) for k in KS],
        "average_precision": average_precision_score(is_edge, pooled),
        "auc_roc": roc_auc_score(is_edge, pooled),
    }


def run(qlp, folder, network, ranking=RANKING, settings="", **options):
    text = f't = 1\n{settings}\n[ranking]\n{ranking}\n[[network]]\npath = "train.txt"\n{network}'
    return qlp("run", write(folder / "c.toml", text), "--out", folder / "out", **options)


def ranking_in(folder):
    return h5py.File(folder / "out/results.h5")["networks/train/ranking"]


@pytest.mark.parametrize(
    ("ranks", "settings", "negatives", "tune_by"),
    [
        (1, "", "shared", "mrr"),
        (2, "", "lists", "hits_at"),
        (2, "ranks_per_matrix = 2", "shared", "precision_at"),
        (3, "ranks_per_matrix = 3", "lists", "mrr"),
        (1, 'engine = "krylov"', "lists", "average_precision"),
    ],
)
def test_listed_pairs_rank_as_in_dense_code(qlp, tmp_path, ranks, settings, negatives, tune_by):
    split = Split(tmp_path)
    network = SHARED if negatives == "shared" else LISTS
    run(qlp, tmp_path, network, f'{RANKING}tune_by = "{tune_by}"', settings, ranks=ranks)
    stored, scores = ranking_in(tmp_path), dense_scores(split.a)
    assert list(stored["k"]) == KS
    assert (stored.attrs["candidates"], stored.attrs["tune_by"]) == ("listed", tune_by)

    def assert_metrics(name, place, matrix):
        expected = listed_metrics(matrix, split.edges["test"], getattr(split, negatives)["test"])
        for metric, value in expected.items():
            assert stored[name][metric][place] == pytest.approx(value, abs=1e-12), (name, metric)

    for name in ("a2", "a3", "pa"):
        assert_metrics(name, 0, scores[name])
    for name in ("even", "odd"):
        merits = []
        for time, matrix in enumerate(scores[name]):
            assert_metrics(name, (0, time), matrix)
            inner = listed_metrics(matrix, split.edges["valid"], getattr(split, negatives)["valid"])
            merits.append(np.ravel(inner[tune_by])[0])
        tuned = stored[f"{name}_tuned"]
        assert tuned[f"inner_{tune_by}"][0] == pytest.approx(merits, abs=1e-12)
        assert tuned["t"][0] == TIMES[np.argmax(merits)]
        assert_metrics(f"{name}_tuned", 0, scores[name][np.argmax(merits)])


@pytest.mark.parametrize(("ranks", "per_matrix"), [(1, 1), (2, 1), (3, 3)])
def test_precision_at_k_needs_no_negatives(qlp, tmp_path, ranks, per_matrix):
    Split(tmp_path)
    settings = f"folds = 3\nranks_per_matrix = {per_matrix}"
    run(qlp, tmp_path, "", RANKING + 'tune_by = "precision_at"', settings, ranks=ranks)
    stored = ranking_in(tmp_path)
    assert not {"mrr", "hits_at"} & set(stored["a2"])
    for fold, (a, useful, test) in enumerate(splits_of(stored.parent)):
        pairs = np.triu(useful) > 0
        for name, scores in dense_scores(a).items():
            expected = [
                [precision_at(test[pairs], matrix[pairs], k) for k in KS]
                for matrix in scores.reshape(-1, *a.shape)
            ]
            assert stored[name]["precision_at"][fold] == pytest.approx(np.squeeze(expected)), name
        best = np.argmax(stored["odd_tuned/inner_precision_at"][fold])
        assert stored["odd_tuned/t"][fold] == TIMES[best]
        assert all(stored["odd_tuned/precision_at"][fold] == stored["odd/precision_at"][fold, best])


def test_validation_edges_without_negatives_are_ranked_among_all_pairs(qlp, tmp_path):
    split = Split(tmp_path)
    run(qlp, tmp_path, FILES, RANKING + 'tune_by = "precision_at"', ranks=2)
    stored = ranking_in(tmp_path)["even_tuned"]
    is_edge = np.zeros_like(split.a)
    is_edge[tuple(np.sort(split.edges["valid"]).T)] = 1
    is_known = split.a.any(axis=0)
    pairs = np.triu(np.outer(is_known, is_known) & (split.a == 0), 1)
    for time, matrix in enumerate(dense_scores(split.a)["even"]):
        ranked = is_edge[pairs], matrix[pairs]
        expected = average_precision_score(*ranked), precision_at(*ranked, KS[0])
        found = stored["inner_average_precision"][0, time], stored["inner_precision_at"][0, time]
        assert found == pytest.approx(expected, abs=1e-12)


def test_predict_tunes_for_its_top_as_a_run_does(qlp, tmp_path):
    Split(tmp_path)
    run(qlp, tmp_path, 'test = "test.txt"', f't = {TIMES}\nk = 15\ntune_by = "precision_at"')
    merits = ranking_in(tmp_path)["even_tuned/inner_precision_at"][0]
    words = ["predict", tmp_path / "train.txt", "--method", "even", "--top", 15]
    words += ["--t", ",".join(map(str, TIMES)), "--tune-by", "precision_at"]
    notes = qlp(*words, ranks=2).stderr
    assert f"chose t = {TIMES[np.argmax(merits)]:g} by precision at 15" in notes
    assert ", ".join(f"{m:.4g} at {t:g}" for m, t in zip(merits, TIMES, strict=True)) in notes
    assert "not for --node" in qlp(*words, "--node", 5, status=2).stderr


def test_a_constant_score_gains_nothing(qlp, tmp_path):
    """In a matching, no two nodes have a common neighbour."""
    nodes = np.arange(0, 60, 2)
    for name, offset in {"train": 1, "test": 2, "test_neg": 5}.items():
        np.savetxt(tmp_path / f"{name}.txt", np.c_[nodes, (nodes + offset) % 60], fmt="%d")
    network = 'test = "test.txt"\ntest_negatives = "test_neg.txt"'
    run(qlp, tmp_path, network, 'scores = ["a2"]\nk = [1, 30]')
    stored = ranking_in(tmp_path)["a2"]
    assert stored["mrr"][0] == pytest.approx(1 / 16)
    assert stored["hits_at"][0].tolist() == [0, 0]
    assert stored["precision_at"][0].tolist() == [0.5, 0.5]


def test_tuning_never_sees_the_test_and_another_k_computes_nothing(qlp, tmp_path):
    split = Split(tmp_path)
    network = 'test = "test.txt"\ntest_negatives = "test_neg.txt"'
    run(qlp, tmp_path, network)
    before = contents(tmp_path / "out")
    assert not any(tasks_run(run(qlp, tmp_path, network, RANKING.replace("5000", "7")).stderr))
    assert ranking_in(tmp_path)["k"][-1] == 7

    np.savetxt(tmp_path / "test_neg.txt", split.shared["test"][:, ::-1].T.reshape(-1, 2), fmt="%d")
    run(qlp, tmp_path, network, ranks=2)
    after = contents(tmp_path / "out")
    assert before["train/ranking/a3/mrr"] != after["train/ranking/a3/mrr"]
    inner = "train/ranking/odd_tuned/inner_average_precision"
    np.testing.assert_equal(after[inner], before[inner])


def test_every_layout_of_an_array_gives_the_same(qlp, tmp_path):
    split = Split(tmp_path)
    shared, lists = split.shared["test"], split.lists["test"]
    np.save(tmp_path / "wide.npy", shared.T.astype(">u2", order="C"))
    np.save(tmp_path / "by_columns.npy", np.asfortranarray(shared, dtype=float))
    np.savez_compressed(tmp_path / "lists.npz", np.asfortranarray(lists, dtype=np.int32))
    (tmp_path / "lists.npy.gz").write_bytes(gzip.compress((tmp_path / "test.npy").read_bytes()))
    files = {
        "wide.npy": shared,
        "by_columns.npy": shared,
        "lists.npz": lists,
        "lists.npy.gz": lists,
    }
    network = '[[network]]\npath = "train.txt"\n'.join(
        f'name = "{name}"\ntest = "test.txt"\ntest_negatives = "{name}"\n' for name in files
    )
    run(qlp, tmp_path, network, ranks=2)
    found = contents(tmp_path / "out")
    for name, negatives in files.items():
        expected = listed_metrics(dense_scores(split.a)["a3"], split.edges["test"], negatives)
        assert found[f"{name}/ranking/a3/mrr"] == pytest.approx(expected["mrr"], abs=1e-12)


def test_pairs_that_are_not_what_their_file_says_are_counted(qlp, tmp_path):
    write(tmp_path / "train.txt", "a b\nb c\nc d\nd e\ne f\n")
    write(tmp_path / "test.txt", "a c\nc b\nd f\n")
    write(tmp_path / "neg.csv", "source,target,label\nb,a,0\nd,c,0\nc,a,0\na,f,0\nb,new,0\n")
    network = 'test = "test.txt"\ntest_negatives = "neg.csv"\nvalidation = "test.txt"'
    done = run(qlp, tmp_path, network)
    assert "so tuning sees part of the test" in done.stderr
    assert "In place of all missing pairs, the listed edges and negatives" in done.stdout
    assert "In place of training edges, the validation edges" in done.stdout
    assert "the 3 edges in test include 1 training edge. They count" in done.stderr
    assert "5 negatives in test_negatives include 2 training edges, 1 test edge." in done.stderr
    assert "1 node that training lacks added as isolated" in done.stderr
    assert "1 of the 5 pairs in test_negatives have a node that no file of edges" in done.stderr
    assert "the ranking drops nothing, and has 3 listed edges and 5 negatives" in done.stderr
    stored = ranking_in(tmp_path).attrs
    assert (stored["listed_edges"], stored["negatives"]) == (3, 5)


def test_sides_that_an_added_node_lacks_are_dropped_with_a_note(qlp, tmp_path):
    write(tmp_path / "train.txt", "*Vertices 6 3\n*Edges\n1 4\n2 4\n2 5\n3 5\n3 6\n")
    write(tmp_path / "test.txt", "1 5\n2 6\n")
    network = 'test = "test.txt"\ntest_negatives = "neg.txt"'
    for negatives, is_dropped in [("1 6\n3 4\n", False), ("1 6\n3 7\n", True)]:
        write(tmp_path / "neg.txt", negatives)
        assert ("the two sides are ignored" in run(qlp, tmp_path, network).stderr) == is_dropped


@pytest.mark.parametrize(
    ("keys", "last_row"),
    [
        ('test = { path = "test.txt", largest_component = true }', "a d 1"),
        ('test = "test.txt"\nweights = true', "b d 0"),
    ],
)
def test_a_row_that_the_reader_drops_is_not_listed(qlp, tmp_path, keys, last_row):
    write(tmp_path / "train.txt", "a b 1\nb c 2\nc d 1\nd e 2\ne f 1\nf g 1\n")
    write(tmp_path / "neg.txt", "a g\nb f\n")
    rankings = []
    for rows in ("c e 1\ne g 2\n", f"c e 1\n{last_row}\ne g 2\n"):
        write(tmp_path / "test.txt", rows)
        done = run(qlp, tmp_path, f'{keys}\ntest_negatives = "neg.txt"')
        assert "has 2 listed edges and 2 negatives" in done.stderr
        rankings.append(ranking_in(tmp_path)["a2/auc_roc"][0])
    assert rankings == [1, 1]


def test_an_array_with_its_sides_swapped_is_refused(qlp, tmp_path):
    left = np.arange(12)
    np.savetxt(tmp_path / "train.txt", np.c_[left, 100 + left], fmt="%d")
    np.savetxt(tmp_path / "test.txt", np.c_[left, 100 + np.roll(left, 1)], fmt="%d")
    np.save(tmp_path / "neg.npy", np.c_[100 + np.roll(left, 2), left])
    network = 'bipartite = true\ntest = "test.txt"\ntest_negatives = "neg.npy"'
    assert "if its sides are swapped" in run(qlp, tmp_path, network, status=2, ranks=2).stderr


class Bomb:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return Path.touch, (self.path,)


def with_entry(array, place, value):
    changed = array.astype(type(value))
    changed[place] = value
    return changed


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda lists, _: lists[1:], "has the shape [24, 12, 2], but"),
        (lambda lists, _: lists[..., 1], "has the shape [25, 12], but negatives need [M, 2]"),
        (lambda lists, _: lists[:, :0], "there is no pair"),
        (lambda lists, _: with_entry(lists, (7, 3), 500), "pair [7, 3] is"),
        (lambda lists, _: lists[::-1], "must be in the order of that file's rows"),
        (lambda lists, _: with_entry(lists, (2, 5, 1), -1), "pair [2, 5] has -1, which is no node"),
        (lambda lists, _: with_entry(lists, (4, 0, 0), 0.5), "pair [4, 0] has 0.5"),
        (lambda lists, _: lists + 1000, "none of its nodes"),
        (lambda _, marker: np.array([[Bomb(marker)] * 2]), "pickled Python objects"),
    ],
)
def test_an_array_that_does_not_fit_is_refused(qlp, tmp_path, change, message):
    np.save(tmp_path / "test.npy", change(Split(tmp_path).lists["test"], tmp_path / "unpickled"))
    done = run(qlp, tmp_path, LISTS, status=2, ranks=2 if "shape" in message else 1)
    assert message in done.stderr
    assert "test.npy" in done.stderr
    assert not (tmp_path / "unpickled").exists()


@pytest.mark.parametrize(
    ("network", "ranking", "message"),
    [
        ('test_negatives = "test_neg.txt"', "", "c.toml:7: test_negatives needs test"),
        (FILES + 'validation_negatives = "valid.npy"', "", "needs test_negatives"),
        ("", 'tune_by = "mrr"', 'tune_by = "mrr" needs test_negatives'),
        ("", "k = 0", "c.toml:4"),
        ("", "k = 5\nsources = 256", "too few of the top pairs"),
    ],
)
def test_settings_that_do_not_fit_are_refused(qlp, tmp_path, network, ranking, message):
    Split(tmp_path)
    write(tmp_path / "train.txt", "".join(f"{i} {i + 1}\n" for i in range(300)))
    assert message in run(qlp, tmp_path, network, ranking, status=2).stderr


def test_only_the_columns_of_the_listed_pairs_are_walked(qlp, tmp_path):
    nodes = 50_000
    write_ring(tmp_path / "train.txt", nodes, steps=[1])
    starts = np.arange(0, nodes, 1000)
    for name, distance in {"test": 3, "test_neg": 5}.items():
        np.savetxt(tmp_path / f"{name}.txt", np.c_[starts, starts + distance], fmt="%d")
    network = 'test = "test.txt"\ntest_negatives = "test_neg.txt"'
    run(qlp, tmp_path, network, 'scores = ["a3"]\nt = 1')
    assert ranking_in(tmp_path)["odd_tuned/mrr"][0] == 1
    lists = json.loads((tmp_path / "out/plan.json").read_text())["task_lists"]
    ranges = [series[4] for _, _, study, _, cut in lists if study == "ranking" for series in cut]
    assert max(sum(length * count for length, count in runs) for runs in ranges) <= 2 * len(starts)


def test_citeseer_gives_the_figures_of_its_benchmark(qlp, data, tmp_path, monkeypatch):
    """MRR and Hits@10 in per cent, from an independent computation with SciPy."""
    expected = {
        "shared": [(28.34, 35.16), (29.37, 35.16), (27.61, 35.16), (38.16, 57.36)],
        "hard": [(8.42, 18.68), (10.82, 22.20), (10.84, 22.86), (11.19, 24.84)],
    }
    monkeypatch.setenv("QLP_HEART", str(data / "heart-citeseer"))
    qlp("run", ROOT / "configs/heart-citeseer.toml", "--out", tmp_path, ranks=2)
    found = contents(tmp_path)
    for name, row in expected.items():
        for score, figures in zip(("a2", "aa", "ra", "katz"), row, strict=True):
            stored = [found[f"{name}/ranking/{score}/{key}"].item() for key in ("mrr", "hits_at")]
            assert 100 * np.array(stored) == pytest.approx(figures, abs=0.005)
