"""The sections of a report. Those of a fit follow the Fit page's four steps."""

from dataclasses import dataclass, field

from urncore.charts.fit import fit_charts, steps_chart
from urncore.charts.memory.profile import interval_chart, profile_charts
from urncore.charts.memory.ratios import ratio_charts, sampling_chart
from urncore.charts.prices import price_chart, price_dots_chart
from urncore.charts.sampler import corner_chart, draws_chart
from urncore.charts.scans import block_length_chart, prior_width_chart
from urncore.charts.style import Chart
from urncore.charts.ticks import sizes_chart, tickified_chart
from urncore.evidence.ladder import climb, curing_sample
from urncore.inference.kappa.kappas import Kappa
from urncore.inference.kappa.scans import evidence_by_prior_width, paper_table, scan_both
from urncore.pipeline.analysis import Analysis, with_cross_check
from urncore.prices.tickified import move_sizes, window_at
from urncore.report import facts, kappa
from urncore.report.provenance import reading_facts
from urncore.words.steps import memory_result, prices_result, sampling_label, ticks_reason, ticks_result


@dataclass(frozen=True)
class Listing:
    title: str
    rows: facts.Rows
    caption: str = ""


@dataclass(frozen=True)
class Brief:
    """The foot of a report's first page, which can be printed and handed on alone."""

    tested: list[str]
    limits: list[str]
    title: str = ""  # of the findings
    findings: list[tuple[str, str]] = field(default_factory=list)


@dataclass
class Section:
    """One answer, and what stands behind it, in the order in which they are shown."""

    headline: str
    summary: str
    step: int | None = None
    warnings: list[str] = field(default_factory=list)
    figures: list[facts.Figure] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    leading: list[Chart] = field(default_factory=list)
    brief: Brief | None = None  # ends the first page
    reading: list[tuple[str, str]] = field(default_factory=list)
    checks: list[facts.Figure] = field(default_factory=list)
    charts: list[Chart] = field(default_factory=list)
    tables: list[Listing] = field(default_factory=list)


def leading_charts(analysis: Analysis) -> list[Chart]:
    """The charts of the verdict, and of the κ to lead with."""
    if analysis.evidence.untestable:
        return [price_dots_chart(analysis.series)]
    evidence, series = analysis.evidence, analysis.series
    charts = [*profile_charts(evidence, series), *ratio_charts(evidence, series)]
    return [*charts, *kappa_charts(analysis, analysis.kappas.opening)] if analysis.fits else charts


def kappa_charts(analysis: Analysis, chosen: Kappa) -> list[Chart]:
    """Both posteriors, the chosen κ against its blocks, and where it comes from. None without one whole block."""
    blocks = analysis.blocks_of(chosen)
    if blocks is None:
        return []
    charts = [swept.chart for swept in fit_charts(analysis.kappas, chosen, blocks).values()]
    return [*charts, steps_chart(analysis.kappas, chosen, analysis.net)] if analysis.net else charts


def step_sections(analysis: Analysis, chosen: str | None) -> list[Section]:
    """A section for each step that the data reaches."""
    sections = [_prices(analysis)]
    if analysis.evidence.untestable:
        return sections
    if analysis.ticks.n_ticks:
        sections.append(_ticks(analysis))
    if analysis.fits:
        sections.append(_fit(analysis, analysis.kappas.chosen(chosen)))
    if analysis.evidence.checks.prices.horizons:
        sections.append(_memory(analysis))
    return sections


def _prices(analysis: Analysis) -> Section:
    section = Section("Prices", f"{prices_result(analysis.series)}.", 1, reading=reading_facts(analysis))
    section.notes = [caution.text for caution in analysis.cautions("note")]
    section.leading = [price_chart(analysis.series)]
    if analysis.evidence.untestable:
        section.leading.append(price_dots_chart(analysis.series))
    return section


def _ticks(analysis: Analysis) -> Section:
    series, ticks, n_steps = analysis.series, analysis.ticks, analysis.settings.n_steps
    charts = [
        tickified_chart(window_at(series, ticks, 0, n_steps), ticks, n_steps),
        sizes_chart(move_sizes(series, ticks), ticks),
    ]
    return Section("Ticks", f"{ticks_result(ticks)}. {ticks_reason(ticks, analysis.evidence)}", 2, leading=charts)


def _fit(analysis: Analysis, chosen: Kappa) -> Section:
    """The report's section on κ: what the page's Fit step shows, with everything unfolded."""
    kappas, net, ticks, settings = analysis.kappas, analysis.net, analysis.ticks, analysis.settings
    section = Section("Fit", analysis.kappa_summary, 3, leading=kappa_charts(analysis, chosen))
    section.figures = [kappa.kappa_figure(each) for each in kappas.both]

    other_methods = list(analysis.fits.values())[1:]
    section.checks = [kappa.kappa_figure(analysis.kappas_with(fit).paper) for fit in other_methods]
    if net:
        section.checks += kappa.allowance_figures(net, analysis.evidence.n_moves)

    if analysis.diagnosis:  # there are enough blocks to say more
        section.charts.append(block_length_chart(*scan_both(ticks, settings.n_steps, net)))
        if chosen.has_odds:
            section.charts.append(prior_width_chart(chosen, *evidence_by_prior_width(chosen.log_likelihood)))
        rows = kappa.paper_rows(paper_table(ticks, settings.methods[0], settings.windows, settings.seed))
        section.tables.append(Listing("The paper's table for this file", rows, kappa.PAPER_TABLE_CAPTION))

    for each in kappas.both:
        if chain := analysis.chains.get(each.key):  # emcee was run for this κ
            draw = corner_chart if each.is_net else draws_chart
            section.charts.append(draw(each.posterior, chain))
            section.tables.append(Listing("emcee", kappa.sampler_rows(each, chain), kappa.sampler_sentence(chain)))
    return section


def _memory(analysis: Analysis) -> Section:
    """The report's section on the verdict: its charts, the effect of sampling, and every check."""
    evidence, series = analysis.evidence, analysis.series
    ladder = climb(series)
    summary = f"{memory_result(evidence)}."
    if sample := curing_sample(ladder, evidence, series.sample):
        summary += f" {sampling_label(sample)} to be rid of its likely cause."
    section = Section("Memory", summary, 4, leading=profile_charts(evidence, series))
    if by_interval := interval_chart(ladder, series.sample):
        section.leading.append(by_interval)
    section.charts = ratio_charts(evidence, series)
    if by_sampling := sampling_chart(ladder, series.sample):
        section.charts.append(by_sampling)
    test = analysis.cross_check or with_cross_check(analysis).cross_check
    section.checks = [*facts.check_figures(evidence), facts.cross_check_figure(test, analysis.verdict)]
    return section
