"""What was understood of the file, beside a preview, with a correction for every guess."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np
import streamlit as st

from urncore.analysis import Analysis
from urncore.charts.sparkline import sparkline
from urncore.errors import InputError
from urncore.prices.formats.encoding import CODE_PAGES
from urncore.prices.options import DATE_ORDERS, DECIMALS, DELIMITERS, MID, NO_COLUMN, ORDERS
from urncore.prices.series import PriceSeries
from urncore.prices.source import SIMULATED
from urncore.prices.table import Table
from urncore.prices.times.dates import READINGS
from urncore.report.facts import provenance, reading_facts
from urncore.ui.controls import WIDTH, detected
from urncore.ui.workspace import Workspace

ENCODINGS = ("utf-8", "utf-16", *CODE_PAGES)
PREVIEW_ROWS = 8
PREVIEW_COLUMNS = 60
NAMES = {"unsorted": "Unsorted", "oldest_first": "Oldest first", "newest_first": "Newest first"}
NAMES |= {reading: name.capitalize() for reading, name in READINGS.items()}


def show_provenance(workspace: Workspace, analysis: Analysis) -> None:
    """What the result is about, every assumption that was made in reading it, and a small line of the prices."""
    notes = " ".join(note for note in analysis.series.reading.notes if note != SIMULATED)
    with st.container(key="provenance", horizontal=True, vertical_alignment="center"):
        if workspace.file.simulated:
            st.badge("Simulated data", color="violet", icon=":material/science:")
        st.text(f"{workspace.file.name} · {provenance(analysis)}" + f"\n{notes}" * bool(notes), width="stretch")
        st.html(workspace.derived("sparkline", lambda: sparkline(analysis.series.prices), ""), width=320)


def show_reading(workspace: Workspace, analysis: Analysis | None) -> None:
    """Without an analysis, as much as could be read before the problem."""
    table = series = None
    with suppress(InputError):
        table = workspace.table()
        series = workspace.unfiltered()
    if table is not None:
        left, right = st.columns(2) if analysis else (None, st.container())
        if left and analysis:
            left.subheader("What was understood", anchor=False)
            left.text("\n".join(f"{label}: {text}" for label, text in reading_facts(analysis)))
        right.subheader("The first rows", anchor=False)
        names = table.names[:PREVIEW_COLUMNS]
        right.dataframe(
            {name: table.sampled(column)[:PREVIEW_ROWS] for column, name in enumerate(names)}, hide_index=True
        )
    with st.container() if table is not None or workspace.file_options else st.expander("Correct how the file is read"):
        _corrections(workspace, table, series)
    if series is not None:
        _filters(workspace, series)
    if workspace.file_options:
        st.button("Undo my changes for this file", on_click=workspace.reset, icon=":material/undo:")


def _detected(table: Table | None, series: PriceSeries | None) -> dict[str, str | None]:
    found: dict[str, str | None] = {"table": table.title, **table.detected} if table else {}
    if series:
        reading = series.reading
        found |= {
            name: getattr(reading, name) or NO_COLUMN for name in ("price_column", "time_column", "symbol_column")
        }
        found |= {name: getattr(reading, name) for name in ("symbol", "order", "decimal")}
        found["date_order"] = reading.date_order or "no doubt"
    return found


def _corrections(workspace: Workspace, table: Table | None, series: PriceSeries | None) -> None:
    found = _detected(table, series)

    def choose(label: str, option: str, choices: Sequence[str], ways: bool = False) -> None:
        def name(choice: str) -> str:
            return NAMES.get(choice, choice.capitalize()) if ways else choice

        current = st.session_state.get(workspace.key(option))
        st.selectbox(
            label,
            [choice for choice in dict.fromkeys([*choices, current]) if choice and not (ways and choice == "auto")],
            None,
            key=workspace.key(option),
            format_func=name,
            placeholder=detected(name(found.get(option) or "")),
            persist_state="session",
            width=WIDTH,
        )

    st.subheader("Corrections", anchor=False)
    with st.container(horizontal=True):
        if (table and len(table.titles) > 1) or "table" in workspace.file_options:
            choose("Sheet or table", "table", table.titles if table else ())
        if table:
            choose("Price column", "price_column", [*table.names, MID])
            if series and len(series.reading.symbols) > 1:
                choose("Symbol", "symbol", series.reading.symbols)
            choose("Time column", "time_column", [*table.names, NO_COLUMN])
            choose("Symbol column", "symbol_column", [*table.names, NO_COLUMN])
            choose("The file is arranged", "order", ORDERS, ways=True)
            choose("Dates", "date_order", DATE_ORDERS, ways=True)
            choose("Decimal mark", "decimal", DECIMALS, ways=True)
        if table is None or table.unit == "line":
            choose("Delimiter", "delimiter", list(DELIMITERS), ways=True)
            choose("Encoding", "encoding", ENCODINGS)
        if table is None or "header_line" in found:
            st.number_input(
                "Header line (0 for none)",
                0,
                250,
                None,
                key=workspace.key("header_line"),
                placeholder=detected(found.get("header_line")),
                persist_state="session",
                width=WIDTH,
            )


def _filters(workspace: Workspace, series: PriceSeries) -> None:
    st.subheader("Leave out", anchor=False)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        st.checkbox("Zero prices", key=workspace.key("drop_zeros"), persist_state="session")
        st.checkbox("Isolated bad prints", key=workspace.key("drop_bad_prints"), persist_state="session")
        if series.times is None:
            return
        st.checkbox("Moves across session gaps", key=workspace.key("skip_gaps"), persist_state="session")
        ends = np.datetime_as_string(series.times[[0, -1]], "auto")
        for label, option, end in zip(("Everything before", "Everything after"), ("start", "end"), ends, strict=True):
            st.text_input(label, key=workspace.key(option), placeholder=str(end), persist_state="session", width=WIDTH)
