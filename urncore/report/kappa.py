"""The figures for κ that the pages, the terminal and the report all show, worded once."""

from collections.abc import Sequence

import numpy as np

from urncore.inference.kappa.kappas import Kappa
from urncore.inference.kappa.net_fit import NetFit
from urncore.pipeline.analysis import Analysis
from urncore.report.facts import Figure, Listing
from urncore.words.kappa.kappas import estimate, long_name, odds, widening
from urncore.words.kappa.paper_fit import AUTOCORRELATION_CAVEAT
from urncore.words.kappa.paper_result import describe_paper_result
from urncore.words.quantities import format_p, sentences, signed

WIDENED = "“Widened” allows for blocks that are not independent: they tell less than the likelihood supposes."


def kappa_figure(kappa: Kappa, with_odds: bool) -> Figure:
    """One κ with its spread. Only the chosen one gives odds, so that two never contradict each other."""
    return Figure(
        f"{long_name(kappa)} (N = {kappa.n_steps})", _widened_estimate(kappa), odds(kappa) if with_odds else ""
    )


def _widened_estimate(kappa: Kappa) -> str:
    return ", ".join(filter(None, [estimate(kappa), widening(kappa)]))


def _interval(ends: Sequence[float], digits: int = 3) -> str:
    return " to ".join(signed(end, digits) for end in ends)


def _every_kappa(analysis: Analysis) -> list[tuple[str, Kappa]]:
    """The paper's κ by each method, and the net κ, each with the key of its chain."""
    paper, *net = analysis.kappas.both
    others = [(method, analysis.kappas_with(fit).paper) for method, fit in list(analysis.fits.items())[1:]]
    return [(paper.key, paper), *others, *((kappa.key, kappa) for kappa in net)]


def kappas_listing(analysis: Analysis) -> Listing:
    rows = [
        {
            "Fit": long_name(kappa),
            "κ": _widened_estimate(kappa),
            "95% interval": "" if kappa.at_limit else _interval(kappa.posterior.interval),
        }
        for _, kappa in _every_kappa(analysis)
    ]
    allowances = _allowances(analysis.net, analysis.evidence.n_moves) if analysis.net else ""
    caveat = AUTOCORRELATION_CAVEAT if "autocorrelation" in analysis.fits else ""
    return Listing("Each κ in full", rows, caption=sentences(allowances, caveat))


def _allowances(net: NetFit, n_moves: int) -> str:
    """What else the net fit found. `n_moves` are those of the whole series."""
    check = net.model_check
    return sentences(
        f"The net fit allows for the last move (ρ = {signed(net.persistence)}) and drift (m = {signed(net.drift)}).",
        "" if check.p_value is None else f"At lags 1 to 10 it {check.outcome} the data ({format_p(check.p_value)}).",
        "" if net.match.close else f"It misses the shape of the sums of {net.n_steps} moves.",
        f"It is of the latest {net.n_moves:,} moves." if net.n_moves < n_moves else "",
    )


def sampler_listing(analysis: Analysis) -> Listing:
    """Each posterior as emcee drew it, beside the same by quadrature."""
    rows, too_short = [], False
    for key, kappa in _every_kappa(analysis):
        chain = analysis.chains[key]
        draws, too_short = chain.draws[:, 0], too_short or not chain.long_enough
        rows.append(
            {
                "Fit": "net" if kappa.is_net else kappa.method or "",
                "By quadrature": f"{signed(kappa.posterior.mean, 4)} ± {kappa.posterior.sd:.4f}",
                "By emcee": f"{signed(draws.mean(), 4)} ± {np.std(draws):.4f}",
                "Draws": f"{len(draws):,}",
                "Effective": f"{chain.effective_samples:,.0f}",
                "Accepted": f"{chain.acceptance:.0%}",
                "Autocorr. time": f"{chain.autocorrelation_time:.1f}",
            }
        )
    length = "a chain is too short, so rely on the quadrature" if too_short else "every chain is long enough"
    return Listing(
        "The same posteriors by emcee", rows, caption=f"By emcee's rule of fifty autocorrelation times, {length}."
    )


def paper_listing(analysis: Analysis) -> Listing:
    """Whether the paper's result holds, over its table of estimates with this series' beside the authors'."""
    table, rows = analysis.paper_table, []
    for row in table:
        kappa, posterior = row.kappa, row.kappa.posterior
        rows.append(
            {
                "Estimate": f"κ′ at n = {row.n}, N = 20" if row.n else f"κ at N = {kappa.n_steps}",
                "Method": kappa.method or "",
                "This series": _widened_estimate(kappa),
                "Paper's futures": f"{row.reported:.2f}",
                "ε": "" if kappa.at_limit else signed(posterior.mean / kappa.n_steps, 4),
                "ln BF": signed(posterior.ln_bayes_factor, 1),
            }
        )
    caption = sentences(
        "Nothing is allowed for in the table, so ln BF counts any jumps, bounce and drift too.",
        AUTOCORRELATION_CAVEAT if any(row.n for row in table) else "",
        WIDENED if any(widening(row.kappa) for row in table) else "",
    )
    answer = describe_paper_result(table, analysis.kappas.net, split=bool(analysis.ticks.tick_size))
    return Listing("Does the paper's result hold here?", rows, answer, caption)
