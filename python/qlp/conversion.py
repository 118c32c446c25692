"""Turns each kind of Python graph into an `IndexedGraph`."""

import dataclasses
import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from .errors import InputError
from .indexed_graph import IndexedGraph
from .numbering import Array, number_nodes, object_array

GRAPH_KEYWORDS = ("weights", "bipartite", "columns", "format")
"""The keywords that `indexed` takes in place of the program's reader."""

EDGES, MATRIX = "edge-list", "adjacency-matrix"
SIDE_ATTRIBUTES = ("bipartite", "type")


def indexed(
    graph: Any,
    weights: Hashable = None,
    bipartite: bool | None = None,
    columns: Sequence[Hashable] | None = None,
    format: str | None = None,
) -> IndexedGraph:
    if isinstance(weights, bool | np.bool_):
        weights = True if weights else None
    if _is_instance(graph, "networkx", "Graph"):
        return _from_networkx(graph, weights, bipartite)
    if _is_instance(graph, "igraph", "Graph"):
        return _from_igraph(graph, weights, bipartite)
    if "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(graph):
        return _from_sparse(graph, weights, bipartite)
    if format not in (None, EDGES, MATRIX):
        raise InputError(f"format must be {EDGES!r} or {MATRIX!r} for a table, not {format!r}")
    table, is_edges = as_table(graph)
    if (
        format or (EDGES if is_edges or columns is not None else _layout(table, bipartite))
    ) == MATRIX:
        return _from_dense(table, weights, bipartite)
    return _from_edges(table, weights, bipartite, columns)


def as_table(rows: Any) -> tuple[pd.DataFrame, bool]:
    """Also tells whether the rows are tuples, which stand for edges and never for a matrix."""
    if isinstance(rows, pd.DataFrame):
        return rows, False
    if isinstance(rows, np.ndarray) and rows.ndim == 2:
        return pd.DataFrame(np.asarray(rows)), False
    if isinstance(rows, Iterable) and not isinstance(rows, str | dict):
        listed = list(rows)
        if all(isinstance(row, tuple | list | np.ndarray) for row in listed):
            table = pd.DataFrame(list(map(tuple, listed)), dtype=object)
            return table, all(isinstance(row, tuple) for row in listed)
    raise InputError(
        "expected a NetworkX or igraph graph, a matrix, a table or list of pairs, or a path, "
        f"not this {type(rows).__name__}"
    )


def end_columns(table: pd.DataFrame, columns: Sequence[Hashable] | None = None) -> list[Hashable]:
    """The names of the two columns that hold nodes."""
    names = list(table.columns)
    if table.columns.has_duplicates:
        raise InputError(f"several columns have the same name: {names[:20]}")
    if columns is not None:
        if isinstance(columns, str) or not len(columns) == len(set(columns) & set(names)) == 2:
            raise InputError(f"columns must be two of {names}, not {columns!r}")
        return list(columns)
    if {"source", "target"} <= set(names):
        return ["source", "target"]
    if len(names) == 2 or names == [0, 1, 2]:
        return names[:2]
    raise InputError(f"the node columns are in doubt. Name two of {names[:20]} with columns=")


def _is_instance(graph: object, module: str, name: str) -> bool:
    """Imports nothing, since whoever holds such a graph has imported its module."""
    return isinstance(graph, getattr(sys.modules.get(module), name, ()))


def _layout(table: pd.DataFrame, bipartite: bool | None) -> str:
    height, width = table.shape
    has_column_names = list(table.columns) != list(range(width))
    if has_column_names and height == width and set(table.index) == set(table.columns):
        return MATRIX
    has_only_numbers = all(kind.kind in "biuf" for kind in table.infer_objects().dtypes)
    if not has_only_numbers or {"source", "target"} <= set(table.columns):
        return EDGES
    if has_column_names:
        # In a cross-tabulation, the rows have labels or the columns have a common title.
        if table.index.dtype.kind in "iu" and table.columns.name is None:
            return EDGES
    elif width in (2, 3):
        # Two rows of three numbers may also be three edges, with one in each column.
        if height not in (2, width) and not bipartite:
            return EDGES
    # A two-mode matrix has any shape, so only its entries tell it from edges with further columns.
    elif not bipartite or np.isin(table, (0, 1)).all():
        return MATRIX
    raise InputError(
        f"this {height} by {width} array could be edges or a matrix. Give format={EDGES!r} if "
        f"each row is an edge, or format={MATRIX!r}"
    )


