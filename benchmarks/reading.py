#!/usr/bin/python3
"""Loading an edge list: `qlp info` beside NetworkX's read_edgelist, at two sizes.

qlp's time includes starting MPI, finding components and fitting the degrees. NetworkX's includes
starting Python.
"""

import argparse
import json
import sys
import tempfile
from pathlib import Path

import numpy as np
from common import Measurement, measure, qlp

MEAN_DEGREE = 20
NETWORKX = (
    "import sys, networkx; print(networkx.read_edgelist(sys.argv[1], data=False).number_of_edges())"
)


def write_edge_list(path: Path, edges: int, prefix: str, weighted: bool) -> None:
    """Random pairs in random order, which is the worst case for caches."""
    generator = np.random.default_rng(1)
    nodes = 2 * edges // MEAN_DEGREE
    with path.open("w") as file:
        for done in range(0, edges, 1_000_000):
            pairs = generator.integers(nodes, size=(min(1_000_000, edges - done), 2)).tolist()
            for i, j in pairs:
                weight = f" {1 + (i + j) % 999}" if weighted else ""
                file.write(f"{prefix}{i} {prefix}{j}{weight}\n")


def load_with_both(path: Path) -> tuple[Measurement, Measurement]:
    qlp_run = qlp("info", path, "--json")
    networkx_run = measure([sys.executable, "-c", NETWORKX, path])
    info = json.loads(qlp_run.stdout)
    # NetworkX keeps loops, though only one for each node.
    if not 0 <= int(networkx_run.stdout) - info["edges"] <= info["loops_dropped"]:
        sys.exit(f"qlp found {info['edges']} edges, NetworkX {networkx_run.stdout}")
    return qlp_run, networkx_run


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=int, default=10_000_000, help="in the larger list")
    parser.add_argument("--prefix", default="", help="makes the labels text, such as 'gene'")
    parser.add_argument("--weighted", action="store_true", help="adds a column of whole numbers")
    arguments = parser.parse_args()

    print("     edges   qlp s  qlp MB  NetworkX s  NetworkX MB  times faster")
    runs = []
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "edges.txt")
        for edges in (arguments.edges // 10, arguments.edges):
            write_edge_list(path, edges, arguments.prefix, arguments.weighted)
            qlp_run, networkx_run = load_with_both(path)
            runs.append(qlp_run)
            print(
                f"{edges:10} {qlp_run.seconds:7.2f} {qlp_run.peak_megabytes:7.0f}"
                f" {networkx_run.seconds:11.1f} {networkx_run.peak_megabytes:12.0f}"
                f" {networkx_run.seconds / qlp_run.seconds:13.1f}"
            )
    small, large = runs
    print(
        f"Ten times the edges: {large.seconds / small.seconds:.1f} times the time,"
        f" {large.peak_megabytes / small.peak_megabytes:.1f} times the memory"
    )


if __name__ == "__main__":
    main()
