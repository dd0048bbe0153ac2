"""Who called the direction best, what the calls gained, and when. A chart's cost line is its last trace."""

import numpy as np

from urncore.charts.prices import time_axis, when
from urncore.charts.style import (
    AT_ONCE,
    BERNOULLI,
    COST,
    LATE,
    REFERENCE,
    RIVAL,
    URN,
    Chart,
    Look,
    Spec,
    axis,
    band,
    error_bars,
    figure,
    shading,
    trace,
)
from urncore.evidence.direction import Direction
from urncore.evidence.verdict import Evidence
from urncore.evidence.worth import Gains
from urncore.inference.direction.gains import Gain, Holding
from urncore.inference.direction.next_move import GUESS
from urncore.prices.series import PriceSeries
from urncore.words.forecast.direction import MODEL_NAMES, UNITS, amount, held_for
from urncore.words.horizons import clock

Z_95 = 1.96
LOOKS = {GUESS: BERNOULLI, "urn": URN}
FURTHEST_COST = 4  # times the largest gain. A cost beyond that would flatten the gains, so it is drawn at the edge


def direction_charts(direction: Direction, evidence: Evidence, series: PriceSeries) -> list[Chart]:
    gains = direction.gains
    return [gain_chart(gains, evidence), running_gain_chart(gains, evidence, series), hit_rate_chart(direction)]


def hit_rate_chart(direction: Direction) -> Chart:
    """A row for each model, with the share of its calls that were right and the 95% interval of that."""
    rates = direction.standings.hit_rates
    traces = [trace(REFERENCE, [50, 50], [-0.5, len(rates) - 0.5], name="Even odds", hoverinfo="skip", opacity=0.3)]
    for row, (model, rate) in enumerate(rates.items()):
        look = LOOKS.get(model, RIVAL)
        reach = [100 * Z_95 * rate.standard_error]
        dot = trace(look, [100 * rate.share], [row], "markers+text", name=MODEL_NAMES[model], cliponaxis=False)
        dot["marker"]["size"] = 12
        label = {"text": [f"{rate.share:.1%}"], "textposition": "top center", "hoverinfo": "skip"}
        traces.append(dot | label | {"error_x": error_bars(look, reach, reach)})

    # The axis holds every interval, and at least 48% to 52%, so that a small lead does not look large.
    ends = [100 * (rate.share + side * Z_95 * rate.standard_error) for rate in rates.values() for side in (-1, 1)]
    low, high = min(*ends, 48), max(*ends, 52)
    x = axis("Calls that were right", range=[low - 0.15 * (high - low), high + 0.15 * (high - low)], ticksuffix="%")
    y = axis(range=[len(rates) - 0.5, -0.7], tickvals=list(range(len(rates))), ticktext=list(MODEL_NAMES.values()))
    caption = f"{direction.standings.n_calls:,} calls, each from earlier moves. Bars are 95% intervals."
    return Chart("hit_rates", "Calling the next move", caption, figure(traces, x | {"nticks": 4}, y, showlegend=False))


def gain_chart(gains: Gains, evidence: Evidence) -> Chart:
    """The gain per call at each horizon, at once and late, against chance and the cost."""
    holdings = gains.holdings
    moves = np.array([holding.moves for holding in holdings], float)
    at_once = [holding.at_once for holding in holdings]
    late = [holding.late for holding in holdings]
    margins = np.array([_chance(holding) for holding in holdings])
    # The band and the cost run on a little past the first and last horizons, to the edges of the chart.
    left, right = moves[0] / 1.5, moves[-1] * 1.5
    band_height = np.pad(margins, 1, mode="edge")
    traces = [
        *band(REFERENCE, "Chance", [left, *moves, right], -band_height, band_height, 0.25),
        _gains(AT_ONCE, moves, at_once),
        _gains(LATE, moves, late),
        _cost_line(gains, [left, right], np.ones(2)),
    ]

    labels = [f"{each.moves}<br>{clock(gains.spans[each.moves], evidence.pace, short=True)}" for each in holdings]
    log_range = np.log10([left, right]).tolist()
    x = axis("Moves held", type="log", range=log_range, tickvals=moves, ticktext=labels, tickangle=0)
    drawn = figure(traces, x, {})
    drawn["layout"] |= gain_layout(gains)

    caption = "The summary's horizon is shaded. Filled points are clear gains."
    filling_differs_from_band = any(
        gain.shown != (gain.mean > margin) for gain, margin in zip(at_once + late, np.tile(margins, 2), strict=True)
    )
    if filling_differs_from_band:
        caption += " Their test discounts wild spells."
    return Chart("gains", "Gain against horizon", caption, drawn)


