"""The urn against one series: both posteriors, the paper's Fig. 4, and where κ comes from."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from urncore.arrays import Floats, Ints
from urncore.charts.scans import bars_caption, kappa_marks, look_of
from urncore.charts.style import (
    BERNOULLI,
    COST,
    DATA,
    PAPER,
    REFERENCE,
    URN,
    Chart,
    Spec,
    axis,
    curve,
    error_bars,
    figure,
    shading,
    trace,
)
from urncore.inference.kappa.blocks import Blocks
from urncore.inference.kappa.kappas import Kappa, Kappas
from urncore.inference.kappa.measures import MeasuredCurve
from urncore.inference.kappa.net_fit import Estimate, NetFit
from urncore.inference.kappa.scans import REPORTED_BY_LENGTH
from urncore.model.distribution import pmf
from urncore.model.moments import position_autocorrelation
from urncore.words.kappa.kappas import long_name, short_name
from urncore.words.quantities import signed

KAPPA_RANGE = [-0.51, 0.51]
MOST_LAGS = 40
ALLOWANCES = ("On whole moves", "Net of drift", "Net of last move")
TALLEST_OTHER = 3  # times the chosen posterior's peak; a taller curve is cut off, or it would flatten that one
CROWDED = 0.12  # a peak's distance from the middle of the two
LETTER = 0.021  # about how much of κ's axis one letter of a label takes
PRIOR_PLACES = (-0.44, -0.22, 0.22)  # for its label
IN_THE_PAPER = REPORTED_BY_LENGTH[20]


@dataclass(frozen=True)
class Swept:
    """A chart at the posterior mean. Its last trace is the urn's, and `x` and `y` have a row of that for each κ."""

    chart: Chart
    x: Floats | None
    y: Floats


def fit_charts(kappas: Kappas, chosen: Kappa, blocks: Blocks, sweep: Floats | None = None) -> dict[str, Swept]:
    """The charts for one of the two κs. `sweep` has other values of κ at which to draw the urn."""
    values = np.concatenate([[chosen.posterior.mean], [] if sweep is None else sweep])
    charts = {
        "posterior": _posterior(kappas, chosen, values),
        "block_histogram": _histogram(blocks, chosen, values),
        "autocorrelation": _autocorrelation(blocks, chosen, values),
    }
    if blocks.products:
        charts["step_autocorrelation"] = _steps(blocks, blocks.products, chosen, values)
    return charts


def urn_name(chosen: Kappa) -> str:
    """What the urn's curves are. The net fit's do not meet Bernoulli at κ = 0."""
    return "Urn with the last move and drift" if chosen.is_net else "Urn"


def _at(chosen: Kappa) -> str:
    return f"{urn_name(chosen)}, at κ = {signed(chosen.posterior.mean)}."


def _named_in_the_paper(figure_number: str) -> Spec:
    corner = {"xref": "paper", "yref": "paper", "x": 1, "y": 1, "align": "right"}
    return {"text": f"The paper's<br>Fig. {figure_number}", "font": {"size": 13}, "showarrow": False, **corner}


def _against_models(measured: MeasuredCurve, shown: Ints, fair: Floats, urn: Floats, kappa: float) -> list[Spec]:
    """Bernoulli, the data and the urn, at the `shown` places of the measure. The urn, at `kappa`, is last."""
    x, sd = measured.x[shown], measured.sd[shown]
    return [
        # Larger, so that it still shows when a κ near 0 puts the urn on top of it.
        curve(
            BERNOULLI,
            x,
            fair,
            marker={"color": BERNOULLI.colour, "symbol": BERNOULLI.marker, "size": 12},
            meta={"kappa": 0.0},
        ),
        trace(DATA, x, measured.mean[shown], "markers", error_y=error_bars(DATA, sd, sd)),
        curve(URN, x, urn, marker={"color": URN.colour, "symbol": URN.marker, "size": 6}, meta={"kappa": kappa}),
    ]


def _histogram(blocks: Blocks, chosen: Kappa, kappas: Floats) -> Swept:
    """The measured block sums against coin flips and the urn. `kappas` are the fitted κ, then those of the sweep."""
    n_steps = blocks.n_steps
    measured, urn, fair = blocks.histogram, blocks.pmf(kappas), pmf(0, n_steps)
    # The axes allow for every κ, so that they hold still while it moves.
    tallest = np.max([measured.mean + measured.sd, urn.max(axis=0), fair], axis=0)
    reach = np.abs(measured.x[tallest > 1e-4]).max() + 1
    shown = np.flatnonzero(np.abs(measured.x) < reach)
    drawn = figure(
        _against_models(measured, shown, fair[shown], urn[0, shown], chosen.posterior.mean),
        axis("Ups less downs", range=[-reach, reach]),
        axis("Share of blocks", range=[0, 1.06 * tallest.max()]),
        annotations=[_named_in_the_paper("4A")],
    )
    caption = f"{_at(chosen)} Bars are one standard deviation."
    chart = Chart("block_histogram", f"Sums of {n_steps} {blocks.unit}", caption, drawn)
    return Swept(chart, None, urn[1:, shown])


