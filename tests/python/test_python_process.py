"""Finding the program, its cores and progress, interrupting it, and running inside other jobs."""

import os
import re
import shlex
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from run_folders import wait_for
from slurm_cluster import running_cluster

import qlp
from qlp import process

PATH = [(0, 1), (1, 2)]
SHORT_CALL = f"""import qlp
for ranks in (1, 2, "all"):
    assert qlp.predict({PATH}, method="a2", top=1, ranks=ranks).values.tolist() == [[0, 2, 1]]
"""
# This takes far longer than any test waits for it.
LONG_CALL = """import numpy, qlp
edges = numpy.random.default_rng(1).integers(20_000, size=(80_000, 2))
qlp.predict(edges, method="even", t=5, top=1, search="all", ranks={ranks})
"""


def script_at(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)
    return str(path)


def test_the_program_is_looked_for_in_order(tmp_path, monkeypatch):
    places = ["named", "lib/python3/build/qlp", "bin/qlp", "lib/python3/site/bin/qlp", "path/qlp"]
    programs = [script_at(tmp_path / place, "") for place in places]
    monkeypatch.setattr(process, "PACKAGE", tmp_path / "lib/python3/site/qlp")
    monkeypatch.setenv("PATH", str(tmp_path / "path"))
    monkeypatch.setenv("QLP_PROGRAM", "missing")
    with pytest.raises(qlp.QlpError, match="QLP_PROGRAM is 'missing'"):
        process.find_program()
    monkeypatch.setenv("QLP_PROGRAM", programs[0])
    for program in programs:
        assert process.find_program() == program
        os.remove(program)
        monkeypatch.delenv("QLP_PROGRAM", raising=False)
    with pytest.raises(qlp.QlpError, match="cannot find the program"):
        process.find_program()


def test_a_crash_is_no_input_error(tmp_path, monkeypatch):
    monkeypatch.setenv("QLP_PROGRAM", script_at(tmp_path / "crash", "echo last >&2; kill -9 $$"))
    with pytest.raises(qlp.QlpError, match="ended by signal 9\nlast") as caught:
        qlp.predict(PATH, method="a2", top=1)
    assert not isinstance(caught.value, qlp.InputError)


def test_every_allowed_core_is_used_by_default(capsys):
    def ranks_of(**options):
        qlp.run({"path": PATH}, folds=0, t=1, verbose=True, **options)
        return int(re.search(r"on (\d+) rank", capsys.readouterr().err)[1])

    Path("run.toml").write_text('folds = 0\nt = 1\n[[network]]\nmodel = "karate"\n')
    command = [process.find_program(), "run", "run.toml", "--out", "out", "--ranks", "all"]
    assert f"on {ranks_of()} rank" in subprocess.run(command, capture_output=True, text=True).stderr
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, [min(allowed)])
    try:
        assert ranks_of() == 1
    finally:
        os.sched_setaffinity(0, allowed)


def processes_with(text):
    """The processes whose command line has the text. A process that has ended has none."""
    found = []
    for file in Path("/proc").glob("[0-9]*/cmdline"):
        try:
            found += [int(file.parent.name)] * (text.encode() in file.read_bytes())
        except OSError:
            continue
    return found


def shared_memory_of(processes):
    maps = "".join(Path(f"/proc/{number}/maps").read_text() for number in processes)
    return set(re.findall(r"/dev/shm/\S+", maps))


@pytest.mark.parametrize(
    ("viewer", "ranks", "ending"),
    [
        ("terminal", 2, signal.SIGINT),
        ("notebook", 1, signal.SIGINT),
        ("notebook", 2, signal.SIGKILL),
    ],
)
def test_a_long_call_shows_progress_and_can_be_ended(tmp_path, viewer, ranks, ending):
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    screen, stderr = os.openpty() if viewer == "terminal" else os.pipe()
    # A shell ignores Ctrl-C in background jobs, and the tests may be such a job.
    script = "import signal, sys\nsignal.signal(signal.SIGINT, signal.default_int_handler)\n"
    # A notebook's standard error is no terminal, and its kernel has imported this module.
    script += "sys.modules['ipykernel'] = sys\n" * (viewer == "notebook")
    python = subprocess.Popen(
        [sys.executable, "-c", script + LONG_CALL.format(ranks=ranks)],
        stderr=stderr,
        env=os.environ | {"TMPDIR": str(scratch)},
        start_new_session=True,
    )
    os.close(stderr)
    try:
        shown = b""
        while not re.search(rb"\r\[[#.]{30}\] \d+% done after", shown):
            shown += os.read(screen, 1000)
            assert python.poll() is None, shown
        running = processes_with(str(scratch))
        assert len(running) == ranks + (ranks > 1)
        shared_memory = shared_memory_of(running)
        os.killpg(python.pid, ending)
        assert python.wait() == -ending
    finally:
        python.kill()
        os.close(screen)
    if ending == signal.SIGKILL:
        wait_for(lambda: not processes_with(str(scratch)), "the end of the ranks")
    else:
        assert processes_with(str(scratch)) == []
        assert list(scratch.iterdir()) == []
        assert [file for file in shared_memory if os.path.exists(file)] == []


def test_nothing_is_printed_without_a_viewer(club, capfd):
    qlp.predict(club, method="even", t="auto", top=1, ranks=1)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(("launcher", "size"), [([], 1), (["mpirun", "-n", "2"], 2)])
def test_it_works_beside_mpi4py(launcher, size):
    script = f"""from mpi4py import MPI
{SHORT_CALL}
total = MPI.COMM_WORLD.allreduce(1)
if MPI.COMM_WORLD.rank == 0:
    print(total)"""
    command = [*launcher, sys.executable, "-c", script]
    assert subprocess.check_output(command, text=True, timeout=300) == f"{size}\n"


@pytest.mark.xdist_group("slurm")
def test_it_works_in_a_slurm_job_and_in_its_steps(tmp_path):
    python = shlex.join([sys.executable, "-c", SHORT_CALL + "print('predicted')"])
    log = tmp_path / "job.log"
    with running_cluster() as slurm:
        job = f"{python}; srun --mpi=pmix {python}"
        slurm.run("sbatch", "-n2", f"--output={log}", "--wrap", job)
        slurm.wait_until_empty()
    assert log.read_text().count("predicted\n") == 3, log.read_text()
