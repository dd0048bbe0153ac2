"""Draws the items of a result's outline."""

from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st

from urncore.report.facts import Listing
from urncore.report.outline.items import Item, in_rows
from urncore.ui import address
from urncore.ui.live import chart_row
from urncore.ui.widgets import show_rows
from urncore.ui.workspace import Workspace
from urncore.words.glossary import with_terms


def show_items(
    workspace: Workspace, items: Sequence[Item], key: str, take_hours: Callable[[Any], None] | None = None
) -> None:
    """Charts side by side, and tables below one another. `take_hours` is as for `chart_row`."""
    chosen = address.current().fit
    contents = [workspace.derived(f"item_{item.key}", item.content, "Working …", chosen) for item in items]
    for place, block in enumerate(in_rows(contents)):
        if isinstance(block, Listing):
            show_listing(block)
        else:
            chart_row(f"{key}_{place}", block, take_hours)


def show_listing(listing: Listing) -> None:
    with st.container(gap="xsmall"):
        st.subheader(listing.title, anchor=False)
        if listing.lead:
            st.markdown(with_terms(listing.lead), unsafe_allow_html=True)
        show_rows(listing.rows)
        if listing.caption:
            st.caption(listing.caption)
