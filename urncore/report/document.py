"""The self-contained HTML report."""

from collections.abc import Mapping, Sequence
from importlib.resources import files
from typing import Any

import jinja2
from plotly.io.json import to_json_plotly
from plotly.offline import get_plotlyjs

from urncore.charts.direction import direction_charts
from urncore.charts.prices import price_chart
from urncore.charts.style import CONFIG, Chart
from urncore.charts.thumbnails import sparkline
from urncore.charts.volatility import volatility_charts
from urncore.pipeline.analysis import Analysis, Settings
from urncore.pipeline.comparison import Entry
from urncore.pipeline.forecasting import DIRECTION, VOLATILITY, Forecast
from urncore.pipeline.origin import Origin
from urncore.report import forecast as outlook
from urncore.report.command_line import command_for_origin
from urncore.report.comparison import (
    comparison_notes,
    comparison_sentence,
    evidence_picture,
    kappa_picture,
    rank,
    screen_rows,
)
from urncore.report.provenance import filter_notes, provenance, reading_facts
from urncore.report.sections import Listing, Section, leading_charts, step_sections
from urncore.version import __version__
from urncore.words.forecast.direction import CAVEAT
from urncore.words.quantities import unbroken
from urncore.words.verdict import headline


def page_charts(result: Analysis | Forecast) -> list[Chart]:
    """The prices, and the main charts of Fit or both views of Forecast."""
    if isinstance(result, Analysis):
        return [*leading_charts(result), price_chart(result.series)]
    evidence, series = result.analysis.evidence, result.analysis.series
    calls = direction_charts(result.direction, evidence, series) if result.direction else []
    return [*calls, *volatility_charts(result), price_chart(series)]


def analysis_report(analysis: Analysis, origin: Origin, digests: Mapping[str, str], chosen: str | None = None) -> str:
    """The verdict and the four steps, as HTML.

    `digests` has the SHA-256 of each file, if known. `chosen` is the key of the κ whose blocks are drawn.
    """
    verdict = Section(
        headline(analysis.evidence),
        unbroken(analysis.summary),
        warnings=[*filter_notes(origin), *(caution.text for caution in analysis.cautions("alarm"))],
    )
    return _render([verdict, *step_sections(analysis, chosen)], **_about(analysis, origin, digests, "fit"))


def forecast_report(forecast: Forecast, origin: Origin, digests: Mapping[str, str]) -> str:
    """Both views as HTML, with the one that the page opens on first."""
    analysis = forecast.analysis
    by_view = {view: Section(title, unbroken(summary)) for view, (title, summary) in forecast.answers().items()}
    _fill_direction(by_view[DIRECTION], forecast)
    _fill_volatility(by_view[VOLATILITY], forecast)
    sections = [by_view[VOLATILITY]] if forecast.void else list(by_view.values())  # both would say the same
    sections[0].warnings = filter_notes(origin) + [
        caution.text for caution in forecast.cautions if caution.kind == "alarm"
    ]
    sections[0].notes = [caution.text for caution in forecast.cautions if caution.kind == "note"]
    return _render(sections, reading=reading_facts(analysis), **_about(analysis, origin, digests, "forecast"))


def _fill_direction(section: Section, forecast: Forecast) -> None:
    direction, evidence = forecast.direction, forecast.analysis.evidence
    if direction:
        section.figures = [*outlook.direction_figures(direction, evidence), outlook.cost_figure(direction.gains)]
        section.leading = direction_charts(direction, evidence, forecast.analysis.series)
        section.tables = [Listing("What the calls gained", outlook.gain_rows(direction.gains, evidence), CAVEAT)]


def _fill_volatility(section: Section, forecast: Forecast) -> None:
    volatility, analysis = forecast.volatility, forecast.analysis
    section.leading = volatility_charts(forecast) or [price_chart(analysis.series)]
    if volatility and not forecast.void:
        section.figures = outlook.volatility_figures(volatility, analysis.evidence)
        rows = outlook.volatility_rows(volatility, forecast.window)
        section.tables = [Listing("The contest in prices", rows, outlook.scoring_note(len(volatility.rows)))]


def _about(analysis: Analysis, origin: Origin, digests: Mapping[str, str], verb: str) -> dict[str, Any]:
    """What a report on one series says of its data."""
    return {
        "subject": f"{origin.title} · {provenance(analysis)}",
        "simulated": origin.simulated,
        "sparkline": sparkline(analysis.series.prices),
        "record": _record(digests, analysis.settings, command_for_origin(origin, verb)),
    }


def comparison_report(
    entries: Sequence[Entry], digests: Mapping[str, str], settings: Settings, command: str, with_worth: bool
) -> str:
    ranked = rank(entries)
    section = Section(
        "Comparison",
        f"{comparison_sentence(ranked, with_worth)}.",
        leading=[evidence_picture(ranked), kappa_picture([row.entry for row in ranked])],
        tables=[Listing("Results", screen_rows(ranked, with_worth))],
    )
    record = _record(digests, settings, command)
    return _render([section], subject=f"{len(entries)} series", reading=comparison_notes(entries), record=record)


def _record(digests: Mapping[str, str], settings: Settings, command: str) -> list[tuple[str, str]]:
    """What it takes to get the same result again."""
    chosen = f"N = {settings.n_steps}; {', '.join(settings.methods)}; {settings.windows} windows; n = {settings.n}"
    return [
        ("Settings", chosen),
        ("Seed", str(settings.seed)),
        ("Version", f"urncore {__version__}"),
        *(("SHA-256", f"{digest}  {name}") for name, digest in digests.items()),
        ("Command", command or "None: the prices were not in a file"),
    ]


def _render(sections: Sequence[Section], **content: Any) -> str:
    """The report's HTML, with Plotly and every figure inside it."""
    template = files(__package__).joinpath("report.html").read_text(encoding="utf-8")
    figures = {chart.key: chart.figure for section in sections for chart in (*section.leading, *section.charts)}
    # Plotly's encoder escapes angle brackets, so no label can close the script element.
    drawings = to_json_plotly({"config": CONFIG, "figures": figures})
    page = jinja2.Environment(autoescape=True).from_string(template)
    return page.render(sections=sections, drawings=drawings, plotly=get_plotlyjs(), **content)
