"""The Direction view. Python words the answer for every place of the cost's slider, and the browser picks one."""

from contextlib import suppress
from dataclasses import asdict

import streamlit as st

from urncore.charts.direction import direction_charts
from urncore.charts.explore import round_up
from urncore.charts.style import Spec
from urncore.charts.sweeps import plain
from urncore.errors import InputError
from urncore.evidence.cost import QUOTED_SPREAD, TICK, require_cost
from urncore.evidence.direction import Direction
from urncore.pipeline.analysis import Analysis
from urncore.report.forecast import cost_figure, direction_figures
from urncore.ui.live import mount
from urncore.ui.workspace import Workspace
from urncore.words.direction import CAVEAT, UNITS, describe_direction, direction_headline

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
    own, holding = direction.cost, direction.reported
    top = round_up(
        2 * max(holding.at_once.mean, holding.late.mean, holding.late.margin, own.amount if own else 0, 1e-12)
    )
    costs = [float(f"{top * step / SLIDER_STEPS:.6g}") for step in range(SLIDER_STEPS + 1)]
    charts = direction_charts(current, analysis.evidence, analysis.series)
    data = {
        "current": _frame(current, analysis),
        "frames": [_frame(direction.at_cost(cost), analysis) for cost in costs],
        "charts": {chart.key: asdict(chart) for chart in charts},
        "unit": UNITS[direction.unit],
        "reset": RESET_LABELS[own.source] if own else "Clear",
        "given": current is not direction,
        "caveat": CAVEAT,
    }
    mount("calls", plain(data), on_change_change=take)


def _frame(direction: Direction, analysis: Analysis) -> Spec:
    return {
        "cost": direction.cost.amount if direction.cost else None,
        "source": cost_figure(direction).detail,
        "headline": direction_headline(direction, analysis.evidence),
        "summary": describe_direction(direction, analysis.evidence, analysis.series),
        "figures": [asdict(figure) for figure in direction_figures(direction)],
    }
