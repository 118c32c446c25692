"""Critical-difference diagrams: the scores' mean ranks, with bars over those that are not apart."""

import math
from collections.abc import Iterator

import pandas as pd
from matplotlib.axes import Axes

from ..paired import SIGNIFICANCE_LEVEL
from ..scores import QLP_SCORES, is_classical
from ..summary.corpus import ALL
from ..summary.ranks import indistinct_runs
from . import style
from .style import RenderedFigure

MOST_GROUPS = 12
ROW_HEIGHT = 0.135  # Inches, for one line of labels.
CAPTION = (
    "Mean rank by average precision; 1 is best. QLP is blue, and another quantum score green. A "
    "bar joins scores whose ranks differ by less than Nemenyi's critical difference (CD) at the "
    f"{SIGNIFICANCE_LEVEL:.0%} level. One bar joins all where Friedman's test finds no difference."
)


def diagrams(ranks: pd.DataFrame, suffix: str = "") -> Iterator[RenderedFigure]:
    """A figure for all networks, and panels for the largest groups.

    `ranks` has the rows of `mean_ranks` for one value of `swept`. `suffix` ends the figures' names.
    """
    tested = ranks.dropna(subset=["mean_rank", "critical_difference"])
    if not (overall := tested[tested["scope"] == ALL]).empty:
        title = overall["swept"].iloc[0] or "All networks"
        yield _figure(f"ranks{suffix}", [(title, overall)], CAPTION)
    groups = [(str(name), rows) for name, rows in tested[tested["scope"] != ALL].groupby("group")]
    caption = "The same within each group that is large enough to test."
    if len(groups) > MOST_GROUPS:
        groups = sorted(groups, key=lambda group: -group[1]["units"].iloc[0])[:MOST_GROUPS]
        caption = f"The same within the {MOST_GROUPS} largest groups."
    for name, panels in style.paginate(f"ranks-groups{suffix}", groups, 6):
        yield _figure(name, list(panels), caption)


def _figure(name: str, panels: list[tuple[str, pd.DataFrame]], caption: str) -> RenderedFigure:
    columns = min(len(panels), 2)
    figure, grid = style.new_figure(math.ceil(len(panels) / columns), columns, 1)
    depth = max(_draw(axes, *panel) for axes, panel in zip(grid.flat, panels, strict=False))
    for axes in grid.flat:
        axes.set_ylim(depth, -3)
        axes.set_axis_off()
    height = len(grid) * (ROW_HEIGHT * (depth + 3) + 0.3)
    figure.set_size_inches(style.PAGE_WIDTH if columns > 1 else 5.0, height)
    return style.render(figure, name, caption)


def _draw(axes: Axes, title: str, rows: pd.DataFrame) -> float:
    """Draws downwards from an axis at height 0, a line of labels to a unit. Gives the depth."""
    ranks, first, last_rank = list(rows["mean_rank"]), rows.iloc[0], len(rows)
    difference = first["critical_difference"]
    thin = {"color": style.BLACK, "linewidth": 0.6}
    axes.set_title(f"{style.panel_title(title, 2)} (n = {first['units']})")
    axes.hlines([0, -2], 1, [last_rank, min(1 + difference, last_rank)], **thin)
    axes.vlines(range(1, last_rank + 1), -0.3, 0, **thin)
    axes.vlines([1, min(1 + difference, last_rank)], -2.2, -1.8, **thin)
    axes.text(1, -2.3, f"CD = {difference:.2f}", va="bottom", fontsize=7)
    for rank in range(1, last_rank + 1, math.ceil(last_rank / 10)):
        axes.text(rank, -0.4, str(rank), ha="center", va="bottom", fontsize=7)

    differ = first["corrected_p_value"] < SIGNIFICANCE_LEVEL
    runs = indistinct_runs(ranks, difference if differ else math.inf)
    overhang = 0.006 * last_rank  # Keeps a bar between equal ranks visible.
    for number, (start, end) in enumerate(runs):
        span = [ranks[start] - overhang, ranks[end] + overhang]
        line = {"color": style.BLACK, "linewidth": 2, "solid_capstyle": "butt", "zorder": 3}
        axes.plot(span, [0.5 + 0.4 * number] * 2, **line)

    top, on_left = 1.1 + 0.4 * len(runs), math.ceil(last_rank / 2)
    for place, (score, rank) in enumerate(zip(rows["method"], ranks, strict=True)):
        is_left, is_qlp = place < on_left, score in QLP_SCORES.values()
        depth, edge = (
            (top + place, 0.8) if is_left else (top + last_rank - 1 - place, last_rank + 0.2)
        )
        colour = style.BLUE if is_qlp else "#555555" if is_classical(score) else style.GREEN
        axes.plot([rank, rank, edge], [0, depth, depth], color=colour, linewidth=0.6 + 0.5 * is_qlp)
        label = style.literal_label(score, 40)
        axes.text(
            edge,
            depth,
            f"{label} {rank:.2f} " if is_left else f" {rank:.2f} {label}",
            ha="right" if is_left else "left",
            va="center",
            color=colour,
            fontsize=7,
            fontweight="bold" if is_qlp else "normal",
        )
    margin = 0.3 * last_rank  # Room for the labels, so that the panels' axes line up.
    axes.set_xlim(1 - margin, last_rank + margin)
    return top + on_left
