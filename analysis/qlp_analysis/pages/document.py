"""A whole page, and the mark by which a later report knows it."""

import functools
from collections.abc import Iterable
from importlib import resources
from pathlib import Path

from ..figures.style import RenderedFigure
from ..markup import Html, figure, tag
from ..version import VERSION

GENERATOR = "qlp-analyze"

Section = tuple[str, str, Iterable[Html | RenderedFigure]]  # Anchor, heading and content.


def document(
    title: str, top: Iterable[Html], notices: Iterable[Html], sections: Iterable[Section]
) -> bytes:
    """A page with links to its sections between `top` and `notices`. Empty ones are left out."""
    links, body = [], []
    for anchor, heading, content in sections:
        if parts := [figure(p) if isinstance(p, RenderedFigure) else p for p in content]:
            links.append(tag("a", heading, href=f"#{anchor}"))
            body.append(tag("section", tag("h2", heading), *parts, id=anchor))
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", name="generator", content=f"{GENERATOR} {VERSION}"),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("title", title),
        tag("style", package_file("page.css")),
    )
    main = tag("main", *top, tag("nav", *links), *notices, *body)
    page = "<!DOCTYPE html>\n" + tag("html", head, tag("body", main), lang="en")
    return page.encode(errors="replace")


@functools.cache
def package_file(name: str) -> Html:
    return Html(resources.files("qlp_analysis").joinpath(name).read_text("utf-8"))


def own_text(page: Path) -> str:
    """The text of `page`, or none if qlp-analyze did not write it."""
    text = page.read_text("utf-8", "replace") if page.is_file() else ""
    return text if f'<meta name="generator" content="{GENERATOR} ' in text else ""
