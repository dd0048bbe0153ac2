"""What was understood of the file, beside a preview, with a correction for every guess."""

from collections.abc import Sequence
from contextlib import suppress

import streamlit as st

from urncore.analysis import Analysis
from urncore.errors import InputError, Question
from urncore.prices.formats.encoding import CODE_PAGES
from urncore.prices.options import DATE_ORDERS, DECIMALS, DELIMITERS, MID, NO_COLUMN, ORDERS
from urncore.prices.series import PriceSeries
from urncore.prices.source import SIMULATED
from urncore.prices.table import Table
from urncore.prices.times.dates import READINGS
from urncore.report.facts import reading_facts
from urncore.ui.workspace import Workspace

ENCODINGS = ("utf-8", "utf-16", *CODE_PAGES)
PREVIEW_ROWS = 8
PREVIEW_COLUMNS = 60
NAMES = {"auto": "Detected", "oldest_first": "Oldest first", "newest_first": "Newest first"}
NAMES |= {reading: name.capitalize() for reading, name in READINGS.items()}


def show_provenance(workspace: Workspace, analysis: Analysis) -> None:
    """One line on what the result is about, and every assumption that was made in reading it."""
    reading, ticks = analysis.series.reading, analysis.ticks
    skipped = sum(group.count for group in reading.skipped)
    parts = [
        workspace.file.name,
        reading.table if len(reading.tables) > 1 else None,
        reading.symbol,
        f"{len(analysis.series.prices):,} prices from {reading.price_column}",
        f"{skipped:,} row{'s' * (skipped != 1)} skipped" if skipped else None,
        f"{ticks.n_ticks:,} ticks of {ticks.tick_size:.10g}"
        if ticks.tick_size
        else f"{ticks.n_ticks:,} ticks, direction only",
    ]
    with st.container(key="provenance", gap="xxsmall"):
        if workspace.file.simulated:
            st.badge("Simulated data", color="violet", icon=":material/science:")
        notes = " ".join(note for note in reading.notes if note != SIMULATED)
        st.text(" · ".join(filter(None, parts)) + f"\n{notes}" * bool(notes))


def show_problem(workspace: Workspace, error: InputError) -> None:
    if isinstance(error, Question):
        st.info("One question before this file can be read.", icon=":material/help:")
        st.text(error.text)
        key = f"answer_{workspace.key(error.option)}"
        st.session_state[key] = None
        option = error.option
        st.selectbox(
            "Your answer",
            error.choices,
            None,
            key=key,
            on_change=lambda: workspace.set(option, st.session_state[key]),
            width=420,
        )
    else:
        st.error("There is no result for this data.", icon=":material/error:")
        st.text(f"{workspace.file.name}: {error}")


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


def _corrections(workspace: Workspace, table: Table | None, series: PriceSeries | None) -> None:
    def choose(label: str, option: str, choices: Sequence[str]) -> None:
        current = st.session_state.get(workspace.key(option))
        choices = list(dict.fromkeys([*choices, *filter(None, [current])]))
        st.selectbox(
            label, choices, None, key=workspace.key(option), placeholder="Detected", persist_state="session", width=200
        )

    def choose_way(label: str, option: str, ways: Sequence[str]) -> None:
        st.selectbox(
            label,
            ways,
            key=workspace.key(option),
            format_func=lambda way: NAMES.get(way, way.capitalize()),
            persist_state="session",
            width=200,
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
            choose_way("The file is arranged", "order", ORDERS)
            choose_way("Dates", "date_order", DATE_ORDERS)
            choose_way("Decimal mark", "decimal", DECIMALS)
        if table is None or table.unit == "line":
            choose_way("Delimiter", "delimiter", ["auto", *DELIMITERS])
            choose("Encoding", "encoding", ENCODINGS)
        st.number_input(
            "Header line (0 for none)",
            0,
            250,
            None,
            key=workspace.key("header_line"),
            placeholder="Detected",
            persist_state="session",
            width=200,
        )


def _filters(workspace: Workspace, series: PriceSeries) -> None:
    st.subheader("Leave out", anchor=False)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        st.checkbox("Zero prices", key=workspace.key("drop_zeros"), persist_state="session")
        st.checkbox("Isolated bad prints", key=workspace.key("drop_bad_prints"), persist_state="session")
        if series.times is None:
            st.caption("A date range and session gaps need dates, and this file has none.")
            return
        st.checkbox("Moves across session gaps", key=workspace.key("skip_gaps"), persist_state="session")
        first, last = (moment.astype("M8[D]").item() for moment in (series.times.min(), series.times.max()))
        for label, option in (("Everything before", "start"), ("Everything after", "end")):
            held = st.session_state.get(workspace.key(option)) or first
            low, high = min(first, held), max(last, held)
            st.date_input(
                label,
                None,
                low,
                high,
                key=workspace.key(option),
                format="YYYY-MM-DD",
                persist_state="session",
                width=170,
            )
