"""The Fit page's downloads. Each is built on its click, from what the page shows."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import pyarrow as pa
import streamlit as st

from urncore.charts.memory.ratios import ratio_charts, sampling_chart
from urncore.charts.prices import when
from urncore.charts.scans import block_length_chart, prior_width_chart
from urncore.charts.style import Chart
from urncore.evidence.ladder import climb
from urncore.examples import EXAMPLES
from urncore.inference.kappa.kappas import Kappa
from urncore.inference.kappa.net_fit import moves_needed
from urncore.inference.kappa.scans import evidence_by_prior_width, scan_both
from urncore.pipeline.analysis import Analysis, with_cross_check
from urncore.pipeline.sources import origin_of
from urncore.report import exports
from urncore.report.command_line import command_for_origin
from urncore.report.document import analysis_report
from urncore.report.sections import kappa_charts
from urncore.report.tables import draws_table, fit_tables, prices_table
from urncore.ui import address
from urncore.ui.widgets import download
from urncore.ui.workspace import Workspace
from urncore.words.quantities import signed

LABELS = {
    "ticks": "Ticks",
    "draws": "Posterior draws, by emcee",
    "paper_table": "The paper's table",
    "n_scan": "Both κs at each N",
    "sampling_scan": "The verdict at each sampling",
    "scales": "Memory by scale",
    "dates": "Memory by date",
    "hours": "Memory by hour",
}
# A label, the file's name, and what builds its content.
Table = tuple[str, str, Callable[[], bytes]]


def show_downloads(workspace: Workspace, analysis: Analysis) -> None:
    """The toolbar's Download menu. Each file is built only when its button is clicked."""
    file, mcmc, key = workspace.file, workspace.stored.mcmc, address.current().fit
    origin = origin_of(file, workspace.options | {"mcmc": mcmc, "cross_check": True})

    def whole() -> Analysis:
        """The analysis with all that was run on the page."""
        return with_cross_check(analysis.with_draws if mcmc else analysis)

    with st.popover("Download", icon=":material/download:", key="downloads"), st.container(width=470, gap="xsmall"):
        with st.container(horizontal=True):
            report, result = workspace.download_name("report.html"), workspace.download_name("result.json")
            download("Report (HTML)", lambda: analysis_report(whole(), origin, file.digests, key), report)
            download("Result (JSON)", lambda: exports.to_json(whole().to_dict()), result)
        with st.container(key="tables", gap=None):
            _offer(workspace, _tables(analysis))
            if workspace.key in EXAMPLES:
                download("This example (CSV)", lambda: file.data[:], file.name, quiet=True)
            with st.expander("The numbers behind the charts", key="chart_numbers"), st.container(gap=None):
                _offer(workspace, _chart_numbers(analysis, key))
        st.caption("This command gives the same result:")
        st.code(command_for_origin(origin), language=None, wrap_lines=True)


def _offer(workspace: Workspace, tables: Iterator[Table]) -> None:
    for label, name, build in tables:
        download(f"{label} (CSV)", build, workspace.download_name(f"{name}.csv"), quiet=True)


def _tables(analysis: Analysis) -> Iterator[Table]:
    """The tables of `urncore.tables`, as the page offers them: the draws even before emcee has run."""
    series, builders = analysis.series, fit_tables(analysis)

    def prices() -> pa.Table:
        return exports.after_chart_columns(prices_table(series), when(series, np.arange(len(series.prices))))

    builders["prices"] = prices
    if analysis.diagnosis:
        builders["draws"] = lambda: draws_table(analysis.with_draws)
    for name, build in builders.items():
        label = LABELS.get(name, f"All {len(series.prices):,} prices")
        yield label, name, partial(_table_csv, build)


def _table_csv(build: Callable[[], pa.Table]) -> bytes:
    return exports.arrow_csv(build())


def _chart_numbers(analysis: Analysis, key: str | None) -> Iterator[Table]:
    """A CSV for each chart whose numbers are in none of the tables. `key` says which κ is chosen."""
    series = analysis.series
    if analysis.fits and (analysis.net or analysis.ticks.n_ticks >= analysis.settings.n_steps):
        yield from _kappa_tables(analysis, analysis.kappas.chosen(key))
    for chart in ratio_charts(analysis.evidence, series):
        yield chart.title, chart.key, partial(exports.chart_csv, chart.figure)
    if series.times is not None and analysis.evidence.checks.prices.horizons:
        yield "Variance ratio by sampling", "by_sampling", _csv_of(lambda: sampling_chart(climb(series), series.sample))


def _kappa_tables(analysis: Analysis, chosen: Kappa) -> Iterator[Table]:
    """The CSVs of the Fit step's charts, for those that it draws."""
    which = "net κ" if chosen.is_net else "the paper's κ"
    at = f"at {which} = {signed(chosen.posterior.mean)}"

    def table(label: str, chart: str, suffix: str = "") -> Table:
        return label, chart + suffix, _csv_of(partial(_kappa_chart, analysis, chosen, chart))

    yield table("Both posteriors" if analysis.net else "The posterior", "posterior")
    yield table(f"Block sums, {at}", "block_histogram", f"_{chosen.key}")
    yield table(f"Autocorrelation, {at}", "autocorrelation", f"_{chosen.key}")
    if chosen.is_net or analysis.ticks.n_ticks >= moves_needed(chosen.n_steps):
        yield table(f"Steps' autocorrelation, {at}", "step_autocorrelation", f"_{chosen.key}")
    if analysis.diagnosis is None:  # too few blocks for the rest
        return
    if analysis.net:
        yield table("Where κ comes from", "kappa_steps")
    yield table("κ against block length", "by_block_length")
    if chosen.has_odds:
        yield table(f"Odds against prior width, for {which}", "by_prior_width", f"_{chosen.key}")


def _kappa_chart(analysis: Analysis, chosen: Kappa, key: str) -> Chart:
    if key == "by_block_length":
        return block_length_chart(*scan_both(analysis.ticks, chosen.n_steps, analysis.net))
    if key == "by_prior_width":
        return prior_width_chart(chosen, *evidence_by_prior_width(chosen.log_likelihood))
    return next(chart for chart in kappa_charts(analysis, chosen) if chart.key == key)


def _csv_of(draw: Callable[[], Chart | None]) -> Callable[[], bytes]:
    def build() -> bytes:
        chart = draw()
        return exports.chart_csv(chart.figure if chart else {"data": []})

    return build
