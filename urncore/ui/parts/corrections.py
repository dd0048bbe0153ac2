"""A control for every guess about the file, and for every filter."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
import streamlit as st

from urncore.prices.series import PriceSeries
from urncore.reading.cells.dates import READINGS
from urncore.reading.formats.text.encoding import CODE_PAGES
from urncore.reading.options import DATE_ORDERS, DECIMALS, DELIMITERS, MID, NO_COLUMN, ORDERS, VALUES
from urncore.reading.table import ALL, Table
from urncore.ui.controls import WIDTH, detected
from urncore.ui.workspace import Workspace

ENCODINGS = ("utf-8", "utf-16", *CODE_PAGES)
MOST_VALUES = 100
NAMES = {"unsorted": "Unsorted", "oldest_first": "Oldest first", "newest_first": "Newest first"}
NAMES |= {reading: name.capitalize() for reading, name in READINGS.items()}


def _detected(table: Table | None, series: PriceSeries | None) -> dict[str, str | None]:
    found: dict[str, str | None] = {"table": table.title, **table.detected} if table else {}
    if series:
        reading = series.reading
        found |= {
            name: getattr(reading, name) or NO_COLUMN for name in ("price_column", "time_column", "symbol_column")
        }
        found |= {name: getattr(reading, name) for name in ("symbol", "order", "decimal", "values")}
        found["date_order"] = reading.date_order or "no doubt"
    return found


def show_corrections(workspace: Workspace, table: Table | None, series: PriceSeries | None) -> None:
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
            choose("Sheet or table", "table", [*table.titles, ALL] if table else ())
        if table:
            choose("Price column", "price_column", [*table.names, MID])
            if series and len(series.reading.symbols) > 1:
                choose("Symbol", "symbol", series.reading.symbols)
            choose("The values are", "values", VALUES, ways=True)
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


def show_where(workspace: Workspace, table: Table) -> None:
    """One box of values for each column that has a condition, and for the column that is being added."""
    where: dict[str, list[str]] = workspace.file_options.get("where", {})

    def take(name: str, key: str) -> None:
        kept = {column: values for column, values in (where | {name: st.session_state[key]}).items() if values}
        st.session_state[workspace.key("where")] = kept or None

    with st.container(horizontal=True):
        added = st.selectbox(
            "Keep only rows by",
            table.names,
            None,
            key=workspace.key("where_column"),
            placeholder="Any column",
            width=WIDTH,
        )
        for name in dict.fromkeys([*where, *filter(None, [added])]):
            column = table.find(name)
            key = workspace.key(f"where_{column}")
            st.session_state[key] = where.get(name, [])
            common = [cell for cell, _ in Counter(table.sampled(column)).most_common(MOST_VALUES)]
            with st.container(width=2 * WIDTH, gap="xxsmall"):
                st.text(name)
                st.multiselect(
                    "Values to keep",
                    list(dict.fromkeys([*common, *where.get(name, [])])),
                    key=key,
                    format_func=lambda cell: cell or "(empty)",
                    accept_new_options=True,
                    label_visibility="collapsed",
                    on_change=take,
                    args=(name, key),
                )


def show_filters(workspace: Workspace, series: PriceSeries) -> None:
    st.subheader("Leave out", anchor=False)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        st.checkbox("Zero prices", key=workspace.key("drop_zeros"), persist_state="session")
        st.checkbox("Isolated bad prints", key=workspace.key("drop_bad_prints"), persist_state="session")
        if series.times is not None:
            st.checkbox("Moves across session gaps", key=workspace.key("skip_gaps"), persist_state="session")
        if series.dates is None:
            whole, key = f"{series.lines.min()}-{series.lines.max()}", workspace.key("lines")
            st.text_input("All but these lines", key=key, placeholder=whole, persist_state="session", width=WIDTH)
            return
        ends = np.datetime_as_string(series.dates[[0, -1]], "auto")
        for label, option, end in zip(("Everything before", "Everything after"), ("start", "end"), ends, strict=True):
            st.text_input(label, key=workspace.key(option), placeholder=str(end), persist_state="session", width=WIDTH)
