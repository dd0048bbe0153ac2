"""Step 1: the file's own rows, the prices that were read from them, and the means to mend a wrong guess."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial

import numpy as np
import streamlit as st

from urncore.charts.prices import price_chart, rows_between
from urncore.charts.sweeps import plain
from urncore.charts.thumbnails import sparkline
from urncore.errors import InputError, Question, listing
from urncore.evidence.flaws import Flaw
from urncore.evidence.verdict import HeadlineCase
from urncore.pipeline.analysis import Analysis
from urncore.prices.series import PriceSeries, UsedColumns
from urncore.reading.cells.labels import JOINER
from urncore.reading.cells.numbers import is_missing
from urncore.reading.columns.choice import likely_columns
from urncore.reading.table import Table
from urncore.report.outline.fit import PRICES, fit_outline
from urncore.report.provenance import period, reading_facts, reading_notes
from urncore.ui.live import mount_answering
from urncore.ui.steps.corrections import show_corrections
from urncore.ui.steps.items import show_items
from urncore.ui.widgets import show_cautions, show_lines
from urncore.ui.workspace import Problem, Workspace
from urncore.words.cautions import Caution
from urncore.words.horizons import moment
from urncore.words.quantities import format_price
from urncore.words.set_aside import set_aside_facts

FIRST_ROWS, LAST_ROWS = 5, 2
MOST_COLUMNS = 60
LONGEST_CELL = 40
STRETCH = ("start", "end", "lines")


def show_step(workspace: Workspace, result: Analysis | Problem) -> None:
    """The corrections, then the file's first rows beside the prices read from them, as far as reading got."""
    table, series = None, workspace.unfiltered_if_read()
    with suppress(InputError):
        table = workspace.table()
    show_corrections(workspace, table, series)
    if table is None:
        return
    rows, picture = st.container(key="reading").columns([1, 1.25], gap="medium")
    with rows.container(gap="xxsmall"):
        _show_rows(workspace, table, series)
        if isinstance(result, Analysis):
            _show_notes(workspace, result)
    with picture:
        if isinstance(result, Analysis):
            _show_prices(workspace, result)
        elif isinstance(result.error, Question) and result.error.previews:
            _show_candidates(workspace, result.error)


def show_details(workspace: Workspace, analysis: Analysis) -> None:
    st.subheader("What was understood, and what was skipped", anchor=False)
    show_lines("\n".join(f"{label}: {text}" for label, text in reading_facts(analysis) if label != "Note"))


def _show_rows(workspace: Workspace, table: Table, series: PriceSeries | None) -> None:
    """The instrument's first and last rows, with the columns in use coloured. A click on one makes it the price."""
    used = series.reading.used if series else UsedColumns()
    sample = _own_rows(table, series) if series and series.reading.symbol else table.sample
    roles = {place: role for role in ("symbol", "time", "price") for place in getattr(used, role)}
    places = sorted({*range(min(len(table.names), MOST_COLUMNS)), *roles})

    def cells(rows: Sequence[Sequence[str]]) -> list[list[str]]:
        return [[row[place][:LONGEST_CELL] for place in places] for row in rows]

    def use_as_price(place: int) -> None:
        if place in places:
            workspace.update({"price_column": table.names[int(place)]})

    data = {
        "columns": [{"place": place, "name": table.names[place], "role": roles.get(place)} for place in places],
        "first": cells(sample[:FIRST_ROWS]),
        "last": cells(sample[FIRST_ROWS:][-LAST_ROWS:]),
        "gap": len(sample) > FIRST_ROWS + LAST_ROWS,
    }
    mount_answering("sheet", data, use_as_price)


def _own_rows(table: Table, series: PriceSeries) -> Sequence[Sequence[str]]:
    """The sampled rows that have a price of this instrument. If there are none, rows made of what was read of it."""
    used, symbol = series.reading.used, series.reading.symbol or ""
    own, name = [], ""
    for row in table.sample:
        name = JOINER.join(filter(None, (row[place] for place in used.symbol))) or name  # it may stand only once
        if not is_missing(row[used.price[0]]) and (not used.symbol or name.casefold() == symbol.casefold()):
            own.append(row)
    if own:
        return own
    count = len(series.prices)
    for at in sorted({*range(min(FIRST_ROWS + 1, count)), *range(max(count - LAST_ROWS, 0), count)}):
        known = {used.price[0]: format_price(series.prices[at]), **dict.fromkeys(used.symbol[:1], symbol)}
        if used.time and series.times is not None:
            known[used.time[0]] = moment(series, at, seconds=1)
        own.append([known.get(place, "…") for place in range(len(table.names))])
    return own