def _autocorrelation(blocks: Blocks, chosen: Kappa, kappas: Floats) -> Swept:
    """The measured autocorrelation against coin flips and the urn, for the same `kappas` as the histogram."""
    measured, n_steps, n = blocks.correlation, blocks.n_steps, blocks.n
    stride = len(measured.x) // (MOST_LAGS + 1) + 1
    shown = np.arange(0, len(measured.x), stride)
    lags = measured.x[shown]
    fair = position_autocorrelation(0, n_steps, n, lags)
    urn = blocks.autocorrelation(kappas, lags)  # a row for each κ
    lowest = np.concatenate([measured.mean - measured.sd, urn.ravel(), fair]).min(initial=0.9)
    title = f"{blocks.unit.capitalize()} after the first {n}" if len(shown) else f"Undefined at n = {n}; try an odd n"
    drawn = figure(
        _against_models(measured, shown, fair, urn[0], chosen.posterior.mean),
        axis(title, range=[0, 1.04 * (n_steps - n)]),
        axis("Correlation", range=[lowest - 0.04, 1.02]),
        annotations=[_named_in_the_paper("4B")],
    )
    caption = f"How the position after {n} {blocks.unit} predicts later ones. {_at(chosen)}"
    return Swept(Chart("autocorrelation", "Autocorrelation", caption, drawn), None, urn[1:])


def _steps(blocks: Blocks, measured: MeasuredCurve, chosen: Kappa, kappas: Floats) -> Swept:
    """The check of the fit: how often two steps go the same way, at each lag between them."""
    # That share is (1 + their mean product)/2, so the product's error is two of the share's.
    measured = replace(measured, mean=(1 + measured.mean) / 2)
    urn, fair = (1 + blocks.step_products(kappas)) / 2, np.full(len(measured.x), 0.5)
    values = np.concatenate([measured.mean - measured.sd, measured.mean + measured.sd, urn.ravel(), fair])
    room = 0.06 * np.ptp(values)
    drawn = figure(
        _against_models(measured, np.arange(len(measured.x)), fair, urn[0], chosen.posterior.mean),
        axis(f"{blocks.unit.capitalize()} apart", range=[0.5, len(measured.x) + 0.5], dtick=1, tickangle=0),
        axis("Share that go the same way", range=[values.min() - room, values.max() + room], tickformat=".1~%"),
    )
    if lag := blocks.missed_lag:
        drawn["layout"]["shapes"] = [shading(COST, lag - 0.45, lag + 0.45, 0.14)]
        drawn["layout"]["annotations"] = [_label("Misses", COST.colour, x=lag, y=1, yref="paper", yanchor="bottom")]
    caption = f"{_at(chosen)} Bars are two standard errors."
    return Swept(Chart("step_autocorrelation", "Autocorrelation of steps", caption, drawn), None, urn[1:])


def _posterior(kappas: Kappas, chosen: Kappa, values: Floats) -> Swept:
    """Both posteriors over the whole range of κ, so that Bernoulli is always in the picture."""
    posterior = chosen.posterior
    tallest = max(kappa.posterior.density.max() for kappa in kappas.both)
    top = 1.25 * min(tallest, TALLEST_OTHER * posterior.density.max())
    heights = np.interp(values, posterior.grid, posterior.density, left=0, right=0)
    dot = {"color": look_of(chosen).colour, "size": 14}
    thin = {"color": REFERENCE.colour, "width": 1.5, "dash": "dot"}
    traces = [
        trace(
            REFERENCE, [-0.5, 0.5], [1, 1], name="Prior", line={"color": REFERENCE.colour, "width": 2, "dash": "dash"}
        ),
        trace(BERNOULLI, [0, 0], [0, top], name="κ = 0"),
        trace(REFERENCE, [IN_THE_PAPER] * 2, [0, top], name="The paper's futures", line=thin),
        *(_outline(kappa, filled=kappa is chosen) for kappa in kappas.both),
        trace(URN, values[:1], heights[:1], "markers", name=long_name(chosen), marker=dot, cliponaxis=False),
    ]
    x = axis("κ", range=KAPPA_RANGE, tickvals=[-0.5, -0.25, 0, 0.25, 0.5])
    y = axis("Density", range=[0, top], nticks=5)
    drawn = figure(traces, x, y, showlegend=False, annotations=_labels(kappas, chosen, top))
    drawn["layout"]["margin"]["t"] = 24  # for Bernoulli's label
    return Swept(Chart("posterior", "Posterior of κ", "", drawn), values[1:, None], heights[1:, None])


