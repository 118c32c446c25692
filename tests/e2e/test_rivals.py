"""`qlp run` with `scores`, two-mode networks, and what it says of them."""

import re

import h5py
import numpy as np
import pytest
from ranking_reference import CandidatePairs, fold_metrics, katz_index, linear_optimisation
from run_folders import contents, status_of, tasks_run, write

RIVALS = ["lo", "katz", "jaccard", "ch2_l2", "ch3_l2", "ch2_l3", "ch3_l3", "ctqw"]
HUBS = '[[network]]\nname = "hubs"\nmodel = "barabasi-albert"\nnodes = 150\nmean_degree = 6\n'


def run(qlp, folder, ranking, networks=HUBS, out="out", **options):
    config = write(folder / "c.toml", f"t = 1\nfolds = 3\n[ranking]\n{ranking}\n{networks}")
    return qlp("run", config, "--out", folder / out, **options)


def networks_in(folder):
    return h5py.File(folder / "results.h5")["networks"]


def contest_of(network, fold, sides=None):
    edges, held_out = network["edges"][:], network["fold"][:] == fold
    return CandidatePairs(network.attrs["nodes"], edges[~held_out], edges[held_out], sides)


@pytest.fixture(scope="module")
def rivals(qlp, tmp_path_factory):
    folder = tmp_path_factory.mktemp("rivals")
    return folder / "out", run(qlp, folder, f"scores = {RIVALS}")


def test_tuned_rivals_agree_with_dense_algebra_at_their_best_inner_value(rivals):
    network = networks_in(rivals[0])["hubs"]
    ranking = network["ranking"]
    assert set(ranking) == {*RIVALS, "t", "even", "odd", "even_tuned", "odd_tuned"}
    for name, parameter in (("lo", "alpha"), ("katz", "beta"), ("ctqw", "t")):
        best = ranking[name]["inner_average_precision"][:].argmax(axis=1)
        assert list(ranking[name][parameter]) == list(ranking[name]["grid"][:][best])
    for fold in range(3):
        contest = contest_of(network, fold)
        (lo,) = linear_optimisation(contest.a, [ranking["lo/alpha"][fold]])
        for name, scores in (
            ("lo", lo),
            ("katz", katz_index(contest.a, ranking["katz/beta"][fold])),
        ):
            for metric, value in contest.all_metrics(scores).items():
                assert ranking[name][metric][fold] == pytest.approx(value, abs=1e-9), name


def test_a_shared_matrix_gives_the_same_ranking(qlp, rivals, tmp_path):
    run(qlp, tmp_path, f"scores = {RIVALS}", HUBS + "ranks_per_matrix = 3", ranks=3)
    found = contents(tmp_path / "out")
    for name, values in contents(rivals[0]).items():
        if "/ranking" in name:
            np.testing.assert_equal(found[name], values, name)


def test_a_further_score_is_all_that_is_computed(qlp, tmp_path):
    run(qlp, tmp_path, "scores = []")
    before = status_of(qlp, tmp_path / "out")["tasks"]
    log = run(qlp, tmp_path, 'scores = ["jaccard"]').stderr
    assert tasks_run(log) == [status_of(qlp, tmp_path / "out")["tasks"] - before]


def test_a_choice_at_the_end_of_its_grid_is_pointed_out(qlp, tmp_path):
    log = run(qlp, tmp_path, "t = [0.1, 9]\nlo_alpha = 0.01").stderr
    assert re.search(
        r"hubs: .*odd_tuned chose the lower end of its grid, t = 0.1, in [23] of 3", log
    )
    assert "lo chose" not in log


def test_a_beta_beyond_the_pole_is_refused_with_a_limit_that_works(qlp, tmp_path):
    refusal = run(qlp, tmp_path, 'scores = ["katz"]\nkatz_beta = [0.01, 0.2]', status=2).stderr
    assert "katz_beta for hubs is 0.2, but Katz's series converges only below 1/λ_max" in refusal
    limit = re.search(r"values up to ([\d.]+),", refusal)[1]
    run(qlp, tmp_path, f'scores = ["katz"]\nkatz_beta = {limit}')


