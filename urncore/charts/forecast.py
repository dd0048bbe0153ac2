"""κ through time, the fan of the next block, and the backtest's running score."""

import numpy as np

from urncore.charts.prices import PRICE_AXIS, price_trace, thinned, time_axis, when
from urncore.charts.robustness import KAPPA_AXIS
from urncore.charts.style import BERNOULLI, DATA, HISTOGRAM, PERSISTENT, URN, Chart, axis, band, figure, stacked, trace
from urncore.forecasting import Forecast
from urncore.inference.backtest import Backtest


def rolling_chart(forecast: Forecast, backtest: Backtest) -> Chart:
    series = forecast.analysis.series
    kept = thinned(backtest.kappa[0])
    x, (mean, low, high) = when(series, forecast.rows[kept]), backtest.kappa[:, kept]
    below = [
        *band(URN, "95% interval", x, low, high),
        trace(BERNOULLI, x[[0, -1]], [0, 0]),
        trace(URN, x, mean, name="κ"),
    ]
    drawn = stacked([([price_trace(series)], PRICE_AXIS), (below, KAPPA_AXIS)], time_axis(series), height=430)
    caption = (
        f"Each estimate uses up to {forecast.window:,} blocks before it. Neighbours share most of their data, "
        "so even coin flips give slow swings."
    )
    return Chart("rolling_kappa", "κ through time", caption, drawn)


def fan_chart(forecast: Forecast) -> Chart:
    ticks, n_steps = forecast.analysis.ticks, forecast.analysis.settings.n_steps
    # Odd and even times reach different positions, so drawing both would give the fan teeth.
    ahead = np.unique([0, *range(n_steps, 0, -2)])
    low_90, low_50, high_50, high_90 = forecast.fan[:, ahead]
    behind = np.cumsum([0, *ticks.steps[-n_steps:].tolist()])
    recent = forecast.fan[0, 0] + (behind - behind[-1]) * (ticks.tick_size or 1)
    traces = [
        *band(URN, "90% range", ahead, low_90, high_90, 0.2),
        *band(URN, "50% range", ahead, low_50, high_50, 0.4),
        trace(DATA, np.arange(-n_steps, 1), recent, name="Latest ticks"),
    ]
    drawn = figure(traces, axis("Ticks from now"), PRICE_AXIS if ticks.tick_size else axis("Ups minus downs"))
    caption = (
        f"The urn predicts a spread, never a direction. After {n_steps} ticks: {forecast.ranges}. "
        "Ticks are whole, so the ranges hold a little more than that."
    )
    if not ticks.tick_size:
        caption += " Direction-only mode has no price scale."
    return Chart("fan", f"The next {n_steps} ticks", caption, drawn)


def score_chart(forecast: Forecast, backtest: Backtest) -> Chart:
    series, rows = forecast.analysis.series, forecast.rows[1:]
    traces = [trace(BERNOULLI, when(series, rows[[0, -1]]), [0, 0])]
    for model, look in (("urn", URN), ("persistent", PERSISTENT), ("histogram", HISTOGRAM)):
        total = np.cumsum(backtest.gains(model))
        kept = thinned(total, 600)
        traces.append(trace(look, when(series, rows[kept]), total[kept]))
    drawn = figure(traces, time_axis(series), axis("Nats above Bernoulli"))
    caption = "Each block is predicted from earlier blocks only. A line climbs while its model beats coin flips."
    return Chart("log_score", "Cumulative log score", caption, drawn)
