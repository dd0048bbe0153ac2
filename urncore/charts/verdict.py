"""The picture behind the verdict, and the verdict under each way of sampling."""

from collections.abc import Sequence

import numpy as np

from urncore.arrays import Floats
from urncore.charts.style import DATA, REFERENCE, Chart, Spec, axis, band, figure, trace
from urncore.evidence.ladder import Ladder
from urncore.evidence.verdict import Evidence
from urncore.inference.verdict.checks import Horizon
from urncore.inference.verdict.stability import Stability
from urncore.prices.sampling import TIMESTAMP
from urncore.prices.series import PriceSeries
from urncore.words.horizons import calendar_unit, clock, counts_in_bars, moment
from urncore.words.verdict import LABELS

MOST_LABELS = 6


def horizon_chart(evidence: Evidence) -> Chart:
    """The variance ratio at each horizon, against the band of chance."""
    check, pace = evidence.checks.prices, evidence.pace
    moves = [horizon.moves for horizon in check.horizons]
    unit = calendar_unit(pace) if counts_in_bars(pace) else None
    times = ["" if unit else clock(pace.spans[q], pace, short=True) for q in moves]  # days need no second scale
    x = _horizon_axis(moves, times, unit or "price change")
    drawn = figure(against_band(np.array(moves, float), check.horizons, times), x, axis("Variance ratio"), height=300)
    caption = "Above the band is trend, below it reversal. Adjusted for volatility."
    leaves_the_band = any(horizon.side for horizon in check.horizons)
    if check.found and not leaves_the_band:
        caption += " No horizon is outside it alone; together they are enough."
    elif leaves_the_band and not check.found:
        caption += " Taken together, the horizons fall just short of a verdict."
    return Chart("horizons", "Memory by horizon", caption, drawn)


def _horizon_axis(moves: list[int], times: list[str], unit: str) -> Spec:
    """Each horizon is labelled with its moves, above the time that they take if that is known."""
    title = f"Horizon, in {unit}s and time" if any(times) else f"Horizon, in {unit}s"
    labels = [f"{q:,}<br>{time}" if time else f"{q:,}" for q, time in zip(moves, times, strict=True)]
    every = 2 if len(moves) > MOST_LABELS else 1
    return axis(title, type="log", tickvals=moves[::every], ticktext=labels[::every], tickangle=0)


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
        _prices(middles, values, [part.outside_band for part in parts], [""] * len(parts)),
    ]

    # Each edge is labelled with its date above its time, or with a bare line number.
    labels = [
        moment(series, row).removeprefix(series.reading.unit).strip().replace(" ", "<br>")
        for row in evidence.edges.values()
    ]
    title = "Quarters of the moves" + (f", by {series.reading.unit}" if series.times is None else "")
    x = axis(title, range=[-0.4, 4.5], tickvals=edges, ticktext=labels, tickangle=0, tickfont={"size": 12})
    stability = evidence.checks.stability
    y = axis(f"Ratio over {stability.horizon} moves")
    if evidence.stretches:
        drawn = figure(traces, x, y, height=300, showlegend=False, annotations=_stretch_verdicts(evidence))
        caption = "The words are each stretch's own verdict, which weighs every horizon."
    else:
        drawn = figure(traces, x, y, height=300)
        caption = f"Each quarter of the moves, tested alone. {_change_between_quarters(stability)}."
    return Chart("by_time", "Memory by time", caption, drawn)


def _change_between_quarters(stability: Stability) -> str:
    if stability.verdict == "changing":
        return "The quarters differ"
    return "Little change" if stability.slight else "No clear change"


def _stretch_verdicts(evidence: Evidence) -> list[Spec]:
    """A label above the middle of each stretch."""
    quarter_at = {row: quarter for quarter, row in enumerate(evidence.edges.values())}
    above = {"yref": "paper", "y": 1, "yanchor": "bottom", "showarrow": False}
    return [
        above
        | {"x": (quarter_at[part.first] + quarter_at[part.last]) / 2, "text": f"<b>{LABELS[part.check.verdict]}</b>"}
        for part in evidence.stretches
    ]


def verdict_charts(evidence: Evidence, series: PriceSeries) -> list[Chart]:
    if evidence.void or not evidence.checks.prices.horizons:
        return []
    if not evidence.checks.stability.parts:
        return [horizon_chart(evidence)]
    return [horizon_chart(evidence), time_chart(evidence, series)]


def sampling_chart(ladder: Ladder, in_use: str | None) -> Chart | None:
    """The ratio over two moves at each sampling, with the one in use in bold. None with fewer than two rungs."""
    if len(ladder) < 2:
        return None
    names = [{None: "all", TIMESTAMP: "stamp"}.get(rung.sample, rung.sample) for rung in ladder]
    names = [f"<b>{name}</b>" if rung.sample == in_use else name for name, rung in zip(names, ladder, strict=True)]
    verdicts = [f"{rung.check.n_moves:,} moves: {LABELS[rung.check.verdict]}" for rung in ladder]
    rows = np.arange(len(ladder), dtype=float)
    drawn = figure(
        against_band(rows, [rung.check.horizons[0] for rung in ladder], verdicts),
        axis("One price in each interval", tickvals=rows, ticktext=names, tickfont={"size": 13}),
        axis("Ratio over 2 moves"),
        height=300,
    )
    caption = "Bounce and rounding would fade from left to right. The band widens as moves get fewer."
    return Chart("by_sampling", "Memory by sampling", caption, drawn)


def against_band(x: Floats, horizons: Sequence[Horizon], labels: list[str]) -> list[Spec]:
    """The traces of these variance ratios and of their band of chance. `labels` show under the pointer."""
    margins, ratios = np.array([(horizon.margin, horizon.variance_ratio) for horizon in horizons]).reshape(-1, 2).T
    return [
        *band(REFERENCE, "No memory (99%)", x, np.maximum(1 - margins, 0), 1 + margins, 0.28),
        trace(REFERENCE, x, np.ones(len(x)), name="Random walk", showlegend=False),
        _prices(x, ratios.tolist(), [horizon.side != 0 for horizon in horizons], labels),
    ]


def _prices(x: Floats, y: list[float], outside: list[bool], labels: list[str]) -> Spec:
    """The trace of the variance ratios.

    Points outside the band have filled markers, which shows even where the band is too narrow to see.
    """
    symbols = [DATA.marker if beyond else f"{DATA.marker}-open" for beyond in outside]
    marker = {"color": DATA.colour, "symbol": symbols, "size": 10, "line": {"width": 2, "color": DATA.colour}}
    hover = "%{y:.3f}<extra>%{text}</extra>"
    return trace(DATA, x, y, "lines+markers", name="These prices", marker=marker, text=labels, hovertemplate=hover)
