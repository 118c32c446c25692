"""How networks are pooled: into groups, into units that count once, and into families of tests."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..folds import Array

UNGROUPED = "ungrouped"
ALL, GROUP = "all", "group"  # The values of the column `scope`.


def groups(networks: pd.DataFrame) -> dict[str, str]:
    """Each network's group. Without one it goes with its model, or else with UNGROUPED."""
    return {
        network: next((name for name in names if pd.notna(name)), UNGROUPED)
        for network, *names in networks[["network", "group", "model"]].itertuples(index=False)
    }


def units(networks: pd.DataFrame) -> dict[str, str]:
    """A key that is shared by the seeds of one model setting, and by the runs of one graph.

    Those are repeats and not further evidence, so a test across networks counts them once.
    """
    return {
        row.network: row.input_hash
        if pd.isna(row.model)
        else f"{row.model} {row.nodes} {row.model_mean_degree}"
        for row in networks.itertuples()
    }


def scopes(rows: pd.DataFrame) -> Iterator[tuple[str, str | None, pd.DataFrame]]:
    """The scope, group and rows of all networks, and then of each group if there are several."""
    yield ALL, None, rows
    if rows["group"].nunique() > 1:
        for group, members in rows.groupby("group"):
            yield GROUP, group, members


def holm(p_values: ArrayLike) -> Array:
    """Holm's adjusted p-values, which hold however the tests depend on each other.

    NaN stands for no test: it stays, and does not count.
    """
    adjusted = np.array(p_values, float)
    order = np.argsort(adjusted)[: np.count_nonzero(~np.isnan(adjusted))]
    scaled = adjusted[order] * np.arange(len(order), 0, -1)
    adjusted[order] = np.minimum(np.maximum.accumulate(scaled), 1)
    return adjusted
