"""The series that the Compare page is about, its table and its picture."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import islice

import streamlit as st

from urncore import progress
from urncore.charts.style import CONFIG
from urncore.errors import InputError
from urncore.examples import EXAMPLES
from urncore.pipeline.analysis import Settings
from urncore.pipeline.comparison import Entry, Unread, series_in
from urncore.pipeline.ranking import Ranked, rank
from urncore.report.command_line import command_for, flags_for
from urncore.report.comparison import (
    CORRECTED,
    GROUP_NAMES,
    comparison_values,
    evidence_picture,
    kappa_picture,
    screen_rows,
)
from urncore.report.document import comparison_report
from urncore.report.exports import table_csv, to_json
from urncore.ui import address, chooser, shelf, uploads, visits
from urncore.ui.address import EVIDENCE, FIRST_SYMBOL, KAPPA, NO_EXAMPLES
from urncore.ui.controls import showing
from urncore.ui.live import mount_answering
from urncore.ui.memo import remember
from urncore.ui.options import FILTERS, file_options, settings
from urncore.ui.router import open_page
from urncore.ui.widgets import download, progress_bar, show_lines
from urncore.ui.workspace import Workspace

MOST_SERIES = 2000
OPENED = "opened_in_compare"  # where the visit keeps the row that was opened last
COLUMN_HELP = {
    "Strength": "How much of a change is undone by the next, or carries on into it",
    CORRECTED: "Holm's correction for the number of series, at 1%",
    "Lately": "The latest third of the moves, tested alone",
    "Worth": "What calls of direction gained, as on Forecast",
}
PICTURE_NAMES = {EVIDENCE: "Evidence", KAPPA: "Net κ"}


@dataclass
class Comparison:
    entries: list[Entry] = field(default_factory=list)
    keys: list[str] = field(default_factory=list)  # of each entry's file
    left_out: int = 0
    identity: tuple[object, ...] = ()


def choose_files() -> list[str]:
    """The keys of the visitor's own files and of the chosen examples, which are all of them until there are files."""

    def take(keys: list[str]) -> None:
        address.go(examples=",".join(keys) or NO_EXAMPLES)

    uploads.uploader("compare_uploader", shelf.keep)
    own = shelf.own_files()
    examples = [] if own else list(EXAMPLES)
    if asked := address.current().examples:
        examples = [key for key in asked.split(",") if key in EXAMPLES]
    with st.popover("Files and examples", icon=":material/list:", key="files"), st.container(width=470):
        # Above the files, so that it keeps its place as they come and go.
        shown = showing("examples", examples, take)
        st.pills("Examples", list(EXAMPLES), selection_mode="multi", default=examples, format_func=_title, **shown)
        for key, file in own.items():
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                st.text(file.name, width="stretch")
                st.button("Remove", key=f"remove_{key}", on_click=chooser.remove, args=(key,), icon=":material/delete:")
    return [*own, *examples]


def choose_symbols() -> bool:
    """Whether every symbol in each file is compared."""
    every = address.current().symbols is None
    shown = showing("all_symbols", every, lambda chosen: address.go(symbols=None if chosen else FIRST_SYMBOL))
    st.checkbox("Every symbol in each file", every, **shown)
    return every


def _title(key: str) -> str:
    return EXAMPLES[key].title


def compare(keys: list[str], all_symbols: bool) -> Comparison:
    """An entry for each series in these files. A file keeps the corrections that were made to it on the Fit page."""
    comparison, titles = Comparison(), chooser.titles()
    with progress_bar():
        for place, key in enumerate(keys):
            room = MOST_SERIES - len(comparison.entries)
            corrections = repr(_corrections(key, all_symbols))
            identity = key, titles[key], shelf.file_of(key).sha256, all_symbols, corrections, room
            screen = partial(_screen, titles[key], Workspace(key), all_symbols, room, place, len(keys))
            entries, count = remember("compared", identity, screen, "", keep=len(keys))
            comparison.entries += entries
            comparison.keys += [key] * len(entries)
            comparison.left_out += count - len(entries)
            comparison.identity += (identity,)
    return comparison


def _corrections(key: str, all_symbols: bool) -> dict[str, object]:
    """The options that a file's rows depend on. Opening a row chooses its symbol, which changes none of them."""
    stored = file_options(key)
    options = {name: value for name, value in stored.of_opening.items() if name != "symbol" or not all_symbols}
    return options | {str(series): own for series, own in stored.by_series.items() if own}


def _screen(
    title: str, workspace: Workspace, all_symbols: bool, room: int, place: int, n_files: int
) -> tuple[list[Entry], int]:
    """The entries of one file, as far as there is room; and how many it has."""
    try:
        options = workspace.reading_options()
        if all_symbols and "time_column" in options and workspace.has_own_dates():
            del options["time_column"]
        found = series_in(title, workspace.table(), options, all_symbols)
    except InputError as error:
        found = Unread(title, None, {}, str(error))
    entries = []
    for entry in islice(found.entries(workspace.stored.of_series, worth=True), room):
        entries.append(entry)
        task = f"Testing series {len(entries):,} of {len(found):,} in file {place + 1} of {n_files}"
        progress.report(task, (place + len(entries) / len(found)) / n_files)
    return entries, len(found)


