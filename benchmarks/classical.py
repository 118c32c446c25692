"""The top 100 links by a classical score, beside NetworKit, with two cores for each.

qlp is timed as a whole run on 2 ranks. NetworKit is timed from the loaded graph on, and scores only
the pairs two steps apart, which are all that these scores can rank above zero.

Run it with build/peers/bin/python, which benchmarks/setup.sh makes.
"""

import argparse
import time
from pathlib import Path

import networkit
import numpy as np
from common import qlp
from networkit import linkprediction
from scipy_baselines import adjacency
from speed import comparison, print_header, print_row

TOP = 100
INDICES = {
    "a2": linkprediction.CommonNeighborsIndex,
    "aa": linkprediction.AdamicAdarIndex,
    "ra": linkprediction.ResourceAllocationIndex,
}


def top_scores(graph: networkit.Graph, method: str) -> list[float]:
    pairs = linkprediction.MissingLinksFinder(graph).findAtDistance(2)
    index = INDICES[method](graph)
    best = linkprediction.LinkThresholder.byCount(index.runOn(pairs), TOP)
    return sorted((index.run(*pair) for pair in best), reverse=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("network", type=Path)
    network = parser.parse_args().network

    a = adjacency(network).tocoo()
    graph = networkit.Graph(a.shape[0])
    for row, column in zip(a.row[a.row < a.col], a.col[a.row < a.col], strict=True):
        graph.addEdge(row, column)
    networkit.setNumberOfThreads(2)

    print_header("Score", "qlp", f"NetworKit {networkit.__version__}", "Speed-up", "Difference")
    for method in INDICES:
        run = qlp("predict", network, "--method", method, "--top", str(TOP), ranks=2)
        ours = [float(line.split("\t")[2]) for line in run.stdout.splitlines()[1:]]
        start = time.perf_counter()
        theirs = top_scores(graph, method)
        seconds = time.perf_counter() - start
        difference = np.abs(np.divide(ours, theirs) - 1).max()
        print_row(f"`{method}`", *comparison(run.seconds, seconds), f"{difference:.0e}")


if __name__ == "__main__":
    main()
