"""The model's own curves, for one setting of κ and N."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from urncore.arrays import Floats
from urncore.charts.style import BERNOULLI, REFERENCE, URN, Spec, axis, curve, figure, stacked, trace
from urncore.model.distribution import normal_limit, pmf, support, variance_limit
from urncore.model.moments import moments_through_time, position_autocorrelation, step_autocorrelation

KAPPAS = tuple(hundredths / 100 for hundredths in range(-50, 51))
LENGTHS = (
    *range(2, 30),
    *range(30, 60, 2),
    *range(60, 100, 5),
    *range(100, 200, 10),
    *range(200, 500, 25),
    *range(500, 1001, 50),
)
HEIGHT = 410
# In units of √N: more than 3.5 standard deviations of the widest distribution.
REACH = 6.5
NARROWEST_PEAK = float(normal_limit(-0.5, 0))
MOST_LAGS = 60
LIMIT = "Large-N limit"


@dataclass(frozen=True)
class View:
    """Everything that the Explore page shows depends on these; they are also its URL parameters."""

    kappa: float = 0.4
    n_steps: int = 20
    log: bool = False
    scaled: bool = False
    steps: bool = False  # correlate steps and not positions
    n: int | None = None  # the earlier time; None follows N/2

    @property
    def earlier(self) -> int:
        return min(self.n or self.n_steps // 2, self.n_steps - 1)


@lru_cache(maxsize=256)
def reference_pmf(kappa: float, n_steps: int) -> Floats:
    return pmf(kappa, n_steps)


def round_up(end: float) -> float:
    """The next round number at or above `end`, so that an axis changes only now and then."""
    decade = 10.0 ** math.floor(math.log10(end))
    return next(step * decade for step in (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10) if step * decade >= end * (1 - 1e-9))


def pmf_figure(view: View, mass: Floats, fair: Floats) -> Spec:
    """The distribution of the walk's position.

    `mass` and `fair` are the urn's and Bernoulli's PMF at the same time, which may be before N.
    """
    n = len(mass) - 1
    root = np.sqrt(view.n_steps)
    # `reach` is the furthest position shown. Positions are multiplied by `stretch`, and probabilities by `lift`.
    if view.scaled:
        # Positions are two apart, so the density of x/√N is √N/2 times the probability.
        stretch, lift = 1 / root, root / 2
        reach = REACH * root
        x_axis = axis("x / √N", range=[-REACH, REACH])
        y_title = "Density"
    else:
        stretch, lift = 1.0, 1.0
        reach = 1.04 * round_up(min(view.n_steps, 0.97 * REACH * root))
        x_axis = axis("Position x", range=[-reach, reach])
        y_title = "Probability"
    shown = np.abs(support(n)) <= reach + 2
    x = support(n)[shown] * stretch
    smooth, limit = _limit_at(view, n, reach)
    traces = [
        curve(URN, x, mass[shown] * lift, fill="tozeroy", fillcolor=URN.faded(0.15)),
        curve(BERNOULLI, x, fair[shown] * lift),
        trace(REFERENCE, np.round(smooth * stretch, 4), np.round(limit * lift, 12), name=LIMIT),
    ]
    # The scale is that of the tallest curve at any κ, so that it holds still while κ moves.
    tallest = max(reference_pmf(-0.5, view.n_steps).max(), mass.max(), fair.max(), limit.max(initial=0))
    top = 1.04 * round_up(lift * max(tallest, NARROWEST_PEAK * 2 / root))
    y = axis(y_title, type="linear", range=[0, top])
    if view.log:
        y = axis(y_title, type="log", range=[-8, 0.2], exponentformat="power")
    return figure(traces, x_axis, y, HEIGHT)


def _limit_at(view: View, n: int, reach: float) -> tuple[Floats, Floats]:
    """Positions out to ±`reach`, and the probability that the large-N limit gives each at time n. None at time 0."""
    if n == 0:
        return np.empty(0), np.empty(0)
    x = np.linspace(-reach, reach, 81)
    return x, normal_limit(view.kappa * n / view.n_steps, x / np.sqrt(n)) * 2 / np.sqrt(n)


def scaled_moments(kappa: float | Floats, n_steps: int) -> Floats:
    """⟨x²⟩/N, ⟨x⁴⟩/N² and the kurtosis, on the last axis."""
    second, fourth = (moment[-1] for moment in moments_through_time(kappa, n_steps))
    return np.stack([second / n_steps, fourth / n_steps**2, fourth / second**2], axis=-1)


@lru_cache(maxsize=1)
def _slider_curves() -> dict[float, Floats]:
    """For each κ of the slider, the three scaled moments at every N. All are computed at once, which is much
    quicker.
    """
    curves = np.stack([scaled_moments(np.array(KAPPAS), length) for length in LENGTHS], axis=-1)
    return dict(zip(KAPPAS, curves, strict=True))


@lru_cache(maxsize=8)
def _moment_curves(kappa: float) -> Floats:
    """The scaled moments at every length. Those for the slider's own values of κ are computed only once."""
    known = _slider_curves()
    if kappa in known:
        return known[kappa]
    return np.stack([scaled_moments(kappa, length) for length in LENGTHS], axis=-1)


