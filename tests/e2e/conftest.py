"""Fixtures that run the built program as a user does."""

import os
import subprocess
from pathlib import Path

import pytest
from run_folders import SMALL_SWEEP, contents, write

ROOT = Path(__file__).resolve().parents[2]


class Program:
    path = Path(os.environ.get("QLP_BUILD_DIR", ROOT / "build")).resolve() / "qlp"

    def __init__(self, prefix=()):
        self.prefix = prefix

    def at_site(self, traits):
        """On a machine with these traits of tests/faults/site.cpp."""
        library = self.path.with_name("libqlp_site.so")
        return Program(["env", f"LD_PRELOAD={library}", f"QLP_SITE={traits}"])

    def command(self, *words, ranks=1):
        launcher = ["mpirun", "-n", str(ranks)] if ranks > 1 else []
        return [*launcher, *self.prefix, str(self.path), *map(str, words)]

    def attempt(self, *words, ranks=1, timeout=300, **options):
        return subprocess.run(
            self.command(*words, ranks=ranks),
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=timeout,
            **options,
        )

    def __call__(self, *words, status=0, **options):
        """Run to the end and check the exit status."""
        done = self.attempt(*words, **options)
        assert done.returncode == status, done.stderr
        return done

    def mpi(self):
        return subprocess.check_output(["mpirun", "--version"], text=True)


@pytest.fixture(scope="session")
def qlp(tmp_path_factory):
    os.environ.update(
        # Launchers that share a scratch folder can remove it under each other.
        OMPI_MCA_orte_tmpdir_base=str(tmp_path_factory.mktemp("mpi")),
        OMPI_ALLOW_RUN_AS_ROOT="1",
        OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1",
        OMPI_MCA_rmaps_base_oversubscribe="1",
        PRTE_MCA_rmaps_default_mapping_policy=":oversubscribe",
        # Tests run side by side, so ranks must neither spin nor be tied to a core.
        OMPI_MCA_mpi_yield_when_idle="1",
        OMPI_MCA_hwloc_base_binding_policy="none",
        PRTE_MCA_hwloc_default_binding_policy="none",
        # Probing for network hardware would delay every start.
        OMPI_MCA_pml="ob1",
        # After a non-zero exit, mpirun waits this long for ranks that have already left.
        OMPI_MCA_odls_base_sigkill_timeout="0",
    )
    return Program()


@pytest.fixture(scope="session")
def data():
    """The folder of real networks."""
    if "QLP_TEST_DATA" not in os.environ:
        pytest.skip("QLP_TEST_DATA is not set")
    return Path(os.environ["QLP_TEST_DATA"]).resolve()


@pytest.fixture(scope="session")
def config(tmp_path_factory):
    """A small sweep with every study."""
    return write(tmp_path_factory.mktemp("sweep") / "sweep.toml", SMALL_SWEEP)


@pytest.fixture(scope="session")
def expected(qlp, config):
    """The results of an undisturbed run of it."""
    qlp("run", config, "--out", config.parent / "plain")
    return contents(config.parent / "plain")
