"""How the result changes with N and the prior."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from urncore.inference.kappa.kappas import Kappa, net_kappa, paper_kappa
from urncore.inference.kappa.net_fit import NEEDED_ODDS, NetFit, fit_net
from urncore.inference.kappa.paper_fit import MIN_BLOCKS, fit_kappa
from urncore.inference.kappa.posterior import LogLikelihood, integrate
from urncore.prices.ticks import Ticks

# The paper's 10, 20 and 30, and about even steps on a log axis to either side.
BLOCK_LENGTHS = (5, 10, 15, 20, 30, 50, 75, 100)
# The paper's own results: κ by N from the histogram, and κ′ by n from the autocorrelation at N = 20.
REPORTED_BY_LENGTH = {10: 0.48, 20: 0.46, 30: 0.46}
REPORTED_BY_TIME = {5: 0.43, 10: 0.41, 15: 0.38}  # the paper's κ from the autocorrelation, by the earlier time n


@dataclass(frozen=True)
class PaperRow:
    kappa: Kappa
    n: int | None  # the autocorrelation's earlier time
    reported: float  # the paper's κ for its own data


def scan_paper(ticks: Ticks, n_steps: int) -> list[Kappa]:
    """The paper's κ, by the exact fit, at this N and at each of the usual ones that give enough blocks."""
    return [paper_kappa(fit_kappa(ticks, "exact", n)) for n in _lengths(n_steps, ticks.n_ticks)]


def scan_net(net: NetFit) -> list[Kappa]:
    """The net κ at its own N, and at each of the usual ones that give enough blocks."""
    up = np.diff(net.counts.walk) > 0
    fits = (net if n == net.n_steps else fit_net(up, n) for n in _lengths(net.n_steps, len(up)))
    return [net_kappa(fit) for fit in fits if fit]


def best_length(scan: Sequence[Kappa]) -> Kappa | None:
    """The net κ with the most evidence, if the odds at any N favour one. All are against the same model at κ = 0."""
    best = max(scan, key=lambda kappa: kappa.posterior.ln_bayes_factor, default=None)
    return best if best and best.posterior.ln_bayes_factor > 0 else None


def better_length(scan: Sequence[Kappa], present: Kappa) -> int | None:
    """That κ's N, if it is clear, leads the present one by 30 to 1, and its model passes the check."""
    best = best_length(scan)
    if best is None or not (best.sign and best.passes_check):
        return None
    lead = best.posterior.ln_bayes_factor - present.posterior.ln_bayes_factor
    return best.n_steps if lead >= math.log(NEEDED_ODDS) else None


def _lengths(n_steps: int, steps: int) -> list[int]:
    return [n for n in sorted({*BLOCK_LENGTHS, n_steps}) if steps >= MIN_BLOCKS * n]


def evidence_by_prior_width(log_likelihood: LogLikelihood) -> tuple[Sequence[float], list[float]]:
    """ln BF for priors uniform on ±w."""
    widths = (0.01, 0.02, 0.035, 0.05, 0.075, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5)
    return widths, [integrate(log_likelihood, width).ln_bayes_factor for width in widths]


def paper_table(ticks: Ticks, method: str, windows: str, seed: int) -> list[PaperRow]:
    """The paper's six fits, repeated on these ticks as far as there are enough."""
    rows = []

    def add(method: str, n_steps: int, n: int | None, reported: float) -> None:
        if ticks.n_ticks >= MIN_BLOCKS * n_steps:
            fit = fit_kappa(ticks, method, n_steps, n or 1, windows, seed)
            rows.append(PaperRow(paper_kappa(fit), n, reported))

    for n_steps, reported in REPORTED_BY_LENGTH.items():
        add("exact" if method == "exact" else "histogram", n_steps, None, reported)
    for n, reported in REPORTED_BY_TIME.items():
        add("autocorrelation", 20, n, reported)
    return rows
