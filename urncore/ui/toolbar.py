"""The one row above a result: the way to upload, the data in use, and the settings."""

from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from urncore.ui import address, controls, visits
from urncore.ui.files import chooser, shelf
from urncore.ui.workspace import Workspace


@dataclass(frozen=True)
class Toolbar:
    """The file in use, and the places for controls that can be drawn only once it has been read."""

    workspace: Workspace
    start: DeltaGenerator
    of_the_file: DeltaGenerator
    end: DeltaGenerator

    def show_file_controls(self) -> None:
        series = self.workspace.unfiltered_if_read()
        with self.of_the_file:
            controls.instrument(self.workspace, series)
            uploads = {key: title for key, title in chooser.titles().items() if key in shelf.own_files()}
            controls.versus(self.workspace, series, uploads)
            controls.sampling(self.workspace, series)


def show_toolbar(own_settings: Callable[[], None]) -> Toolbar:
    """Draws the row. The page ends there if its address is that of an upload which this visitor does not have."""
    with st.container(horizontal=True, vertical_alignment="center", key="toolbar", gap="xsmall"):
        start = _place("title")
        chooser.data_chooser()
        rest = _place("file_controls")
        with st.popover("Settings", icon=":material/tune:", key="settings"), st.container(horizontal=True, width=470):
            controls.block_length("settings")
            own_settings()
        end = _place("toolbar_end")
    if not shelf.holds(address.current().data):
        _show_missing_upload()
        st.stop()
    return Toolbar(Workspace(address.current().data), start, rest, end)


def _show_missing_upload() -> None:
    st.title("This upload is not here", anchor=False)
    st.markdown(
        f"A file stays with the browser tab that uploaded it, until it is removed or {visits.MINUTES_KEPT} minutes "
        "after that tab has left. Upload it again, or choose other data."
    )


def _place(key: str) -> DeltaGenerator:
    return st.container(horizontal=True, vertical_alignment="center", gap="xsmall", width="content", key=key)
