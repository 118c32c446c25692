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
from .tables import pairs_table, pairs_text

if TYPE_CHECKING:
    from qlp_analysis import Results

FLAGS = ("verbose", "progress", "stop_file")
PAIR_KEYS = ("test", "validation", "test_negatives", "validation_negatives")
FILE_KEYS = ("path", *PAIR_KEYS)
# A message about a network starts or ends with its name, to which a sweep adds "_" and a suffix.
SUBJECT = r"(^qlp: (warning: |error[^:]*: )?|\(network ')(?P<name>{})[_:' ]"


def run(
    networks: Mapping[str, Graph],
    out: str | os.PathLike[str] | None = None,
    *,
    ranks: int | str = "all",
    **settings: Any,
) -> "Results":
    """Runs an experiment on the named graphs, and returns what `qlp_analysis.load` returns.

    `settings` are the keys of a configuration, with a dictionary for a table. A graph with keys of
    its own is given as `{"graph": graph, "folds": 5}` or `{"graph": graph, "test": pairs}`. With
    the folder `out`, the results are kept, and a later call computes only what is missing.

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
    inputs = _SavedInputs(folder / "graphs")
    tables = []
    for name, given in networks.items():
        own = given if isinstance(given, dict) else {"graph": given}
        keys = {"name": name} | shared | own
        graph = keys.pop("graph", None)
        if is_path(graph):
            keys = {"path": graph, "expand": False} | keys
        elif graph is not None:
            keys = inputs.add(graph, keys)
        tables.append(_with_absolute_paths(keys))
    # One name may start with another, so the longest is tried first.
    names = sorted((str(table["name"]) for table in tables), key=len, reverse=True)
    subject = re.compile(SUBJECT.format("|".join(map(re.escape, names))))

    with scratch_folder() as scratch:
        config = scratch / "experiment.toml"
        config.write_text(toml_text(settings, tables), "utf-8")
        place = rf"{re.escape(str(config))}(:\d+)*"

        def reword(message: str) -> str:
            message = re.sub(rf"{place}: |, {place}", "", message)
            for file, description in inputs.descriptions.items():
                message = message.replace(str(file), description)
            found = subject.search(message)
            network = inputs.networks.get(found["name"]) if found else None
            return network.reword(message) if network else message

        run_command("run", config, flags, scratch, reword)


class _SavedInputs:
    """Python graphs and pairs stay in the run's folder, so that the command line can resume it."""

    def __init__(self, folder: Path):
        self._folder = folder
        self.networks: dict[str, MemoryNetwork] = {}
        self.descriptions: dict[Path, str] = {}
        """What messages should call each file."""

    def add(self, graph: Graph, keys: dict[str, Any]) -> dict[str, Any]:
        """Returns the network's keys, with files in place of its graph and its pairs."""
        name = str(keys["name"])
        network = self.networks[name] = _memory_network(name, graph, keys)
        files: dict[str, Any] = {"path": self._save("graph.gt", network.graph.file_content(), name)}
        for key in PAIR_KEYS:
            if keys.get(key) is None:
                continue
            pairs = pairs_table(keys[key], f"{name}: {key}")
            if len(pairs) == 0:
                raise InputError(f"{name}: {key} has no pairs")
            text = pairs_text(pairs, network.name_or_new_name)
            file = self._save(key, text.encode(), f"{key}=")
            files[key] = {"path": file, "columns": ["source", "target"], "bipartite": False}
        return network.options | files | {"expand": False}

    def _save(self, file_name: str, content: bytes, description: str) -> Path:
        # With the description in the digest, messages can tell equal graphs apart. The digest names
        # a folder, because a report pools only networks whose lists of pairs have one file name.
        digest = hashlib.sha256(f"{description}/".encode() + content).hexdigest()
        file = self._folder / digest[:16] / file_name
        if not file.exists() or file.read_bytes() != content:
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(content)
        self.descriptions[file] = description
        return file


def _memory_network(name: str, graph: Graph, keys: dict[str, Any]) -> MemoryNetwork:
    if "path" in keys:
        raise InputError(f"{name}: give a graph or a path, not both")
    if not isinstance(sweep := keys.get("weights"), list):
        return MemoryNetwork(graph, keys)
    kinds = [kind for kind in sweep if kind is not False]
    if len(kinds) != 1:
        raise InputError(f"{name}: a list of weights must be False and one kind of weights")
    network = MemoryNetwork(graph, keys | {"weights": kinds[0]})
    network.options["weights"] = [kind is not False for kind in sweep]
    return network


def _with_absolute_paths(keys: Mapping[str, Any]) -> dict[str, Any]:
    """The program would look for files beside the configuration, which is in a scratch folder."""

    def resolved(value: Any) -> Any:
        if isinstance(value, Mapping):
            return _with_absolute_paths(value)
        if isinstance(value, list):
            return [resolved(item) for item in value]
        return absolute(value) if is_path(value) and not str(value).startswith("$") else value

    return {key: resolved(value) if key in FILE_KEYS else value for key, value in keys.items()}
