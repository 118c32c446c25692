"""The tables and words that say how often QLP wins, across the networks of a sweep."""

from collections.abc import Iterable, Iterator

import pandas as pd

from ..markup import (
    Html,
    Method,
    collapsible,
    counted,
    join,
    label_cell,
    name_cell,
    note,
    number,
    p_equals,
    table,
    tag,
)
from ..paired import SIGNIFICANCE_LEVEL
from ..scores import QUANTUM_RIVALS, explain
from ..summary.comparison import BEST_PARITY, is_main
from ..summary.corpus import ALL, GROUP
from ..summary.tally import main_totals
from ..verdict import MIN_P_GOOD
from .each_setting import each_setting, explanation
from .sweep import METHOD_TITLES, QUESTIONS, Row

DASH = "\N{EN DASH}"
SEGMENTS = {
    "wins": "wins",
    "ahead": "ahead, but not clearly",
    "level": "level",
    "behind": "behind, but not clearly",
    "loses": "loses",
    "untested": "no result",
}
HEADER = [
    "Networks",
    "",
    f"Wins{DASH}ties{DASH}losses",
    "Without correction",
    f"Ahead{DASH}level{DASH}behind",
    "Cross-fitted",
    "Median ratio",
    f"Sign test: ahead{DASH}behind, corrected p",
]
TERMS = {
    "Wins, ties, losses": (
        f"A paired t-test over each network's folds at the {SIGNIFICANCE_LEVEL:.0%} level, widened "
        "because the folds overlap (Nadeau and Bengio), with Holm's correction over all networks. "
        "A tie means that the test found no clear difference, not that the two are equal. A "
        "network with one test set is not tested."
    ),
    "Ahead, level, behind": (
        "The means over folds, with no test. Level is within one part in a million, or for "
        "estimates within two standard errors. “Below chance” "
        "counts the networks where QLP is ahead, yet worse than a uniform guess."
    ),
    "Cross-fitted": (
        "Picking the best on the test folds favours whoever picks: QLP for its t in precision and "
        "for its better parity, and the classical side for its best score. This column repeats "
        "ahead, level and behind with each fold's pick made on the other folds. In ranking, t and "
        "other parameters are always tuned without the test folds."
    ),
    "No result": (
        f"No t gives a useful-sample probability of {MIN_P_GOOD}, an estimate is lost in its "
        "noise, a value is undefined, or there is no classical score. These are not counted as "
        "losses, which can flatter QLP."
    ),
    "Median ratio": "QLP's mean over its rival's: the median over the networks with a result.",
    "Sign test": (
        "Whether QLP is ahead as often as behind, with Holm's correction over all groups, "
        "settings and questions. It counts distinct networks: the seeds of one model are averaged "
        "into one, as are the runs of one graph. The other columns count every run. "
        "Networks from one source resemble each other too, which can make p too small, so trust "
        "a finding that holds in each group."
    ),
}


def headline(tallied: pd.DataFrame) -> Iterator[Html]:
    yield from explanation(tallied)
    yield from each_setting(tallied, _totals)
    yield legend()
    terms = (join([tag("dt", term), tag("dd", text)]) for term, text in TERMS.items())
    yield Method(tag("dl", *terms))


def _totals(tallied: pd.DataFrame) -> Iterator[Html]:
    contests = main_totals(tallied).groupby("against", sort=False)
    for against, rows in contests:
        findings = [
            _finding(row, tallied)
            for row in rows.to_dict("records")
            if row["method"] != BEST_PARITY
        ]
        yield tag("p", tag("strong", f"{QUESTIONS[against]}. "), " ".join(findings))
    yield _tally_table("", ((QUESTIONS[against], methods) for against, methods in contests))


