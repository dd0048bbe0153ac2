"""The self-contained HTML report."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from importlib.resources import files
from typing import Any

import jinja2
from plotly.io.json import to_json_plotly
from plotly.offline import get_plotlyjs

from urncore.charts.comparison import comparison_chart
from urncore.charts.direction import direction_charts
from urncore.charts.fit import fit_charts, steps_chart
from urncore.charts.prices import price_chart, price_dots_chart
from urncore.charts.sampler import corner_chart, draws_chart
from urncore.charts.scans import prior_width_chart, scale_charts
from urncore.charts.sparkline import sparkline
from urncore.charts.style import CONFIG, Chart
from urncore.charts.verdict import verdict_charts
from urncore.charts.volatility import volatility_charts
from urncore.inference.kappa.scans import paper_table
from urncore.inference.kappa.views import NET, PAPER
from urncore.pipeline.analysis import Analysis, Settings, with_cross_check
from urncore.pipeline.comparison import Entry
from urncore.pipeline.forecasting import DIRECTION, VOLATILITY, Forecast
from urncore.pipeline.origin import Origin
from urncore.report import facts, kappa
from urncore.report import forecast as outlook
from urncore.report.command_line import command_for_origin
from urncore.report.comparison import comparison_notes, comparison_rows, comparison_sentence
from urncore.report.provenance import provenance, reading_facts
from urncore.version import __version__
from urncore.words.direction import CAVEAT
from urncore.words.paper_fit import AUTOCORRELATION_CAVEAT
from urncore.words.quantities import unbroken
from urncore.words.verdict import headline


@dataclass(frozen=True)
class Listing:
    title: str
    rows: facts.Rows
    caption: str = ""


@dataclass
class Section:
    """One answer, and what stands behind it, in the order in which they are shown."""

    headline: str
    summary: str
    warnings: list[str] = field(default_factory=list)
    figures: list[facts.Figure] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    leading: list[Chart] = field(default_factory=list)
    checks: list[facts.Figure] = field(default_factory=list)
    charts: list[Chart] = field(default_factory=list)
    tables: list[Listing] = field(default_factory=list)


def leading_charts(analysis: Analysis) -> list[Chart]:
    """The charts of the Fit page's first screen, as it opens."""
    if analysis.evidence.void:
        return [price_dots_chart(analysis.series)]
    charts = verdict_charts(analysis.evidence, analysis.series)
    view = analysis.kappas.opening if analysis.fits else PAPER
    if analysis.has_blocks(view):
        charts += [swept.chart for swept in fit_charts(analysis, view).values()]
        if analysis.net:
            charts.append(steps_chart(analysis.kappas, view))
    return charts


def page_charts(result: Analysis | Forecast) -> list[Chart]:
    """The prices, and the first screen of Fit or both views of Forecast."""
    if isinstance(result, Analysis):
        return [*leading_charts(result), price_chart(result.series)]
    evidence, series = result.analysis.evidence, result.analysis.series
    calls = direction_charts(result.direction, evidence, series) if result.direction else []
    return [*calls, *volatility_charts(result), price_chart(series)]


def analysis_report(analysis: Analysis, origin: Origin, digests: Mapping[str, str]) -> str:
    """The report as HTML. `digests` has the SHA-256 of each file, where those are at hand."""
    section = Section(
        headline(analysis.evidence),
        unbroken(analysis.summary),
        warnings=[caution.text for caution in analysis.cautions("alarm")],
        notes=[caution.text for caution in analysis.cautions("note")],
        leading=leading_charts(analysis),
        charts=[price_chart(analysis.series)],
    )
    if analysis.diagnosis and not analysis.evidence.void:
        _add_checks(section, analysis)
    if analysis.fits and not analysis.evidence.void:
        _add_kappas(section, analysis)
    return _render([section], **_about(analysis, origin, digests, "fit"))


def _add_checks(section: Section, analysis: Analysis) -> None:
    settings, view = analysis.settings, analysis.kappas.opening
    test = analysis.cross_check or with_cross_check(analysis).cross_check
    section.checks += [*facts.check_figures(analysis.evidence.checks), facts.cross_check_figure(test, analysis.verdict)]
    section.charts += scale_charts(analysis)
    if kappa.odds_are_given(analysis, view):
        section.charts.append(prior_width_chart(analysis, view))
    rows = kappa.paper_rows(paper_table(analysis.ticks, settings.methods[0], settings.windows, settings.seed))
    section.tables.append(Listing("The paper's table for this file", rows, AUTOCORRELATION_CAVEAT))


