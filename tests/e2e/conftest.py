"""Fixtures that run the built program as a user does."""

import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


class Program:
    path = Path(os.environ.get("QLP_BUILD_DIR", ROOT / "build")).resolve() / "qlp"

    def command(self, *words, ranks=1):
        launcher = ["mpirun", "-n", str(ranks)] if ranks > 1 else []
        return [*launcher, str(self.path), *map(str, words)]

    def __call__(self, *words, ranks=1, status=0, timeout=300, **options):
        """Run to the end and check the exit status."""
        done = subprocess.run(
            self.command(*words, ranks=ranks),
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=timeout,
            **options,
        )
        assert done.returncode == status, done.stderr
        return done


@pytest.fixture(scope="session")
def qlp(tmp_path_factory):
    os.environ.update(
        # Launchers that share a scratch folder can remove it under each other.
        OMPI_MCA_orte_tmpdir_base=str(tmp_path_factory.mktemp("mpi")),
        OMPI_ALLOW_RUN_AS_ROOT="1",
        OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1",
        OMPI_MCA_rmaps_base_oversubscribe="1",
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
