"""The Direction view. Python words the answer for every place of the cost's slider, and the browser picks one."""

from contextlib import suppress
from dataclasses import asdict

import streamlit as st

from urncore.charts.direction import gain_layout
from urncore.charts.explore import round_up
from urncore.charts.style import Spec
from urncore.charts.sweeps import plain
from urncore.errors import InputError
from urncore.evidence.cost import LARGEST_COST, QUOTED_SPREAD, TICK, require_cost
from urncore.evidence.direction import Direction
from urncore.evidence.worth import Gains
from urncore.pipeline.analysis import Analysis
from urncore.pipeline.forecasting import Forecast
from urncore.report.forecast import cost_figure, direction_figures
from urncore.report.outline.forecast import direction_section
from urncore.ui.live import mount
from urncore.ui.workspace import Workspace
from urncore.words.forecast.direction import CAVEAT, UNITS, describe_direction, direction_headline
from urncore.words.glossary import with_terms

SLIDER_STEPS = 100
RESET_LABELS = {TICK: "One tick", QUOTED_SPREAD: "Spread"}


def live_calls(direction: Direction, analysis: Analysis, workspace: Workspace) -> None:
    """Draws the view.

    `direction` has the file's own cost. One that the visitor sets is kept with the series' options.
    """

    def take() -> None:
        if change := st.session_state["calls"].get("change"):
            with suppress(InputError):  # the browser has already said what is wrong with it
                require_cost(change.get("cost"))
                workspace.update({"cost": change.get("cost")})

    current = direction.at_cost(workspace.cost)
    gains, own = direction.gains, direction.gains.cost
    dragged = [direction.at_cost(cost) for cost in _slider_costs(gains)]
    # The horizon that is reported can change with the cost, and the charts mark it.
    by_horizon = {each.gains.reported.moves: each for each in (*reversed(dragged), current)}
    data = {
        "current": _frame(current, analysis),
        "frames": [_frame(each, analysis) for each in dragged],
        "charts": {str(moves): _charts(each, analysis) for moves, each in by_horizon.items()},
        "unit": UNITS[gains.unit],
        "reset": RESET_LABELS[own.source] if own else "Clear",
        "given": current is not direction,
        "largest": LARGEST_COST,
        "caveat": CAVEAT,
    }
    mount("calls", plain(data), on_change_change=take)


def _charts(direction: Direction, analysis: Analysis) -> list[Spec]:
    section = direction_section(Forecast(analysis, direction=direction))
    return [asdict(chart) for chart in (item.chart() for item in section.items if item.chart) if chart]


def _slider_costs(gains: Gains) -> list[float]:
    """From 0 to a round number that is twice any gain or cost in the picture."""
    figures = [gains.reported.gain.mean, gains.reported.late_gain.margin, gains.cost.amount if gains.cost else 0]
    figures += [holding.late_gain.mean for holding in gains.holdings if gains.is_clear(holding.late_gain)]
    top = round_up(2 * max(*figures, 1e-12))
    return [float(f"{top * step / SLIDER_STEPS:.6g}") for step in range(SLIDER_STEPS + 1)]


def _frame(direction: Direction, analysis: Analysis) -> Spec:
    """All the words and figures that change with the cost."""
    gains, evidence = direction.gains, analysis.evidence
    return {
        "cost": gains.cost.amount if gains.cost else None,
        "moves": gains.reported.moves,
        "source": cost_figure(gains).detail,
        "headline": direction_headline(direction, evidence),
        "summary": with_terms(describe_direction(direction, evidence, analysis.series)),
        "layouts": {"gains": gain_layout(gains)},
        "figures": [asdict(figure) for figure in direction_figures(direction)],
    }
