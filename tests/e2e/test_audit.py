"""No number counts unless the engine passed an audit under the conditions that computed it."""

import os
import re

import h5py
import pytest
from run_folders import assert_results, contents, status_of, tasks_run, write, write_ring

BAD_SOLVER = ["--", "-mfn_tol", "0.5", "-mfn_ncv", "4"]
# Close enough for the probabilities to add up to 1, so that only the comparison can object.
SLIGHTLY_BAD_SOLVER = ["--", "-mfn_tol", "3e-7", "-mfn_ncv", "3"]
KARATE = '[[network]]\nmodel = "karate"\n'
SETTINGS = "folds = 2\nt = [1, 5]\n"


def conditions(folder, name="karate"):
    with h5py.File(folder / "results.h5") as results:
        attributes = results["networks"][name].attrs
        lines = (attributes[key].split("\n") for key in ("kernel", "solver_options", "build"))
        return list(zip(*lines, strict=True))


def undisturbed(qlp, config):
    qlp("run", config, "--out", config.parent / "undisturbed")
    return contents(config.parent / "undisturbed")


@pytest.mark.parametrize(("engine", "ranks"), [("krylov", 1), ("krylov", 3), ("chebyshev", 2)])
def test_nothing_survives_a_failed_audit(qlp, tmp_path, engine, ranks):
    text = f'engine = "{engine}"\nsamples = 30\n{SETTINGS}[ranking]\nt = [1]\n{KARATE}'
    config, out = write(tmp_path / "c.toml", text), tmp_path / "out"
    log = qlp("run", config, "--out", out, *BAD_SOLVER, ranks=ranks, status=1).stderr
    assert "audit failed" in log
    assert "incomplete" in qlp("merge", out, status=1).stderr
    assert "nothing to merge" in qlp("merge", out, "--partial", status=1).stderr

    qlp("run", config, "--out", out)
    assert_results(out, undisturbed(qlp, config))


def test_each_shard_audits_for_itself(qlp, tmp_path):
    """Neither an audit that another shard passed, nor one that it will run, covers this one."""
    text = f'engine = "krylov"\nfolds = 8\nt = [1, 5]\n{KARATE}'
    config, out = write(tmp_path / "c.toml", text), tmp_path / "out"
    for shard in ("1/4", "4/4", "3/4"):
        qlp("run", config, "--out", out, "--shard", shard)
    log = qlp("run", config, "--out", out, "--shard", "2/4", *SLIGHTLY_BAD_SOLVER, status=1).stderr
    assert "audit failed" in log
    qlp("merge", out, status=1)
    qlp("run", config, "--out", out, "--shard", "2/4")
    qlp("merge", out)
    assert_results(out, undisturbed(qlp, config))


@pytest.mark.parametrize(
    ("added", "study"), [("samples = 30\n", "sampling"), ("[ranking]\nt = [1]\n", "ranking")]
)
def test_whole_columns_have_their_own_audit(qlp, tmp_path, added, study):
    config, out = write(tmp_path / "c.toml", SETTINGS + KARATE), tmp_path / "out"
    qlp("run", config, "--out", out)
    write(config, SETTINGS + added + KARATE)
    log = qlp("run", config, "--out", out, *SLIGHTLY_BAD_SOLVER, status=1).stderr
    assert re.search(f"{study} qlp .*: audit failed", log)


@pytest.mark.parametrize("ranks", [1, 2])
@pytest.mark.parametrize(
    "words",
    [
        ["predict", "--method", "even", "--top", 3],
        ["predict", "--method", "odd", "--top", 3, "--t", "auto", "--engine", "krylov"],
        ["sample", "--method", "qlp", "--count", 3],
    ],
)
def test_predictions_and_samples_are_audited(qlp, tmp_path, words, ranks):
    ring = write_ring(tmp_path / "ring.txt", 30)
    done = qlp(*words, ring, *SLIGHTLY_BAD_SOLVER, ranks=ranks, status=1)
    assert "audit failed" in done.stderr
    assert done.stdout == ""


def test_the_results_list_every_set_of_conditions(qlp, tmp_path):
    config, out = write(tmp_path / "c.toml", "folds = 8\nt = 1\n" + KARATE), tmp_path / "out"
    other = os.environ | {"QLP_KERNEL": "portable", "PETSC_OPTIONS": "-mfn_type expokit"}
    qlp("run", config, "--out", out, "--shard", "1/2", env=other)
    qlp("run", config, "--out", out, "--shard", "2/2")
    qlp("merge", out, "--", "-mfn_tol", "0.5")
    found = {options: (kernel, build) for kernel, options, build in conditions(out)}
    assert found.keys() == {"", "-mfn_type expokit"}
    assert found["-mfn_type expokit"][0] == "portable"
    assert found[""][1].startswith(qlp("--version").stdout.strip())


def test_unlike_ranks_each_pass_their_own_audit(qlp, tmp_path):
    text = f'engine = "krylov"\nfolds = 8\nt = [1, 5]\n{KARATE}'
    config, out = write(tmp_path / "c.toml", text), tmp_path / "out"
    # Open MPI 5.0 crashes on a command line that gives each rank its own program.
    options = " ".join(SLIGHTLY_BAD_SOLVER[1:])
    script = f'[ "$OMPI_COMM_WORLD_RANK" = 0 ] || export PETSC_OPTIONS="{options}"; exec "$@"'
    done = type(qlp)(["sh", "-c", script, "sh"]).attempt("run", config, "--out", out, ranks=2)
    # The good rank may have taken all the work before the other asked for any.
    assert done.returncode == 0 or "audit failed" in done.stderr
    qlp("run", config, "--out", out)
    assert_results(out, undisturbed(qlp, config))


def test_equal_tasks_run_once(qlp, tmp_path):
    def run(times, out):
        config = write(tmp_path / "c.toml", f"{SETTINGS}samples = 9\nsample_t = {times}\n{KARATE}")
        return tasks_run(qlp("run", config, "--out", tmp_path / out, ranks=2).stderr)[0]

    alone = run([1], "apart")
    more = sum(run([t], "apart") for t in (2, 3, 4))
    assert run([1, 2, 3, 4], "together") == alone + more < 2 * alone
    assert status_of(qlp, tmp_path / "together")["done"] == 4 * alone
