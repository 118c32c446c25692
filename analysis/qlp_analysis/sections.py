"""The report's tables, and the words around them."""

import math
from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

import pandas as pd

from .markup import (
    Html,
    collapsible,
    explained,
    first_few,
    join,
    label_cell,
    mean_cell,
    name_cell,
    note,
    number,
    p_equals,
    scrolling,
    table,
    tag,
)
from .pages.each_setting import each_setting, explanation
from .pages.ranking_terms import definitions, digits, has_any, protocol
from .paired import LOSES, SIGNIFICANCE_LEVEL, UNCLEAR, UNTESTED, WINS, is_rounding
from .reading import CONDITIONS
from .results import Results
from .scores import METRIC_TITLES, explain, metric_title, split_by_time_axis, top_metrics_of
from .tables import ADJACENCY, METRICS, NORMALIZED, PARITIES, UNWEIGHTED, in_score_order
from .tuning import ENDS
from .verdict import MIN_P_GOOD

ROLES = {"baseline": "the paper's baseline", "control": "the squared control"}
OUTCOME_CLASSES = {WINS: "wins", LOSES: "loses", UNCLEAR: "unclear", UNTESTED: "untested"}
NO_VERDICT = tag("p", "There is no verdict: it needs a finished network with folds above 0.")


def verdict_section(verdicts: pd.DataFrame) -> Iterator[Html]:
    if verdicts.empty:
        yield NO_VERDICT
        return
    yield from explanation(verdicts)
    yield from each_setting(verdicts, _verdict_counts)
    yield from verdict_table(verdicts.to_dict("records"))


def _verdict_counts(verdicts: pd.DataFrame) -> Iterator[Html]:
    for role, comparator in ROLES.items():
        counts = verdicts[f"{role}_outcome"].value_counts()
        if counts.get(UNTESTED, 0) == len(verdicts):
            nothing = tag("strong", "nothing could be tested")
            yield tag("p", f"By precision against {comparator}, ", nothing, ". The table says why.")
            continue
        untested = f"; {counts[UNTESTED]} could not be tested" if UNTESTED in counts else ""
        yield tag(
            "p",
            f"By precision against {comparator}, QLP ",
            tag("strong", f"wins {counts.get(WINS, 0)} and loses {counts.get(LOSES, 0)}"),
            f" of {len(verdicts)} comparisons, with no clear difference in "
            f"{counts.get(UNCLEAR, 0)}{untested}.",
        )


def verdict_table(verdicts: list[dict[str, Any]]) -> Iterator[Html]:
    has_estimates = any(verdict["estimated"] for verdict in verdicts)
    useful = join(["p", tag("sub", "G")])
    fallback = [" Where no t is usable, the row is at the largest ", useful, ", and has no result."]
    yield tag(
        "aside",
        tag("strong", "Each t was picked on the test folds, which favours QLP. "),
        "It has the best mean precision among the times at which that parity's mean ",
        useful,
        f" is at least {MIN_P_GOOD}.",
        " For probes, two standard errors are first taken off each mean." * has_estimates,
        *fallback * (not all(verdict["usable"] for verdict in verdicts)),
    )
    header = ["Network", "Parity", "t", useful, "Precision"]
    yield table(
        [*header, *(f"Against {comparator}" for comparator in ROLES.values())],
        map(_verdict_row, verdicts),
    )
    control = "their squares, as QLP does"
    if any(verdict["hamiltonian"] != ADJACENCY for verdict in verdicts):
        control = (
            "the squared entries of H² and H³ for the run's Hamiltonian H, which is the walk's own "
            "limit as t → 0"
        )
    yield explained(
        "Precision is the probability that a useful sample is a held-out edge, as a mean over "
        "folds. The baseline samples entries of A² for even and of A³ for odd; the control samples "
        f"{control}. Δ is QLP's precision minus the classical sampler's, with its "
        f"{1 - SIGNIFICANCE_LEVEL:.0%} confidence interval, from a two-sided paired t-test over "
        "folds with Nadeau and Bengio's correction for overlapping training sets. No allowance is "
        "made for the choice of t or for the number of comparisons.",
        " Where a fold lacks a value, Δ is over the folds that both sides have, and can differ "
        "from the difference of the two means." * any(map(_has_other_folds, verdicts)),
        " ~ marks an estimate. QLP's standard error is shown; the errors of both sides count in "
        "the test." * has_estimates,
    )


def _has_other_folds(verdict: dict[str, Any]) -> bool:
    """Whether a Δ is not the difference of the two means beside it."""
    gaps = (
        verdict["precision"] - verdict[f"{role}_precision"] - verdict[f"{role}_difference"]
        for role in ROLES
    )
    return any(pd.notna(gap) and not is_rounding(gap, verdict["precision"]) for gap in gaps)


