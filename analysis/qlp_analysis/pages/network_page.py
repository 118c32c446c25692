"""The page of one network in a sweep."""

import hashlib
import math
import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from .. import sections
from ..figures import style
from ..figures.precision import PARITY_COLOURS, over_folds
from ..figures.queries import SAMPLER_STYLES
from ..folds import Methods, by_network, deviation, mean, top_quantities
from ..fronts import points_by_network
from ..markup import (
    Html,
    collapsible,
    explained,
    label_cell,
    mean_cell,
    name_cell,
    note,
    number,
    p_value,
    table,
    tag,
)
from ..paired import is_rounding
from ..scores import METRIC_TITLES, metric_title, split_by_time_axis
from ..summary.comparison import is_main
from ..summary.findings import Evidence
from ..tables import METRICS, PARITIES, top_columns
from ..verdict import MIN_P_GOOD, comparators, precisions
from . import contest, grid_ends, held_out, notices, side_by_side, standing_tables
from .chart import Curve, chart
from .conclusion import conclusion
from .document import Section, document
from .ranking_terms import digits
from .sweep import METHOD_TITLES, QUESTIONS, Row, Sweep, rows_by_network
from .table_files import with_table_downloads

FOLDER = "details"
FILE_NAME = re.compile(r"[a-z0-9-]*-[0-9a-f]{12}\.html")
RIVAL_LINES = {"baseline": (style.BLACK, "6 3"), "control": (style.GREEN, "6 2 1 2")}
SVG_DASHES = {"--": "6 3", "-.": "6 2 1 2", ":": "1 3", "-": "none"}
TIME = "Walk time t"


def link_to(network: str) -> str:
    """The page's path from the report's folder: safe on any file system, and always the same."""
    readable = re.sub("[^a-z0-9]+", "-", network.lower())[:40].strip("-") or "network"
    digest = hashlib.sha256(network.encode(errors="backslashreplace")).hexdigest()[:12]
    return f"{FOLDER}/{readable}-{digest}.html"


def _link_beside(network: str) -> Html:
    """A link from one network's page to that of another."""
    return tag("a", tag("bdi", network), href=link_to(network).removeprefix(f"{FOLDER}/"))


def pages(sweep: Sweep, evidence: Evidence) -> Iterator[tuple[str, bytes]]:
    """Each page's path and content."""
    results = sweep.results
    verdicts, choices = rows_by_network(sweep.verdicts), rows_by_network(results.tuning)
    compared = rows_by_network(sweep.comparisons[is_main(sweep.comparisons)])
    sampled = precisions(results.cv)
    whole = by_network(results.full, ["p_good", "p_good_stderr"], "t")
    at_one_time, over_time = split_by_time_axis(results)
    metrics = [*METRICS, *top_columns(results.ranking.columns)]
    ranked, ranked_over_time = by_network(at_one_time, metrics), by_network(over_time, metrics, "t")
    drawn = results.queries.dropna(subset=["attempts"])
    costs = by_network(drawn, ["queries", "modelled_queries"], "useful_samples")
    draws = dict(iter(results.sampling.groupby("network")))
    points = points_by_network(results.complexity)
    contested = dict(iter(sweep.contests.groupby("network")))
    settings = side_by_side.network_sections(results, sweep.setting_differences, _link_beside)

    def sections_of(name: str, network: Row) -> Iterator[Section]:
        yield "verdict", "Verdict", _comparisons(compared.get(name, []))
        yield side_by_side.ANCHOR, side_by_side.TITLE, settings.get(name, [])
        if name in sampled:
            parts = [*sections.verdict_table(verdicts[name])]
            yield "precision", "Precision", [*_precision(sampled[name], verdicts[name]), *parts]
        if name in ranked:
            tuned = grid_ends.describe(choices.get(name, []))
            parts = [*_ranking(ranked[name], tuned, network)]
            yield "ranking", "Ranking", [*parts, *_fixed_times(ranked_over_time.get(name, {}))]
        if name in whole:
            yield "useful-samples", "Useful samples", _useful_samples(whole[name])
        if name in points:
            parts = [*contest.by_network(contested[name]), *contest.network_chart(points[name])]
            yield "fronts", contest.TITLE, parts
        if name in draws:
            parts = [*sections.crossover_table(draws[name]), *_queries(costs.get(name, {}))]
            yield "query-cost", "Queries", parts
        yield "test-edges", "Test edges", held_out.by_network([network])
        yield "network", "Network", [*sections.networks_table([network]), _origin(network)]

    back = tag("p", tag("a", "All networks", href="../index.html#networks"))
    for network in sweep.networks():
        name = network["network"]
        findings = [evidence.of([name], network["swept"])] if network["folds"] else []
        top = [back, tag("h1", tag("bdi", name)), _facts(network), conclusion(findings)]
        warnings = [*notices.reading_warnings([network]), *notices.walks([network])]
        content = [standing_tables.section(findings), *sections_of(name, network)]
        yield link_to(name), document(name, top, warnings, with_table_downloads(content))


def _facts(network: Row) -> Html:
    error = network["clustering_stderr"]
    sampled = "" if math.isnan(error) else f" ± {error:.4f} (sampled)"
    return tag(
        "p",
        tag("bdi", network["group"]),
        f" · {network['nodes']:,} nodes · {network['edges']:,} edges"
        f" · clustering {number(network['clustering'], '.3f')}{sampled}"
        f" · degree spread {number(network['degree_spread'], '.2f')}",
        f" · {network['swept']}" * bool(network["swept"]),
    )


