"""Whether QLP is more precise than the classical samplers, at the best t that it can afford."""

from dataclasses import asdict, fields
from typing import Any

import pandas as pd

from .paired import Comparison, compare
from .results import Results

# The paper's condition for a small sampling overhead.
USEFUL_SHARE = 0.1

# For each parity, the paper's baseline and the squared control.
RIVALS = {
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
        for parity in RIVALS
    ]
    return pd.DataFrame(rows, columns=COLUMNS)


def _verdict(cv: pd.DataFrame, parity: str) -> dict[str, Any]:
    walk = cv[cv["method"] == parity]
    means = walk.groupby("t")[["p_good", "precision"]].mean()
    usable = means[means["p_good"] >= USEFUL_SHARE].dropna()
    t = means["p_good"].idxmax() if usable.empty else usable["precision"].idxmax()
    ours = walk.loc[walk["t"] == t, "precision"].to_numpy()

    row = {
        "method": parity,
        "t": t,
        "usable": not usable.empty,
        "estimated": walk["p_good_stderr"].notna().any(),
        **means.loc[t],
    }
    for role, rival in RIVALS[parity].items():
        theirs = cv.loc[cv["method"] == rival, "precision"]
        comparison = Comparison() if usable.empty else compare(ours, theirs.to_numpy())
        facts = {"method": rival, "precision": theirs.mean(), **asdict(comparison)}
        row.update({f"{role}_{name}": value for name, value in facts.items()})
    return row