def test_plan_shows_that_hubs_make_community_scores_costly(qlp, tmp_path):
    models = 'model = ["erdos-renyi", "barabasi-albert"]\nnodes = 3000\nmean_degree = 10'
    config = write(tmp_path / "c.toml", f"[ranking]\nscores = {RIVALS}\n[[network]]\n{models}")
    rows = {row[0]: row for row in map(str.split, qlp("plan", config).stdout.splitlines()) if row}
    assert rows["ch2_l3+ch3_l3"][2].startswith("barabasi-albert")
    assert float(rows["ch2_l3+ch3_l3"][1]) > 5 * float(rows["jaccard"][1])


@pytest.fixture
def two_mode(tmp_path):
    """A connected random graph between 60 users and 80 items."""
    pairs = np.argwhere(np.random.default_rng(2).random((60, 80)) < 0.15)
    return write(tmp_path / "two.txt", "".join(f"u{i} v{j}\n" for i, j in pairs))


def test_only_pairs_across_the_sides_are_ranked(qlp, two_mode, tmp_path):
    keys = {
        "declared": "bipartite = true",
        "asked": 'candidates = "across"',
        "plain": "",
        "overruled": 'bipartite = true\ncandidates = "all"',
    }
    tables = "".join(f'[[network]]\nname = "{n}"\npath = "two.txt"\n{k}\n' for n, k in keys.items())
    log = run(qlp, tmp_path, "t = 0.5", tables, ranks=2).stderr
    assert log.count('candidates = "across" leaves them out') == 1
    networks = networks_in(tmp_path / "out")
    for name, network in networks.items():
        across = name in ("declared", "asked")
        ranking = network["ranking"]
        assert ranking.attrs["candidates"] == ("across" if across else "all")
        contest = contest_of(network, 0, np.arange(140) < 60 if across else None)
        assert ranking.attrs["chance"] == pytest.approx(contest.is_held_out.mean(), rel=0.01)
        for method, index, expected in fold_metrics(contest, [0.5]):
            found = {metric: ranking[method][metric][(0, *index)] for metric in expected}
            assert found == pytest.approx(expected, abs=1e-9), (name, method)
        assert (ranking["l3/auc_roc"][:].mean() < 0.55) == across
        np.testing.assert_equal(
            network["cv/odd/precision"][:], networks["plain/cv/odd/precision"][:]
        )


def test_predict_keeps_to_the_sides(qlp, two_mode):
    words = ["predict", two_mode, "--method", "pa", "--top", 300]

    def kinds(*more):
        rows = map(str.split, qlp(*words, *more).stdout.splitlines()[1:])
        return {source[0] + target[0] for source, target, _ in rows}

    assert kinds("--bipartite") == {"lr"}
    assert kinds("--candidates", "across") == {"uv"}
    assert "uu" in kinds()


def test_sides_cannot_be_found_round_an_odd_cycle(qlp, tmp_path):
    refusal = run(qlp, tmp_path, "", HUBS + 'candidates = "across"', ranks=2, status=2).stderr
    assert 'for hubs, candidates = "across" needs two sides' in refusal


def test_the_summary_of_a_large_sweep_fits_one_screen(qlp, tmp_path):
    model = f'model = "erdos-renyi"\nnodes = 20\nmean_degree = 4\nseed = {list(range(31))}'
    done = run(qlp, tmp_path, f"scores = {RIVALS}", f"[[network]]\n{model}", ranks=2)
    lines = done.stdout.splitlines()
    assert len(lines) <= 24
    assert max(map(len, lines)) <= 100

    def best(network, names):
        return max(network["ranking"][name]["average_precision"][:].mean() for name in names)

    networks = networks_in(tmp_path / "out").values()
    wins = sum(best(one, ["even_tuned", "odd_tuned"]) > best(one, RIVALS) for one in networks)
    assert re.search(rf"QLP against its best rival .*higher {wins}\b", done.stdout)
