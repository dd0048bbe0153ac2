"""The file's own prices, with a mark at whatever was set aside."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from urncore.arrays import Floats, Ints
from urncore.charts.style import (
    CORRECTED,
    DATA,
    DROPPED,
    FIRST_LEG,
    SECOND_LEG,
    Chart,
    Spec,
    as_text,
    axis,
    figure,
    stacked,
    trace,
)
from urncore.prices.events import ROLLS, STOCK_SPLIT, ZERO_PRICES, SetAside
from urncore.prices.series import RATIO, Pair, PriceSeries
from urncore.words.set_aside import name_of

MOST_POINTS = 3000
MOST_DOTS = 1500
MOST_MARKS = 500  # of each kind
EDGE = 0.08  # of the prices' range
# So that kinds can be told apart.
MARKERS = {STOCK_SPLIT: "diamond-open", ROLLS: "square-open", ZERO_PRICES: "cross-thin"}
PRICE_AXIS = axis("Price", tickformat=",.10~g", ticklabelstandoff=4)
THIN_LINE = {"color": DATA.colour, "width": 1.5}


def thinned(values: Floats, most: int = MOST_POINTS) -> Ints:
    """The rows to draw: both ends, and the lowest and highest of each bucket, so that no spike is lost."""
    if len(values) <= most:
        return np.arange(len(values))
    width = math.ceil(len(values) / (most // 2 - 2))
    whole = len(values) // width * width  # the values in whole buckets
    buckets, starts = values[:whole].reshape(-1, width), np.arange(0, whole, width)
    rows = [0, len(values) - 1, *(starts + buckets.argmin(axis=1)), *(starts + buckets.argmax(axis=1))]
    if whole < len(values):
        rows += [whole + values[whole:].argmin(), whole + values[whole:].argmax()]
    return np.unique(rows)


def when(series: PriceSeries, rows: Ints) -> NDArray[Any]:
    """The file's own dates where it has them, and otherwise the count of prices."""
    return rows + 1 if series.dates is None else np.datetime_as_string(series.dates[rows], "ms")


def time_axis(series: PriceSeries) -> Spec:
    return axis("Price number" if series.dates is None else "")


def price_trace(series: PriceSeries) -> Spec:
    rows = thinned(series.prices)
    return trace(DATA, when(series, rows), series.prices[rows], name="Price", line=THIN_LINE)


def price_chart(series: PriceSeries) -> Chart:
    if series.pair:
        return _pair_chart(series, series.pair)
    line = price_trace(series)
    marks = [_marks(record, series) for record in series.set_aside]
    x = time_axis(series) | {"range": line["x"][[0, -1]].tolist()}
    line["showlegend"] = False
    return Chart(
        "prices", "What was read", "", figure([line, *marks], x, PRICE_AXIS, height=280, showlegend=bool(marks))
    )


def _pair_chart(series: PriceSeries, pair: Pair) -> Chart:
    """Both legs, over what they make. Those of a ratio start from 100, since they may be of any size."""
    legs, is_ratio = [], pair.combine == RATIO
    for look, name, leg in zip((FIRST_LEG, SECOND_LEG), pair.names, pair.legs, strict=True):
        rows = thinned(leg.adjusted)
        prices = leg.adjusted[rows] * (100 / leg.adjusted[0] if is_ratio else 1)
        legs.append(
            trace(look, when(series, rows), prices, name=as_text(name), line=THIN_LINE | {"color": look.colour})
        )
    line = price_trace(series)
    line["name"] = as_text(pair.name)
    titles = "Legs, from 100" if is_ratio else "Legs", pair.combine.capitalize()
    axes = [axis(title, tickformat=",.10~g", nticks=5) for title in titles]
    x = time_axis(series) | {"range": line["x"][[0, -1]].tolist()}
    return Chart("prices", "What was read", "", stacked([(legs, axes[0]), ([line], axes[1])], x, height=380))


def _marks(record: SetAside, series: PriceSeries) -> Spec:
    """A cross for each row that was dropped, or a ring for each move that was corrected.

    One that lies far off is drawn at the edge, so that it does not flatten the prices. The pointer shows its own price.
    """
    shown = record.at(np.arange(record.count) % (record.count // MOST_MARKS + 1) == 0)
    low, high = series.prices.min(), series.prices.max()
    y = np.clip(shown.prices, low - EDGE * (high - low), high + EDGE * (high - low))
    look = DROPPED if record.dropped else CORRECTED
    marker = {
        "color": look.colour,
        "symbol": MARKERS.get(record.code, look.marker),
        "size": 8,
        "line": {"width": 1.5, "color": look.colour},
    }
    more = {"name": name_of(record), "marker": marker, "customdata": shown.prices}
    return trace(
        look, _places(shown, series), y, "markers", hovertemplate="%{customdata:,.10~g}", cliponaxis=False, **more
    )


def _places(record: SetAside, series: PriceSeries) -> NDArray[Any]:
    """As `when`, for rows that the series may lack: without dates, each goes to the price on the nearest line."""
    if series.dates is not None and record.times is not None:
        return np.datetime_as_string(np.clip(record.times, series.dates.min(), series.dates.max()), "ms")
    by_line = np.argsort(series.lines, kind="stable")
    return by_line.take(np.searchsorted(series.lines[by_line], record.lines), mode="clip") + 1


def price_dots_chart(series: PriceSeries) -> Chart:
    """The prices as dots, so that instruments which share the column show as separate bands."""
    rows = np.arange(0, len(series.prices), len(series.prices) // MOST_DOTS + 1)
    dots = trace(DATA, rows + 1, series.prices[rows], "markers", name="Price", marker={"color": DATA.colour, "size": 4})
    drawn = figure([dots], axis("Price number"), PRICE_AXIS, showlegend=False)
    return Chart(
        "price_dots",
        "The values",
        "One instrument's prices would form a single wandering line.",
        drawn,
        {"l": 80, "t": 8},
    )


def rows_between(series: PriceSeries, start: float, end: float) -> tuple[int, int] | None:
    """The first and last row between two places along the price chart, from 0 to 1. None without two rows."""
    if series.dates is None:
        steps = len(series.prices) - 1
        first, last = math.ceil(start * steps), math.floor(end * steps)
    else:
        times = series.dates.view(np.int64)
        length = times[-1] - times[0]
        rows = np.flatnonzero((times >= times[0] + start * length) & (times <= times[0] + end * length))
        first, last = (int(rows[0]), int(rows[-1])) if len(rows) else (0, 0)
    return (first, last) if first < last else None
