"""Download buttons whose work stops with their visitor, and which keep no result alive after the visit."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from urncore import progress
from urncore.serving.streamlit_internals import has_left, session_id
from urncore.ui import visits


def download(label: str, build: Callable[[], str | bytes], file_name: str) -> None:
    """Draws a download button. `build` runs on the click, on another thread, so it must not touch the session.

    Streamlit keeps what it is given long after the visitor has gone. So `build`, which holds the result, stays with
    the visit, and Streamlit gets only the means to find it.
    """
    visit, session = visits.current(), session_id()
    visit.downloads.setdefault(session, {})[label] = build
    st.download_button(
        label,
        partial(_built, visit, session, label),
        file_name,
        key=f"download_{label.split()[0].lower()}",
        on_click="ignore",
        icon=":material/download:",
    )


class _VisitorLeft(Exception):
    pass


def _built(visit: visits.Visit, session: str | None, label: str) -> str | bytes:
    def stop_if_left(*_: object) -> None:
        if has_left(session):
            raise _VisitorLeft

    try:
        with progress.listening(stop_if_left):
            return visit.downloads[session][label]()
    except _VisitorLeft:
        return b""  # nobody is there to receive it
