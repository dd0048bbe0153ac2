"""What a κ is held against: the measured histogram and autocorrelation, and what its model expects of them."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from urncore.arrays import Floats, Ints
from urncore.inference.kappa.measures import (
    MeasuredCurve,
    block_histogram,
    ensemble_autocorrelation,
    ensemble_histogram,
)
from urncore.inference.kappa.model_check import LAGS, measure_products
from urncore.inference.kappa.net_fit import MOST_MOVES, NetFit, moves_needed
from urncore.inference.kappa.paper_fit import Fit
from urncore.model.distribution import pmf
from urncore.model.moments import position_autocorrelation
from urncore.model.net import net_autocorrelation, net_pmf, step_products


@dataclass(frozen=True)
class Blocks:
    unit: str  # what a block is made of: "steps" or "moves"
    n_steps: int
    n: int  # the earlier of the autocorrelation's two times
    histogram: MeasuredCurve
    correlation: MeasuredCurve
    products: MeasuredCurve | None  # of steps, at lags 1 to 10; None with too few steps
    pmf: Callable[[Floats], Floats]  # a row for each κ
    autocorrelation: Callable[[Floats, Ints], Floats]  # a row for each κ, at these lags
    step_products: Callable[[Floats], Floats]  # a row for each κ
    missed_lag: int | None = None  # where the fit fails its check


def paper_blocks(fit: Fit, walk: Ints, n: int, windows: str, seed: int) -> Blocks:
    """The measure that was fitted, and the other one on the same windows."""
    n_steps = fit.n_steps
    if fit.method == "exact":
        windows = "aligned"
    if fit.method == "autocorrelation":
        histogram, correlation = ensemble_histogram(walk, n_steps, windows, seed), fit.measured
    else:
        histogram, correlation = fit.measured, ensemble_autocorrelation(walk, n_steps, n, windows, seed)
    up = np.diff(walk[-MOST_MOVES - 1 :]) > 0
    return Blocks(
        "steps",
        n_steps,
        n,
        histogram,
        correlation,
        measure_products(up, n_steps).measured if len(up) >= moves_needed(n_steps) else None,
        lambda kappa: pmf(kappa, n_steps),
        lambda kappa, lags: position_autocorrelation(kappa, n_steps, n, lags),
        lambda kappa: step_products(kappa, 0, 0, n_steps, LAGS),
    )


def net_blocks(net: NetFit, n: int, seed: int) -> Blocks:
    """At each κ, ρ and m take the values that suit it best. The windows of the autocorrelation start anywhere."""
    n_steps, others = net.n_steps, net.estimate.others_at
    return Blocks(
        "moves",
        n_steps,
        n,
        block_histogram(net.histogram),
        ensemble_autocorrelation(net.counts.walk, n_steps, n, "random", seed),
        net.model_check.data,
        lambda kappa: net_pmf(kappa, *others(kappa), n_steps),
        lambda kappa, lags: net_autocorrelation(kappa, *others(kappa), n_steps, n, lags),
        lambda kappa: step_products(kappa, *others(kappa), n_steps, LAGS),
        net.model_check.missed_lag,
    )