def _outline(kappa: Kappa, filled: bool) -> Spec:
    """A posterior's density: filled for the chosen κ, and dotted for the other."""
    grid, density = kappa.posterior.grid[::2], kappa.posterior.density[::2]
    name, look = f"Posterior of {long_name(kappa)}", look_of(kappa)
    if not filled:
        return trace(look, grid, density, name=name, line={"color": look.colour, "width": 2, "dash": "dot"})
    # The curve is carried on along the floor to both ends of the prior.
    x, y = [-0.5, *grid, 0.5], [density[0], *density, density[-1]]
    return trace(look, x, y, name=name, fill="tozeroy", fillcolor=look.faded(0.25))


def _labels(kappas: Kappas, chosen: Kappa, top: float) -> list[Spec]:
    """A name on each line, in a chart that is `top` high. The prior's goes where no posterior is."""

    def distance_to_a_posterior(x: float) -> float:
        return min(abs(x - kappa.posterior.mean) for kappa in kappas.both)

    labels = [
        _label("Bernoulli, κ = 0", BERNOULLI.colour, x=0, y=1, yref="paper", yanchor="bottom"),
        _label(
            f"Paper: {IN_THE_PAPER}", REFERENCE.colour, x=0.51, xanchor="right", y=1, yref="paper", yanchor="bottom"
        ),
        _label("Prior", REFERENCE.colour, x=max(PRIOR_PLACES, key=distance_to_a_posterior), y=1, yanchor="bottom"),
    ]
    middle = float(np.mean([kappa.posterior.mode for kappa in kappas.both]))
    taller = None
    for kappa in sorted(kappas.both, key=lambda kappa: -kappa.posterior.density.max()):
        place = _above_the_peak(kappa, middle, top)
        if (
            taller
            and abs(place.x - taller.x) < place.half_width + taller.half_width
            and taller.y - place.y < 0.09 * top
        ):
            place = place._replace(y=taller.y + 0.08 * top)  # they would collide, so it goes a line higher
        taller = place
        name = f"<b>{short_name(kappa)}</b>" if kappa is chosen else short_name(kappa)
        labels.append(_label(name, look_of(kappa).colour, x=place.x, y=place.y, yanchor="bottom"))
    return labels


class _Place(NamedTuple):
    x: float
    y: float
    half_width: float


def _above_the_peak(kappa: Kappa, middle: float, top: float) -> _Place:
    """Where a posterior's label goes: within the chart, and leaning away from the `middle` of two near peaks."""
    posterior, half_width = kappa.posterior, LETTER * len(short_name(kappa)) / 2
    x = posterior.mode
    if abs(x - middle) < CROWDED:
        x += np.sign(x - middle) * half_width
    x = float(np.clip(x, half_width - 0.48, 0.48 - half_width))
    y = float(np.clip(posterior.density.max(), 1 + 0.06 * top, 0.8 * top))  # clear of the prior, and of the top
    return _Place(x, y + 0.02 * top, half_width)


def _label(text: str, colour: str, **place: object) -> Spec:
    return {"text": text, "font": {"color": colour, "size": 14}, "showarrow": False, **place}


def steps_chart(kappas: Kappas, chosen: Kappa, net: NetFit) -> Chart:
    """The way from the paper's κ to the net κ, a row for each allowance. That of the chosen κ is in bold."""
    stages: list[Kappa | Estimate] = [kappas.paper, *net.stages]
    rows, names = np.arange(len(stages)), [short_name(kappas.paper), *ALLOWANCES]
    chosen_row = len(stages) - 1 if chosen.is_net else 0
    marks = []
    for row, stage in enumerate(stages):
        size = 13 if row == chosen_row else 8
        marks.append(
            kappa_marks(URN if row else PAPER, names[row], [stage.posterior.summary(stage.at_limit)], [row], size=size)
        )
    centres = [mark["x"][0] for mark in marks]
    top, bottom = -0.5, len(stages) - 0.5
    traces = [
        trace(BERNOULLI, [0, 0], [top, bottom], name="κ = 0"),
        trace(URN, centres, rows, name="Path", line={"color": URN.faded(0.4), "width": 1.5}, hoverinfo="skip"),
        *marks,
    ]

    names[chosen_row] = f"<b>{names[chosen_row]}</b>"
    x = axis("κ", range=[-0.56, 0.56], tickvals=[-0.5, 0, 0.5])
    y = axis(range=[bottom, top], tickvals=rows, ticktext=names)
    caption = f"Each row allows for one more thing. {bars_caption(stages)}"
    return Chart(
        "kappa_steps", "Where κ comes from", caption, figure(traces, x, y, showlegend=False), {"l": 130, "t": 8}
    )
