"""One visual language: each kind of thing has one colour and one marker on every page."""

import html
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from urncore.inference.significance import Verdict

Spec = dict[str, Any]


@dataclass(frozen=True)
class Look:
    name: str
    colour: str
    marker: str
    dash: str = "solid"

    def faded(self, opacity: float) -> str:
        red, green, blue = bytes.fromhex(self.colour[1:])
        return f"rgba({red},{green},{blue},{opacity})"


# After Okabe and Ito's palette for colour-blind readers, at a lightness that suits white and dark pages alike.
DATA = Look("Data", "#009E73", "square")
URN = Look("Urn", "#E0661A", "circle")
BERNOULLI = Look("Bernoulli", "#3B8FD9", "triangle-up")
REFERENCE = Look("Reference", "#858C96", "line-ns", "dash")
JUMP = Look("Jump", "#9467E0", "diamond")
PAPER = Look("As in the paper", JUMP.colour, "circle")  # the net κ has the urn's colour
RIVAL = Look("Rival", "#9467E0", "diamond")
AT_ONCE = Look("At once", "#9467E0", "diamond")
LATE = Look("Late", DATA.colour, DATA.marker)
COST = Look("Cost", "#D6455D", "line-ns", "dash")
DROPPED = Look("Dropped", COST.colour, "x-thin")
CORRECTED = Look("Corrected", JUMP.colour, "circle-open")
EWMA = Look("EWMA", "#9467E0", "diamond")
GARCH = Look("GARCH", "#B8960C", "x")
CONSTANT_VOLATILITY = Look("Constant", BERNOULLI.colour, BERNOULLI.marker, "dash")  # it is the urn at κ = 0
WHOLE_BLOCKS = Look("Constant, on blocks", REFERENCE.colour, "square-open", "dot")
FIRST_LEG = Look("First leg", BERNOULLI.colour, "circle")
SECOND_LEG = Look("Second leg", GARCH.colour, "circle")
TREND = Look("Trend", "#C99700", "circle")
REVERSAL = Look("Reversal", "#C8479B", "circle")
MEMORY = {Verdict.MOMENTUM: TREND, Verdict.REVERSAL: REVERSAL}
GRID = "rgba(133,140,150,0.2)"
CONFIG = {
    "displaylogo": False,
    "responsive": True,
    "modeBarButtonsToRemove": ["select2d", "lasso2d", "sendChartToCloud"],
}


@dataclass(frozen=True)
class Chart:
    key: str  # also names its CSV file
    title: str
    caption: str
    figure: Spec
    # On the pages the margins are fixed, so that a chart holds still. These pixels replace the usual l, t or b.
    margin: Mapping[str, int] = field(default_factory=dict)


def as_text(label: str) -> str:
    """A user's text as a label, which Plotly would read as HTML."""
    return html.escape(label, quote=False)


def trace(look: Look, x: ArrayLike, y: ArrayLike, mode: str = "lines", **more: Any) -> Spec:
    """A Plotly scatter trace in this look. `more` adds keys, or replaces them."""
    return {
        "type": "scatter",
        "name": look.name,
        "x": np.asarray(x),
        "y": np.asarray(y),
        "mode": mode,
        "line": {"color": look.colour, "width": 2.5, "dash": look.dash},
        "marker": {"color": look.colour, "symbol": look.marker, "size": 8},
        **more,
    }


def curve(look: Look, x: ArrayLike, y: ArrayLike, **more: Any) -> Spec:
    """A line, with markers while there are few enough to tell apart."""
    return trace(look, x, y, "lines+markers" if np.size(x) <= 41 else "lines", **more)


def error_bars(look: Look, below: ArrayLike, above: ArrayLike) -> Spec:
    return {
        "array": np.asarray(above),
        "arrayminus": np.asarray(below),
        "color": look.colour,
        "thickness": 1.5,
        "width": 3,
    }


def band(look: Look, name: str, x: ArrayLike, low: ArrayLike, high: ArrayLike, opacity: float = 0.22) -> list[Spec]:
    """Two traces that shade the space between `low` and `high`, under one entry in the legend."""
    edge: Spec = {"line": {"width": 0, "color": look.colour}, "legendgroup": name}
    return [
        trace(look, x, low, **{**edge, "name": f"{name}, low", "showlegend": False}),
        trace(look, x, high, **edge, name=name, fill="tonexty", fillcolor=look.faded(opacity)),
    ]


def shading(look: Look, left: float, right: float, opacity: float) -> Spec:
    """A shape that tints the chart from top to bottom between two values of x, behind its traces."""
    place = {"x0": left, "x1": right, "yref": "paper", "y0": 0, "y1": 1, "layer": "below"}
    return {"type": "rect", **place, "fillcolor": look.faded(opacity), "line": {"width": 0}}


def axis(title: str = "", **more: Any) -> Spec:
    """A Plotly axis in the house style. `more` adds to its settings, or replaces them."""
    return {
        "title": {"text": title, "standoff": 8, "font": {"size": 15}},
        "tickfont": {"size": 14},
        "gridcolor": GRID,
        "zeroline": False,
        "automargin": True,
        **more,
    }


def figure(traces: list[Spec], x: Spec, y: Spec, height: int = 340, **more: Any) -> Spec:
    """A Plotly figure in the house style, with no background of its own, so that it suits either theme."""
    layout = {
        "xaxis": {"showgrid": False, **x},
        "yaxis": y,
        "height": height,
        "margin": {"l": 10, "r": 12, "t": 10, "b": 10},
        "legend": {
            "orientation": "h",
            "x": 0,
            "y": 1.01,
            "yanchor": "bottom",
            "traceorder": "normal",
            "font": {"size": 13},
        },
        "font": {"size": 14},
        "showlegend": True,
        "hovermode": "closest",
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
    }
    return {"data": traces, "layout": layout | more}


def stacked(panels: list[tuple[list[Spec], Spec]], x: Spec, height: int, **more: Any) -> Spec:
    """Panels of (traces, y axis), top to bottom, over one x axis."""
    traces, axes = [], {}
    gap = 0.06
    share = (1 + gap) / len(panels)  # of the height, for a panel and the gap below it
    for index, (panel, y) in enumerate(panels):
        suffix = str(index + 1) if index else ""  # Plotly's axes are y, y2, y3, ...
        traces += [{**each, "yaxis": f"y{suffix}"} for each in panel]
        top = 1 - index * share
        axes[f"yaxis{suffix}"] = {**y, "domain": [max(top - share + gap, 0), top]}
    return figure(traces, {**x, "anchor": f"y{len(panels)}"}, axes.pop("yaxis"), height, **axes, **more)
