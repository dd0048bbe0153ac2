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
from numpy.typing import NDArray

from urncore.charts.style import Spec


def to_json(result: object) -> str:
    return json.dumps(result, indent=2, allow_nan=False)


def to_csv(rows: Iterable[Sequence[object]]) -> bytes:
    """The rows as CSV with a byte-order mark, without which Excel garbles κ."""
    text = io.StringIO()
    csv.writer(text).writerows([_inert(cell) for cell in row] for row in rows)
    return text.getvalue().encode("utf-8-sig", errors="replace")


def _inert(cell: object) -> object:
    """The cell for a CSV file.

    Text that a spreadsheet would run as a formula, such as =A1, gets an apostrophe first.
    """
    if not isinstance(cell, str):
        return "" if isinstance(cell, float) and math.isnan(cell) else cell
    if re.fullmatch(r"[-−][0-9.,]+", cell):  # a negative number is no formula
        return cell.replace("−", "-")
    # Where the list separator is a semicolon, a spreadsheet starts a new cell after one.
    return re.sub(r"(^|[;\t\r\n])(?=[\s\"]*[-=+@＝＋－＠])", r"\1'", cell)


def table_csv(rows: Sequence[Mapping[str, object]]) -> bytes:
    return to_csv([list(rows[0]), *(list(row.values()) for row in rows)] if rows else [])


def chart_csv(figure: Spec) -> bytes:
    """The numbers that a chart draws, one point on each row, with the ends of its error bar.

    Where curves are drawn at some κ, a last column gives it.
    """
    traces, names = figure["data"], ("series", "x", "y", "low", "high")
    if not any("meta" in trace for trace in traces):
        return to_csv([names, *(row for trace in traces for row in _points(trace))])
    rows = ((*row, trace.get("meta", {}).get("kappa")) for trace in traces for row in _points(trace))
    return to_csv([(*names, "kappa"), *rows])


def _points(trace: Spec) -> Iterator[tuple[Any, ...]]:
    """A trace's points as rows: its name, x, y, and the ends of the error bar if it has one."""
    x, y = np.asarray(trace["x"]), np.asarray(trace["y"])
    low = high = np.full(len(x), np.nan)
    if bars := trace.get("error_y"):
        low, high = y - bars["arrayminus"], y + bars["array"]
    if bars := trace.get("error_x"):
        low, high = x - bars["arrayminus"], x + bars["array"]
    for point in zip(x.tolist(), y.tolist(), low.tolist(), high.tolist(), strict=True):
        yield trace["name"], *point


def arrow_csv(table: pa.Table) -> bytes:
    """One of the result's tables as CSV. The names of files are the only text in them that comes from the user."""
    if "file" in table.column_names:
        names = table["file"].combine_chunks().dictionary_encode()
        inert = pa.array([_inert(name) for name in names.dictionary.to_pylist()], pa.string()).take(names.indices)
        table = table.set_column(table.column_names.index("file"), "file", inert)
    stream = io.BytesIO()
    pyarrow.csv.write_csv(table, stream)
    return stream.getvalue()


def after_chart_columns(prices: pa.Table, x: NDArray[Any]) -> pa.Table:
    """The table of prices after the columns of a chart's CSV, which the page's download of them has too."""
    empty = pa.nulls(len(prices), pa.float64())
    chart = {"series": pa.repeat("Price", len(prices)), "x": x, "y": prices["price"], "low": empty, "high": empty}
    columns = dict(zip(prices.column_names, prices.columns, strict=True))
    place = {name: column for name, column in columns.items() if name not in ("time", "price")}
    return pa.table(chart | place | columns)
