#!/usr/bin/python3
"""Times one experiment on two hosts of one rank each, beside two ranks of one host.

    benchmarks/two_hosts.py FACEBOOK LIT_BM

It does so with equal ranks, and again with a busy process on the second rank's core. Needs root and
Open MPI.
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path

from common import BUILD, MPI_ENVIRONMENT, seconds_of
from hosts import Host, two_hosts

CONFIG = """\
ranking = {{ t = [0.5] }}
[[network]]
path = "{}"
folds = 2
[[network]]
path = "{}"
folds = 10
"""
CORES = sorted(os.sched_getaffinity(0))[:2]


@contextmanager
def half_of_second_core() -> Iterator[None]:
    spin = ["taskset", "-c", str(CORES[1]), "sh", "-c", "while :; do :; done"]
    with subprocess.Popen(spin) as rival:
        try:
            yield
        finally:
            rival.kill()


def run_on(hosts: list[Host], config: str) -> float:
    """Seconds for one rank on each of these, which may be the same host twice."""
    with tempfile.TemporaryDirectory() as folder:
        path, agent = Path(folder, "config.toml"), Path(folder, "agent")
        path.write_text(config)
        agent.write_text(f'#!/bin/sh\nshift\nexec {" ".join(hosts[1].prefix)} sh -c "$*"\n')
        agent.chmod(0o755)
        run = [str(BUILD / "qlp"), "run", str(path), "--out", f"{folder}/out"]
        first, second = (
            ["--host", f"{host.address}:2", "-n", "1", "taskset", "-c", str(core), *run]
            for host, core in zip(hosts, CORES, strict=True)
        )
        mpirun = ["mpirun", "--mca", "plm_rsh_agent", str(agent), "--bind-to", "none"]
        return seconds_of(
            lambda: subprocess.run(
                [*hosts[0].prefix, *mpirun, *first, ":", *second],
                env=os.environ | MPI_ENVIRONMENT,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                check=True,
            )
        )


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    config = CONFIG.format(*(Path(name).resolve() for name in sys.argv[1:]))
    print("| Ranks | One host | Two hosts | Ratio |\n|---|---|---|---|", flush=True)
    with two_hosts() as hosts:
        for name, load in (("Equal", nullcontext()), ("One half as fast", half_of_second_core())):
            with load:
                one, two = run_on([hosts[0]] * 2, config), run_on(hosts, config)
            print(f"| {name} | {one:.0f} s | {two:.0f} s | {two / one:.2f} |", flush=True)


if __name__ == "__main__":
    main()
