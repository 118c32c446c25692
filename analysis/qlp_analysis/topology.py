"""Clustering and the spread of degrees, from the edges in a results file.

A large network is streamed in blocks, so memory follows its nodes and not its edges. Its clustering
is estimated by wedge sampling: two random neighbours of a uniformly drawn node are linked with a
probability that equals the mean local clustering coefficient.
"""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse

from .reading import ResultsError, opened
from .results import Results
from .tables import blocks_of

COLUMNS = ["network", "mean_degree", "degree_spread", "clustering", "clustering_stderr"]
# Clustering is exact up to this sum of squared degrees, which bounds the entries of A².
MOST_EXACT_PATHS = 5_000_000
WEDGES = 100_000
SEED = 1

Integers = NDArray[np.int64]


def structure(results: Results) -> pd.DataFrame:
    """One row a network: its mean degree, degree spread and clustering, with all its edges.

    `degree_spread` is the standard deviation of the degrees over their mean. `clustering` is the
    mean local coefficient, with 0 for a node of degree below 2. It is an estimate where it has a
    `clustering_stderr`. This reads the files again, and raises ResultsError if one has changed.
    """
    measured = {}
    for path, networks in results.networks.groupby("file", sort=False):
        with opened(Path(path)) as file:
            for network in networks.itertuples():
                group = file["networks"].get(network.name_in_file)
                if group is None or str(group.attrs["input_hash"]) != network.input_hash:
                    raise ResultsError(f"{path} has changed since it was loaded; load it again")
                measured[network.network] = _measure(group["edges"], network.nodes)
    rows = [
        (network.network, network.mean_degree, *measured[network.network])
        for network in results.networks.itertuples()
    ]
    return pd.DataFrame(rows, columns=COLUMNS).astype(dict.fromkeys(COLUMNS[1:], float))


def _measure(edges: h5py.Dataset, nodes: int) -> tuple[float, float, float]:
    if len(edges) == 0:
        return math.nan, 0.0, math.nan
    degrees = np.zeros(nodes, np.int64)
    for block in _edge_blocks(edges):
        degrees += np.bincount(block.ravel(), minlength=nodes)
    spread = float(degrees.std() / degrees.mean())
    if degrees @ degrees <= MOST_EXACT_PATHS:
        return spread, _exact_clustering(edges[()], degrees), math.nan
    closed = _closed_wedges(edges, degrees)
    share = (closed + 1) / (WEDGES + 2)  # Keeps the error above 0 where no wedge is closed, or all.
    return spread, closed / WEDGES, math.sqrt(share * (1 - share) / WEDGES)


def _edge_blocks(edges: h5py.Dataset) -> Iterator[Integers]:
    return (block.astype(np.int64, copy=False) for block in blocks_of(edges))


def _exact_clustering(edges: NDArray[Any], degrees: Integers) -> float:
    upper = sparse.csr_matrix((np.ones(len(edges)), tuple(edges.T)), shape=(len(degrees),) * 2)
    adjacency = upper + upper.T
    closed = np.asarray((adjacency @ adjacency).multiply(adjacency).sum(axis=1)).ravel()
    return float(np.mean(closed / np.maximum(degrees * (degrees - 1), 1)))


def _closed_wedges(edges: h5py.Dataset, degrees: Integers) -> int:
    generator = np.random.default_rng(SEED)
    centres = np.sort(generator.integers(len(degrees), size=WEDGES))
    centres = centres[degrees[centres] >= 2]
    first = generator.integers(degrees[centres])
    second = (first + generator.integers(1, degrees[centres])) % degrees[centres]
    ends = _neighbours(edges, len(degrees), centres, np.stack([first, second]))

    # Edges are stored in order with the lower end first, so these keys ascend within a block.
    wanted = np.sort(ends.min(axis=0) * len(degrees) + ends.max(axis=0))
    closed = 0
    for block in _edge_blocks(edges):
        keys = block[:, 0] * len(degrees) + block[:, 1]
        closed += int((keys.take(np.searchsorted(keys, wanted), mode="clip") == wanted).sum())
    return closed


def _neighbours(edges: h5py.Dataset, nodes: int, centres: Integers, places: Integers) -> Integers:
    """The neighbours at these places among each centre's edges. `places` has a column a centre."""
    is_centre = np.zeros(nodes, bool)
    is_centre[centres] = True
    found = np.zeros_like(places)
    for block in _edge_blocks(edges):
        ends = block.ravel()
        at = np.flatnonzero(is_centre[ends])
        at = at[np.argsort(ends[at], kind="stable")]
        start = np.searchsorted(ends[at], centres, "left")
        in_block = np.searchsorted(ends[at], centres, "right") - start
        is_here = (places >= 0) & (places < in_block)
        found[is_here] = ends[at[(start + places)[is_here]] ^ 1]  # The edge's other end.
        places = places - in_block
    return found
