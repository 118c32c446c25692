"""A real SLURM in a scratch folder: one node on loopback, or one on each of some test hosts."""

import contextlib
import getpass
import ipaddress
import os
import random
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path
from types import SimpleNamespace

import pytest
from run_folders import living_processes, wait_for

SEARCH_PATH = os.environ["PATH"] + ":/usr/sbin"
PROGRAMS = ("munged", "slurmctld", "slurmd", "sbatch", "scancel", "scontrol", "sinfo", "squeue")
MAX_ARRAY_SIZE = 6

CONFIGURATION = """\
ClusterName=qlp
SlurmctldHost={host}({address})
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
{listening}
SlurmUser={user}
SlurmdUser={user}
AuthInfo=socket={folder}/munge.socket
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool/%n
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd-%n.pid
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=sched_interval=1,batch_sched_delay=0
MessageTimeout=60
MaxArraySize={max_array_size}
{nodes}
PartitionName=main Nodes=ALL Default=YES State=UP
PartitionName=closed Nodes=ALL State=DOWN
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


def this_host():
    """The daemons listen on whatever address the host's name has."""
    host = socket.gethostname().split(".")[0]
    with contextlib.suppress(OSError):
        address = socket.gethostbyname(host)
        if ipaddress.ip_address(address).is_loopback:
            return SimpleNamespace(name=host, address=address, prefix=[])
    raise CannotStartError(f"the name {host} is not a loopback address")


class Cluster:
    def __init__(self, folder, hosts=None):
        self.folder = folder
        self.hosts = hosts or [this_host()]
        # The first host is the controller and the login node too.
        self.login = self.hosts[0].prefix
        self.daemons = {}
        # Nothing may lead a command to the cluster that the tests happen to run on.
        inherited = ("SLURM", "SBATCH_", "SQUEUE_", "SCANCEL_", "SINFO_", "SCONTROL_")
        self.environment = {k: v for k, v in os.environ.items() if not k.startswith(inherited)} | {
            "PATH": SEARCH_PATH,
            "SLURM_CONF": str(folder / "slurm.conf"),
        }

    def start(self):
        folder, first = self.folder, self.hosts[0]
        ports = free_ports("127.0.0.1" if first.prefix else first.address)
        node = "NodeName={0.name} NodeAddr={0.address} CPUs=2 RealMemory=4000"
        (folder / "slurm.conf").write_text(
            CONFIGURATION.format(
                host=first.name,
                address=first.address,
                nodes="\n".join(map(node.format, self.hosts)),
                # Test hosts have only their own link, and names that do not resolve.
                listening=""
                if first.prefix
                else "CommunicationParameters=NoCtldInAddrAny,NoInAddrAny",
                ports=[next(ports), next(ports)],
                user=getpass.getuser(),
                folder=folder,
                max_array_size=MAX_ARRAY_SIZE,
            )
        )
        (folder / "state").mkdir()
        (folder / "munge.key").touch(mode=0o600)
        (folder / "munge.key").write_bytes(os.urandom(128))

        files = [f"--{kind}-file={folder}/munge.{kind}" for kind in ("key", "pid", "seed")]
        socket_option = f"--socket={folder}/munge.socket"
        self._launch(first, "munged", "--foreground", "--force", socket_option, *files)
        self._wait_until((folder / "munge.socket").exists)
        self._launch(first, "slurmctld", "-D")
        for host in self.hosts:
            (folder / "spool" / host.name).mkdir(parents=True)
            self._launch(host, "slurmd", "-D", "-N", host.name)
        self._wait_until(
            lambda: set(self.run("sinfo", "-h", "-o%t", check=False).split()) == {"idle"}
        )

    def _launch(self, host, *words):
        path = self.folder / f"{words[0]}-{host.name}.log"
        with path.open("w") as log:
            daemon = subprocess.Popen(
                [*host.prefix, *words],
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                env=self.environment,
                cwd=self.folder,
            )
        self.daemons[path] = daemon

    def _wait_until(self, ready):
        def ready_or_dead():
            for log, daemon in self.daemons.items():
                if daemon.poll() is not None:
                    raise CannotStartError(f"{log.stem} ended: {log.read_text()[-500:]}")
            return ready()

        wait_for(ready_or_dead, "SLURM to start", pause=0.1)

    def stop(self):
        for daemon in reversed(self.daemons.values()):
            daemon.terminate()
            try:
                daemon.wait(30)
            except subprocess.TimeoutExpired:
                daemon.kill()
                daemon.wait()

    def run(self, *words, check=True, **options):
        done = subprocess.run(
            [*self.login, *map(str, words)],
            env=self.environment,
            capture_output=True,
            text=True,
            **options,
        )
        assert done.returncode == 0 or not check, done.stderr
        return done.stdout

    def field(self, job, name):
        """One of squeue's --Format fields, for a job that may have ended."""
        return self.run("squeue", "-h", "--states=all", f"--jobs={job}", f"-O{name}").strip()

    def wait_until_empty(self):
        wait_for(lambda: not self.run("squeue", "-h"), "the queue to empty", pause=0.3)

    def cancel_all(self):
        self.run("scancel", "--me")
        self.wait_until_empty()

    def _job_processes(self):
        """The id and name of each process that this cluster's jobs have started."""
        marks = (f"SLURM_CONF={self.folder}/".encode(), b"SLURM_JOB_ID=")
        for pid, name, _, _ in living_processes():
            with contextlib.suppress(OSError):
                environment = Path(f"/proc/{pid}/environ").read_bytes()
                if all(mark in environment for mark in marks):
                    yield pid, name

    def ranks(self):
        return [pid for pid, name in self._job_processes() if name == "qlp"]

    def job_processes_on(self, host):
        network = Path(f"/proc/{host.pid}/ns/net")
        found = []
        for pid, _ in self._job_processes():
            with contextlib.suppress(OSError):
                if network.samefile(f"/proc/{pid}/ns/net"):
                    found.append(pid)
        return found


@contextlib.contextmanager
def running_cluster(make_hosts=contextlib.nullcontext):
    """Skips the test where SLURM cannot run, except in CI."""
    # Not under pytest's folder, whose path can be too long for a socket.
    with (
        tempfile.TemporaryDirectory(prefix="qlp-slurm-") as folder,
        contextlib.ExitStack() as stack,
    ):
        try:
            if missing := missing_programs():
                raise CannotStartError(f"no {', '.join(missing)}")
            cluster = Cluster(Path(folder), stack.enter_context(make_hosts()))
            stack.callback(cluster.stop)
            cluster.start()
        except (CannotStartError, OSError, subprocess.CalledProcessError) as error:
            if os.environ.get("CI") == "true":
                raise
            pytest.skip(f"SLURM cannot run here: {error}")
        yield cluster
