#!/usr/bin/python3
"""Useful samples a second from `qlp sample`, beside a plain Python loop of the same algorithm.

qlp is timed as a whole process, with its start, reading and TSV output. Python is timed in its
sampling loop alone, and counts no queries. Both times are CPU times on one core.
"""

import argparse
import random
import resource
import subprocess
import time
from itertools import accumulate
from pathlib import Path

from common import BUILD


def read_neighbours(path: Path) -> dict[str, set[str]]:
    neighbours: dict[str, set[str]] = {}
    for line in path.read_text().splitlines():
        u, v = line.split()
        if u != v:
            neighbours.setdefault(u, set()).add(v)
            neighbours.setdefault(v, set()).add(u)
    return neighbours


def python_rate(neighbours: dict[str, set[str]], method: str, count: int) -> float:
    rows = {u: sorted(row) for u, row in neighbours.items()}
    path_centres = [(u, v) for u in rows for v in ([u] if method == "a2" else rows[u])]
    cumulative = list(accumulate(len(rows[u]) * len(rows[v]) for u, v in path_centres))
    generator = random.Random(1)
    samples: list[tuple[str, str]] = []
    start = time.process_time()
    while len(samples) < count:
        u, v = generator.choices(path_centres, cum_weights=cumulative)[0]
        i, j = generator.choice(rows[u]), generator.choice(rows[v])
        if i != j and j not in neighbours[i]:
            samples.append((i, j))
    return count / (time.process_time() - start)


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def qlp_rate(network: Path, method: str, count: int) -> float:
    start = children_seconds()
    subprocess.run(
        [BUILD / "qlp", "sample", network, "--method", method, "--count", str(count)],
        stdout=subprocess.DEVNULL,
        check=True,
    )
    return count / (children_seconds() - start)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("network", type=Path, help="two labels a line, as in facebook_combined.txt")
    parser.add_argument("--count", type=int, default=20_000_000, help="Python draws a fiftieth")
    arguments = parser.parse_args()
    neighbours = read_neighbours(arguments.network)
    for method in ("a2", "a3"):
        compiled = qlp_rate(arguments.network, method, arguments.count)
        baseline = python_rate(neighbours, method, max(arguments.count // 50, 1))
        rates = f"qlp {compiled:,.0f}/s, Python {baseline:,.0f}/s"
        print(f"{method}: {rates}, speed-up {compiled / baseline:.1f}")


if __name__ == "__main__":
    main()
