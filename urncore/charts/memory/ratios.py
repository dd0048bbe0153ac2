"""The variance ratio, on which the verdict is reached: by horizon, by time, and under each way of sampling."""

from collections.abc import Sequence

import numpy as np

from urncore.arrays import Floats
from urncore.charts.memory.axes import quarters_axis, sampling_axis, scale_axis, stretch_verdicts
from urncore.charts.style import DATA, REFERENCE, REVERSAL, TREND, Chart, Spec, axis, band, figure, trace
from urncore.evidence.ladder import Ladder
from urncore.evidence.verdict import Evidence
from urncore.inference.significance import Steadiness
from urncore.inference.verdict.checks import Horizon
from urncore.inference.verdict.stability import Stability
from urncore.prices.series import PriceSeries
from urncore.words.horizons import clock
from urncore.words.verdict import LABELS


def horizon_chart(evidence: Evidence) -> Chart:
    """The variance ratio at each horizon, against the band of chance."""
    check, pace = evidence.checks.prices, evidence.pace
    moves = [horizon.moves for horizon in check.horizons]
    times = [clock(pace.spans[q], pace, short=True) for q in moves]
    x = scale_axis("Horizon", moves, pace, places=moves) | {"type": "log"}
    drawn = figure(against_band(np.array(moves, float), check.horizons, times), x, axis("Variance ratio"), height=300)
    caption = "Above the band is trend, below it reversal. Adjusted for volatility."
    leaves_the_band = any(horizon.side for horizon in check.horizons)
    if check.found and not leaves_the_band:
        caption += " No horizon is outside it alone; together they are enough."
    elif leaves_the_band and not check.found:
        caption += " Taken together, the horizons fall just short of a verdict."
    return Chart("horizons", "Variance ratio by horizon", caption, drawn)


def time_chart(evidence: Evidence, series: PriceSeries) -> Chart:
    """The variance ratio in each quarter of the moves. Each gets the same width, however long it took."""
    parts = evidence.checks.stability.parts
    edges = np.arange(len(parts) + 1.0)
    middles = edges[:-1] + 0.5
    # The band is a staircase, with a point at each end of each quarter: x = 0, 1, 1, 2, 2, ...
    steps = np.repeat(edges, 2)[1:-1]
    margins = np.repeat([part.margin for part in parts], 2)
    values = [part.variance_ratio for part in parts]
    traces = [
        *band(REFERENCE, "No memory (99%)", steps, np.maximum(1 - margins, 0), 1 + margins, 0.28),
        trace(REFERENCE, edges[[0, -1]], [1, 1], name="Random walk", showlegend=False),
        _prices(middles, values, [part.side for part in parts], [""] * len(parts)),
    ]

    x = quarters_axis(evidence, series)
    stability = evidence.checks.stability
    y = axis(f"Ratio over {stability.horizon} moves")
    if evidence.stretches:
        drawn = figure(traces, x, y, height=300, showlegend=False, annotations=stretch_verdicts(evidence))
        caption = "The words are each stretch's own verdict, which weighs every horizon."
    else:
        drawn = figure(traces, x, y, height=300)
        caption = f"Each quarter of the moves, tested alone. {_change_between_quarters(stability)}."
    return Chart("by_time", "Variance ratio by time", caption, drawn)


def _change_between_quarters(stability: Stability) -> str:
    if stability.verdict == Steadiness.CHANGING:
        return "The quarters differ"
    return "Little change" if stability.slight else "No clear change"


def ratio_charts(evidence: Evidence, series: PriceSeries) -> list[Chart]:
    if not evidence.checks.prices.horizons:
        return []
    if not evidence.checks.stability.parts:
        return [horizon_chart(evidence)]
    return [horizon_chart(evidence), time_chart(evidence, series)]


def sampling_chart(ladder: Ladder, in_use: str | None) -> Chart | None:
    """The ratio over two moves at each sampling, with the one in use in bold. None with fewer than two rungs."""
    if len(ladder) < 2:
        return None
    verdicts = [f"{rung.check.n_moves:,} moves: {LABELS[rung.check.verdict]}" for rung in ladder]
    rows = np.arange(len(ladder), dtype=float)
    drawn = figure(
        against_band(rows, [rung.check.horizons[0] for rung in ladder], verdicts),
        sampling_axis(ladder, in_use),
        axis("Ratio over 2 moves"),
        height=300,
    )
    caption = "Bounce and rounding would fade from left to right. The band widens as moves get fewer."
    return Chart("by_sampling", "Variance ratio by sampling", caption, drawn)


def against_band(x: Floats, horizons: Sequence[Horizon], labels: list[str]) -> list[Spec]:
    """The traces of these variance ratios and of their band of chance. `labels` show under the pointer."""
    margins, ratios = np.array([(horizon.margin, horizon.variance_ratio) for horizon in horizons]).reshape(-1, 2).T
    return [
        *band(REFERENCE, "No memory (99%)", x, np.maximum(1 - margins, 0), 1 + margins, 0.28),
        trace(REFERENCE, x, np.ones(len(x)), name="Random walk", showlegend=False),
        _prices(x, ratios.tolist(), [horizon.side for horizon in horizons], labels),
    ]


def _prices(x: Floats, y: list[float], sides: list[int], labels: list[str]) -> Spec:
    """The trace of the variance ratios.

    Points outside the band are filled with the colour of their side, which shows even where the band is too narrow.
    """
    symbols = [DATA.marker if side else f"{DATA.marker}-open" for side in sides]
    colours = [{1: TREND, -1: REVERSAL, 0: DATA}[side].colour for side in sides]
    marker = {"color": colours, "symbol": symbols, "size": 10, "line": {"width": 2, "color": colours}}
    hover = "%{y:.3f}<extra>%{text}</extra>"
    return trace(DATA, x, y, "lines+markers", name="These prices", marker=marker, text=labels, hovertemplate=hover)
