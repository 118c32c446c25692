"""The two promises: what a release printed still holds, and what it stored still opens.

Each folder in tests/releases was written by a release, through record.py beside it.
"""

import csv
import json
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from qlp_analysis.cli import main as analyze
from run_folders import contents, status_of, tasks_run, write

RELEASES = Path(__file__).resolve().parents[1] / "releases"
RECORDED = {
    path.parent.name: json.loads(path.read_text())
    for path in sorted(RELEASES.glob("*/outputs.json"))
}
SHARDS_LEFT = ["2/7", "5/7", "7/7"]
# These have a line for each build that took part.
CONDITIONS = ("@build", "@kernel", "@solver_options")
first_release = pytest.mark.parametrize("release", ["1"])


@pytest.fixture(params=RECORDED)
def release(request):
    return request.param


@pytest.fixture
def work(release, tmp_path):
    """A copy of the release's inputs and run folders, side by side as they were."""
    copy = tmp_path / release
    shutil.copytree(RELEASES / release, copy)
    shutil.copytree(RELEASES / release / "inputs", copy, dirs_exist_ok=True)
    return copy


def with_released_scores(config):
    """The first release ranked these, and had no key for them."""
    if config.parent.name != "1":
        return config
    scores = 'scores = ["a2", "a3", "aa", "ra", "l3", "pa"]'
    return write(config, config.read_text().replace("ranking = {", f"ranking = {{ {scores},"))


def assert_released_results(folder):
    """Graphs, folds and samples are the same; real numbers are, up to another processor's."""
    found = contents(folder)
    for name, expected in contents(RELEASES / folder.parent.name / "finished").items():
        if name.endswith(("@origin", "@test", "@audit_error", "@description", *CONDITIONS)):
            assert name in found
        elif name.endswith("@reading"):
            # The note on ignored weights has gained the name of the option.
            assert found[name].replace(" (--weights reads weights)", "") == expected
        elif np.asarray(expected).dtype != float:
            np.testing.assert_array_equal(found[name], expected, name)
        elif "/ranking/" in name or "precision" in name or "stderr" in name:
            np.testing.assert_allclose(found[name], expected, rtol=1e-7, err_msg=name)
        else:
            np.testing.assert_allclose(found[name], expected, rtol=1e-12, atol=1e-12, err_msg=name)


def assert_includes(found, released):
    """JSON may gain keys."""
    if isinstance(released, dict):
        for key, value in released.items():
            assert_includes(found[key], value)
    elif isinstance(released, float):
        assert found == pytest.approx(released, rel=1e-6)
    else:
        assert found == released


def cell_value(cell):
    try:
        return pytest.approx(float(cell), rel=1e-8)
    except ValueError:
        return cell


def assert_same_columns(found, released, delimiter):
    """A table may gain columns, after the released ones."""
    found, released = (list(csv.reader(lines, delimiter=delimiter)) for lines in (found, released))
    for row, expected in zip(found, released, strict=True):
        for cell, expected_cell in zip(row[: len(expected)], expected, strict=True):
            assert cell == expected_cell or float(cell) == cell_value(expected_cell)


def assert_same_verdicts(found, released):
    """Release 1.0.0 left the errors of estimates out of its tests, so they were too confident."""
    for row, expected in zip(csv.DictReader(found), csv.DictReader(released), strict=True):
        for name, cell in expected.items():
            if expected["estimated"] == "True" and name.endswith(("_margin", "_p_value")):
                assert float(row[name]) >= float(cell) * (1 - 1e-8)
            elif expected["estimated"] == "True" and name.endswith("_outcome"):
                assert row[name] in (cell, "no clear difference")
            else:
                assert row[name] == cell or float(row[name]) == cell_value(cell)
    assert found[0].startswith(released[0])


def words_of(lines):
    return [line.split() for line in lines]


def without_estimates(plan):
    """In the table of scores, even the costliest network is an estimate."""
    rows = words_of(plan)
    scores = next((place for place, row in enumerate(rows) if row[:1] == ["score"]), len(rows))
    return [row[:4] for row in rows[:scores]] + sorted(row[:1] for row in rows[scores:])


