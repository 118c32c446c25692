"""A table of the report as LaTeX with booktabs.

The table is read from its HTML, so the page and the paper cannot disagree. The output is ASCII and
uses only the fonts that every installation has, so that any name compiles.
"""

import re
import unicodedata
from html.parser import HTMLParser

# A longer table would run off the page, so it becomes a longtable.
MOST_LINES_ON_A_PAGE = 45
# A cell with more characters is broken into lines, or the table would be far wider than a page.
LINE_WIDTH, HEADING_WIDTH = 22, 12
# A line may end at an underscore, or at a space that is not beside a sign such as ± or =.
_BREAK = re.compile(r"(?<=[^±=< ])(?= [^±=<])|(?<=_)(?=\w{6})")

_SYMBOLS = {
    **{character: f"\\{character}" for character in "#%&_"},
    # The default text font has other glyphs in these places, and the typewriter font has them all.
    **{character: f"\\texttt{{\\char{ord(character)}}}" for character in '"$\\^{}'},
    # At the start of a row, these would be read as options of the line break before it.
    **{character: f"{{{character}}}" for character in "[*`"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}"},
    **{"~": r"$\sim$", "±": r"$\pm$", "Δ": r"$\Delta$", "²": "$^2$", "³": "$^3$"},
    **{"ß": r"\ss{}", "ø": r"\o{}", "Ø": r"\O{}", "æ": r"\ae{}", "ł": r"\l{}", "Ł": r"\L{}"},
    "\N{EN DASH}": "{--}",
    "\N{MINUS SIGN}": "$-$",
    "\N{MULTIPLICATION SIGN}": r"$\times$",
    "\N{BLACK UP-POINTING TRIANGLE}": r"$\bigtriangleup$",
    "\N{BLACK DOWN-POINTING TRIANGLE}": r"$\bigtriangledown$",
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
_COMMANDS = {"strong": r"\textbf{", "sub": r"\textsubscript{", "small": r" {\footnotesize "}


def escaped(text: str) -> str:
    """A character that LaTeX cannot set is shown by its code, as in the figures."""
    plain = "".join(map(_character, unicodedata.normalize("NFC", text)))
    # TeX would join each of these, if doubled, into a dash or a quotation mark.
    return re.sub(r"(?<!\{)([-',])(?=\1)", r"\1{}", plain)


def _character(character: str) -> str:
    if character in _SYMBOLS:
        return _SYMBOLS[character]
    if " " <= character <= "~":
        return character
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{letter}}}"
    return f"{{[}}U+{ord(character):04X}]"


class _Cells(HTMLParser):
    """Collects each cell as lines of LaTeX. A cell that spans rows leaves empty cells below it."""

    def __init__(self) -> None:
        super().__init__()
        self.rows: list[list[list[str]]] = []
        self._spanned: set[tuple[int, int]] = set()
        self._is_in_cell = False
        self._commands: list[str] = []
        self._width = 0  # The characters in the cell's last line.

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "tr":
            self.rows.append([])
        elif tag in ("td", "th"):
            row, cells = len(self.rows), self.rows[-1]
            while (row, len(cells)) in self._spanned:
                cells.append([""])
            span = int(dict(attrs).get("rowspan") or 1)
            self._spanned |= {(row + below, len(cells)) for below in range(1, span)}
            cells.append([""])
            self._is_in_cell, self._width = True, 0
        elif tag in _COMMANDS:
            self._commands.append(_COMMANDS[tag])

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th"):
            self._is_in_cell = False
        elif tag in _COMMANDS:
            self._commands.pop()

    def handle_data(self, data: str) -> None:
        if not self._is_in_cell:
            return
        limit = LINE_WIDTH if len(self.rows) > 1 else HEADING_WIDTH
        lines, text = self.rows[-1][-1], ""
        for word in _BREAK.split(data):
            if self._width and self._width + len(word) > limit:
                lines[-1] += self._styled(text)
                lines.append("")
                text, self._width = "", 0
            text += word if self._width else word.lstrip()
            self._width += len(word)
        lines[-1] += self._styled(text)

    def _styled(self, text: str) -> str:
        return text and "".join(self._commands) + escaped(text) + "}" * len(self._commands)


def _cell(lines: list[str]) -> str:
    text = r"\\".join(lines).strip()
    return (
        text if len(lines) == 1 else f"\\begin{{tabular}}[t]{{@{{}}l@{{}}}}{text}\\end{{tabular}}"
    )


def from_html(table: str) -> str:
    """`table` has one row of headings. Columns without any text, such as bars, are left out."""
    cells = _Cells()
    cells.feed(table)
    shown = [k for k in range(len(cells.rows[0])) if any(any(row[k]) for row in cells.rows)]
    header, *rows = (" & ".join(_cell(row[k]) for k in shown) + r" \\" for row in cells.rows)
    is_long = sum(max(map(len, row)) for row in cells.rows[1:]) > MOST_LINES_ON_A_PAGE
    environment = "longtable" if is_long else "tabular"
    lines = [
        f"% Needs \\usepackage{{booktabs{',longtable' * is_long}}}",
        f"\\begin{{{environment}}}{{{'l' * len(shown)}}}",
        *(r"\toprule", header, r"\midrule", *[r"\endhead"] * is_long, *rows, r"\bottomrule"),
        f"\\end{{{environment}}}",
    ]
    return "\n".join(lines) + "\n"
