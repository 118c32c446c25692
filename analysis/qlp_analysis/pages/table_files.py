"""Turns each table of a page into LaTeX, and links to that from below the table."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from urllib.parse import quote

from .. import latex
from ..figures.style import RenderedFigure
from ..markup import Html, note, tag
from .document import Section

LINK_TEXT = "This table as LaTeX"
# Users' text is escaped, so only a table that markup.py built can match.
_TABLE_IN_ITS_BOX = re.compile(r"<table.*?</table></div>", re.DOTALL)


def with_table_files(sections: Iterable[Section]) -> tuple[list[Section], dict[str, bytes]]:
    """The sections with their links, and the files by name."""
    files: dict[str, bytes] = {}

    def link(name: str, text: str) -> Html:
        files[name] = text.encode("ascii")
        return tag("a", LINK_TEXT, href=name)

    return _with_links(sections, link), files


def with_table_downloads(sections: Iterable[Section]) -> list[Section]:
    """Each link holds its file, since the pages of a sweep would need thousands of files."""

    def link(name: str, text: str) -> Html:
        return tag("a", LINK_TEXT, href=f"data:text/x-tex,{quote(text)}", download=name)

    return _with_links(sections, link)


def _with_links(sections: Iterable[Section], link: Callable[[str, str], Html]) -> list[Section]:
    seen: Counter[str] = Counter()

    def linked(anchor: str, part: Html | RenderedFigure) -> Html | RenderedFigure:
        def saved(table: re.Match[str]) -> str:
            seen[anchor] += 1
            name = f"table-{anchor}-{seen[anchor]}.tex"
            return table[0] + note(link(name, latex.from_html(table[0])))

        return type(part)(_TABLE_IN_ITS_BOX.sub(saved, part)) if isinstance(part, Html) else part

    return [
        (anchor, heading, [linked(anchor, part) for part in parts])
        for anchor, heading, parts in sections
    ]
