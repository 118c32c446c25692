"""The swept settings side by side on the same folds: for each network, and counted over them."""

from collections.abc import Callable, Iterator

import pandas as pd

from ..fronts import COUNTS
from ..markup import (
    Html,
    collapsible,
    explained,
    first_few,
    join,
    label_cell,
    name_cell,
    note,
    number,
    p_equals,
    table,
    tag,
)
from ..paired import LOSES, WINS
from ..pairing import setting_order
from ..results import Results
from ..scores import metric_title
from ..sections import OUTCOME_CLASSES
from ..summary.between_settings import (
    CONTROLS,
    QUERY_RATIO,
    quantities_in_order,
    tally_differences,
)
from ..summary.corpus import ALL, units
from ..summary.sides import NO_RESULT
from . import answer
from .each_setting import is_swept
from .sweep import Row

ANCHOR, TITLE = "side-by-side", "Settings side by side"
MINUS = "\N{MINUS SIGN}"
MEASURE_TITLES = {
    "precision": "Precision",
    QUERY_RATIO: "QLP / classical queries, where least",
}
METHOD_TITLES = {
    **{control: f"squared control of {parity}" for parity, control in CONTROLS.items()},
    **{name: count.label for name, count in COUNTS.items()},
}
METHOD = (
    "Runs are paired only if they have the same graph and the same folds. Each setting's precision "
    "is at its own best usable t, picked on the test folds from its own grid, which favours a "
    "setting with more times to pick from. The tuned scores choose without the test folds. A rival "
    "is listed only where the setting changes its value on some network."
)
DIFFERENCES = (
    "Values are means over folds. A difference is over the folds that both sides have, and ± is "
    "its standard error with Nadeau and Bengio's correction. p is from the paired t-test, after "
    "Holm's correction over all networks and settings, but not over the rows of a table. "
    "A clear difference is coloured. A difference is blank where the setting leaves that rival as "
    "it is, or where a run lacks it."
)
COUNTS_NOTE = (
    "The first setting of a heading is ahead, or wins, where its value is higher than under the "
    "second. The median ratio is the first value over the second. Wins and losses are by a paired "
    "t-test over each network's folds, with Holm's correction over all networks and settings; a "
    "tie is no clear difference. The cross-fitted counts pick each fold's t on the other folds. "
    "There is no result where either setting has no usable t, or a value that is undefined or lost "
    "in its noise. That is not counted as a loss, which can flatter such a setting. The sign test "
    "averages seeds and repeats into one network, and has Holm's correction over all settings, "
    "quantities and groups, for QLP and for its rivals apart."
)
RATIO_NOTE = (
    "For the ratio of queries, the lower value is ahead. It has one value for all folds, so no "
    "error and no test over folds. Each setting has its least ratio at a precision of its own."
)
# The swept settings that decide which pairs are ranked, and the note's word for each.
RANKED_PAIRS = {"candidates": "candidates", "test_negatives": "negatives"}
PAIRS_NOTE = (
    "Runs with different {} rank different pairs, so a higher ranking metric there does "
    "not show a better score."
)


def section(results: Results, judged: pd.DataFrame, each_network: bool) -> Iterator[Html]:
    """`judged` is the table of `setting_differences`."""
    if not is_swept(results.networks):
        return
    yield from _unpaired(results.networks, judged)
    if judged.empty:
        return
    yield explained(METHOD)
    if not each_network or judged["network"].map(units(results.networks)).nunique() > 1:
        yield from _tallies(tally_differences(judged, results))
    if each_network:
        yield tag("h3", "Each network", class_="swept")
        for _, rows in _by_folds(results, judged):
            yield _values_table(results, rows, lambda name: tag("bdi", name))
        yield explained(DIFFERENCES)
    else:
        yield note("Each network's page has its own values and differences.")
    yield from _cautions(results, judged)


def network_sections(
    results: Results, judged: pd.DataFrame, link: Callable[[str], Html]
) -> dict[str, list[Html]]:
    """The section of each network's page. Runs that share their folds have the same one."""
    parts: dict[str, list[Html]] = {}
    for names, rows in _by_folds(results, judged):
        shown = [explained(METHOD), _values_table(results, rows, link), explained(DIFFERENCES)]
        parts |= dict.fromkeys(names, shown + list(_cautions(results, rows)))
    return parts


def _by_folds(results: Results, judged: pd.DataFrame) -> Iterator[tuple[set[str], pd.DataFrame]]:
    folds = judged["network"].map(results.networks.set_index("network")["folds_hash"])
    for _, rows in judged.groupby(folds, sort=False):
        yield {*rows["network"], *rows["reference"]}, rows


