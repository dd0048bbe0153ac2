"""The outline of a fit: the steps that the data reaches, and what each of them shows."""

from collections.abc import Callable, Iterator
from functools import cache, partial

from urncore.charts.fit import Swept, fit_charts, steps_chart
from urncore.charts.memory.profile import date_chart, hour_chart, interval_chart, scale_chart
from urncore.charts.memory.variance_ratio import horizon_chart
from urncore.charts.prices import price_chart, price_dots_chart
from urncore.charts.sampler import corner_chart, draws_chart, trace_chart
from urncore.charts.scans import block_length_chart, prior_width_chart
from urncore.charts.style import Chart
from urncore.charts.ticks import sizes_chart, tickified_chart
from urncore.evidence.sampling_scan import SamplingScan
from urncore.evidence.verdict import HeadlineCase
from urncore.inference.kappa.kappas import NET, PAPER, Kappa
from urncore.inference.kappa.net_fit import moves_needed
from urncore.inference.kappa.paper_fit import MIN_BLOCKS
from urncore.inference.kappa.scans import REPORTED_BY_LENGTH
from urncore.inference.significance import Verdict
from urncore.pipeline.analysis import Analysis
from urncore.prices.tickified import move_sizes, window_at
from urncore.report import facts, kappa, tables
from urncore.report.outline.items import Item, Level, Outline, Section
from urncore.words.steps import memory_result, prices_result, ticks_reason, ticks_result

STEPS = PRICES, TICKS, FIT, MEMORY = "prices", "ticks", "fit", "memory"
FIRST, FURTHER, FOLDED = Level


def fit_outline(
    analysis: Analysis, chosen: str | None = None, sampling_scan: Callable[[], SamplingScan] | None = None
) -> Outline:
    """What a fit shows, step by step.

    `chosen` is the key of the κ that is held against the data. `sampling_scan` gives a scan that the caller has cached.
    """
    series, ticks, evidence = analysis.series, analysis.ticks, analysis.evidence
    outline = {PRICES: Section("Prices", f"{prices_result(series)}.", [_prices(analysis)])}
    if evidence.untestable:
        return outline
    summary = f"{ticks_result(ticks)}. {ticks_reason(ticks, evidence)}"
    outline[TICKS] = Section("Ticks", summary, list(_ticks(analysis)))
    if analysis.fits:
        shown = analysis.kappas.chosen(chosen)
        items = [*_fits(analysis, shown), *_scans(analysis, shown), *_sampler(analysis)]
        figures = [kappa.kappa_figure(each, with_odds=each is shown) for each in analysis.kappas.both]
        outline[FIT] = Section("Fit", analysis.kappa_summary, items, figures)
    if evidence.profile.scales:
        items = list(_memory(analysis, sampling_scan or (lambda: analysis.sampling_scan)))
        outline[MEMORY] = Section("Memory", f"{memory_result(evidence)}.", items)
    return outline


def opening_step(analysis: Analysis) -> str:
    return FIT if analysis.fits and analysis.verdict != Verdict.TOO_LITTLE_DATA else PRICES


def _prices(analysis: Analysis) -> Item:
    series, table = analysis.series, partial(tables.prices_table, analysis.series)
    if analysis.evidence.headline_case == HeadlineCase.NOT_PRICES:
        return Item("price_dots", FIRST, partial(price_dots_chart, series), table=table, table_name="prices")
    return Item("prices", FIRST, partial(price_chart, series), table=table)


def _ticks(analysis: Analysis) -> Iterator[Item]:
    series, ticks, n_steps = analysis.series, analysis.ticks, analysis.settings.n_steps
    if not ticks.n_ticks:
        return
    window, sizes = partial(window_at, series, ticks, 0, n_steps), partial(move_sizes, series, ticks)
    steps = partial(tables.ticks_table, analysis)
    yield Item("tickified", FIRST, lambda: tickified_chart(window(), ticks, n_steps), table=steps, table_name="ticks")
    yield Item("move_sizes", FIRST, lambda: sizes_chart(sizes(), ticks), table=lambda: tables.sizes_table(sizes()))


