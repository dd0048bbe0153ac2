"""What a κ is held against: the measured histogram and autocorrelation, and what its model expects of them."""

from collections.abc import Callable
from dataclasses import dataclass

from urncore.arrays import Floats, Ints
from urncore.inference.kappa.measures import Measured, block_histogram, ensemble_autocorrelation, ensemble_histogram
from urncore.inference.kappa.net_fit import NetFit
from urncore.inference.kappa.paper_fit import Fit
from urncore.model.distribution import pmf
from urncore.model.moments import position_autocorrelation
from urncore.model.net import net_autocorrelation, net_pmf


@dataclass(frozen=True)
class Blocks:
    unit: str  # what a block is made of: "ticks" or "moves"
    n_steps: int
    n: int  # the earlier of the autocorrelation's two times
    histogram: Measured
    correlation: Measured
    pmf: Callable[[Floats], Floats]  # a row for each κ
    autocorrelation: Callable[[Floats, Ints], Floats]  # a row for each κ, at these lags


def paper_blocks(fit: Fit, walk: Ints, n: int, windows: str, seed: int) -> Blocks:
    """The measure that was fitted, and the other one on the same windows."""
    n_steps = fit.n_steps
    if fit.method == "exact":
        windows = "aligned"
    if fit.method == "autocorrelation":
        histogram, correlation = ensemble_histogram(walk, n_steps, windows, seed), fit.measured
    else:
        histogram, correlation = fit.measured, ensemble_autocorrelation(walk, n_steps, n, windows, seed)
    return Blocks(
        "ticks",
        n_steps,
        n,
        histogram,
        correlation,
        lambda kappa: pmf(kappa, n_steps),
        lambda kappa, lags: position_autocorrelation(kappa, n_steps, n, lags),
    )


def net_blocks(net: NetFit, n: int, seed: int) -> Blocks:
    """At each κ, ρ and m take the values that suit it best."""
    n_steps, others = net.n_steps, net.estimate.others_at
    return Blocks(
        "moves",
        n_steps,
        n,
        block_histogram(net.histogram),
        ensemble_autocorrelation(net.walk, n_steps, n, "aligned", seed),
        lambda kappa: net_pmf(kappa, *others(kappa), n_steps),
        lambda kappa, lags: net_autocorrelation(kappa, *others(kappa), n_steps, n, lags),
    )
