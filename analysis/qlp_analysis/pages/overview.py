"""The first page of a sweep: the answer, mean ranks, where QLP wins, and the list of networks."""

from collections.abc import Iterator

import pandas as pd

from ..figures import advantage, ranks
from ..figures.style import RenderedFigure
from ..markup import (
    Html,
    collapsible,
    counted,
    explained,
    join,
    label_cell,
    name_cell,
    note,
    number,
    p_equals,
    p_value,
    table,
    tag,
)
from ..results import Results
from ..scores import metric_title, split_by_time_axis, top_metrics_of
from ..sections import NO_VERDICT, metric_table
from ..summary.corpus import ALL
from ..summary.ranks import LEAST_SCORES, LEAST_UNITS, mean_ranks
from ..summary.tally import tally
from ..summary.trend import PROPERTIES, trend
from ..topology import WEDGES
from . import answer, grid_ends, held_out, network_list, side_by_side
from .document import Section
from .each_setting import each_setting, is_swept
from .ranking_terms import definitions, has_any, other_metrics, protocol
from .sweep import METHOD_TITLES, QUESTIONS, Row, Sweep


def sections_of(sweep: Sweep) -> Iterator[Section]:
    results = sweep.results
    if sweep.comparisons.empty:
        yield "verdict", "Verdict", [NO_VERDICT]
    else:
        tallied = tally(sweep.comparisons, results.networks)
        networks = results.networks.to_dict("records")
        parts = [*answer.headline(tallied), *other_metrics(networks), *protocol(networks)]
        yield "verdict", "Verdict", parts
        settings = side_by_side.section(results, sweep.setting_differences, each_network=False)
        yield side_by_side.ANCHOR, side_by_side.TITLE, settings
        yield "groups", "By group", each_setting(tallied, answer.by_group)
        ranked = _ranking(mean_ranks(results), tallied, has_any(networks, "validation"))
        yield "mean-ranks", "Mean ranks", ranked
        yield "top", "Top of the ranking", _top_metrics(results)
        yield "where", "Where QLP wins", _where(sweep)
        yield "grid-ends", "Chosen parameters", _chosen_parameters(sweep)
        yield "test-edges", "Test edges", each_setting(results.networks, held_out.totals)
    yield "networks", "Networks", network_list.sortable_table(sweep)


def _top_metrics(results: Results) -> Iterator[Html]:
    """Each network keeps its own row, since a mean over networks would mix unlike candidates."""
    scores = split_by_time_axis(results)[0]
    if not (top := top_metrics_of(scores)):
        return
    yield tag(
        "p",
        "Each score's mean over folds, and below it their standard deviation if there are several. "
        "The best mean is bold. The verdict and the mean ranks do not use these metrics.",
    )
    yield from definitions(top)
    for metric in top:
        yield collapsible(metric_title(metric), metric_table(scores, metric))


def _chosen_parameters(sweep: Sweep) -> Iterator[Html]:
    tuning = sweep.results.tuning

    def totals(verdicts: pd.DataFrame) -> Iterator[Html]:
        return grid_ends.totals(tuning[tuning["swept"] == verdicts["swept"].iloc[0]], verdicts)

    return each_setting(sweep.verdicts, totals)


def _ranking(
    ranked: pd.DataFrame, tallied: pd.DataFrame, has_validation: bool
) -> Iterator[Html | RenderedFigure]:
    def under_one_setting(rows: pd.DataFrame) -> Iterator[Html | RenderedFigure]:
        swept = rows["swept"].iloc[0]
        yield from _mean_ranks(ranked[ranked["swept"] == swept], _figure_suffix(tallied, swept))
        yield from answer.against_each_score(rows, has_validation)

    return each_setting(tallied, under_one_setting)


def _figure_suffix(rows: pd.DataFrame, swept: str) -> str:
    return f"-setting{list(rows['swept'].unique()).index(swept) + 1}" if is_swept(rows) else ""


