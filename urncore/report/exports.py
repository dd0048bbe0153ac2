"""JSON and CSV downloads."""

import csv
import io
import json
import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.csv

from urncore.arrays import Ints
from urncore.charts.prices import when
from urncore.charts.style import Spec
from urncore.inference.kappa.kappas import NET, PAPER
from urncore.pipeline.analysis import Analysis, with_mcmc
from urncore.prices.series import PriceSeries

MOST_STEP_ROWS = 2_000_000


def to_json(result: object) -> str:
    return json.dumps(result, indent=2, allow_nan=False)


def to_csv(rows: Iterable[Sequence[object]]) -> bytes:
    """The rows as CSV with a byte-order mark, without which Excel garbles κ."""
    text = io.StringIO()
    csv.writer(text).writerows([_inert(cell) for cell in row] for row in rows)
    return text.getvalue().encode("utf-8-sig", errors="replace")


def _inert(cell: object) -> object:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    if not isinstance(cell, str):
        return "" if isinstance(cell, float) and math.isnan(cell) else cell
    if re.fullmatch(r"[-−][0-9.,]+", cell):
        return cell.replace("−", "-")
    # Where the list separator is a semicolon, a spreadsheet starts a new cell after one.
    return re.sub(r"(^|[;\t\r\n])(?=[\s\"]*[-=+@＝＋－＠])", r"\1'", cell)


def table_csv(rows: Sequence[Mapping[str, object]]) -> bytes:
    return to_csv([list(rows[0]), *(list(row.values()) for row in rows)] if rows else [])


def chart_csv(figure: Spec) -> bytes:
    """The numbers that a chart draws, one point on each row, with the ends of its error bar."""
    return to_csv([("series", "x", "y", "low", "high"), *(row for trace in figure["data"] for row in _points(trace))])


def _points(trace: Spec) -> Iterator[tuple[Any, ...]]:
    x, y = np.asarray(trace["x"]), np.asarray(trace["y"])
    low = high = np.full(len(x), np.nan)
    if bars := trace.get("error_y"):
        low, high = y - bars["arrayminus"], y + bars["array"]
    if bars := trace.get("error_x"):
        low, high = x - bars["arrayminus"], x + bars["array"]
    for point in zip(x.tolist(), y.tolist(), low.tolist(), high.tolist(), strict=True):
        yield trace["name"], *point


def prices_csv(series: PriceSeries) -> bytes:
    """Every price, in the columns of a chart's CSV, with its place in the file."""
    rows = np.arange(len(series.prices))
    empty = pa.nulls(len(rows), pa.float64())
    chart = {"series": pa.repeat("Price", len(rows)), "x": when(series, rows), "y": series.prices}
    places = {series.reading.unit: series.lines, **_file_column(series, rows)}
    return _columns_csv(chart | {"low": empty, "high": empty} | places)


def ticks_csv(analysis: Analysis) -> bytes:
    """Each step, with its block and the line of the file at which its move ended.

    Past MOST_STEP_ROWS there is a row for each move, with its count of steps, to stay in proportion to the file.
    """
    series, ticks, n_steps = analysis.series, analysis.ticks, analysis.settings.n_steps
    sizes, unit = np.abs(ticks.moves), series.reading.unit
    if ticks.n_ticks > max(MOST_STEP_ROWS, 2 * len(sizes)):
        rows, blocks = ticks.rows, (ticks.ends - sizes) // n_steps + 1
        columns = {"step": np.sign(ticks.moves), "block": blocks, unit: series.lines[rows], "count": sizes}
    else:
        rows, blocks = np.repeat(ticks.rows, sizes), np.arange(ticks.n_ticks, dtype=np.int32) // n_steps + 1
        columns = {"step": ticks.steps, "block": blocks, unit: series.lines[rows]}
    return _columns_csv(columns | _file_column(series, rows))


def _file_column(series: PriceSeries, rows: Ints) -> dict[str, Any]:
    """The file that each of these rows is from, where several were joined. Line numbers are each file's own."""
    if series.parts is None:
        return {}
    return {"file": pa.array([_inert(name) for name in series.reading.files]).take(series.parts[rows])}


def draws_csv(analysis: Analysis) -> bytes:
    """The draws of the paper's κ, and beside them those of the net fit. Each has the spread that is shown."""
    chains = (analysis if analysis.chains else with_mcmc(analysis)).chains
    net = zip(("net_kappa", "persistence", "drift"), chains[NET].draws.T, strict=True) if NET in chains else ()
    return _columns_csv({"kappa": chains[PAPER].draws[:, 0], **dict(net)})


def _columns_csv(columns: dict[str, Any]) -> bytes:
    stream = io.BytesIO()
    pyarrow.csv.write_csv(pa.table(columns), stream)
    return stream.getvalue()
