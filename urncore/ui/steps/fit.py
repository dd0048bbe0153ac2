"""Step 3: both κs against Bernoulli, and below them how far each can be trusted."""

from dataclasses import replace
from functools import partial

import streamlit as st

from urncore.charts.fit import steps_chart
from urncore.charts.sampler import corner_chart, draws_chart, trace_chart
from urncore.charts.scans import block_length_chart, prior_width_chart
from urncore.charts.style import Chart, Spec
from urncore.charts.sweeps import fit_sweep
from urncore.inference.kappa.kappas import Kappa
from urncore.inference.kappa.scans import better_length, evidence_by_prior_width, paper_table, scan_net, scan_paper
from urncore.pipeline.analysis import Analysis
from urncore.prices.notes import Remedy
from urncore.report.kappa import PAPER_TABLE_CAPTION, paper_rows, sampler_rows, sampler_sentence
from urncore.ui import address
from urncore.ui.address import POSITIONS, STEPWISE
from urncore.ui.live import chart_row, mount_answering
from urncore.ui.options import store
from urncore.ui.parts.simulation import open_like
from urncore.ui.router import page_path
from urncore.ui.widgets import card, show_remedies, show_rows
from urncore.ui.workspace import Workspace
from urncore.words.glossary import with_terms
from urncore.words.kappas import estimate, long_name, odds, widening
from urncore.words.paper_fit import net_shortage
from urncore.words.quantities import sentences, signed, unbroken

MARGINS = {"kappa_steps": {"l": 130, "t": 8}, "by_prior_width": {"l": 74}, "sampler_trace": {"t": 8}}
WIDENED = "“Widened” allows for blocks that are not independent: they tell less than the likelihood supposes."


def show_step(workspace: Workspace, analysis: Analysis) -> None:
    """A tile for each κ, and the chosen one's posterior and fits against Bernoulli."""
    chosen = analysis.kappas.chosen(address.current().fit)
    with st.container(horizontal=True, vertical_alignment="center", key="tiles", gap="xsmall"):
        for kappa in analysis.kappas.both:
            card(kappa.key, _tile(kappa), long_name(kappa), partial(address.go, fit=kappa.key), kappa is chosen)
        with st.container(key="tie", gap="xxsmall"):
            _show_tie(workspace, analysis)
    if sweep := workspace.derived(f"sweep_{chosen.key}", partial(_sweep, analysis, chosen)):
        # Where the fit misses at some lag, the chart that shows it comes first.
        missed = chosen.is_net and analysis.net and analysis.net.model_check.missed_lag
        lags = address.current().lags or (STEPWISE if missed else POSITIONS)
        mount_answering("fit", sweep | {"lags": lags}, _choose_lags)


def _choose_lags(lags: str) -> None:
    if lags in (POSITIONS, STEPWISE):
        address.go(lags=lags)


def _tile(kappa: Kappa) -> str:
    figure = f"<strong>{with_terms(estimate(kappa, 2))} <small>{with_terms(widening(kappa))}</small></strong>"
    return f"<div><span>{with_terms(long_name(kappa))}</span>{figure}<span>{with_terms(odds(kappa))}</span></div>"


def _show_tie(workspace: Workspace, analysis: Analysis) -> None:
    """Which model describes the ticks, and the way to simulate it. Without a net κ, buttons for what would give one."""
    net, n_moves = analysis.net, analysis.evidence.n_moves
    summary = analysis.kappa_summary
    if net and net.n_moves < n_moves:
        summary = sentences(summary, f"The net κ is of the latest {net.n_moves:,} moves.")
    st.markdown(with_terms(unbroken(summary)), unsafe_allow_html=True)
    if net:
        if st.button("Simulate prices like these →", key="simulate_like", type="tertiary"):
            open_like(analysis, net)
        return
    shorter_block = net_shortage(n_moves, analysis.settings.n_steps).remedies
    of_cautions = [remedy for caution in analysis.cautions("kappa") for remedy in caution.remedies]
    show_remedies(shorter_block or of_cautions, workspace, quiet=True)


