"""The one row above a result: the way to upload, the data in use, and the settings."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from urncore.errors import InputError
from urncore.examples import EXAMPLES
from urncore.pipeline.analysis import Analysis
from urncore.ui import chooser, controls
from urncore.ui.parts.problems import show_problem
from urncore.ui.parts.provenance import show_provenance, show_reading
from urncore.ui.widgets import page_body
from urncore.ui.workspace import Workspace


@contextmanager
def analysed(title: str, own_settings: Callable[[], None]) -> Iterator[tuple[Workspace, Analysis, DeltaGenerator]]:
    """Draws the toolbar and what was read, and opens the page's body. A problem with the data ends the page there.

    The last thing given is a place beside the title, for a control that depends on the result.
    """
    with st.container(horizontal=True, vertical_alignment="center", key="toolbar", gap="xsmall"):
        beside_title = st.container(horizontal=True, vertical_alignment="center", wrap=False, key="title")
        beside_title.title(title, anchor=False, width="content")
        chooser.data_chooser()
        workspace = Workspace(chooser.chosen_file(), example=chooser.chosen() in EXAMPLES)
        controls.sampling(workspace)
        settings = st.popover("Settings", icon=":material/tune:").container(horizontal=True, width=470)
    with page_body(workspace):
        try:
            result: Analysis | InputError = workspace.analysis()
        except InputError as error:
            result = error
        # After the analysis, so that the settings can show what it detected.
        with settings:
            controls.block_length()
            controls.tick_settings(workspace, None if isinstance(result, InputError) else result.ticks)
            own_settings()
        if isinstance(result, InputError):
            show_problem(workspace, result)
            show_reading(workspace, None)
            st.stop()
        show_provenance(workspace, result)
        yield workspace, result, beside_title
