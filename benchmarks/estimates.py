#!/usr/bin/python3
"""Probes beside sampled start nodes, and exact walks on geometric graphs of two sizes.

email-Enron and ca-CondMat are looked for anywhere under DATA, and skipped where they are missing.
"""

import argparse
import os
import signal
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from common import BUILD, Measurement, measure, qlp, run_config
from numpy.typing import NDArray
from scale import MILLION, SHORT_WALK, network_at

Errors = dict[str, NDArray[Any]]


def run_with_errors(config: str) -> tuple[Measurement, Errors]:
    """Also gives each standard error over t, as a root mean square over folds where it has any."""
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "c.toml").write_text(config)
        run = qlp("run", Path(scratch, "c.toml"), "--out", scratch, ranks=2)
        with h5py.File(Path(scratch, "results.h5")) as file:
            (network,) = file["networks"].values()
            errors = {
                f"{method} {name.removesuffix('_stderr')}": dataset[()]
                for method, group in network["cv" if "cv" in network else "full"].items()
                for name, dataset in group.items()
                if name in ("p_good_stderr", "precision_stderr")
            }
            if "cv" in network:
                errors = {key: np.sqrt(np.mean(each**2, axis=0)) for key, each in errors.items()}
    return run, errors


def real(data: Path | None) -> None:
    for path in (*data.rglob("email-Enron.*"), *data.rglob("ca-CondMat.*")) if data else ():
        (sampled, wide), (probed, narrow) = (
            run_with_errors(f"{key} = 128\nt = [0.5, 1]\n{network_at(path)}")
            for key in ("sources", "probes")
        )
        print(f"{path.name}, 10 folds, t = 0.5 and 1: 128 sources, 128 probes, and their ratio")
        times = (sampled.seconds, probed.seconds, probed.seconds / sampled.seconds)
        print("  seconds: {:.1f}, {:.1f}, probes take {:.2f} times as long".format(*times))
        for key in wide:
            pairs = zip(np.ravel(wide[key]), np.ravel(narrow[key]), strict=True)
            print(
                f"  error of {key}:", "; ".join(f"{a:.1e}, {b:.1e}, {a / b:.0f}" for a, b in pairs)
            )


def million(_data: Path | None) -> None:
    print("Barabasi-Albert, 1,000,000 nodes, 10 times up to t = 1")
    seconds = []
    for setting in ("probes = 32", "sources = 256"):
        run, errors = run_with_errors(f"{setting}\n{SHORT_WALK}{MILLION}")
        largest = max(errors["even p_good"].max(), errors["odd p_good"].max())
        print(
            f"  {setting}: {run.seconds:.0f} s, {run.peak_megabytes:.0f} MB a rank, "
            f"largest error of p_good {largest:.1e}"
        )
        seconds.append(run.seconds)
    print(f"  probes take {seconds[0] / seconds[1]:.2f} of the time")


def geometric(_data: Path | None) -> None:
    model = '[[network]]\nmodel = "random-geometric"\nmean_degree = 10\n'
    small, large = (run_config(f"{SHORT_WALK}{model}nodes = {n}").seconds for n in (20000, 200000))
    print("Random geometric, exact, 10 times up to t = 1")
    print(f"  20,000 nodes: {small:.1f} s; 200,000: {large:.1f} s; ratio {large / small:.1f}")


def run_and_watch(folder: Path, kill_after_save: bool) -> tuple[Measurement, list[float]]:
    """Runs the folder's configuration. Gives the seconds at which it saved a task or a checkpoint.

    The kill comes half a minute after the first checkpoint.
    """
    pids = folder / "pids"
    pids.unlink(missing_ok=True)
    note_pid = ["sh", "-c", 'echo $$ >> "$0"; exec "$@"', str(pids)]
    command = [*note_pid, str(BUILD / "qlp"), "run", str(folder / "c.toml"), "--out", str(folder)]

    def saved() -> set[tuple[Path, float]]:
        found = set()
        for path in (*folder.glob("parts/*.h5"), *folder.glob("checkpoints/*.1-of-2.qlp-state")):
            with suppress(FileNotFoundError):
                found.add((path, path.stat().st_mtime))
        return found

    start, seen, saves = time.perf_counter(), saved(), []
    with ThreadPoolExecutor() as pool:
        running = pool.submit(measure, command, ranks=2, check=not kill_after_save)
        while not wait([running], timeout=1).done:
            if new := saved() - seen:
                saves.append(time.perf_counter() - start)
                seen |= new
            if kill_after_save and any(path.suffix == ".qlp-state" for path, _ in new):
                if not wait([running], timeout=30).done:
                    for pid in pids.read_text().split():
                        os.kill(int(pid), signal.SIGKILL)
                break
        return running.result(), saves


def ten_million(_data: Path | None) -> None:
    """A kill loses what was done since the last save, and the set-up before the next."""
    config = "probes = 16\nranks_per_matrix = 2\nfolds = 0\nt = 1\n"
    print("Barabasi-Albert, 10,000,000 nodes, t = 1, 16 probes, 2 ranks that share the matrix")
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "c.toml").write_text(config + MILLION.replace("1000000", "10000000"))
        for name, kill in (("until the kill", True), ("resumed", False)):
            run, saves = run_and_watch(Path(scratch), kill)
            print(
                f"  {name}: {run.seconds:.0f} s, {run.peak_megabytes:.0f} MB a rank; saves after",
                ", ".join(f"{seconds:.0f}" for seconds in saves),
            )


def main() -> None:
    parts = {"real": real, "geometric": geometric, "million": million, "ten-million": ten_million}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", metavar="DATA", type=Path, nargs="?")
    parser.add_argument("--only", nargs="+", choices=parts, default=parts)
    arguments = parser.parse_args()
    for part in arguments.only:
        parts[part](arguments.data)


if __name__ == "__main__":
    main()