@pytest.mark.parametrize(
    ("release", "recorded"),
    [
        pytest.param(release, entry, id=f"{release}: {entry['command']}")
        for release, outputs in RECORDED.items()
        for entry in outputs["commands"]
    ],
)
def test_a_released_command_gives_what_it_gave(qlp, release, work, recorded, monkeypatch):
    program, command, *words = shlex.split(recorded["command"])
    if "contacts.petsc" in words and command == "info":
        qlp("convert", "contacts.csv", "contacts.petsc", cwd=work)
    if program == "qlp-analyze":
        # A new Python would take longer to start than to export. test_install.py starts one.
        monkeypatch.chdir(work)
        assert analyze([command, *words]) == recorded["status"]
        printed = (work / "table.csv").read_text()
    else:
        printed = qlp(command, *words, cwd=work, status=recorded["status"]).stdout
    found, released = printed.splitlines(), recorded["output"]

    if "--json" in words:
        assert_includes(json.loads(printed), json.loads("".join(released)))
    elif "verdicts" in words and release == "1":
        assert_same_verdicts(found, released)
    elif command == "export":
        assert_same_columns(found, released, ",")
    elif command in ("predict", "sample"):
        assert_same_columns(found, released, "\t")
    elif command == "plan":
        # The estimates are free to improve.
        assert found[0].split() == released[0].split()
        assert without_estimates(found[:-1]) == without_estimates(released[:-1])
    elif command == "submit":
        option = re.compile(r"#SBATCH (--[\w-]+)")
        assert set(option.findall(printed)) >= set(option.findall("\n".join(released)))
    else:
        lines = iter(words_of(found))
        assert [line for line in words_of(released) if line not in lines] == []


def test_released_flags_remain(qlp, release):
    for command, flags in RECORDED[release]["flags"].items():
        assert set(re.findall(r"--[\w-]+", qlp(command, "--help").stdout)) >= set(flags)


def test_released_python_names_remain(release):
    first = "PartialResultsWarning Results ResultsError export load report verdicts __version__"
    names = ", ".join(RECORDED[release].get("python_names", first.split()))
    code = f"from qlp_analysis import {names}"
    subprocess.run([sys.executable, "-c", code], cwd=RELEASES.parents[1] / "analysis", check=True)


def test_a_finished_folder_merges_and_has_nothing_to_run(qlp, work):
    folder = work / "finished"
    (folder / "results.h5").unlink()
    qlp("merge", folder)
    assert_released_results(folder)
    config = with_released_scores(work / "experiment.toml")
    assert tasks_run(qlp("run", config, "--out", folder).stderr) == [0]
    assert_released_results(folder)
    assert status_of(qlp, folder)["results"] == "current"


@first_release
def test_the_released_configuration_computes_only_the_score_that_joined_the_default(qlp, work):
    folder = work / "finished"
    log = qlp("run", work / "experiment.toml", "--out", folder).stderr
    six = with_released_scores(shutil.copy(work / "experiment.toml", work / "six.toml"))
    qlp("run", six, "--out", work / "fresh")
    for_lo = tasks_run(qlp("run", work / "experiment.toml", "--out", work / "fresh").stderr)
    assert tasks_run(log) == for_lo != [0]
    assert_released_results(folder)
    assert "long/ranking/lo/auc_roc" in contents(folder)


@first_release
@pytest.mark.parametrize("setting", ["keep_connected = true", 'hamiltonian = "laplacian"'])
def test_released_outcomes_do_not_stand_in_for_another_split_or_walk(qlp, work, setting):
    config = work / "experiment.toml"
    write(config, f"{setting}\n" + config.read_text().split("[[network]]\nname")[0])
    for out in ("finished", "fresh"):
        qlp("run", config, "--out", work / out)
    np.testing.assert_equal(contents(work / "finished"), contents(work / "fresh"))


@pytest.mark.parametrize(("name", "ranks"), [("stopped", 1), ("stopped", 2), ("some_shards", 3)])
def test_an_unfinished_folder_is_finished_without_repeats(qlp, release, work, name, ranks):
    folder = work / name
    before = status_of(qlp, folder)
    config = with_released_scores(work / "experiment.toml")
    log = qlp("run", config, "--out", folder, ranks=ranks).stderr
    assert tasks_run(log) == [before["pending"]]
    assert status_of(qlp, folder)["done"] == before["tasks"]
    assert ("not recorded" in contents(folder)["long@build"].split("\n")) == (release == "1")
    assert_released_results(folder)


