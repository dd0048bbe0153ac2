"""Several series side by side: each one's variance against horizon, and its κ."""

import html
from collections.abc import Sequence

import numpy as np

from urncore.charts.fit import kappa_mark
from urncore.charts.scans import KAPPA_AXIS
from urncore.charts.style import BERNOULLI, REFERENCE, Chart, Spec, axis, figure, trace
from urncore.charts.verdict import against_band
from urncore.pipeline.analysis import Analysis
from urncore.pipeline.comparison import Entry
from urncore.words.verdict import label

LONGEST_LABEL = 40
ROW_PIXELS = 86
HALF_PROFILE = 0.33  # of a row's height, for a variance ratio of 2, or the largest if that is more
STRIPE: Spec = {"type": "rect", "xref": "paper", "x0": 0, "x1": 1, "layer": "below", "line": {"width": 0}}
STRIPE["fillcolor"] = REFERENCE.faded(0.08)


def comparison_chart(entries: Sequence[Entry]) -> Chart:
    shown = [
        (entry.label, entry.analysis)
        for entry in entries
        if entry.analysis and entry.analysis.evidence.checks.prices.horizons
    ]
    traces = [trace(BERNOULLI, [0, 0], [-0.5, len(shown) - 0.5], xaxis="x2", name="κ = 0")]
    for row, (_, analysis) in enumerate(shown):
        traces += [*_profile(analysis, row), *({**mark, "xaxis": "x2"} for mark in _kappa(analysis, row))]
    named = set()
    for each in traces:
        each |= {"legendgroup": each["name"], "showlegend": each.get("showlegend", True) and each["name"] not in named}
        named.add(each["name"])
    x = axis("Horizon, in moves", type="log", range=[0.2, 3.1], tickvals=[2, 8, 64, 1024], domain=[0, 0.46])
    drawn = figure(
        traces,
        x,
        axis(range=[len(shown) - 0.55, -0.65], visible=False),
        height=130 + ROW_PIXELS * len(shown),
        shapes=[STRIPE | {"y0": row - 0.6, "y1": row + 0.4} for row in range(1, len(shown), 2)],
        xaxis2=KAPPA_AXIS | axis("Net κ") | {"domain": [0.54, 1], "tickvals": [-0.5, 0, 0.5]},
        annotations=[_name(name, analysis, row) for row, (name, analysis) in enumerate(shown)],
    )
    caption = (
        "Above the band the prices trend, and below it they reverse. Net κ measures dependence beyond the last move. "
        "It changes with N and with sampling, so compare only series of like pace."
    )
    return Chart("comparison", "Memory and κ, side by side", caption, drawn)


def _name(name: str, analysis: Analysis, row: int) -> Spec:
    name = name if len(name) <= LONGEST_LABEL else f"{name[:20]}…{name[-19:]}"
    # Plotly reads its labels as HTML.
    # Streamlit swaps any text like #000001 in a figure for one of its theme's colours.
    text = f"{html.escape(name, quote=False).replace('#', '&#35;')}: <b>{label(analysis.evidence)}</b>"
    return {"text": text, "xref": "paper", "x": 0, "xanchor": "left", "y": row - 0.46, "showarrow": False}


def _profile(analysis: Analysis, row: int) -> list[Spec]:
    horizons = analysis.evidence.checks.prices.horizons
    traces = against_band(np.array([h.moves for h in horizons], float), horizons, [""] * len(horizons))
    hover = {"hovertemplate": "%{customdata:.3f} over %{x} moves<extra></extra>"}
    traces[-1] |= {"name": "Variance ratio", "marker": traces[-1]["marker"] | {"size": 6}}
    traces[-2]["line"] = {"color": REFERENCE.colour, "width": 1}
    scale = HALF_PROFILE / max(1, *(np.max(each["y"]) - 1 for each in traces))
    return [each | hover | {"customdata": each["y"], "y": row - scale * (each["y"] - 1)} for each in traces]


def _kappa(analysis: Analysis, row: int) -> list[Spec]:
    net = analysis.net
    if net is None or analysis.evidence.void:
        return []
    name = "At its limit" if net.estimate.at_limit else "κ, 95% interval"
    mark = kappa_mark(net.posterior, net.estimate.at_limit, row, name)
    if net.finding != "bounce":
        return [mark]
    grey = {"color": REFERENCE.colour}
    bars = {"error_x": mark["error_x"] | grey} if "error_x" in mark else {}
    return [mark | bars | {"name": "κ that bounce gives too", "marker": mark["marker"] | grey}]