def _sweep(analysis: Analysis, chosen: Kappa) -> Spec | None:
    blocks = analysis.blocks_of(chosen)
    return fit_sweep(analysis.kappas, chosen, blocks) if blocks else None


def show_details(workspace: Workspace, analysis: Analysis) -> None:
    """Below the step: how κ varies with the choices made, the paper's table, and the sampler."""
    if analysis.diagnosis is None:
        return
    settings, kappas = analysis.settings, analysis.kappas
    chart_row("kappa_scans", _scan_charts(workspace, analysis, kappas.chosen(address.current().fit)), MARGINS)
    if kappas.net and (better := better_length(_net_scan(workspace, analysis), kappas.net)):
        with st.container(key="better_length", horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.markdown(f"The urn fits at N = {better}, where its odds are at least 30 times those at this N.")
            show_remedies([Remedy(f"Use N = {better}", "n_steps", better)], workspace)
    st.subheader("The paper's table, for this file", anchor=False)
    method = settings.methods[0], settings.windows, settings.seed
    table = partial(paper_table, analysis.ticks, *method)
    show_rows(paper_rows(workspace.remember("paper_table", (workspace.ticks_key, method), table, "Fitting …")))
    st.caption(f"{PAPER_TABLE_CAPTION} {WIDENED}")
    fitted = round(kappas.paper.posterior.mean, 3) + 0.0
    st.page_link(
        page_path("explore"),
        label=f"Explore the model at κ = {signed(fitted)}",
        icon=":material/tune:",
        query_params={"kappa": str(fitted), "n_steps": str(settings.n_steps)},
    )
    _show_sampler(workspace, analysis)


def _net_scan(workspace: Workspace, analysis: Analysis) -> list[Kappa]:
    if analysis.net is None:
        return []
    key = workspace.series_key, analysis.settings.n_steps
    return workspace.remember("net_scan", key, partial(scan_net, analysis.net), "Refitting …")


def _scan_charts(workspace: Workspace, analysis: Analysis, chosen: Kappa) -> list[Chart]:
    """How κ changes with each allowance and with N, and how the odds change with the prior."""
    net, n_steps = analysis.net, analysis.settings.n_steps
    scanning = partial(scan_paper, analysis.ticks, n_steps)
    paper = workspace.remember("paper_scan", (workspace.ticks_key, n_steps), scanning, "Refitting …")
    if net:
        charts = [steps_chart(analysis.kappas, chosen, net), block_length_chart(paper, _net_scan(workspace, analysis))]
    else:
        charts = [block_length_chart(paper, [])]
    if chosen.has_odds:
        by_width = workspace.derived(f"prior_{chosen.key}", partial(evidence_by_prior_width, chosen.log_likelihood))
        charts.append(prior_width_chart(chosen, *by_width))
    return charts


def _show_sampler(workspace: Workspace, analysis: Analysis) -> None:
    """A button that runs emcee and, once it is pressed, the draws for each κ."""
    st.subheader("The same posteriors by emcee", anchor=False)
    if not workspace.stored.mcmc:
        st.button("Draw 100,000 samples", on_click=lambda: store(workspace.key, replace(workspace.stored, mcmc=True)))
        return
    chains = workspace.derived("mcmc", lambda: analysis.with_draws, "Drawing 100,000 samples with emcee …").chains
    for kappa in analysis.kappas.both:
        chain = chains[kappa.key]
        if kappa.is_net:
            chart_row("net_sampler", [corner_chart(kappa.posterior, chain)], {"sampler_corner": {"l": 80, "t": 8}})
        else:
            chart_row("paper_sampler", [draws_chart(kappa.posterior, chain), trace_chart(chain)], MARGINS)
        show_rows(sampler_rows(kappa, chain))
        st.caption(sampler_sentence(chain))
