"""The contest in ticks: its running score, and κ through time."""

import numpy as np

from urncore.charts.prices import PRICE_AXIS, price_trace, thinned, time_axis, when
from urncore.charts.scans import KAPPA_AXIS
from urncore.charts.style import BERNOULLI, HISTOGRAM, PERSISTENT, URN, Chart, axis, band, figure, stacked, trace
from urncore.inference.forecast.tick_contest import TickContest
from urncore.pipeline.forecasting import Forecast


def rolling_chart(forecast: Forecast, backtest: TickContest) -> Chart:
    series = forecast.analysis.series
    kept = thinned(backtest.kappa[0])
    x, (mean, low, high) = when(series, forecast.rows[kept]), backtest.kappa[:, kept]
    below = [
        *band(URN, "95% interval", x, low, high),
        trace(BERNOULLI, x[[0, -1]], [0, 0]),
        trace(URN, x, mean, name="κ"),
    ]
    drawn = stacked([([price_trace(series)], PRICE_AXIS), (below, KAPPA_AXIS)], time_axis(series), height=380)
    caption = (
        f"Each estimate uses up to {forecast.window:,} blocks before it. Neighbours share most of their data, "
        "so even coin flips give slow swings."
    )
    return Chart("rolling_kappa", "κ through time", caption, drawn)


def score_chart(forecast: Forecast, backtest: TickContest) -> Chart:
    series, rows = forecast.analysis.series, forecast.rows[1:]
    traces = [trace(BERNOULLI, when(series, rows[[0, -1]]), [0, 0])]
    for model, look in (("urn", URN), ("persistent", PERSISTENT), ("histogram", HISTOGRAM)):
        total = np.cumsum(backtest.gains(model))
        kept = thinned(total, 600)
        traces.append(trace(look, when(series, rows[kept]), total[kept]))
    drawn = figure(traces, time_axis(series), axis("Nats above Bernoulli"), height=380)
    caption = "A line climbs while its model beats coin flips."
    return Chart("log_score", "Cumulative log score", caption, drawn)


def tick_charts(forecast: Forecast) -> list[Chart]:
    backtest = forecast.backtest
    return [score_chart(forecast, backtest), rolling_chart(forecast, backtest)] if backtest else []
