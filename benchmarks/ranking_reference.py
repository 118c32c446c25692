"""Ranking by dense SciPy and scikit-learn: the baseline of ranking.py and the tests' reference."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import linalg, sparse
from sklearn import metrics

Reals = NDArray[np.float64]
Edges = NDArray[np.int64]


def adjacency(nodes: int, edges: Edges) -> sparse.csr_matrix:
    half = sparse.csr_matrix((np.ones(len(edges)), tuple(edges.T)), shape=(nodes, nodes))
    return half + half.T


def rounded_with_offset(scores: Reals, scale: float) -> Reals:
    """The rounding in docs/ranking.md. A `scale` of 0 stands for no offset."""
    offset = 2.0 ** np.floor(np.log2(scale)) if scale > 0 else 0.0
    fraction, exponent = np.frexp(np.abs(scores) + offset)
    rounded = np.ldexp(np.floor(fraction * 2.0**31 + 0.5), exponent - 31) - offset
    signed: Reals = np.copysign(rounded, scores)
    return signed


def tie_rule(scores: Reals, t: float | None = None) -> Reals:
    """Of amplitudes at time t, or of sums over paths."""
    if t is None:
        return rounded_with_offset(scores, 0)
    return rounded_with_offset(np.abs(scores), min(t, 1.0) ** 3)


def linear_optimisation(a: sparse.csr_matrix, alphas: Sequence[float]) -> Iterator[Reals]:
    """Rounded already."""
    values, vectors = linalg.eigh(a.toarray(), driver="evd")
    for alpha in alphas:
        scores = (vectors * (alpha * values**3 / (1 + alpha * values**2))) @ vectors.T
        yield rounded_with_offset(scores, min(max(alpha, 2.0**-10), 1.0))


def katz_index(a: sparse.csr_matrix, beta: float) -> Reals:
    inverse: Reals = linalg.inv(np.eye(a.shape[0]) - beta * a.toarray())
    return inverse


def quantum_scores(
    a: sparse.csr_matrix, times: Sequence[float]
) -> Iterator[tuple[str, float, Reals]]:
    values, vectors = linalg.eigh(a.toarray(), driver="evd")
    for t in times:
        if t < 0.1:
            # The rounding errors of eigh do not shrink with t; those of a Padé approximant do.
            walk = linalg.expm(1j * t * a.toarray())
            yield "even", t, walk.real
            yield "odd", t, walk.imag
        else:
            yield "even", t, (vectors * np.cos(values * t)) @ vectors.T
            yield "odd", t, (vectors * np.sin(values * t)) @ vectors.T


def classical_scores(a: sparse.csr_matrix) -> Iterator[tuple[str, Reals]]:
    k = np.asarray(a.sum(axis=1)).ravel()
    root = sparse.diags(np.maximum(k, 1) ** -0.5)
    yield "a2", (a @ a).toarray()
    yield "a3", (a @ a @ a).toarray()
    yield "aa", (a @ sparse.diags(1 / np.log(np.where(k > 1, k, np.inf))) @ a).toarray()
    yield "ra", (a @ sparse.diags(1 / np.maximum(k, 1)) @ a).toarray()
    yield "l3", (a @ root @ a @ root @ a).toarray()
    yield "pa", np.outer(k, k)


class CandidatePairs:
    """The missing pairs of a training graph, and which of them are held-out edges.

    Without a time t, scores are taken as they are: as sums over paths, or as rounded already.
    """

    def __init__(
        self, nodes: int, training: Edges, held_out: Edges, sides: NDArray[np.bool_] | None = None
    ) -> None:
        self.a = adjacency(nodes, training)
        self.missing = np.triu(self.a.toarray() == 0, 1)
        if sides is not None:
            self.missing &= sides[:, None] != sides
        self.is_held_out = adjacency(nodes, held_out).toarray()[self.missing] > 0

    def ranked(self, scores: Reals, t: float | None) -> tuple[NDArray[np.bool_], Reals]:
        # Each metric sorts again, which is quick on sorted input.
        rounded = tie_rule(scores[self.missing], t)
        order = np.argsort(rounded)
        return self.is_held_out[order], rounded[order]

    def average_precision(self, scores: Reals, t: float | None = None) -> float:
        return float(metrics.average_precision_score(*self.ranked(scores, t)))

    def all_metrics(self, scores: Reals, t: float | None = None) -> dict[str, float]:
        is_held_out, rounded = self.ranked(scores, t)
        positives = int(is_held_out.sum())
        above, tied = rounded > rounded[-positives], rounded == rounded[-positives]
        hits = is_held_out[above].sum() + is_held_out[tied].mean() * (positives - above.sum())
        return {
            "auc_roc": metrics.roc_auc_score(is_held_out, rounded),
            "average_precision": metrics.average_precision_score(is_held_out, rounded),
            "ndcg": metrics.ndcg_score(is_held_out[None], rounded[None]),
            "r_precision": hits / positives,
        }


def fold_metrics(
    candidates: CandidatePairs, times: Sequence[float]
) -> Iterator[tuple[str, tuple[int, ...], dict[str, float]]]:
    """Each method's name, its index on the time axis (empty if it has none), and its metrics."""
    for name, t, scores in quantum_scores(candidates.a, times):
        yield name, (times.index(t),), candidates.all_metrics(scores, t)
    for name, scores in classical_scores(candidates.a):
        yield name, (), candidates.all_metrics(scores)
