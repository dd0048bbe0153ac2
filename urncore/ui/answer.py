"""The first screen of the Fit page: the verdict on the left, and the urn's fit on the right."""

import streamlit as st

from urncore.analysis import Analysis
from urncore.charts.frames import fit_sweep
from urncore.charts.verdict import horizon_chart
from urncore.examples import EXAMPLES
from urncore.inference.kappas import NET, PAPER
from urncore.report.kappa import finding, view_figures
from urncore.ui import chooser
from urncore.ui.live import live_fit, still_chart
from urncore.ui.widgets import show_cautions, show_figure, show_remedies
from urncore.ui.workspace import Workspace
from urncore.words.kappa import net_shortage
from urncore.words.verdict import headline

VIEWS = {PAPER: "As in the paper", NET: "Net of jumps, bounce and drift"}


def show_verdict(workspace: Workspace, analysis: Analysis) -> None:
    evidence = analysis.evidence
    with st.container(key="verdict", gap="xsmall"):
        st.header(headline(evidence), anchor=False)
        st.container(key="summary").markdown(analysis.summary)
        show_cautions(analysis.cautions("alarm"), workspace)
        if evidence.checks.prices.horizons and not evidence.void:
            chart = horizon_chart(evidence)
            still_chart(chart, b=64)
            st.caption(chart.caption)
        show_cautions(analysis.cautions("note"), workspace)
        if (example := EXAMPLES.get(chooser.chosen())) and not workspace.file_options:
            st.caption(f"**This example.** {example.lesson}")


def show_urn(workspace: Workspace, analysis: Analysis) -> None:
    n_steps, n_moves, net = analysis.settings.n_steps, analysis.evidence.n_moves, analysis.net
    with st.container(key="urn", gap="xsmall"):
        if not analysis.fits:
            st.caption("κ needs more data too.")
            return
        with st.container(horizontal=True, key="figures", gap="xsmall"):
            with st.container(key="finding", gap="xxsmall"):
                view = _chosen_view(workspace, analysis) if net else PAPER
                part = f" Fitted to the latest {net.n_moves:,} moves." if net and net.n_moves < n_moves else ""
                st.markdown(finding(analysis) + part)
                if not (net or analysis.evidence.checks.one_way):
                    offered = [remedy for caution in analysis.cautions("kappa") for remedy in caution.remedies]
                    show_remedies(net_shortage(n_moves, n_steps)[1] or offered, workspace, quiet=True)
            for figure in view_figures(analysis, view):
                show_figure(figure)
        if analysis.ticks.n_ticks >= n_steps or view == NET:
            live_fit(workspace.derived(f"sweep_{view}", lambda: fit_sweep(analysis, view), ""))


def _chosen_view(workspace: Workspace, analysis: Analysis) -> str:
    """A visitor's choice lasts until the data or the method changes."""
    opening = analysis.kappas.opening
    if st.session_state.get("view_of") != (subject := (workspace.file.sha256, analysis.fit.method, opening)):
        st.session_state["view_of"], st.session_state["kappa_view"] = subject, opening
    chosen = st.segmented_control(
        "View",
        VIEWS,
        format_func=VIEWS.__getitem__,
        required=True,
        key="kappa_view",
        label_visibility="collapsed",
        persist_state="session",
    )
    return chosen or opening
