"""Lists of nodes and pairs on their way to the program, and its tables on their way back."""

import csv
import io
import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from .command import Answer
from .conversion import as_table, end_columns
from .errors import InputError, warn
from .networks import SIDES, FileNetwork, Network, absolute, is_path
from .numbering import object_array, refuse_missing

# In the columns via2 and via3, a label is quoted if it holds a quote or a separator.
LABEL_IN_PATH = re.compile(r'(?:"((?:[^"]|"")*)"|([^|>"]+))(?: [|>] |$)')


def required_name(network: Network, label: Hashable, side: int | None = None) -> str:
    if (name := network.name_of(label, side)) is None:
        where = "" if side is None else f" on the {SIDES[side]} of a pair"
        raise InputError(f"the network has no node {label!r}{where}")
    return name


def nodes_file(network: Network, nodes: Any, scratch: Path) -> Path:
    if is_path(nodes):
        return own_file(network, nodes, "nodes")
    names = []
    for label in nodes:
        if (name := network.name_of(label)) is None:
            warn(f"the network has no node {label!r}")
        else:
            names.append([name])
    if not names:
        raise InputError("nodes has no node of the network")
    (scratch / "nodes").write_text(_text(names), "utf-8")
    return scratch / "nodes"


def pairs_table(pairs: Any, keyword: str) -> pd.DataFrame:
    """The pairs as the columns 0 and 1, under their own index."""
    advice = f"{keyword} must be a list, array or DataFrame of pairs"
    try:
        table, _ = as_table(pairs)
    except InputError:
        raise InputError(advice) from None
    if len(table) == 0:
        return pd.DataFrame(index=table.index, columns=[0, 1])
    if table.shape[1] != 2 and not {"source", "target"} <= set(table.columns):
        raise InputError(f"{advice}, with just two columns or the columns source and target")
    ends = {}
    for side, column in enumerate(end_columns(table)):
        labels = table[column]
        refuse_missing(labels)
        if f"{column}_side" in table:
            labels = zip(table[f"{column}_side"], labels, strict=True)
        ends[side] = object_array(labels)
    return pd.DataFrame(ends, table.index, dtype=object)


def pairs_text(table: pd.DataFrame, name_of: Callable[[Hashable, int], str]) -> str:
    ends = ([name_of(label, side) for label in table[side]] for side in (0, 1))
    return _text([("source", "target"), *zip(*ends, strict=True)])


def read_links(network: Network, answer: Answer) -> pd.DataFrame:
    """The table that the program printed, with the user's labels."""
    text_columns = dict.fromkeys(["source", "target", "via2", "via3"], object)
    table = pd.read_csv(
        answer.output,
        sep="\t",
        dtype=text_columns | {"score": float},
        keep_default_na=False,
        na_values={"score": ["nan", "-nan"]},
    )
    for end in ("source", "target"):
        if (sides := network.sides_of(table[end])) is not None:
            table[f"{end}_side"] = sides
        labels = network.labels_of(table[end])
        table[end] = pd.Series(labels, dtype=labels.dtype)
    if "via2" in table:
        table["via2"] = object_array(_inner_nodes(network, cell) for cell in table["via2"])
        flat = (_inner_nodes(network, cell) for cell in table["via3"])
        table["via3"] = object_array(tuple(zip(n[::2], n[1::2], strict=True)) for n in flat)
    table.attrs["notes"] = answer.notes
    return table


def _inner_nodes(network: Network, cell: str) -> tuple[Hashable, ...]:
    names = [plain or quoted.replace('""', '"') for quoted, plain in LABEL_IN_PATH.findall(cell)]
    return tuple(network.labels_of(names).tolist())


def own_file(network: Network, path: Any, keyword: str) -> Path:
    if not isinstance(network, FileNetwork):
        raise InputError(f"{keyword} must be a list. It can be a path only if the graph is a path")
    return absolute(path)


def _text(rows: Iterable[Sequence[str]]) -> str:
    """Without quotes, the program could take a label for a comment or for several cells."""
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n", quoting=csv.QUOTE_ALL).writerows(rows)
    return text.getvalue()
