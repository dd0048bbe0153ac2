"""The Forecast page's parts: who won, the ranges in prices, and the contest in ticks."""

from typing import Any

import streamlit as st

from urncore.charts.tick_contest import tick_charts
from urncore.charts.volatility import volatility_charts
from urncore.evidence.volatility import Volatility
from urncore.pipeline.forecasting import Forecast
from urncore.report import facts
from urncore.report.command_line import command_for_file
from urncore.report.document import forecast_report
from urncore.report.exports import to_json
from urncore.ui.widgets import (
    download,
    show_cautions,
    show_figure,
    show_light_chart,
    show_remedies,
    show_rows,
)
from urncore.ui.workspace import Workspace
from urncore.words.quantities import unbroken
from urncore.words.volatility import move_shortage, range_in_prices, shorter_blocks

FIT_ONLY = ("methods", "windows", "autocorrelation_n")


def show_winner(workspace: Workspace, forecast: Forecast) -> None:
    analysis = forecast.analysis
    place: Any = st
    if forecast.volatility and not forecast.void:
        figures, place = st.container(key="lead").columns([1, 1.2], gap="small", border=True)
        with figures.container(horizontal=True, key="outlook"):
            for figure in facts.forecast_figures(forecast.volatility, analysis.evidence):
                show_figure(figure)
    with place.container(key="verdict", gap="xsmall"):
        st.header(forecast.headline, anchor=False)
        st.container(key="summary").markdown(unbroken(forecast.volatility_summary))
        if forecast.volatility and not forecast.void:
            show_remedies(shorter_blocks(forecast.volatility), workspace)
        elif not forecast.void:
            show_remedies(move_shortage(analysis.evidence, analysis.series, analysis.settings.n_steps)[1], workspace)
        show_cautions([caution for caution in forecast.cautions if caution.kind == "alarm"], workspace)


def show_ranges(workspace: Workspace, volatility: Volatility) -> None:
    # The live charts' margins are fixed, so the prices' own length sets that of the fan.
    margins = ({"l": 70}, {"l": 14 + 9 * max(map(len, range_in_prices(volatility).split()))})
    columns = st.container(key="ranges").columns([1.7, 1], gap="medium")
    for column, chart, margin in zip(columns, volatility_charts(volatility), margins, strict=True):
        with column.container(gap="xxsmall"):
            show_light_chart(chart, workspace.file.simulated, **margin)


def show_scores(workspace: Workspace, forecast: Forecast) -> None:
    in_prices, in_ticks = st.container(key="below").columns(2, gap="medium", border=True)
    with in_prices:
        st.subheader("The contest in prices", anchor=False)
        if volatility := forecast.volatility:
            show_rows(facts.volatility_rows(volatility, forecast.window))
        st.caption(facts.scoring_note(len(volatility.rows)) if volatility else forecast.volatility_summary)
        show_cautions([caution for caution in forecast.cautions if caution.kind == "note"], workspace)
    with in_ticks:
        st.subheader("The contest in ticks", anchor=False)
        if forecast.backtest:
            show_rows(facts.tick_rows(forecast))
        st.caption(forecast.summary)
    for column, chart in zip(st.container(key="ticks").columns(2, gap="large"), tick_charts(forecast), strict=False):
        with column.container(gap="xxsmall"):
            show_light_chart(chart, workspace.file.simulated, l=80, b=46)


def show_downloads(workspace: Workspace, forecast: Forecast) -> None:
    file, prefix = workspace.file, "simulated_" * workspace.file.simulated
    options = {name: value for name, value in workspace.options.items() if name not in FIT_ONLY}
    options["window"] = forecast.window
    with st.container(horizontal=True):
        download("Report (HTML)", lambda: forecast_report(forecast, file, options), f"{prefix}forecast.html")
        download("Result (JSON)", lambda: to_json(forecast.to_dict()), f"{prefix}forecast.json")
    st.code(command_for_file(file, options, "forecast"), language=None, wrap_lines=True)
