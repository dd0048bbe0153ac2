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

from urncore.charts.style import Spec
from urncore.inference.kappa.views import NET
from urncore.pipeline.analysis import Analysis, with_mcmc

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


def ticks_csv(analysis: Analysis) -> bytes:
    """Each step, with its block and the line of the file at which its move ended.

    Past MOST_STEP_ROWS there is a row for each move, with its count of steps, to stay in proportion to the file.
    """
    ticks, n_steps, unit = analysis.ticks, analysis.settings.n_steps, analysis.series.reading.unit
    lines, sizes = analysis.series.lines[ticks.rows], np.abs(ticks.moves)
    if ticks.n_ticks > max(MOST_STEP_ROWS, 2 * len(sizes)):
        blocks = (ticks.ends - sizes) // n_steps + 1
        return _columns_csv({"step": np.sign(ticks.moves), "block": blocks, unit: lines, "count": sizes})
    blocks = np.arange(ticks.n_ticks, dtype=np.int32) // n_steps + 1
    return _columns_csv({"step": ticks.steps, "block": blocks, unit: np.repeat(lines, sizes)})


def draws_csv(analysis: Analysis) -> bytes:
    """The draws of the paper's κ, and beside them those of the net fit."""
    chains = (analysis if analysis.chains else with_mcmc(analysis)).chains
    net = zip(("net_kappa", "persistence", "drift"), chains[NET].draws.T, strict=True) if NET in chains else ()
    return _columns_csv({"kappa": chains[analysis.fit.method].draws[:, 0], **dict(net)})


def _columns_csv(columns: dict[str, Any]) -> bytes:
    stream = io.BytesIO()
    pyarrow.csv.write_csv(pa.table(columns), stream)
    return stream.getvalue()