def _unpaired(networks: pd.DataFrame, judged: pd.DataFrame) -> Iterator[Html]:
    """Says which runs a reader might expect to see paired, and why they are not."""
    of_file = networks.groupby("origin")[["weights", "unweighted_hash"]].transform("nunique")
    has_other_graph = (of_file > 1).all(axis=1)
    if has_other_graph.any():
        yield tag(
            "aside",
            tag("strong", "Different graphs are not paired. "),
            "These runs read a file with different weights, and not all got the same graph from "
            "it, as happens where a weight of 0 removes an edge: ",
            tag("bdi", first_few(list(networks.loc[has_other_graph, "network"]), 6)),
            ".",
        )
    tested = networks[(networks["folds"] > 0) & ~has_other_graph]
    settings = tested.groupby(tested["network"].map(units(networks)))["swept"].transform("nunique")
    is_paired = tested["network"].isin({*judged["network"], *judged["reference"]})
    if names := list(tested.loc[(settings > 1) & ~is_paired, "network"]):
        yield note(
            "Not paired, since no run under another setting has the same graph and folds: ",
            tag("bdi", first_few(names, 6)),
            ". The folds follow from the seed, their number and the kind of split.",
        )


def _cautions(results: Results, judged: pd.DataFrame) -> Iterator[Html]:
    if (judged["measure"] == QUERY_RATIO).any():
        yield note(RATIO_NOTE)
    keys = {key for swept in set(judged["swept"]) for key in results.swept_values[swept]}
    if words := [word for key, word in RANKED_PAIRS.items() if key in keys]:
        yield note(PAIRS_NOTE.format(" or ".join(words)))


def _quantity_cells(quantities: list[tuple[str, str]]) -> Iterator[list[str]]:
    """The first cells of each quantity's row. A measure's title spans all its rows."""
    measures = [measure for measure, _ in quantities]
    for place, (measure, method) in enumerate(quantities):
        title = name_cell(
            MEASURE_TITLES.get(measure) or metric_title(measure), measures.count(measure)
        )
        name = label_cell(METHOD_TITLES.get(method, method))
        yield [*[title] * (measures.index(measure) == place), name]


def _tallies(tallied: pd.DataFrame) -> Iterator[Html]:
    for (swept, reference), rows in tallied.groupby(["swept", "reference_swept"], sort=False):
        yield tag("h3", tag("bdi", swept), " against ", tag("bdi", reference), class_="swept")
        yield _tally_table(rows[rows["scope"] == ALL])
        if by_group := [
            join([tag("h3", tag("bdi", group)), _tally_table(members)])
            for group, members in rows.groupby("group")
        ]:
            yield collapsible("By group", *by_group)
    yield answer.legend()
    yield explained(COUNTS_NOTE)


def _tally_table(tallied: pd.DataFrame) -> Html:
    rows = tallied.to_dict("records")
    titles = _quantity_cells([(row["measure"], row["method"]) for row in rows])
    cells = ([*title, *answer.tally_cells(row)] for title, row in zip(titles, rows, strict=True))
    return tag("div", table(["", "", *answer.HEADER], cells), class_="tally")


def _values_table(results: Results, judged: pd.DataFrame, link: Callable[[str], Html]) -> Html:
    """A column for each run on one set of folds, and then one for each difference."""
    settings, values, differences = {}, {}, {}
    for row in judged.to_dict("records"):
        quantity = row["measure"], row["method"]
        differences[row["network"], row["reference"], quantity] = _difference_cell(row)
        for name, prefix in ((row["reference"], "reference_"), (row["network"], "")):
            settings[name] = row[f"{prefix}swept"]
            values[name, quantity] = _value_cell(row[f"{prefix}value"], row[f"{prefix}t"])
    runs = sorted(settings, key=lambda name: setting_order(results.swept_values[settings[name]]))
    marks = {name: f"({place + 1})" for place, name in enumerate(runs)}
    pairs = dict.fromkeys((name, reference) for name, reference, _ in differences)
    header = [
        *("", ""),
        *(join([f"{marks[n]} ", tag("bdi", settings[n]), tag("small", link(n))]) for n in runs),
        *(f"{marks[name]} {MINUS} {marks[reference]}" for name, reference in pairs),
    ]
    quantities = quantities_in_order(judged)
    rows = (
        [
            *title,
            *(values.get((name, quantity), "") for name in runs),
            *(differences.get((*pair, quantity), "") for pair in pairs),
        ]
        for title, quantity in zip(_quantity_cells(quantities), quantities, strict=True)
    )
    return tag("div", table(header, rows), class_="tally apart")


def _value_cell(value: float, t: float) -> Html:
    return join([number(value), *[tag("small", f"t = {t:.4g}")] * pd.notna(t)])


def _difference_cell(row: Row) -> Html:
    if row["lead"] == NO_RESULT:
        return join([NO_RESULT, tag("small", row["reason"])])
    text = number(row["difference"], "+#.2g" if abs(row["difference"]) < 10 else "+,.0f")
    if pd.isna(row["p_value"]):
        return join([text, tag("small", "not tested")])
    text += f" ± {row['difference_stderr']:#.2g}"
    outcome = row["corrected_outcome"]
    if outcome in (WINS, LOSES):
        text = tag("strong", text, class_=OUTCOME_CLASSES[outcome])
    return join([text, tag("small", f"corrected {p_equals(row['corrected_p_value'])}")])
