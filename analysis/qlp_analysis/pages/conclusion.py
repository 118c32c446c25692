"""The sentences that open a page: what to use, how sure that is, and what the queries cost.

Runs under different swept settings are never counted together. Each setting therefore has its own
conclusion, and the report opens with one of them and with how the others differ from it.
"""

from collections.abc import Iterator

import pandas as pd

from ..markup import Html, collapsible, tag
from ..summary.findings import Findings
from ..summary.standings import is_ahead
from . import advice, contest

MOST_SENTENCES = 5
NOTHING_TESTED = "No method can be recommended: that needs a finished network with folds above 0."
NOTHING_COMPARED = "No method can be recommended, since fewer than two methods have a result."


def conclusion(findings: list[Findings]) -> Html:
    """`findings` has an item for each setting. The page opens with the first."""
    folded = (
        collapsible(f"Conclusion {advice.condition(each.swept)}", _text([each]))
        for each in findings[1:]
    )
    return tag("div", tag("h2", "Conclusion"), _text(findings), *folded, id="conclusion")


def _text(findings: list[Findings]) -> Html:
    sentences = _sentences(findings) if findings else [NOTHING_TESTED]
    return tag("div", *(tag("p", each[0].upper() + each[1:]) for each in sentences))


def _sentences(findings: list[Findings]) -> list[str]:
    if not findings[0].compared:
        return [NOTHING_COMPARED, *_contests(findings)]
    main, *further = findings[0].compared
    opening = [advice.choice(main), advice.certainty(main)]
    closing = [*_other_settings(findings), *_contests(findings)]
    room = MOST_SENTENCES - len(opening + closing)
    return [*opening, *map(advice.in_brief, further[:room]), *closing]


def _other_settings(findings: list[Findings]) -> Iterator[str]:
    """Names a setting that does better than the first, or else one with another leader."""
    first, *others = (each.compared[0] for each in findings if each.compared)
    # A ranking score and a sampler answer different questions.
    others = [each for each in others if each.is_sampling == first.is_sampling]
    if not others:
        return
    best, ahead = max(((each, is_ahead(each, first)) for each in others), key=lambda p: sum(p[1]))
    shared = [name for name in first.leaders if all(name in each.leaders for each in others)]
    if 2 * sum(ahead) > len(ahead):
        yield advice.better_setting(best, first, ahead)
    elif shared:
        yield advice.same_leaders(shared, [first, *others], len(findings))
    else:
        yield advice.first_place(next(e for e in others if set(first.leaders) - set(e.leaders)))


def _contests(findings: list[Findings]) -> Iterator[str]:
    """The first setting's contest and the one least like it, unless QLP loses them all."""
    held = [each.contested for each in findings if not each.contested.empty]
    shares = [contest.qlp_share(rows) for rows in held]
    if len(held) > 1 and all(share == 0 for share in shares):
        yield contest.finding(pd.concat(held))
    elif held:
        yield contest.finding(held[0])
        if len(held) > 1:
            gaps = pd.Series(shares[1:]).sub(shares[0]).abs().fillna(-1)
            yield contest.finding(held[1 + gaps.argmax()])
