"""What a conclusion rests on: the standings and the query contests of runs under one setting."""

from dataclasses import dataclass

import pandas as pd

from ..pairing import setting_order
from ..results import Results
from .corpus import units
from .standings import Standings, ranking_entries, sampling_entries, standings


@dataclass(frozen=True)
class Findings:
    swept: str
    compared: list[Standings]
    """Of the ranking scores and then of the samplers, as far as they can be compared."""
    contested: pd.DataFrame
    """The runs' rows of `contests`, with the column `unit`."""


class Evidence:
    """Reads the results once, for the findings of any set of runs."""

    def __init__(self, results: Results, contested: pd.DataFrame) -> None:
        self._results, self._unit_of = results, units(results.networks)
        self._tasks = ranking_entries(results), sampling_entries(results)
        self._contested = contested.assign(unit=contested["network"].map(self._unit_of))

    def of(self, names: list[str], swept: str) -> Findings:
        tables = (standings([task[name] for name in names if name in task]) for task in self._tasks)
        contested = self._contested[self._contested["network"].isin(names)]
        return Findings(swept, [table for table in tables if table], contested)

    def by_setting(self) -> list[Findings]:
        """First the setting with most kinds of result, then most networks, then the reference."""
        networks, found = self._results.networks, []
        for swept, names in networks[networks["folds"] > 0].groupby("swept")["network"]:
            each = self.of(list(names), swept)
            kinds = len(each.compared) + (not each.contested.empty)
            size = names.map(self._unit_of).nunique()
            found.append(((-kinds, -size, setting_order(self._results.swept_values[swept])), each))
        return [each for _, each in sorted(found, key=lambda pair: pair[0])]
