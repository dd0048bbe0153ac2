"""Step 3: both κs against Bernoulli, and below them how far each can be trusted."""

from functools import partial

import streamlit as st

from urncore.charts.sweeps import fit_sweep
from urncore.inference.kappa.kappas import Kappa
from urncore.inference.kappa.scans import better_length
from urncore.pipeline.analysis import Analysis
from urncore.prices.notes import Remedy
from urncore.report.outline.fit import FIRST, FIT, FOLDED, FURTHER, fit_outline
from urncore.ui import address
from urncore.ui.address import POSITIONS, STEPWISE
from urncore.ui.live import mount_answering
from urncore.ui.parts.simulation import open_like
from urncore.ui.router import page_path
from urncore.ui.steps.items import show_items
from urncore.ui.widgets import card, show_remedies
from urncore.ui.workspace import Workspace
from urncore.words.glossary import with_terms
from urncore.words.kappa.kappas import estimate, long_name, odds, widening
from urncore.words.kappa.paper_fit import net_shortage
from urncore.words.quantities import sentences, signed, unbroken

SAMPLER = "sampler"  # the key of the expander that runs emcee


def show_step(workspace: Workspace, analysis: Analysis) -> None:
    """A tile for each κ, and the chosen one's posterior and fits against Bernoulli."""
    chosen = analysis.kappas.chosen(address.current().fit)
    with st.container(horizontal=True, vertical_alignment="center", key="tiles", gap="xsmall"):
        for kappa in analysis.kappas.both:
            card(
                kappa.key,
                _tile(kappa, kappa is chosen),
                long_name(kappa),
                partial(address.go, fit=kappa.key),
                kappa is chosen,
            )
        with st.container(key="tie", gap="xxsmall"):
            _show_tie(workspace, analysis)
    if fit_outline(analysis, chosen.key)[FIT].at(FIRST):
        sweep = workspace.derived(
            f"sweep_{chosen.key}", lambda: fit_sweep(analysis.kappas, chosen, analysis.blocks_of(chosen))
        )
        # Where the fit misses at some lag, the chart that shows it comes first.
        missed = chosen.is_net and analysis.net and analysis.net.model_check.missed_lag
        lags = address.current().lags or (STEPWISE if missed else POSITIONS)
        mount_answering("fit", sweep | {"lags": lags}, _choose_lags)


def _choose_lags(lags: str) -> None:
    if lags in (POSITIONS, STEPWISE):
        address.go(lags=lags)


def _tile(kappa: Kappa, chosen: bool) -> str:
    """Only the chosen κ gives odds, so that two never contradict each other."""
    figure = f"<strong>{with_terms(estimate(kappa, 2))} <small>{with_terms(widening(kappa))}</small></strong>"
    foot = with_terms(odds(kappa)) if chosen else "Click to see this fit"
    return f"<div><span>{with_terms(long_name(kappa))}</span>{figure}<span>{foot}</span></div>"


def _show_tie(workspace: Workspace, analysis: Analysis) -> None:
    """What the ups and downs do, and the way to simulate it. Without a net κ, buttons for what would give one."""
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


def show_details(workspace: Workspace, analysis: Analysis) -> None:
    """Below the step: whether the paper's result holds, and how κ varies with the choices made."""
    kappas, chosen = analysis.kappas, address.current().fit
    show_items(workspace, fit_outline(analysis, chosen)[FIT].at(FURTHER), "kappa_details")
    if kappas.net and analysis.diagnosis and (better := better_length(analysis.scans[1], kappas.net)):
        with st.container(key="better_length", horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.markdown(f"The urn fits at N = {better}, where its odds are at least 30 times those at this N.")
            show_remedies([Remedy(f"Use N = {better}", "n_steps", better)], workspace)

    folded = st.expander("The prior's width, and the same posteriors by emcee", key=SAMPLER, on_change="rerun")
    if folded.open:
        with folded:
            sampled = workspace.derived("mcmc", lambda: analysis.with_draws, "Drawing 100,000 samples with emcee …")
            show_items(workspace, fit_outline(sampled, chosen)[FIT].at(FOLDED), "kappa_folded")

    fitted = round(kappas.paper.posterior.mean, 3) + 0.0
    st.page_link(
        page_path("explore"),
        label=f"Explore the model at κ = {signed(fitted)}",
        icon=":material/tune:",
        query_params={"kappa": str(fitted), "n_steps": str(analysis.settings.n_steps)},
    )
