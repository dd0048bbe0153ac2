"""The urn against one series: the posterior, and the paper's Fig. 4."""

from dataclasses import dataclass

import numpy as np

from urncore.analysis import Analysis
from urncore.arrays import Floats, Ints
from urncore.charts.style import (
    BERNOULLI,
    DATA,
    REFERENCE,
    SIZES,
    URN,
    Chart,
    Look,
    Spec,
    axis,
    curve,
    error_bars,
    figure,
    trace,
)
from urncore.inference.findings import Findings
from urncore.inference.fits import Fit
from urncore.inference.measures import Measured, ensemble_autocorrelation, ensemble_histogram
from urncore.inference.posterior import Posterior
from urncore.inference.sampler import BURN_IN, Chain
from urncore.model.distribution import pmf
from urncore.model.moments import position_autocorrelation

KAPPA_RANGE = [-0.51, 0.51]
MOST_LAGS = 40


@dataclass(frozen=True)
class Swept:
    """A chart at the best fit. Its last trace is the urn's, and `x` and `y` have a row of that for each κ."""

    chart: Chart
    x: Floats | None
    y: Floats


def fit_charts(analysis: Analysis, findings: Findings, kappas: Floats | None = None) -> dict[str, Swept]:
    kappas = np.concatenate([[analysis.fit.posterior.mean], [] if kappas is None else kappas])
    return {
        "posterior": _posterior(analysis.fit, findings, kappas),
        "histogram": _histogram(analysis, kappas),
        "autocorrelation": _autocorrelation(analysis, kappas),
    }


def _against_models(measured: Measured, shown: Ints, fair: Floats, urn: Floats) -> list[Spec]:
    x, sd = measured.x[shown], measured.sd[shown]
    return [
        # Larger, so that it still shows when a κ near 0 puts the urn on top of it.
        curve(BERNOULLI, x, fair, marker={"color": BERNOULLI.colour, "symbol": BERNOULLI.marker, "size": 12}),
        trace(DATA, x, measured.mean[shown], "markers", error_y=error_bars(DATA, sd, sd)),
        curve(URN, x, urn, marker={"color": URN.colour, "symbol": URN.marker, "size": 6}),
    ]


def _histogram(analysis: Analysis, kappas: Floats) -> Swept:
    fit, settings = analysis.fit, analysis.settings
    n_steps, measured = settings.n_steps, fit.measured
    if fit.method == "autocorrelation":
        measured = ensemble_histogram(analysis.ticks, n_steps, settings.windows, settings.seed)
    urn, fair = pmf(kappas, n_steps), pmf(0, n_steps)
    # The axes allow for every κ, so that they hold still while it moves.
    tallest = np.max([measured.mean + measured.sd, urn.max(axis=0), fair], axis=0)
    reach = np.abs(measured.x[tallest > 1e-4]).max() + 1
    shown = np.flatnonzero(np.abs(measured.x) < reach)
    drawn = figure(
        _against_models(measured, shown, fair[shown], urn[0, shown]),
        axis(f"Net move over {n_steps} ticks", range=[-reach, reach]),
        axis("Share of blocks", range=[0, 1.06 * tallest.max()]),
    )
    chart = Chart("block_histogram", "Block histogram", "Bars are one standard deviation.", drawn)
    return Swept(chart, None, urn[1:, shown])


