"""Compares the precision of QLP, at its best usable t, with that of the classical samplers."""

import math
from dataclasses import asdict, fields
from typing import Any

import pandas as pd

from .paired import Comparison, compare
from .results import Results

# The paper's condition for a small sampling overhead: at least this share of samples is useful.
MIN_P_GOOD = 0.1
# An estimate is lost in its noise where it is less than so many standard errors.
NOISE_ERRORS = 2

# For each parity, the paper's baseline and the squared control.
COMPARATORS = {
    "even": {"baseline": "a2", "control": "a2_squared"},
    "odd": {"baseline": "a3", "control": "a3_squared"},
}

ROLES = tuple(COMPARATORS["even"])
COLUMNS = [
    *("network", "method", "t", "usable", "estimated", "p_good", "precision"),
    *(
        f"{role}_{name}"
        for role in ROLES
        for name in ("method", "precision", *(field.name for field in fields(Comparison)))
    ),
    "precision_stderr",
    *(f"{role}_in_noise" for role in ROLES),
]


def verdicts(results: Results) -> pd.DataFrame:
    """One row for each parity of each cross-validated network.

    `t` has the best mean precision among the times at which the parity's mean `p_good` is at least
    0.1; for probes, two standard errors are taken off first. It is picked on the test folds, which
    favours QLP. If there is no such time, `usable` is false, `t` has the largest `p_good` and
    nothing is tested. Nor is anything where either precision is lost in its noise, which
    `baseline_in_noise` and `control_in_noise` tell.
    """
    rows = [
        {"network": network, **_verdict(cv, parity)}
        for network, cv in results.cv.groupby("network", sort=False)
        for parity in COMPARATORS
    ]
    return pd.DataFrame(rows, columns=COLUMNS)


def _verdict(cv: pd.DataFrame, parity: str) -> dict[str, Any]:
    # The summary that ends a run has this rule too; tests/studies holds both to the same cases.
    cv = cv.assign(precision=unclipped_precision(cv))
    walk = cv[cv["method"] == parity]
    means = walk.groupby("t")[["p_good", "precision"]].mean()
    usable = means[means["p_good"] >= MIN_P_GOOD].dropna()["precision"]
    if walk["precision_unclipped"].notna().any():
        # The highest of many noisy values would be one of the noisiest.
        errors = {t: _error_of_mean(folds) for t, folds in walk.groupby("t")}
        usable = (usable - NOISE_ERRORS * pd.Series(errors)).dropna()
    t = means["p_good"].idxmax() if usable.empty else usable.idxmax()
    quantum = walk[walk["t"] == t]

    row = {
        "method": parity,
        "t": t,
        "usable": not usable.empty,
        "estimated": walk["p_good_stderr"].notna().any(),
        **means.loc[t].clip(0, 1),
        "precision_stderr": _error_of_mean(quantum),
    }
    for role, comparator in COMPARATORS[parity].items():
        classical = cv[cv["method"] == comparator]
        pair = (quantum, classical)
        in_noise = any(map(is_lost_in_noise, pair))
        comparison = Comparison()
        if not (usable.empty or in_noise):
            noise = sum((folds["precision_stderr"].fillna(0) ** 2).mean() for folds in pair)
            comparison = compare(
                quantum["precision"].to_numpy(), classical["precision"].to_numpy(), noise
            )
        values = {"method": comparator, "precision": classical["precision"].mean()}
        values |= {**asdict(comparison), "in_noise": in_noise}
        row.update({f"{role}_{name}": value for name, value in values.items()})
    return row


def unclipped_precision(cv: pd.DataFrame) -> pd.Series:
    """The precision to average. Clipping each fold's estimate would bias their mean."""
    return cv["precision_unclipped"].fillna(cv["precision"])


def _error_of_mean(folds: pd.DataFrame) -> float:
    """What estimating adds to the mean precision over these folds; NaN for exact values."""
    errors = folds["precision_stderr"].dropna()
    return math.sqrt((errors**2).sum()) / len(errors) if len(errors) else math.nan


def is_lost_in_noise(folds: pd.DataFrame) -> bool:
    """Whether the mean precision, or in some fold its denominator, cannot be told from 0."""
    return bool(
        (folds["p_good"] < NOISE_ERRORS * folds["p_good_stderr"]).any()
        or unclipped_precision(folds).mean() < NOISE_ERRORS * _error_of_mean(folds)
    )
