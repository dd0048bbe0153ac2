"""What emcee drew."""

import numpy as np

from urncore.arrays import Floats
from urncore.charts.style import REFERENCE, URN, Chart, Spec, axis, figure, trace
from urncore.inference.kappa.posterior import Posterior
from urncore.inference.kappa.sampler import Chain

PARAMETERS = ("κ", "ρ (last move)", "m (drift)")
PANELS = [(row, column) for row in range(3) for column in range(row + 1)]
MOST_DOTS = 800


def _bars(name: str, draws: Floats) -> Spec:
    density, edges = np.histogram(draws, 40, density=True)
    return {
        "type": "bar",
        "name": name,
        "x": (edges[1:] + edges[:-1]) / 2,
        "y": density,
        "marker": {"color": URN.faded(0.3)},
    }


def _span(draws: Floats) -> list[float]:
    return [float(draws.min()), float(draws.max())]


def draws_chart(posterior: Posterior, chain: Chain) -> Chart:
    draws = chain.draws[:, 0]
    traces = [_bars("emcee", draws), trace(URN, posterior.grid, posterior.density, name="Quadrature")]
    drawn = figure(traces, axis("κ", range=_span(draws)), axis("Density"), height=230, bargap=0.05)
    return Chart("sampler_draws", "The paper's κ, sampled", "The posterior, by two independent ways.", drawn)


def trace_chart(chain: Chain) -> Chart:
    steps, line = np.arange(len(chain.trace)), {"color": URN.faded(0.45), "width": 1}
    traces = [trace(URN, steps, chain.trace[:, each, 0], name=f"Walker {each + 1}", line=line) for each in range(8)]
    burn_in = {"type": "rect", "x0": 0, "x1": chain.burn_in, "yref": "paper", "y0": 0, "y1": 1, "line": {"width": 0}}
    shade = burn_in | {"fillcolor": REFERENCE.faded(0.2)}
    drawn = figure(traces, axis("Step"), axis("κ"), height=200, showlegend=False, shapes=[shade])
    caption = f"Eight of the {chain.trace.shape[1]} walkers. The shaded steps are burn-in, and are discarded."
    return Chart("sampler_trace", "Its trace", caption, drawn)


def corner_chart(posterior: Posterior, chain: Chain) -> Chart:
    """Each parameter of the net fit on the diagonal, and each pair below it."""
    draws, dot = chain.draws.T, {"color": URN.faded(0.3), "size": 4}
    some = draws[:, :: draws.shape[1] // MOST_DOTS]
    traces, axes = [], {}
    for panel, (row, column) in enumerate(PANELS):
        suffix, across, up = str(panel + 1) if panel else "", PARAMETERS[column], PARAMETERS[row]
        if row == column:
            drawn = [_bars(across, draws[row])]
            if row == 0:
                drawn.append(trace(URN, posterior.grid, posterior.density, name="κ by quadrature"))
        else:
            drawn = [trace(URN, some[column], some[row], "markers", name=f"{up} against {across}", marker=dot)]
        traces += [each | {"xaxis": f"x{suffix}", "yaxis": f"y{suffix}"} for each in drawn]
        bottom, left, frame = row == 2, column == 0 < row, {"nticks": 4, "showgrid": False, "showline": True}
        x = axis(across if bottom else "", range=_span(draws[column]), showticklabels=bottom, tickangle=0, **frame)
        y = axis(up if left else "", range=None if row == column else _span(draws[row]), showticklabels=left, **frame)
        axes[f"xaxis{suffix}"] = x | {"domain": [0.345 * column, 0.345 * column + 0.31], "anchor": f"y{suffix}"}
        axes[f"yaxis{suffix}"] = y | {"domain": [0.345 * (2 - row), 0.345 * (2 - row) + 0.31], "anchor": f"x{suffix}"}
    corner = figure(traces, axes.pop("xaxis"), axes.pop("yaxis"), height=520, showlegend=False, bargap=0.05, **axes)
    caption = "emcee's draws of all three parameters. The line is κ's posterior by quadrature."
    return Chart("sampler_corner", "The net fit, sampled", caption, corner)
