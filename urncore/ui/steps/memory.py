"""Step 4: the memory by scale, by date, and by hour or sampling. Further down, the variance ratio and the checks."""

from dataclasses import replace

import streamlit as st

from urncore.charts.memory.profile import interval_chart, profile_charts
from urncore.charts.memory.ratios import ratio_charts, sampling_chart
from urncore.pipeline.analysis import Analysis, with_cross_check
from urncore.report import facts
from urncore.ui.live import chart_row
from urncore.ui.widgets import show_figure
from urncore.ui.workspace import Workspace
from urncore.words.stretches import stretch_choices

PROFILE_MARGINS = {key: {"l": 72, "t": 22, "b": 66} for key in ("by_scale", "by_date", "by_hour", "by_interval")}
RATIO_MARGINS = {key: {"l": 66, "b": 66} for key in ("horizons", "by_time", "by_sampling")}


def show_step(workspace: Workspace, analysis: Analysis) -> None:
    """The profile's charts. Where memory comes and goes, a button picks out each stretch."""
    evidence, series = analysis.evidence, analysis.series
    if evidence.stretches:
        with st.container(horizontal=True, vertical_alignment="center", key="stretches", gap="xsmall"):
            for label, stretch in stretch_choices(evidence, series).items():
                st.button(label, on_click=workspace.update, args=(stretch,))
    charts = profile_charts(evidence, series)
    if evidence.profile.hours.slots:
        charts[-1] = replace(charts[-1], caption=f"{charts[-1].caption} Drag across some to test them alone.")
    elif by_interval := interval_chart(workspace.ladder(), series.sample):
        charts.append(by_interval)
    chart_row("memory_charts", charts, PROFILE_MARGINS, take_hours=lambda span: workspace.update({"hours": span}))


def show_details(workspace: Workspace, analysis: Analysis) -> None:
    evidence, series = analysis.evidence, analysis.series
    charts = ratio_charts(evidence, series)
    if by_sampling := sampling_chart(workspace.ladder(), series.sample):
        charts.append(by_sampling)
    chart_row("ratio_charts", charts, RATIO_MARGINS)
    st.subheader("The checks", anchor=False)
    with st.container(horizontal=True):
        for figure in facts.check_figures(evidence):
            show_figure(figure)
    key = workspace.series_key, analysis.settings.n_steps
    test = workspace.remember("cross_check", key, lambda: with_cross_check(analysis).cross_check, "Lo–MacKinlay …")
    show_figure(facts.cross_check_figure(test, evidence.verdict))
