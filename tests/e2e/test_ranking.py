"""`qlp run` with [ranking]."""

import re

import h5py
import numpy as np
import pytest
from ranking_reference import CandidatePairs, fold_metrics, linear_optimisation, tie_rule
from sklearn import metrics

METRICS = ["auc_roc", "average_precision", "ndcg", "r_precision"]
CLASSICAL = ["a2", "a3", "aa", "ra", "l3", "pa", "lo"]
TIMES = [0.01, 0.3, 1.0, 3.0]
MODEL = 'model = "random-geometric"\nnodes = 120\nmean_degree = 6\n'


def write_config(folder, networks, times=TIMES, settings="folds = 3"):
    tables = "".join(f'[[network]]\nname = "{name}"\n{keys}\n' for name, keys in networks.items())
    (folder / "config.toml").write_text(f"t = [1]\n{settings}\n[ranking]\nt = {times}\n{tables}")
    return folder / "config.toml"


def run(qlp, folder, *config, ranks=1):
    """The networks of a finished run, and what it printed."""
    done = qlp("run", write_config(folder, *config), "--out", folder / "out", ranks=ranks)
    return h5py.File(folder / "out/results.h5")["networks"], done.stdout


def edge_file(path, edges):
    path.write_text("".join(f"{i} {j}\n" for i, j in edges))
    return f'path = "{path}"'


def datasets(network):
    ranking = network["ranking"]
    methods = [name for name in ranking if name != "t"]
    return {f"{m}/{name}": values[:] for m in methods for name, values in ranking[m].items()}


class WeightedPairs(CandidatePairs):
    """Gives scikit-learn a few thousand weighted entries in place of millions of pairs.

    The metrics depend only on where the held-out edges stand. So the pairs that tie with a held-out
    edge get one level, and so do all the pairs between two neighbouring held-out edges.
    """

    def all_metrics(self, scores, t=None):
        rounded = tie_rule(scores[self.missing], t)
        marks = np.unique(rounded[self.is_held_out])
        levels = marks.searchsorted(rounded, "left") + marks.searchsorted(rounded, "right")
        counts = np.bincount(2 * levels + self.is_held_out)
        (entries,) = counts.nonzero()
        (level, is_hit), weight = np.divmod(entries, 2), counts[entries]
        # NDCG takes no weights.
        hits, ranked = np.repeat(is_hit == 1, weight), np.repeat(level, weight)
        positives = hits.sum()
        above, tied = ranked > ranked[-positives], ranked == ranked[-positives]
        found = hits[above].sum() + hits[tied].mean() * (positives - above.sum())
        return {
            "auc_roc": metrics.roc_auc_score(is_hit, level, sample_weight=weight),
            "average_precision": metrics.average_precision_score(
                is_hit, level, sample_weight=weight
            ),
            "ndcg": metrics.ndcg_score(hits[None], ranked[None]),
            "r_precision": found / positives,
        }


def assert_agrees_with_scikit_learn(network, fold, tolerance, pairs=CandidatePairs):
    edges, held_out = network["edges"][:], network["fold"][:] == fold
    contest = pairs(network.attrs["nodes"], edges[~held_out], edges[held_out])
    checked = set()
    for method, index, expected in fold_metrics(contest, list(network["ranking/t"])):
        found = {m: network["ranking"][method][m][(fold, *index)] for m in METRICS}
        assert found == pytest.approx(expected, abs=tolerance), (method, index)
        checked.add(method)
    lo = network["ranking/lo"]
    expected = contest.all_metrics(*linear_optimisation(contest.a, [lo["alpha"][fold]]))
    assert {m: lo[m][fold] for m in METRICS} == pytest.approx(expected, abs=tolerance)
    assert checked == set(network["ranking"]) - {"t", "even_tuned", "odd_tuned", "lo"}


@pytest.fixture(scope="module")
def small(qlp, tmp_path_factory):
    networks, printed = run(qlp, tmp_path_factory.mktemp("small"), {"small": MODEL})
    return networks["small"], printed


@pytest.mark.parametrize("fold", range(3))
def test_agrees_with_scikit_learn(small, fold):
    assert_agrees_with_scikit_learn(small[0], fold, 1e-9)


@pytest.mark.parametrize(("file", "alpha"), [("cora.cites", 0.1), ("soc-hamsterster.edges", 0.03)])
def test_agrees_with_scikit_learn_on_real_networks(qlp, data, tmp_path, file, alpha):
    """Tuning would take most of the run, so lo is given the value that tuning finds."""
    keys = f'path = "{data}/networks/{file}"\nranking = {{ t = [0.3], lo_alpha = {alpha} }}'
    networks, _ = run(qlp, tmp_path, {"real": keys})
    assert_agrees_with_scikit_learn(networks["real"], 0, 1e-6, WeightedPairs)


def test_layout(small):
    ranking = small[0]["ranking"]
    assert list(ranking["t"]) == TIMES
    for metric in METRICS:
        for method in ["even", "odd"]:
            assert ranking[method][metric].shape == (3, len(TIMES))
            assert ranking[method][metric].dims[1][0] == ranking["t"]
        for method in [*CLASSICAL, "even_tuned", "odd_tuned"]:
            assert ranking[method][metric].shape == (3,)


@pytest.mark.parametrize("parity", ["even", "odd"])
def test_tuned_scores_are_those_at_the_best_inner_time(small, parity):
    ranking = small[0]["ranking"]
    tuned = ranking[f"{parity}_tuned"]
    best = tuned["inner_average_precision"][:].argmax(axis=1)
    assert list(tuned["t"]) == [TIMES[k] for k in best]
    for metric in METRICS:
        assert list(tuned[metric]) == list(ranking[parity][metric][:][range(3), best])


