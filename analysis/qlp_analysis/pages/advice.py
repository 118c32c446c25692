"""Puts the standings of the methods into sentences that stay true when they are quoted.

Each sentence makes one claim, and names its networks and its metric. standing_tables.py has the
details.
"""

from ..markup import counted, listed, number
from ..scores import QLP_SCORES, is_classical, metric_in_words, short_meaning
from ..summary.ranks import LEAST_SCORES, LEAST_UNITS
from ..summary.standings import PRECISION, Standings
from .ranking_terms import digits

UNTESTED = "no significance test"


def choice(found: Standings) -> str:
    """Which method to use."""
    if refusal := _refusal(found):
        return refusal
    purpose = "To sample" if found.is_sampling else "To rank"
    subject = "it has" if len(found.leaders) == 1 else "they share"
    shown = merits(found)
    text = f"{purpose} missing links on {_place(found, with_setting=True)}, "
    text += f"use {_leaders(found, 'or')}: {subject} {_first_of(found)}"
    if rival := _rival(found):
        text += f", {shown[found.leaders[0]]} against {shown[rival]} for {_role(found, rival)}"
    elif len(found.ranks) == 1:
        text += f", {shown[found.leaders[0]]}"
    return f"{text}{_omissions(found)}."


def certainty(found: Standings) -> str:
    """How sure the choice is."""
    others, place = list(found.ranks)[len(found.leaders) :], _place(found)
    if not others:
        return f"A tie in {metric_name(found)} on {place} does not show that the methods are equal."
    text = f"On {place}, the lead of {listed(found.leaders, 'and')} in {metric_name(found)} "
    if found.close is None:
        return f"{text}may be chance: {why_untested(found)}."
    every = "every" if not found.close else "any"
    over = others[0] if len(others) == 1 else f"{every} other compared {kind(found)}"
    if 0 < len(found.close) < len(others):
        over = f"{len(others) - len(found.close)} of the {len(others)} other {kind(found)}s, "
        over += f"but not over {listed(found.close, 'or')}"
    return f"{text}is {'not ' * (found.close == others)}statistically significant over {over}."


def in_brief(found: Standings) -> str:
    """The leading sampler, and how sure its lead over the other side is."""
    if refusal := _refusal(found):
        return refusal
    verb = "has" if len(found.leaders) == 1 else "share"
    text = f"For sampling on {_place(found)}, {_leaders(found, 'and')} {verb} {_first_of(found)}"
    if rival := _rival(found):
        lead = "an untested" if found.close is None else "a significant"
        text += f", with {'no significant' if rival in (found.close or ()) else lead} lead "
        text += f"over {_role(found, rival)}"
    elif found.close is None:
        text += f" ({UNTESTED})"
    return f"{text}{_omissions(found)}."


def first_place(found: Standings) -> str:
    setting = condition(found.swept)
    if len(found.leaders) == len(found.ranks.columns):
        return f"{setting}, all {len(found.leaders)} {kind(found)}s tie by {metric_name(found)}."
    verb = "comes" if len(found.leaders) == 1 else "come"
    return (
        f"{setting}, {_leaders(found, 'and')} {verb} first of {_field(found)} by "
        f"{metric_name(found)}{_omissions(found)}."
    )


def same_leaders(names: list[str], found: list[Standings], settings: int) -> str:
    """`names` lead in each of `found`, which are some of so many `settings`."""
    share = "both" if settings == 2 else f"all {settings}"
    share = share if len(found) == settings else f"{len(found)} of {settings}"
    verb = "comes" if len(names) == 1 else "come"
    has_ties = any(len(each.leaders) > len(names) for each in found)
    among = " among classical samplers" * all(map(_lacks_qlp, found)) * found[0].is_sampling
    return (
        f"Under {share} settings, {listed(names, 'and')} {verb} first{' or joint first' * has_ties}"
        f" by {metric_name(*found)}{among}."
    )


def better_setting(found: Standings, first: Standings, ahead: list[bool]) -> str:
    runs = f", on {sum(ahead)} of {len(ahead)} paired runs" * (len(ahead) > 1)
    return (
        f"{condition(found.swept)}, {_described(found, found.leaders[0])} has a higher "
        f"{metric_name(found)} than {first.leaders[0]} has {condition(first.swept)}{runs} "
        f"({UNTESTED})."
    )


def condition(swept: str) -> str:
    return f"with {swept or 'no swept setting'}"


def kind(found: Standings) -> str:
    return "sampler" if found.is_sampling else "score"


def metric_name(*found: Standings) -> str:
    metrics = dict.fromkeys(entry.metric for each in found for entry in each.entries)
    name = " or ".join(
        PRECISION if each == PRECISION else metric_in_words(each) for each in metrics
    )
    name += " (as each run was tuned)" * (len(metrics) > 1)
    sides = (e.sides[method] for each in found for e in each.entries for method in each.ranks)
    return "estimated " * any(side.noise_variance > 0 for side in sides) + name


