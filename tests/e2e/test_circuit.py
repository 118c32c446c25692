"""qlp circuit."""

import gzip
import json
import os
import re
import subprocess
import sys
from importlib.util import find_spec
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from dense_matrices import HAMILTONIANS, hamiltonian_of
from scipy.linalg import cosm, sinm

# Node 3 has only a loop, and so is isolated.
PAW = [(0, 1), (0, 2), (0, 4), (1, 2), (3, 3)]
GRAPHS = {
    "edge": [(0, 1)],
    "paw": PAW,
    "star": [(0, leaf) for leaf in range(1, 12)],
    "complete": list(combinations(range(8), 2)),
}


def write_graph(folder, edges):
    path = folder / "graph.txt"
    path.write_text("".join(f"{a} {b}\n" for a, b in edges))
    return path


def circuit(qlp, *words, **options):
    return json.loads(qlp("circuit", *words, "--json", **options).stdout)


def adjacency_of(edges):
    matrix = np.zeros((np.max(edges) + 1,) * 2)
    for a, b in edges:
        matrix[a, b] = matrix[b, a] = a != b
    return matrix


def exact_probabilities(edges, t, hamiltonian="adjacency"):
    """By parity, source and target."""
    matrix = hamiltonian_of(adjacency_of(edges), hamiltonian)
    return np.array([cosm(matrix * t), sinm(matrix * t)]) ** 2 / len(matrix)


@pytest.fixture(scope="module")
def qiskit_python():
    if "QLP_QISKIT_PYTHON" in os.environ:
        return os.environ["QLP_QISKIT_PYTHON"]
    if not (find_spec("qiskit") and find_spec("qiskit_qasm3_import")):
        pytest.skip("Qiskit is missing, and QLP_QISKIT_PYTHON is not set")
    return sys.executable


@pytest.mark.parametrize("hamiltonian", HAMILTONIANS)
def test_qiskit_finds_the_exact_distribution(qlp, qiskit_python, tmp_path, hamiltonian):
    qasm = tmp_path / "paw.qasm"
    words = ["--t", 0.5, "--error", 1e-3, "--hamiltonian", hamiltonian, "--out", qasm]
    facts = circuit(qlp, write_graph(tmp_path, PAW), *words)
    script = Path(__file__).with_name("qiskit_state.py")
    found = json.loads(subprocess.check_output([qiskit_python, script, qasm]))
    assert found["registers"][:3] == ["parity", "source", "target"]
    assert all(found[count] == facts[count] for count in ("qubits", "gates", "toffolis"))
    exact = np.pad(exact_probabilities(PAW, 0.5, hamiltonian), [(0, 0), (0, 3), (0, 3)])
    assert np.abs(np.reshape(found["probabilities"], (8, 8, 2)).T - exact).sum() <= 1e-3


@pytest.mark.parametrize("name", GRAPHS)
def test_the_counts_are_those_of_the_written_gates(qlp, tmp_path, name):
    network = write_graph(tmp_path, GRAPHS[name])
    facts = circuit(qlp, network)
    qlp("circuit", network, "--out", tmp_path / "out.qasm.gz")
    text = gzip.decompress((tmp_path / "out.qasm.gz").read_bytes()).decode()
    gates = [line for line in text.splitlines()[2:] if not line.startswith(("qubit", "//"))]
    assert all(re.match(r"(negctrl @ )*c*(x|h|ry\(\S+\)) ", gate) for gate in gates)

    # Each use of the oracle adds the looked-up entry to the address once.
    steps = gates.count("cx entry[0], slot[0];")
    bisection = np.ceil(np.log2(adjacency_of(GRAPHS[name]).sum(axis=0).max()))
    written = {
        "walk_steps": steps,
        "lookups": 2 * steps,
        "queries": (4 * bisection + 2) * steps,
        "qubits": sum(map(int, re.findall(r"^qubit\[(\d+)\]", text, re.M))),
        "toffolis": sum(gate.count(",") >= 2 for gate in gates),
        "rotations": sum("ry(" in gate for gate in gates),
        "gates": len(gates),
    }
    assert {count: facts[count] for count in written} == written
    assert facts["least_walk_steps"] < steps <= facts["least_walk_steps"] + 4


def test_the_normalised_walks_steps_do_not_depend_on_the_degrees(qlp, tmp_path):
    for name, bisection in (("edge", 0), ("star", 4)):
        facts = circuit(qlp, write_graph(tmp_path, GRAPHS[name]), "--hamiltonian", "normalized")
        assert (facts["t"], facts["least_walk_steps"]) == (3, 8)
        assert facts["degree_queries"] == 2 * facts["walk_steps"] + 2
        edge_queries = (4 * bisection + 2) * facts["walk_steps"]
        assert facts["queries"] == edge_queries + facts["degree_queries"]


@pytest.mark.parametrize("hamiltonian", HAMILTONIANS)
def test_the_simulation_reports_useful_samples_and_its_error(qlp, tmp_path, hamiltonian):
    words = ["--simulate", "--error", 1e-6, "--t", 1, "--hamiltonian", hamiltonian]
    found = circuit(qlp, write_graph(tmp_path, PAW), *words)["simulation"]
    useful = 1 - adjacency_of(PAW) - np.eye(5)
    even, odd = (exact_probabilities(PAW, 1, hamiltonian) * useful).sum(axis=(1, 2))
    assert (found["p_good_even"], found["p_good_odd"]) == pytest.approx((even, odd), abs=1e-6)
    assert 1e-8 < found["error"] <= 1e-6


def test_labels_are_listed_by_number_and_stay_out_of_the_circuit(qlp, tmp_path):
    network = write_graph(tmp_path, [("kiwi;", "apple"), ("apple", "fig")])
    facts = circuit(qlp, network, "--out", tmp_path / "out.qasm", ranks=2)
    assert facts["labels"] == ["apple", "fig", "kiwi;"]
    assert "apple" not in (tmp_path / "out.qasm").read_text()


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        (["--out", "out.qasm"], r"too large to write: it has \d+ gates in \d+ walk steps"),
        (["--t", 0, "--simulate", "--out", "out.qasm"], r"too large to simulate: .* on \d+ qubits"),
        (["--error", 1e-15], r"too small for doubles: .* about \d+ walk steps.* below 1e-06"),
        (["--error", 0], "too small for doubles"),
        (["--error", 2], "--error must be a number from 0 to 0.5"),
        (["--t", 1e4], r"k_max t = 2e\+08 walk steps"),
        (["--t", 0, "--out", "./graph.txt"], "would replace the input"),
        (["--t", 0, "--out", "missing/out.qasm"], "missing"),
    ],
)
def test_a_refusal_gives_the_size_and_writes_nothing(qlp, tmp_path, words, complaint):
    network = write_graph(tmp_path, [(0, leaf) for leaf in range(1, 20_001)])
    before = network.read_bytes()
    done = qlp("circuit", network, *words, status=2, cwd=tmp_path)
    assert re.search(complaint, done.stderr), done.stderr
    assert (done.stdout, list(tmp_path.iterdir()), network.read_bytes()) == ("", [network], before)
