"""Numbers a graph's nodes by their labels, so that the order of insertion does not matter."""

import numbers
from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .errors import InputError

Array = NDArray[Any]


def object_array(items: Iterable[object]) -> Array:
    """Unlike `np.array`, this keeps a tuple as one item, and turns no number into text."""
    return np.fromiter(items, dtype=object)


def refuse_missing(labels: Any) -> None:
    if pd.isna(labels).any():
        raise InputError("a node's label is missing: it is None or NaN")


def number_nodes(mentions: Array) -> tuple[Array, Array]:
    """Returns the distinct labels in order, and each mention's place among them."""
    refuse_missing(mentions)
    if mentions.dtype.kind in "iuf":
        places, labels = pd.factorize(mentions, sort=True)
        return labels, places
    items = mentions.tolist()
    try:
        distinct = dict.fromkeys(items)
    except TypeError as error:
        raise InputError(f"a node's label must be hashable: {error}") from None
    ordered = sorted(distinct, key=_sort_key)
    place_of = {label: place for place, label in enumerate(ordered)}
    places = np.fromiter(map(place_of.__getitem__, items), np.int64, len(items))
    # Plain integers come back in an integer column, which joins with the user's other tables.
    are_integers = all(type(label) is int and abs(label) < 2**63 for label in ordered)
    return np.array(ordered, np.int64) if are_integers else object_array(ordered), places


def _sort_key(label: Hashable) -> tuple[Any, ...]:
    if isinstance(label, str):
        return (1, label)
    if isinstance(label, numbers.Real):
        return (0, label)
    if isinstance(label, tuple):
        return (2, [_sort_key(item) for item in label])
    if isinstance(label, frozenset):
        return (3, sorted(map(_sort_key, label)))
    # The default repr holds an address, which changes between runs. Such labels keep their order.
    kind: Any = type(label)
    return (4, kind.__qualname__, "" if kind.__repr__ is object.__repr__ else repr(label))
