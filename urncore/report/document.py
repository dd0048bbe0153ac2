"""The self-contained HTML report."""

from collections.abc import Mapping, Sequence
from importlib.resources import files
from typing import Any

import jinja2
from plotly.io.json import to_json_plotly
from plotly.offline import get_plotlyjs

from urncore.analysis import Analysis, Settings, with_cross_check, with_mcmc
from urncore.charts.comparison import comparison_chart
from urncore.charts.fit import autocorrelation_chart, histogram_chart, posterior_chart
from urncore.charts.prices import price_chart
from urncore.charts.robustness import ROBUSTNESS_CHARTS
from urncore.charts.style import CONFIG, Chart
from urncore.charts.verdict import horizon_chart
from urncore.comparison import Entry
from urncore.inference.robustness import paper_table
from urncore.prices.source import PriceFile
from urncore.report import facts
from urncore.report.commands import command_for
from urncore.version import __version__
from urncore.words.kappa import AUTOCORRELATION_CAVEAT, kappa_note
from urncore.words.verdict import headline


def analysis_report(analysis: Analysis, file: PriceFile, options: Mapping[str, Any]) -> str:
    figures, charts, table = [], [price_chart(analysis.series)], []
    settings, findings = analysis.settings, analysis.findings
    if analysis.evidence.checks.prices.horizons:
        charts.insert(0, horizon_chart(analysis.evidence))
    if findings:
        analysis = analysis if analysis.fit.mcmc else with_mcmc(analysis)
        analysis = analysis if analysis.cross_check else with_cross_check(analysis)
        figures = [figure for fit in analysis.fits.values() for figure in facts.key_figures(fit, findings)]
        figures += [facts.cross_check_figure(analysis.cross_check, analysis.verdict)]
        evidence = [histogram_chart(analysis), autocorrelation_chart(analysis), posterior_chart(analysis.fit)]
        charts = [*charts, *evidence, *(draw(analysis) for draw in ROBUSTNESS_CHARTS)]
        table = facts.paper_rows(paper_table(analysis.ticks, settings.methods[0], settings.windows, settings.seed))
    return _render(
        subject=file.name,
        simulated=file.simulated,
        headline=headline(analysis.evidence),
        summary=analysis.summary,
        figures=figures,
        warnings=[w.message for w in analysis.cautions("alarm")],
        notes=[
            kappa_note(findings, analysis.cautions("kappa"), analysis.verdict),
            *(w.message for w in analysis.cautions("note")),
        ]
        + [AUTOCORRELATION_CAVEAT] * ("autocorrelation" in analysis.fits),
        charts=charts,
        table={"title": "The paper's table for this file", "rows": table, "caption": AUTOCORRELATION_CAVEAT},
        reading=facts.reading_facts(analysis),
        record=_record({file.name: file.sha256}, settings, command_for([file.name], options)),
    )


def comparison_report(entries: Sequence[Entry], digests: Mapping[str, str], settings: Settings, command: str) -> str:
    return _render(
        subject=f"{len(entries)} series",
        headline="Comparison",
        summary="Each verdict compares the series with a random walk, at every horizon.",
        charts=[comparison_chart(entries)],
        table={"title": "Results", "rows": facts.comparison_rows(entries)},
        reading=facts.comparison_notes(entries),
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


def _render(charts: Sequence[Chart], **content: Any) -> str:
    template = files(__package__).joinpath("report.html").read_text(encoding="utf-8")
    # Plotly's encoder escapes angle brackets, so no label can close the script element.
    drawings = to_json_plotly({"config": CONFIG, "figures": {chart.key: chart.figure for chart in charts}})
    page = jinja2.Environment(autoescape=True).from_string(template)
    return page.render(charts=charts, drawings=drawings, plotly=get_plotlyjs(), **content)
