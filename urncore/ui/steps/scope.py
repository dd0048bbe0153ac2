"""What the answer is about, where that is less than the whole file: the sheet in use, and each filter in force."""

from contextlib import suppress

import streamlit as st

from urncore.errors import InputError, quote
from urncore.ui.widgets import show_lines
from urncore.ui.workspace import Workspace
from urncore.words.stretches import filters_in_force


def show_scope(workspace: Workspace) -> None:
    """A row that names each, with a button to drop each filter. The toolbar names the instrument."""
    series, options = workspace.unfiltered_if_read(), workspace.stored.of_opening
    with suppress(InputError):
        options = workspace.series_options() if series else workspace.reading_options()
    filters = filters_in_force(options)
    tables = series.reading.tables if series else ()
    if not filters and len(tables) < 2:
        return
    with st.container(key="scope", horizontal=True, vertical_alignment="center", gap="xsmall"):
        if series and len(tables) > 1:
            with st.container(key="scope_table", width="content"):
                show_lines(f"Table {quote(series.reading.table)}, of {len(tables):,} in the file")
        for place, (words, undo) in enumerate(filters):
            chip = st.container(
                key=f"filter_{place}", horizontal=True, vertical_alignment="center", gap="xsmall", width="content"
            )
            with chip:
                show_lines(words)  # it may hold the user's text, which a button's label would read as Markdown
                st.button("Drop", key=f"drop_{place}", on_click=workspace.update, args=(undo,), type="tertiary")
