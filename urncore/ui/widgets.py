"""Small pieces that several pages draw. Text from a user's file goes only to show_lines, st.text and st.dataframe."""

import html
import re
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from urncore import progress
from urncore.prices.notes import Remedy
from urncore.report.facts import Figure, Rows
from urncore.ui.workspace import Workspace
from urncore.words.cautions import Caution
from urncore.words.glossary import with_terms
from urncore.words.quantities import unbroken


def card(key: str, face: str, name: str, on_click: Callable[[], None] | None, chosen: bool) -> None:
    """A button with a face of HTML, in which any text from a file must be escaped. Without `on_click` it is dimmed."""
    with st.container(key=f"card_{key}", gap=None):
        st.html(f'<div class="face{" chosen" if chosen else ""}">{face}</div>')
        label = f"{name}, shown" if chosen else name  # for screen readers; the face covers it
        st.button(label, key=f"show_{key}", on_click=on_click, disabled=on_click is None)


def show_lines(text: str) -> None:
    """Plain text, which may be the user's own. Unlike `st.text`, it never breaks a line inside a date."""
    st.html(f'<p class="lines">{_with_whole_dates(html.escape(text))}</p>')


def show_summary(summary: str, lesson: str = "") -> None:
    """The product's own text, with its terms defined, and any lesson in bold."""
    text = _with_whole_dates(with_terms(unbroken(summary))) + (f" **{lesson}**" if lesson else "")
    st.container(key="summary").markdown(text, unsafe_allow_html=True)


def _with_whole_dates(text: str) -> str:
    return re.sub(r"\b[0-9]{4}-[0-9]{2}(-[0-9]{2})?\b", r'<span class="whole">\g<0></span>', text)


def show_figure(figure: Figure) -> None:
    with st.container(gap=None):
        st.metric(figure.label, figure.value)
        st.caption(figure.detail)


def show_rows(rows: Rows) -> None:
    """A table of the product's own text."""
    st.table(rows, hide_index=True, border="horizontal")


def show_cautions(cautions: Sequence[Caution], workspace: Workspace) -> None:
    """Shows each warning beside its remedies. Only those that bear on the verdict get a box."""
    for caution in cautions:
        key = f"{caution.kind}_{caution.code}_{cautions.index(caution)}"
        with st.container(key=key, horizontal=True, vertical_alignment="center", gap="xsmall"):
            show_lines(caution.text)
            show_remedies(caution.remedies, workspace, quiet=caution.kind != "alarm", key=key)


def show_remedies(remedies: Sequence[Remedy], workspace: Workspace, quiet: bool = False, key: str = "") -> None:
    """`key` tells these buttons from others of the same label."""
    for remedy in remedies:
        changes = {remedy.option: remedy.value}
        own_key = f"remedy_{key}_{remedy.option}" if key else None
        st.button(
            remedy.label, own_key, on_click=workspace.update, args=(changes,), type="tertiary" if quiet else "primary"
        )


@contextmanager
def progress_bar() -> Iterator[None]:
    """Shows how far the work inside has got, once it has proved long."""
    place, due = st.empty(), time.monotonic() + 1

    def show(task: str, share: float | None) -> None:
        nonlocal due
        if share is not None and time.monotonic() > due:
            place.progress(min(share, 1.0), f"{task} …")
            due = time.monotonic() + 0.25

    with progress.listening(show):
        yield
    place.empty()


def page_body(workspace: Workspace) -> DeltaGenerator:
    """Where results go. Streamlit leaves the last run's on screen until they are replaced: never another file's.

    Each new file takes the other of two places, and the one that it leaves is overwritten at once.
    """
    shown, place = st.session_state.get("on_screen", (None, 0))
    if shown != workspace.key:
        place = 1 - place
        st.session_state["on_screen"] = workspace.key, place
    with st.container(gap=None):
        # Under one key, the browser would carry the old charts over to the new place.
        places = [st.container(key=f"place_{index}") if index == place else st.space(1) for index in range(2)]
    return places[place].container(gap="xsmall", key="body")
