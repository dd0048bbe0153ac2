"""The self-contained HTML report."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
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
from urncore.errors import listing
from urncore.pipeline.analysis import Analysis, Settings
from urncore.pipeline.comparison import Entry
from urncore.pipeline.forecasting import DIRECTION, VOLATILITY, Forecast
from urncore.pipeline.origin import Origin
from urncore.pipeline.ranking import rank
from urncore.report import forecast as outlook
from urncore.report.command_line import command_for_origin
from urncore.report.comparison import (
    comparison_notes,
    comparison_sentence,
    evidence_picture,
    grouped_rows,
    kappa_picture,
    leaders_sentence,
    summary_of,
    worth_a_look,
)
from urncore.report.provenance import filter_notes, provenance, reading_facts
from urncore.report.sections import Brief, Listing, Section, leading_charts, step_sections
from urncore.version import __version__
from urncore.words import scope
from urncore.words.forecast.direction import CAVEAT
from urncore.words.quantities import unbroken
from urncore.words.set_aside import set_aside_notes
from urncore.words.verdict import headline

FIRST_CHARTS = ("by_scale", "by_date", "posterior", "block_histogram")
MOST_LEADERS, FIRST_ROWS = 5, 20  # what fits on a comparison's first page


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
        notes=set_aside_notes(analysis.series),
    )
    steps = step_sections(analysis, chosen)
    drawn = {chart.key: chart for step in steps for chart in step.leading}
    verdict.leading = [_on_first_page(drawn[key]) for key in FIRST_CHARTS if key in drawn]
    findings = [("Kim & Jo's κ", analysis.kappa_summary)] if analysis.fits else []
    verdict.brief = Brief(*scope.of_a_fit(analysis.evidence), "Does the urn describe them?", findings)
    return _render([verdict, *steps], **_about(analysis, origin, digests, "fit"))


def _on_first_page(chart: Chart) -> Chart:
    """Under a key of its own, since the chart comes again further on."""
    return replace(chart, key=f"first_{chart.key}")


def forecast_report(forecast: Forecast, origin: Origin, digests: Mapping[str, str]) -> str:
    """Both views as HTML, with the one that the page opens on first."""
    analysis = forecast.analysis
    by_view = {view: Section(title, unbroken(summary)) for view, (title, summary) in forecast.answers().items()}
    _fill_direction(by_view[DIRECTION], forecast)
    _fill_volatility(by_view[VOLATILITY], forecast)
    # Of a series that cannot be tested, both views would say the same.
    sections = [by_view[VOLATILITY]] if analysis.evidence.untestable else list(by_view.values())
    sections[0].warnings = filter_notes(origin) + [
        caution.text for caution in forecast.cautions if caution.kind == "alarm"
    ]
    notes = [caution.text for caution in forecast.cautions if caution.kind == "note"]
    sections[0].notes = set_aside_notes(analysis.series) + notes
    tested = scope.of_a_forecast(bool(forecast.direction), bool(forecast.volatility))
    other = [(section.headline, section.summary) for section in sections[1:]]
    sections[0].brief = Brief(*tested, "The other question", other)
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
    if volatility:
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
    """A first page with the finding and the series that matter, and then all of them."""
    ranked = rank(entries)
    first = Section(comparison_sentence(ranked, with_worth), leaders_sentence(ranked))
    picture = _on_first_page(evidence_picture(ranked[:FIRST_ROWS]))
    if len(ranked) > FIRST_ROWS:
        picture = replace(picture, caption=f"The first {FIRST_ROWS} of {len(ranked):,}. {picture.caption}")
    first.leading = [picture]
    leaders = [(row.name, summary_of(row)) for row in worth_a_look(ranked)[:MOST_LEADERS]]
    first.brief = Brief(*scope.of_a_comparison(with_worth), "The series that matter", leaders)

    tables = [Listing(name, rows) for name, rows in grouped_rows(ranked, with_worth).items()]
    pictures = Section("The evidence, and the net κ", "", leading=[evidence_picture(ranked), kappa_picture(ranked)])
    return _render(
        [first, Section("Every series", "", tables=tables), pictures],
        subject=f"{len(entries):,} series in {listing(list(dict.fromkeys(entry.name for entry in entries)), 3)}",
        reading=comparison_notes(entries),
        record=_record(digests, settings, command or "None: this holds examples, or corrections made on the page"),
    )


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
