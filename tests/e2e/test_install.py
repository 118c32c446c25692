"""The installed tree works by itself, wherever it is moved, and so does the Debian package's.

tests/pip_install.sh tests pip, which needs PyPI.
"""

import os
import re
import subprocess
import sys
import tomllib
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


def test_the_debian_package_carries_the_modules(qlp, tmp_path):
    # Finding the packages of the linked libraries would take most of the time.
    options = [
        "-D",
        "CPACK_DEBIAN_PACKAGE_SHLIBDEPS=OFF",
        "-D",
        "CPACK_DEBIAN_COMPRESSION_TYPE=zstd",
    ]
    run("cpack", "--config", qlp.path.with_name("CPackConfig.cmake"), *options, "-B", tmp_path)
    run("dpkg-deb", "--extract", *tmp_path.glob("qlp_*.deb"), tmp_path / "root")
    script = """if True:
        import site
        site.addsitedir("root/usr/lib/python3/dist-packages")
        import qlp, qlp_analysis
        print(qlp.process.find_program())
        print(*qlp.predict([("a", "b"), ("b", "c")], method="a2", top=1).iloc[0])"""
    unset = {name: value for name, value in os.environ.items() if name != "QLP_PROGRAM"}
    printed = run(sys.executable, "-I", "-c", script, cwd=tmp_path, env=unset).stdout
    assert printed.splitlines() == [str(tmp_path / "root/usr/bin/qlp"), "a c 1.0"]


def test_one_message_names_the_package_of_each_missing_library(tmp_path):
    # Libraries are looked for under an empty folder only.
    places = [f"-DCMAKE_FIND_ROOT_PATH_MODE_{kind}=ONLY" for kind in ("INCLUDE", "PACKAGE")]
    absent = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in ("MPI", "HDF5", "LAPACK")]
    bare = {"PATH": os.environ["PATH"], "PKG_CONFIG_LIBDIR": str(tmp_path)}
    command = ["cmake", "-S", ROOT, "-B", tmp_path / "build", f"-DCMAKE_FIND_ROOT_PATH={tmp_path}"]
    message = run(*command, *places, *absent, status=1, env=bare).stderr
    assert message.count("CMake Error") == 1
    named = re.search(r"apt-get install (.*)", message)[1].split()
    wanted = re.findall(r"^  want (\S+-dev) ", (ROOT / "jobs/setup.sh").read_text(), re.MULTILINE)
    assert sorted(named) == sorted(wanted)


def test_both_distributions_ask_for_the_same_libraries():
    whole, analysis = (
        tomllib.loads((folder / "pyproject.toml").read_text())["project"]
        for folder in (ROOT, ROOT / "analysis")
    )
    for key in ("dependencies", "requires-python", "scripts"):
        assert whole[key] == analysis[key]
