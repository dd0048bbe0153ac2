"""The numbers behind a result, as tables. The library, the command and the page's downloads all take them from here."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pyarrow as pa

from urncore.arrays import Ints
from urncore.evidence.ladder import climb
from urncore.inference.direction.gains import first_call
from urncore.inference.kappa.kappas import NET, PAPER, Kappa
from urncore.inference.kappa.scans import paper_table, scan_both
from urncore.pipeline.analysis import Analysis
from urncore.pipeline.serialise import profile_dict
from urncore.prices.series import PriceSeries

if TYPE_CHECKING:
    from urncore.evidence.worth import Gains
    from urncore.pipeline.forecasting import Forecast

MOST_STEP_ROWS = 2_000_000
MICROSECONDS_A_DAY = 86_400 * 10**6
Builders = dict[str, Callable[[], pa.Table]]


def fit_tables(analysis: Analysis) -> Builders:
    """A way to build each table that the data is enough for."""
    series = analysis.series
    builders: Builders = {"prices": partial(prices_table, series)}
    if analysis.evidence.untestable:
        return builders
    builders["ticks"] = partial(ticks_table, analysis)
    if analysis.chains:
        builders["draws"] = partial(draws_table, analysis)
    if analysis.diagnosis:
        builders |= {"paper_table": partial(_paper_table, analysis), "n_scan": partial(_n_scan, analysis)}
    if series.times is not None and analysis.evidence.checks.prices.horizons:
        builders["sampling_scan"] = partial(_sampling_scan, series)
    profile = profile_dict(analysis.evidence, series)
    links = {"scales": profile["scales"], "dates": profile["dates"]["parts"], "hours": profile["hours"]["slots"]}
    builders |= {name: partial(_table, rows) for name, rows in links.items() if rows}
    return builders


def forecast_tables(forecast: "Forecast") -> Builders:
    builders = fit_tables(forecast.analysis)
    if forecast.direction:
        builders["calls"] = partial(calls_table, forecast.analysis.series, forecast.direction.gains)
    return builders


def prices_table(series: PriceSeries) -> pa.Table:
    rows = np.arange(len(series.prices))
    place = {series.reading.unit: series.lines, **_file(series, rows)}
    adjusted = {} if series.factors is None else {"adjusted": series.adjusted}
    return pa.table({**_time(series, rows), "price": series.prices, **place, **adjusted})


def ticks_table(analysis: Analysis) -> pa.Table:
    """Each step, with its block, and the line and the time at which its move ended.

    Past MOST_STEP_ROWS there is a row for each move, with its count of steps, to stay in proportion to the file.
    """
    series, ticks, n_steps = analysis.series, analysis.ticks, analysis.settings.n_steps
    sizes, unit = np.abs(ticks.moves), series.reading.unit
    if ticks.n_ticks > max(MOST_STEP_ROWS, 2 * len(sizes)):
        rows, blocks = ticks.rows, (ticks.ends - sizes) // n_steps + 1
        columns = {"step": np.sign(ticks.moves), "block": blocks, unit: series.lines[rows], "count": sizes}
    else:
        rows, blocks = np.repeat(ticks.rows, sizes), np.arange(ticks.n_ticks, dtype=np.int32) // n_steps + 1
        columns = {"step": ticks.steps.astype(np.int32), "block": blocks, unit: series.lines[rows]}
    return pa.table({**columns, **_file(series, rows), **_time(series, rows)})


def draws_table(analysis: Analysis) -> pa.Table:
    """emcee's draws of the paper's κ, and beside them those of the net fit. Each has the spread that is shown."""
    chains = analysis.chains
    columns = {"kappa": chains[PAPER].draws[:, 0]}
    if NET in chains:
        columns["net_kappa"], columns["persistence"], columns["drift"] = chains[NET].draws.T
    return pa.table(columns)


def calls_table(series: PriceSeries, gains: "Gains") -> pa.Table:
    """Each call at the horizon that is reported, with the price at which it was made."""
    holding = gains.reported
    rows = gains.rows[first_call(holding.moves) - 1 :][: len(holding.calls)]
    at_once, late = gains.of_each_call()
    made = {**_time(series, rows), "price": series.prices[rows], "call": holding.calls.astype(np.int32)}
    return pa.table(made | {"gain": at_once, "late_gain": late})


def _paper_table(analysis: Analysis) -> pa.Table:
    settings = analysis.settings
    rows = paper_table(analysis.ticks, settings.methods[0], settings.windows, settings.seed)
    return _table({"method": r.kappa.method, "n": r.n, **_kappa(r.kappa), "papers_kappa": r.reported} for r in rows)


def _n_scan(analysis: Analysis) -> pa.Table:
    paper, net = scan_both(analysis.ticks, analysis.settings.n_steps, analysis.net)
    return _table({"fit": kappa.key, **_kappa(kappa)} for kappa in (*paper, *net))


def _kappa(kappa: Kappa) -> dict[str, Any]:
    posterior = kappa.posterior
    return {
        "n_steps": int(kappa.n_steps),
        "kappa_mean": posterior.mean,
        "kappa_sd": posterior.sd,
        "kappa_low": posterior.interval[0],
        "kappa_high": posterior.interval[1],
        "widened_by": kappa.stretch,
        "at_limit": kappa.at_limit,
        "ln_bayes_factor": posterior.ln_bayes_factor,
    }


def _sampling_scan(series: PriceSeries) -> pa.Table:
    """The verdict at each coarser sampling of the prices."""
    return _table(
        {
            "sample": rung.sample,
            "n_moves": rung.check.n_moves,
            "verdict": rung.check.verdict.value,
            "p_value": rung.check.p_value,
            "variance_ratio": rung.check.horizons[0].variance_ratio,
            "margin": rung.check.horizons[0].margin,
            "correlation": rung.link.correlation,
        }
        for rung in climb(series)
    )


def _table(rows: Iterable[dict[str, Any]]) -> pa.Table:
    return pa.Table.from_pylist(list(rows))


def _time(series: PriceSeries, rows: Ints) -> dict[str, Any]:
    """The date and time of these rows; or their time of day, where the file has no more."""
    if series.times is None:
        return {}
    if series.reading.dated:
        return {"time": series.times[rows]}
    return {"time": pa.array(series.times[rows].view(np.int64) % MICROSECONDS_A_DAY, pa.time64("us"))}


def _file(series: PriceSeries, rows: Ints) -> dict[str, Any]:
    """The file that each of these rows is from, where several were joined. Line numbers are each file's own."""
    return {} if series.parts is None else {"file": pa.array(series.reading.files).take(series.parts[rows])}
