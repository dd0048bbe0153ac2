"""The prices, and a stretch of them beside its ticks (the paper's Fig. 3)."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from urncore.arrays import Floats, Ints
from urncore.charts.style import DATA, Chart, Spec, axis, figure, guide, trace
from urncore.prices.series import PriceSeries
from urncore.prices.ticks import Ticks

MOST_POINTS = 3000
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
    return rows + 1 if series.times is None else np.datetime_as_string(series.times[rows], "ms")


def time_axis(series: PriceSeries) -> Spec:
    return axis("Price number" if series.times is None else "")


def price_trace(series: PriceSeries) -> Spec:
    rows = thinned(series.prices)
    return trace(DATA, when(series, rows), series.prices[rows], name="Price", line=THIN_LINE)


def price_chart(series: PriceSeries, marked_row: int | None = None) -> Chart:
    shapes = [] if marked_row is None else [guide(when(series, np.array([marked_row])).item())]
    drawn = figure([price_trace(series)], time_axis(series), PRICE_AXIS, height=280, showlegend=False, shapes=shapes)
    thin = ", thinned for drawing with their highs and lows kept" if len(series.prices) > MOST_POINTS else ""
    return Chart("prices", "Prices", f"{len(series.prices):,} prices, oldest first{thin}.", drawn)


def stretch_charts(series: PriceSeries, ticks: Ticks, first_move: int, n_moves: int) -> tuple[Chart, Chart]:
    rows = ticks.rows[first_move : first_move + n_moves]
    prices = series.prices[np.concatenate([[rows[0] - 1], rows])]
    moves = np.arange(first_move, first_move + len(prices))
    path = trace(DATA, moves, prices, "lines+markers", name="Price", line=THIN_LINE | {"shape": "hv"})
    begin = int(ticks.ends[first_move - 1]) if first_move else 0
    steps = ticks.steps[begin : min(int(ticks.ends[first_move + len(rows) - 1]), begin + MOST_POINTS)]
    bars = {
        "type": "bar",
        "name": "Tick",
        "x": begin + 1 + np.arange(len(steps)),
        "y": steps,
        "marker": {"color": DATA.colour},
    }
    rule = (
        "Each move is one step, whatever its size." if ticks.mode == "sign" else "A move of k ticks is k equal steps."
    )
    return (
        Chart(
            "stretch_prices",
            "A stretch of the prices",
            "Unchanged prices are left out. Drag across a chart to zoom.",
            figure([path], axis("Move"), PRICE_AXIS, height=260, showlegend=False),
        ),
        Chart(
            "stretch_ticks",
            "The same stretch as ±1 ticks",
            rule,
            figure([bars], axis("Tick"), axis("Step", tickvals=[-1, 0, 1]), height=260, showlegend=False),
        ),
    )