def _from_networkx(graph: Any, weights: Hashable, bipartite: bool | None) -> IndexedGraph:
    labels, places = number_nodes(object_array(graph))
    place_of = dict(zip(graph, places.tolist(), strict=True))
    edges = list(graph.edges(data="weight" if weights is True or weights is None else weights))
    sources, targets = (np.array([place_of[e[end]] for e in edges], np.int64) for end in (0, 1))
    values = None if weights is None else [edge[2] for edge in edges]
    if values and all(value is None for value in values):
        raise _no_weights(weights, {key for *_, data in graph.edges(data=True) for key in data})
    sides = {name: [side for _, side in graph.nodes(data=name)] for name in SIDE_ATTRIBUTES}
    return _with_sides(
        IndexedGraph(labels, sources, targets, _numbers(values)), sides, places, bipartite
    )


def _from_igraph(graph: Any, weights: Hashable, bipartite: bool | None) -> IndexedGraph:
    attributes = graph.vs.attributes()
    names = object_array(graph.vs["name"]) if "name" in attributes else np.arange(graph.vcount())
    labels, places = _number_distinct(names)
    sources, targets = places[np.array(graph.get_edgelist(), np.int64).reshape(-1, 2)].T
    key = "weight" if weights is True else weights
    if key is not None and key not in graph.es.attributes():
        raise _no_weights(weights, graph.es.attributes())
    values = None if key is None else graph.es[key]
    sides = {name: graph.vs[name] for name in SIDE_ATTRIBUTES if name in attributes}
    return _with_sides(
        IndexedGraph(labels, sources, targets, _numbers(values)), sides, places, bipartite
    )


def _with_sides(
    graph: IndexedGraph, attributes: Mapping[str, list[Any]], places: Array, bipartite: bool | None
) -> IndexedGraph:
    """`attributes` are in the user's order of nodes, and `places` are those nodes' numbers."""
    declared = {
        name: np.array(values, np.uint8)[np.argsort(places)]
        for name, values in attributes.items()
        if bipartite is not False and all(np.isscalar(side) and side in (0, 1) for side in values)
    }
    if bipartite:
        if not declared:
            raise InputError("bipartite needs a node attribute 'bipartite' or 'type' of 0 and 1")
        # The program would go on without the sides, since it cannot tell that they were asked for.
        sides, ends = next(iter(declared.values())), np.array([graph.sources, graph.targets])
        is_within = (sides[ends[0]] == sides[ends[1]]) & (ends[0] != ends[1])
        if is_within.any():
            first, second = graph.labels[ends[:, is_within.argmax()]].tolist()
            raise InputError(f"the edge between {first!r} and {second!r} lies within one side")
    return dataclasses.replace(graph, side_attributes=declared)


def _from_edges(
    table: pd.DataFrame,
    weights: Hashable,
    bipartite: bool | None,
    columns: Sequence[Hashable] | None,
) -> IndexedGraph:
    if len(table) == 0:
        raise InputError("the table has no edges")
    ends = end_columns(table, columns)
    further = [name for name in table.columns if name not in ends]
    key = weights
    if weights is True:
        key = further[0] if list(table.columns) == [0, 1, 2] else "weight"
    if key is not None and key not in further:
        raise _no_weights(weights, further)
    values = None if key is None else _numbers(table[key])
    first, second = (_labels_in(table[name]) for name in ends)
    return _joined(first, second, values, bipartite)


def _from_sparse(matrix: Any, weights: Hashable, bipartite: bool | None) -> IndexedGraph:
    if len(matrix.shape) != 2:
        raise InputError("a sparse matrix must have two dimensions")
    # SciPy adds up repeated entries in place, and the user's matrix must stay as it is.
    summed = matrix.tocsr(copy=True)
    summed.sum_duplicates()
    entries = summed.tocoo()
    axes = np.arange(matrix.shape[0]), np.arange(matrix.shape[1])
    return _from_entries(*axes, entries.row, entries.col, entries.data, weights, bipartite)


