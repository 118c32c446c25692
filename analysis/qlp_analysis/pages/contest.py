"""What the report says of the queries at equal precision, for each network and across a sweep."""

from collections.abc import Iterator
from itertools import count

import numpy as np
import pandas as pd

from ..figures import fronts as figures
from ..figures.style import RenderedFigure
from ..folds import Methods
from ..fronts import CLASSICAL, COUNTS, MIXED, NO_RESULT, QLP, fronts_of
from ..markup import Html, explained, label_cell, name_cell, note, number, table, tag
from ..paired import is_rounding
from ..summary.corpus import groups
from ..tables import NORMALIZED
from .advice import UNTESTED
from .chart import Curve, chart
from .each_setting import each_setting
from .sweep import Row

TITLE = "Queries at equal precision"
METHOD = (
    "Each side takes its best method and parameter, chosen on other folds than the one that judges "
    "them. QLP's best case has one query a walk step and amplitude amplification. Its circuit has "
    "the steps and neighbour queries that qlp circuit counts. The classical queries are measured, "
    "with nothing remembered from earlier samples. A pair that is drawn again counts again, so a "
    "high precision can rest on very few pairs. “Against few repeats” keeps a rival only with the "
    "walks at which at least half of its samples are different pairs; QLP faces no such test."
)
NORMALIZED_METHOD = (
    " The normalized walk's steps do not grow with the largest degree, but in both counts it also "
    "asks for two degrees a step, and for two more a run."
)
LIMITS = (
    "These are means over folds, and test nothing. A side needs so many queries for at least a "
    "precision, and at the lowest precisions its cheapest method counts. A highest precision holds "
    "only for the values of t or walks that were run: more walks often raise the classical one. "
    "There is no result with a single fold, or where a side finds no test edge."
)
COUNTED = (
    "Every run counts, whatever its seed. A ratio is QLP's queries over the classical side's, at "
    "the precision where it is least."
)
ESTIMATES = (
    "QLP's values are estimated from sources for {names}. Where few start nodes have a likely "
    "test edge, its precision can be off by far more than its standard error."
)
SIDES = {
    QLP: "QLP",
    CLASSICAL: "classical",
    MIXED: "depends on the precision",
    NO_RESULT: NO_RESULT,
}


def _method(contested: pd.DataFrame) -> Html:
    has_normalized = bool((contested["hamiltonian"] == NORMALIZED).any())
    return explained(METHOD, NORMALIZED_METHOD * has_normalized)


def finding(contested: pd.DataFrame) -> str:
    """The contests of `Findings` in one sentence. Runs without a result are not counted."""
    best, circuit = (_decided(contested, name) for name in ("best_case", "circuit"))
    settings = list(contested["swept"].unique())
    where = f" with {settings[0]}" * bool(settings[0])
    where = where if len(settings) == 1 else f" under {len(settings)} settings"
    if best.empty:
        return f"The query contest{where} has no result: each side must find an edge, in two folds."
    queries = "estimated " * bool(best["estimated"].any()) + "queries"
    noun = "networks" if best["unit"].is_unique else "runs"
    runs = contested["network"].nunique()
    total = f"{len(best)} {'comparable ' * (len(best) < runs)}{noun}{where}"
    if runs == 1:
        text = f"At the precisions that both reach on {best['network'].item()}{where}, QLP's best "
        text += f"case needs {_ratios(best.iloc[0])} times the {queries} of classical sampling"
        if not circuit.empty:
            text += f", and its circuit {_ratios(circuit.iloc[0])} times"
    elif (best["cheaper"] == CLASSICAL).all():
        text = f"On {len(best)} of {total}, classical sampling needs fewer "
        text += f"{queries} than QLP's best case, at every precision that both reach"
    else:
        text = f"{_reach(pd.concat([best, circuit]))}, QLP's best case needs fewer {queries} than "
        text += f"equally precise classical sampling on {_cheaper_on(best) or 'none'} of {total}, "
        text += f"and its circuit on {_cheaper_on(circuit) or 'none'}"
    # Where the classical side owes wins to drawing the same pairs again, a quotation must say so.
    owes = _cheaper_on(_decided(contested, "few_repeats")) > _cheaper_on(best)
    return f"{text} ({'counting repeated pairs, ' * owes}{UNTESTED})."


def qlp_share(contested: pd.DataFrame) -> float:
    """The share of decided runs that the classical side does not win outright, or NaN."""
    return float((_decided(contested, "best_case")["cheaper"] != CLASSICAL).mean())


def _decided(contested: pd.DataFrame, counted: str) -> pd.DataFrame:
    return contested[(contested["count"] == counted) & (contested["cheaper"] != NO_RESULT)]


def _cheaper_on(rows: pd.DataFrame) -> int:
    return int((rows["least_ratio"] < 1).sum())


def _reach(rows: pd.DataFrame) -> str:
    """At which precisions QLP is the cheaper side, where it is so at all."""
    if QLP not in (outcomes := set(rows["cheaper"])):
        return "At some precisions"
    return (
        "At some or all precisions" if MIXED in outcomes else "At every precision that both reach"
    )