def show_limits(comparison: Comparison) -> None:
    """What was left out: series past the limit, and rows by filters that were set on the Fit page."""
    if comparison.left_out:
        st.warning(
            f"The last {comparison.left_out:,} series were left out, because the page compares up to {MOST_SERIES:,} "
            "at once. Remove some files, or run `urncore compare FILE --worth`, which has no limit."
        )
    titles = chooser.titles()
    for key in dict.fromkeys(comparison.keys):
        stored = file_options(key)
        scopes = (stored.of_opening, *stored.by_series.values())
        filters = {name: value for options in scopes for name, value in options.items() if name in (*FILTERS, "sample")}
        if filters:
            named = ", ".join(flag.removeprefix("--") for flag in flags_for(filters))
            show_lines(f"{titles[key]} is filtered as on Fit: {named}.")


def matching(ranked: Sequence[Ranked], search: str) -> list[Ranked]:
    return [row for row in ranked if search.strip().casefold() in row.name.casefold()]


def ranking(comparison: Comparison) -> list[Ranked]:
    return remember("ranking", comparison.identity, partial(rank, comparison.entries), "")


def show_table(comparison: Comparison, rows: Sequence[Ranked]) -> None:
    """A row for each series. A click on its name opens it on the Fit page."""
    choices, table = visits.current().choices, screen_rows(rows, with_worth=True)
    labels = [entry.label for entry in comparison.entries]
    data = {
        "id": str(hash(tuple(labels))),
        "columns": [{"name": name, "help": COLUMN_HELP.get(name, "")} for name in table[0]],
        "rows": [
            {"place": row.place, "group": GROUP_NAMES[row.group], "cells": list(cells.values())}
            for row, cells in zip(rows, table, strict=True)
        ],
        "opened": labels.index(choices[OPENED]) if choices.get(OPENED) in labels else None,
    }
    mount_answering("ranking", data, lambda place: st.session_state.update(row_clicked=place))
    place = st.session_state.pop("row_clicked", None)
    if place in range(len(labels)):
        key, entry = comparison.keys[place], comparison.entries[place]
        choices[OPENED] = entry.label
        if entry.symbol:
            Workspace(key).update({"symbol": entry.symbol})
        chooser.choose(key, on_this_page=False)
        open_page("fit")


def search_box() -> str:
    """What is searched for. It is kept with the visit, since a name from a file may not go into the address."""
    choices = visits.current().choices
    search = choices.get("search", "")
    shown = showing("data_search", search, lambda typed: choices.update(search=typed))
    st.text_input("Search", search, placeholder="Search the series", label_visibility="collapsed", **shown)
    return search


def show_picture(comparison: Comparison, rows: Sequence[Ranked]) -> None:
    """The evidence in each series or, at a click, its net κ, which is fitted only then."""
    if all(row.entry.p_value is None for row in rows):
        return
    with st.container(horizontal=True, vertical_alignment="center", key="picture_heading"):
        view = address.current().picture or EVIDENCE
        st.segmented_control(
            "Picture",
            PICTURE_NAMES,
            default=view,
            format_func=PICTURE_NAMES.__getitem__,
            required=True,
            label_visibility="collapsed",
            **showing("picture", view, lambda chosen: address.go(picture=chosen)),
        )
        caption = st.container()
    if view == KAPPA:
        with progress_bar():
            fitting = partial(_evaluated, comparison.entries, settings())
            fitted = remember("fitted", (comparison.identity, settings()), fitting, "")
        chart = kappa_picture([replace(row, entry=fitted[row.place]) for row in rows])
    else:
        chart = evidence_picture(rows)
    caption.caption(chart.caption)
    height, described = chart.figure["layout"]["height"], f"{chart.title}. {chart.caption}"
    config = CONFIG | {"modeBarButtons": [["toImage"]], "toImageButtonOptions": {"filename": chart.key, "scale": 2}}
    st.container(key="rows_picture").plotly_chart(chart.figure, config=config, height=height, alt=described)


def show_downloads(comparison: Comparison, all_symbols: bool) -> None:
    """The fits of κ are made on the click."""
    chosen, files = settings(), {key: shelf.file_of(key) for key in comparison.keys}
    fitted = partial(_evaluated, comparison.entries, chosen)
    digests = {name: digest for file in files.values() for name, digest in file.digests.items()}
    command = ""
    if not any(key in EXAMPLES or file.parts or _corrections(key, all_symbols) for key, file in files.items()):
        command = command_for(
            list(digests), {"worth": True, "n_steps": chosen.n_steps}, "compare" if all_symbols else "fit"
        )
    download("Report (HTML)", lambda: comparison_report(fitted(), digests, chosen, command, True), "comparison.html")
    download("Table (CSV)", lambda: table_csv(comparison_values(rank(fitted()), True)), "comparison.csv")
    download("Results (JSON)", lambda: to_json([each.to_dict() for each in fitted()]), "comparison.json")


def _evaluated(entries: Sequence[Entry], chosen: Settings) -> list[Entry]:
    fitted = []
    for entry in entries:
        fitted.append(entry.evaluated(chosen))
        progress.report(f"Fitting κ to series {len(fitted):,} of {len(entries):,}", len(fitted) / len(entries))
    return fitted
