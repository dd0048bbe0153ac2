"""A simulation against its truth: the prices, both posteriors, and the estimates of many repeats."""

from collections.abc import Sequence

import numpy as np

from urncore.arrays import Floats
from urncore.charts.prices import THIN_LINE, thinned
from urncore.charts.style import BERNOULLI, DATA, PAPER, REFERENCE, URN, Look, Spec, axis, figure, trace
from urncore.inference.kappa.kappas import Kappa

MOST_POINTS = 900
BIN_WIDTH = 0.02
KAPPA_AXIS = axis(
    "κ", range=[-0.52, 0.52], tickvals=[-0.5, -0.25, 0, 0.25, 0.5], showline=True, linecolor=REFERENCE.colour
)
TOP = 1.2  # of the chart, in peaks; the lines' names go above the curves


def prices_figure(prices: Floats) -> Spec:
    rows = thinned(prices, MOST_POINTS)
    line = trace(DATA, rows, prices[rows], name="Simulated price", line=THIN_LINE, hoverinfo="skip")
    x = axis(range=[0, len(prices) - 1], tickformat=",d", nticks=6)
    return figure([line], x, axis(tickformat=",.10~g", nticks=4, ticklabelstandoff=4), showlegend=False)


def posteriors_figure(truth: float, paper: Kappa | None, net: Kappa | None) -> Spec:
    """Each posterior is scaled to one height, so that the picture holds still while the recipe changes."""
    traces = []
    for look, name, kappa in ((PAPER, "As in the paper", paper), (URN, "Net κ", net)):
        if kappa:
            grid, density = kappa.posterior.grid[::2], kappa.posterior.density[::2]
            x, y = [grid[0], *grid, grid[-1]], [0, *density / density.max(), 0]
            traces.append(trace(look, x, y, name=name, fill="tozeroy", fillcolor=look.faded(0.3), hoverinfo="skip"))
    return _against_the_truth(traces, truth, 1)


def pile_figure(truth: float, paper: Sequence[float], net: Sequence[float]) -> Spec:
    """How many runs gave each value of κ."""
    edges = np.arange(-25.5, 26) * BIN_WIDTH
    traces = []
    for look, name, values in ((PAPER, "As in the paper", paper), (URN, "Net κ", net)):
        counts, _ = np.histogram(values, edges)
        marker = {"color": look.faded(0.6), "line": {"width": 0}}
        traces.append({"type": "bar", "name": name, "x": edges[:-1] + BIN_WIDTH / 2, "y": counts, "marker": marker})
    tallest = max(30, *(int(bars["y"].max()) for bars in traces))  # type: ignore[attr-defined]
    drawn = _against_the_truth(traces, truth, tallest)
    drawn["layout"] |= {"barmode": "overlay", "bargap": 0.08}
    drawn["layout"]["yaxis"] |= {
        "visible": True,
        "title": {"text": "Runs", "standoff": 4, "font": {"size": 15}},
        "nticks": 5,
    }
    return drawn


def _against_the_truth(traces: list[Spec], truth: float, peak: float) -> Spec:
    """The traces, with a line at the true κ and one at Bernoulli's. Their names are at two heights, and never meet."""
    lines = [_line(BERNOULLI, "Bernoulli", 0, 1.08 * peak), _line(DATA, "True κ", truth, TOP * peak, "dash")]
    names = [_name(BERNOULLI, "Bernoulli", 0, 1.08 * peak), _name(DATA, "<b>True κ</b>", truth, TOP * peak)]
    names[0] |= {"xanchor": "right" if truth >= 0 else "left", "yanchor": "middle", "xshift": -4 if truth >= 0 else 4}
    y = axis(range=[0, TOP * peak], visible=False)
    return figure([*traces, *lines], KAPPA_AXIS, y, showlegend=False, annotations=names)


def _line(look: Look, name: str, x: float, top: float, dash: str = "solid") -> Spec:
    return trace(look, [x, x], [0, top], name=name, line={"color": look.colour, "width": 2.5, "dash": dash})


def _name(look: Look, text: str, x: float, y: float) -> Spec:
    return {
        "text": text,
        "x": x,
        "y": y,
        "yanchor": "bottom",
        "showarrow": False,
        "font": {"color": look.colour, "size": 15},
    }
