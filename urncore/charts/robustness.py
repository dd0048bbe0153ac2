"""The result under other settings."""

from collections.abc import Sequence

import numpy as np

from urncore.analysis import Analysis
from urncore.charts.style import (
    BERNOULLI,
    DATA,
    REFERENCE,
    URN,
    Chart,
    Spec,
    axis,
    band,
    curve,
    error_bars,
    figure,
    stacked,
    trace,
)
from urncore.charts.verdict import sampling_chart
from urncore.inference.robustness import (
    MOST_SCANNED_MOVES,
    ScanPoint,
    evidence_by_prior_width,
    evidence_by_sample_size,
    scan_block_length,
    scan_tick_size,
)

KAPPA_AXIS = axis("Fitted κ", range=[-0.55, 0.55], tickvals=[-0.5, -0.25, 0, 0.25, 0.5])


def block_length_chart(analysis: Analysis) -> Chart:
    points = scan_block_length(analysis.ticks, analysis.settings.n_steps, analysis.settings.seed)
    inside = [point.fit.robust_interval for point in points if not point.at_limit]
    if len(inside) < 2:
        finding = "Here too few values of N give a κ inside the model's range to tell."
    elif len(inside) == len(points) and max(low for low, _ in inside) <= min(high for _, high in inside):
        finding = "Here one κ lies inside every interval."
    else:
        finding = "Here no single κ fits them all."
    caption = f"The paper claims one κ for every N. {finding} Bars are robust 95% intervals."
    return Chart("by_block_length", "κ against block length", caption, _scan_figure(points, "Block length N"))


def tick_size_chart(analysis: Analysis) -> Chart:
    points = scan_tick_size(
        analysis.series.prices, analysis.series.gaps, analysis.ticks, analysis.settings.n_steps, analysis.settings.seed
    )
    caption = (
        "Moves split at each tick size. Bounce fades at coarser ticks, and the grey band shows what splitting adds."
    )
    if len(analysis.ticks.moves) > MOST_SCANNED_MOVES:
        caption += f" Uses the first {MOST_SCANNED_MOVES:,} moves."
    if not points:
        caption = "Splitting gives too few or too many ticks here to compare tick sizes."
    return Chart("by_tick_size", "κ against tick size", caption, _scan_figure(points, "Tick size"))


def _scan_figure(points: Sequence[ScanPoint], title: str) -> Spec:
    x = [point.setting for point in points]
    kappa, low, high, ratio, error, centre, margin = np.reshape(
        [
            (p.fit.posterior.mean, *p.fit.robust_interval, p.memory.variance_ratio, 1.96 * p.memory.standard_error,
             p.memory.shuffled_mean, p.memory.margin)
            for p in points
        ],
        (-1, 7),
    ).T  # fmt: skip
    limited = np.array([point.at_limit for point in points], dtype=bool)
    top = [
        trace(BERNOULLI, x, 0 * kappa),
        trace(
            URN,
            x,
            np.where(limited, np.nan, kappa),
            "markers",
            name="κ",
            error_y=error_bars(URN, kappa - low, high - kappa),
        ),
    ]
    if limited.any():
        ring = {"color": URN.colour, "symbol": "circle-open", "size": 10, "line": {"width": 2}}
        top.append(
            trace(
                URN,
                np.array(x)[limited],
                0.5 * np.sign(ratio[limited] - 1),
                "markers",
                name="At the limit",
                marker=ring,
            )
        )
    bottom = [
        *band(REFERENCE, "Shuffled (99%)", x, np.maximum(centre - margin, 0), centre + margin, 0.3),
        trace(BERNOULLI, x, 0 * kappa + 1, showlegend=False),
        curve(DATA, x, ratio, name="Observed V", error_y=error_bars(DATA, error, error)),
    ]
    ticks = axis(title, type="log", tickvals=x, ticktext=[f"{value:.6g}" for value in x])
    return stacked([(top, KAPPA_AXIS), (bottom, axis("Variance ratio V"))], ticks, height=430)


def prior_width_chart(analysis: Analysis) -> Chart:
    drawn = _evidence_figure(*evidence_by_prior_width(analysis.fit), "Half-width of the uniform prior on κ")
    caption = "Above zero favours the urn. A conclusion that holds across widths does not hang on the prior."
    return Chart("by_prior_width", "Bayes factor against prior width", caption, drawn)


def sample_size_chart(analysis: Analysis) -> Chart:
    drawn = _evidence_figure(*evidence_by_sample_size(analysis.ticks, analysis.settings.n_steps), "Blocks so far")
    caption = "The exact fit on the first blocks only. A steady effect climbs steadily; one episode shows as a jump."
    return Chart("by_sample_size", "Bayes factor as the data accumulates", caption, drawn)


def _evidence_figure(x: Sequence[float], evidence: Sequence[float], title: str) -> Spec:
    even = trace(BERNOULLI, [x[0], x[-1]], [0, 0], name="Even with Bernoulli")
    return figure([even, curve(URN, x, evidence)], axis(title), axis("ln Bayes factor"), height=300)


ROBUSTNESS_CHARTS = (sampling_chart, block_length_chart, tick_size_chart, prior_width_chart, sample_size_chart)
