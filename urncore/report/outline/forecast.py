"""The outline of a forecast: its two views, and what each of them shows."""

from collections.abc import Callable
from functools import partial

from urncore.charts.direction import gain_chart, hit_rate_chart, running_gain_chart
from urncore.charts.style import Chart
from urncore.charts.volatility import price_fan_chart, range_chart, rolling_kappa_chart
from urncore.pipeline.analysis import Analysis
from urncore.pipeline.forecasting import DIRECTION, VOLATILITY, Forecast, opening_view
from urncore.prices.series import PriceSeries
from urncore.report import forecast as facts
from urncore.report import tables
from urncore.report.outline.fit import FIRST, FURTHER, fit_outline
from urncore.report.outline.items import Item, Outline, Section, items_of


def forecast_outline(forecast: Forecast, leading: str | None = None) -> Outline:
    """Both views, with the `leading` one first: by default, that which the page opens on. Two alike count as one."""
    views = {DIRECTION: direction_section(forecast), VOLATILITY: volatility_section(forecast)}
    first = leading or opening_view(forecast.analysis)
    return {first: views[first]} | {view: section for view, section in views.items() if section != views[first]}


def every_item(result: Analysis | Forecast) -> list[Item]:
    """Those of a fit; or those of a forecast, after those of its fit."""
    if isinstance(result, Analysis):
        return items_of(fit_outline(result))
    return [*every_item(result.analysis), *items_of(forecast_outline(result))]


def direction_section(forecast: Forecast) -> Section:
    direction, evidence, series = forecast.direction, forecast.analysis.evidence, forecast.analysis.series
    if direction is None:
        return Section(*forecast.answers()[DIRECTION], [])
    gains = direction.gains
    items = [
        Item("gains", FIRST, partial(gain_chart, gains, evidence), partial(facts.gains_listing, gains, evidence)),
        _through_time("running_gain", partial(running_gain_chart, gains, evidence, series), series),
        Item("hit_rates", FIRST, partial(hit_rate_chart, direction), partial(facts.hit_rate_listing, direction)),
        Item("calls", FURTHER, table=partial(tables.calls_table, series, gains)),
    ]
    figures = [*facts.direction_figures(direction), facts.cost_figure(gains)]
    return Section(*forecast.answers()[DIRECTION], items, figures)


def volatility_section(forecast: Forecast) -> Section:
    volatility, series = forecast.volatility, forecast.analysis.series
    if volatility is None:
        return Section(*forecast.answers()[VOLATILITY], [])
    items = [
        _through_time("volatility", partial(range_chart, volatility), series),
        Item("price_fan", FIRST, partial(price_fan_chart, volatility)),
    ]
    if forecast.has_kappa_through_time:
        items.append(_through_time("rolling_kappa", partial(rolling_kappa_chart, forecast), series))
    items.append(Item("volatility_scores", FIRST, listing=partial(facts.scores_listing, volatility)))
    figures = facts.volatility_figures(volatility, forecast.analysis.evidence)
    return Section(*forecast.answers()[VOLATILITY], items, figures)


def _through_time(key: str, chart: Callable[[], Chart], series: PriceSeries) -> Item:
    return Item(key, FIRST, chart, table=lambda: tables.dated(tables.chart_table(chart().figure), series))
