#!/usr/bin/python3
"""Ranking beside SciPy with scikit-learn on one core, and its memory on a large network.

Usage: ranking.py CORA BIOGRID_DIRECT
"""

import argparse
import os
import tempfile
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import h5py
import numpy as np
from common import Measurement, qlp, seconds_of
from ranking_reference import CandidatePairs, Edges, fold_metrics, quantum_scores

TIMES = [0.1, 0.3, 0.5, 1.0]
FOLDS = 10


def run_ranking(network: Path, folder: Path, ranks: int, shard: str = "1/1") -> Measurement:
    """Every run also computes probabilities; one time and two sources keep those cheap."""
    folder.mkdir()
    config = folder / "config.toml"
    config.write_text(
        f"folds = {FOLDS}\nt = [1]\nsources = 2\n[ranking]\nt = {TIMES}\n"
        f"[[network]]\nname = 'network'\npath = '{network.resolve()}'\n"
    )
    sharding = [] if shard == "1/1" else ["--shard", shard]
    return qlp("run", config, "--out", folder / "out", *sharding, ranks=ranks)


def tune_with_scipy(nodes: int, training: Edges) -> list[float]:
    shuffled = np.random.default_rng(1).permutation(training)
    count = len(training) // 10
    inner = CandidatePairs(nodes, shuffled[count:], shuffled[:count])
    return [inner.average_precision(scores, t) for _, t, scores in quantum_scores(inner.a, TIMES)]


def compare_speed(network: Path, folder: Path) -> None:
    qlp_seconds = run_ranking(network, folder, ranks=1).seconds
    with h5py.File(folder / "out/results.h5") as file:
        group = file["networks/network"]
        nodes, edges, held_out = group.attrs["nodes"], group["edges"][:], group["fold"][:] == 0
        differences = []

        def one_fold() -> None:
            tune_with_scipy(nodes, edges[~held_out])
            candidates = CandidatePairs(nodes, edges[~held_out], edges[held_out])
            for method, index, expected in fold_metrics(candidates, TIMES):
                for metric, value in expected.items():
                    differences.append(abs(group["ranking"][method][metric][(0, *index)] - value))

        baseline = FOLDS * seconds_of(one_fold)
    print(f"{network.name}: {FOLDS} folds, every score, {len(TIMES)} times and tuning, on one core")
    print(
        f"  qlp {qlp_seconds:.1f} s; SciPy and scikit-learn {baseline:.0f} s, scaled from one fold"
    )
    print(f"  {baseline / qlp_seconds:.1f} times as fast")
    print(f"  largest difference in a metric of that fold: {max(differences):.1e}")


def measure_memory(network: Path, folder: Path) -> None:
    # A fold's ranking stays in one shard, and the folds cost the same.
    run = run_ranking(network, folder, ranks=2, shard=f"1/{FOLDS}")
    print(f"{network.name}: one fold of {FOLDS} on 2 ranks in {run.seconds:.1f} s")
    print(f"  {run.peak_megabytes:.0f} MB a rank at most")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cora", type=Path, help="the network to time")
    parser.add_argument("biogrid_direct", type=Path, help="the network to measure memory on")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        compare_speed(arguments.cora, Path(scratch, "speed"))
        measure_memory(arguments.biogrid_direct, Path(scratch, "memory"))


if __name__ == "__main__":
    main()
