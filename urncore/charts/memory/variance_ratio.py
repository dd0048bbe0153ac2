"""The variance ratio, on which the verdict is reached."""

import numpy as np

from urncore.arrays import Floats
from urncore.charts.memory.axes import scale_axis
from urncore.charts.style import DATA, REFERENCE, REVERSAL, TREND, Chart, Spec, axis, band, figure, trace
from urncore.evidence.verdict import Evidence
from urncore.words.horizons import clock


def horizon_chart(evidence: Evidence) -> Chart:
    """The variance ratio at each horizon, against the band of chance."""
    check, timing = evidence.checks.prices, evidence.timing
    moves = [horizon.moves for horizon in check.horizons]
    times = [clock(timing.spans[q], timing, short=True) for q in moves]
    x = scale_axis("Horizon", moves, timing, places=moves) | {"type": "log"}
    margins, ratios = np.array([(horizon.margin, horizon.variance_ratio) for horizon in check.horizons]).T
    traces = [
        *band(REFERENCE, "No memory (99%)", moves, np.maximum(1 - margins, 0), 1 + margins, 0.28),
        trace(REFERENCE, moves, np.ones(len(moves)), name="Random walk", showlegend=False),
        _prices(moves, ratios, [horizon.side for horizon in check.horizons], times),
    ]
    drawn = figure(traces, x, axis("Variance ratio"), height=300)
    caption = "Above the band is trend, below it reversal. Adjusted for volatility."
    leaves_the_band = any(horizon.side for horizon in check.horizons)
    if check.found and not leaves_the_band:
        caption += " No horizon is outside it alone; together they are enough."
    elif leaves_the_band and not check.found:
        caption += " Taken together, the horizons fall just short of a verdict."
    return Chart("horizons", "Variance ratio by horizon", caption, drawn, {"l": 66, "b": 66})


def _prices(x: list[int], y: Floats, sides: list[int], labels: list[str]) -> Spec:
    """The trace of the variance ratios.

    Points outside the band are filled with the colour of their side, which shows even where the band is too narrow.
    """
    symbols = [DATA.marker if side else f"{DATA.marker}-open" for side in sides]
    colours = [{1: TREND, -1: REVERSAL, 0: DATA}[side].colour for side in sides]
    marker = {"color": colours, "symbol": symbols, "size": 10, "line": {"width": 2, "color": colours}}
    hover = "%{y:.3f}<extra>%{text}</extra>"
    return trace(DATA, x, y, "lines+markers", name="These prices", marker=marker, text=labels, hovertemplate=hover)
