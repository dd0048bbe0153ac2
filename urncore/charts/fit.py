"""The urn against one series, in either view: the posterior, the paper's Fig. 4, and where κ comes from."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from urncore.arrays import Floats, Ints
from urncore.charts.style import BERNOULLI, DATA, REFERENCE, URN, Chart, Spec, axis, curve, error_bars, figure, trace
from urncore.inference.kappa.measures import Measured, block_histogram, ensemble_autocorrelation, ensemble_histogram
from urncore.inference.kappa.net_fit import NetFit
from urncore.inference.kappa.posterior import Posterior
from urncore.inference.kappa.views import NET, PAPER, Kappas
from urncore.model.distribution import pmf
from urncore.model.moments import position_autocorrelation
from urncore.model.net import net_autocorrelation, net_pmf
from urncore.pipeline.analysis import Analysis

KAPPA_RANGE = [-0.51, 0.51]
MOST_LAGS = 40
STEPS = ("As in the paper", "On whole moves", "Net of drift", "Net of last move")


@dataclass(frozen=True)
class Swept:
    """A chart at the posterior mean. Its last trace is the urn's, and `x` and `y` have a row of that for each κ."""

    chart: Chart
    x: Floats | None
    y: Floats


@dataclass(frozen=True)
class Blocks:
    """What one view measures, and what its model expects of that at each κ."""

    unit: str
    histogram: Measured
    correlation: Measured
    pmf: Callable[[Floats], Floats]
    autocorrelation: Callable[[Floats, Ints], Floats]


def fit_charts(analysis: Analysis, view: str, kappas: Floats | None = None) -> dict[str, Swept]:
    posterior, settings = analysis.kappas.posterior(view), analysis.settings
    blocks = _net_blocks(analysis, analysis.net) if analysis.net and view == NET else _paper_blocks(analysis)
    kappas = np.concatenate([[posterior.mean], [] if kappas is None else kappas])
    return {
        "posterior": _posterior(posterior, kappas),
        "histogram": _histogram(blocks, settings.n_steps, kappas),
        "autocorrelation": _autocorrelation(blocks, settings.n_steps, settings.n, kappas),
    }


def _paper_blocks(analysis: Analysis) -> Blocks:
    fit, settings, walk = analysis.fit, analysis.settings, analysis.ticks.walk
    n_steps, n, seed = settings.n_steps, settings.n, settings.seed
    windows, by_correlation = "aligned" if fit.method == "exact" else settings.windows, fit.method == "autocorrelation"
    return Blocks(
        "ticks",
        ensemble_histogram(walk, n_steps, windows, seed) if by_correlation else fit.measured,
        fit.measured if by_correlation else ensemble_autocorrelation(walk, n_steps, n, windows, seed),
        lambda kappa: pmf(kappa, n_steps),
        lambda kappa, lags: position_autocorrelation(kappa, n_steps, n, lags),
    )


def _net_blocks(analysis: Analysis, net: NetFit) -> Blocks:
    """The net view's blocks and curves. At each κ, ρ and m take the values that suit it best."""
    n_steps, n, others = net.n_steps, analysis.settings.n, net.estimate.others_at
    return Blocks(
        "moves",
        block_histogram(net.histogram),
        ensemble_autocorrelation(net.walk, n_steps, n, "aligned", analysis.settings.seed),
        lambda kappa: net_pmf(kappa, *others(kappa), n_steps),
        lambda kappa, lags: net_autocorrelation(kappa, *others(kappa), n_steps, n, lags),
    )


def _against_models(measured: Measured, shown: Ints, fair: Floats, urn: Floats) -> list[Spec]:
    x, sd = measured.x[shown], measured.sd[shown]
    return [
        # Larger, so that it still shows when a κ near 0 puts the urn on top of it.
        curve(BERNOULLI, x, fair, marker={"color": BERNOULLI.colour, "symbol": BERNOULLI.marker, "size": 12}),
        trace(DATA, x, measured.mean[shown], "markers", error_y=error_bars(DATA, sd, sd)),
        curve(URN, x, urn, marker={"color": URN.colour, "symbol": URN.marker, "size": 6}),
    ]


def _histogram(blocks: Blocks, n_steps: int, kappas: Floats) -> Swept:
    measured, urn, fair = blocks.histogram, blocks.pmf(kappas), pmf(0, n_steps)
    # The axes allow for every κ, so that they hold still while it moves.
    tallest = np.max([measured.mean + measured.sd, urn.max(axis=0), fair], axis=0)
    reach = np.abs(measured.x[tallest > 1e-4]).max() + 1
    shown = np.flatnonzero(np.abs(measured.x) < reach)
    drawn = figure(
        _against_models(measured, shown, fair[shown], urn[0, shown]),
        axis(f"Ups less downs in {n_steps} {blocks.unit}", range=[-reach, reach]),
        axis("Share of blocks", range=[0, 1.06 * tallest.max()]),
    )
    chart = Chart("block_histogram", "Block histogram", "Bars are one standard deviation.", drawn)
    return Swept(chart, None, urn[1:, shown])