def _fits(analysis: Analysis, chosen: Kappa) -> Iterator[Item]:
    """Both posteriors, and the chosen κ against its blocks."""
    n_steps, n_ticks = analysis.settings.n_steps, analysis.ticks.n_ticks
    if not chosen.is_net and n_ticks < n_steps:
        return

    @cache
    def charts() -> dict[str, Swept]:
        return fit_charts(analysis.kappas, chosen, analysis.blocks_of(chosen))

    def chart(key: str) -> Chart:
        return charts()[key].chart

    yield Item("posterior", FIRST, partial(chart, "posterior"))
    keys = ["block_histogram", "autocorrelation"]
    if chosen.is_net or n_ticks >= moves_needed(n_steps):
        keys.append("step_autocorrelation")
    for key in keys:
        yield Item(key, FIRST, partial(chart, key), table_name=f"{key}_{chosen.key}")


def _scans(analysis: Analysis, chosen: Kappa) -> Iterator[Item]:
    """How κ and its odds change with each choice that was made."""
    if analysis.diagnosis:  # there are enough blocks
        if analysis.ticks.n_ticks >= MIN_BLOCKS * min(REPORTED_BY_LENGTH):
            listing, table = partial(kappa.paper_listing, analysis), partial(tables.paper_table, analysis)
            yield Item("paper_table", FURTHER, listing=listing, table=table)
        if analysis.net:
            yield Item("kappa_steps", FURTHER, partial(steps_chart, analysis.kappas, chosen, analysis.net))
        by_length, table = lambda: block_length_chart(*analysis.scans), partial(tables.n_scan, analysis)
        yield Item("by_block_length", FURTHER, by_length, table=table, table_name="n_scan")
        if chosen.has_odds:
            by_width = partial(prior_width_chart, chosen)
            yield Item("by_prior_width", FOLDED, by_width, table_name=f"by_prior_width_{chosen.key}")
    yield Item("kappas", FOLDED, listing=partial(kappa.kappas_listing, analysis))


def _sampler(analysis: Analysis) -> Iterator[Item]:
    """What emcee drew, if it was run."""
    chains, kappas = analysis.chains, analysis.kappas
    if not chains:
        return
    item = partial(Item, level=FOLDED, table=partial(tables.draws_table, analysis), table_name="draws")
    yield item("sampler", listing=partial(kappa.sampler_listing, analysis))
    yield item("sampler_draws", chart=partial(draws_chart, kappas.paper.posterior, chains[PAPER]))
    yield item("sampler_trace", chart=partial(trace_chart, chains[PAPER]))
    if kappas.net:
        yield item("sampler_corner", chart=partial(corner_chart, kappas.net.posterior, chains[NET]))


def _memory(analysis: Analysis, sampling_scan: Callable[[], SamplingScan]) -> Iterator[Item]:
    evidence, series, profile = analysis.evidence, analysis.series, analysis.evidence.profile

    def bars(key: str, chart: Callable[[], Chart], listing: Callable[[], facts.Listing], name: str) -> Item:
        return Item(key, FIRST, chart, listing, partial(tables.profile_table, analysis, name), name)

    yield bars("by_scale", partial(scale_chart, evidence), partial(facts.scale_listing, evidence), "scales")
    if profile.by_date:
        listing = partial(facts.date_listing, evidence, series)
        yield bars("by_date", partial(date_chart, evidence, series), listing, "dates")
    if profile.hours.slots:
        yield bars(
            "by_hour", partial(hour_chart, evidence, series), partial(facts.hour_listing, evidence, series), "hours"
        )
    if series.times is not None:
        yield Item(
            "by_interval",
            FURTHER if profile.hours.slots else FIRST,
            lambda: interval_chart(sampling_scan(), series.sample) if len(sampling_scan()) > 1 else None,
            table=lambda: tables.sampling_scan(sampling_scan()),
            table_name="sampling_scan",
        )
    yield Item("horizons", FURTHER, partial(horizon_chart, evidence))
    yield Item("checks", FURTHER, listing=partial(facts.checks_listing, evidence, analysis.cross_check))
