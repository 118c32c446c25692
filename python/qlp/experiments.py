"""Cross-validation and the other studies of `qlp run`."""

import contextlib
import hashlib
import os
import re
import shutil
import tempfile
import weakref
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .command import run_command, scratch_folder
from .configuration import toml_text
from .conversion import GRAPH_KEYWORDS
from .errors import InputError
from .networks import Graph, MemoryNetwork, absolute, is_path

if TYPE_CHECKING:
    from qlp_analysis import Results

FLAGS = ("verbose", "progress", "stop_file")
FILE_KEYS = ("path", "test", "validation", "test_negatives", "validation_negatives")


def run(
    networks: Mapping[str, Graph],
    out: str | os.PathLike[str] | None = None,
    *,
    ranks: int | str = "all",
    **settings: Any,
) -> "Results":
    """Runs an experiment on the named graphs, and returns what `qlp_analysis.load` returns.

    `settings` are the keys of a configuration, with a dictionary for a table. A graph with keys of
    its own is given as `{"graph": graph, "folds": 5}`. With the folder `out`, the results are kept,
    and a later call computes only what is missing.

    >>> ring = [(i, (i + step) % 20) for i in range(20) for step in (1, 2)]
    >>> results = qlp.run({"ring": ring}, folds=2, t=[0.5, 1], ranking={})
    >>> results.networks[["network", "nodes", "edges"]]
      network  nodes  edges
    0    ring     20     40
    """
    # This import takes longer than a small prediction, so only this function pays for it.
    import qlp_analysis

    if not isinstance(networks, Mapping):
        raise InputError('networks must map names to graphs, as in {"name": graph}')
    flags = {key: settings.pop(key, None) for key in FLAGS}
    with contextlib.ExitStack() as cleanup:
        if out is None:
            out = tempfile.mkdtemp(prefix="qlp-run-")
            cleanup.callback(shutil.rmtree, out)
        folder = absolute(out)
        _run_into(folder, networks, settings, flags | {"out": folder, "ranks": ranks})
        results = qlp_analysis.load(folder)
        # A report reads the file again, so a temporary folder lives as long as the results.
        weakref.finalize(results, cleanup.pop_all().close)
    return results


def _run_into(
    folder: Path, networks: Mapping[str, Graph], settings: dict[str, Any], flags: dict[str, Any]
) -> None:
    shared = {key: settings.pop(key) for key in GRAPH_KEYWORDS if key in settings}
    tables = []
    saved: list[tuple[MemoryNetwork, Path, str]] = []
    for name, given in networks.items():
        keys = shared | (given if isinstance(given, dict) else {"graph": given})
        graph = keys.pop("graph", None)
        if is_path(graph):
            keys = {"path": graph, "expand": False} | keys
        elif graph is not None:
            network = _memory_network(name, graph, keys)
            keys = network.options | {"path": _save(network, name, folder), "expand": False}
            saved.append((network, keys["path"], name))
        tables.append({"name": name} | _with_absolute_paths(keys))

    with scratch_folder() as scratch:
        config = scratch / "experiment.toml"
        config.write_text(toml_text(settings, tables), "utf-8")

        def reword(message: str) -> str:
            for network, file, name in saved:
                if str(file) in message:
                    message = network.reword(message, file, name)
            place = rf"{re.escape(str(config))}(:\d+)*"
            return re.sub(rf"{place}: |, {place}", "", message)

        run_command("run", config, flags, scratch, reword)


def _memory_network(name: str, graph: Graph, keys: dict[str, Any]) -> MemoryNetwork:
    if files := [key for key in FILE_KEYS if key in keys]:
        raise InputError(f"{name}: {files[0]} can be given only if the graph is a path")
    if not isinstance(sweep := keys.get("weights"), list):
        return MemoryNetwork(graph, keys)
    kinds = [kind for kind in sweep if kind is not False]
    if len(kinds) != 1:
        raise InputError(f"{name}: a list of weights must be False and one kind of weights")
    network = MemoryNetwork(graph, keys | {"weights": kinds[0]})
    network.options["weights"] = [kind is not False for kind in sweep]
    return network


def _save(network: MemoryNetwork, name: str, folder: Path) -> Path:
    """The graph stays in the folder, so that the command line can resume its plan.json."""
    content = network.graph.file_content()
    # With the name in the digest, equal graphs have separate files, which messages can tell apart.
    digest = hashlib.sha256(f"{name}/".encode() + content).hexdigest()
    file = folder / "graphs" / f"{digest[:16]}.gt"
    if not file.exists() or file.read_bytes() != content:
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(content)
    return file


def _with_absolute_paths(keys: Mapping[str, Any]) -> dict[str, Any]:
    """The program would look for files beside the configuration, which is in a scratch folder."""

    def resolved(value: Any) -> Any:
        if isinstance(value, Mapping):
            return _with_absolute_paths(value)
        if isinstance(value, list):
            return [resolved(item) for item in value]
        return absolute(value) if is_path(value) and not str(value).startswith("$") else value

    return {key: resolved(value) if key in FILE_KEYS else value for key, value in keys.items()}
