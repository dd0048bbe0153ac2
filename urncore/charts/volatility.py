"""Each model's predicted range against what happened, the fan of the next block, and κ through time."""

import math
from statistics import NormalDist

import numpy as np

from urncore.arrays import Floats
from urncore.charts.prices import PRICE_AXIS, thinned, time_axis, when
from urncore.charts.style import (
    BERNOULLI,
    CONSTANT_VOLATILITY,
    DATA,
    EWMA,
    GARCH,
    PAPER,
    URN,
    WHOLE_BLOCKS,
    Chart,
    axis,
    band,
    figure,
    trace,
)
from urncore.evidence.volatility import Volatility
from urncore.inference.forecast.volatility import BLOCKWISE, CONSTANT, Z_90
from urncore.pipeline.forecasting import Forecast
from urncore.words.forecast.volatility import NAMES, range_in_prices

LOOKS = {"urn": URN, CONSTANT: CONSTANT_VOLATILITY, BLOCKWISE: WHOLE_BLOCKS, "ewma": EWMA, "garch": GARCH}
Z_50 = NormalDist().inv_cdf(0.75)
MOST_DOTS, GROUPS = 600, 150
TALLEST = 6  # times the usual heights


def range_chart(volatility: Volatility) -> Chart:
    """Each model's 90% range through time, over the sizes of the changes that came. Many blocks are shown in groups."""
    series, contest, n_blocks = volatility.series, volatility.contest, len(volatility.rows)
    group = 1 if n_blocks <= MOST_DOTS else math.ceil(n_blocks / GROUPS)
    starts = np.arange(0, n_blocks, group)
    counts = np.diff(starts, append=n_blocks)
    unit = 100 if volatility.in_returns else 1  # per cent, or points

    def root_mean(squares: Floats) -> Floats:
        """The root of each group's mean."""
        return unit * np.sqrt(np.add.reduceat(squares, starts) / counts)

    happened = root_mean(contest.outcomes**2)
    if group > 1:
        happened *= Z_90  # the range that would have been right
    # Each model's last variance is for the block still to come.
    ranges = {model: Z_90 * root_mean(contest.variances[model][:-1]) for model in LOOKS}
    top = _top_of([happened, *ranges.values()])
    ranges["garch"][starts < contest.without_garch] = np.nan  # before its first fit

    x = when(series, volatility.rows[starts + counts - 1])
    dots = {"color": DATA.faded(0.75), "symbol": DATA.marker, "size": 5}
    traces = [trace(DATA, x, happened, "markers", name="What happened", marker=dots)]
    for model, look in LOOKS.items():
        line = {"color": look.colour, "dash": look.dash, "width": 2.5 if model == volatility.range_model else 1.5}
        traces.append(trace(look, x, ranges[model], line=line))
    y = axis("Size of the change (%)" if volatility.in_returns else "Size of the change", range=[0, top])
    drawn = figure(traces, time_axis(series) | {"range": x[[0, -1]].tolist()}, y)
    caption = _range_caption(volatility.span.moves, group, off_the_scale=int(np.count_nonzero(happened > top)))
    return Chart("volatility", "Predicted 90% range, and what happened", caption, drawn, {"l": 70, "t": 48, "b": 44})


def _top_of(lines: list[Floats]) -> float:
    """The end of the axis. A crash belongs in the picture, but it must not flatten the rest."""
    usual = max(float(np.quantile(values, 0.97)) for values in lines)
    return 1.05 * min(max(values.max() for values in lines), TALLEST * usual)


def _range_caption(n_steps: int, group: int, off_the_scale: int) -> str:
    """`group` is the number of blocks that each dot stands for."""
    if group == 1:
        caption = f"Each dot is a block of {n_steps} moves. Nine in ten should lie under a line, and no more."
    else:
        caption = (
            f"Each dot is the range that would have been right for {group:,} blocks. A good line follows the dots."
        )
    if off_the_scale:
        caption += f" {off_the_scale:,} {'is' if off_the_scale == 1 else 'are'} off the scale."
    return caption


def price_fan_chart(volatility: Volatility) -> Chart:
    """The last two blocks of prices, and the ranges of the next."""
    series, n_steps, model = volatility.series, volatility.span.moves, volatility.range_model
    look = LOOKS[model]
    ahead = n_steps * np.linspace(0, 1, 41) ** 2  # closest together near now, where the fan curves most
    recent = series.adjusted[series.changing[-2 * n_steps - 1 :]]
    if volatility.of_returns:
        recent = recent - series.prices[-1]
    traces = [
        *band(look, "90%", ahead, *volatility.fan(ahead, Z_90), 0.22),
        *band(look, "50%", ahead, *volatility.fan(ahead, Z_50), 0.4),
        trace(DATA, np.arange(1 - len(recent), 1), recent, name="Prices"),
    ]
    y = PRICE_AXIS | {"title": {"text": ""}}
    title = "The return from now" if volatility.of_returns else "Where the price may go"
    drawn = figure(traces, axis("Price changes from now"), y)
    margin = {
        "l": 14 + 9 * max(map(len, range_in_prices(*volatility.range_90).split())),
        "t": 48,
    }  # for the prices' own length
    return Chart("price_fan", title, f"The width is by {NAMES[model]}.", drawn, margin)


def rolling_kappa_chart(forecast: Forecast) -> Chart:
    """The paper's κ as it was fitted before each block."""
    rows, estimates = forecast.kappa_through_time()
    kept = thinned(estimates[0], 600)
    x, (mean, low, high) = when(forecast.analysis.series, rows[kept]), estimates[:, kept]
    traces = [
        *band(PAPER, "95% interval", x, low, high),
        trace(BERNOULLI, x[[0, -1]], [0, 0]),
        trace(PAPER, x, mean, name="κ"),
    ]
    y = axis(
        "The paper's κ" if forecast.analysis.ticks.mode == "split" else "Unsplit κ",
        range=[-0.55, 0.55],
        tickvals=[-0.5, 0, 0.5],
    )
    drawn = figure(traces, axis(range=x[[0, -1]].tolist()), y, showlegend=False)
    caption = f"From up to {forecast.window:,} earlier blocks. Even coin flips give slow swings."
    return Chart("rolling_kappa", "κ through time", caption, drawn, {"l": 52, "t": 4, "b": 24})
