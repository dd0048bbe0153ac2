"""A result's three downloads. Each is built on its click, from what the page shows."""

import html
from collections.abc import Callable, Iterable
from dataclasses import replace

import streamlit as st

from urncore.pipeline.analysis import Analysis, with_cross_check
from urncore.pipeline.sources import digests_of, origin_of
from urncore.report.command_line import command_for_origin
from urncore.report.document import analysis_report
from urncore.report.exports import to_json, zipped_csvs
from urncore.report.outline.fit import fit_outline
from urncore.report.outline.items import Item, items_of, tables_of
from urncore.ui import address
from urncore.ui.downloading import download
from urncore.ui.steps.fit import SAMPLER
from urncore.ui.workspace import Workspace


def show_downloads(workspace: Workspace, analysis: Analysis, step: str) -> None:
    """The toolbar's Download menu. The report and the JSON have emcee's draws if the page shows them."""
    file, chosen, mcmc = workspace.file, address.current().fit, bool(st.session_state.get(SAMPLER))
    options = workspace.options | {"mcmc": mcmc, "cross_check": True}
    origin = origin_of(file, options)

    def whole() -> Analysis:
        return replace(with_cross_check(analysis.with_draws if mcmc else analysis), origin=origin)

    with st.popover("Download", icon=":material/download:", key="downloads"), st.container(width=520, gap="xsmall"):
        offer_downloads(
            workspace,
            command_for_origin(origin),
            report=lambda: analysis_report(whole(), digests_of(file, options), chosen, step),
            result=lambda: whole().to_dict(),
            items=lambda: items_of(fit_outline(with_cross_check(analysis.with_draws), chosen)),
        )


def offer_downloads(
    workspace: Workspace,
    command: str,
    report: Callable[[], str],
    result: Callable[[], object],
    items: Callable[[], Iterable[Item]],
    suffix: str = "",
) -> None:
    """A button for each, and the command. In the files' names, `suffix` follows that of the series."""
    stem, prefix = workspace.file_stem + suffix, "simulated_" if workspace.simulated else ""
    with st.container(horizontal=True, gap="xsmall"):
        download("Report (HTML)", report, f"{stem}_report.html")
        download("Result (JSON)", lambda: to_json(result()), f"{stem}_result.json")
        download("Tables (ZIP)", lambda: zipped_csvs(tables_of(items()), prefix), f"{stem}_tables.zip")
    st.caption("To save a chart as a picture, point at it. This command gives the same result:")
    st.html(f'<code class="command">{html.escape(command)}</code>')  # st.code would fetch a highlighter