def moments_figure(view: View) -> Spec:
    """The three scaled moments against N, one above the other, with a dot at the current N."""
    spread = float(variance_limit(view.kappa))
    axes = (axis("⟨x²⟩ / N", range=[0, 3.5]), axis("⟨x⁴⟩ / N²", range=[0, 33]), axis("Kurtosis", range=[1, 4.2]))
    limits, now = (spread, 3 * spread**2, 3.0), scaled_moments(view.kappa, view.n_steps)
    dot = {"color": URN.colour, "size": 12}
    panels = []
    for row, name in enumerate(("variance / N", "fourth moment / N²", "kurtosis")):
        traces = [
            trace(URN, LENGTHS, _moment_curves(view.kappa)[row], name=f"Urn {name}"),
            trace(BERNOULLI, LENGTHS, _moment_curves(0.0)[row], name=f"Bernoulli {name}"),
            trace(REFERENCE, [LENGTHS[0], LENGTHS[-1]], [limits[row]] * 2, name=f"{LIMIT} of {name}"),
            trace(URN, [view.n_steps], [now[row]], "markers", name=f"Current {name}", marker=dot),
        ]
        panels.append((traces, axes[row]))
    x = axis("Number of steps N", type="log", range=[0.25, 3.05], tickvals=[2, 5, 20, 100, 1000])
    return stacked(panels, x, HEIGHT, showlegend=False)


def autocorrelation_figure(view: View) -> Spec:
    """The correlation of the position, or of the step, at one time with that at each later time."""
    n = view.earlier
    first_lag = 1 if view.steps else 0  # a step's correlation with itself would dwarf the rest
    last_lag = view.n_steps - n
    lags = np.unique(np.linspace(first_lag, last_lag, MOST_LAGS).round().astype(int))
    correlation = step_autocorrelation if view.steps else position_autocorrelation
    traces = [
        curve(URN, lags, correlation(view.kappa, view.n_steps, n, lags)),
        curve(BERNOULLI, lags, correlation(0, view.n_steps, n, lags)),
    ]

    # The axes allow for every κ and for nearby N, so that they hold still while a slider moves.
    span = [0.0, 1.04]
    if view.steps:
        strongest = 1.04 * round_up(float(correlation(0.5, view.n_steps, n, last_lag)))
        span = [-strongest, strongest]
    width = round_up(last_lag)
    x = axis("Lag", range=[-0.03 * width, 1.03 * width], dtick=1 if last_lag < 6 else None)
    return figure(traces, x, axis("Correlation", range=span), HEIGHT)


def figures(view: View, mass: Floats | None = None) -> dict[str, Spec]:
    """The three main charts. `mass` is the PMF, if it is at hand."""
    mass = pmf(view.kappa, view.n_steps) if mass is None else mass
    return {
        "pmf": pmf_figure(view, mass, reference_pmf(0.0, view.n_steps)),
        "moments": moments_figure(view),
        "autocorrelation": autocorrelation_figure(view),
    }
