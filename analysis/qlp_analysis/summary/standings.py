"""Which method comes first under one setting, and which others it clearly leads.

The leader is picked on the test folds, so each test allows for every two methods that could have
been compared: by Holm's correction on one run, and by Nemenyi's test across networks. A lead
across networks must also pass a sign test of the two methods alone.
"""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
import pandas as pd
from scipy import special

from ..folds import by_network, mean
from ..paired import SIGNIFICANCE_LEVEL, compare, is_rounding
from ..results import Results
from ..scores import split_by_time_axis, tuning_metric
from ..tables import METRICS, PARITIES, in_score_order, top_columns
from ..verdict import precisions
from .comparison import uniform_precision
from .corpus import holm, units
from .ranks import LEAST_SCORES, LEAST_UNITS, critical_difference, largest_complete_table, ranks_of
from .sides import AHEAD, NO_USABLE_T, Side, judge, sampler_side, score_side

PRECISION = "precision"


@dataclass(frozen=True)
class Entry:
    """The methods of one run, all by one metric."""

    network: str
    unit: str
    swept: str
    metric: str
    sides: dict[str, Side]
    chance: float
    """The metric's value for a uniform guess, or NaN if that is not known."""
    trial: tuple[str, ...]
    """Equal for runs whose values can be compared: the same folds, metric and ranked pairs."""
    has_listed_negatives: bool = False
    has_one_time: bool = False
    """Whether QLP's samples were measured at a single t."""


@dataclass(frozen=True)
class Standings:
    entries: list[Entry]
    """The runs that have a value for every compared method."""
    runs_left_out: int
    methods_left_out: dict[str, str]
    """Why each lacks a value, where it does."""
    values: pd.DataFrame
    """A row for each run, and a column for each compared method. An unusable parity has 0."""
    ranks: pd.DataFrame
    """A row for each unit, and a column for each compared method, from the best to the worst."""
    leaders: list[str]
    """The methods that share the best mean rank."""
    close: list[str] | None
    """The other methods that are not clearly behind, or None if nothing could be tested."""

    @property
    def swept(self) -> str:
        return self.entries[0].swept

    @property
    def is_sampling(self) -> bool:
        return self.entries[0].metric == PRECISION

    @property
    def has_one_time(self) -> bool:
        return all(entry.has_one_time for entry in self.entries)

    @property
    def folds(self) -> int:
        """Of the first run."""
        return len(self.entries[0].sides[self.leaders[0]].values)

    @property
    def zeros(self) -> Counter[str]:
        """In how many runs each parity has 0 for lack of a usable t."""
        return Counter(n for e in self.entries for n in self.values if e.sides[n].missing)

    @property
    def runs_at_chance(self) -> int:
        """In how many runs the leader is no better than a uniform guess."""
        chances = np.array([entry.chance for entry in self.entries], float)
        excess = self.values[self.leaders[0]].to_numpy() - chances
        return int(((excess < 0) | is_rounding(excess, chances)).sum())


def ranking_entries(results: Results) -> dict[str, Entry]:
    """Each ranked network's scores, by the metric that its parameters were tuned by."""
    columns = [*METRICS, *(f"{metric}_stderr" for metric in METRICS)]
    columns += top_columns(results.ranking.columns)
    ranked = by_network(split_by_time_axis(results)[0], columns)
    unit_of, entries = units(results.networks), {}
    for network in results.networks.to_dict("records"):
        if scores := ranked.get(name := network["network"]):
            metric = tuning_metric(network)
            sides = {score: score_side(score, folds, metric) for score, folds in scores.items()}
            chance = network["chance"] if metric == "average_precision" else math.nan
            pairs = network["candidates"], str(network.get("test_negatives"))
            trial, is_listed = (network["folds_hash"], metric, *pairs), pairs[0] == "listed"
            entries[name] = Entry(
                name, unit_of[name], network["swept"], metric, sides, chance, trial, is_listed
            )
    return entries


def sampling_entries(results: Results) -> dict[str, Entry]:
    """Each tested network's samplers by precision, with each parity at the t of its verdict."""
    networks = results.networks.set_index("network")
    unit_of, chances = units(results.networks), uniform_precision(networks)
    return {
        name: Entry(
            name,
            unit_of[name],
            networks.at[name, "swept"],
            PRECISION,
            {each: sampler_side(each, folds, each in PARITIES) for each, folds in methods.items()},
            chances[name],
            (networks.at[name, "folds_hash"], PRECISION),
            has_one_time=len(methods[PARITIES[0]].at) == 1,
        )
        for name, methods in precisions(results.cv).items()
    }