def _finding(total: Row, tallied: pd.DataFrame) -> str:
    """The p-value shares its sentence with the counts that it tests, and with no others."""
    name, decided = total["method"].capitalize(), total["networks"] - total["no_result"]
    if not decided:
        return f"{name} has no result, so nothing could be tested."
    metric = total["measure"].replace("_", " ")
    name = f"By {metric}, {total['method']}"
    has_repeats = total["units"] < decided
    units = counted(total["units"], "distinct network" if has_repeats else "network")
    if is_tested := total["units_ahead"] or total["units_behind"]:
        text = (
            f"{name} is ahead on {total['units_ahead']} and behind on {total['units_behind']} of "
            f"{units} (corrected {p_equals(total['corrected_p_value'])})."
        )
    else:
        text = f"{name} is level on {total['units']} of {units}, so nothing could be tested."
    if has_repeats and is_tested:
        text += (
            f" By {metric} over every seed and repeat, it is ahead on {total['ahead']} and behind "
            f"on {total['behind']} of {decided}; the p-value does not test those counts."
        )
    if total["no_result"]:
        text += f" It has no result on {counted(total['no_result'], 'further network')}."
    same = (tallied["against"] == total["against"]) & (tallied["method"] == total["method"])
    groups = tallied[same & (tallied["scope"] == GROUP) & (tallied["units"] > 0)]
    if len(groups) > 1:
        leading = (groups["units_ahead"] > groups["units_behind"]).sum()
        text += f" By {metric}, it is more often ahead than behind in {leading} of {len(groups)} "
        text += "groups."
    return text


def by_group(tallied: pd.DataFrame) -> Iterator[Html]:
    grouped = tallied[is_main(tallied) & (tallied["scope"] == GROUP)]
    for against, contests in grouped.groupby("against", sort=False):
        yield tag("h3", QUESTIONS[against])
        yield _tally_table("Group", contests.groupby("group"))


def against_each_score(tallied: pd.DataFrame, has_validation: bool) -> Iterator[Html]:
    singles = tallied[~is_main(tallied) & (tallied["scope"] == ALL)]
    if singles.empty:
        return
    rivals = list(singles["against"].unique())
    quantum = "".join(
        f" {name} is left out where the best classical score is picked."
        for name in QUANTUM_RIVALS
        if name in rivals
    )
    yield collapsible(
        "QLP against each score on its own, by average precision",
        _tally_table("Against", singles.groupby("against", sort=False)),
        note(
            "Nothing here is picked on the test folds, and unlike a mean rank the counts do not "
            "depend on which other scores ran. The export has these rows by group too. ",
            explain(rivals, has_validation),
            quantum,
        ),
    )


def _tally_table(title: str, parts: Iterable[tuple[str, pd.DataFrame]]) -> Html:
    rows = [
        [
            *[name_cell(name, len(methods))] * (place == 0),
            label_cell(METHOD_TITLES[row["method"]]),
            *tally_cells(row),
        ]
        for name, methods in parts
        for place, row in enumerate(methods.to_dict("records"))
    ]
    return tag("div", table([title, "QLP", *HEADER], rows), class_="tally")


def tally_cells(row: Row) -> list[str]:
    def counts(prefix: str, *names: str) -> str:
        found = [row[prefix + name] for name in names]
        return DASH.join(map(str, found)) if any(found) else DASH

    def remark(count: int, text: str) -> Html:
        return tag("small", f"{count} {text}") if count else Html()

    tested, leads = ("wins", "ties", "losses"), ("ahead", "level", "behind")
    return [
        join([str(row["networks"]), remark(row["no_result"], "no result")]),
        _bar(row),
        join([tag("strong", counts("", *tested)), remark(row["untested"], "not tested")]),
        counts("uncorrected_", *tested),
        join([counts("", *leads), remark(row.get("ahead_below_chance", 0), "below chance")]),
        counts("crossfit_", *leads),
        number(row["median_ratio"], ".2f"),
        _sign_test(row),
    ]


def _sign_test(row: Row) -> Html:
    if not row["units_ahead"] and not row["units_behind"]:
        return tag("small", "nothing to test")
    has_repeats = row["units"] < row["networks"] - row["no_result"]
    counts = f"{row['units_ahead']}{DASH}{row['units_behind']}"
    distinct = [tag("small", f"of {row['units']} distinct")] * has_repeats
    return join([f"{counts}, {p_equals(row['corrected_p_value'])}", *distinct])


def _bar(row: Row) -> Html:
    counts = {
        "wins": row["wins"],
        "ahead": row["ahead"] - row["wins"],
        "level": row["level"],
        "behind": row["behind"] - row["losses"],
        "loses": row["losses"],
        "untested": row["no_result"],
    }
    segments = [
        tag("span", class_=kind, style=f"flex:{count}", title=f"{SEGMENTS[kind]}: {count}")
        for kind, count in counts.items()
        if count
    ]
    return tag("div", *segments, class_="bar")


def legend() -> Html:
    return note(*(join([tag("span", text, class_=kind), " "]) for kind, text in SEGMENTS.items()))
