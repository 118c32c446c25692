"""Builds HTML. Every string is escaped, except markup that these functions returned."""

import base64
import math
from collections.abc import Iterable
from html import escape

from .figures.style import RenderedFigure
from .paired import SIGNIFICANCE_LEVEL


class Html(str):
    """Markup that is already safe."""


class Method(Html):
    """A method or a definition. A page moves it from its section to the end, after all results."""


def join(parts: Iterable[str]) -> Html:
    return Html("".join(part if isinstance(part, Html) else escape(part) for part in parts))


def tag(name: str, /, *children: str, **attributes: object) -> Html:
    """An element. Write `class_` for the attribute `class`, and `data_x` for `data-x`."""
    opening = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{escape(str(value))}"'
        for key, value in attributes.items()
    )
    if name in ("img", "meta", "br", "link", "input"):
        return Html(f"<{name}{opening}>")
    ending = "\n" if name in ("tr", "p", "section", "figure", "details") else ""
    return Html(f"<{name}{opening}>{join(children)}</{name}>{ending}")


def name_cell(name: str, rows: int = 1) -> Html:
    return tag("th", tag("bdi", name), scope="row", rowspan=rows)


def label_cell(text: str) -> Html:
    """The cell after a `name_cell` that tells its rows apart. On a phone, both stay in view."""
    return tag("td", text, class_="label")


def table(header: Iterable[str], rows: Iterable[Iterable[str]]) -> Html:
    """A table. A cell that is already a `td` or `th` element is used as it is."""

    def cell(content: str) -> str:
        is_element = isinstance(content, Html) and content.startswith(("<td", "<th"))
        return content if is_element else tag("td", content)

    head = tag("thead", tag("tr", *(tag("th", title, scope="col") for title in header)))
    body = tag("tbody", *(tag("tr", *map(cell, row)) for row in rows))
    return scrolling("Table", tag("table", head, body))


def scrolling(label: str, content: Html, kind: str = "") -> Html:
    """A box for content that may not fit. It takes the focus, so that the arrow keys scroll it."""
    classes = f"scroll {kind}".strip()
    return tag("div", content, class_=classes, tabindex=0, role="group", aria_label=label)


def explained(*children: str) -> Method:
    return Method(tag("p", *children))


def note(*children: str) -> Html:
    return tag("p", *children, class_="note")


def collapsible(summary: str, *children: str) -> Html:
    return tag("details", tag("summary", summary), *children)


def figure(rendered: RenderedFigure) -> Html:
    image = tag(
        "img",
        src="data:image/png;base64," + base64.b64encode(rendered.png).decode(),
        alt=rendered.caption,
        width=round(rendered.width * 140),
    )
    links = [tag("a", kind.upper(), href=f"{rendered.name}.{kind}") for kind in ("pdf", "png")]
    caption = tag("figcaption", rendered.caption, " ", links[0], " · ", links[1])
    return tag("figure", scrolling("Figure", image), caption, id=rendered.name)


def number(value: float, form: str = "#.3g") -> str:
    return "\N{EN DASH}" if math.isnan(value) else format(value, form).rstrip(".")


def p_value(value: float) -> str:
    if value < SIGNIFICANCE_LEVEL <= round(value, 3):  # Rounding must not cross the level.
        return f"< {SIGNIFICANCE_LEVEL}"
    return "< 0.001" if value < 0.001 else number(value, ".3f")


def p_equals(value: float) -> str:
    text = p_value(value)
    return f"p {text}" if text.startswith("<") else f"p = {text}"


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def first_few(names: list[str], shown: int = 3) -> str:
    more = f" and {len(names) - shown} more" if len(names) > shown else ""
    return ", ".join(names[:shown]) + more


def listed(names: list[str], conjunction: str, most: int = 4) -> str:
    if len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1} others"]
    return f" {conjunction} ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def mean_cell(mean: float, deviation: float, is_best: bool = False, form: str = "#.3g") -> Html:
    """A mean over folds, and below it the standard deviation if there is one."""
    below = [] if math.isnan(deviation) else [tag("small", f"± {deviation:.2g}")]
    return tag("td", tag("strong" if is_best else "span", number(mean, form)), *below)
