"""The picture behind the verdict, and the verdict under each way of sampling."""

from collections.abc import Sequence

import numpy as np

from urncore.analysis import Analysis
from urncore.arrays import Floats
from urncore.charts.style import DATA, REFERENCE, Chart, Spec, axis, band, figure, trace
from urncore.evidence import Evidence, scan_sampling
from urncore.inference.checks import Horizon
from urncore.words.quantities import duration
from urncore.words.verdict import LABELS

MOST_LABELS = 6


def horizon_chart(evidence: Evidence) -> Chart:
    check = evidence.checks.prices
    moves = [horizon.moves for horizon in check.horizons]
    clock = [duration(seconds, short=True) if (seconds := evidence.spans[q].seconds) else "" for q in moves]
    every = 1 + (len(moves) > MOST_LABELS)
    x = axis(
        "Horizon, in moves" + " and typical time" * any(clock),
        type="log",
        tickvals=moves[::every],
        ticktext=[f"{q:,}<br>{time}" if time else f"{q:,}" for q, time in zip(moves, clock, strict=True)][::every],
        tickangle=0,
    )
    drawn = figure(against_band(np.array(moves, float), check.horizons, clock), x, axis("Variance ratio"), height=300)
    caption = "Above the band is trend, below it reversal. Adjusted for volatility."
    if check.found != any(map(_outside, check.horizons)):
        caption += (
            " No horizon is outside it alone; together they are enough."
            if check.found
            else " Taken together, the horizons fall just short of a verdict."
        )
    return Chart("horizons", "Variance against horizon", caption, drawn)


def sampling_chart(analysis: Analysis) -> Chart:
    points = scan_sampling(analysis.series)
    names = [f"{sample or 'every price'}<br><b>{LABELS[checks.prices.verdict]}</b>" for sample, checks in points]
    rows = np.arange(len(points), dtype=float)
    drawn = figure(
        against_band(rows, [checks.prices.horizons[0] for _, checks in points], [sample or "" for sample, _ in points]),
        axis("Sampled by the clock", tickvals=rows, ticktext=names),
        axis("Variance ratio over 2 moves"),
        height=430,
    )
    caption = "Bounce and split fills fade as bars grow. Each verdict, in bold, weighs longer horizons too."
    if len(points) < 2:
        caption = (
            "Coarser bars would leave too few moves." if analysis.series.times is not None else "This needs times."
        )
    return Chart("by_sampling", "From every price to coarse bars", caption, drawn)


def _outside(horizon: Horizon) -> bool:
    return abs(horizon.variance_ratio - 1) > horizon.margin


def against_band(x: Floats, horizons: Sequence[Horizon], labels: list[str]) -> list[Spec]:
    """Ratios outside the band have filled markers, which shows even where the band is too narrow to see."""
    margins = np.array([horizon.margin for horizon in horizons])
    symbols = [DATA.marker if _outside(horizon) else f"{DATA.marker}-open" for horizon in horizons]
    marker = {"color": DATA.colour, "symbol": symbols, "size": 10, "line": {"width": 2, "color": DATA.colour}}
    return [
        *band(REFERENCE, "No memory (99%)", x, np.maximum(1 - margins, 0), 1 + margins, 0.28),
        trace(REFERENCE, x, np.ones(len(x)), name="Random walk", showlegend=False),
        trace(
            DATA,
            x,
            [horizon.variance_ratio for horizon in horizons],
            "lines+markers",
            name="These prices",
            marker=marker,
            text=labels,
            hovertemplate="%{y:.3f}<extra>%{text}</extra>",
        ),
    ]
