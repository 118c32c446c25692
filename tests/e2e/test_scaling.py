"""The crossover that follows from p_G, beside the one that the samplers measure."""

import pytest
from qlp_analysis import crossovers, load, report
from run_folders import write

CONFIG = """\
folds = 0
t = [0, 1]
samples = 1500
probes = 64
[[network]]
model = "barabasi-albert"
nodes = [300, 600, 1200]
mean_degree = 10
"""


def test_the_computed_crossover_is_the_measured_one_and_is_drawn(qlp, tmp_path):
    qlp("run", write(tmp_path / "c.toml", CONFIG), "--out", tmp_path)
    results = load(tmp_path)
    computed = crossovers(results).set_index(["t", "network"])
    assert computed.loc[0, ["a2", "a3"]].isna().all(axis=None)
    measured = results.sampling.set_index(["method", "network"])["crossover"]
    for network, row in computed.loc[1].iterrows():
        for rival in ("a2", "a3"):
            assert row[rival] == pytest.approx(measured[rival, network], rel=0.05)
            assert 0 < row[f"{rival}_stderr"] < 0.02 * row[rival]

    page = report(results, tmp_path / "report").read_text()
    assert "crossover-nodes.pdf" in page
    assert "in 64 probes" in page
