"""Small line charts as inline SVG. Matplotlib would take minutes to draw them for a whole sweep."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib import ticker

from ..figures.style import MAX_MARKED_POINTS
from ..folds import Array
from ..markup import Html, join, tag

WIDTH, HEIGHT = 360, 220
LEFT, RIGHT, TOP, BOTTOM = 52, 345, 10, 185  # The edges of the plotting area.


@dataclass(frozen=True)
class Curve:
    """A line through `y` with a band of ± `spread`. Without `x`, its one value spans the chart."""

    label: str
    colour: str
    x: Array | None
    y: Array
    spread: Array
    dashes: str = "none"
    ring: float = math.nan  # The x to mark.


@dataclass(frozen=True)
class Scale:
    """An axis from its first tick, at the pixel `start`, to its last."""

    ticks: Array
    start: float
    end: float
    is_log: bool

    @staticmethod
    def covering(values: Array, start: float, end: float, is_log: bool) -> "Scale":
        values = values[np.isfinite(values) & (values > 0)]
        if is_log and len(values):
            low, high = math.floor(np.log10(values.min())), math.ceil(np.log10(values.max()))
            return Scale(10.0 ** np.arange(low, max(high, low + 1) + 1), start, end, True)
        locator = ticker.MaxNLocator(5, steps=[1, 2, 5, 10])
        ticks = locator.tick_values(0, values.max() if len(values) else 1)
        return Scale(np.asarray(ticks), start, end, False)

    def pixels(self, values: Any) -> Array:
        """A value beyond the axis is placed at its end."""
        low, high = self.ticks[0], self.ticks[-1]
        inside = np.clip(values, low, high)
        if self.is_log:
            inside, low, high = np.log(inside), np.log(low), np.log(high)
        return np.asarray(self.start + (inside - low) / (high - low) * (self.end - self.start))


def chart(title: str, x_label: str, curves: Sequence[Curve], is_log: bool = False) -> Html:
    """Linear axes start at 0. A value that is NaN leaves a gap."""
    xs = np.concatenate([curve.x for curve in curves if curve.x is not None])
    ys = np.concatenate([[c.y, c.y + np.nan_to_num(c.spread)] for c in curves], axis=None)
    across, up = Scale.covering(xs, LEFT, RIGHT, is_log), Scale.covering(ys, BOTTOM, TOP, is_log)
    drawing = tag(
        "svg",
        *_axes(across, up, x_label),
        *(shape for curve in curves for shape in _shapes(curve, across, up)),
        viewBox=f"0 0 {WIDTH} {HEIGHT}",
        role="img",
        aria_label=title,
    )
    return tag("figure", tag("figcaption", tag("strong", title), *map(_key, curves)), drawing)


def _key(curve: Curve) -> Html:
    line = tag("polyline", points="0,4 22,4", stroke=curve.colour, stroke_dasharray=curve.dashes)
    sample = tag("svg", line, viewBox="0 0 22 8", style="width:22px;margin:0 3px 0 8px")
    return join([" ", tag("span", sample, curve.label, style="white-space:nowrap")])


def _axes(across: Scale, up: Scale, x_label: str) -> Iterator[Html]:
    for tick, y in zip(up.ticks, up.pixels(up.ticks).round(1), strict=True):
        yield tag("line", x1=LEFT, x2=RIGHT, y1=y, y2=y, stroke="#e2e2e2")
        yield tag("text", f"{tick:g}", x=LEFT - 5, y=y, dy=4, text_anchor="end")
    for tick, x in zip(across.ticks, across.pixels(across.ticks).round(1), strict=True):
        yield tag("line", x1=x, x2=x, y1=BOTTOM, y2=BOTTOM + 4, stroke="#555")
        yield tag("text", f"{tick:g}", x=x, y=BOTTOM + 16, text_anchor="middle")
    yield tag("text", x_label, x=(LEFT + RIGHT) / 2, y=HEIGHT - 4, text_anchor="middle")


def _shapes(curve: Curve, across: Scale, up: Scale) -> Iterator[Html]:
    at = across.ticks[[0, -1]] if curve.x is None else curve.x
    at, values, spread = np.broadcast_arrays(at, curve.y, np.nan_to_num(curve.spread))
    x, y = across.pixels(at), up.pixels(values)
    defined = np.flatnonzero(~np.isnan(values))
    for run in np.split(defined, np.flatnonzero(np.diff(defined) > 1) + 1):
        if spread[run].any():
            edge = np.concatenate([(values + spread)[run], (values - spread)[run[::-1]]])
            band = _points(np.concatenate([x[run], x[run[::-1]]]), up.pixels(edge))
            yield tag("polygon", points=band, fill=curve.colour, stroke=curve.colour, opacity=0.13)
        line = _points(x[run], y[run])
        yield tag("polyline", points=line, stroke=curve.colour, stroke_dasharray=curve.dashes)
        if curve.x is not None and (len(at) <= MAX_MARKED_POINTS or len(run) == 1):
            for k in run:
                yield tag("circle", cx=f"{x[k]:.1f}", cy=f"{y[k]:.1f}", r=2, fill=curve.colour)
    for k in defined[at[defined] == curve.ring]:
        yield tag(
            "circle", cx=f"{x[k]:.1f}", cy=f"{y[k]:.1f}", r=4, fill="#fff", stroke=curve.colour
        )


def _points(x: Array, y: Array) -> str:
    return " ".join(f"{a:.1f},{b:.1f}" for a, b in zip(x.tolist(), y.tolist(), strict=True))
