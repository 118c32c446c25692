"""Every score's metrics against dense code that follows the tie rule in docs/ranking.md.

The rule's functions are run from that page. The graphs have many equal scores, and distant pairs
whose scores lie near the rule's smallest step. Extended precision keeps the reference's own errors
far below that step.
"""

import itertools
import re
from pathlib import Path

import h5py
import numpy as np
import pytest
from ranking_reference import CandidatePairs, adjacency, classical_scores
from run_folders import write

ROOT = Path(__file__).resolve().parents[2]
RULE = {"np": np}
exec(re.search(r"```python\n(.*?)```", (ROOT / "docs/ranking.md").read_text(), re.S)[1], RULE)

SCORES = "a2 a3 aa ra l3 pa lo katz jaccard ch2_l2 ch3_l2 ch2_l3 ch3_l3 ctqw".split()


def awkward_graphs(random):
    """Each graph's name and edges."""

    def size(low, high):
        return int(random.integers(low, high))

    def ring(nodes, steps):
        return [(i, (i + step) % nodes) for i in range(nodes) for step in steps]

    def clique(first, nodes):
        return list(itertools.combinations(range(first, first + nodes), 2))

    def path(first, last):
        return [(i, i + 1) for i in range(first, last)]

    width, length, cave, bell = size(3, 5), size(5, 9), size(4, 6), size(4, 8)
    lattice = np.arange(width * length).reshape(width, length)
    caves = range(0, cave * size(3, 7), cave)
    return {
        "cycle": ring(size(7, 16), [1]),
        "ring": ring(size(25, 40), [1, 2]),
        "lattice": [pair for line in (*lattice, *lattice.T) for pair in itertools.pairwise(line)],
        "caves": [edge for at in caves for edge in [*clique(at, cave), (at + 1, at + cave)]],
        "barbell": clique(0, bell) + path(bell - 1, bell + 5) + clique(bell + 5, bell),
        "broom": path(0, 9) + [(9 * (leaf % 2), leaf) for leaf in range(10, size(25, 40))],
        "apart": [*itertools.product(range(3), range(3, 7)), *clique(7, size(3, 7))],
    }


def walk(a, t):
    """exp(iAt), by the series for a 256th of t, squared eight times."""
    term = total = np.eye(len(a), dtype=np.clongdouble)
    for power in range(1, 16):
        term = term @ a * (1j * np.longdouble(t) / 256 / power)
        total = total + term
    return np.linalg.matrix_power(total, 256)


def linear_optimisation(a, alpha):
    matrix = np.eye(len(a)) + alpha * a @ a
    inverse = np.linalg.inv(matrix.astype(float)).astype(np.longdouble)
    inverse += inverse @ (np.eye(len(a)) - matrix @ inverse)  # One step of Newton's method.
    return alpha * a @ a @ a @ inverse


def katz_index(a, beta):
    """The first 1,024 terms of its series, which are all positive, so that none cancels."""
    total, power = np.eye(len(a)), beta * a
    for _ in range(10):
        total, power = total + total @ power, power @ power
    return total


def cannistraci_hebb(a):
    near = [set(np.flatnonzero(row)) for row in a]
    scores = {f"ch{model}_l{steps}": np.zeros(a.shape) for model in (2, 3) for steps in (2, 3)}
    for i, j in itertools.combinations(range(len(a)), 2):
        two = [(z, z) for z in near[i] & near[j]]
        three = [(u, v) for u in near[i] - {j} for v in near[u] & near[j] - {i}]
        for steps, paths in ((2, two), (3, three)):
            members = set().union(*paths)
            for ends in paths:
                inside = np.prod([1 + len(near[z] & members) for z in ends])
                outside = np.prod([1 + len(near[z] - members - {i, j}) for z in ends])
                scores[f"ch2_l{steps}"][i, j] += (inside / outside) ** 0.5
                scores[f"ch3_l{steps}"][i, j] += outside**-0.5
    return scores


def rounded_scores(training, t, alpha, beta, nearness):
    """Each score's name and matrix. `nearness` is β λ_max."""
    tie_rule, a = RULE["tie_rule"], training.toarray().astype(np.longdouble)
    amplitudes, degree_sums, scale = walk(a, t), np.add.outer(*[a.sum(axis=0)] * 2), min(t, 1) ** 3
    yield "even_tuned", tie_rule(abs(amplitudes.real), scale)
    yield "odd_tuned", tie_rule(abs(amplitudes.imag), scale)
    yield "ctqw", RULE["ctqw_rule"](abs(amplitudes), degree_sums, scale)
    yield "lo", tie_rule(linear_optimisation(a, alpha), np.clip(alpha, 2**-10, 1))
    far = max((nearness / 2) ** 80, 1e-100)
    katz_scale = far if nearness < 0.65 else beta**6 if nearness < 0.92 else beta**2
    yield "katz", tie_rule(katz_index(a, beta), katz_scale)
    jaccard = a @ a / np.maximum(degree_sums - a @ a, 1)
    for name, sums in (
        *classical_scores(training),
        *cannistraci_hebb(a).items(),
        ("jaccard", jaccard),
    ):
        yield name, tie_rule(sums, 0)


def differences(qlp, folder, seed):
    """Runs the graphs of a seed, and gives each metric that differs from the dense one."""
    random, tables, parameters = np.random.default_rng(seed), [], {}
    for name, edges in awkward_graphs(random).items():
        write(folder / name, "".join(f"n{i} n{j}\n" for i, j in edges))
        a = adjacency(np.max(edges) + 1, np.array(edges))
        t, alpha = random.choice([0.02, 0.1, 0.3, 1, 3]), random.choice([1e-4, 0.01, 0.3, 2])
        nearness = random.choice([0.01, 0.3, 0.6, 0.8, 0.95])
        beta = nearness / np.linalg.eigvalsh(a.toarray())[-1]
        parameters[name] = t, alpha, beta, nearness
        ranking = f"t = {t}, lo_alpha = {alpha}, katz_beta = {beta}, scores = {SCORES}"
        tables.append(f'[[network]]\npath = "{name}"\nranking = {{ {ranking} }}\n')
    config = write(folder / "c.toml", f"t = 1\nfolds = 3\nseed = {seed}\n{''.join(tables)}")
    qlp("run", config, "--out", folder / "out")

    with h5py.File(folder / "out/results.h5") as results:
        for name, fold in itertools.product(parameters, range(3)):
            network = results["networks"][name]
            edges, held_out = network["edges"][:], network["fold"][:] == fold
            pairs = CandidatePairs(network.attrs["nodes"], edges[~held_out], edges[held_out])
            for score, values in rounded_scores(pairs.a, *parameters[name]):
                for metric, expected in pairs.all_metrics(values.astype(float)).items():
                    found = network["ranking"][score][metric][fold]
                    if found != pytest.approx(expected, abs=1e-12):
                        yield name, parameters[name], fold, score, metric, found, expected


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_every_score_follows_the_documented_rule(qlp, tmp_path, seed):
    assert list(differences(qlp, tmp_path, seed)) == []
