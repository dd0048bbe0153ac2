"""Small pieces that several pages draw. Text from a user's file goes only to st.text and st.dataframe."""

from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from urncore.charts.style import CONFIG, Chart
from urncore.inference.cautions import Caution
from urncore.report.exports import chart_csv
from urncore.report.facts import Figure, Rows
from urncore.ui.workspace import Workspace


def download(label: str, build: Callable[[], str | bytes], file_name: str, quiet: bool = False) -> None:
    """`build` runs on the click, on another thread, so it must not touch the session."""
    st.download_button(
        label,
        build,
        file_name,
        key=f"download_{file_name}",
        on_click="ignore",
        type="tertiary" if quiet else "secondary",
        icon=":material/download:",
    )


def show_chart(chart: Chart, simulated: bool = False, export: Callable[[], bytes] | None = None) -> None:
    """`export` replaces the CSV of the drawn numbers."""
    with st.container(gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.subheader(chart.title, anchor=False)
            download(
                "CSV",
                export or partial(chart_csv, chart.figure),
                f"{'simulated_' * simulated}{chart.key}.csv",
                quiet=True,
            )
        st.plotly_chart(
            chart.figure,
            config=CONFIG,
            key=f"chart_{chart.key}",
            height=chart.figure["layout"]["height"],
            alt=chart.caption,
        )
        st.caption("Simulated data. " * simulated + chart.caption)


def show_figure(figure: Figure) -> None:
    with st.container(gap=None):
        st.metric(figure.label, figure.value)
        st.caption(figure.detail)


def show_rows(rows: Rows) -> None:
    """A table of the product's own text."""
    st.table(rows, hide_index=True, border="horizontal")


def show_cautions(cautions: Sequence[Caution], workspace: Workspace) -> None:
    """The warnings in one box, with each remedy offered once."""
    if not cautions:
        return
    st.warning("\n".join(f"- {caution.message}" for caution in cautions) if len(cautions) > 1 else cautions[0].message)
    remedies = dict.fromkeys(remedy for caution in cautions for remedy in caution.remedies)
    with st.container(horizontal=True):
        for remedy in remedies:
            st.button(remedy.label, on_click=workspace.set, args=(remedy.option, remedy.value))


def page_body(workspace: Workspace) -> DeltaGenerator:
    """Where results go. Streamlit leaves the last run's on screen until they are replaced: never another file's.

    Each new file takes the other of two places, and the one that it leaves is overwritten at once.
    """
    shown, place = st.session_state.get("on_screen", (None, 0))
    if shown != workspace.file.sha256:
        place = 1 - place
        st.session_state["on_screen"] = workspace.file.sha256, place
    with st.container(gap=None):
        places = [st.container() if index == place else st.space(1) for index in range(2)]
    return places[place]
