"""The installed tree works by itself, wherever it is moved."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


def run(*words, status=0, **options):
    done = subprocess.run(list(map(str, words)), capture_output=True, text=True, **options)
    assert done.returncode == status, done.stderr
    return done


@pytest.fixture(scope="module")
def prefix(qlp, tmp_path_factory):
    folder = tmp_path_factory.mktemp("install")
    run("cmake", "--install", qlp.path.parent, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "it's moved")


def test_runs_an_experiment_and_reports(prefix, tmp_path):
    (tmp_path / "small.toml").write_text('folds = 0\nt = [0.5, 1]\n[[network]]\nmodel = "karate"\n')
    (tmp_path / "pandas.py").write_text("raise SystemExit('imported from the working folder')")
    (tmp_path / "link").symlink_to(prefix / "bin/qlp-analyze")
    on_path = {**os.environ, "PATH": f"{prefix / 'bin'}:{os.environ['PATH']}"}
    run(prefix / "share/qlp/jobs/run.sbatch", "small.toml", "run", cwd=tmp_path, env=on_path)
    done = run("./link", "report", "run", "--out", "report", cwd=tmp_path)
    assert "karate" in (tmp_path / done.stdout.strip()).read_text()
    imports = run("./link", "--version", cwd=tmp_path, env=os.environ | {"PYTHONVERBOSE": "1"})
    assert str(prefix / "bin/../share/qlp/python/qlp_analysis/cli.py") in imports.stderr


def test_brings_the_examples_and_the_manual(prefix):
    for pattern, folder in [("configs/*", "qlp"), ("jobs/*.sbatch", "qlp"), ("docs/*", "doc/qlp")]:
        installed = prefix / "share" / folder
        assert {p.name for p in installed.glob(pattern)} == {p.name for p in ROOT.glob(pattern)}


def test_both_programs_have_one_version(qlp):
    chosen = {**os.environ, "QLP_PYTHON": sys.executable}
    version = run(qlp.path.with_name("qlp-analyze"), "--version", env=chosen).stdout.split()[1]
    assert qlp("--version").stdout.split()[1] == version


def test_an_unfit_qlp_python_is_not_passed_over(prefix):
    chosen = {**os.environ, "QLP_PYTHON": "/bin/false"}
    done = run(prefix / "bin/qlp-analyze", "--version", env=chosen, status=1)
    assert "tried /bin/false" in done.stderr
