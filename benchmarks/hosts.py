"""Two hosts on one machine: network namespaces with their own names, joined by one link.

They reach nothing else. Making them needs root, and ip from iproute2.
"""

import subprocess
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass


@dataclass(frozen=True)
class Host:
    name: str
    address: str
    pid: int
    """Of a process that keeps the namespaces alive."""

    @property
    def prefix(self) -> list[str]:
        """Words that run a command on this host."""
        return ["nsenter", f"--target={self.pid}", "--net", "--uts"]


@contextmanager
def two_hosts() -> Iterator[list[Host]]:
    """Raises CalledProcessError or OSError where they cannot be made."""
    with ExitStack() as keepers:
        hosts = []
        for number in (1, 2):
            # It ends when its input closes, so also if this process is killed.
            keeper = keepers.enter_context(
                subprocess.Popen(
                    ["unshare", "--net", "--uts", "sh", "-c", "echo ready; exec cat"],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                )
            )
            if not keeper.stdout or not keeper.stdout.readline():
                raise subprocess.CalledProcessError(keeper.wait(), "unshare")
            hosts.append(Host(f"node{number}", f"10.99.0.{number}", keeper.pid))

        link = "ip link add cable netns {} type veth peer name cable netns {}"
        subprocess.run(link.format(*(host.pid for host in hosts)).split(), check=True)
        for host in hosts:
            for command in (
                f"hostname {host.name}",
                f"ip address add {host.address}/24 dev cable",
                "ip link set lo up",
                "ip link set cable up",
            ):
                subprocess.run([*host.prefix, *command.split()], check=True)
        yield hosts
