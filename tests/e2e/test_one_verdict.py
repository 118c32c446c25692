"""The summary that ends a run and the Python package say the same of the same results.

The networks are tiny, so that they are quick and awkward: times at which few samples are useful,
exact ties, folds without a value, one to four folds, and estimates that are lost in their noise.
"""

import itertools
import re
from collections import Counter

import numpy as np
import pytest
from qlp_analysis import comparisons, load, verdicts
from run_folders import write

WORDS = {"ahead": "higher", "level": "level", "behind": "lower", "no result": "no result"}
MOST_LISTED = 30

pytestmark = pytest.mark.xdist_group("one verdict")


def random_edges(random):
    nodes = range(random.integers(4, 16))
    pairs = list(itertools.combinations(nodes, 2))
    return [
        [(0, 1), (0, 2), (1, 2), (2, 3)],
        [(0, leaf) for leaf in range(1, len(nodes) + 1)],
        [(node, (node + 1) % len(nodes)) for node in nodes],
        pairs,
        [(i, j) for i, j in pairs if (i + j) % 2],
        [(i, j) for i, j in pairs if j == i + 1 or random.random() < 0.3] + [(0, 20)],
        [(i, j) for i, j in pairs if j == i + 1 or random.random() < 0.6] + [(0, 20)],
    ][random.integers(7)]


def random_network(random, folder, name):
    """Writes the network's files, and gives its table of the configuration."""

    def one_of(*choices):
        return choices[random.integers(len(choices))]

    def edge_file(suffix, edges):
        write(folder / f"{name}.{suffix}", "".join(f"n{i} n{j}\n" for i, j in edges))
        return f'"{name}.{suffix}"'

    edges = random_edges(random)
    split = f"folds = {random.integers(2, 5)}"
    if len(edges) > 20 and random.random() < 0.3:
        split, edges = f"test = {edge_file('test', edges[1:3])}", [edges[0], *edges[3:]]
    keys = [
        f"path = {edge_file('txt', edges)}",
        split,
        one_of("t = 0.05", "t = [0, 0.3]", "t = [0.3, 0.6, 1]", "t = [1, 2, 3]"),
        one_of("", "", "sources = 3", "probes = 16"),
        one_of(
            "ranking = false",
            'ranking = { t = [0.3, 2], scores = ["a2", "ra", "l3", "ctqw"] }',
            'ranking = { t = [0.1, 1, 3], scores = ["pa", "a3"] }',
            "ranking = { t = 1, scores = [] }",
        ),
    ]
    return "\n".join(["[[network]]", *keys, ""])


@pytest.fixture(scope="module", params=[1, 2])
def sweep(request, qlp, tmp_path_factory):
    """The summary of a large sweep, those of its parts that list each network, and its results."""
    folder, random = tmp_path_factory.mktemp("verdict"), np.random.default_rng(request.param)
    tables = [random_network(random, folder, f"g{k}") for k in range(3 * MOST_LISTED)]

    def summary(some):
        return qlp("run", write(folder / "c.toml", "".join(some)), "--out", folder / "out").stdout

    parts = [summary(tables[at : at + MOST_LISTED]) for at in range(0, len(tables), MOST_LISTED)]
    return summary(tables), "".join(parts), load(folder / "out")


def counted(summary, question):
    answers = re.search(rf"^{question}  +(.*)", summary, re.M)[1]
    return {answer: int(count) for answer, count in re.findall(r"(\w[\w ]*) (\d+)", answers)}


def named_in_footnotes(listed, footnote):
    return set(", ".join(re.findall(rf"^{footnote} \(on (.*)\)\.$", listed, re.M)).split(", "))


def test_the_networks_are_awkward_in_every_way(sweep):
    compared = comparisons(sweep[2])
    assert set(compared["lead"]) == set(WORDS)
    assert set(compared["reason"]) >= {"no usable t", "lost in noise", "no rival", "one fold"}
    folds = compared["network"].map(sweep[2].networks.set_index("network")["folds"])
    assert ((compared["folds"] > 0) & (compared["folds"] < folds)).any()


