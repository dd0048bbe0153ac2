"""The result under other settings."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from urncore.arrays import Floats, Mask
from urncore.charts.style import (
    BERNOULLI,
    REFERENCE,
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
from urncore.inference.kappa.scans import best_length
from urncore.model.parameters import KAPPA_LIMIT
from urncore.words.kappas import long_name

KAPPA_AXIS = axis("Fitted κ", range=[-0.55, 0.55], tickvals=[-0.5, -0.25, 0, 0.25, 0.5])


class Intervals(NamedTuple):
    """For each κ: its place, how far its bar reaches each way, and whether it gets an arrowhead."""

    centres: Floats
    below: Floats
    above: Floats
    at_limit: Mask


def intervals_of(kappas: Sequence[Kappa | Estimate]) -> Intervals:
    """Where each κ and its 95% interval are drawn. One at its limit sits on the bound, and has no interval."""
    means = np.array([kappa.posterior.mean for kappa in kappas])
    lows = np.array([kappa.posterior.interval[0] for kappa in kappas])
    highs = np.array([kappa.posterior.interval[1] for kappa in kappas])
    at_limit = np.array([kappa.at_limit for kappa in kappas], bool)
    return Intervals(
        centres=np.where(at_limit, KAPPA_LIMIT * np.sign(means), means),
        below=np.where(at_limit, 0.0, means - lows),
        above=np.where(at_limit, 0.0, highs - means),
        at_limit=at_limit,
    )


def block_length_chart(paper: Sequence[Kappa], net: Sequence[Kappa]) -> Chart:
    """Both κs, refitted at each block length."""
    lengths = sorted({point.n_steps for point in (*paper, *net)})
    traces = [trace(BERNOULLI, [lengths[0] / 1.2, lengths[-1] * 1.2], [0, 0], name="κ = 0", showlegend=False)]
    traces += [_dots(REFERENCE, "As in the paper", paper), _dots(URN, "Net κ", net)]
    caption = "The paper claims one κ for every N. Bars are 95% intervals; an arrowhead is a κ at its limit."
    drawn = figure(traces, axis("Block length N", type="log", tickvals=lengths), KAPPA_AXIS, height=340)
    if best := best_length(net):
        band = shading(URN, best.n_steps / 1.12, best.n_steps * 1.12, 0.14)
        # On a log axis, Plotly places a label by the logarithm.
        place = {"x": np.log10(best.n_steps), "yref": "paper", "y": 0, "yanchor": "bottom", "showarrow": False}
        drawn["layout"] |= {"shapes": [band], "annotations": [place | {"text": "Most<br>evidence"}]}
    return Chart("by_block_length", "κ against block length", caption, drawn)


def _dots(look: Look, name: str, points: Sequence[Kappa]) -> Spec:
    """Each κ over its N, with its 95% interval; or, at its limit, an arrowhead there with no interval."""
    drawn = intervals_of(points)
    arrowheads = np.where(drawn.centres > 0, "triangle-up", "triangle-down")
    symbols = np.where(drawn.at_limit, arrowheads, "circle")
    marker = {"color": look.colour, "symbol": symbols.tolist(), "size": 9}
    bars = error_bars(look, drawn.below, drawn.above)
    x = np.array([point.n_steps for point in points])
    return trace(look, x, drawn.centres, "markers", name=name, marker=marker, error_y=bars)


def prior_width_chart(kappa: Kappa, widths: Sequence[float], evidence: Sequence[float]) -> Chart:
    even = trace(BERNOULLI, [widths[0], widths[-1]], [0, 0], name="Even odds")
    line = curve(URN, widths, evidence, name=long_name(kappa))
    drawn = figure([even, line], axis("Half-width of the uniform prior on κ"), axis("ln Bayes factor"))
    caption = "Above zero favours some κ. A conclusion that holds across widths does not hang on the prior."
    return Chart("by_prior_width", "Odds against prior width", caption, drawn)