def _chance(holding: Holding) -> float:
    """The height of the band of chance, which a clear gain always lies above."""
    both = holding.at_once, holding.late
    return min((gain.threshold for gain in both if gain.shown), default=max(gain.margin for gain in both))


def gain_layout(gains: Gains) -> Spec:
    """What changes with the cost in the chart of gains: its height, and the horizon that is shaded."""
    means = [gain.mean for holding in gains.holdings for gain in (holding.at_once, holding.late)]
    chance = max(map(_chance, gains.holdings))
    low, high = min(*means, -chance), max(*means, chance)
    shapes, notes = [shading(URN, gains.reported.moves / 1.3, gains.reported.moves * 1.3, 0.14)], []
    cost = gains.cost.amount if gains.cost else 0
    if cost < FURTHEST_COST * high:
        high = max(high, cost)
    else:
        high *= 1.3
        top = {"xref": "paper", "yref": "paper"}
        line = {"color": COST.colour, "dash": "dash", "width": 2}
        shapes.append({"type": "line", **top, "x0": 0, "x1": 1, "y0": 0.99, "y1": 0.99, "line": line})
        words = f"↑ The cost, {amount(cost, gains)}, is far above"
        notes.append({"text": words, **top, "x": 1, "y": 0.99, "yanchor": "top", "showarrow": False})
    y = axis(f"Gain per call ({UNITS[gains.unit]})", range=[1.08 * low, 1.12 * high])
    return {"yaxis": y, "shapes": shapes, "annotations": notes}


def running_gain_chart(gains: Gains, evidence: Evidence, series: PriceSeries) -> Chart:
    """The late gain of the reported calls, added up through time, against chance and the cost."""
    path = gains.reported.path
    x = when(series, gains.rows[path.moves])
    traces = [
        *band(REFERENCE, "Chance", x, -path.margin, path.margin, 0.25),
        trace(LATE, x, path.total),
        _cost_line(gains, x, path.round_trips),
    ]
    low, high = min(path.total.min(), -path.margin[-1]), max(path.total.max(), path.margin[-1])
    across = time_axis(series) | {"range": x[[0, -1]].tolist(), "nticks": 4}
    y = axis(f"Total ({UNITS[gains.unit]})", range=[1.05 * low, 1.1 * high], tickformat="~s" if high > 1000 else "")
    caption = f"Each call is held for {held_for(gains, evidence)}, with one stake in all."
    return Chart("running_gain", "The late gain, added up", caption, figure(traces, across, y))


def _gains(look: Look, moves: np.ndarray, points: list[Gain]) -> Spec:
    """A line through the gains, with filled markers for those that are clear."""
    symbols = [look.marker if gain.shown else f"{look.marker}-open" for gain in points]
    marker = {"color": look.colour, "symbol": symbols, "size": 10, "line": {"width": 2, "color": look.colour}}
    return trace(look, moves, [gain.mean for gain in points], "lines+markers", marker=marker)


def _cost_line(gains: Gains, x: np.ndarray | list[float], round_trips: np.ndarray) -> Spec:
    """The cost of so many round trips, as a line.

    `customdata` is what the browser multiplies by the cost while that is dragged.
    """
    cost = gains.cost.amount if gains.cost else 0.0
    return trace(COST, x, cost * round_trips, customdata=round_trips, visible=gains.cost is not None)