def _origin(network: Row) -> Html:
    return note(f"From {network['origin']}, with seed {network['seed']}, in {network['file']}.")


def _comparisons(compared: list[Row]) -> Iterator[Html]:
    if not compared:
        return
    rows = [
        [
            name_cell(QUESTIONS[row["against"]]),
            label_cell(METHOD_TITLES[row["method"]]),
            number(row["value"]),
            _rival(row),
            number(row["ratio"], ".2f"),
            number(row["chance"]),
            p_value(row["p_value"]),
            p_value(row["corrected_p_value"]),
            tag(
                "td",
                tag(
                    "strong",
                    row["corrected_outcome"],
                    class_=sections.OUTCOME_CLASSES[row["corrected_outcome"]],
                ),
                "" if pd.isna(row["reason"]) else f" {row['reason']}",
            ),
        ]
        for row in compared
    ]
    yield table(
        ["", "QLP", "Mean", "Rival", "Ratio", "Chance", "p", "Corrected p", "Outcome"], rows
    )
    yield explained(
        "The means and the paired test are over the folds that both sides have. The outcome is "
        "after Holm's correction over the networks of this report, so it can differ from the "
        "uncorrected one under Precision. The best t, parity and classical score are picked on the "
        "test folds, and no p-value allows for that."
    )


def _rival(row: Row) -> str:
    if pd.isna(row["rival"]):
        return "none" if row["reason"] == "no rival" else number(math.nan)
    return f"{number(row['rival_value'])} ({row['rival']})"


def _precision(methods: Methods, verdicts: list[Row]) -> Iterator[Html]:
    def walk(verdict: Row, quantity: str) -> Curve:
        parity = verdict["method"]
        times, means, spread = over_folds(methods[parity], quantity).values()
        ring = verdict["t"] if verdict["usable"] else math.nan
        return Curve(parity, PARITY_COLOURS[parity], times, means, spread, ring=ring)

    def rival(role: str, name: str) -> Curve:
        (colour, dashes), values = RIVAL_LINES[role], methods[name]["precision"]
        return Curve(name, colour, None, mean(values), deviation(values), dashes)

    charts = []
    for verdict in verdicts:
        rivals = [rival(*pair) for pair in comparators(methods, verdict["method"]).items()]
        charts.append(chart("Precision", TIME, [walk(verdict, "precision"), *rivals]))
    least = Curve(str(MIN_P_GOOD), "#666", None, np.array([MIN_P_GOOD]), np.zeros(1), "1 3")
    charts.append(chart("Useful share", TIME, [*(walk(v, "p_good") for v in verdicts), least]))
    yield tag("div", *charts, class_="charts")
    yield note(
        "Lines are means over folds, and bands one standard deviation. A ring marks the t of the "
        "verdict. An estimate that is lost in its noise is left out."
    )


def _ranking(scores: Methods, tuned: dict[str, str], network: Row) -> Iterator[Html]:
    top = top_quantities(scores)
    metrics = [*METRIC_TITLES, *top]
    means = {m: {name: mean(score[m])[0] for name, score in scores.items()} for m in metrics}
    highest = {metric: np.fmax.reduce(list(means[metric].values())) for metric in means}
    rows: list[list[str]] = [
        [
            name_cell(name),
            *(
                mean_cell(
                    means[m][name],
                    deviation(scores[name][m])[0],
                    is_rounding(highest[m] - means[m][name], means[m][name]),
                    digits(m),
                )
                for m in metrics
            ),
            tag("td", tuned.get(name, ""), class_="prose"),
        ]
        for name in sorted(
            scores, key=lambda name: -np.nan_to_num(means["average_precision"][name])
        )
    ]
    if not math.isnan(chance := network["chance"]):
        rows.append([name_cell("Chance"), number(chance), *[""] * len(metrics)])
    yield table(["Score", *map(metric_title, metrics), "Tuned to"], rows)
    yield from sections.ranking_explanation(list(scores), [network], top)


def _fixed_times(scores: Methods) -> Iterator[Html]:
    metrics = [*METRIC_TITLES, *top_quantities(scores)]
    rows = [
        [name_cell(name), number(t, ".4g"), *map(number, means, map(digits, metrics))]
        for name, score in scores.items()
        for t, *means in zip(score.at, *(mean(score[m]) for m in metrics), strict=True)
    ]
    if rows:
        yield collapsible(
            "At each fixed t", table(["Score", "t", *map(metric_title, metrics)], rows)
        )


def _useful_samples(methods: Methods) -> Iterator[Html]:
    walks = [(parity, methods[parity]) for parity in PARITIES]
    curves = [
        Curve(parity, PARITY_COLOURS[parity], walk.at, walk["p_good"][0], walk["p_good_stderr"][0])
        for parity, walk in walks
    ]
    yield tag("div", chart("Useful share", TIME, curves), class_="charts")
    yield note("On the whole network. An estimate has a band of one standard error.")


def _queries(samplers: Methods) -> Iterator[Html]:
    curves = []
    for name, sampler in samplers.items():
        colour, dashes, quantity, _ = SAMPLER_STYLES[name]
        means, spread = mean(sampler[quantity]), deviation(sampler[quantity])
        curves.append(Curve(name, colour, sampler.at, means, spread, SVG_DASHES[dashes]))
    if curves:
        yield tag("div", chart("Queries", "Useful samples", curves, is_log=True), class_="charts")
