"""The numbers behind a result, as tables. The library, the command and the page's downloads all take them from here."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
import pyarrow as pa

from urncore.arrays import Ints
from urncore.charts.style import Spec
from urncore.evidence.sampling_scan import SamplingScan
from urncore.inference.direction.gains import first_call
from urncore.inference.kappa.kappas import NET, PAPER, Kappa
from urncore.pipeline.analysis import Analysis
from urncore.pipeline.serialise import profile_dict
from urncore.prices.clock.units import DAY
from urncore.prices.series import PriceSeries
from urncore.prices.tickified import Sizes

if TYPE_CHECKING:
    from urncore.evidence.worth import Gains

MOST_STEP_ROWS = 2_000_000


def chart_table(figure: Spec) -> pa.Table:
    """The points that a chart draws, with the ends of their error bars, and the κ of any curve that is drawn at one."""
    parts = []
    for trace in figure["data"]:
        x, y = np.asarray(trace["x"]), np.asarray(trace["y"], float)
        low = high = np.full(len(x), np.nan)
        for bars, centre in ((trace.get("error_x"), x), (trace.get("error_y"), y)):
            if bars:
                low, high = centre - bars["arrayminus"], centre + bars["array"]
        columns = {"series": np.full(len(x), trace["name"]), "x": x, "y": y, "low": low, "high": high}
        if "meta" in trace:
            columns["kappa"] = np.full(len(x), trace["meta"]["kappa"])
        parts.append(pa.table({name: pa.array(values, from_pandas=True) for name, values in columns.items()}))
    return pa.concat_tables(parts, promote_options="permissive")


def dated(points: pa.Table, series: PriceSeries) -> pa.Table:
    """The points of a chart through time. Where that counts the prices, x becomes their time of day, or their line."""
    if series.dates is not None:
        x = points["x"].cast(pa.timestamp("ms"))
    else:
        x = _time_or_line(series, points["x"].to_numpy() - 1)
    return points.set_column(points.column_names.index("x"), "x", x)


def profile_table(analysis: Analysis, name: str) -> pa.Table:
    """The JSON's rows by scale, by date or by hour."""
    evidence, series = analysis.evidence, analysis.series
    profile = profile_dict(evidence, series)
    if name != "dates":
        return _table(profile["scales"] if name == "scales" else profile["hours"]["slots"])
    starts = np.array(list(evidence.edges.values())[:-1])
    return _table(profile["dates"]["parts"]).append_column("start", _time_or_line(series, starts))


def _time_or_line(series: PriceSeries, rows: Ints) -> pa.Array:
    return pa.array(_time(series, rows).get("time", series.lines[rows]))


def sizes_table(sizes: Sizes) -> pa.Table:
    """The share of the moves whose size is `over` one figure and `up_to` the next."""
    edges = (sizes.width * np.arange(len(sizes.shares))).tolist()
    unit = ["ticks" if sizes.in_ticks else "price"] * len(edges)
    return pa.table({"over": edges, "up_to": [*edges[1:], None], "unit": unit, "share": sizes.shares})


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


def paper_table(analysis: Analysis) -> pa.Table:
    rows = analysis.paper_table
    return _table({"method": r.kappa.method, "n": r.n, **_kappa(r.kappa), "papers_kappa": r.reported} for r in rows)


def n_scan(analysis: Analysis) -> pa.Table:
    paper, net = analysis.scans
    return _table({"fit": kappa.key, **_kappa(kappa)} for kappa in (*paper, *net))


def _kappa(kappa: Kappa) -> dict[str, Any]:
    posterior = kappa.posterior
    return {
        "n_steps": int(kappa.n_steps),
        "kappa_mean": posterior.mean,
        "kappa_sd": posterior.sd,
        "kappa_low": posterior.interval[0],
        "kappa_high": posterior.interval[1],
        "widened_by": kappa.sandwich_factor,
        "at_limit": kappa.at_limit,
        "ln_bayes_factor": posterior.ln_bayes_factor,
    }


def sampling_scan(sampling_scan: SamplingScan) -> pa.Table:
    """The verdict at each coarser sampling of the prices."""
    return _table(
        {
            "sample": sampling.sample,
            "n_moves": sampling.check.n_moves,
            "verdict": sampling.check.verdict.value,
            "p_value": sampling.check.p_value,
            "variance_ratio": sampling.check.horizons[0].variance_ratio,
            "margin": sampling.check.horizons[0].margin,
            "correlation": sampling.link.correlation,
        }
        for sampling in sampling_scan
    )


def _table(rows: Iterable[dict[str, Any]]) -> pa.Table:
    return pa.Table.from_pylist(list(rows))


def _time(series: PriceSeries, rows: Ints) -> dict[str, Any]:
    """The date and time of these rows; or their time of day, where the file has no more."""
    if series.times is None:
        return {}
    if series.reading.dated:
        return {"time": series.times[rows]}
    return {"time": pa.array(series.times[rows].view(np.int64) % DAY, pa.time64("us"))}


def _file(series: PriceSeries, rows: Ints) -> dict[str, Any]:
    """The file that each of these rows is from, where several were joined. Line numbers are each file's own."""
    return {} if series.parts is None else {"file": pa.array(series.reading.files).take(series.parts[rows])}
