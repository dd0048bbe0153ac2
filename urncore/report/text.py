"""Results for a person at a terminal."""

import textwrap
from collections.abc import Sequence
from itertools import groupby

from urncore.evidence.ladder import climb, curing_sample, sampling_may_help
from urncore.inference.kappa.kappas import Kappa
from urncore.inference.kappa.sampler import Chain
from urncore.pipeline.analysis import Analysis
from urncore.pipeline.comparison import Entry
from urncore.pipeline.forecasting import DIRECTION, VOLATILITY, Forecast
from urncore.pipeline.ranking import rank
from urncore.report import facts, kappa
from urncore.report import forecast as outlook
from urncore.report.command_line import flags_for, shell_line
from urncore.report.comparison import GROUP_NAMES, comparison_notes, comparison_sentence, screen_rows
from urncore.report.layout import Layout, Spelling, paragraphs
from urncore.report.provenance import filter_notes, reading_facts
from urncore.words.cautions import Caution
from urncore.words.forecast.direction import CAVEAT
from urncore.words.paper_fit import AUTOCORRELATION_CAVEAT
from urncore.words.quantities import signed
from urncore.words.set_aside import set_aside_notes
from urncore.words.verdict import headline

INDENT = "    "
PLOT_WIDTH = 41


def analysis_text(analysis: Analysis, cross_checked: bool = False, spell: Spelling = str) -> str:
    """The verdict and both κs. The rest is indented under a heading."""
    layout, evidence, checks = Layout(spell), analysis.evidence, []
    if evidence.checks.prices.p_value is not None:
        checks = facts.check_figures(evidence)
    if cross_checked and not evidence.untestable:
        checks.append(facts.cross_check_figure(analysis.cross_check, analysis.verdict))
    answer = [
        layout.paragraph(f"{headline(evidence)}. {analysis.summary}{_sampling_advice(analysis)}"),
        layout.listed([*_filters(analysis), *_cautions(analysis.warnings)]),
    ]
    profile = facts.scale_rows(evidence), facts.date_rows(evidence, analysis.series), facts.hour_rows(evidence)
    details = [*map(layout.table, profile), layout.figures(checks)]
    if analysis.fits:
        both = layout.figures([kappa.kappa_figure(each) for each in analysis.kappas.both])
        answer.append(f"{both}\n{layout.paragraph(analysis.kappa_summary)}")
        details += _kappa_details(analysis, layout)
    details.append(layout.listed(reading_facts(analysis)))
    return paragraphs(*answer, f"Details\n{textwrap.indent(paragraphs(*details), INDENT)}")


def _sampling_advice(analysis: Analysis) -> str:
    evidence, series = analysis.evidence, analysis.series
    sample = curing_sample(climb(series), evidence, series.sample) if sampling_may_help(evidence) else None
    return f" Try --sample={sample}." if sample else ""


def _kappa_details(analysis: Analysis, layout: Layout) -> list[str]:
    """A block for the paper's κ, by each method, and one for the net κ: their intervals, and any draws."""
    # The first method's estimate is already in the headline. Each further one needs its own line.
    first = analysis.kappas.paper
    paper = _interval_and_draws(first, analysis.chains.get(first.key))
    for method, fit in list(analysis.fits.items())[1:]:
        other = analysis.kappas_with(fit).paper
        paper += [kappa.kappa_figure(other), *_interval_and_draws(other, analysis.chains.get(method))]
    if "autocorrelation" in analysis.fits:
        paper.append(facts.Figure("Caveat", AUTOCORRELATION_CAVEAT, ""))

    blocks = []
    if paper:
        blocks.append(f"As in the paper:\n{layout.figures(paper)}")
    net = analysis.kappas.net
    if net and analysis.net:
        figures = _interval_and_draws(net, analysis.chains.get(net.key))
        figures += kappa.allowance_figures(analysis.net, analysis.evidence.n_moves)
        blocks.append(f"Net:\n{layout.figures(figures)}")
    return blocks


