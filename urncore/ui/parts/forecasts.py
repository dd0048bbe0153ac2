"""The Forecast page's two views, the switch between them, and its downloads."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from urncore.charts.direction import direction_charts
from urncore.charts.style import Chart
from urncore.charts.thumbnails import sparkline
from urncore.charts.volatility import volatility_charts
from urncore.evidence.direction import Direction
from urncore.evidence.volatility import Volatility
from urncore.pipeline.analysis import Analysis
from urncore.pipeline.forecasting import Forecast, opening_view, predict, predict_direction
from urncore.pipeline.sources import origin_of
from urncore.prices.notes import Remedy
from urncore.prices.quotes import Quotes
from urncore.reading.source import SIMULATED
from urncore.report import forecast as outlook
from urncore.report.command_line import command_for_origin
from urncore.report.document import forecast_report
from urncore.report.exports import arrow_csv, chart_csv, to_json
from urncore.report.provenance import provenance
from urncore.report.tables import calls_table
from urncore.ui import address
from urncore.ui.address import VIEWS
from urncore.ui.controls import showing
from urncore.ui.live import still_chart
from urncore.ui.live.calls import live_calls
from urncore.ui.options import preferences
from urncore.ui.widgets import (
    download,
    progress_bar,
    show_cautions,
    show_figure,
    show_lines,
    show_remedies,
    show_rows,
    show_summary,
)
from urncore.ui.workspace import Workspace
from urncore.words.forecast.direction import describe_direction, direction_headline
from urncore.words.forecast.volatility import move_shortage, range_in_prices

FIT_ONLY = ("methods", "windows", "autocorrelation_n")


def choose_view(analysis: Analysis) -> str:
    """The view that the address names, or else the one that suits the data. The switch writes to the address."""

    view = address.current().view or opening_view(analysis)
    shown = showing("view", view, lambda chosen: address.go(view=chosen))
    st.segmented_control(
        "View", VIEWS, default=view, format_func=str.capitalize, required=True, label_visibility="collapsed", **shown
    )
    return view


def show_provenance(workspace: Workspace, analysis: Analysis) -> None:
    """What the result is about, every assumption that was made in reading it, and a small line of the prices."""
    series = analysis.series
    notes = " ".join(note for note in series.reading.notes if note != SIMULATED)
    with st.container(key="provenance", horizontal=True, vertical_alignment="center"):
        if workspace.file.simulated:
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
            st.header(direction_headline(None, analysis.evidence), anchor=False)
            show_summary(describe_direction(None, analysis.evidence, analysis.series))
    with st.container(key="below"):
        show_cautions(analysis.cautions("note"), workspace)
        priced = _at_cost(direction, workspace.cost)
        if priced:
            calls = partial(calls_table, analysis.series, priced.gains)
            download("Every call (CSV)", lambda: arrow_csv(calls()), workspace.download_name("calls.csv"), quiet=True)
            _show_chart_downloads(workspace, direction_charts(priced, analysis.evidence, analysis.series))
        _show_downloads(workspace, partial(predict, analysis, preferences().window, priced))


def show_volatility(workspace: Workspace, analysis: Analysis) -> None:
    """The view that asks which model best predicts the size of the next block's change."""
    window = preferences().window
    with progress_bar():
        forecast = workspace.derived("forecast", lambda: predict(analysis, window), "Predicting each block …", window)
    _show_winner(workspace, forecast)
    if forecast.volatility:
        _show_contest(workspace, forecast, forecast.volatility)
    with st.container(key="below"):
        if forecast.volatility:
            st.caption(outlook.scoring_note(len(forecast.volatility.rows)))
        show_cautions([caution for caution in forecast.cautions if caution.kind == "note"], workspace)
        _show_chart_downloads(workspace, volatility_charts(forecast))
        _show_downloads(workspace, partial(_with_direction, forecast, workspace.quotes(), workspace.cost))


def _at_cost(direction: Direction | None, cost: float | None) -> Direction | None:
    return direction.at_cost(cost) if direction else None


def _with_direction(forecast: Forecast, quotes: Quotes | None, cost: float | None) -> Forecast:
    return replace(forecast, direction=_at_cost(predict_direction(forecast.analysis, quotes), cost))


def _show_winner(workspace: Workspace, forecast: Forecast) -> None:
    """The volatility contest's headline, with its figures beside it or, for too few moves, a shorter N to try."""
    analysis = forecast.analysis
    if forecast.volatility:
        left, right = st.container(key="lead").columns([1.2, 1], gap="small", border=True)
        with right.container(horizontal=True, key="outlook"):
            for figure in outlook.volatility_figures(forecast.volatility, analysis.evidence):
                show_figure(figure)
        verdict = left.container(key="verdict", gap="xsmall")
    else:
        verdict = st.container(key="verdict", gap="xsmall")
    with verdict:
        st.header(forecast.volatility_headline, anchor=False)
        show_summary(forecast.volatility_summary)
        if forecast.volatility is None and not analysis.evidence.untestable:
            shortage = move_shortage(analysis.evidence, analysis.series, analysis.settings.n_steps)
            show_remedies(shortage.remedies, workspace)
        elif forecast.volatility and (shorter := forecast.volatility.shorter):
            show_remedies([Remedy(f"Show N = {shorter.n_steps}", "n_steps", shorter.n_steps)], workspace)
        show_cautions([caution for caution in forecast.cautions if caution.kind == "alarm"], workspace)


def _show_contest(workspace: Workspace, forecast: Forecast, volatility: Volatility) -> None:
    """Three columns: the ranges predicted so far, the next one, and the models' scores."""
    ranges, fan, *rolling = volatility_charts(forecast)
    past, future, scores = st.container(key="ranges").columns([1.75, 1, 1.2], gap="small")
    with past.container(gap="xxsmall"):
        _show_titled(ranges, l=70, t=48, b=44)
    with future.container(gap="xxsmall"):
        # The live charts' margins are fixed, so the prices' own length sets that of the fan.
        _show_titled(fan, l=14 + 9 * max(map(len, range_in_prices(volatility).split())), t=48)
    with scores.container(gap="xxsmall", key="scores"):
        rows = outlook.volatility_rows(volatility, forecast.window)
        show_rows([{name: cell for name, cell in row.items() if name != outlook.LEARNS_FROM} for row in rows])
        for chart in rolling:
            _show_titled(chart, l=52, t=4, b=24)


def _show_titled(chart: Chart, **margin: int) -> None:
    st.subheader(chart.title, anchor=False)
    still_chart(chart, chart.key, **margin)
    st.caption(chart.caption)


def _show_chart_downloads(workspace: Workspace, charts: list[Chart]) -> None:
    with st.container(horizontal=True, gap="medium"):
        for chart in charts:
            name = workspace.download_name(f"{chart.key}.csv")
            download(f"{chart.title} (CSV)", partial(chart_csv, chart.figure), name, quiet=True)


def _show_downloads(workspace: Workspace, whole_forecast: Callable[[], Forecast]) -> None:
    """Both views are in each download. The one that is not on screen is computed on the click."""
    file = workspace.file
    options = {name: value for name, value in workspace.options.items() if name not in FIT_ONLY}
    options |= {"window": preferences().window, "cost": workspace.cost}
    origin = origin_of(file, options)
    with st.container(horizontal=True):
        name = workspace.download_name("forecast")
        download("Report (HTML)", lambda: forecast_report(whole_forecast(), origin, file.digests), f"{name}.html")
        download("Result (JSON)", lambda: to_json(whole_forecast().to_dict()), f"{name}.json")
    st.code(command_for_origin(origin, "forecast"), language=None, wrap_lines=True)