def standings(entries: list[Entry]) -> Standings | None:
    """None if fewer than two methods can be compared."""
    # Leaving out the networks on which a parity is unusable would flatter that parity, so it has 0
    # there. But if it is unusable on most, those zeros would pass for defeats, so it is left out.
    has_several = len({entry.unit for entry in entries}) > 1
    usable = Counter(n for entry in entries for n, side in entry.sides.items() if not side.missing)

    def value(side: Side) -> float:
        if (
            side.missing == NO_USABLE_T
            and has_several
            and 2 * usable[str(side.name)] >= len(entries)
        ):
            return 0.0
        return math.nan if side.missing else float(mean(side.values))

    wide = pd.DataFrame([{n: value(side) for n, side in e.sides.items()} for e in entries])
    if wide.empty:
        return None
    wide = wide[in_score_order(wide.columns)]
    values = largest_complete_table(wide)
    if values.empty or len(values.columns) < 2:
        return None
    kept = [entries[place] for place in values.index]
    of_unit = values.groupby(np.array([entry.unit for entry in kept])).mean()
    ranks = pd.DataFrame(map(ranks_of, of_unit.to_numpy(float)), columns=values.columns)
    means = ranks.mean().sort_values(kind="stable")
    leaders = list(means.index[means == means.iloc[0]])
    found = Standings(
        entries=kept,
        runs_left_out=len(entries) - len(kept),
        methods_left_out={name: _why_missing(entries, name) for name in wide if name not in values},
        values=values.set_axis([entry.network for entry in kept]),
        ranks=ranks[means.index],
        leaders=leaders,
        close=None,
    )
    close = _close_on_one_run(found) if len(kept) == 1 else _close_across_networks(found)
    return replace(found, close=close)


def is_ahead(ours: Standings, theirs: Standings) -> list[bool]:
    """For each trial that both have, whether our leader is ahead of theirs by more than noise."""
    own, rival = (
        {entry.trial: entry.sides[each.leaders[0]] for entry in each.entries}
        for each in (ours, theirs)
    )
    return [judge(own[trial], rival[trial])["lead"] == AHEAD for trial in own if trial in rival]


def _why_missing(entries: list[Entry], method: str) -> str:
    reasons = [e.sides[method].missing if method in e.sides else "not run" for e in entries]
    counts = Counter(filter(None, reasons))
    share = f" in {counts.total()} of {len(entries)} runs" * (len(entries) > 1)
    return " or ".join(counts) + share


def _close_on_one_run(found: Standings) -> list[str] | None:
    sides, methods = found.entries[0].sides, list(found.ranks)
    tests = {
        (first, second): compare(
            sides[first].values,
            sides[second].values,
            sides[first].noise_variance + sides[second].noise_variance,
        )
        for first, second in combinations(methods, 2)
    }
    corrected = dict(zip(tests, holm([test.p_value for test in tests.values()]), strict=True))
    if np.isnan(list(corrected.values())).all():
        return None

    def is_clear(leader: str, name: str) -> bool:
        pair = leader, name
        return bool(corrected[pair] < SIGNIFICANCE_LEVEL and tests[pair].difference > 0)

    return _not_clearly_behind(found, is_clear)


def _close_across_networks(found: Standings) -> list[str] | None:
    unit_count, method_count = found.ranks.shape
    if unit_count < LEAST_UNITS or method_count < LEAST_SCORES:
        return None
    least_lead = critical_difference(method_count, unit_count)

    # A lead in mean rank can be owed to the other methods alone, so it must also hold head to head.
    def is_clear(leader: str, name: str) -> bool:
        gaps = found.ranks[name] - found.ranks[leader]
        p_value = special.bdtr((gaps < 0).sum(), (gaps != 0).sum(), 0.5)
        return bool(gaps.mean() >= least_lead and p_value < SIGNIFICANCE_LEVEL)

    return _not_clearly_behind(found, is_clear)


def _not_clearly_behind(found: Standings, is_clear: Callable[[str, str], bool]) -> list[str]:
    others = list(found.ranks)[len(found.leaders) :]
    return [name for name in others if not all(is_clear(leader, name) for leader in found.leaders)]
