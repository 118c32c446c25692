"""Finds the program, starts it apart from any MPI around this interpreter, and ends it."""

import contextlib
import os
import re
import shutil
import signal
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from .errors import QlpError

PACKAGE = Path(__file__).resolve().parent
SECONDS_TO_END = 5

# Where the program that came with this package is: in a checkout; under the prefix of pip, CMake or
# the .deb; and after `pip install --target`. None of these need be on the PATH.
PROGRAM_BESIDE_PACKAGE = ("../../build/qlp", "../../../../bin/qlp", "../bin/qlp")

# A launcher sets these variables for its ranks. If this interpreter is such a rank, they would make
# the program try to join its job. The user's other settings of MPI are passed on.
LAUNCHER_VARIABLE = re.compile(
    r"OMPI_(?!MCA_|ALLOW_)|OMPI_MCA_(ess|orte_|pmix$|initial_wdir|shmem_RUNTIME|mpi_oversubscribe)"
    r"|PMIX_(?!MCA_)|PRTE_(?!MCA_)|PMI_|ORTE_|SLURM_STEP"
)


def find_program() -> str:
    if named := os.environ.get("QLP_PROGRAM"):
        if found := shutil.which(named):
            return found
        raise QlpError(f"QLP_PROGRAM is {named!r}, which is not a program")
    beside = [os.path.normpath(PACKAGE / place) for place in PROGRAM_BESIDE_PACKAGE]
    for place in (*beside, "qlp"):
        if found := shutil.which(place):
            return found
    raise QlpError("cannot find the program qlp. Build it with jobs/setup.sh, or set QLP_PROGRAM")


@contextlib.contextmanager
def started(
    words: list[str], scratch: Path, output: BinaryIO, messages: int
) -> Iterator[subprocess.Popen[bytes]]:
    """The running program. However the block is left, the program and its ranks have then ended."""
    tether = [sys.executable, "-I", "-S", str(PACKAGE / "tether.py"), str(os.getpid())]
    # In a session of its own, mpirun gets our signal and not also the terminal's. After a second
    # signal it would leave at once, without removing its shared memory.
    process = subprocess.Popen(
        [*tether, find_program(), *words],
        stdin=subprocess.DEVNULL,
        stdout=output,
        stderr=messages,
        env=_environment(scratch),
        start_new_session=True,
    )
    try:
        yield process
    finally:
        _end(process)


def _environment(scratch: Path) -> dict[str, str]:
    kept = {name: value for name, value in os.environ.items() if not LAUNCHER_VARIABLE.match(name)}
    # One machine needs no search for network hardware, which takes longer than a small prediction.
    return {"OMPI_MCA_pml": "ob1"} | kept | {"TMPDIR": str(scratch)}


def _end(process: subprocess.Popen[bytes]) -> None:
    try:
        process.send_signal(signal.SIGTERM)
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.wait(SECONDS_TO_END)
    finally:
        process.kill()
        process.wait()
