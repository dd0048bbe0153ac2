"""The tabs below the Fit page's answer."""

from functools import partial

import streamlit as st

from urncore.charts.prices import price_chart, rows_between, stretch_charts
from urncore.charts.sampler import corner_chart, draws_chart, trace_chart
from urncore.charts.scans import prior_width_chart, scale_charts
from urncore.charts.style import Chart
from urncore.examples import EXAMPLES
from urncore.inference.kappa.posterior import Posterior
from urncore.inference.kappa.sampler import Chain
from urncore.inference.kappa.scans import paper_table
from urncore.inference.kappa.views import NET
from urncore.pipeline.analysis import Analysis, with_cross_check, with_mcmc
from urncore.pipeline.sources import origin_of
from urncore.report import exports, facts, kappa
from urncore.report.command_line import command_for_origin
from urncore.report.document import analysis_report, leading_charts
from urncore.ui import chooser
from urncore.ui.router import page_path
from urncore.ui.widgets import download, show_chart, show_figure, show_light_chart, show_rows
from urncore.ui.workspace import Workspace
from urncore.words.paper_fit import AUTOCORRELATION_CAVEAT
from urncore.words.quantities import signed

OPENING_MOVES = 40


def show_prices(workspace: Workspace, analysis: Analysis) -> None:
    series, ticks, simulated = analysis.series, analysis.ticks, workspace.file.simulated
    picked = show_chart(
        price_chart(series, pickable=True), simulated, pick=workspace.key(f"stretch_{len(series.prices)}")
    )
    rows = rows_between(series, *picked) if picked else None
    stretch = series.filter_for(*rows) if rows else None
    if stretch:
        st.button("Test only this stretch", on_click=workspace.update, args=(stretch,))
    if len(ticks.moves):
        first, last = rows or (0, int(ticks.rows[:OPENING_MOVES][-1]))
        for column, chart in zip(st.columns(2, gap="large"), stretch_charts(series, ticks, first, last), strict=True):
            with column:
                show_chart(chart, simulated)


def show_scales(workspace: Workspace, analysis: Analysis) -> None:
    charts = workspace.derived("scales", partial(scale_charts, analysis), "Refitting …")
    for column, chart in zip(st.columns([1.3, 1][: len(charts)], gap="large"), charts, strict=True):
        with column.container(gap="xxsmall"):
            show_light_chart(chart, workspace.file.simulated, l=70, b=66)


def show_statistics(workspace: Workspace, analysis: Analysis) -> None:
    left, right = st.columns(2, gap="large")
    with left:
        st.subheader("The checks", anchor=False)
        with st.container(horizontal=True):
            for figure in facts.check_figures(analysis.evidence.checks):
                show_figure(figure)
        test = workspace.derived("cross_check", lambda: with_cross_check(analysis).cross_check, "Lo–MacKinlay …")
        show_figure(facts.cross_check_figure(test, analysis.verdict))
    view = analysis.kappas.opening
    if kappa.odds_are_given(analysis, view):
        with right:
            chart = workspace.derived("prior_width", partial(prior_width_chart, analysis, view), "")
            show_chart(chart, workspace.file.simulated)
    _show_paper(workspace, analysis)


def _show_paper(workspace: Workspace, analysis: Analysis) -> None:
    settings, fitted = analysis.settings, round(analysis.fit.posterior.mean, 3) + 0.0
    st.page_link(
        page_path("explore"),
        label=f"Explore the model at κ = {signed(fitted)}",
        icon=":material/tune:",
        query_params={"kappa": str(fitted), "n_steps": str(settings.n_steps)},
    )
    st.subheader("The paper's table, for this file", anchor=False)
    table = partial(paper_table, analysis.ticks, settings.methods[0], settings.windows, settings.seed)
    show_rows(kappa.paper_rows(workspace.derived("paper", table, "Fitting the paper's six settings …")))
    st.caption(f"Raw figures, with nothing allowed for, on {settings.windows} windows. {AUTOCORRELATION_CAVEAT}")
    chains = workspace.derived("mcmc", lambda: with_mcmc(analysis), "Drawing 100,000 samples with emcee …").chains
    left, right = st.columns(2, gap="large")
    with left:
        posterior, chain = analysis.fit.posterior, chains[analysis.fit.method]
        _show_chain(workspace, "The paper's κ", posterior, chain, [draws_chart(posterior, chain), trace_chart(chain)])
    if net := analysis.net:
        with right:
            _show_chain(workspace, "Net κ", net.posterior, chains[NET], [corner_chart(net.posterior, chains[NET])])


def _show_chain(workspace: Workspace, name: str, posterior: Posterior, chain: Chain, charts: list[Chart]) -> None:
    for chart in charts:
        show_chart(chart, workspace.file.simulated)
    show_rows(kappa.sampler_rows(name, posterior, chain))
    st.caption(kappa.sampler_sentence(chain))


def show_downloads(workspace: Workspace, analysis: Analysis) -> None:
    file, origin, prefix = workspace.file, origin_of(workspace.file, workspace.options), workspace.download_name("")
    with st.container(horizontal=True):
        download("Report (HTML)", lambda: analysis_report(analysis, origin, file.digests), f"{prefix}report.html")
        download("Result (JSON)", lambda: exports.to_json(analysis.to_dict()), f"{prefix}result.json")
        download("Ticks (CSV)", lambda: exports.ticks_csv(analysis), f"{prefix}ticks.csv")
        if analysis.diagnosis:
            download("Posterior draws (CSV)", lambda: exports.draws_csv(analysis), f"{prefix}draws.csv")
        if chooser.chosen() in EXAMPLES:
            download("This example (CSV)", lambda: file.data[:], file.name)
    with st.container(horizontal=True, gap="medium"):
        for chart in workspace.derived("leading", partial(leading_charts, analysis), "Drawing …"):
            download(
                f"{chart.title} (CSV)", partial(exports.chart_csv, chart.figure), f"{prefix}{chart.key}.csv", quiet=True
            )
    st.caption("This command gives the same result:")
    st.code(command_for_origin(origin), language=None, wrap_lines=True)
