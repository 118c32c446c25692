"""A real one-node SLURM that lives in a scratch folder and listens on loopback."""

import contextlib
import getpass
import ipaddress
import os
import random
import shutil
import socket
import subprocess
from pathlib import Path

from run_folders import living_processes, wait_for

SEARCH_PATH = os.environ["PATH"] + ":/usr/sbin"
PROGRAMS = ("munged", "slurmctld", "slurmd", "sbatch", "scancel", "scontrol", "sinfo", "squeue")
MAX_ARRAY_SIZE = 4

CONFIGURATION = """\
ClusterName=qlp
SlurmctldHost={host}({address})
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser={user}
SlurmdUser={user}
AuthInfo=socket={folder}/munge.socket
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=sched_interval=1,batch_sched_delay=0
MessageTimeout=60
MaxArraySize={max_array_size}
NodeName={host} NodeAddr={address} CPUs=2 RealMemory=4000
PartitionName=main Nodes={host} Default=YES State=UP
"""


class CannotStartError(Exception):
    pass


def missing_programs():
    return [name for name in PROGRAMS if not shutil.which(name, path=SEARCH_PATH)]


def free_ports(address):
    """From below the range that the kernel hands out, so that they stay free."""
    for port in random.SystemRandom().sample(range(20000, 30000), 100):
        with socket.socket() as probe:
            try:
                probe.bind((address, port))
            except OSError:
                continue
        yield port


def loopback_address(host):
    """The daemons listen on whatever address the host's name has."""
    with contextlib.suppress(OSError):
        address = socket.gethostbyname(host)
        if ipaddress.ip_address(address).is_loopback:
            return address
    raise CannotStartError(f"the name {host} is not a loopback address")


class Cluster:
    def __init__(self, folder):
        self.folder = folder
        self.daemons = []
        # Nothing may lead a command to the cluster that the tests happen to run on.
        inherited = ("SLURM", "SBATCH_", "SQUEUE_", "SCANCEL_", "SINFO_", "SCONTROL_")
        self.environment = {k: v for k, v in os.environ.items() if not k.startswith(inherited)} | {
            "PATH": SEARCH_PATH,
            "SLURM_CONF": str(folder / "slurm.conf"),
            "OMPI_MCA_hwloc_base_binding_policy": "none",
            "OMPI_MCA_mpi_yield_when_idle": "1",
        }

    def start(self):
        folder, host = self.folder, socket.gethostname().split(".")[0]
        address = loopback_address(host)
        ports = free_ports(address)
        (folder / "slurm.conf").write_text(
            CONFIGURATION.format(
                host=host,
                address=address,
                ports=[next(ports), next(ports)],
                user=getpass.getuser(),
                folder=folder,
                max_array_size=MAX_ARRAY_SIZE,
            )
        )
        (folder / "state").mkdir()
        (folder / "spool").mkdir()
        (folder / "munge.key").touch(mode=0o600)
        (folder / "munge.key").write_bytes(os.urandom(128))

        files = [f"--{kind}-file={folder}/munge.{kind}" for kind in ("key", "pid", "seed")]
        self._launch("munged", "--foreground", "--force", f"--socket={folder}/munge.socket", *files)
        self._wait_until((folder / "munge.socket").exists)
        self._launch("slurmctld", "-D")
        self._launch("slurmd", "-D")
        self._wait_until(lambda: self.run("sinfo", "-h", "-o%t", check=False).strip() == "idle")

    def _launch(self, *words):
        with (self.folder / f"{words[0]}.log").open("w") as log:
            daemon = subprocess.Popen(
                words,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                env=self.environment,
                cwd=self.folder,
            )
        self.daemons.append(daemon)

    def _wait_until(self, ready):
        def ready_or_dead():
            for daemon in self.daemons:
                if daemon.poll() is not None:
                    log = (self.folder / f"{daemon.args[0]}.log").read_text()
                    raise CannotStartError(f"{daemon.args[0]} ended: {log[-500:]}")
            return ready()

        wait_for(ready_or_dead, "SLURM to start", pause=0.1)

    def stop(self):
        for daemon in reversed(self.daemons):
            daemon.terminate()
            try:
                daemon.wait(30)
            except subprocess.TimeoutExpired:
                daemon.kill()
                daemon.wait()

    def run(self, *words, check=True, **options):
        done = subprocess.run(
            list(map(str, words)), env=self.environment, capture_output=True, text=True, **options
        )
        assert done.returncode == 0 or not check, done.stderr
        return done.stdout

    def field(self, job, name):
        """One of squeue's --Format fields, for a job that may have ended."""
        return self.run("squeue", "-h", "--states=all", f"--jobs={job}", f"-O{name}").strip()

    def wait_until_empty(self):
        wait_for(lambda: not self.run("squeue", "-h"), "the queue to empty", pause=0.3)

    def cancel_all(self):
        self.run("scancel", "--partition=main")
        self.wait_until_empty()

    def ranks(self):
        """The qlp processes of this cluster's jobs."""
        mark = f"SLURM_CONF={self.folder}/".encode()
        found = []
        for pid, name, _, _ in living_processes():
            with contextlib.suppress(OSError):
                if name == "qlp" and mark in Path(f"/proc/{pid}/environ").read_bytes():
                    found.append(pid)
        return found
