"""Shared file systems, as tests/faults/site.cpp mimics them."""

import os
import signal
import time

import pytest
from run_folders import (
    SMALL_SWEEP,
    BackgroundRun,
    assert_results,
    contents,
    counted_opens,
    parts,
    status_field,
    status_of,
    tasks_run,
    write,
)

# Several tasks in each stage of its sampling and ranking.
STAGED = """\
folds = 3
t = 1
samples = 2000
ranking = { t = [0.5] }
[[network]]
model = "barabasi-albert"
nodes = 900
mean_degree = 8
"""


def test_no_part_is_replaced_under_its_readers(qlp, tmp_path):
    config = write(tmp_path / "c.toml", STAGED)
    log = qlp.at_site("nfs")("run", config, "--out", tmp_path / "nfs", ranks=3).stderr
    assert "is replaced" not in log
    qlp("run", config, "--out", tmp_path / "plain")
    assert_results(tmp_path / "nfs", contents(tmp_path / "plain"))


def test_a_read_that_fails_once_is_tried_again(qlp, config, expected, tmp_path):
    qlp("run", config, "--out", tmp_path, "--shard", "1/1")
    assert tasks_run(qlp.at_site("hiccup")("run", config, "--out", tmp_path).stderr) == [0]
    assert_results(tmp_path, expected)


def test_a_part_that_cannot_be_read_is_not_damaged_and_is_kept(qlp, config, expected, tmp_path):
    qlp("run", config, "--out", tmp_path, "--shard", "1/1")
    lost = parts(tmp_path)[0]
    before, outage = lost.read_bytes(), os.environ | {"QLP_OUTAGE": lost.name}
    log = qlp.at_site("outage")("run", config, "--out", tmp_path, env=outage).stderr
    assert f"{lost} cannot be read now" in log
    assert "Input/output error" in log
    assert "damaged" not in log
    assert lost.read_bytes() == before
    assert_results(tmp_path, expected)


def test_a_part_that_cannot_be_read_back_is_named_and_kept(qlp, tmp_path):
    config = write(tmp_path / "c.toml", 'folds = 2\n[[network]]\nmodel = "karate"')
    outage = os.environ | {"QLP_OUTAGE": ".h5"}
    log = qlp.at_site("outage")("run", config, "--out", tmp_path, env=outage, status=1).stderr
    assert parts(tmp_path)[0].name in log
    assert "part files could not be read" in log
    assert status_of(qlp, tmp_path)["complete"]


def test_the_lock_holds_where_flock_does_not(qlp, config, tmp_path):
    out = tmp_path / "out"
    with BackgroundRun(qlp.at_site("local_flock pause"), config, out) as first:
        first.wait_for(lambda: status_field(first.process.pid, "State") == "T", "the pause")
        second = qlp.at_site("local_flock")("run", config, "--out", out, status=2)
        assert "another qlp is working in" in second.stderr


def test_without_locks_two_runs_harm_neither(qlp, config, expected, tmp_path):
    out = tmp_path / "out"
    with BackgroundRun(qlp.at_site("nfs no_locks pause"), config, out) as first:
        first.wait_for(lambda: status_field(first.process.pid, "State") == "T", "the pause")
        [draft] = out.glob("parts/.qlp-draft-*")
        qlp.at_site("nfs no_locks")("run", config, "--out", out)
        assert draft.exists()
        assert_results(out, expected)
        first.process.send_signal(signal.SIGCONT)
        assert first.process.wait(240) == 0, first.log.read_text()
    assert_results(out, expected)
    assert status_of(qlp, out)["complete"]


@pytest.mark.parametrize("its_id", ["is a zombie's", "is another process's"])
def test_a_killed_writers_draft_is_removed_while_its_id_is_in_use(qlp, config, tmp_path, its_id):
    out = tmp_path / "out"
    with BackgroundRun(qlp.at_site("pause"), config, out) as first:
        writer = first.process.pid
        first.wait_for(lambda: status_field(writer, "State") == "T", "the pause")
        [draft] = out.glob("parts/.qlp-draft-*")
        os.kill(writer, signal.SIGKILL)
        os.waitid(os.P_PID, writer, os.WEXITED | os.WNOWAIT)
        if its_id == "is another process's":
            _, _, table, rest = draft.name.split("-", 3)
            rest = rest.replace(str(writer), str(os.getpid()), 1)
            draft = draft.rename(draft.with_name(f".qlp-draft-{table}-{rest}"))
        qlp("run", config, "--out", out)
    assert not draft.exists()


def test_another_machines_draft_is_removed_only_when_it_is_old(qlp, config, tmp_path):
    (tmp_path / "parts").mkdir()
    fresh, old = (write(tmp_path / f"parts/.qlp-draft-{'0' * 16}-99999999-{n}", "") for n in "ab")
    os.utime(old, (time.time() - 7200,) * 2)
    qlp("run", config, "--out", tmp_path)
    assert (fresh.exists(), old.exists()) == (True, False)


@pytest.mark.parametrize("shards", [10, 100])
def test_a_shard_opens_only_its_own_parts(qlp, tmp_path, shards):
    text = SMALL_SWEEP + f"seed = {list(range(shards // 5))}\n"
    config, out = write(tmp_path / "c.toml", text), tmp_path / "out"
    qlp("plan", config, "--save", tmp_path / "plan.json")
    # Starting MPI takes most of the time, so every fourth of a hundred shards must do.
    others = range(2, shards + 1, 1 if shards == 10 else 4)
    for shard in others:
        qlp("run", tmp_path / "plan.json", "--out", out, "--shard", f"{shard}/{shards}")
    theirs = parts(out)
    assert len(theirs) >= len(others)
    with counted_opens(*theirs) as opens:
        log = qlp("run", tmp_path / "plan.json", "--out", out, "--shard", f"1/{shards}").stderr
        assert tasks_run(log) > [0]
        assert opens() == 0
        qlp("status", out)
        assert opens() >= len(theirs)
