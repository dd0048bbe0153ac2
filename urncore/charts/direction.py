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
from urncore.inference.direction.gains import Z_95, Gain
from urncore.inference.direction.next_move import GUESS
from urncore.prices.series import PriceSeries
from urncore.words.forecast.direction import MODEL_NAMES, UNITS, amount, held_for, urn_rank_sentence
from urncore.words.horizons import clock

LOOKS = {GUESS: BERNOULLI, "urn": URN}
FURTHEST_COST = 4  # times the largest gain. A cost beyond that would flatten the gains, so it is drawn at the edge


def hit_rate_chart(direction: Direction) -> Chart:
    """A row for each model, with the share of its calls that were right and the 95% interval of that."""
    rates = direction.ranking.hit_rates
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
    caption = f"{direction.ranking.n_calls:,} calls, with 95% intervals. {urn_rank_sentence(direction)}"
    return Chart("hit_rates", "Calling the next move", caption, figure(traces, x | {"nticks": 4}, y, showlegend=False))


def gain_chart(gains: Gains, evidence: Evidence) -> Chart:
    """The gain per call at each horizon, with its 95% interval, against the cost. The answer can be read off it."""
    holdings = gains.holdings
    moves = np.array([holding.moves for holding in holdings], float)
    left, right = moves[0] / 1.5, moves[-1] * 1.5
    late = _gains(LATE, moves, [holding.late_gain for holding in holdings])
    symbols = [LATE.marker if gains.is_clear(holding.late_gain) else f"{LATE.marker}-open" for holding in holdings]
    late["marker"] |= {"symbol": symbols, "size": 12}
    at_once = _gains(AT_ONCE, moves, [holding.gain for holding in holdings])
    at_once["opacity"] = 0.55
    at_once["error_y"] |= {"width": 0, "thickness": 1}
    traces = [at_once, late, _cost_line(gains, [left, right], np.ones(2))]
    labels = [f"{each.moves}<br>{clock(gains.spans[each.moves], evidence.timing, short=True)}" for each in holdings]
    log_range = np.log10([left, right]).tolist()
    x = axis("Moves held", type="log", range=log_range, tickvals=moves, ticktext=labels, tickangle=0)
    drawn = figure(traces, x, {})
    drawn["layout"] |= gain_layout(gains)

    clear = any(gains.is_clear(holding.late_gain) for holding in holdings)
    filled = "Filled late gains stand out" if clear else "No late gain stands out"
    caption = f"Before the cost, with 95% intervals. {filled} from chance, allowing for the holding times tried."
    return Chart("gains", "Gain against holding time", caption, drawn)


def gain_layout(gains: Gains) -> Spec:
    """What changes with the cost in the chart of gains: its height, and the horizon that is shaded."""
    ends = [end for holding in gains.holdings for gain in (holding.gain, holding.late_gain) for end in gain.interval]
    low, high = min(*ends, 0), max(*ends, 0)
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
    room = 0.06 * (high - low)
    y = axis(
        f"Gain per call ({UNITS[gains.unit]})",
        range=[low - room, high + room],
        zeroline=True,
        zerolinecolor=REFERENCE.faded(0.6),
    )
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
    reach = [Z_95 * gain.standard_error for gain in points]
    marker = {
        "color": look.colour,
        "symbol": f"{look.marker}-open",
        "size": 8,
        "line": {"width": 2, "color": look.colour},
    }
    more = {"marker": marker, "line": {"color": look.colour, "width": 1.5}, "error_y": error_bars(look, reach, reach)}
    return trace(look, moves, [gain.mean for gain in points], "lines+markers", **more)


def _cost_line(gains: Gains, x: np.ndarray | list[float], round_trips: np.ndarray) -> Spec:
    """The cost of so many round trips, as a line.

    `customdata` is what the browser multiplies by the cost while that is dragged.
    """
    cost = gains.cost.amount if gains.cost else 0.0
    return trace(COST, x, cost * round_trips, customdata=round_trips, visible=gains.cost is not None)