def _show_notes(workspace: Workspace, analysis: Analysis) -> None:
    """What the reader left out or assumed, and what else the file holds."""
    reading = analysis.series.reading
    remarks = reading_notes(analysis.series)
    notes = [remark.words for remark in remarks if not remark.undo]
    if analysis.evidence.headline_case == HeadlineCase.NOT_PRICES:
        notes += workspace.remember(
            "likely", workspace.series_key, partial(_likely_columns, workspace.table(), analysis)
        )
    if facts := set_aside_facts(analysis.series):
        notes.append(f"Set aside: {'; '.join(facts)}.")
    in_use = analysis.series.pair.names if analysis.series.pair else (reading.symbol,)
    others = [symbol for symbol in reading.symbols if symbol not in in_use]
    named_by_a_guess = not reading.symbol_column and any(remark.code == "symbol" for remark in remarks)
    if reading.symbol and others and not named_by_a_guess:
        notes.append(f"The file also holds {listing(others, 6)}.")
    with st.container(key="notes", gap="xxsmall"):
        show_lines(" ".join(notes) or "No row was left out.")
        with_undo = [Caution(each.code, "", (each.undo,), "note", each.words) for each in remarks if each.undo]
        show_cautions([*with_undo, *analysis.cautions("note")], workspace)


def _likely_columns(table: Table, analysis: Analysis) -> list[str]:
    """Where the values are probably not one instrument's prices: the columns that may mend that."""
    symbols, prices = likely_columns(table, analysis.series.reading.price_column)
    hints = [f"Other columns that move as prices do: {listing(prices, 4)}."] if prices else []
    if analysis.evidence.flaw != Flaw.MIXED:
        return hints
    if symbols:
        hints.append(f"The instrument may be named in {listing(symbols, 4)}: choose that above.")
    else:
        hints.append("No column seems to name the instrument. Export one instrument, or add such a column.")
    return hints


def _show_prices(workspace: Workspace, analysis: Analysis) -> None:
    """The chart of prices, on which a drag picks a stretch to test. Values that are no prices get plain dots."""
    series = analysis.series
    if analysis.evidence.headline_case == HeadlineCase.NOT_PRICES:
        show_items(workspace, fit_outline(analysis)[PRICES].items, "price_dots")
        return

    def test_stretch(ends: list[float]) -> None:
        """`ends` are two places along the chart, from 0 to 1; or none, for all the prices again."""
        if not ends:
            workspace.update(dict.fromkeys(STRETCH))
        elif (rows := rows_between(series, *ends)) and (stretch := series.filter_for(*rows)):
            workspace.update(stretch)

    data = workspace.remember("price_chart", workspace.series_key, partial(_price_chart, series))
    mount_answering("stretch", data | {"cut": not workspace.series_options().keys().isdisjoint(STRETCH)}, test_stretch)


def _price_chart(series: PriceSeries) -> dict[str, object]:
    """What the live chart needs. `left` is the margin, in pixels, for the longest price on the axis."""
    ends = [format_price(price) for price in series.prices[[0, -1]].tolist()]
    span = "" if series.times is None else f"{period(series)} · "
    return {
        "figure": plain(price_chart(series).figure),
        "caption": f"{span}{ends[0]} → {ends[1]}",
        "left": 30 + 9 * max(len(format_price(price, 6)) for price in (series.prices.min(), series.prices.max())),
        "pickable": bool(series.filter_for(0, len(series.prices) - 1)),
    }


def _show_candidates(workspace: Workspace, question: Question) -> None:
    """A card for each possible answer, with a glimpse of its column."""
    with st.container(horizontal=True, key="candidates", gap="xsmall"):
        for index, (name, preview) in enumerate(zip(question.choices, question.previews, strict=False)):
            with st.container(border=True, gap="xxsmall", key=f"candidate_{index}"):
                with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                    st.text(name, width="stretch")
                    use = partial(workspace.update, {question.option: name})
                    st.button("Use this", key=f"use_{index}", on_click=use)
                st.html(sparkline(np.array(preview.values)))
                st.text("  ".join(preview.cells), wrap=False)
