"""The first screen of the Fit page: the verdict on the left, and the urn's fit on the right."""

import streamlit as st

from urncore.analysis import Analysis
from urncore.charts.frames import fit_sweep
from urncore.charts.verdict import horizon_chart
from urncore.examples import EXAMPLES
from urncore.report import facts
from urncore.ui import chooser
from urncore.ui.live import live_fit, still_chart
from urncore.ui.widgets import show_cautions, show_figure, show_remedies
from urncore.ui.workspace import Workspace
from urncore.words.kappa import AUTOCORRELATION_CAVEAT, kappa_note
from urncore.words.verdict import headline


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
    findings, cautions = analysis.findings, analysis.cautions("kappa")
    with st.container(key="urn", gap="xsmall"):
        with st.container(horizontal=True, key="figures"):
            for figure in facts.key_figures(analysis.fit, findings) if findings else ():
                show_figure(figure)
            with st.container(key="note", gap="xxsmall"):
                note = kappa_note(findings, cautions, analysis.verdict) if analysis.fits else "κ needs more data too."
                st.caption(AUTOCORRELATION_CAVEAT if findings and "autocorrelation" in analysis.fits else note)
                remedies = [remedy for caution in cautions if caution.message == note for remedy in caution.remedies]
                show_remedies(remedies, workspace, quiet=findings is not None)
        if findings:
            live_fit(workspace.derived("sweep", lambda: fit_sweep(analysis, findings), ""))
