#!/usr/bin/python3
"""Speed of the default experiment, as ratios beside peers measured in the same run.

Build first with `jobs/setup.sh -DQLP_BENCHMARKS=ON`. Networks are found by file name anywhere
under DATA, and rows that need a missing one are skipped.
"""

import argparse
import functools
import json
import os
import tempfile
from collections.abc import Callable
from pathlib import Path

# These force a slow BLAS kernel on the peers, and are read when NumPy loads.
os.environ.pop("OPENBLAS_CORETYPE", None)
os.environ.pop("OPENBLAS_L2_SIZE", None)
os.environ.pop("OPENBLAS_NUM_THREADS", None)

import peers
from common import BUILD, Measurement, measure, qlp, run_config

GRAPHS = 11
FILES = {
    "Cora": "cora.cites",
    "HI-II-14": "hi-ii-14.txt",
    "lit-bm-13": "lit-bm-13.txt",
    "Hamsterster": "soc-hamsterster.edges",
    "Facebook": "facebook_combined.txt",
}
SWEEP = """
[[network]]
model = ["erdos-renyi", "barabasi-albert", "random-geometric"]
nodes = [500, 1000, 2000]
mean_degree = 10
"""


def report(what: str, peer: float, ours: float, target: str) -> None:
    print(f"| {what} | {peer:.3g} s | {ours:.3g} s | {peer / ours:.3g} | {target} |", flush=True)


class Benchmark:
    def __init__(self, data: Path | None, repeats: int) -> None:
        self.repeats = repeats
        self.paths = {
            name: path.resolve()
            for name, file in FILES.items()
            for path in (data.rglob(file) if data else ())
        }
        self.run = functools.cache(self._run)

    def _run(self, config: str, ranks: int) -> Measurement:
        return min(
            (run_config(config, ranks) for _ in range(self.repeats)), key=lambda m: m.seconds
        )

    def best(self, time: Callable[..., float], *arguments: object) -> float:
        return min(time(*arguments) for _ in range(self.repeats))

    def given(self, *names: str) -> list[str]:
        return [name for name in names if name in self.paths]

    def config(self, name: str, settings: str = "") -> str:
        return f"{settings}\n[[network]]\npath = {json.dumps(str(self.paths[name]))}"

    def eigh(self) -> None:
        for name in self.given(*FILES):
            peer = self.best(peers.eigh_seconds, peers.adjacency(self.paths[name]))
            ours = self.run(self.config(name), 2).seconds / GRAPHS
            target = "1.5" if name in ("Hamsterster", "Facebook") else "6"
            report(f"{name}: eigh / ours, a graph", peer, ours, f"≥ {target}")

    def script(self) -> None:
        for name in self.given("HI-II-14"):
            peer = GRAPHS * peers.dense_script_seconds(peers.adjacency(self.paths[name]))
            ours = self.run(self.config(name), 2)
            what = f"{name}: dense script / ours, in {ours.peak_megabytes:.0f} MB a rank"
            report(what, peer, ours.seconds, "≥ 40, < 300 MB")

    def columns(self) -> None:
        for name in self.given("Cora", "HI-II-14", "Facebook"):
            a = peers.adjacency(self.paths[name])
            # Start-up, audit and output count against us, spread over all columns of all graphs
            # where one rank can afford them.
            settings, graphs = ("folds = 0", 1) if name == "Facebook" else ("", GRAPHS)
            ours = self.run(self.config(name, settings), 1).seconds / (graphs * a.shape[0])
            report(
                f"{name}: expm_multiply / ours, a column",
                peers.expm_multiply_seconds(a),
                ours,
                "≥ 200",
            )

    def ranks(self) -> None:
        configs = {name: self.config(name) for name in self.given("HI-II-14")}
        for name, config in (configs | {"Sweep of 9 models": SWEEP}).items():
            one, two = (self.run(config, ranks).seconds for ranks in (1, 2))
            report(f"{name}: 1 rank / 2 ranks", one, two, "≥ 1.8")

    def times(self) -> None:
        for name in self.given("Cora", "HI-II-14", "Hamsterster"):
            fine = self.run(self.config(name, "t = { start = 0.1, stop = 5, count = 500 }"), 2)
            usual = self.run(self.config(name), 2)
            report(f"{name}: 500 times / 50 times", fine.seconds, usual.seconds, "≤ 1.5")

    def krylov(self) -> None:
        for name in self.given("Cora", "HI-II-14"):
            timed = measure([BUILD / "time_krylov", self.paths[name], "3"])
            ours, peer = map(float, timed.stdout.split())
            report(f"{name}: default MFN / krylov, a column", peer, ours, "≥ 5")

    def limits(self) -> None:
        """Where the series is long and each step dear. One graph each."""
        for degree, stop in ((10, 50), (300, 5)):
            with tempfile.TemporaryDirectory() as scratch:
                path = Path(scratch, "random.txt")
                peers.write_random_graph(path, 2000, degree)
                grid = f"t = {{ start = 0.1, stop = {stop}, count = 50 }}"
                ours = run_config(f'folds = 0\n{grid}\n[[network]]\npath = "{path}"').seconds
                peer = self.best(peers.eigh_seconds, peers.adjacency(path))
            report(f"2,000 nodes, mean degree {degree}, t to {stop}: eigh / ours", peer, ours, "")

    def kernel(self) -> None:
        print(
            "\n| Network | Kernel | Adds | Moves | Sequential read | Share |\n" + "|---" * 6 + "|"
        )
        networks = {
            name: str(self.paths[name]) for name in self.given("Cora", "HI-II-14", "Facebook")
        }
        networks |= {f"Barabasi-Albert, {nodes:,}": str(nodes) for nodes in (50_000, 1_000_000)}
        for name, network in networks.items():
            kernel, *figures = measure([BUILD / "time_kernel", network]).stdout.split()
            adds, moved, read = (float(figure) / 1e9 for figure in figures)
            rates = f"{adds:.1f} G/s | {moved:.0f} GB/s | {read:.0f} GB/s"
            print(f"| {name} | {kernel} | {rates} | {moved / read:.0%} |", flush=True)


def main() -> None:
    parts = ["eigh", "script", "columns", "ranks", "times", "krylov", "limits", "kernel"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", metavar="DATA", type=Path, nargs="?")
    parser.add_argument("--only", nargs="+", choices=parts, default=parts)
    parser.add_argument("--repeats", type=int, default=1, help="keep the best of this many runs")
    arguments = parser.parse_args()

    benchmark = Benchmark(arguments.data, arguments.repeats)
    print(qlp("--version").stdout.strip(), "beside", peers.describe_blas())
    for name in FILES.keys() - benchmark.paths.keys():
        print(f"Skipping {name}: no {FILES[name]}")
    print("\n| Measure | First | Second | Ratio | Target |\n" + "|---" * 5 + "|")
    for part in arguments.only:
        getattr(benchmark, part)()


if __name__ == "__main__":
    main()
