"""The self-contained HTML report."""

from collections.abc import Mapping, Sequence
from importlib.resources import files
from typing import Any

import jinja2
from plotly.io.json import to_json_plotly
from plotly.offline import get_plotlyjs

from urncore.charts.comparison import comparison_chart
from urncore.charts.fit import fit_charts, steps_chart
from urncore.charts.prices import price_chart
from urncore.charts.sampler import corner_chart, draws_chart
from urncore.charts.scans import prior_width_chart, scale_charts
from urncore.charts.sparkline import sparkline
from urncore.charts.style import CONFIG, Chart
from urncore.charts.tick_contest import tick_charts
from urncore.charts.verdict import verdict_charts
from urncore.charts.volatility import volatility_charts
from urncore.inference.kappa.scans import paper_table
from urncore.inference.kappa.views import NET, PAPER
from urncore.pipeline.analysis import Analysis, Settings, with_cross_check
from urncore.pipeline.comparison import Entry
from urncore.pipeline.forecasting import Forecast
from urncore.reading.source import PriceFile
from urncore.report import facts, kappa
from urncore.report.command_line import command_for_file
from urncore.report.comparison import comparison_notes, comparison_rows, comparison_sentence
from urncore.report.provenance import provenance, reading_facts
from urncore.version import __version__
from urncore.words.paper_fit import AUTOCORRELATION_CAVEAT
from urncore.words.quantities import unbroken
from urncore.words.verdict import headline


def leading_charts(analysis: Analysis) -> list[Chart]:
    """Those of the Fit page's first screen, as it opens."""
    charts = verdict_charts(analysis.evidence, analysis.series)
    if analysis.ticks.n_ticks >= analysis.settings.n_steps and analysis.fits:
        view = analysis.kappas.opening
        charts += [swept.chart for swept in fit_charts(analysis, view).values()]
        charts += [steps_chart(analysis.kappas, view)] * (analysis.net is not None)
    return charts


def analysis_report(analysis: Analysis, file: PriceFile, options: Mapping[str, Any]) -> str:
    figures, notes, checks, charts, table = [], [], [], [price_chart(analysis.series)], []
    settings, net = analysis.settings, analysis.net
    if analysis.fits:
        view = analysis.kappas.opening
        figures, notes = kappa.view_figures(analysis, view), [kappa.finding(analysis)]
        checks = kappa.view_figures(analysis, NET) if net and view == PAPER else []
        checks += kappa.allowance_figures(net, analysis.evidence.n_moves) if net else []
        for fit in list(analysis.fits.values())[view == PAPER :]:
            checks += kappa.view_figures(analysis, PAPER, fit)
    if analysis.diagnosis:
        analysis = analysis if analysis.cross_check else with_cross_check(analysis)
        cross_check = facts.cross_check_figure(analysis.cross_check, analysis.verdict)
        checks = [*facts.check_figures(analysis.evidence.checks), cross_check, *checks]
        charts += scale_charts(analysis)
        charts += [prior_width_chart(analysis, view)] if kappa.odds_are_given(analysis, view) else []
        table = kappa.paper_rows(paper_table(analysis.ticks, settings.methods[0], settings.windows, settings.seed))
    if analysis.chains:
        charts.append(draws_chart(analysis.fit.posterior, analysis.chains[analysis.fit.method]))
        charts += [corner_chart(net.posterior, analysis.chains[NET])] if net else []
    return _render(
        **_about(analysis, file, command_for_file(file, options)),
        headline=headline(analysis.evidence),
        summary=unbroken(analysis.summary),
        warnings=[caution.text for caution in analysis.cautions("alarm")],
        figures=figures,
        notes=[*notes, *(caution.text for caution in analysis.cautions("note"))],
        leading=leading_charts(analysis),
        checks=checks,
        charts=charts,
        tables=[{"title": "The paper's table for this file", "rows": table, "caption": AUTOCORRELATION_CAVEAT}],
    )


def forecast_report(forecast: Forecast, file: PriceFile, options: Mapping[str, Any]) -> str:
    analysis, volatility, tables = forecast.analysis, None if forecast.void else forecast.volatility, []
    if volatility:
        note = facts.scoring_note(len(volatility.rows))
        tables.append(
            {
                "title": "The contest in prices",
                "rows": facts.volatility_rows(volatility, forecast.window),
                "caption": note,
            }
        )
    if not forecast.void:
        tables.append({"title": "The contest in ticks", "rows": facts.tick_rows(forecast), "caption": forecast.summary})
    return _render(
        **_about(analysis, file, command_for_file(file, options, "forecast")),
        headline=forecast.headline,
        summary=forecast.volatility_summary,
        figures=facts.forecast_figures(volatility, analysis.evidence) if volatility else [],
        warnings=[caution.text for caution in forecast.cautions if caution.kind == "alarm"],
        notes=[caution.text for caution in forecast.cautions if caution.kind == "note"],
        leading=volatility_charts(volatility) or [price_chart(analysis.series)],
        charts=[] if forecast.void else tick_charts(forecast),
        tables=tables,
    )


def _about(analysis: Analysis, file: PriceFile, command: str) -> dict[str, Any]:
    """What a report on one series says of its data."""
    return {
        "subject": f"{file.name} · {provenance(analysis)}",
        "simulated": file.simulated,
        "sparkline": sparkline(analysis.series.prices),
        "reading": reading_facts(analysis),
        "record": _record({part.name: part.sha256 for part in file.parts or [file]}, analysis.settings, command),
    }


def comparison_report(entries: Sequence[Entry], digests: Mapping[str, str], settings: Settings, command: str) -> str:
    return _render(
        subject=f"{len(entries)} series",
        headline="Comparison",
        summary=comparison_sentence(entries),
        leading=[comparison_chart(entries)],
        charts=[],
        tables=[{"title": "Results", "rows": comparison_rows(entries)}],
        reading=comparison_notes(entries),
        record=_record(digests, settings, command),
    )


def _record(digests: Mapping[str, str], settings: Settings, command: str) -> list[tuple[str, str]]:
    chosen = f"N = {settings.n_steps}; {', '.join(settings.methods)}; {settings.windows} windows; n = {settings.n}"
    return [
        ("Settings", chosen),
        ("Seed", str(settings.seed)),
        ("Version", f"urncore {__version__}"),
        *(("SHA-256", f"{digest}  {name}") for name, digest in digests.items()),
        ("Command", command),
    ]


def _render(leading: Sequence[Chart], charts: Sequence[Chart], **content: Any) -> str:
    template = files(__package__).joinpath("report.html").read_text(encoding="utf-8")
    # Plotly's encoder escapes angle brackets, so no label can close the script element.
    drawings = to_json_plotly({"config": CONFIG, "figures": {chart.key: chart.figure for chart in (*leading, *charts)}})
    page = jinja2.Environment(autoescape=True).from_string(template)
    return page.render(leading=leading, charts=charts, drawings=drawings, plotly=get_plotlyjs(), **content)
