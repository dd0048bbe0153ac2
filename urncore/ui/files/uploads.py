"""Uploaded files go straight to the visitor's session, because Streamlit's uploader forgets them on a page switch."""

from collections.abc import Callable

import streamlit as st
from streamlit.typing import UploadedFile

from urncore.errors import printable
from urncore.reading.limits import SERVED
from urncore.reading.source import PriceFile
from urncore.serving import streamlit_internals
from urncore.ui.files.shelf import show_dropped
from urncore.ui.frame import greeting
from urncore.ui.live import refusal_notice


def uploader(name: str, take: Callable[[list[PriceFile]], object]) -> None:
    """A place to drop files, which is empty again as soon as `take` has them. Call it before anything reads them.

    A click can stop a run at any line, and a callback would not be called again. Here the next run finishes the job.
    """
    round_ = st.session_state.setdefault(f"{name}_round", 0)
    # Streamlit leaves a placeholder for a file that it no longer holds.
    if uploaded := [file for file in st.session_state.get(f"{name}_{round_}") or () if isinstance(file, UploadedFile)]:
        take([PriceFile(printable(file.name), file.getvalue(), limits=SERVED) for file in uploaded])
        # An uploader cannot be cleared, only replaced by one with a new key.
        st.session_state[f"{name}_round"] = round_ = round_ + 1
        streamlit_internals.release_uploads(file.file_id for file in uploaded)
    st.file_uploader(
        "Your price files", accept_multiple_files=True, key=f"{name}_{round_}", label_visibility="collapsed"
    )
    greeting.count_files()
    refusal_notice()
    show_dropped()
    greeting.show_expiry()