def _verdict_row(verdict: dict[str, Any]) -> list[str]:
    mark = "~" if verdict["estimated"] else ""
    precision = "noise" if verdict["in_noise"] else mark + number(verdict["precision"])
    if not pd.isna(verdict["precision_stderr"]):
        precision += f" ± {verdict['precision_stderr']:.1g}"
    name = [name_cell(verdict["network"], len(PARITIES))] * (verdict["method"] == PARITIES[0])
    at_end = verdict["usable"] and verdict["t_position"] in ENDS
    remark = [tag("small", f"{verdict['t_position']} of the grid")] * at_end
    remark += [tag("small", "not usable")] * (not verdict["usable"])
    return [
        *name,
        label_cell(verdict["method"]),
        join([number(verdict["t"], ".4g"), *remark]),
        mark + number(verdict["p_good"]),
        precision,
        *(_outcome_cell(verdict, role) for role in ROLES),
    ]


def _outcome_cell(verdict: dict[str, Any], role: str) -> Html:
    outcome, difference = verdict[f"{role}_outcome"], verdict[f"{role}_difference"]
    is_compared = verdict["usable"] and not verdict[f"{role}_in_noise"]
    rival = "~" * verdict[f"{role}_estimated"] + number(verdict[f"{role}_precision"])
    if verdict["p_good"] < MIN_P_GOOD:
        detail = f"under {MIN_P_GOOD:.0%} useful samples at every t"
    elif not verdict["usable"]:
        detail = "precision is undefined wherever samples are useful"
    elif verdict[f"{role}_in_noise"]:
        detail = "an estimate is lost in its noise"
    elif pd.isna(difference):
        detail = "defined in fewer than two folds"
    elif outcome == UNTESTED:
        detail = f"Δ = {difference:+#.2g}, one test set: no p-value"
    else:
        detail = f"Δ = {difference:+#.2g} ± {verdict[f'{role}_margin']:#.2g}, "
        detail += p_equals(verdict[f"{role}_p_value"])
        detail += f", {verdict[f'{role}_folds']} folds"
    return tag(
        "td",
        tag("strong", outcome, class_=OUTCOME_CLASSES[outcome]),
        f" against {rival}" * is_compared,
        tag("small", detail),
    )


def estimates(networks: pd.DataFrame) -> Iterator[Html]:
    if count := (networks["sources"] < networks["nodes"]).sum():
        yield note(f"For {count} of the networks, these are estimates from sampled start nodes.")
    if count := (networks["probes"] > 0).sum():
        yield note(f"For {count} of the networks, these are estimates from probes.")


def crossover_table(sampling: pd.DataFrame) -> Iterator[Html]:
    yield explained(
        "Classical counts are measured: distinct degree, neighbour and pair queries. The quantum "
        "count is the paper's model, shots \N{MULTIPLICATION SIGN} largest degree "
        "\N{MULTIPLICATION SIGN} t, without constants, so a crossover is an order of magnitude. ",
        "For the normalized walk it is shots \N{MULTIPLICATION SIGN} t. "
        * bool((sampling["hamiltonian"] == NORMALIZED).any()),
        "A crossover holds only against a2 and a3, which first read every degree. Each is a mean "
        "over the graphs on which neither sampler gave up.",
    )
    rows = [
        [
            name_cell(network),
            number(draws["t"].max(), ".4g"),
            *(_crossover(draws[draws["method"] == method]) for method in ("a2", "a3")),
            join(_failures(draws)),
        ]
        for network, draws in sampling.groupby("network", sort=False)
    ]
    header = ["Network", "t", "QLP is cheaper than a2", "QLP is cheaper than a3", "Gave up"]
    width = len(header) if any(row[-1] for row in rows) else -1
    yield table(header[:width], (row[:width] for row in rows))


def _crossover(draws: pd.DataFrame) -> str:
    mean = draws["crossover"].mean()
    if pd.isna(mean):
        return number(mean)
    if draws["crossover_is_lower_bound"].any():
        return f"below {mean:,.1f} useful samples, and perhaps beyond"
    return "never" if draws["crossover"].max() < 1 else f"below {mean:,.1f} useful samples"


def _failures(draws: pd.DataFrame) -> Iterator[Html]:
    for method, rows in draws.groupby("method"):
        if len(failed := rows.loc[rows["failure"] != "", "failure"]) > 0:
            text = f"{method} on {len(failed)} of {len(rows)} graphs: {failed.iloc[0]}"
            yield tag("small", text, class_="prose")


def ranking_tables(results: Results) -> Iterator[Html]:
    scores, over_time = split_by_time_axis(results)
    top = top_metrics_of(scores)
    chances = results.networks.set_index("network")["chance"].dropna()
    networks = results.networks.to_dict("records")
    yield from ranking_explanation(in_score_order(scores["method"]), networks, top)
    for metric in (*top, *METRIC_TITLES):
        is_main = metric == "average_precision"
        title = metric_title(metric)
        content = metric_table(scores, metric, chances if is_main and len(chances) else None)
        is_open = is_main or metric in top
        yield join([tag("h3", title), content]) if is_open else collapsible(title, content)

    metrics = [*METRICS, *top]
    fixed = over_time.groupby(["network", "method", "t"], sort=False)
    times = [
        [
            name_cell(network),
            label_cell(method),
            number(t, ".4g"),
            *map(number, means, map(digits, metrics)),
        ]
        for (network, method, t), *means in fixed[metrics].mean().itertuples()
    ]
    header = ["Network", "Score", "t", *map(metric_title, metrics)]
    yield collapsible("At each fixed t", table(header, times))


