"""The figures for κ that the pages, the terminal and the report all show, worded once."""

from collections.abc import Sequence

import numpy as np

from urncore.inference.kappa.kappas import Kappa
from urncore.inference.kappa.net_fit import NetFit
from urncore.inference.kappa.sampler import Chain
from urncore.inference.kappa.scans import PaperRow
from urncore.report.facts import Figure, Rows
from urncore.words.kappas import estimate, long_name, odds, widening
from urncore.words.paper_fit import AUTOCORRELATION_CAVEAT
from urncore.words.quantities import format_p, signed

PAPER_TABLE_CAPTION = (
    f"Nothing is allowed for here, so ln BF counts jumps, bounce and drift too. {AUTOCORRELATION_CAVEAT}"
)


def kappa_figure(kappa: Kappa) -> Figure:
    """One κ with its spread and its odds."""
    return Figure(f"{long_name(kappa)} (N = {kappa.n_steps})", _widened_estimate(kappa), odds(kappa))


def interval_figure(kappa: Kappa) -> Figure:
    return Figure("95% interval", " to ".join(map(signed, kappa.posterior.interval)), "")


def _widened_estimate(kappa: Kappa) -> str:
    return ", ".join(filter(None, [estimate(kappa), widening(kappa)]))


def allowance_figures(net: NetFit, n_moves: int) -> list[Figure]:
    """What else the net fit found. `n_moves` are those of the whole series."""
    figures = [Figure("Allowing for", f"last move ρ = {signed(net.persistence)}, drift m = {signed(net.drift)}", "")]
    check = net.model_check
    detail = "" if check.p_value is None else format_p(check.p_value)
    figures.append(Figure("Check at lags 1 to 10", check.outcome.replace("_", " "), detail))
    if net.n_moves < n_moves:
        figures.append(Figure("Fitted to", f"the latest {net.n_moves:,} moves", ""))
    return figures


def sampler_rows(kappa: Kappa, chain: Chain) -> Rows:
    """The same posterior by quadrature and by emcee, one above the other."""
    posterior, name = kappa.posterior, ", ".join(filter(None, [long_name(kappa), widening(kappa)]))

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
    """The paper's table of estimates, with this file's beside the authors'."""
    table = []
    for row in rows:
        kappa, posterior = row.kappa, row.kappa.posterior
        table.append(
            {
                "Estimate": f"κ′ at n = {row.n}, N = 20" if row.n else f"κ at N = {kappa.n_steps}",
                "Method": kappa.method or "",
                "This file": _widened_estimate(kappa),
                "ε": "" if kappa.at_limit else signed(posterior.mean / kappa.n_steps, 4),
                "ln BF": signed(posterior.ln_bayes_factor, 1),
                "Paper's futures": f"{row.reported:.2f}",
            }
        )
    return table