def test_summary_names_the_best_method_and_its_spread(small):
    network, printed = small
    methods = [*CLASSICAL, "even_tuned", "odd_tuned"]
    precision = {m: network["ranking"][m]["average_precision"][:] for m in methods}
    best = max(methods, key=lambda method: precision[method].mean())
    row = re.search(r"^small +(\w+) +(\S+) ± (\S+)", printed, re.MULTILINE)
    assert row[1] == best
    assert float(row[2]) == pytest.approx(precision[best].mean(), rel=0.005)
    assert float(row[3]) == pytest.approx(precision[best].std(ddof=1), rel=0.05)


def test_summary_counts_the_folds_that_the_best_method_wins(qlp, tmp_path):
    """On a graph without structure, no method wins them all."""
    model = 'model = "erdos-renyi"\nnodes = 60\nmean_degree = 6'
    networks, printed = run(qlp, tmp_path, {"noise": model}, [0.5], "folds = 10")
    best, rival, wins = re.search(
        r"^noise +(\w+) .* ([a-z]\w+) .* (\d+)/10$", printed, re.M
    ).groups()
    ours, theirs = (networks["noise/ranking"][m]["average_precision"][:] for m in (best, rival))
    assert int(wins) == np.sum(ours > theirs) < 10


@pytest.mark.parametrize(
    "setting", ["", "ranks_per_matrix = 3", 'engine = "krylov"', "sources = 5\ntolerance = 1e-4"]
)
def test_engine_ranks_sources_and_tolerance_change_nothing(qlp, small, tmp_path, setting):
    """Each in its own folder: in one, they would share their tasks and be equal for that reason."""
    networks, _ = run(qlp, tmp_path, {"other": MODEL + setting}, ranks=3)
    np.testing.assert_equal(datasets(networks["other"]), datasets(small[0]))


def test_shards_merge_to_the_same_result_and_are_not_run_again(qlp, small, tmp_path):
    config, out = write_config(tmp_path, {"small": MODEL}), tmp_path / "out"
    for shard in ["2/2", "1/2"]:
        qlp("run", config, "--out", out, "--shard", shard)
    assert " 0 tasks to run" in qlp("run", config, "--out", out).stderr
    with h5py.File(out / "results.h5") as file:
        np.testing.assert_equal(datasets(file["networks/small"]), datasets(small[0]))


def test_other_times_are_not_served_from_old_parts(qlp, small, tmp_path):
    qlp("run", write_config(tmp_path, {"small": MODEL}, [1, 2, 4, 5]), "--out", tmp_path / "out")
    networks, _ = run(qlp, tmp_path, {"small": MODEL})
    np.testing.assert_equal(datasets(networks["small"]), datasets(small[0]))


def test_changing_the_test_edges_does_not_change_the_chosen_time(qlp, tmp_path):
    # With a fold for each edge, every variant has one fold whose training graph is `training`.
    pairs = [(i, j) for i in range(14) for j in range(i + 1, 14)]
    pairs = [pairs[k] for k in np.random.default_rng(4).permutation(len(pairs))]
    training, tests = pairs[:35], pairs[35:43]
    variants = {
        f"n{k}": edge_file(tmp_path / f"{k}.txt", [*training, test]) for k, test in enumerate(tests)
    }
    networks, _ = run(qlp, tmp_path, variants, TIMES, "folds = 36")

    tunings, best_on_test = set(), set()
    for name, test in zip(variants, tests, strict=True):
        network = networks[name]
        fold = network["fold"][network["edges"][:].tolist().index(list(test))]
        tuned = [network[f"ranking/{parity}_tuned"] for parity in ["even", "odd"]]
        inner = [g["inner_average_precision"][fold] for g in (*tuned, network["ranking/lo"])]
        tunings.add((*(g["t"][fold] for g in tuned), *np.concatenate(inner)))
        best_on_test.add(network["ranking/even/average_precision"][fold].argmax())
    assert len(tunings) == 1
    assert len(best_on_test) > 1, "a look at the test edges would have gone unnoticed"


def test_predict_tunes_as_a_fold_does(qlp, tmp_path):
    network = run(qlp, tmp_path, {"small": MODEL + "seed = 5"})[0]["small"]
    every_node = [(i, i) for i in range(network.attrs["nodes"])]
    edge_file(
        tmp_path / "training.txt", [*network["edges"][:][network["fold"][:] != 1], *every_node]
    )
    words = ["--method", "odd", "--top", 1, "--seed", 5, "--t", ",".join(map(str, TIMES))]
    said = qlp("predict", tmp_path / "training.txt", *words, ranks=2).stderr
    tuned = network["ranking/odd_tuned"]
    assert f"chose t = {tuned['t'][1]:g} " in said
    for t, precision in zip(TIMES, tuned["inner_average_precision"][1], strict=True):
        assert f"{precision:.4g} at {t:g}" in said


def test_degenerate_networks_finish(qlp, tmp_path):
    graphs = {
        "triangle": [(0, 1), (1, 2), (0, 2)],
        "matching": [(0, 1), (2, 3)],
        "wedge": [(0, 1), (1, 2)],
    }
    files = {name: edge_file(tmp_path / f"{name}.txt", edges) for name, edges in graphs.items()}
    networks, _ = run(qlp, tmp_path, files, [0, 1], "folds = 2\nranks_per_matrix = 3", ranks=3)
    for method in [*CLASSICAL, "even_tuned", "odd_tuned"]:
        assert np.isnan(networks["triangle/ranking"][method]["auc_roc"]).all()
        assert list(networks["triangle/ranking"][method]["average_precision"]) == [1, 1]
        assert list(networks["matching/ranking"][method]["auc_roc"]) == [0.5, 0.5]
        assert list(networks["wedge/ranking"][method]["r_precision"]) == [0.5, 0.5]