def test_the_counts_of_leads_agree(sweep):
    summary, _, results = sweep
    compared = comparisons(results)
    questions = {
        "precision of even against a2": ("baseline", "even"),
        "precision of even against a2_squared": ("control", "even"),
        "precision of odd against a3": ("baseline", "odd"),
        "precision of odd against a3_squared": ("control", "odd"),
        "that of QLP against the best classical": ("best_classical", "best_parity"),
    }
    for question, (against, method) in questions.items():
        rows = compared[(compared["against"] == against) & (compared["method"] == method)]
        assert counted(summary, question) == Counter(rows["lead"].map(WORDS)), question


def test_the_counts_of_grid_ends_agree(sweep):
    summary, _, results = sweep
    for score, rows in results.tuning.query("position != 'only'").groupby("method"):
        lowest, highest = (
            (rows["position"] == end).groupby(rows["network"]).mean() >= 0.5
            for end in ("lowest", "highest")
        )
        found = Counter(counted(summary, f"t of {score} in its grid"))
        assert found["lowest"] + found["both ends"] == lowest.sum(), score
        assert found["highest"] + found["both ends"] == highest.sum(), score


def assert_shows(cell, value):
    shown = np.nan if cell == "-" else float(cell.removeprefix("~"))
    assert shown == pytest.approx(np.clip(value, 0, 1), rel=5.1e-3, nan_ok=True)


def test_each_networks_precisions_agree(sweep):
    _, listed, results = sweep
    judged = verdicts(results)
    for row in judged.to_dict("records"):
        pattern = rf"^{row['network']} +\d+ +\d+ +even:a2(?P<even>.*)\n +odd:a3(?P<odd>.*)"
        t, p_good, ours, *rivals = re.search(pattern, listed, re.M)[row["method"]].split()
        assert float(t) == row["t"]
        assert (ours == "noise") == row["in_noise"]
        cells = {"p_good": p_good, "precision": ours}
        for role, cell in zip(("baseline", "control"), rivals, strict=False):
            assert ("noise" in (ours, cell)) == row[f"{role}_in_noise"]
            cells[f"{role}_precision"] = cell
        for column, cell in cells.items():
            if cell != "noise":
                assert_shows(cell, row[column])
    for parity, rows in judged[~judged["usable"]].groupby("method"):
        footnote = f"No result for {parity}, which has no usable t"
        assert named_in_footnotes(listed, footnote) == set(rows["network"])


def test_each_networks_best_score_agrees_and_a_tie_has_no_winner(sweep):
    summary, listed, results = sweep
    scores = results.ranking[~results.ranking["method"].isin(["even", "odd"])]
    means = scores.groupby(["network", "method"])["average_precision"].mean()
    tied = set()
    for network, of_score in means.groupby("network"):
        name, cell = re.search(rf"^{network} +([a-z]\w+) +(\S+)", listed, re.M).groups()
        assert_shows(cell, of_score.max())
        best = of_score[network][of_score[network] >= of_score.max() * (1 - 1e-6)]
        assert name in best
        tied |= {network} if len(best) > 1 else set()
    assert named_in_footnotes(listed, r"The best AP is shared by [\w, ]+") == tied
    assert counted(summary, "best average precision")["tied"] == len(tied)


def test_nobody_leads_at_a_fallback_time(qlp, tmp_path):
    text = f'folds = 2\nt = [0.05]\n[[network]]\nmodel = "karate"\nseed = {list(range(1, 32))}'
    summary = qlp("run", write(tmp_path / "c.toml", text), "--out", tmp_path / "out").stdout
    assert re.findall("^precision of .*?  +(.*)", summary, re.M) == ["no result 31"] * 4
    compared = comparisons(load(tmp_path / "out"))
    assert set(compared["lead"]) == set(compared["crossfit_lead"]) == {"no result"}