def _add_kappas(section: Section, analysis: Analysis) -> None:
    """The opening view's figures lead, and those of every other fit follow the checks."""
    view, net = analysis.kappas.opening, analysis.net
    section.figures = kappa.view_figures(analysis, view)
    section.notes.insert(0, kappa.finding(analysis))
    if net and view == PAPER:
        section.checks += kappa.view_figures(analysis, NET)
    if net:
        section.checks += kappa.allowance_figures(net, analysis.evidence.n_moves)
    for fit in analysis.fits.values():
        if view == NET or fit is not analysis.fit:
            section.checks += kappa.view_figures(analysis, PAPER, fit)
    if analysis.chains:
        section.charts.append(draws_chart(analysis.fit.posterior, analysis.chains[analysis.fit.method]))
    if analysis.chains and net:
        section.charts.append(corner_chart(net.posterior, analysis.chains[NET]))


def forecast_report(forecast: Forecast, origin: Origin, digests: Mapping[str, str]) -> str:
    analysis, evidence = forecast.analysis, forecast.analysis.evidence
    by_view = {view: Section(title, unbroken(summary)) for view, (title, summary) in forecast.answers().items()}
    if direction := forecast.direction:
        section = by_view[DIRECTION]
        section.figures = [*outlook.direction_figures(direction), outlook.cost_figure(direction)]
        section.leading = direction_charts(direction, evidence, analysis.series)
        section.tables = [Listing("What the calls gained", outlook.gain_rows(direction, evidence), CAVEAT)]
    section = by_view[VOLATILITY]
    section.leading = volatility_charts(forecast) or [price_chart(analysis.series)]
    if forecast.volatility and not forecast.void:
        section.figures = outlook.volatility_figures(forecast.volatility, evidence)
        rows = outlook.volatility_rows(forecast.volatility, forecast.window)
        section.tables = [Listing("The contest in prices", rows, outlook.scoring_note(len(forecast.volatility.rows)))]
    sections = [section] if forecast.void else list(by_view.values())
    sections[0].warnings = [caution.text for caution in forecast.cautions if caution.kind == "alarm"]
    sections[0].notes = [caution.text for caution in forecast.cautions if caution.kind == "note"]
    return _render(sections, **_about(analysis, origin, digests, "forecast"))


def _about(analysis: Analysis, origin: Origin, digests: Mapping[str, str], verb: str) -> dict[str, Any]:
    """What a report on one series says of its data."""
    return {
        "subject": f"{origin.title} · {provenance(analysis)}",
        "simulated": origin.simulated,
        "sparkline": sparkline(analysis.series.prices),
        "reading": reading_facts(analysis),
        "record": _record(digests, analysis.settings, command_for_origin(origin, verb)),
    }


def comparison_report(entries: Sequence[Entry], digests: Mapping[str, str], settings: Settings, command: str) -> str:
    section = Section(
        "Comparison",
        comparison_sentence(entries),
        leading=[comparison_chart(entries)],
        tables=[Listing("Results", comparison_rows(entries))],
    )
    record = _record(digests, settings, command)
    return _render([section], subject=f"{len(entries)} series", reading=comparison_notes(entries), record=record)


def _record(digests: Mapping[str, str], settings: Settings, command: str) -> list[tuple[str, str]]:
    chosen = f"N = {settings.n_steps}; {', '.join(settings.methods)}; {settings.windows} windows; n = {settings.n}"
    return [
        ("Settings", chosen),
        ("Seed", str(settings.seed)),
        ("Version", f"urncore {__version__}"),
        *(("SHA-256", f"{digest}  {name}") for name, digest in digests.items()),
        ("Command", command or "None: the prices were not in a file"),
    ]


def _render(sections: Sequence[Section], **content: Any) -> str:
    template = files(__package__).joinpath("report.html").read_text(encoding="utf-8")
    figures = {chart.key: chart.figure for section in sections for chart in (*section.leading, *section.charts)}
    # Plotly's encoder escapes angle brackets, so no label can close the script element.
    drawings = to_json_plotly({"config": CONFIG, "figures": figures})
    page = jinja2.Environment(autoescape=True).from_string(template)
    return page.render(sections=sections, drawings=drawings, plotly=get_plotlyjs(), **content)
