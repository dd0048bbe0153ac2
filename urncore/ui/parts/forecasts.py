"""The Forecast page's two views, the switch between them, and its downloads."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from urncore.charts.style import Chart
from urncore.charts.thumbnails import sparkline
from urncore.evidence.direction import Direction
from urncore.pipeline.analysis import Analysis
from urncore.pipeline.forecasting import DIRECTION, VOLATILITY, Forecast, opening_view, predict, predict_direction
from urncore.pipeline.sources import digests_of, origin_of
from urncore.prices.notes import Remedy
from urncore.prices.quotes import Quotes
from urncore.reading.source import SIMULATED
from urncore.report.command_line import command_for_origin
from urncore.report.document import forecast_report
from urncore.report.facts import Listing
from urncore.report.outline.forecast import direction_section, every_item, volatility_section
from urncore.report.outline.items import Section
from urncore.report.provenance import provenance
from urncore.ui import address
from urncore.ui.address import VIEWS
from urncore.ui.controls import controlled
from urncore.ui.live import still_chart
from urncore.ui.options import preferences
from urncore.ui.parts.calls import live_calls
from urncore.ui.steps.downloads import offer_downloads
from urncore.ui.widgets import (
    progress_bar,
    show_cautions,
    show_figure,
    show_lines,
    show_remedies,
    show_rows,
    show_summary,
)
from urncore.ui.workspace import Workspace
from urncore.words.forecast.volatility import move_shortage

FIT_ONLY = ("methods", "windows", "autocorrelation_n")


def choose_view(analysis: Analysis) -> str:
    """The view that the address names, or else the one that suits the data. The switch writes to the address."""

    view = address.current().view or opening_view(analysis)
    shown = controlled("view", view, lambda chosen: address.go(view=chosen))
    st.segmented_control(
        "View", VIEWS, default=view, format_func=str.capitalize, required=True, label_visibility="collapsed", **shown
    )
    return view


def show_provenance(workspace: Workspace, analysis: Analysis) -> None:
    """What the result is about, every assumption that was made in reading it, and a small line of the prices."""
    series = analysis.series
    notes = " ".join(note for note in series.reading.notes if note != SIMULATED)
    with st.container(key="provenance", horizontal=True, vertical_alignment="center"):
        if workspace.simulated:
            st.badge("Simulated data", color="violet", icon=":material/science:")
        show_lines(f"{workspace.file.name} · {provenance(analysis)}\n{notes}".strip())
        st.html(workspace.remember("sparkline", workspace.series_key, partial(sparkline, series.prices)), width=320)


def show_direction(workspace: Workspace, analysis: Analysis) -> None:
    """The view that asks whether the next move can be called, and what that is worth."""
    quotes = workspace.quotes()
    with progress_bar():
        direction = workspace.derived("direction", partial(predict_direction, analysis, quotes), "Calling each move …")
    show_cautions(analysis.cautions("alarm"), workspace)
    if direction:
        live_calls(direction, analysis, workspace)
    else:
        with st.container(key="verdict", gap="xsmall"):
            _show_answer(direction_section(Forecast(analysis)))
    with st.container(key="below"):
        show_cautions(analysis.cautions("note"), workspace)
        priced = _at_cost(direction, workspace.cost)
        _show_downloads(workspace, partial(predict, analysis, preferences().window, priced), DIRECTION)


def show_volatility(workspace: Workspace, analysis: Analysis) -> None:
    """The view that asks which model best predicts the size of the next block's change."""
    window = preferences().window
    with progress_bar():
        forecast = workspace.derived("forecast", lambda: predict(analysis, window), "Predicting each block …", window)
    section = volatility_section(forecast)
    _show_winner(workspace, forecast, section)
    contents = workspace.derived("contest", lambda: [item.content() for item in section.items], "", window)
    scores = [content for content in contents if isinstance(content, Listing)]
    if contents:
        _show_contest([content for content in contents if isinstance(content, Chart)], scores)
    with st.container(key="below"):
        for listing in scores:
            st.caption(listing.caption)
        show_cautions([caution for caution in forecast.cautions if caution.kind == "note"], workspace)
        _show_downloads(workspace, partial(_with_direction, forecast, workspace.quotes(), workspace.cost), VOLATILITY)


def _show_answer(section: Section) -> None:
    st.header(section.title, anchor=False)
    show_summary(section.summary)


def _at_cost(direction: Direction | None, cost: float | None) -> Direction | None:
    return direction.at_cost(cost) if direction else None


def _with_direction(forecast: Forecast, quotes: Sequence[Quotes | None], cost: float | None) -> Forecast:
    return replace(forecast, direction=_at_cost(predict_direction(forecast.analysis, quotes), cost))


def _show_winner(workspace: Workspace, forecast: Forecast, section: Section) -> None:
    """The volatility contest's headline, with its figures beside it or, for too few moves, a shorter N to try."""
    analysis = forecast.analysis
    if forecast.volatility:
        left, right = st.container(key="lead").columns([1.6, 1], gap="small", border=True)
        with right.container(horizontal=True, key="outlook"):
            for figure in section.figures:
                show_figure(figure)
        verdict = left.container(key="verdict", gap="xsmall")
    else:
        verdict = st.container(key="verdict", gap="xsmall")
    with verdict:
        _show_answer(section)
        if forecast.volatility is None and not analysis.evidence.untestable:
            shortage = move_shortage(analysis.evidence, analysis.series, analysis.settings.n_steps)
            show_remedies(shortage.remedies, workspace)
        elif forecast.volatility and (shorter := forecast.volatility.shorter):
            show_remedies([Remedy(f"Show N = {shorter.n_steps}", "n_steps", shorter.n_steps)], workspace)
        show_cautions([caution for caution in forecast.cautions if caution.kind == "alarm"], workspace)


def _show_contest(charts: list[Chart], scores: list[Listing]) -> None:
    """Three columns: the ranges predicted so far, the next one, and the models' scores over any other chart."""
    ranges, fan, *others = charts
    past, future, last = st.container(key="ranges").columns([1.75, 1, 1.2], gap="small")
    with past.container(gap="xxsmall"):
        _show_titled(ranges)
    with future.container(gap="xxsmall"):
        _show_titled(fan)
    with last.container(gap="xxsmall", key="scores"):
        for listing in scores:
            show_rows(listing.rows)
        for chart in others:
            _show_titled(chart)


def _show_titled(chart: Chart) -> None:
    st.subheader(chart.title, anchor=False)
    still_chart(chart)
    st.caption(chart.caption)


def _show_downloads(workspace: Workspace, whole_forecast: Callable[[], Forecast], view: str) -> None:
    """Both views are in each download. The one that is not on screen is computed on the click."""
    file = workspace.file
    options = {name: value for name, value in workspace.options.items() if name not in FIT_ONLY}
    options |= {"window": preferences().window, "cost": workspace.cost}
    origin = origin_of(file, options)

    def whole() -> Forecast:
        forecast = whole_forecast()
        return replace(forecast, analysis=replace(forecast.analysis, origin=origin))

    offer_downloads(
        workspace,
        command_for_origin(origin, "forecast"),
        report=lambda: forecast_report(whole(), digests_of(file, options), view),
        result=lambda: whole().to_dict(),
        items=lambda: every_item(whole_forecast()),
        suffix="_forecast",
    )