def _mean_ranks(ranked: pd.DataFrame, suffix: str) -> Iterator[Html | RenderedFigure]:
    if ranked.empty:
        return
    overall = ranked[ranked["scope"] == ALL]
    first = overall.iloc[0]
    if first["units"] < first["networks"]:
        text = f"{counted(first['units'], 'distinct network')}, "
        text += "after seeds and repeats were averaged. "
    else:
        text = f"{counted(first['units'], 'network')}. "
    text = f"By average precision, the scores are ranked on n = {text}"
    if pd.isna(first["p_value"]):
        text += f"Nothing could be tested: that takes at least n = {LEAST_UNITS} and "
        text += f"{LEAST_SCORES} scores."
    else:
        text += f"Friedman's test that all rank alike gives {p_equals(first['corrected_p_value'])}"
        is_corrected = first["corrected_p_value"] > first["p_value"]
        text += (
            ", after Holm's correction over this report's tests of ranks." if is_corrected else "."
        )
    yield tag("p", text)
    if left_out := list(overall.loc[overall["mean_rank"].isna(), "method"]):
        yield tag("aside", f"Left out, since some networks lack them: {', '.join(left_out)}.")
    if count := first["networks_left_out"]:
        yield tag("aside", f"Networks left out, since they lack one of these scores: {count}.")
    yield note(
        "A mean rank judges one score used on every network. The best classical score of the "
        "verdict is picked anew for each network, which makes it a harder rival than any one score."
    )
    yield from ranks.diagrams(ranked, suffix)

    scores = list(overall["method"])
    parts = [("All networks", overall), *ranked[ranked["scope"] != ALL].groupby("group")]
    rows = [
        [
            name_cell(name),
            str(part["units"].iloc[0]),
            str(part["networks_left_out"].iloc[0]),
            p_value(part["corrected_p_value"].iloc[0]),
            number(part["critical_difference"].iloc[0], ".2f"),
            *(
                number(rank, ".2f")
                for rank in part.set_index("method")["mean_rank"].reindex(scores)
            ),
        ]
        for name, part in parts
    ]
    header = ["Group", "n", "Networks left out", "Friedman p, corrected", "CD", *scores]
    yield collapsible("Mean ranks by average precision, as a table", table(header, rows))


def _where(sweep: Sweep) -> Iterator[Html | RenderedFigure]:
    if sweep.structure_error:
        return
    yield explained(
        "Clustering is the mean local coefficient. Degree spread is the standard deviation of the "
        "degrees over their mean. These properties go with each other and with the groups, so a "
        "trend describes this collection of networks and shows no cause.",
    )
    if count := sweep.structure["clustering_stderr"].count():
        yield note(
            f"On {count} of the networks, clustering is estimated from {WEDGES:,} nodes drawn with "
            f"a fixed seed. Its standard error is at most {0.5 / WEDGES**0.5:.4f}."
        )
    trends = trend(sweep.comparisons, sweep.structure, sweep.results.networks)

    def under_one_setting(compared: pd.DataFrame) -> Iterator[Html | RenderedFigure]:
        swept = compared["swept"].iloc[0]
        suffix = _figure_suffix(sweep.comparisons, swept)
        yield from advantage.against_structure(compared, sweep.structure, suffix)
        if not (own := trends[trends["swept"] == swept]).empty:
            yield from _trend_tables(own)

    yield from each_setting(sweep.comparisons, under_one_setting)
    if not trends.empty:
        yield note(
            "The thirds count every run that has a result. The rank correlation is with QLP's "
            "ratio to its rival, over distinct networks."
        )


def _trend_tables(trends: pd.DataFrame) -> Iterator[Html]:
    for name, title in PROPERTIES.items():
        contests = trends[trends["property"] == name].groupby(["against", "method"], sort=False)
        rows = [_trend_row(thirds.to_dict("records")) for _, thirds in contests]
        header = ["", "QLP", "Lowest third", "Middle third", "Highest third", "Rank correlation"]
        yield collapsible(f"How often QLP is ahead, by {title.lower()}", table(header, rows))


def _trend_row(thirds: list[Row]) -> list[str]:
    cells = {
        third["third"]: join(
            [
                f"{third['ahead']} of {third['networks']}",
                tag("small", f"{third['lowest']:.3g} to {third['highest']:.3g}"),
            ]
        )
        for third in thirds
    }
    return [
        name_cell(QUESTIONS[thirds[0]["against"]]),
        label_cell(METHOD_TITLES[thirds[0]["method"]]),
        *(cells.get(third, answer.DASH) for third in (1, 2, 3)),
        number(thirds[0]["spearman"], "+.2f"),
    ]
