"""What all figures share: sizes, colours, names as plain text, and rendering."""

import io
import math
import re
import textwrap
from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Any, TypeVar

import matplotlib.style
import pandas as pd
from matplotlib import font_manager, ticker
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.transforms import Bbox

T = TypeVar("T")

COLUMN_WIDTH = 3.4  # Inches, as in a two-column journal.
PAGE_WIDTH = 7.0
DPI = 200
MAX_MARKED_POINTS = 12  # A curve with at most this many points gets a marker on each.

# Okabe and Ito's colours, without the yellow that is faint on white. Lines also differ in dashes
# or markers, so that nothing rests on colour alone.
COLOURS = BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY, BLACK = (
    "#0072B2",
    "#D55E00",
    "#009E73",
    "#E69F00",
    "#CC79A7",
    "#56B4E9",
    "#000000",
)
MARKERS = "os^Dv<>P"

THRESHOLD_LINE: dict[str, Any] = {"color": "#666666", "linestyle": ":", "linewidth": 0.8}
TIME_LABEL = "Walk time $t$"

_SETTINGS: dict[Any, Any] = {
    "font.size": 8,
    "axes.titlesize": 8,
    "legend.fontsize": 7,
    "xtick.labelsize": 7,
    "ytick.labelsize": 7,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.limits": (-4, 6),
    "axes.formatter.useoffset": False,
    "axes.titley": 1.0,  # Automatic title placement takes much of the drawing time.
    "lines.linewidth": 1.1,
    "lines.markersize": 3.5,
    "legend.frameon": False,
    "legend.handlelength": 2.6,
    "pdf.fonttype": 42,  # Publishers refuse the default, Type 3.
}


@dataclass(frozen=True)
class RenderedFigure:
    """A figure as PNG and PDF, with its file name (less the suffix) and its width in inches."""

    name: str
    caption: str
    width: float
    png: bytes
    pdf: bytes


def report_style() -> AbstractContextManager[Any]:
    """A context in which the report's settings replace the user's matplotlibrc."""
    context: AbstractContextManager[Any] = matplotlib.style.context(["default", _SETTINGS])
    return context


def new_figure(rows: int, columns: int, row_height: float, **options: Any) -> tuple[Figure, Any]:
    """A figure one column or one page wide, and its two-dimensional array of axes."""
    width = COLUMN_WIDTH if columns == 1 else PAGE_WIDTH
    figure = Figure(figsize=(width, rows * row_height + 0.4), dpi=DPI, layout="constrained")
    FigureCanvasAgg(figure)
    return figure, figure.subplots(rows, columns, squeeze=False, **options)


def grid_columns(panels: int) -> int:
    return math.ceil(panels / math.ceil(panels / 4))


def new_grid(panels: int, row_height: float, **options: Any) -> tuple[Figure, list[Axes]]:
    columns = grid_columns(panels)
    figure, grid = new_figure(math.ceil(panels / columns), columns, row_height, **options)
    for unused in grid.flat[panels:]:
        unused.remove()
    return figure, list(grid.flat[:panels])


def label_rows(grid: Sequence[Axes], label: str) -> None:
    for axes in grid[:: grid_columns(len(grid))]:
        axes.set_ylabel(label)


def curve(axes: Axes, rows: pd.DataFrame, colour: Any, dashes: str = "-", x: str = "t") -> Line2D:
    """Draws the column "mean" ± "std": with a band, or with an error bar for a single point."""
    at, mean, spread = (rows[name].to_numpy(float) for name in (x, "mean", "std"))
    low, high = mean - spread, mean + spread
    if axes.get_yscale() == "log":
        low = low.clip(min=mean / 10)  # A logarithmic axis cannot show zero or less.
    (line,) = axes.plot(at, mean, color=colour, linestyle=dashes, zorder=3)
    if len(at) <= MAX_MARKED_POINTS:
        line.set_marker(".")
    if rows["std"].isna().all():
        return line
    if len(at) == 1:
        axes.vlines(at, low, high, color=colour, linewidth=0.8)
    else:
        axes.fill_between(at, low, high, color=colour, alpha=0.18, linewidth=0)
    return line


def error_bars(axes: Axes, at: Any, mean: Any, spread: Any, colour: Any) -> None:
    """A bar of ± `spread` at each point that has one."""
    if (has_bar := spread > 0).any():
        low, high = (mean - spread)[has_bar], (mean + spread)[has_bar]
        axes.vlines(at[has_bar], low, high, color=colour, linewidth=0.8)