def test_the_other_shards_of_a_frozen_plan_complete_it(qlp, work):
    """As when a queued array meets a new build."""
    folder = work / "some_shards"
    frozen = shutil.copy(folder / "plan.json", work)
    pending = status_of(qlp, folder)["pending"]
    logs = [qlp("run", frozen, "--out", folder, "--shard", shard).stderr for shard in SHARDS_LEFT]
    assert sum(tasks_run("".join(logs))) == pending
    qlp("merge", folder)
    assert_released_results(folder)


def test_a_longer_sweep_keeps_the_stored_networks(qlp, work):
    config, folder = with_released_scores(work / "experiment.toml"), work / "finished"
    released = config.read_text()
    config.write_text(released + '\n[[network]]\nmodel = "karate"\n')
    log = qlp("run", config, "--out", folder).stderr
    assert tasks_run(log) == [status_of(qlp, folder)["networks"]["karate"]["tasks"]]
    assert_released_results(folder)

    # And they are still there after an experiment that had no use for them.
    config.write_text('[[network]]\nmodel = "karate"\n')
    qlp("run", config, "--out", folder)
    config.write_text(released)
    assert tasks_run(qlp("run", config, "--out", folder).stderr) == [0]


@pytest.mark.parametrize("ranks", [1, 2])
def test_outcomes_are_found_after_another_experiment_in_the_folder(qlp, release, work, ranks):
    """The first release's plan.json would then not name them. Later ones keep every task list."""
    folder = work / "finished"
    if release == "1":
        (folder / "plan.json").unlink()
    else:
        other = write(work / "other.toml", "t = 1\n[[network]]\nmodel = 'karate'")
        qlp("run", other, "--out", folder)
    config = with_released_scores(work / "experiment.toml")
    assert tasks_run(qlp("run", config, "--out", folder, ranks=ranks).stderr) == [0]
    assert_released_results(folder)


def test_a_folder_that_has_lost_its_plan_gives_the_same_results(qlp, work):
    folder = work / "finished"
    (folder / "plan.json").unlink()
    qlp("run", with_released_scores(work / "experiment.toml"), "--out", folder)
    assert_released_results(folder)


@first_release
@pytest.mark.parametrize("times", ["[1, 5]", "[2]"])
def test_but_not_those_of_a_failed_audit(qlp, work, times):
    (work / "failed_audit/plan.json").unlink()
    config = work / "audit.toml"
    config.write_text(config.read_text().replace("[1, 5]", times))
    for out in ("failed_audit", "fresh"):
        qlp("run", config, "--out", work / out)
    np.testing.assert_equal(contents(work / "failed_audit"), contents(work / "fresh"))


@first_release
def test_rankings_that_solver_options_could_have_spoilt_get_a_warning(qlp, work):
    warned = re.findall(
        r"did not audit its rankings and samples of (\w+)", qlp("status", work / "unaudited").stderr
    )
    assert warned == ["karate_krylov"]


@first_release
@pytest.mark.parametrize(
    ("name", "distrusted"),
    [("failed_audit", ["chebyshev", "krylov"]), ("audited_again", ["krylov"])],
)
def test_what_the_release_stored_in_spite_of_a_failed_audit_is_computed_again(
    qlp, work, name, distrusted
):
    folder = work / name
    refusal = qlp("merge", folder, status=1).stderr
    assert sorted(re.findall(r"quantum values of karate_(\w+) that failed", refusal)) == distrusted
    assert status_of(qlp, folder)["results"] != "current"

    for out in (folder, work / "fresh"):
        qlp("run", work / "audit.toml", "--out", out)
    found, expected = contents(folder), contents(work / "fresh")
    for key in expected:
        if key.startswith(tuple(f"karate_{engine}" for engine in distrusted)):
            np.testing.assert_equal(found[key], expected[key], key)
    assert tasks_run(qlp("run", work / "audit.toml", "--out", folder).stderr) == [0]


def test_a_seed_gives_the_released_graphs_folds_start_nodes_and_samples(qlp, work):
    qlp("run", work / "experiment.toml", "--out", work / "fresh", ranks=2)
    assert_released_results(work / "fresh")