def merits(found: Standings) -> dict[str, str]:
    """Each method's mean on one network, or its mean rank on several."""
    means, form = found.ranks.mean(), ".2f"
    if len(found.ranks) == 1:
        means, form = found.values.mean(), digits(found.entries[0].metric)
    # Rounding must not make a lead look like a tie.
    best = number(means[found.leaders[0]], form)
    if any(number(means[name], form) == best for name in found.ranks if name not in found.leaders):
        form = "#.7g"
    return {name: number(means[name], form) for name in found.ranks}


def why_untested(found: Standings) -> str:
    if len(found.entries) == 1:
        reason = "one test set allows" if found.folds == 1 else "so few folds with a value allow"
        return f"{reason} no significance test"
    if len(found.ranks) < LEAST_UNITS:
        return f"a significance test needs at least {LEAST_UNITS} distinct networks"
    return f"a significance test needs at least {LEAST_SCORES} {kind(found)}s"


def uniform_guess(found: Standings) -> str:
    runs = len(found.entries)
    share = f" in {found.runs_at_chance} of the {runs} runs" * (runs > 1)
    return f"{found.leaders[0]} is no better than a uniform guess{share}"


def _refusal(found: Standings) -> str:
    """Why no method can be recommended, if none can."""
    if len(found.leaders) == len(found.ranks.columns):
        reason = f"all {len(found.leaders)} tie {'in mean rank ' * (len(found.ranks) > 1)}"
        reason += f"by {metric_name(found)}"
    elif 2 * found.runs_at_chance > len(found.entries):
        reason = f"by {metric_name(found)}, even the leading {uniform_guess(found)}"
    else:
        return ""
    place = _place(found, with_setting=True)
    return f"No {kind(found)} can be recommended on {place}: {reason}{_omissions(found)}."


def _first_of(found: Standings) -> str:
    lists = " on listed negatives" * all(entry.has_listed_negatives for entry in found.entries)
    if len(found.ranks) == 1:
        return f"the highest {metric_name(found)} of {_field(found)}{lists}"
    return f"the best mean rank of {_field(found)} by {metric_name(found)}{lists}"


def _field(found: Standings) -> str:
    return counted(len(found.ranks.columns), kind(found))


def _rival(found: Standings) -> str | None:
    """The best method of QLP or the best classical one, from a side that has no leader."""
    sides = [test for test in (_is_qlp, is_classical) if not any(map(test, found.leaders))]
    return next((name for name in found.ranks if any(test(name) for test in sides)), None)


def _role(found: Standings, rival: str) -> str:
    if is_classical(rival):
        return f"the best classical one ({rival})"
    role = f"QLP's best ({rival})" if sum(map(_is_qlp, found.ranks)) > 1 else f"QLP's {rival}"
    return role + " at the only t tried" * found.has_one_time


def _omissions(found: Standings) -> str:
    """How QLP's missing values were treated, since a claim would be unfair to QLP without that."""
    left_out = [name for name in found.methods_left_out if _is_qlp(name)]
    if left_out and _lacks_qlp(found):
        return ", but QLP could not be compared"
    text = ", counting 0 where QLP has no usable t" * bool(found.zeros)
    return text + "".join(f", leaving out QLP's {name}" for name in left_out)


def _place(found: Standings, with_setting: bool = False) -> str:
    """A single run's name implies its setting, which is then given only if it is asked for."""
    runs, distinct = len(found.entries), len(found.ranks)
    place = counted(distinct, "network" if runs == distinct else "distinct network")
    if distinct == 1:
        place = found.entries[0].network if runs == 1 else f"{runs} runs of one network"
    return place + f" with {found.swept}" * bool(found.swept and (with_setting or runs > 1))


def _is_qlp(method: str) -> bool:
    return method in (*QLP_SCORES, *QLP_SCORES.values())


def _lacks_qlp(found: Standings) -> bool:
    return not any(map(_is_qlp, found.ranks))


def _leaders(found: Standings, conjunction: str) -> str:
    if len(found.leaders) > 1 and all(map(is_classical, found.leaders)):
        return f"{listed(found.leaders, conjunction)} (classical)"
    return listed([_described(found, name) for name in found.leaders], conjunction)


def _described(found: Standings, method: str) -> str:
    """A classical method's meaning is given only where a sentence has room for it."""
    meaning = short_meaning(method)
    if is_classical(method) and (found.is_sampling or len(found.leaders) > 1):
        meaning = "classical"
    elif method in QLP_SCORES and not found.has_one_time:
        meaning += ", with t picked on the test edges"
    return f"{method} ({meaning})" if meaning else method
