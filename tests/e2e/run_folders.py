"""Experiments to interrupt, and ways to watch and compare the folders that they write."""

import contextlib
import ctypes
import json
import os
import re
import signal
import struct
import subprocess
import time
from pathlib import Path

import h5py
import numpy as np

AWKWARD = """it's a "name" $HOME $(touch x) `touch y` 100%j #1;*"""

SETTINGS = """\
folds = 2
t = [0.5, 1.0]
samples = 20
ranking = { t = [0.5] }
"""

SMALL_SWEEP = (
    SETTINGS
    + """
[[network]]
model = "karate"

[[network]]
model = "erdos-renyi"
nodes = [40, 60]
mean_degree = 4
"""
)

# Long enough to be caught at work.
LONG_SWEEP = """\
folds = 3
t = { start = 0.5, stop = 5.0, count = 10 }
samples = 20

[[network]]
model = "barabasi-albert"
nodes = 500
mean_degree = 8
seed = [1, 2, 3]

[[network]]
model = "karate"
ranking = { t = [0.5] }
"""
# The same for two ranks on half of it.
LONGER_SWEEP = LONG_SWEEP.replace("[1, 2, 3]", str(list(range(10))))


def write(path, text):
    path.write_text(text)
    return path


def write_ring(path, nodes, steps=(1, 3)):
    edges = (f"{i} {(i + step) % nodes}\n" for i in range(nodes) for step in steps)
    return write(path, "".join(edges))


def contents(folder):
    """Every dataset and attribute under /networks of a folder's results, by path."""
    found = {}

    def keep(name, item):
        if isinstance(item, h5py.Dataset):
            found[name] = item[()]
        for key in item.attrs.keys() - {"DIMENSION_LIST", "REFERENCE_LIST"}:
            found[f"{name}@{key}"] = item.attrs[key]

    with h5py.File(folder / "results.h5") as results:
        results["networks"].visititems(keep)
    assert found
    return found


def assert_results(folder, expected):
    """The same to the last bit."""
    np.testing.assert_equal(contents(folder), expected)


def snapshot(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def parts(folder):
    return sorted(folder.glob("parts/*.h5"))


def status_of(qlp, folder):
    return json.loads(qlp("status", folder, "--json").stdout)


def tasks_run(log):
    return [int(count) for count in re.findall(r"(\d+) tasks to run", log)]


@contextlib.contextmanager
def counted_opens(*paths):
    """Yields a function that counts the opens of these files since its last call."""
    libc, opened, closed = ctypes.CDLL(None), 0x20, 0x18
    watcher = libc.inotify_init1(os.O_NONBLOCK)
    # The kernel joins equal events that follow each other, so closes must stand between them.
    for path in paths:
        assert libc.inotify_add_watch(watcher, bytes(path), opened | closed) >= 0

    def opens():
        events, count = b"", 0
        with contextlib.suppress(BlockingIOError):
            while True:
                events += os.read(watcher, 1 << 20)
        at = 0
        while at < len(events):
            _, mask, _, name_length = struct.unpack_from("iIII", events, at)
            count += mask == opened
            at += 16 + name_length
        return count

    try:
        yield opens
    finally:
        os.close(watcher)


def wait_for(condition, what, pause=0.005, seconds=240):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(pause)
    return result


def living_processes():
    """The id, name, parent and session of each."""
    for entry in Path("/proc").glob("[0-9]*"):
        with contextlib.suppress(OSError):
            name, rest = (entry / "stat").read_text().split("(", 1)[1].rsplit(")", 1)
            state, parent, _, session = rest.split()[:4]
            if state != "Z":
                yield int(entry.name), name, int(parent), int(session)


def send(pids, number):
    for pid in pids:
        with contextlib.suppress(ProcessLookupError):
            os.kill(pid, number)


def status_field(pid, name):
    return re.search(rf"{name}:\s*(\w+)", Path(f"/proc/{pid}/status").read_text())[1]


def has_pending(pid, number):
    return int(status_field(pid, "ShdPnd"), 16) >> (number - 1) & 1


@contextlib.contextmanager
def paused(pids):
    """Holds processes still, so that they cannot finish before a test has had its turn."""
    send(pids, signal.SIGSTOP)
    try:
        wait_for(lambda: all(status_field(pid, "State") == "T" for pid in pids), "the pause")
        yield
    finally:
        send(pids, signal.SIGCONT)


def request_stop(ranks, folder, warn):
    """Calls `warn`, which signals a batch script, and returns the stop file that it writes."""
    with paused(ranks):
        warn()
        (request,) = wait_for(lambda: list(folder.rglob("stop-*")), "the stop file")
        # Ranks look for it once a second. After this, they look as soon as their task ends.
        time.sleep(1)
    return request


class BackgroundRun:
    """`qlp run` in a session of its own, none of which outlives the `with` block."""

    def __init__(self, qlp, config, folder, *words, ranks=1):
        self.log = folder.with_suffix(".log")
        # What a killed MPI leaves behind stays in the test's folder.
        litter = ("TMPDIR", "OMPI_MCA_btl_vader_backing_directory")
        with self.log.open("w") as log:
            self.process = subprocess.Popen(
                qlp.command("run", config, "--out", folder, *words, ranks=ranks),
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=log,
                env=os.environ | dict.fromkeys(litter, str(folder.parent)),
                start_new_session=True,
            )

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.kill()

    def pids(self, name=None):
        return [
            pid
            for pid, program, _, session in living_processes()
            if session == self.process.pid and name in (None, program)
        ]

    def wait_for(self, condition, what, **options):
        """Or for the end of the run."""
        wait_for(lambda: condition() or self.process.poll() is not None, what, **options)

    def kill(self):
        self.process.kill()
        while pids := self.pids():
            send(pids, signal.SIGKILL)
            time.sleep(0.01)
        return self.process.wait()
