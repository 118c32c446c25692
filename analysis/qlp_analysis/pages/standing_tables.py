"""The numbers behind the conclusion: every compared method, from the best to the worst."""

from collections.abc import Iterator

from ..markup import Html, counted, explained, listed, name_cell, note, table, tag
from ..paired import SIGNIFICANCE_LEVEL
from ..scores import QLP_SCORES, short_meaning
from ..summary.findings import Findings
from ..summary.standings import Standings
from ..verdict import MIN_P_GOOD
from . import advice
from .answer import DASH
from .document import Section

METHOD = (
    "A score ranks the pairs that might be links, and is judged by the metric of its tuning. "
    "A sampler draws such pairs at random, and its precision is the share of its useful "
    "samples that are test edges. The query contest has further samplers, which are not ranked "
    "here. Rank 1 is the best. The first method is picked on the test edges, so each test allows "
    "for every two methods that could have been compared, at the "
    f"{SIGNIFICANCE_LEVEL:.0%} level. A lead that is not significant does not show that two "
    f"methods are equal. A t is usable if at least {MIN_P_GOOD:.0%} of QLP's samples are useful."
)


def section(findings: list[Findings]) -> Section:
    return "standings", "Standings", _parts(findings)


def _parts(findings: list[Findings]) -> Iterator[Html]:
    for each in findings:
        if each.compared and len(findings) > 1:
            yield tag(
                "h3", f"With {each.swept}" if each.swept else "Other networks", class_="swept"
            )
        for found in each.compared:
            task = "Sampling" if found.is_sampling else "Ranking"
            yield tag("p", tag("strong", f"{task}, by {advice.metric_name(found)}"))
            yield _table(found)
            yield note(" ".join(_remarks(found)))
            yield explained(METHOD)


def _table(found: Standings) -> Html:
    leader, has_several = found.leaders[0], len(found.ranks) > 1

    def row(name: str, merit: str) -> list[str]:
        meaning = short_meaning(name)
        if name in QLP_SCORES and len(found.entries) == 1:
            meaning += f" at t = {found.entries[0].sides[name].t:.4g}"
        return [
            name_cell(name),
            merit,
            _lead(found, name),
            *([_head_to_head(found, name)] if has_several else []),
            tag("td", meaning, class_="prose"),
        ]

    header = [
        advice.kind(found).capitalize(),
        "Mean rank" if has_several else "Mean",
        f"Lead of {leader}",
        *[f"Networks with {leader} ahead{DASH}level{DASH}behind"] * has_several,
        "What it is",
    ]
    return table(header, (row(*pair) for pair in advice.merits(found).items()))


def _head_to_head(found: Standings, name: str) -> str:
    if name == found.leaders[0]:
        return ""
    gaps = found.ranks[name] - found.ranks[found.leaders[0]]
    return DASH.join(str(each.sum()) for each in (gaps > 0, gaps == 0, gaps < 0))


def _lead(found: Standings, name: str) -> str:
    if name in found.leaders:
        return DASH if name == found.leaders[0] else "tie"
    if found.close is None:
        return "not tested"
    return "not significant" if name in found.close else "significant"


def _remarks(found: Standings) -> Iterator[str]:
    runs, distinct = len(found.entries), len(found.ranks)
    if runs > 1:
        averaged = f", averaged from {runs} runs" * (runs > distinct)
        yield f"On {counted(distinct, 'distinct network')}{averaged}."
    if found.close is None:
        yield f"Not tested: {advice.why_untested(found)}."
    elif runs == 1:
        yield f"By paired t-tests over {found.folds} folds, with Holm's correction."
    else:
        yield "A significant lead passes both Nemenyi's test and a sign test of the two methods."
    if found.has_one_time:
        yield "QLP's samples were measured at only one t."
    elif any(name in found.ranks for name in QLP_SCORES):
        yield "QLP's t was picked on the test edges, which favours QLP, and no test allows for it."
    if zeros := [f"{name} in {counted(count, 'run')}" for name, count in found.zeros.items()]:
        yield f"A precision of 0 is counted where no t is usable: {listed(zeros, 'and')}."
    lacking = [f"{name} ({why})" for name, why in found.methods_left_out.items()]
    if found.runs_left_out:
        lacking.append(f"{counted(found.runs_left_out, 'run')} without a value for every method")
    if lacking:
        yield f"Left out: {listed(lacking, 'and', len(lacking))}."
    if found.runs_at_chance:
        yield f"The leading {advice.uniform_guess(found)}."