def render(figure: Figure, name: str, caption: str) -> RenderedFigure:
    # Laid out once: savefig would do it again, with an extra drawing pass, for each format.
    if layout := figure.get_layout_engine():
        layout.execute(figure)
    figure.set_layout_engine(None)
    png, pdf = io.BytesIO(), io.BytesIO()
    figure.savefig(png, format="png")
    figure.savefig(pdf, format="pdf", metadata={"CreationDate": None})
    return RenderedFigure(name, caption, figure.get_figwidth(), png.getvalue(), pdf.getvalue())


def paginate(name: str, items: Sequence[T], limit: int) -> list[tuple[str, Sequence[T]]]:
    """Splits items evenly over the fewest figures of at most `limit` items, and names each."""
    count = math.ceil(len(items) / limit)
    ends = [math.ceil(len(items) * page / max(count, 1)) for page in range(count + 1)]
    return [
        (f"{name}-{page + 1}" if count > 1 else name, items[ends[page] : ends[page + 1]])
        for page in range(count)
    ]


def literal_label(name: str, width: int) -> str:
    """A name wrapped to `width` characters, and escaped so that it is not read as mathtext."""
    font = font_manager.get_font(font_manager.findfont("DejaVu Sans"))
    name = "".join(c if font.get_char_index(ord(c)) else f"[U+{ord(c):04X}]" for c in name)
    if len(name) > 3 * width:
        name = f"{name[: 2 * width - 1]}…{name[-width:]}"  # Names often differ only at the end.
    lines = [""]
    for word in re.findall(r"[^ _]*[ _]|[^ _]+", name):
        if lines[-1] and len(lines[-1] + word) > width:
            lines.append("")
        lines[-1] += word
    wrapped = [part for line in lines for part in textwrap.wrap(line, width)]
    return "\n".join(wrapped).replace("$", r"\$")


def panel_title(name: str, columns: int) -> str:
    return literal_label(name, {1: 36, 2: 36, 3: 24}.get(columns, 17))


def _legend(figure: Figure, entries: Iterable[tuple[Artist, str]], **options: Any) -> Bbox:
    """Adds a legend, and gives its extent in inches."""
    handles, labels = zip(*entries, strict=True)
    # A label that starts with an underscore would be dropped, so the text is set afterwards.
    legend = figure.legend(handles, ["?"] * len(labels), **options)
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set_text(label)
    return legend.get_window_extent().transformed(figure.dpi_scale_trans.inverted())


def legend_on_top(figure: Figure, entries: Iterable[tuple[Artist, str]], columns: int) -> None:
    """One legend for all panels, in space added above them."""
    added = _legend(figure, entries, loc="upper center", ncols=columns).height + 0.05
    figure.set_figheight(figure.get_figheight() + added)
    figure.set_layout_engine("constrained", rect=(0, 0, 1, 1 - added / figure.get_figheight()))


def legend_beside(figure: Figure, entries: Iterable[tuple[Artist, str]]) -> None:
    extent = _legend(figure, entries, loc="center right")
    width = figure.get_figwidth() + extent.width + 0.1
    figure.set_layout_engine("constrained", rect=(0, 0, figure.get_figwidth() / width, 1))
    figure.set_size_inches(width, max(figure.get_figheight(), extent.height + 0.1))


def legend_entries(axes: Iterable[Axes]) -> list[tuple[Artist, str]]:
    """The labelled artists of several panels, one for each label."""
    found = {
        label: handle
        for panel in axes
        for handle, label in zip(*panel.get_legend_handles_labels(), strict=True)
    }
    return [(handle, label) for label, handle in found.items()]


def plain_log_ticks(axis: Axis) -> None:
    """Ticks such as 200, 500, 1000 on a logarithmic axis that spans few powers of ten."""
    low, high = axis.get_view_interval()
    axis.set_minor_locator(ticker.NullLocator())
    if high / low > 100:
        return
    if high / low > 5:
        axis.set_major_locator(ticker.LogLocator(subs=(1, 3) if high / low > 12 else (1, 2, 5)))
    else:
        axis.set_major_locator(ticker.MaxNLocator(4))
    axis.set_major_formatter(ticker.StrMethodFormatter("{x:.7g}"))
