"""What the answer is about, where that is not the whole file: the sheet, what was set aside, and each filter."""

import streamlit as st

from urncore.errors import InputError, quote
from urncore.prices.filters import SET_ASIDE_BY_DEFAULT, switches_for
from urncore.ui.controls import controlled
from urncore.ui.files.reuse import show_reuse
from urncore.ui.widgets import show_lines
from urncore.ui.workspace import Workspace
from urncore.words.set_aside import set_aside_line
from urncore.words.stretches import codes_of, filters_in_force


def show_scope(workspace: Workspace) -> None:
    """A row that names each, with a button to drop each filter. The toolbar names the instrument."""
    show_reuse(workspace)
    series, options, cleaned = workspace.unfiltered_if_read(), workspace.options_in_force(), ""
    as_it_stands = not codes_of(options)
    # The switch stands for the cleaning, when all of it is off.
    named = options | switches_for(SET_ASIDE_BY_DEFAULT) if as_it_stands else options
    filters = filters_in_force(named, workspace.clock())
    try:
        cleaned, pair = set_aside_line(workspace.series()), workspace.series().pair
        if pair:
            filters.insert(0, (pair.name, {"versus": None}))
    except InputError:
        filters = [(f"Not applied: {words[0].lower()}{words[1:]}", undo) for words, undo in filters]
    tables = series.reading.tables if series else ()
    if not (filters or cleaned or as_it_stands) and len(tables) < 2:
        return
    with st.container(key="scope", horizontal=True, vertical_alignment="center", gap="xsmall"):
        if cleaned or as_it_stands:
            _show_cleaning(workspace, cleaned, as_it_stands)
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


def _show_cleaning(workspace: Workspace, cleaned: str, as_it_stands: bool) -> None:
    """The switch comes first, so that it stays under the pointer when the words beside it change."""

    def take(chosen: bool) -> None:
        workspace.update(switches_for(() if chosen else SET_ASIDE_BY_DEFAULT))

    with st.container(key="cleaning", horizontal=True, vertical_alignment="center", gap="small", width="content"):
        st.toggle(
            "Show the file as it stands",
            as_it_stands,
            **controlled(f"as_it_stands_{workspace.key}", as_it_stands, take),
        )
        show_lines(cleaned or "Nothing is set aside")
