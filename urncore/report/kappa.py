"""The figures for κ that the pages, the terminal and the report all show, worded once."""

import math
from collections.abc import Sequence

import numpy as np

from urncore.inference.kappa.net_fit import NEEDED_ODDS, NetFit
from urncore.inference.kappa.paper_fit import Fit
from urncore.inference.kappa.posterior import Posterior
from urncore.inference.kappa.sampler import Chain
from urncore.inference.kappa.scans import PaperRow
from urncore.inference.kappa.views import NET, Kappas
from urncore.pipeline.analysis import Analysis
from urncore.report.facts import Figure, Rows
from urncore.words.net_fit import describe_net_fit
from urncore.words.paper_fit import net_shortage
from urncore.words.quantities import format_odds, signed

AT_LIMIT, NO_ODDS = "At its limit", "Not given"
MISSES = "The curve misses the data"
DISTORTIONS = {
    "jumps": "Split jumps {} this κ",
    "drift": "Drift {}s this κ",
    "last move": "The last move {}s this κ",
    "blocks": "The net fit does not agree",
}


def finding(analysis: Analysis) -> str:
    """The net fit's sentence, or why there is none."""
    if analysis.net:
        return describe_net_fit(analysis.kappas, analysis.net)
    if analysis.evidence.checks.one_way:
        return "With moves in one direction only, κ means nothing."
    notes = [caution.message for caution in analysis.cautions("kappa") if caution.code == "few_blocks"]
    return notes[0] if notes else net_shortage(analysis.evidence.n_moves, analysis.settings.n_steps)[0]


def view_figures(analysis: Analysis, view: str, fit: Fit | None = None) -> list[Figure]:
    """One interval and one Bayes factor. `fit` is the paper's, if not by the first method."""
    kappas = Kappas(fit or analysis.fit, analysis.diagnosis, analysis.net)
    posterior, net = kappas.posterior(view), kappas.net if view == NET else None
    n_steps, method = kappas.fit.n_steps, kappas.fit.method
    name = f"Net κ (N = {n_steps})" if net else f"κ ({method} fit, N = {n_steps})"
    if kappas.at_limit(view):
        kappa = Figure(name, AT_LIMIT, f"The data would pass {signed(math.copysign(0.5, posterior.mean), 1)}")
    elif not net and method == "autocorrelation":
        kappa = Figure(name, _estimate(posterior), "Too narrow: lags are not independent")
    else:
        kappa = Figure(name, _estimate(posterior), "95%: " + " to ".join(map(signed, posterior.interval)))
    if analysis.evidence.untestable:
        return [kappa, Figure("Bayes factor", NO_ODDS, "Check the data first")]
    doubt = _net_doubt(net) if net else _paper_doubt(kappas)
    if doubt:
        return [kappa, Figure("Bayes factor", NO_ODDS, doubt)]
    return [kappa, Figure("Bayes factor", format_odds(posterior.ln_bayes_factor), _what_the_odds_test(net))]


def _what_the_odds_test(net: NetFit | None) -> str:
    if net is None:
        return "The urn against coin flips"
    if net.finding == "none" and 0 < net.posterior.ln_bayes_factor < math.log(NEEDED_ODDS):
        return f"Short of the {NEEDED_ODDS} : 1 needed"
    return "On more than the last move"


def odds_are_given(analysis: Analysis, view: str) -> bool:
    return view_figures(analysis, view)[1].value != NO_ODDS


def _net_doubt(net: NetFit) -> str:
    """Why the odds cannot be stood behind, if they cannot."""
    if not net.match.close:
        return MISSES
    return "Bounce gives such a κ too" if net.finding == "bounce" else ""


def _paper_doubt(kappas: Kappas) -> str:
    diagnosis, for_the_urn = kappas.diagnosis, kappas.paper.ln_bayes_factor > 0
    if diagnosis and not diagnosis.match.close:
        return MISSES
    distortion = kappas.distortion if for_the_urn else None
    if distortion:
        source, raised = distortion
        return DISTORTIONS[source].format("raise" if raised else "lower")
    if diagnosis and diagnosis.at_limit:
        return "The blocks are beyond any κ"
    if diagnosis and not diagnosis.block_check.testable:
        return "No block holds two moves"
    if for_the_urn and kappas.net is None and kappas.paper.ln_bayes_factor >= math.log(NEEDED_ODDS):
        return "Too few moves to rule out artefacts"
    return "This method overstates it" if kappas.fit.method == "autocorrelation" else ""


def allowance_figures(net: NetFit, n_moves: int) -> list[Figure]:
    """What else the net fit found. `n_moves` are those of the whole series."""
    figures = [Figure("Allowing for", f"last move ρ = {signed(net.persistence)}, drift m = {signed(net.drift)}", "")]
    if net.n_moves < n_moves:
        figures.append(Figure("Fitted to", f"the latest {net.n_moves:,} moves", ""))
    return figures


def _estimate(posterior: Posterior) -> str:
    digits = 3 if posterior.sd >= 0.0005 else 5
    return f"{signed(posterior.mean, digits)} ± {posterior.sd:.{digits}f}"


def sampler_rows(name: str, posterior: Posterior, chain: Chain) -> Rows:
    def row(way: str, mean: float, sd: float, interval: Sequence[float]) -> dict[str, str]:
        ends = " to ".join(signed(end, 4) for end in interval)
        return {name: way, "Mean": signed(mean, 4), "Standard deviation": f"{sd:.4f}", "95% interval": ends}

    draws = chain.draws[:, 0]
    return [
        row("Quadrature", posterior.mean, posterior.sd, posterior.interval),
        row("emcee", draws.mean(), draws.std(), np.quantile(draws, [0.025, 0.975]).tolist()),
    ]


def sampler_sentence(chain: Chain) -> str:
    length = "long enough" if chain.long_enough else "too short, so rely on the quadrature"
    return (
        f"{len(chain.draws):,} draws after burn-in, worth {chain.effective_samples:,.0f} independent ones; "
        f"{chain.acceptance:.0%} of proposals accepted. "
        f"The autocorrelation time is {chain.autocorrelation_time:.1f} steps: "
        f"by emcee's rule of fifty, the chain is {length}."
    )


def paper_rows(rows: Sequence[PaperRow]) -> Rows:
    table = []
    for row in rows:
        fit, posterior = row.fit, row.fit.posterior
        # The posterior is highest at a bound when the data would take it further.
        limited = abs(posterior.mode) == 0.5
        table.append(
            {
                "Estimate": f"κ′ at n = {row.n}, N = 20" if row.n else f"κ at N = {fit.n_steps}",
                "Method": fit.method,
                "This file": f"{AT_LIMIT} ({signed(posterior.mode, 1)})" if limited else _estimate(posterior),
                "ε": "" if limited else signed(posterior.mean / fit.n_steps, 4),
                "ln BF": signed(posterior.ln_bayes_factor, 1),
                "Paper's futures": f"{row.reported:.2f}",
            }
        )
    return table
