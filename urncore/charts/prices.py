"""The prices, and a stretch of them beside its ticks (the paper's Fig. 3)."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from urncore.arrays import Floats, Ints
from urncore.charts.style import DATA, Chart, Spec, axis, figure, trace
from urncore.prices.series import PriceSeries
from urncore.prices.ticks import Ticks

MOST_POINTS = 3000
MOST_DOTS = 1500
MOST_TICKS = 150
PRICE_AXIS = axis("Price", tickformat=",.10~g")
THIN_LINE = {"color": DATA.colour, "width": 1.5}


def thinned(values: Floats, most: int = MOST_POINTS) -> Ints:
    """The rows to draw: both ends, and the lowest and highest of each bucket, so that no spike is lost."""
    if len(values) <= most:
        return np.arange(len(values))
    width = -(-len(values) // (most // 2 - 2))
    whole = len(values) // width * width
    buckets, starts = values[:whole].reshape(-1, width), np.arange(0, whole, width)
    rest = values[whole:] if whole < len(values) else values[-1:]
    ends = [0, len(values) - 1, *(len(values) - len(rest) + np.array([rest.argmin(), rest.argmax()]))]
    return np.unique(np.concatenate([ends, starts + buckets.argmin(axis=1), starts + buckets.argmax(axis=1)]))


def when(series: PriceSeries, rows: Ints) -> NDArray[Any]:
    """The file's own dates where it has them, and otherwise the count of prices."""
    return rows + 1 if series.dates is None else np.datetime_as_string(series.dates[rows], "ms")


def time_axis(series: PriceSeries) -> Spec:
    return axis("Price number" if series.dates is None else "")


def price_trace(series: PriceSeries) -> Spec:
    rows = thinned(series.prices)
    return trace(DATA, when(series, rows), series.prices[rows], name="Price", line=THIN_LINE)


def price_chart(series: PriceSeries, pickable: bool = False) -> Chart:
    line, picking = price_trace(series), {}
    if pickable:  # Plotly lets a drag select only where there are markers
        line |= {"mode": "lines+markers", "marker": {"opacity": 0}}
        picking = {"dragmode": "select", "selectdirection": "h"}
    drawn = figure(
        [line],
        time_axis(series) | {"range": line["x"][[0, -1]].tolist()},
        PRICE_AXIS,
        height=280,
        showlegend=False,
        **picking,
    )
    return Chart("prices", "Prices", "Drag across the chart to pick a stretch." if pickable else "", drawn)


def price_dots_chart(series: PriceSeries) -> Chart:
    """The prices as dots, so that instruments which share the column show as separate bands."""
    rows = np.arange(0, len(series.prices), len(series.prices) // MOST_DOTS + 1)
    dots = trace(DATA, rows + 1, series.prices[rows], "markers", name="Price", marker={"color": DATA.colour, "size": 4})
    drawn = figure([dots], axis("Price number"), PRICE_AXIS, showlegend=False)
    return Chart("price_dots", "The values", "One instrument's prices would form a single wandering line.", drawn)


def rows_between(series: PriceSeries, one: str | float, other: str | float) -> tuple[int, int] | None:
    """The first and last row between two places on the price chart's axis, if there are two."""
    if series.dates is None:
        low, high = sorted((float(one), float(other)))
        first, last = max(math.ceil(low), 1) - 1, min(math.floor(high), len(series.prices)) - 1
    else:
        start, end = np.sort(np.array([one, other], dtype="M8[us]"))
        inside = (series.dates >= start) & (series.dates <= end)
        first, last = (int(inside.argmax()), len(inside) - 1 - int(inside[::-1].argmax())) if inside.any() else (0, 0)
    return (first, last) if first < last else None


def stretch_charts(series: PriceSeries, ticks: Ticks, first: int, last: int) -> tuple[Chart, Chart]:
    """The prices in those rows, and the ticks that they make."""
    rows = first + thinned(series.prices[first : last + 1])
    path = trace(DATA, when(series, rows), series.prices[rows], name="Price", line=THIN_LINE | {"shape": "hv"})
    moves = np.searchsorted(ticks.rows, [first, last], "right")
    begin, end = (int(ticks.ends[move - 1]) if move else 0 for move in moves)
    steps = ticks.steps[begin : min(end, begin + MOST_TICKS)]
    bars = {"type": "bar", "name": "Tick", "x": begin + 1 + np.arange(len(steps)), "y": steps}
    above = figure([path], time_axis(series), PRICE_AXIS, height=260, showlegend=False)
    below = figure(
        [bars | {"marker": {"color": DATA.colour}}],
        axis("Tick"),
        axis("Step", tickvals=[-1, 0, 1]),
        height=260,
        showlegend=False,
    )
    cut = f"The first {MOST_TICKS} of {end - begin:,}. " if end - begin > MOST_TICKS else ""
    return (
        Chart("stretch_prices", "The stretch", f"Prices {first + 1:,} to {last + 1:,}.", above),
        Chart("stretch_ticks", "As ±1 ticks", cut + ticks.reason, below),
    )
