"""Compare's table, in which each row has its own picture, and the downloads."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from urncore.charts.style import MEMORY, REFERENCE, URN
from urncore.pipeline.comparison import Entry
from urncore.pipeline.ranking import Ranked, rank
from urncore.report.comparison.request import REPORT_NAME, comparison_json
from urncore.report.comparison.rows import CORRECTED, FIGURE, GROUP_NAMES, comparison_values, screen_rows
from urncore.report.document import comparison_report
from urncore.report.exports import table_csv
from urncore.ui import address, visits
from urncore.ui.address import EVIDENCE, KAPPA
from urncore.ui.compare.screening import Comparison
from urncore.ui.controls import controlled
from urncore.ui.downloading import download
from urncore.ui.files import reuse, shelf
from urncore.ui.live import mount_answering
from urncore.ui.memo import remember
from urncore.ui.router import open_page
from urncore.ui.widgets import progress_bar
from urncore.words.quantities import signed

OPENED = "opened_in_compare"  # where the visit keeps the row that was opened last
NET = "Net κ (95% interval)"
COLUMN_HELP = {
    FIGURE: "How much of a change carries on into the next (above 0), or is undone by it (below 0)",
    NET: "Dependence beyond the last move. It changes with N and with sampling, so compare only series of like pace",
    "p": "The chance that prices without memory would show so much",
    CORRECTED: "Holm's correction for the number of series, at 1%",
    "Lately": "The latest third of the moves, tested alone",
    "Worth": "What calls of direction gained, as on Forecast",
}
PICTURE_NAMES = {EVIDENCE: "Correlation", KAPPA: "Net κ"}


def ranking(comparison: Comparison) -> list[Ranked]:
    return remember("ranking", comparison.identity, lambda: rank(comparison.entries), "")


def choose_picture() -> str:
    view = address.current().picture or EVIDENCE
    shown = controlled("picture", view, lambda chosen: address.go(picture=chosen))
    st.segmented_control(
        "Figure",
        PICTURE_NAMES,
        default=view,
        format_func=PICTURE_NAMES.__getitem__,
        required=True,
        label_visibility="collapsed",
        **shown,
    )
    return view


def show_table(comparison: Comparison, picture: str, search: str) -> None:
    """A row for each series that the search leaves. A click on its name opens it on the Fit page."""
    with progress_bar():
        columns, rows = remember("rows", (comparison.identity, picture), lambda: _rows(comparison, picture), "")
    found = [row for row in rows if search.strip().casefold() in row["cells"][0].casefold()]
    if not found:
        st.info("No series has that in its name.")
        return
    choices = visits.current().choices
    data = {
        "id": str(hash(tuple(file.identity for file in comparison.files))),
        "columns": [{"name": name, "help": COLUMN_HELP.get(name, "")} for name in columns],
        "rows": found,
        "pictured": columns.index(NET if picture == KAPPA else FIGURE),
        "reach": 0.5
        if picture == KAPPA
        else max((abs(row["mark"][0]) for row in rows if row["mark"]), default=1) * 1.3,
        "opened": choices.get(OPENED),
    }
    mount_answering("ranking", data, lambda identity: st.session_state.update(row_clicked=identity))
    if clicked := st.session_state.pop("row_clicked", None):
        for key, entry in zip(comparison.keys, comparison.entries, strict=True):
            if _identity(key, entry) == clicked:
                choices[OPENED] = clicked
                _open_on_fit(comparison, key, entry)


def _identity(key: str, entry: Entry) -> str:
    return f"{key} {entry.symbol or ''}"


def _rows(comparison: Comparison, picture: str) -> tuple[list[str], list[dict[str, Any]]]:
    """The columns' names, and what the browser needs of each row."""
    ranked, keys = rank(comparison.with_kappa()) if picture == KAPPA else ranking(comparison), comparison.keys
    table = screen_rows(ranked, with_worth=True)
    if picture == KAPPA:
        table = [_with_kappa(cells, row.entry) for cells, row in zip(table, ranked, strict=True)]
    rows = [
        {
            "id": _identity(keys[row.place], row.entry),
            "group": GROUP_NAMES[row.group],
            "cells": list(cells.values()),
            "p": row.entry.p_value,
            "mark": _mark(row.entry, picture),
        }
        for row, cells in zip(ranked, table, strict=True)
    ]
    return list(table[0]), rows


def _with_kappa(cells: dict[str, str], entry: Entry) -> dict[str, str]:
    """The cells with the net κ in the place of the correlation."""
    words = ""
    if net := entry.net:
        ends = "at its limit" if net.kappa.at_limit else " to ".join(signed(end, 2) for end in net.kappa.interval)
        doubt = ", misses the data" if net.misses else ", as bounce gives" if net.finding == "bounce" else ""
        words = f"{signed(net.kappa.mean, 2)} ({ends}){doubt}"
    return {
        NET if name == FIGURE else name: words if name == FIGURE else cell
        for name, cell in cells.items()
        if name != "Over"
    }


def _mark(entry: Entry, picture: str) -> Sequence[float | str] | None:
    """The figure, the ends of its interval, and its colour."""
    if picture == KAPPA:
        if entry.net is None:
            return None
        figures, clear = (entry.net.kappa.mean, *entry.net.kappa.interval), entry.net.finding in ("runs", "pull_back")
        look = URN if clear and not entry.net.misses else REFERENCE
    elif link := entry.evidence and entry.evidence.profile.figure:
        figures, look = (link.correlation, *link.interval), MEMORY[link.shows] if link.shows else REFERENCE
    else:
        return None
    return [*(round(figure, 3) for figure in figures), look.colour]


def _open_on_fit(comparison: Comparison, key: str, entry: Entry) -> None:
    """Gives the file the options of the table, so that Fit shows the same figures as the row."""
    options = {name: value for name, value in comparison.request.options.items() if name not in ("worth", "n_steps")}
    if base := comparison.base:
        own = next(file.key for file in comparison.files if file.member is base.member)
        options["versus"] = options["versus"] if own == key else {"upload": own, **base.source.options}
    reuse.open_as_compared(key, options | ({"symbol": entry.symbol} if entry.symbol else {}))
    open_page("fit")


def show_downloads(comparison: Comparison) -> None:
    """The fits of κ are made on the click."""
    request, files = comparison.request, [shelf.file_of(file.key) for file in comparison.files]

    def report() -> str:
        paths = (path for source in request.sources for path in source.files)
        digests = (part.sha256 for file in files for part in file.each_file)
        return comparison_report(comparison.with_kappa(), request, dict(zip(paths, digests, strict=True)))

    download("Report (HTML)", report, REPORT_NAME)
    download(
        "Table (CSV)", lambda: table_csv(comparison_values(rank(comparison.with_kappa()), request)), "comparison.csv"
    )
    download("Results (JSON)", lambda: "".join(comparison_json(request, comparison.with_results())), "comparison.json")
