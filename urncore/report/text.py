"""Results for a person at a terminal."""

import textwrap
from collections.abc import Sequence

from urncore.inference.kappa.views import NET, PAPER
from urncore.pipeline.analysis import Analysis
from urncore.pipeline.comparison import Entry
from urncore.pipeline.forecasting import DIRECTION, VOLATILITY, Forecast
from urncore.report import facts, kappa
from urncore.report import forecast as outlook
from urncore.report.command_line import flags_for, shell_line
from urncore.report.comparison import comparison_notes, comparison_rows, comparison_sentence
from urncore.report.layout import Layout, Spelling, paragraphs
from urncore.report.provenance import reading_facts
from urncore.words.cautions import Caution
from urncore.words.direction import CAVEAT
from urncore.words.paper_fit import AUTOCORRELATION_CAVEAT
from urncore.words.quantities import signed
from urncore.words.verdict import headline

INDENT = "    "
PLOT_WIDTH = 41


def analysis_text(analysis: Analysis, cross_checked: bool = False, spell: Spelling = str) -> str:
    """The verdict and one κ, which is the one that the page opens on. The rest is indented under a heading."""
    layout, evidence, checks = Layout(spell), analysis.evidence, []
    if evidence.checks.prices.p_value is not None and not evidence.void:
        checks = facts.check_figures(evidence.checks)
    if cross_checked:
        checks.append(facts.cross_check_figure(analysis.cross_check, analysis.verdict))
    answer = [
        layout.paragraph(f"{headline(evidence)}. {analysis.summary}"),
        layout.listed(_cautions(analysis.warnings)),
    ]
    details = [layout.figures(checks)]
    if analysis.fits and not evidence.void:
        leading = kappa.view_figures(analysis, analysis.kappas.opening)[:1]
        answer.append(f"{layout.figures(leading)}\n{layout.paragraph(kappa.finding(analysis))}")
        details += _kappa_details(analysis, layout)
    details.append(layout.listed(reading_facts(analysis)))
    return paragraphs(*answer, f"Details\n{textwrap.indent(paragraphs(*details), INDENT)}")


def _kappa_details(analysis: Analysis, layout: Layout) -> list[str]:
    def sampled(name: str) -> list[facts.Figure]:
        chain = analysis.chains.get(name)
        if chain is None:
            return []
        draws = chain.draws[:, 0]
        return [facts.Figure("emcee", f"{signed(draws.mean())} ± {draws.std():.3f}", kappa.sampler_sentence(chain))]

    net, paper = [], []
    if analysis.net:
        others = kappa.allowance_figures(analysis.net, analysis.evidence.n_moves)
        net = [*kappa.view_figures(analysis, NET), *others, *sampled(NET)]
    for method, fit in analysis.fits.items():
        paper += [*kappa.view_figures(analysis, PAPER, fit), *sampled(method)]
    if "autocorrelation" in analysis.fits:
        paper.append(facts.Figure("Caveat", AUTOCORRELATION_CAVEAT, ""))
    return [layout.figures(net), f"As in the paper:\n{layout.figures(paper)}"]


def forecast_text(forecast: Forecast, spell: Spelling = str) -> str:
    layout = Layout(spell)
    details = {DIRECTION: _direction_details(forecast, layout), VOLATILITY: _volatility_details(forecast, layout)}
    parts = []
    for view, (title, summary) in forecast.answers().items():
        parts += [layout.paragraph(f"{view.capitalize()}: {title}. {summary}"), *details[view]]
        if forecast.void:  # both views would say the same
            break
    parts.insert(1, layout.listed(_cautions(forecast.cautions)))
    return paragraphs(*parts, layout.listed(reading_facts(forecast.analysis)))


def _direction_details(forecast: Forecast, layout: Layout) -> list[str]:
    direction = forecast.direction
    if direction is None:
        return []
    return [
        layout.figures([*outlook.direction_figures(direction), outlook.cost_figure(direction)]),
        layout.table(outlook.hit_rate_rows(direction)),
        layout.table(outlook.gain_rows(direction, forecast.analysis.evidence)),
        layout.paragraph(CAVEAT),
    ]


def _volatility_details(forecast: Forecast, layout: Layout) -> list[str]:
    volatility = forecast.volatility
    if volatility is None or forecast.void:
        return []
    return [
        layout.figures(outlook.volatility_figures(volatility, forecast.analysis.evidence)),
        layout.table(outlook.volatility_rows(volatility, forecast.window)),
        layout.paragraph(outlook.scoring_note(len(volatility.rows))),
    ]


def comparison_text(entries: Sequence[Entry], spell: Spelling = str) -> str:
    layout = Layout(spell)
    scale = "−0.5" + "0".center(PLOT_WIDTH - 8) + " 0.5"
    plot = [
        {"Net κ, with its 95% interval": entry.label, scale: _interval_bar(entry)}
        for entry in entries
        if entry.analysis
    ]
    notes = [layout.paragraph(f"{label}: {note}") for label, note in comparison_notes(entries)]
    return paragraphs(
        comparison_sentence(entries), layout.table(comparison_rows(entries)), layout.table(plot), "\n".join(notes)
    )


def _interval_bar(entry: Entry) -> str:
    """Such as "   |  --o--  ", over the whole range of κ. An arrowhead is a κ at its limit."""
    cells, analysis = list("|".center(PLOT_WIDTH)), entry.analysis
    if analysis is None or analysis.net is None or analysis.evidence.void:
        return "".join(cells)
    posterior = analysis.net.posterior
    low, high, mean = (round((at + 0.5) * (PLOT_WIDTH - 1)) for at in (*posterior.interval, posterior.mean))
    if not analysis.net.estimate.at_limit:
        cells[low : high + 1] = "-" * (high + 1 - low)
        cells[mean] = "o"
    elif posterior.mean < 0:
        cells[0] = "<"
    else:
        cells[-1] = ">"
    return "".join(cells)


def _cautions(cautions: Sequence[Caution]) -> list[tuple[str, str]]:
    """The warnings about the data, each with the flags that try its remedies."""
    return [
        (
            "Warning" if caution.kind == "alarm" else "Note",
            caution.text + "".join(f" Try {shell_line(flags_for({r.option: r.value}))}." for r in caution.remedies),
        )
        for caution in cautions
        if caution.kind != "kappa"
    ]
