"""Running again does what is missing, and only that."""

import shutil
import signal

import h5py
import pytest
from run_folders import (
    LONG_SWEEP,
    LONGER_SWEEP,
    SETTINGS,
    SMALL_SWEEP,
    BackgroundRun,
    assert_results,
    contents,
    counted_opens,
    has_pending,
    parts,
    paused,
    snapshot,
    status_of,
    tasks_run,
    wait_for,
    write,
    write_ring,
)

RING = '\n[[network]]\npath = "ring.txt"\n'


def undisturbed(qlp, config):
    folder = config.parent / "undisturbed"
    shutil.rmtree(folder, ignore_errors=True)
    qlp("run", config, "--out", folder)
    return contents(folder)


@pytest.mark.parametrize(("first_ranks", "then_ranks"), [(1, 3), (2, 1)])
def test_usr1_saves_and_any_rank_count_resumes(qlp, tmp_path, first_ranks, then_ranks):
    sweep = LONG_SWEEP if first_ranks == 1 else LONGER_SWEEP
    config, out = write(tmp_path / "sweep.toml", sweep), tmp_path / "out"
    with BackgroundRun(qlp, config, out, ranks=first_ranks) as run:
        run.wait_for(lambda: parts(out), "the first part")
        ranks = run.pids("qlp")
        with paused(ranks):
            run.process.send_signal(signal.SIGUSR1)
            wait_for(lambda: all(has_pending(pid, signal.SIGUSR1) for pid in ranks), "USR1")
        assert run.process.wait(240) == 75
    status = status_of(qlp, out)
    assert 0 < status["done"] < status["tasks"]
    assert status["results"] == "missing"
    assert f"{status['done']} of {status['tasks']} tasks saved" in run.log.read_text()

    resumed = qlp("run", config, "--out", out, ranks=then_ranks)
    assert tasks_run(resumed.stderr) == [status["pending"]]
    assert_results(out, undisturbed(qlp, config))


def test_adding_a_network_computes_only_it(qlp, tmp_path):
    config, out = write(tmp_path / "sweep.toml", SMALL_SWEEP), tmp_path / "out"
    qlp("run", config, "--out", out)
    assert tasks_run(qlp("run", config, "--out", out).stderr) == [0]

    write(config, SMALL_SWEEP.replace("[40, 60]", "[40, 50, 60]"))
    log = qlp("run", config, "--out", out).stderr
    assert tasks_run(log) == [status_of(qlp, out)["networks"]["erdos-renyi_n50_k4_seed1"]["tasks"]]
    assert_results(out, undisturbed(qlp, config))


def test_changed_settings_reuse_nothing_stale(qlp, tmp_path):
    changes = [
        "seed = 2",
        "folds = 3",
        "t = [0.5, 2.0]",
        'engine = "krylov"',
        "tolerance = 1e-3",
        "sources = 8",
        "samples = 30",
        "sample_t = 2",
        "ranking = { t = [1.0] }",
    ]
    write_ring(tmp_path / "ring.txt", 30)
    config, out = write(tmp_path / "sweep.toml", SETTINGS + RING), tmp_path / "out"
    qlp("run", config, "--out", out)

    # Parts are found by content, so each variant is offered those of the first run.
    variants = [f'{RING}name = "v{n}"\n{change}\n' for n, change in enumerate(changes)]
    write(config, SETTINGS + "".join(variants))
    qlp("run", config, "--out", out)
    together = contents(out)
    for n, variant in enumerate(variants):
        alone = undisturbed(qlp, write(config, SETTINGS + variant))
        assert_results(tmp_path / "undisturbed", {key: together[key] for key in alone})
        assert f"v{n}/t" in alone


@pytest.mark.parametrize("change", ["edges", "labels"])
def test_changed_data_reuses_nothing_stale(qlp, tmp_path, change):
    ring = write_ring(tmp_path / "ring.txt", 30)
    config, out = write(tmp_path / "sweep.toml", SETTINGS + RING), tmp_path / "out"
    qlp("run", config, "--out", out)
    before = contents(out)
    if change == "edges":
        write_ring(ring, 30, steps=(1, 4))
    else:
        write(ring, ring.read_text().replace("29", "99"))
    qlp("run", config, "--out", out)
    assert (contents(out)[f"ring/{change}"] != before[f"ring/{change}"]).any()
    assert_results(out, undisturbed(qlp, config))


def test_shards_share_the_work_and_merge_to_a_plain_runs_results(qlp, tmp_path):
    config, out = write(tmp_path / "sweep.toml", SMALL_SWEEP), tmp_path / "out"
    log = qlp("run", config, "--out", out, "--shard", "3/3").stderr
    log += qlp("run", config, "--out", out, "--shard", "1/3", ranks=2).stderr
    assert "is incomplete" in qlp("merge", out, status=1).stderr
    assert not (out / "results.h5").exists()

    log += qlp("run", config, "--out", out, "--shard", "2/3").stderr
    assert min(tasks_run(log)) > 0
    assert sum(tasks_run(log)) == status_of(qlp, out)["tasks"]
    expected = undisturbed(qlp, config)
    config.unlink()
    qlp("merge", out)
    assert_results(out, expected)
    assert sorted(snapshot(out)) == [
        out / ".lock",
        parts(out)[0],
        out / "plan.json",
        out / "results.h5",
    ]


