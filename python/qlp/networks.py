"""A network as the program sees it: a file, and the names that the nodes have in that file."""

import functools
import os
import re
from collections.abc import Hashable, Iterable, Mapping
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from .command import Answer, run_command
from .conversion import GRAPH_KEYWORDS, indexed
from .errors import InputError
from .numbering import Array, object_array

Graph: TypeAlias = Any
"""A NetworkX or igraph graph, a SciPy or NumPy matrix, a table or list of edges, or a path."""

Node: TypeAlias = tuple[int, Hashable]
"""A side and a label. The side is 0 unless the two sides were labelled separately."""

SIDES = ("left", "right")
# The program's messages quote a node after one of these words, or name an edge by its place.
NODE_BY_NUMBER = re.compile(r"""\b(between|since|and|no node|such as|first is) ["'](\d+)["']""")
EDGE_BY_PLACE = re.compile(r'by the attribute "weight", edge (\d+) of the file')
WEIGHTS_SOURCE = 'weights from the attribute "weight"'


def is_path(graph: object) -> bool:
    return isinstance(graph, str | os.PathLike)


def absolute(path: Any) -> Path:
    return Path(path).expanduser().absolute()


class FileNetwork:
    """The user's own file. Its labels are text, and the program reads them."""

    def __init__(self, path: Any, options: Mapping[str, Any]):
        self._path = absolute(path)
        self._options = options

    def run(self, command: str, scratch: Path, **more: Any) -> Answer:
        return run_command(command, self._path, {**self._options, **more}, scratch, str)

    def name_of(self, label: Hashable, side: int | None = None) -> str | None:
        return str(label)

    def labels_of(self, names: Iterable[str]) -> Array:
        return object_array(names)

    def sides_of(self, names: Iterable[str]) -> Array | None:
        return None


class MemoryNetwork:
    """A Python graph. The program knows its nodes by their numbers only."""

    def __init__(self, graph: Graph, options: Mapping[str, Any]):
        self.graph = indexed(graph, **{key: options.get(key) for key in GRAPH_KEYWORDS})
        self.options = {key: value for key, value in options.items() if key not in GRAPH_KEYWORDS}
        if self.graph.weights is not None:
            self.options["weights"] = True

    def run(self, command: str, scratch: Path, **more: Any) -> Answer:
        file = scratch / "graph.gt"
        file.write_bytes(self.graph.file_content())

        def reword(message: str) -> str:
            return self.reword(message.replace(str(file), "the graph"))

        return run_command(command, file, self.options | more, scratch, reword)

    def reword(self, message: str) -> str:
        """Replaces the file's format and the node numbers, which the user has never seen."""

        def label(number: Any) -> str:
            return repr(list(self._node_numbers)[int(number)][1])

        def edge(found: re.Match[str]) -> str:
            first, second = self.graph.edge_in_file(int(found[1]) - 1)
            return f"the edge between {label(first)} and {label(second)}"

        message = NODE_BY_NUMBER.sub(lambda found: f"{found[1]} {label(found[2])}", message)
        message = EDGE_BY_PLACE.sub(edge, message).replace(WEIGHTS_SOURCE, "with weights")
        message = message.replace(": graph-tool", ": read from memory")
        return message.replace("the format graph-tool", "a graph in memory")

    def name_of(self, label: Hashable, side: int | None = None) -> str | None:
        """None for an unknown label. `side` is where to look if the sides have separate labels."""
        number = self._node_numbers.get(self._node(label, side))
        return None if number is None else str(number)

    def name_or_new_name(self, label: Hashable, side: int) -> str:
        """A node that the graph lacks gets the next number, as test edges may have such nodes."""
        return str(self._node_numbers.setdefault(self._node(label, side), len(self._node_numbers)))

    def labels_of(self, names: Iterable[str]) -> Array:
        return self.graph.labels[_numbers(names)]

    def sides_of(self, names: Iterable[str]) -> Array | None:
        """None unless the two sides were labelled separately, so that a label may be on both."""
        if self.graph.left_count is None:
            return None
        return np.where(_numbers(names) < self.graph.left_count, *SIDES)

    def _node(self, label: Hashable, side: int | None) -> Node:
        if self.graph.left_count is None:
            return (0, label)
        sides = (0, 1) if side is None else (side,)
        known = [(place, label) for place in sides if (place, label) in self._node_numbers]
        if len(known) == 2:
            raise InputError(
                f"{label!r} is on both sides; write {('left', label)!r} or {('right', label)!r}"
            )
        match label:
            case ("left" | "right" as side_name, own_label) if not known:
                return (SIDES.index(side_name), own_label)
        return known[0] if known else (sides[0], label)

    @functools.cached_property
    def _node_numbers(self) -> dict[Node, int]:
        labels = self.graph.labels.tolist()
        left_count = self.graph.left_count or len(labels)
        return {(int(number >= left_count), label): number for number, label in enumerate(labels)}


Network: TypeAlias = FileNetwork | MemoryNetwork


def network_of(graph: Graph, options: Mapping[str, Any]) -> Network:
    return FileNetwork(graph, options) if is_path(graph) else MemoryNetwork(graph, options)


def _numbers(names: Iterable[str]) -> Array:
    return np.fromiter(map(int, names), np.int64)