def metric_table(scores: pd.DataFrame, metric: str, chances: "pd.Series | None" = None) -> Html:
    """A row for each network that can have the metric, and a column for each score."""
    if metric not in METRICS:
        scores = scores.dropna(subset=[metric])
    methods = in_score_order(scores["method"])
    summary = scores.groupby(["network", "method"])[metric].agg(["mean", "std"])
    rows = [
        [
            name_cell(network),
            *_ranked_cells(summary.loc[network].reindex(methods), digits(metric)),
            *([] if chances is None else [number(chances.get(network, math.nan))]),
        ]
        for network in scores["network"].unique()
    ]
    return table(["Network", *methods, *["Chance"] * (chances is not None)], rows)


def ranking_explanation(
    scores: list[str], networks: list[dict[str, Any]], top: list[str]
) -> Iterator[Html]:
    """`top` names the columns of MRR, Hits@K and precision at K that are shown."""
    pairs = "the ranked pairs" if has_any(networks, "negatives") else "pairs"
    yield tag(
        "p",
        "Missing links ranked by each score: the mean over folds, and below it their standard "
        "deviation if there are several. The best mean is bold.",
    )
    yield explained(
        f"Chance is the average precision of a score that ties all {pairs}. "
        * has_any(networks, "chance"),
        explain(scores, has_any(networks, "validation")),
    )
    yield from definitions(top)
    yield from protocol(networks)


def _ranked_cells(summary: pd.DataFrame, form: str) -> Iterator[Html]:
    for mean, deviation in summary.itertuples(index=False):
        yield mean_cell(mean, deviation, is_rounding(summary["mean"].max() - mean, mean), form)


def provenance(results: Results) -> Iterator[Html]:
    yield from networks_table(results.networks.to_dict("records"))
    yield from settings(results)


def networks_table(networks: list[dict[str, Any]]) -> Iterator[Html]:
    header = ["Network", "Nodes", "Edges", "Mean degree", "Largest degree", "Folds", "Start nodes"]
    plain = {"hamiltonian": ADJACENCY, "weights": UNWEIGHTED}
    shown = [key for key in plain if any(network[key] != plain[key] for network in networks)]
    rows = [
        [
            name_cell(network["network"]),
            f"{network['nodes']:,}",
            f"{network['edges']:,}",
            f"{network['mean_degree']:,.2f}",
            f"{network['max_degree']:,}",
            str(network["folds"]),
            _start_nodes(network["nodes"], network["sources"], network["probes"]),
            network["engine"],
            number(network["audit_error"], ".0e"),
            *(tag("bdi", network[key]) for key in shown),
        ]
        for network in networks
    ]
    if rows:
        yield table([*header, "Engine", "Audit error", *map(str.capitalize, shown)], rows)
        yield explained(
            "The audit error is the largest difference between the two engines on sample columns. "
            "With probes, or fewer than all start nodes, QLP's values are estimates, and the "
            "exported tables give their standard errors."
        )


def settings(results: Results) -> Iterator[Html]:
    yield from _conditions_table(results.networks)
    for file in results.files.itertuples():
        versions = (
            f"qlp {file.qlp_version}, PETSc {file.petsc_version}, SLEPc {file.slepc_version}, "
            f"HDF5 {file.hdf5_version}, {file.mpi_version}"
        )
        config = scrolling("Configuration", tag("pre", file.config))
        yield collapsible(f"Configuration of {file.file}", note(versions), config)


def _start_nodes(nodes: int, sources: int, probes: int) -> str:
    if probes:
        return f"all, in {probes:,} probes"
    return "all" if sources == nodes else f"{sources:,}"


def _conditions_table(networks: pd.DataFrame) -> Iterator[Html]:
    """A row for each distinct set of conditions, so that a long sweep needs only a few."""
    conditions = networks.reindex(columns=CONDITIONS)
    if conditions.isna().all(axis=None):
        return
    names_under: dict[tuple[str, ...], list[str]] = {}
    recorded = conditions.fillna("not recorded").to_numpy()
    for name, texts in zip(networks["network"], recorded, strict=True):
        for lines in zip_longest(*(text.splitlines() for text in texts), fillvalue=""):
            names_under.setdefault(lines, []).append(name)
    rows = [
        [
            name_cell("all" if len(names) == len(networks) else first_few(names)),
            *(tag("td", line or "none", class_="prose") for line in lines),
        ]
        for lines, names in names_under.items()
    ]
    yield collapsible(
        "Conditions of the quantum values and their audit",
        table(["Networks", "Kernel", "Solver options", "Build"], rows),
    )
