"""The first screen of the Fit page: the verdict on the left, and the urn's fit on the right."""

from typing import Any

import streamlit as st

from urncore.charts.sweeps import fit_sweep
from urncore.charts.verdict import verdict_charts
from urncore.examples import EXAMPLES
from urncore.inference.kappa.views import NET, PAPER
from urncore.pipeline.analysis import Analysis
from urncore.pipeline.forecasting import DIRECTION, opening_view
from urncore.report.kappa import finding, view_figures
from urncore.ui import chooser
from urncore.ui.live import live_fit, still_chart
from urncore.ui.router import page_path
from urncore.ui.widgets import show_cautions, show_figure, show_remedies, show_summary
from urncore.ui.workspace import Workspace
from urncore.words.paper_fit import net_shortage
from urncore.words.quantities import unbroken
from urncore.words.stretches import stretch_choices
from urncore.words.verdict import headline

VIEWS = {PAPER: "As in the paper", NET: "Net of jumps, bounce and drift"}
VERDICT_VIEWS = {"horizons": "By horizon", "by_time": "By time"}


def show_verdict(workspace: Workspace, analysis: Analysis) -> None:
    evidence = analysis.evidence
    with st.container(key="verdict", gap="xsmall"):
        st.header(headline(evidence), anchor=False)
        show_summary(analysis.summary)
        if opening_view(analysis) == DIRECTION:
            st.page_link(page_path("forecast"), label="What is it worth? →", query_params={"view": DIRECTION})
        show_cautions(analysis.cautions("alarm"), workspace)
        _show_verdict_chart(workspace, analysis)
        show_cautions(analysis.cautions("note"), workspace)
        if workspace.example and not workspace.file_options:
            st.caption(f"**{EXAMPLES[chooser.chosen()].lesson}**")


def _show_verdict_chart(workspace: Workspace, analysis: Analysis) -> None:
    evidence = analysis.evidence
    charts = {chart.key: chart for chart in verdict_charts(evidence, analysis.series)}
    if not charts:
        return
    view = "by_time" if evidence.stretches else "horizons"
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        if len(charts) > 1:
            view = _switch("verdict_view", VERDICT_VIEWS, view, workspace.file.sha256)
        if evidence.stretches:
            for label, stretch in stretch_choices(evidence, analysis.series).items():
                st.button(label, on_click=workspace.update, args=(stretch,), type="tertiary")
    still_chart(charts[view], "verdict_chart", b=64)
    st.caption(charts[view].caption)


def show_urn(workspace: Workspace, analysis: Analysis) -> None:
    n_steps, n_moves, net = analysis.settings.n_steps, analysis.evidence.n_moves, analysis.net
    with st.container(key="urn", gap="xsmall"):
        if not analysis.fits:
            st.caption("κ needs more data too.")
            return
        with st.container(horizontal=True, key="figures", gap="xsmall"):
            with st.container(key="finding", gap="xxsmall"):
                subject = workspace.file.sha256, analysis.fit.method
                view = _switch("kappa_view", VIEWS, analysis.kappas.opening, subject) if net else PAPER
                part = f" Fitted to the latest {net.n_moves:,} moves." if net and net.n_moves < n_moves else ""
                st.markdown(unbroken(finding(analysis) + part))
                if not (net or analysis.evidence.checks.one_way):
                    offered = [remedy for caution in analysis.cautions("kappa") for remedy in caution.remedies]
                    show_remedies(net_shortage(n_moves, n_steps)[1] or offered, workspace, quiet=True)
            for figure in view_figures(analysis, view):
                show_figure(figure)
        if analysis.has_blocks(view):
            live_fit(workspace.derived(f"sweep_{view}", lambda: fit_sweep(analysis, view), ""))


def _switch(key: str, views: dict[str, str], opening: str, subject: object) -> str:
    """Draws a switch between views, and gives the chosen one.

    A visitor's choice lasts until the subject changes, or another view becomes the one to open on.
    """
    if st.session_state.get(f"{key}_of") != (subject, opening):
        st.session_state[f"{key}_of"], st.session_state[key] = (subject, opening), opening
    kept: dict[str, Any] = {"key": key, "label_visibility": "collapsed", "persist_state": "session"}
    return st.segmented_control("View", views, format_func=views.__getitem__, required=True, **kept) or opening
