"""Small pieces that several pages draw. Text from a user's file goes only to show_lines, st.text and st.dataframe."""

import html
import re
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from urncore import progress
from urncore.charts.style import CONFIG, Chart
from urncore.report.exports import chart_csv
from urncore.report.facts import Figure, Rows
from urncore.ui.live import still_chart
from urncore.ui.workspace import Workspace
from urncore.words.cautions import Caution, Remedy
from urncore.words.quantities import unbroken


def download(label: str, build: Callable[[], str | bytes], file_name: str, quiet: bool = False) -> None:
    """Draws a download button. `build` runs on the click, on another thread, so it must not touch the session."""
    st.download_button(
        label,
        build,
        file_name,
        key=f"download_{file_name}",
        on_click="ignore",
        type="tertiary" if quiet else "secondary",
        icon=":material/download:",
    )


def _heading(chart: Chart, simulated: bool, export: Callable[[], bytes] | None = None) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.subheader(chart.title, anchor=False)
        name = f"simulated_{chart.key}.csv" if simulated else f"{chart.key}.csv"
        download("CSV", export or partial(chart_csv, chart.figure), name, quiet=True)


def _caption(chart: Chart, simulated: bool) -> None:
    st.caption(f"Simulated data. {chart.caption}" if simulated else chart.caption)


def show_chart(
    chart: Chart, simulated: bool = False, export: Callable[[], bytes] | None = None, pick: str | None = None
) -> list[Any] | None:
    """Draws a chart, and with a key in `pick` gives the x range that was dragged over. `export` replaces its CSV."""
    picking: dict[str, Any] = {"on_select": "rerun", "selection_mode": "box"} if pick else {}
    with st.container(gap="xsmall"):
        _heading(chart, simulated, export)
        event: Any = st.plotly_chart(
            chart.figure,
            config=CONFIG,
            key=pick or f"chart_{chart.key}",
            height=chart.figure["layout"]["height"],
            alt=f"{chart.title}. {chart.caption}",
            **picking,
        )
        _caption(chart, simulated)
    return event.selection.box[-1]["x"] if pick and event.selection.box else None


def show_light_chart(chart: Chart, simulated: bool, **margin: int) -> None:
    """Draws a chart without zoom, and so without the second copy of plotly.js that Streamlit's own charts load."""
    _heading(chart, simulated)
    still_chart(chart, chart.key, **margin)
    _caption(chart, simulated)


def show_lines(text: str) -> None:
    """Plain text, which may be the user's own. Unlike `st.text`, it never breaks a line inside a date."""
    st.html(f'<p class="lines">{_with_whole_dates(html.escape(text))}</p>')


def show_summary(summary: str) -> None:
    """The product's own text."""
    st.container(key="summary").markdown(_with_whole_dates(unbroken(summary)), unsafe_allow_html=True)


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
    """Shows warnings with their remedies. Only those that bear on the verdict get a box."""
    for caution in cautions:
        (st.warning if caution.kind == "alarm" else st.caption)(caution.message)
        if caution.detail:
            st.text(caution.detail)
        show_remedies(caution.remedies, workspace, quiet=caution.kind != "alarm")


def show_remedies(remedies: Sequence[Remedy], workspace: Workspace, quiet: bool = False) -> None:
    for remedy in remedies:
        changes = {remedy.option: remedy.value}
        st.button(remedy.label, on_click=workspace.update, args=(changes,), type="tertiary" if quiet else "primary")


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
    if shown != workspace.file.sha256:
        place = 1 - place
        st.session_state["on_screen"] = workspace.file.sha256, place
    with st.container(gap=None):
        # Under one key, the browser would carry the old charts over to the new place.
        places = [st.container(key=f"place_{index}") if index == place else st.space(1) for index in range(2)]
    return places[place].container(gap="xsmall", key="body")
