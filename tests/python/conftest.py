"""The package is tested from the checkout, with the program of the build under test."""

import io
import os
import subprocess
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

ROOT = Path(__file__).resolve().parents[2]
PACKAGES = [str(ROOT / "python"), str(ROOT / "analysis")]
PROGRAM = Path(os.environ.get("QLP_BUILD_DIR", ROOT / "build")).resolve() / "qlp"


@pytest.fixture(autouse=True)
def own_folder(mpi_settings, monkeypatch, tmp_path):
    monkeypatch.setenv("QLP_PROGRAM", str(PROGRAM))
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join(PACKAGES))
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def club():
    """Zachary's karate club, which is also written to club.txt with its weights."""
    graph = nx.karate_club_graph()
    nx.write_weighted_edgelist(graph, "club.txt")
    return graph


@pytest.fixture
def command_line():
    def output(words):
        return subprocess.check_output([PROGRAM, *words.split()], text=True)

    return output


@pytest.fixture
def command_table(command_line):
    def table(words):
        return pd.read_csv(io.StringIO(command_line(words)), sep="\t")

    return table