def _from_dense(table: pd.DataFrame, weights: Hashable, bipartite: bool | None) -> IndexedGraph:
    values = table.to_numpy()
    if values.dtype.kind not in "biufc":
        values = _floats(values, "the entries of a matrix")
    rows, columns = values.nonzero()
    axes = _labels_in(table.index), _labels_in(table.columns)
    return _from_entries(*axes, rows, columns, values[rows, columns], weights, bipartite)


def _from_entries(
    row_labels: Array,
    column_labels: Array,
    rows: Array,
    columns: Array,
    values: Array,
    weights: Hashable,
    bipartite: bool | None,
) -> IndexedGraph:
    if weights is not None and weights is not True:
        raise InputError("a matrix has no attributes. For its entries, give weights=True")
    if values.dtype.kind == "c" or not np.isfinite(values).all():
        raise InputError("the entries of a matrix must be real and finite")
    if len(row_labels) != len(column_labels) and not bipartite:
        raise InputError(
            f"the matrix is {len(row_labels)} by {len(column_labels)}. If rows and columns are "
            "different nodes, give bipartite=True; if each row is an edge, columns=; and if each "
            "column is an edge, transpose it"
        )
    for axis in (row_labels, column_labels):
        _number_distinct(axis)
    # Joining the two axes numbers every node, whether or not it has an entry.
    axes = _joined(row_labels, column_labels, None, bipartite)
    if not bipartite and len(axes.labels) > len(row_labels):
        stray = row_labels[~np.isin(axes.sources, axes.targets)].item(0)
        raise InputError(
            f"{stray!r} labels a row but no column. Label both axes alike, or give bipartite=True "
            "if rows and columns are different nodes"
        )
    is_edge = values != 0
    return IndexedGraph(
        axes.labels,
        axes.sources[rows[is_edge]],
        axes.targets[columns[is_edge]],
        values[is_edge] if weights else None,
        axes.side_attributes,
        axes.left_count,
    )


def _joined(
    first: Array, second: Array, weights: Array | None, bipartite: bool | None
) -> IndexedGraph:
    """Numbers two columns of labels, together or as two sides."""
    if not bipartite:
        labels, places = number_nodes(_concatenated(first, second))
        return IndexedGraph(labels, places[: len(first)], places[len(first) :], weights)
    (left, sources), (right, targets) = number_nodes(first), number_nodes(second)
    sides = {"bipartite": np.repeat([0, 1], [len(left), len(right)])}
    labels = _concatenated(left, right)
    return IndexedGraph(labels, sources, targets + len(left), weights, sides, len(left))


def _concatenated(first: Array, second: Array) -> Array:
    """NumPy's common type could round a large integer, so unlike types are kept as objects."""
    return np.concatenate([first, second], dtype=None if first.dtype == second.dtype else object)


def _labels_in(column: Any) -> Array:
    is_plain = isinstance(column.dtype, np.dtype) and column.dtype.kind in "iuf"
    return np.asarray(column) if is_plain else object_array(column)


def _number_distinct(names: Array) -> tuple[Array, Array]:
    labels, places = number_nodes(names)
    if len(labels) < len(names):
        raise InputError(f"several nodes are called {labels.item(np.bincount(places).argmax())!r}")
    return labels, places


def _numbers(weights: Any) -> Array | None:
    return None if weights is None else _floats(weights, "weights")


def _floats(values: Any, description: str) -> Array:
    try:
        # NumPy would drop the imaginary parts with only a warning.
        return np.asarray(values, object if np.iscomplexobj(values) else None).astype(float)
    except (TypeError, ValueError) as error:
        raise InputError(f"{description} must be real numbers: {error}") from None


def _no_weights(weights: Hashable, known: Iterable[Hashable]) -> InputError:
    name = "weight" if weights is True else weights
    return InputError(f"the edges have no {name!r}. Give weights= one of {sorted(known, key=str)}")