def _autocorrelation(blocks: Blocks, n_steps: int, n: int, kappas: Floats) -> Swept:
    measured = blocks.correlation
    shown = np.arange(0, len(measured.x), len(measured.x) // (MOST_LAGS + 1) + 1)
    lags = measured.x[shown]
    fair, urn = position_autocorrelation(0, n_steps, n, lags), blocks.autocorrelation(kappas, lags)
    lowest = np.concatenate([measured.mean - measured.sd, urn.ravel(), fair]).min(initial=0.9)
    title = f"{blocks.unit.capitalize()} after the first {n}" if len(shown) else f"Undefined at n = {n}; try an odd n"
    drawn = figure(
        _against_models(measured, shown, fair, urn[0]),
        axis(title, range=[0, 1.04 * (n_steps - n)]),
        axis("Correlation", range=[lowest - 0.04, 1.02]),
    )
    caption = f"How the position after {n} {blocks.unit} predicts later ones."
    return Swept(Chart("autocorrelation", "Autocorrelation", caption, drawn), None, urn[1:])


def _posterior(posterior: Posterior, kappas: Floats) -> Swept:
    """The posterior over the whole range of κ, so that Bernoulli is always in the picture."""
    top, dot = 1.12 * posterior.density.max(), {"color": URN.colour, "size": 14}
    grid, density = posterior.grid[::2], posterior.density[::2]
    # The curve is carried on along the floor to both ends of the prior.
    outline = np.array([-0.5, *grid, 0.5]), np.array([density[0], *density, density[-1]])
    heights = np.interp(kappas, posterior.grid, posterior.density, left=0, right=0)
    traces = [
        trace(REFERENCE, [-0.5, 0.5], [1, 1], name="Prior"),
        trace(BERNOULLI, [0, 0], [0, top], name="κ = 0"),
        trace(URN, *outline, name="Posterior", fill="tozeroy", fillcolor=URN.faded(0.25)),
        trace(URN, kappas[:1], heights[:1], "markers", name="κ", marker=dot, showlegend=False, cliponaxis=False),
    ]
    x = axis("κ", range=KAPPA_RANGE, tickvals=[-0.5, -0.25, 0, 0.25, 0.5])
    drawn = figure(traces, x, axis("Density", range=[0, top], nticks=4))
    return Swept(Chart("posterior", "Posterior of κ", "", drawn), kappas[1:, None], heights[1:, None])


def kappa_mark(posterior: Posterior, at_limit: bool, row: float, name: str, size: int = 9) -> Spec:
    """A dot with its 95% interval or, where the data would pass a bound, an arrowhead there."""
    mean, (low, high), hover = posterior.mean, posterior.interval, {"hovertemplate": "%{x:.3f}<extra></extra>"}
    if at_limit:
        head = {"color": URN.colour, "symbol": f"triangle-{'right' if mean > 0 else 'left'}", "size": size + 4}
        return trace(URN, [np.sign(mean) / 2], [row], "markers", name=name, marker=head, **hover)
    dot, bars = {"color": URN.colour, "size": size}, error_bars(URN, [mean - low], [high - mean])
    return trace(URN, [mean], [row], "markers", name=name, marker=dot, error_x=bars, **hover)


def steps_chart(kappas: Kappas, view: str) -> Chart:
    """The row of the open view is in bold."""
    stages = kappas.net.stages if kappas.net else ()
    rows = [(kappas.paper, kappas.at_limit(PAPER)), *((stage.posterior, stage.at_limit) for stage in stages)]
    current = len(rows) - 1 if view == NET else 0
    marks = [kappa_mark(*found, row, STEPS[row], 13 if row == current else 8) for row, found in enumerate(rows)]
    path = [mark["x"][0] for mark in marks], np.arange(len(rows))
    traces = [
        trace(BERNOULLI, [0, 0], [-0.5, 3.5], name="κ = 0"),
        trace(URN, *path, name="Path", line={"color": URN.faded(0.4), "width": 1.5}, hoverinfo="skip"),
        *marks,
    ]
    names = [f"<b>{name}</b>" if row == current else name for row, name in enumerate(STEPS)]
    x = axis("κ", range=[-0.56, 0.56], tickvals=[-0.5, 0, 0.5])
    drawn = figure(traces, x, axis(range=[3.5, -0.5], tickvals=path[1], ticktext=names), showlegend=False)
    caption = "Each row allows for one more thing. Bars are 95% intervals; an arrowhead is a κ at its limit."
    return Chart("kappa_steps", "Where κ comes from", caption, drawn)
