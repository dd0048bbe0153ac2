"""The result under other settings."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from urncore.charts.style import (
    BERNOULLI,
    PAPER,
    URN,
    Chart,
    Look,
    Spec,
    axis,
    curve,
    error_bars,
    figure,
    shading,
    trace,
)
from urncore.inference.kappa.kappas import Kappa
from urncore.inference.kappa.net_fit import Estimate
from urncore.inference.kappa.posterior import Summary
from urncore.inference.kappa.scans import best_length, evidence_by_prior_width
from urncore.model.parameters import KAPPA_LIMIT
from urncore.words.kappa.kappas import long_name, short_name

ARROWHEADS = {"x": ("triangle-right", "triangle-left"), "y": ("triangle-up", "triangle-down")}
KAPPA_AXIS = axis("Fitted κ", range=[-0.55, 0.55], tickvals=[-0.5, -0.25, 0, 0.25, 0.5])


def look_of(kappa: Kappa) -> Look:
    return URN if kappa.is_net else PAPER


def bars_caption(kappas: Sequence[Kappa | Estimate]) -> str:
    arrowheads = "; an arrowhead is a κ at its limit" if any(kappa.at_limit for kappa in kappas) else ""
    return f"Bars are 95% intervals{arrowheads}."


def kappa_marks(
    look: Look, name: str, kappas: Sequence[Summary], places: ArrayLike, along: str = "x", size: int = 11
) -> Spec:
    """A dot for each κ with its 95% interval; or, for one at its limit, an arrowhead on the bound and no interval.

    κ runs `along` the axis "x" or "y", and `places` are on the other.
    """
    means = np.array([kappa.mean for kappa in kappas])
    lows, highs = np.array([kappa.interval for kappa in kappas]).reshape(-1, 2).T
    at_limit = np.array([kappa.at_limit for kappa in kappas], bool)
    centres = np.where(at_limit, KAPPA_LIMIT * np.sign(means), means)
    bars = error_bars(look, np.where(at_limit, 0.0, means - lows), np.where(at_limit, 0.0, highs - means))
    symbols = np.where(at_limit, np.where(means > 0, *ARROWHEADS[along]), "circle")
    marker = {"color": look.colour, "symbol": symbols.tolist(), "size": size}
    x, y = (centres, places) if along == "x" else (places, centres)
    hover = f"%{{{along}:.3f}}<extra></extra>"
    return trace(look, x, y, "markers", name=name, marker=marker, hovertemplate=hover) | {f"error_{along}": bars}


def block_length_chart(paper: Sequence[Kappa], net: Sequence[Kappa]) -> Chart:
    """Both κs, refitted at each block length."""
    lengths = sorted({point.n_steps for point in (*paper, *net)})
    traces = [trace(BERNOULLI, [lengths[0] / 1.2, lengths[-1] * 1.2], [0, 0], name="κ = 0", showlegend=False)]
    for look, name, points in ((PAPER, short_name(paper[0]) if paper else "", paper), (URN, "Net κ", net)):
        marks = [point.posterior.summary(point.at_limit) for point in points]
        traces.append(kappa_marks(look, name, marks, [point.n_steps for point in points], along="y", size=9))
    caption = f"The paper claims one κ for every N. {bars_caption([*paper, *net])}"
    drawn = figure(traces, axis("Block length N", type="log", tickvals=lengths), KAPPA_AXIS, height=340)
    if best := best_length(net):
        band = shading(URN, best.n_steps / 1.12, best.n_steps * 1.12, 0.14)
        # On a log axis, Plotly places a label by the logarithm.
        place = {"x": np.log10(best.n_steps), "yref": "paper", "y": 0, "yanchor": "bottom", "showarrow": False}
        drawn["layout"] |= {"shapes": [band], "annotations": [place | {"text": "Most<br>evidence"}]}
    return Chart("by_block_length", "κ against block length", caption, drawn)


def prior_width_chart(kappa: Kappa) -> Chart:
    widths, evidence = evidence_by_prior_width(kappa.log_likelihood)
    even = trace(BERNOULLI, [widths[0], widths[-1]], [0, 0], name="Even odds")
    line = curve(look_of(kappa), widths, evidence, name=long_name(kappa))
    drawn = figure([even, line], axis("Half-width of the uniform prior on κ"), axis("ln Bayes factor"))
    caption = "Above zero favours some κ. A conclusion that holds across widths does not hang on the prior."
    return Chart("by_prior_width", "Odds against prior width", caption, drawn, {"l": 74})