def _interval_and_draws(each: Kappa, chain: Chain | None) -> list[facts.Figure]:
    """A κ's interval, unless it is at its limit, and what emcee found, if it was run."""
    figures = [] if each.at_limit else [kappa.interval_figure(each)]
    if chain:
        draws = chain.draws[:, 0]
        sampled = f"{signed(draws.mean())} ± {draws.std():.3f}"
        figures.append(facts.Figure("emcee", sampled, kappa.sampler_sentence(chain)))
    return figures


def forecast_text(forecast: Forecast, spell: Spelling = str) -> str:
    """What `urncore forecast` prints: each view's answer and figures, then how the file was read."""
    layout = Layout(spell)
    details = {DIRECTION: _direction_details(forecast, layout), VOLATILITY: _volatility_details(forecast, layout)}
    parts = []
    for view, (title, summary) in forecast.answers().items():
        parts += [layout.paragraph(f"{view.capitalize()}: {title}. {summary}"), *details[view]]
        if forecast.analysis.evidence.untestable:  # both views would say the same
            break
    parts.insert(
        1, layout.listed([*_filters(forecast.analysis), *_cautions(forecast.cautions)])
    )  # straight under the first answer
    return paragraphs(*parts, layout.listed(reading_facts(forecast.analysis)))


def _direction_details(forecast: Forecast, layout: Layout) -> list[str]:
    direction = forecast.direction
    if direction is None:
        return []
    return [
        layout.figures(
            [*outlook.direction_figures(direction, forecast.analysis.evidence), outlook.cost_figure(direction.gains)]
        ),
        layout.table(outlook.hit_rate_rows(direction)),
        layout.table(outlook.gain_rows(direction.gains, forecast.analysis.evidence)),
        layout.paragraph(CAVEAT),
    ]


def _volatility_details(forecast: Forecast, layout: Layout) -> list[str]:
    volatility = forecast.volatility
    if volatility is None:
        return []
    return [
        layout.figures(outlook.volatility_figures(volatility, forecast.analysis.evidence)),
        layout.table(outlook.volatility_rows(volatility, forecast.window)),
        layout.paragraph(outlook.scoring_note(len(volatility.rows))),
    ]


def comparison_text(entries: Sequence[Entry], with_worth: bool = False, spell: Spelling = str) -> str:
    """What the terminal shows for several series: the count, the table, the net κs as bars of text, and notes."""
    layout = Layout(spell)
    ranked = rank(entries)
    header, *lines = layout.table(screen_rows(ranked, with_worth)).split("\n")
    table = [header]
    for name, group in groupby(zip(ranked, lines, strict=True), lambda pair: GROUP_NAMES[pair[0].group]):
        table += [f"[{name}]", *(line for _, line in group)]
    scale = "−0.5" + "0".center(PLOT_WIDTH - 8) + " 0.5"  # the heading of the bars' column is their axis
    fitted = [row.entry for row in ranked if row.entry.analysis]
    plot = [{"Net κ, with its 95% interval": entry.label, scale: _interval_bar(entry)} for entry in fitted]
    notes = [layout.paragraph(f"{label}: {note}") for label, note in comparison_notes(entries)]
    finding = f"{comparison_sentence(ranked, with_worth)}."
    return paragraphs(finding, "\n".join(table), layout.table(plot), "\n".join(notes))


def _interval_bar(entry: Entry) -> str:
    """Such as "   |  --o--  ", over the whole range of κ. An arrowhead is a κ at its limit."""
    cells, analysis = list("|".center(PLOT_WIDTH)), entry.analysis
    if analysis is None or analysis.net is None:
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


def _filters(analysis: Analysis) -> list[tuple[str, str]]:
    """The filters in force, and what was set aside."""
    filters = [("Filter", note) for note in filter_notes(analysis.origin)]
    return filters + [("Cleaned", note) for note in set_aside_notes(analysis.series)]


def _cautions(cautions: Sequence[Caution]) -> list[tuple[str, str]]:
    """The warnings about the data, each with the flags that try its remedies."""
    items = []
    for caution in cautions:
        if caution.kind == "kappa":
            continue
        text = caution.text
        for remedy in caution.remedies:
            text += f" Try {shell_line(flags_for({remedy.option: remedy.value}))}."
        items.append(("Warning" if caution.kind == "alarm" else "Note", text))
    return items
