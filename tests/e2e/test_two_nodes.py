"""A real SLURM whose two nodes are network namespaces."""

import os
import signal

import pytest
from hosts import two_hosts
from run_folders import assert_results, contents, parts, paused, send, status_of, wait_for, write
from slurm_cluster import running_cluster

# Tests of SLURM mostly wait. On one worker, they leave the other workers to keep the cores busy.
pytestmark = pytest.mark.xdist_group("slurm")

CONFIG = """\
folds = 2
t = [0.5, 1.0]
samples = 50
ranking = { t = [0.5] }

[[network]]
model = "barabasi-albert"
nodes = 300
mean_degree = 6
ranks_per_matrix = SHARING
seed = [1, 2]

[slurm]
nodes = 2
ranks_per_node = 1
"""


def network_of(pid):
    return os.readlink(f"/proc/{pid}/ns/net")


# Ranks first work alone, if any network lets them. So the second case loses half of a matrix.
@pytest.mark.parametrize("sharing", ["[1, 2]", "2"])
def test_a_job_that_loses_a_node_is_finished_by_submitting_again(qlp, tmp_path, sharing):
    config, out = write(tmp_path / "c.toml", CONFIG.replace("SHARING", sharing)), tmp_path / "out"
    with running_cluster(two_hosts) as slurm:

        def submit():
            lines = slurm.run(qlp.path, "submit", config, "--out", out, cwd=tmp_path).splitlines()
            return dict(line.split() for line in lines)

        try:
            jobs = submit()
            ranks = wait_for(lambda: len(found := slurm.ranks()) == 2 and found, "the ranks", 0.03)
            wait_for(lambda: parts(out), "the first part")
            with paused(ranks):
                assert set(map(network_of, ranks)) == {network_of(h.pid) for h in slurm.hosts}
                assert "1 running" in slurm.run(qlp.path, "status", out)
                send(slurm.job_processes_on(slurm.hosts[1]), signal.SIGKILL)
            slurm.wait_until_empty()
            assert slurm.field(jobs["merge"], "State") == "FAILED"
            status = status_of(qlp, out)
            assert 0 < status["done"] < status["tasks"]

            jobs = submit()
            slurm.wait_until_empty()
            assert slurm.field(jobs["merge"], "State") == "COMPLETED"
        finally:
            # pytest shows this if the test has failed.
            print(*(log.read_text() for log in out.glob("slurm/*/*.log")))
            slurm.cancel_all()
    qlp("run", config, "--out", tmp_path / "plain", ranks=2)
    assert_results(out, contents(tmp_path / "plain"))
