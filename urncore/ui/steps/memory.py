"""Step 4: the pictures behind the verdict, and the other checks."""

import streamlit as st

from urncore.charts.verdict import sampling_chart, verdict_charts
from urncore.pipeline.analysis import Analysis, with_cross_check
from urncore.report import facts
from urncore.ui.live import chart_row
from urncore.ui.widgets import show_figure
from urncore.ui.workspace import Workspace
from urncore.words.stretches import stretch_choices

MARGINS = {key: {"l": 66, "b": 66} for key in ("horizons", "by_time", "by_sampling")}


def show_step(workspace: Workspace, analysis: Analysis) -> None:
    """The verdict's charts. Where memory comes and goes, a button picks out each stretch."""
    evidence, series = analysis.evidence, analysis.series
    if evidence.stretches:
        with st.container(horizontal=True, vertical_alignment="center", key="stretches", gap="xsmall"):
            for label, stretch in stretch_choices(evidence, series).items():
                st.button(label, on_click=workspace.update, args=(stretch,))
    charts = verdict_charts(evidence, series)
    if by_sampling := sampling_chart(workspace.ladder(), series.sample):
        charts.append(by_sampling)
    chart_row("memory_charts", charts, MARGINS)


def show_details(workspace: Workspace, analysis: Analysis) -> None:
    st.subheader("The checks", anchor=False)
    with st.container(horizontal=True):
        for figure in facts.check_figures(analysis.evidence):
            show_figure(figure)
    key = workspace.series_key, analysis.settings.n_steps
    test = workspace.remember("cross_check", key, lambda: with_cross_check(analysis).cross_check, "Lo–MacKinlay …")
    show_figure(facts.cross_check_figure(test, analysis.verdict))
