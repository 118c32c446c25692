"""What a reader must know before any number: missing networks, and doubts about the input."""

from collections.abc import Iterator

import pandas as pd

from ..markup import Html, collapsible, tag
from .sweep import Row


def partial_files(files: pd.DataFrame) -> Iterator[Html]:
    for file in files[files["partial"]].itertuples():
        missing = file.missing_networks.split("\n")
        summary = f"{file.file} is partial. Networks that had not finished: {len(missing)}."
        yield tag("aside", collapsible(summary, tag("p", ", ".join(missing))))


def reading_warnings(networks: list[Row]) -> Iterator[Html]:
    """Every warning in full. Networks with the same warning share a line."""
    names_under: dict[str, list[str]] = {}
    for network in networks:
        for warning in network["reading_warnings"].split("\n"):
            if warning:
                names_under.setdefault(warning, []).append(network["network"])
    if not names_under:
        return
    items = [
        tag("li", tag("bdi", ", ".join(names)), ": ", tag("bdi", warning))
        for warning, names in names_under.items()
    ]
    yield tag(
        "aside",
        tag("strong", "Warning: a file may have been read as the wrong graph. "),
        "Settle these doubts of the reader before you quote a number that rests on these networks.",
        tag("ul", *items),
        role="alert",
    )
