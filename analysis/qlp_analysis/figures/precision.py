"""Precision over t beside the classical samplers, with the share of useful samples below it."""

from collections.abc import Iterator, Sequence
from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from ..verdict import COMPARATORS, MIN_P_GOOD, is_lost_in_noise, unclipped_precision
from . import style
from .style import RenderedFigure

PARITY_COLOURS = {"even": style.BLUE, "odd": style.VERMILION}
COMPARATOR_STYLES = {
    "baseline": {"color": style.BLACK, "linestyle": "--", "label": "Classical $A^2$ or $A^3$"},
    "control": {"color": style.GREEN, "linestyle": "-.", "label": "Squared control"},
}
ROW_LABELS = (
    r"Precision $p_\mathrm{C|G}$, even and $A^2$",
    r"Precision $p_\mathrm{C|G}$, odd and $A^3$",
    r"Useful share $p_\mathrm{G}$",
)
CAPTION = (
    "Precision of the even (top) and odd (middle) samples beside the paper's classical sampler and "
    "the squared control, and each parity's probability of a useful sample (bottom; the dotted "
    f"line is at {MIN_P_GOOD}). Lines are means over folds, and bands one standard deviation. A "
    "ring marks the t of the verdict. An estimate that is lost in its noise is left out."
)


def against_time(cv: pd.DataFrame, verdicts: pd.DataFrame) -> Iterator[RenderedFigure]:
    for name, networks in style.paginate("precision", list(cv.groupby("network", sort=False)), 4):
        figure, grid = style.new_figure(
            3, len(networks), 1.6, sharex="col", gridspec_kw={"height_ratios": (3, 3, 2)}
        )
        for column, (network, rows) in zip(grid.T, networks, strict=True):
            remark = "\n(estimated)" if rows["p_good_stderr"].notna().any() else ""
            column[0].set_title(style.panel_title(network, len(networks)) + remark)
            _draw_network(column, rows, verdicts[verdicts["network"] == network])
        for axes, label in zip(grid[:, 0], ROW_LABELS, strict=True):
            axes.set_ylabel(label)
        figure.align_ylabels()
        entries = sorted(style.legend_entries(grid.flat), key=lambda entry: "QLP" not in entry[1])
        style.legend_on_top(figure, entries, 2 if len(networks) == 1 else 4)
        yield style.render(figure, name, CAPTION)


def _draw_network(column: Sequence[Axes], cv: pd.DataFrame, verdicts: pd.DataFrame) -> None:
    useful, cv = column[2], cv.assign(precision=unclipped_precision(cv))
    for axes, verdict in zip(column, verdicts.itertuples(), strict=False):
        parity, colour = verdict.method, PARITY_COLOURS[verdict.method]
        walk = cv[cv["method"] == parity].groupby("t")
        for panel, quantity in ((axes, "precision"), (useful, "p_good")):
            line = style.curve(panel, _over_folds(walk, quantity), colour)
            line.set_label(f"QLP {parity}")
        for role, comparator in COMPARATORS[parity].items():
            _draw_comparator(axes, cv.loc[cv["method"] == comparator, "precision"], role)
        if verdict.usable:
            for panel, value in ((axes, verdict.precision), (useful, verdict.p_good)):
                panel.plot(verdict.t, value, "o", color=colour, markerfacecolor="white", zorder=4)
        if walk["precision"].count().sum() == 0:
            axes.text(0.5, 0.5, "no useful samples", ha="center", transform=axes.transAxes)
    useful.axhline(MIN_P_GOOD, **style.THRESHOLD_LINE)
    useful.set_xlabel(style.TIME_LABEL)
    for axes in column:
        axes.locator_params(nbins=5, steps=(1, 2, 5, 10))
        axes.set_ylim(0, 1.08 * axes.dataLim.y1 if axes.dataLim.y1 > 0 else 1)


def _over_folds(by_time: Any, quantity: str) -> pd.DataFrame:
    """The mean and std at each time. A precision that is lost in its noise leaves a gap."""
    spread = by_time[quantity].agg(["mean", "std"])
    if quantity == "precision" and by_time["p_good_stderr"].count().any():
        spread.loc[[t for t, folds in by_time if is_lost_in_noise(folds)]] = float("nan")
    return spread.reset_index()


def _draw_comparator(axes: Axes, folds: pd.Series, role: str) -> None:
    mean, spread = folds.mean(), folds.std()
    if folds.count() > 0:
        line = axes.axhline(mean)
        line.set(linewidth=0.9, **COMPARATOR_STYLES[role])
        if spread > 0:
            axes.axhspan(mean - spread, mean + spread, color=line.get_color(), alpha=0.1, lw=0)
