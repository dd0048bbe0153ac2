"""What emcee drew."""

import numpy as np

from urncore.arrays import Floats
from urncore.charts.style import PAPER, REFERENCE, URN, Chart, Look, Spec, axis, figure, shading, trace
from urncore.inference.kappa.posterior import Posterior
from urncore.inference.kappa.sampler import Chain

PARAMETERS = ("κ", "ρ (last move)", "m (drift)")
PANELS = [(row, column) for row in range(3) for column in range(row + 1)]
MOST_DOTS = 800
PANEL_SIZE, PANEL_PITCH = 0.31, 0.345  # as shares of the chart


def _bars(look: Look, name: str, draws: Floats) -> Spec:
    density, edges = np.histogram(draws, 40, density=True)
    return {
        "type": "bar",
        "name": name,
        "x": (edges[1:] + edges[:-1]) / 2,
        "y": density,
        "marker": {"color": look.faded(0.3)},
    }


def _span(draws: Floats) -> list[float]:
    return [float(draws.min()), float(draws.max())]


def draws_chart(posterior: Posterior, chain: Chain) -> Chart:
    draws = chain.draws[:, 0]
    traces = [_bars(PAPER, "emcee", draws), trace(PAPER, posterior.grid, posterior.density, name="Quadrature")]
    drawn = figure(traces, axis("κ", range=_span(draws)), axis("Density"), height=230, bargap=0.05)
    return Chart("sampler_draws", "The paper's κ, sampled", "The posterior, by two independent ways.", drawn)


def trace_chart(chain: Chain) -> Chart:
    """The path of κ in a few of emcee's walkers, to show that they mix."""
    steps, line = np.arange(len(chain.trace)), {"color": PAPER.faded(0.45), "width": 1}
    traces = [trace(URN, steps, chain.trace[:, each, 0], name=f"Walker {each + 1}", line=line) for each in range(8)]
    burn_in = shading(REFERENCE, 0, chain.burn_in, 0.2)
    drawn = figure(traces, axis("Step"), axis("κ"), height=200, showlegend=False, shapes=[burn_in])
    caption = f"Eight of the {chain.trace.shape[1]} walkers. The shaded steps are burn-in, and are discarded."
    return Chart("sampler_trace", "Its trace", caption, drawn, {"t": 8})


def corner_chart(posterior: Posterior, chain: Chain) -> Chart:
    """Each parameter of the net fit on the diagonal, and each pair below it."""
    draws = chain.draws.T
    traces, axes = [], {}
    for panel, (row, column) in enumerate(PANELS):
        suffix = str(panel + 1) if panel else ""  # Plotly's axes are x, x2, x3, …
        for each in _panel_traces(posterior, draws, row, column):
            traces.append(each | {"xaxis": f"x{suffix}", "yaxis": f"y{suffix}"})
        x, y = _panel_axes(draws, row, column)
        axes[f"xaxis{suffix}"] = x | {"anchor": f"y{suffix}"}
        axes[f"yaxis{suffix}"] = y | {"anchor": f"x{suffix}"}
    corner = figure(traces, axes.pop("xaxis"), axes.pop("yaxis"), height=520, showlegend=False, bargap=0.05, **axes)
    caption = "emcee's draws of all three parameters. The line is κ's posterior by quadrature."
    return Chart("sampler_corner", "The net fit, sampled", caption, corner, {"l": 80, "t": 8})


def _panel_traces(posterior: Posterior, draws: Floats, row: int, column: int) -> list[Spec]:
    """One panel of the corner plot: a parameter's histogram on the diagonal, and the draws of a pair off it."""
    if row != column:
        dots = draws[:, :: draws.shape[1] // MOST_DOTS]
        name, marker = f"{PARAMETERS[row]} against {PARAMETERS[column]}", {"color": URN.faded(0.3), "size": 4}
        return [trace(URN, dots[column], dots[row], "markers", name=name, marker=marker)]
    histogram = _bars(URN, PARAMETERS[row], draws[row])
    if row == 0:
        return [histogram, trace(URN, posterior.grid, posterior.density, name="κ by quadrature")]
    return [histogram]


def _panel_axes(draws: Floats, row: int, column: int) -> tuple[Spec, Spec]:
    """A panel's two axes, in their place. Only those along the bottom and down the left have labels."""
    at_bottom = row == 2
    at_left = column == 0 and row > 0  # the top left panel is a histogram, whose height needs no scale
    frame = {"nticks": 4, "showgrid": False, "showline": True}
    x = axis(PARAMETERS[column] if at_bottom else "", showticklabels=at_bottom, tickangle=0, **frame)
    y = axis(PARAMETERS[row] if at_left else "", showticklabels=at_left, **frame)
    left, bottom = PANEL_PITCH * column, PANEL_PITCH * (2 - row)
    x |= {"range": _span(draws[column]), "domain": [left, left + PANEL_SIZE]}
    y |= {"range": None if row == column else _span(draws[row]), "domain": [bottom, bottom + PANEL_SIZE]}
    return x, y