def test_stages_in_turn_merge_to_a_plain_runs_results(qlp, tmp_path):
    config, out = write(tmp_path / "sweep.toml", SMALL_SWEEP), tmp_path / "out"
    early = qlp("run", config, "--out", out, "--stage", "2", status=1).stderr
    assert "they need all the shards of the earlier stages" in early
    log = ""
    for stage, shards in enumerate([2, 3, 1], 1):
        for shard in range(shards, 0, -1):
            words = ("--stage", stage, "--shard", f"{shard}/{shards}")
            log += qlp("run", config, "--out", out, *words).stderr
    assert min(tasks_run(log)) > 0
    assert sum(tasks_run(log)) == status_of(qlp, out)["tasks"]
    qlp("merge", out)
    assert_results(out, undisturbed(qlp, config))


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_failing_network_stops_no_other(qlp, tmp_path, ranks):
    text = SMALL_SWEEP.replace("\n[[", f"{RING}ranks_per_matrix = {ranks}\nt = 0.1\n\n[[", 1)
    config, out = write(tmp_path / "sweep.toml", text), tmp_path / "out"
    ring = write_ring(tmp_path / "ring.txt", 30)
    qlp("run", config, "--out", tmp_path / "whole", ranks=ranks)
    expected = contents(tmp_path / "whole")

    # The frozen plan knows the file as it was.
    write_ring(ring, 31)
    log = qlp("run", tmp_path / "whole/plan.json", "--out", out, ranks=ranks, status=1).stderr
    assert "failed: ring, " in log
    assert "ring.txt has changed" in log
    assert not (out / "results.h5").exists()

    status = status_of(qlp, out)
    broken = status["networks"].pop("ring")
    assert broken["done"] == 0
    assert [counts["done"] == counts["tasks"] for counts in status["networks"].values()] == [
        True
    ] * 3
    [failure] = status["failures"]
    assert (failure["network"], failure["tasks"]) == ("ring", broken["failed"])
    assert failure["reason"] in qlp("status", out).stdout

    qlp("merge", out, "--partial")
    with h5py.File(out / "results.h5") as results:
        assert (results.attrs["partial"], results.attrs["missing_networks"]) == (1, "ring")
    assert_results(out, {key: expected[key] for key in expected if not key.startswith("ring")})
    assert status_of(qlp, out)["results"] == "partial"

    write_ring(ring, 30)
    assert tasks_run(qlp("run", config, "--out", out, ranks=ranks).stderr) == [broken["tasks"]]
    assert_results(out, expected)
    with h5py.File(out / "results.h5") as results:
        assert results.attrs["partial"] == 0


@pytest.mark.parametrize("change", ["none", "other edges", "damage"])
def test_a_file_is_parsed_once(qlp, tmp_path, change):
    ring = write_ring(tmp_path / "ring.txt", 30)
    config = write(tmp_path / "sweep.toml", SETTINGS + RING + "seed = [1, 2]")
    if change != "none":
        qlp("run", config, "--out", tmp_path / "first")
        config = tmp_path / "first/plan.json"
        write(ring, ring.read_text() + ("0 9\n" if change == "other edges" else "7\n"))
    with counted_opens(ring) as opens:
        qlp("info", ring, status=2 if change == "damage" else 0)
        for_one_parse = opens()
        qlp("run", config, "--out", tmp_path / "out", status=0 if change == "none" else 1)
        assert opens() == for_one_parse > 0


def test_results_of_earlier_settings_are_kept_and_called_outdated(qlp, tmp_path):
    config, out = write(tmp_path / "sweep.toml", SMALL_SWEEP), tmp_path / "out"
    qlp("run", config, "--out", out)
    assert status_of(qlp, out)["results"] == "current"
    before = contents(out)

    write(config, "seed = 2\n" + SMALL_SWEEP)
    qlp("run", config, "--out", out, "--shard", "500/1000")
    assert status_of(qlp, out)["results"] == "outdated"
    assert "left from other settings" in qlp("merge", out, status=1).stderr
    assert "nothing to merge" in qlp("merge", out, "--partial", status=1).stderr
    assert_results(out, before)


@pytest.mark.parametrize("command", ["status", "merge"])
def test_a_folder_without_an_experiment_is_refused_and_left_alone(qlp, tmp_path, command):
    assert "holds no experiment" in qlp(command, tmp_path, status=2).stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("shard", ["3", "4/3", "1/0"])
def test_a_bad_shard_is_refused(qlp, tmp_path, shard):
    done = qlp("run", "sweep.toml", "--out", tmp_path, "--shard", shard, status=2)
    assert "--shard must be K/M" in done.stderr
