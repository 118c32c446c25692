"""Says where a chosen parameter lies at an end of its grid, where a wider grid might do better."""

from collections import Counter
from collections.abc import Iterator

import pandas as pd

from ..markup import Html, label_cell, name_cell, note, table, tag
from ..tables import in_score_order
from ..tuning import ENDS, FLAT, HIGHEST, INSIDE, LOWEST, ONLY
from .sweep import Row, rows_by_network

POSITION_TITLES = {
    LOWEST: "At the lowest value",
    INSIDE: "Inside the grid",
    HIGHEST: "At the highest value",
    FLAT: "All values tied, or no edge to tune on",
    ONLY: "Grid of one value",
}
ADVICE = note(
    "Where the choice is at an end of its grid, a wider grid might give that method a higher value."
)


def describe(choices: list[Row]) -> dict[str, str]:
    """For each tuned score of one network, what it chose and how often that was an end."""
    by_score: dict[str, list[Row]] = {}
    for choice in choices:
        by_score.setdefault(choice["method"], []).append(choice)
    return {score: _describe(folds) for score, folds in by_score.items()}


def _describe(folds: list[Row]) -> str:
    values = [fold["value"] for fold in folds]
    chosen = " to ".join(dict.fromkeys(f"{value:.3g}" for value in (min(values), max(values))))
    positions = Counter(fold["position"] for fold in folds)
    remarks = {**{end: f"{end} of the grid" for end in ENDS}, FLAT: "no value did better"}
    parts = [
        remark + (f" in {positions[position]} of {len(folds)} folds" if len(folds) > 1 else "")
        for position, remark in remarks.items()
        if positions[position]
    ]
    return "; ".join([f"{folds[0]['parameter']} = {chosen}", *parts])


def by_network(tuning: pd.DataFrame) -> Iterator[Html]:
    if tuning.empty:
        return
    described = {network: describe(rows) for network, rows in rows_by_network(tuning).items()}
    rows = [
        [
            *[name_cell(network, len(texts))] * (place == 0),
            label_cell(score),
            tag("td", text, class_="prose"),
        ]
        for network, texts in described.items()
        for place, (score, text) in enumerate(texts.items())
    ]
    yield tag("h3", "Tuned parameters")
    yield table(["Network", "Score", "Tuned to"], rows)
    yield ADVICE


def totals(tuning: pd.DataFrame, verdicts: pd.DataFrame) -> Iterator[Html]:
    """The share of choices at each position: of t for precision, and of each tuned score."""
    chosen = {
        f"t of {parity}, for precision": rows["t_position"]
        for parity, rows in verdicts[verdicts["usable"].astype(bool)].groupby("method")
    }
    for score in in_score_order(tuning["method"]):
        for parameter, rows in tuning[tuning["method"] == score].groupby("parameter"):
            chosen[f"{parameter} of {score}"] = rows["position"]
    if not chosen:
        return
    occurring = set(pd.concat(list(chosen.values()))) | {LOWEST, INSIDE, HIGHEST}
    shown = [position for position in POSITION_TITLES if position in occurring]
    shares = [
        [name_cell(name), f"{len(positions):,}", *(_share(positions == p) for p in shown)]
        for name, positions in chosen.items()
    ]
    yield table(["Parameter", "Choices", *(POSITION_TITLES[p] for p in shown)], shares)
    yield ADVICE
    yield note(
        "For precision there is one choice for each network with a usable t; a "
        "ranking score makes one a fold."
    )


def _share(is_there: pd.Series) -> str:
    return f"{is_there.sum():,} ({is_there.mean():.0%})"
