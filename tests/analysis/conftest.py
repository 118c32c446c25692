"""The package is tested from the checkout, on a stored results file.

format1.h5 was written by qlp 1.0.0 from the configuration in its `config` attribute. Every later
release must read it, so it is never written again. Its karate club network is from W. W. Zachary,
Journal of Anthropological Research 33, 1977.
"""

import shutil
from contextlib import contextmanager
from pathlib import Path

import h5py
import pytest

HERE = Path(__file__).resolve().parent


@pytest.fixture(scope="session")
def stored():
    return HERE / "format1.h5"


@pytest.fixture(scope="session")
def raw(stored):
    """The stored file's networks, through h5py alone."""
    with h5py.File(stored) as file:
        yield file["networks"]


@pytest.fixture(scope="session")
def results(stored):
    from qlp_analysis import load

    return load(stored)


@pytest.fixture
def copy(stored, tmp_path):
    return Path(shutil.copyfile(stored, tmp_path / "results.h5"))


@pytest.fixture
def edit(copy):
    """Opens `copy` for changes, with only the networks named if any are."""

    @contextmanager
    def opened(*kept):
        with h5py.File(copy, "r+") as file:
            for name in set(file["networks"]) - set(kept) if kept else ():
                del file["networks"][name]
            yield file

    return opened


@pytest.fixture
def unsaved_figures(monkeypatch):
    """For tests of a report's text: figures are built and laid out, but their files stay empty."""
    monkeypatch.setattr("matplotlib.figure.Figure.savefig", lambda *_, **__: None)


@pytest.fixture
def made(tmp_path):
    """Writes and loads a file of made-up networks, given as a dictionary or by keyword."""
    from made_up import write

    return lambda named=(), **more: write(tmp_path / "made.h5", dict(named) | more)
