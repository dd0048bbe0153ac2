"""What was understood of the file, beside a preview."""

from contextlib import suppress

import streamlit as st

from urncore.charts.sparkline import sparkline
from urncore.errors import InputError
from urncore.pipeline.analysis import Analysis
from urncore.reading.source import SIMULATED
from urncore.reading.table import Table
from urncore.report.provenance import provenance, reading_facts
from urncore.ui.parts.corrections import show_corrections, show_filters, show_where
from urncore.ui.widgets import show_lines
from urncore.ui.workspace import Workspace

PREVIEW_ROWS = 8
PREVIEW_COLUMNS = 60


def show_provenance(workspace: Workspace, analysis: Analysis) -> None:
    """What the result is about, every assumption that was made in reading it, and a small line of the prices."""
    notes = " ".join(note for note in analysis.series.reading.notes if note != SIMULATED)
    with st.container(key="provenance", horizontal=True, vertical_alignment="center"):
        if workspace.file.simulated:
            st.badge("Simulated data", color="violet", icon=":material/science:")
        show_lines(f"{workspace.file.name} · {provenance(analysis)}\n{notes}".strip())
        st.html(workspace.derived("sparkline", lambda: sparkline(analysis.series.prices), ""), width=320)


def show_first_rows(table: Table) -> None:
    st.subheader("The first rows", anchor=False)
    names = table.names[:PREVIEW_COLUMNS]
    st.dataframe({name: table.sampled(column)[:PREVIEW_ROWS] for column, name in enumerate(names)}, hide_index=True)


def show_reading(workspace: Workspace, analysis: Analysis | None) -> None:
    """Shows what was read, and the corrections. Without an analysis, that is as much as was read before the problem."""
    table = series = None
    with suppress(InputError):
        table = workspace.table()
        series = workspace.unfiltered()
    if table is not None:
        left, right = st.columns(2) if analysis else (None, st.container())
        if left and analysis:
            with left:
                st.subheader("What was understood", anchor=False)
                show_lines("\n".join(f"{label}: {text}" for label, text in reading_facts(analysis)))
        with right:
            show_first_rows(table)
    with st.container() if table is not None or workspace.file_options else st.expander("Correct how the file is read"):
        show_corrections(workspace, table, series)
    if table is not None:
        show_where(workspace, table)
    if series is not None:
        show_filters(workspace, series)
    if workspace.file_options:
        st.button("Undo my changes for this file", on_click=workspace.reset, icon=":material/undo:")