def by_network(contested: pd.DataFrame) -> Iterator[Html]:
    yield _method(contested)
    header = ["Network", "QLP's count", "Fewer queries", "QLP / classical", "Both reach"]
    rows = (
        [
            name_cell(row["network"]),
            label_cell(COUNTS[row["count"]].label),
            _cheaper_side(row),
            _ratios(row),
            number(row["shared_precision"]),
            _lone_precisions(row),
        ]
        for row in contested.to_dict("records")
    )
    yield table([*header, "Only one side reaches"], rows)
    yield note(f"{LIMITS} ± is a standard error.")
    yield from _estimates(contested)


def _estimates(contested: pd.DataFrame) -> Iterator[Html]:
    names = contested.loc[contested["estimated"], "network"].unique()
    if len(names):
        yield note(
            ESTIMATES.format(names=", ".join(names) if len(names) < 6 else f"{len(names)} networks")
        )


def _cheaper_side(row: Row) -> str:
    if row["cheaper"] == MIXED and row["qlp_cheaper_from"] > 0:
        return f"classical at first; QLP at a precision of {number(row['qlp_cheaper_from'])}"
    return SIDES[row["cheaper"]]


def _factor(ratio: float) -> str:
    # Rounding must not hide which side is ahead.
    return (
        f"{ratio:,.0f}"
        if ratio >= 100
        else number(ratio, ".3g" if abs(ratio - 1) > 0.01 else ".6g")
    )


def _ratios(row: Row) -> str:
    return " to ".join(
        dict.fromkeys(_factor(row[end]) for end in ("least_ratio", "greatest_ratio"))
    )


def _lead(row: Row) -> float:
    """How far QLP's highest precision is above the classical side's; 0 if that is only rounding."""
    qlp, classical = (float(np.nan_to_num(row[f"{side}_precision"])) for side in (QLP, CLASSICAL))
    return 0 if is_rounding(qlp - classical, classical) else qlp - classical


def _lone_precisions(row: Row) -> str:
    if (lead := _lead(row)) == 0:
        return number(np.nan)
    side, error = QLP if lead > 0 else CLASSICAL, row["precision_difference_stderr"]
    margin = "" if np.isnan(error) else f", higher by {abs(lead):.2g} ± {error:.2g}"
    return f"{SIDES[side]}: up to {number(row[f'{side}_precision'])}{margin}"


def network_chart(methods: Methods) -> Iterator[Html]:
    curves = []
    for side, front in fronts_of(methods).items():
        if front and front.highest > 0:
            colour, label = figures.FRONT_STYLES[side]
            precision = np.geomspace(front.highest / 30, front.highest, 50)
            curves.append(
                Curve(label, colour, precision, front.queries_for(precision), np.zeros(50))
            )
    if curves:
        drawn = chart("Queries a useful sample", "Precision", curves, is_log=True)
        yield tag("div", drawn, class_="charts")


def totals(contested: pd.DataFrame, networks: pd.DataFrame) -> Iterator[Html]:
    """The counts of a sweep, for a report that also lists each network."""
    rows = _with_subsets(contested, networks)
    rows = rows[rows.groupby("swept")["network"].transform("nunique") > 1]
    if not rows.empty:
        yield from each_setting(rows, _counts)
        yield note(COUNTED)


def _with_subsets(contested: pd.DataFrame, networks: pd.DataFrame) -> pd.DataFrame:
    rows = contested.merge(networks[["network", "nodes"]])
    return rows.assign(group=rows["network"].map(groups(networks)))


def across_networks(
    contested: pd.DataFrame, networks: pd.DataFrame
) -> Iterator[Html | RenderedFigure]:
    if contested.empty:
        return
    rows = _with_subsets(contested, networks)
    figure_numbers = count(1)

    def one_setting(alike: pd.DataFrame) -> Iterator[Html | RenderedFigure]:
        yield from _counts(alike)
        name = f"query-ratio-{next(figure_numbers)}"
        yield from figures.ratio_against_nodes(alike[alike["count"] == "best_case"], name)

    yield _method(contested)
    yield from each_setting(rows, one_setting)
    yield note(f"{LIMITS} {COUNTED}")
    yield from _estimates(contested)


def _subsets(rows: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    yield "All", rows
    if rows["group"].nunique() > 1:
        yield from rows.groupby("group")
    digits = rows["nodes"].astype(str).str.len()
    if digits.nunique() > 1:
        for length, members in rows.groupby(digits):
            yield f"{10 ** (length - 1):,} to {10**length - 1:,} nodes", members


def _counts(rows: pd.DataFrame) -> Iterator[Html]:
    header = [
        *("", "Networks", "Classical needs fewer", "Depends on the precision", "QLP needs fewer"),
        *("No result", "Median ratio", "Higher precision: classical", "Higher precision: QLP"),
    ]

    def cells(members: pd.DataFrame) -> Iterator[str]:
        yield str(len(members))
        for outcome in (CLASSICAL, MIXED, QLP, NO_RESULT):
            yield str((members["cheaper"] == outcome).sum())
        ratios = members["least_ratio"].dropna()
        yield _factor(ratios.median() if len(ratios) else np.nan)
        lead = np.array([_lead(row) for row in members.to_dict("records")])
        yield from (str((lead < 0).sum()), str((lead > 0).sum()))

    for counted, alike in rows.groupby("count"):
        yield tag("p", tag("strong", f"With QLP's {COUNTS[str(counted)].label}"))
        yield table(header, ([name_cell(name), *cells(some)] for name, some in _subsets(alike)))
