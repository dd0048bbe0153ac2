"""The series that the Compare page is about, its table and its picture."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import islice

import pandas as pd
import streamlit as st

from urncore import progress
from urncore.charts.style import CONFIG
from urncore.errors import InputError
from urncore.examples import EXAMPLES
from urncore.pipeline.analysis import Settings
from urncore.pipeline.comparison import Entry, Unread, series_in
from urncore.report.command_line import flags_for
from urncore.report.comparison import (
    CORRECTED,
    Ranked,
    comparison_values,
    evidence_picture,
    kappa_picture,
    rank,
    screen_values,
)
from urncore.report.exports import table_csv, to_json
from urncore.ui import address, chooser, shelf, uploads
from urncore.ui.address import EVIDENCE, FIRST_SYMBOL, KAPPA, NO_EXAMPLES
from urncore.ui.controls import showing
from urncore.ui.memo import remember
from urncore.ui.options import FILTERS, file_options, settings
from urncore.ui.router import open_page
from urncore.ui.widgets import download, progress_bar, show_lines
from urncore.ui.workspace import Workspace

MOST_SERIES = 2000
TABLE_ROW_PIXELS, MOST_TABLE_ROWS = 30, 9
PIXELS_A_LETTER, WIDEST_COLUMN = 6.5, 260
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
            identity = key, titles[key], shelf.file_of(key).sha256, all_symbols, repr(file_options(key)), room
            screen = partial(_screen, titles[key], Workspace(key), all_symbols, room, place, len(keys))
            entries, count = remember("compared", identity, screen, "", keep=len(keys))
            comparison.entries += entries
            comparison.keys += [key] * len(entries)
            comparison.left_out += count - len(entries)
            comparison.identity += (identity,)
    return comparison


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
            "at once. Remove some files, or run `urncore fit FILE --all-symbols --worth`, which has no limit."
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
    return [row for row in ranked if search.strip().casefold() in row.entry.label.casefold()]


def ranking(comparison: Comparison) -> list[Ranked]:
    return remember("ranking", comparison.identity, partial(rank, comparison.entries), "")


def show_table(comparison: Comparison, rows: Sequence[Ranked]) -> None:
    """A row for each series, with a button that opens it on the Fit page."""
    table = pd.DataFrame(screen_values(rows, with_worth=True))
    table.insert(0, "Verdict", table.pop("Verdict"))  # a phone shows the first 350 pixels
    table.insert(0, "Open", "Open")
    texts = {
        name: st.column_config.TextColumn(width=_width_of(table[name]), help=COLUMN_HELP.get(name))
        for name in table.columns.drop(["Open", "Moves"])
    }
    st.dataframe(
        table,
        hide_index=True,
        placeholder="",
        row_height=TABLE_ROW_PIXELS,
        height=38 + TABLE_ROW_PIXELS * min(len(rows), MOST_TABLE_ROWS),
        column_config={
            "Open": st.column_config.ButtonColumn("Fit", width=65, key="opened", help="On the Fit page"),
            "Moves": st.column_config.NumberColumn(format="localized", width=75),
            **texts,
        },
    )
    if click := st.session_state.get("opened"):
        row = rows[click["row"]]
        key = comparison.keys[row.place]
        if row.entry.symbol:
            Workspace(key).update({"symbol": row.entry.symbol})
        chooser.choose(key, on_this_page=False)
        open_page("fit")


def _width_of(column: pd.Series) -> int:
    """In pixels. Left to itself, the table fits a column to its usual cell, and most cells are empty."""
    letters = max(len(str(column.name)), *(len(cell) for cell in column.fillna("")))
    return min(round(20 + PIXELS_A_LETTER * letters), WIDEST_COLUMN)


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
        chart = kappa_picture([fitted[row.place] for row in rows])
    else:
        chart = evidence_picture(rows)
    caption.caption(chart.caption)
    height, described = chart.figure["layout"]["height"], f"{chart.title}. {chart.caption}"
    config = CONFIG | {"displayModeBar": False}
    st.container(key="rows_picture").plotly_chart(chart.figure, config=config, height=height, alt=described)


def show_downloads(ranked: Sequence[Ranked], entries: Sequence[Entry]) -> None:
    """The fits of κ are made on the click."""
    chosen, in_order = settings(), [row.entry for row in ranked]
    download("Table (CSV)", lambda: table_csv(comparison_values(_evaluated(in_order, chosen), True)), "comparison.csv")
    download(
        "Results (JSON)", lambda: to_json([each.to_dict() for each in _evaluated(entries, chosen)]), "comparison.json"
    )


def _evaluated(entries: Sequence[Entry], chosen: Settings) -> list[Entry]:
    fitted = []
    for entry in entries:
        fitted.append(entry.evaluated(chosen))
        progress.report(f"Fitting κ to series {len(fitted):,} of {len(entries):,}", len(fitted) / len(entries))
    return fitted
