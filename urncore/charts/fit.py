"""The evidence for one series: the paper's Fig. 4 and the posterior."""

import numpy as np

from urncore.analysis import Analysis
from urncore.charts.style import (
    BERNOULLI,
    DATA,
    REFERENCE,
    URN,
    Chart,
    Spec,
    axis,
    curve,
    error_bars,
    figure,
    trace,
)
from urncore.inference.fits import Fit
from urncore.inference.measures import ENSEMBLES, Measured, ensemble_autocorrelation, ensemble_histogram
from urncore.inference.sampler import BURN_IN, Chain
from urncore.model.distribution import pmf
from urncore.model.moments import position_autocorrelation


def _against_models(measured: Measured, kappa: float, urn: np.ndarray, fair: np.ndarray) -> list[Spec]:
    return [
        # Larger, so that it still shows when a κ near 0 puts the urn on top of it.
        curve(BERNOULLI, measured.x, fair, marker={"color": BERNOULLI.colour, "symbol": BERNOULLI.marker, "size": 14}),
        curve(URN, measured.x, urn, name=f"Urn, κ = {kappa:.3f}"),
        trace(DATA, measured.x, measured.mean, "markers", error_y=error_bars(DATA, measured.sd, measured.sd)),
    ]


def histogram_chart(analysis: Analysis) -> Chart:
    fit, settings = analysis.fit, analysis.settings
    n_steps, kappa = settings.n_steps, fit.posterior.mean
    measured = fit.measured
    if fit.method == "autocorrelation":
        measured = ensemble_histogram(analysis.ticks, n_steps, settings.windows, settings.seed)
    urn, fair = pmf([kappa, 0], n_steps)
    reach = np.abs(measured.x[np.maximum(measured.mean, np.maximum(urn, fair)) > 1e-4]).max() + 1
    drawn = figure(
        _against_models(measured, kappa, urn, fair),
        axis(f"Net move over {n_steps} ticks", range=[-reach, reach]),
        axis("Share of blocks", rangemode="tozero"),
    )
    caption = "Wider than Bernoulli means κ > 0; narrower means κ < 0. Bars are one standard deviation."
    return Chart("block_histogram", "Block histogram", caption, drawn)


def autocorrelation_chart(analysis: Analysis) -> Chart:
    fit, settings = analysis.fit, analysis.settings
    n_steps, n, kappa = settings.n_steps, settings.n, fit.posterior.mean
    measured = fit.measured
    if fit.method != "autocorrelation":
        windows = "aligned" if fit.method == "exact" else settings.windows
        measured = ensemble_autocorrelation(analysis.ticks, n_steps, n, windows, settings.seed)
    drawn = figure(
        _against_models(measured, kappa, *position_autocorrelation([kappa, 0], n_steps, n, measured.x)),
        axis("Lag, in ticks"),
        axis("Correlation"),
    )
    caption = (
        f"How the position after {n} ticks predicts later ones. Bars are the spread of {ENSEMBLES} resamples."
        if len(measured.x)
        else f"Every block is back at its start after {n} ticks, so this correlation is undefined. Try an odd n."
    )
    return Chart("autocorrelation", "Autocorrelation", caption, drawn)


def posterior_chart(fit: Fit) -> Chart:
    posterior = fit.posterior
    shown = posterior.grid[posterior.density > 1e-4 * posterior.density.max()]
    low, high = float(shown[0]), float(shown[-1])
    if max(low, -high) < high - low:  # κ = 0 is near enough to show without squeezing the curve
        low, high = min(low, 0), max(high, 0)
    traces = [trace(REFERENCE, [-0.5, 0.5], [1, 1], name="Prior")]
    if fit.mcmc:
        density, edges = np.histogram(fit.mcmc.draws, 40, density=True)
        middles = (edges[1:] + edges[:-1]) / 2
        traces.append({"type": "bar", "name": "emcee", "x": middles, "y": density, "marker": {"color": URN.faded(0.3)}})
    traces.append(trace(URN, posterior.grid, posterior.density, name="Posterior"))
    if low <= 0 <= high:
        traces.append(trace(BERNOULLI, [0, 0], [0, posterior.density.max()], showlegend=False))
    pad = 0.05 * (high - low)
    drawn = figure(traces, axis("κ", range=[low - pad, high + pad]), axis("Density", rangemode="tozero"), bargap=0.05)
    caption = "Which values of κ the data supports. Bernoulli is κ = 0" + (
        ", the blue line." if low <= 0 <= high else ", off this scale."
    )
    return Chart("posterior", "Posterior of κ", caption, drawn)


def trace_chart(chain: Chain) -> Chart:
    steps, line = np.arange(len(chain.trace)), {"color": URN.faded(0.45), "width": 1}
    traces = [trace(URN, steps, chain.trace[:, walker], name=f"Walker {walker + 1}", line=line) for walker in range(8)]
    burn_in = {"type": "rect", "x0": 0, "x1": BURN_IN, "yref": "paper", "y0": 0, "y1": 1, "line": {"width": 0}}
    shade = burn_in | {"fillcolor": REFERENCE.faded(0.2)}
    drawn = figure(traces, axis("Step"), axis("κ"), height=260, showlegend=False, shapes=[shade])
    caption = f"Eight of the {chain.trace.shape[1]} walkers. The shaded steps are burn-in, and are discarded."
    return Chart("sampler_trace", "Trace", caption, drawn)