def _autocorrelation(analysis: Analysis, kappas: Floats) -> Swept:
    fit, settings = analysis.fit, analysis.settings
    n_steps, n, measured = settings.n_steps, settings.n, fit.measured
    if fit.method != "autocorrelation":
        windows = "aligned" if fit.method == "exact" else settings.windows
        measured = ensemble_autocorrelation(analysis.ticks, n_steps, n, windows, settings.seed)
    shown = np.arange(0, len(measured.x), len(measured.x) // (MOST_LAGS + 1) + 1)
    fair, urn = (position_autocorrelation(kappa, n_steps, n, measured.x[shown]) for kappa in (0, kappas))
    lowest = np.concatenate([measured.mean - measured.sd, urn.ravel(), fair]).min(initial=0.9)
    lags = f"Ticks after the first {n}" if len(shown) else f"Undefined at n = {n}; try an odd n"
    drawn = figure(
        _against_models(measured, shown, fair, urn[0]),
        axis(lags, range=[0, 1.04 * (n_steps - n)]),
        axis("Correlation", range=[lowest - 0.04, 1.02]),
    )
    caption = f"How the position after {n} ticks predicts later ones."
    return Swept(Chart("autocorrelation", "Autocorrelation", caption, drawn), None, urn[1:])


def _posterior(fit: Fit, findings: Findings, kappas: Floats) -> Swept:
    """Over the whole range of κ, so that Bernoulli is always in the picture."""
    posterior, top = fit.posterior, 1.12 * fit.posterior.density.max()
    marks = [(BERNOULLI, 0.0), *[(SIZES, findings.sizes_kappa)] * findings.split]
    traces = [trace(REFERENCE, [-0.5, 0.5], [1, 1], name="Prior")]
    traces += [trace(look, [kappa] * 2, [0, top], showlegend=False) for look, kappa in marks]
    if findings.overconfident and fit.method == "exact":
        dotted = {"color": URN.colour, "width": 2, "dash": "dot"}
        traces.append(trace(URN, *_outline(fit.robust_posterior), name="Robust", line=dotted))
    traces.append(trace(URN, *_outline(posterior), name="Posterior", fill="tozeroy", fillcolor=URN.faded(0.25)))
    heights = np.interp(kappas, posterior.grid, posterior.density, left=0, right=0)
    dot = {"color": URN.colour, "size": 14}
    traces.append(
        trace(URN, kappas[:1], heights[:1], "markers", name="κ", marker=dot, showlegend=False, cliponaxis=False)
    )
    drawn = figure(
        traces,
        axis("κ", range=KAPPA_RANGE, tickvals=[-0.5, -0.25, 0, 0.25, 0.5]),
        axis("Density", range=[0, top], nticks=4),
        annotations=[_mark_label(look, kappa) for look, kappa in marks],
    )
    # The legend keeps to the side that the curve leaves free.
    side = {"x": 0.01} if posterior.mean > -0.2 else {"x": 0.99, "xanchor": "right"}
    drawn["layout"]["legend"] |= {"orientation": "v", "y": 1, "yanchor": "top", "bgcolor": "rgba(0,0,0,0)", **side}
    drawn["layout"]["margin"]["t"] = 24
    return Swept(Chart("posterior", "Posterior of κ", "", drawn), kappas[1:, None], heights[1:, None])


def _outline(posterior: Posterior) -> tuple[Floats, Floats]:
    """The curve, carried on along the floor to both ends of the prior."""
    grid, density = posterior.grid[::2], posterior.density[::2]
    return np.array([-0.5, *grid, 0.5]), np.array([density[0], *density, density[-1]])


def _mark_label(look: Look, kappa: float) -> Spec:
    # Bernoulli's name runs left, so that the other can stand beside it however near they are.
    side = "right" if look is BERNOULLI or kappa > 0.3 else "left"
    place = {"x": kappa, "xanchor": side, "yref": "paper", "y": 1, "yanchor": "bottom"}
    return {"text": f"<b>{look.name}</b>", "font": {"color": look.colour}, "showarrow": False, **place}


def draws_chart(fit: Fit, chain: Chain) -> Chart:
    density, edges = np.histogram(chain.draws, 40, density=True)
    bars = {"type": "bar", "name": "emcee", "x": (edges[1:] + edges[:-1]) / 2, "y": density}
    traces = [
        bars | {"marker": {"color": URN.faded(0.3)}},
        trace(URN, fit.posterior.grid, fit.posterior.density, name="Quadrature"),
    ]
    drawn = figure(traces, axis("κ", range=edges[[0, -1]].tolist()), axis("Density"), height=260, bargap=0.05)
    return Chart("sampler_draws", "The posterior, close up", "Two independent ways to the same curve.", drawn)


def trace_chart(chain: Chain) -> Chart:
    steps, line = np.arange(len(chain.trace)), {"color": URN.faded(0.45), "width": 1}
    traces = [trace(URN, steps, chain.trace[:, walker], name=f"Walker {walker + 1}", line=line) for walker in range(8)]
    burn_in = {"type": "rect", "x0": 0, "x1": BURN_IN, "yref": "paper", "y0": 0, "y1": 1, "line": {"width": 0}}
    shade = burn_in | {"fillcolor": REFERENCE.faded(0.2)}
    drawn = figure(traces, axis("Step"), axis("κ"), height=260, showlegend=False, shapes=[shade])
    caption = f"Eight of the {chain.trace.shape[1]} walkers. The shaded steps are burn-in, and are discarded."
    return Chart("sampler_trace", "Trace", caption, drawn)
