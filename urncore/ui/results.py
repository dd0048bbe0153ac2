"""The sections of the Fit page that show a result."""

import time
from functools import partial

import streamlit as st

from urncore.analysis import Analysis, with_cross_check, with_mcmc
from urncore.charts.fit import autocorrelation_chart, histogram_chart, posterior_chart, trace_chart
from urncore.charts.prices import price_chart, stretch_charts
from urncore.charts.robustness import ROBUSTNESS_CHARTS
from urncore.charts.verdict import horizon_chart
from urncore.inference.robustness import paper_table
from urncore.report import exports, facts
from urncore.report.commands import command_for
from urncore.report.document import analysis_report
from urncore.ui.reading import show_provenance
from urncore.ui.router import page_path
from urncore.ui.widgets import download, show_cautions, show_chart, show_figure, show_remedies, show_rows
from urncore.ui.workspace import Workspace
from urncore.words.kappa import AUTOCORRELATION_CAVEAT, kappa_note
from urncore.words.quantities import signed
from urncore.words.verdict import headline

PAINT_SECONDS = 0.2


def show_verdict(workspace: Workspace, analysis: Analysis) -> None:
    findings = analysis.findings
    with st.container(border=True, key="verdict"):
        words, figures = st.columns([3, 2], gap="large")
        with words:
            st.header(headline(analysis.evidence), anchor=False)
            st.container(key="summary").markdown(analysis.summary)
            show_provenance(workspace, analysis)
        with figures:
            if findings:
                for figure in facts.key_figures(analysis.fit, findings):
                    show_figure(figure)
            st.caption(kappa_note(findings, analysis.cautions("kappa"), analysis.verdict))
            show_remedies([remedy for caution in analysis.cautions("kappa") for remedy in caution.remedies], workspace)
        if "autocorrelation" in analysis.fits:
            st.caption(AUTOCORRELATION_CAVEAT)
        show_cautions(analysis.warnings, workspace)
    # Charts that follow at once would keep the browser from painting a new verdict for half a second.
    workspace.derived("painted", partial(time.sleep, PAINT_SECONDS), "")


def show_evidence(workspace: Workspace, analysis: Analysis) -> None:
    show, settings = partial(show_chart, simulated=workspace.file.simulated), analysis.settings
    picture, figures = st.columns([2, 1], gap="large", vertical_alignment="center")
    with picture:
        if analysis.evidence.checks.prices.horizons:
            show(horizon_chart(analysis.evidence))
    with figures:
        for figure in facts.check_figures(analysis.evidence.checks):
            show_figure(figure)
        kappa = round(analysis.fit.posterior.mean, 3) + 0.0
        view = {"kappa": str(kappa), "n_steps": str(settings.n_steps)}
        st.page_link(
            page_path("explore"),
            label=f"Explore the model at κ = {signed(kappa)}",
            icon=":material/tune:",
            query_params=view,
        )
    left, middle, right = st.columns(3, gap="medium")
    with left:
        show(workspace.derived("histogram", lambda: histogram_chart(analysis), "Counting blocks …"))
    with middle:
        show(workspace.derived("autocorrelation", lambda: autocorrelation_chart(analysis), "Resampling …"))
    diagnostics = st.expander("Sampler trace and diagnostics", key="diagnostics", on_change="rerun")
    st.subheader("The paper's table, for this file", anchor=False)
    table = partial(paper_table, analysis.ticks, settings.methods[0], settings.windows, settings.seed)
    show_rows(facts.paper_rows(workspace.derived("paper", table, "Fitting the paper's six settings …")))
    st.caption(
        f"The last column is what Kim & Jo report for their S&P 500 futures. "
        f"The paper's methods use {settings.windows} windows. {AUTOCORRELATION_CAVEAT}"
    )
    # The sampler comes last, so that everything else is on the screen while it runs.
    with right:
        fit = workspace.derived("mcmc", lambda: with_mcmc(analysis), "Drawing 100,000 samples with emcee …").fit
        show(posterior_chart(fit))
    if diagnostics.open and fit.mcmc:
        with diagnostics:
            show_rows(facts.sampler_rows(fit, fit.mcmc))
            st.caption(facts.sampler_sentence(fit.mcmc))
            show(trace_chart(fit.mcmc))


def show_prices(workspace: Workspace, analysis: Analysis) -> None:
    series, ticks, simulated = analysis.series, analysis.ticks, workspace.file.simulated
    n_moves, whole = len(ticks.moves), st.container()
    first = 0
    if n_moves > 1:
        position, width = st.columns([3, 1], gap="large")
        first = position.slider("The stretch starts at move", 1, n_moves, key=f"stretch_{n_moves}") - 1
        length = width.select_slider("Moves in the stretch", (10, 20, 40, 100, 200, 500), 40, key="stretch_length")
        for column, chart in zip(st.columns(2, gap="large"), stretch_charts(series, ticks, first, length), strict=True):
            with column:
                show_chart(chart, simulated)
    st.caption(ticks.reason)
    with whole:
        show_chart(price_chart(series, int(ticks.rows[first]) if n_moves > 1 else None), simulated)


def show_robustness(workspace: Workspace, analysis: Analysis) -> None:
    for column, draw in zip(
        [st.container(), *st.columns(2, gap="large"), *st.columns(2, gap="large")], ROBUSTNESS_CHARTS, strict=True
    ):
        with column:
            show_chart(
                workspace.derived(draw.__name__, partial(draw, analysis), "Refitting …"), workspace.file.simulated
            )
    st.subheader("A cross-check on the prices themselves", anchor=False)
    test = workspace.derived("cross_check", lambda: with_cross_check(analysis).cross_check, "Running Lo–MacKinlay …")
    show_figure(facts.cross_check_figure(test, analysis.verdict))


def show_downloads(workspace: Workspace, analysis: Analysis) -> None:
    file, options = workspace.file, workspace.options
    prefix = "simulated_" * file.simulated
    with st.container(horizontal=True):
        download("Report (HTML)", lambda: analysis_report(analysis, file, options), f"{prefix}report.html")
        download("Result (JSON)", lambda: exports.to_json(analysis.to_dict()), f"{prefix}result.json")
        download("Ticks (CSV)", lambda: exports.ticks_csv(analysis), f"{prefix}ticks.csv")
        if analysis.findings:
            download("Posterior draws (CSV)", lambda: exports.draws_csv(analysis), f"{prefix}draws.csv")
    st.caption(
        "The report opens offline and prints. Each chart has its own CSV button. This command gives the same result:"
    )
    st.code(command_for([file.name], options), language=None, wrap_lines=True)
