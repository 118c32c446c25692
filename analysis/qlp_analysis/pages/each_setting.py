"""Repeats a part of the report for each combination of the swept settings."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

import pandas as pd

from ..markup import Html, note, tag

Part = TypeVar("Part")


def each_setting(
    rows: pd.DataFrame, render: Callable[[pd.DataFrame], Iterable[Part]]
) -> Iterator[Html | Part]:
    """Renders the rows that share a value of `swept`, under a heading if anything is swept."""
    for swept, members in rows.groupby("swept", sort=False):
        parts = list(render(members))
        if parts and is_swept(rows):
            yield tag("h3", f"With {swept}" if swept else "Other networks", class_="swept")
        yield from parts


def is_swept(rows: pd.DataFrame) -> bool:
    return bool((rows["swept"] != "").any())


def explanation(rows: pd.DataFrame) -> Iterator[Html]:
    if is_swept(rows):
        yield note(
            "A graph or model was run under several settings. Those runs answer different "
            "questions, so each setting is counted by itself."
        )
