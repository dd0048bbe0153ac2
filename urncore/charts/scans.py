"""The result under other settings."""

from collections.abc import Sequence

import numpy as np

from urncore.charts.intervals import intervals_of
from urncore.charts.style import BERNOULLI, REFERENCE, URN, Chart, Look, Spec, axis, curve, error_bars, figure, trace
from urncore.inference.kappa.kappas import Kappa
from urncore.words.kappas import long_name

KAPPA_AXIS = axis("Fitted κ", range=[-0.55, 0.55], tickvals=[-0.5, -0.25, 0, 0.25, 0.5])


def block_length_chart(paper: Sequence[Kappa], net: Sequence[Kappa]) -> Chart:
    """Both κs, refitted at each block length."""
    lengths = sorted({point.n_steps for point in (*paper, *net)})
    traces = [trace(BERNOULLI, [lengths[0] / 1.2, lengths[-1] * 1.2], [0, 0], name="κ = 0", showlegend=False)]
    traces += [_dots(REFERENCE, "As in the paper", paper), _dots(URN, "Net κ", net)]
    caption = "The paper claims one κ for every N. Bars are 95% intervals; an arrowhead is a κ at its limit."
    drawn = figure(traces, axis("Block length N", type="log", tickvals=lengths), KAPPA_AXIS, height=340)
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
