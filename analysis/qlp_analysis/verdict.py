"""Compares the precision of QLP, at its best usable t, with that of the classical samplers."""

from dataclasses import asdict, fields
from typing import Any

import pandas as pd

from .paired import Comparison, compare
from .results import Results

# The paper's condition for a small sampling overhead: at least this share of samples is useful.
MIN_P_GOOD = 0.1

# For each parity, the paper's baseline and the squared control.
COMPARATORS = {
    "even": {"baseline": "a2", "control": "a2_squared"},
    "odd": {"baseline": "a3", "control": "a3_squared"},
}

COLUMNS = ["network", "method", "t", "usable", "estimated", "p_good", "precision"] + [
    f"{role}_{name}"
    for role in ("baseline", "control")
    for name in ("method", "precision", *(field.name for field in fields(Comparison)))
]


def verdicts(results: Results) -> pd.DataFrame:
    """One row for each parity of each cross-validated network.

    `t` has the best mean precision among the times at which the parity's mean `p_good` is at least
    0.1. It is picked on the test folds, which favours QLP. If there is no such time, `usable` is
    false, `t` has the largest `p_good` and nothing is tested.
    """
    rows = [
        {"network": network, **_verdict(cv, parity)}
        for network, cv in results.cv.groupby("network", sort=False)
        for parity in COMPARATORS
    ]
    return pd.DataFrame(rows, columns=COLUMNS)


def _verdict(cv: pd.DataFrame, parity: str) -> dict[str, Any]:
    # The summary that ends a run has this rule too; tests/studies holds both to the same cases.
    walk = cv[cv["method"] == parity]
    means = walk.groupby("t")[["p_good", "precision"]].mean()
    usable = means[means["p_good"] >= MIN_P_GOOD].dropna()
    t = means["p_good"].idxmax() if usable.empty else usable["precision"].idxmax()
    quantum = walk.loc[walk["t"] == t, "precision"].to_numpy()

    row = {
        "method": parity,
        "t": t,
        "usable": not usable.empty,
        "estimated": walk["p_good_stderr"].notna().any(),
        **means.loc[t],
    }
    for role, comparator in COMPARATORS[parity].items():
        classical = cv.loc[cv["method"] == comparator, "precision"]
        comparison = Comparison() if usable.empty else compare(quantum, classical.to_numpy())
        values = {"method": comparator, "precision": classical.mean(), **asdict(comparison)}
        row.update({f"{role}_{name}": value for name, value in values.items()})
    return row
