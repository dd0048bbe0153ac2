"""A control for every guess about the file, and for every filter. The rarer ones open from buttons."""

from collections import Counter
from collections.abc import Sequence
from functools import partial
from itertools import islice, permutations

import numpy as np
import streamlit as st

from urncore.prices.filters import CLEANING_OPTIONS, switches_for
from urncore.prices.series import RATIO, PriceSeries
from urncore.reading.cells.dates import READINGS
from urncore.reading.cells.kinds import Kind, common_kind
from urncore.reading.formats.text.encoding import CODE_PAGES
from urncore.reading.names import Role, role_of
from urncore.reading.options import DATE_ORDERS, DECIMALS, DELIMITERS, MID, NO_COLUMN, ORDERS, VALUES
from urncore.reading.table import ALL, Table
from urncore.ui.controls import WIDTH, combination, controlled, controlled_option, number_or_none, select, time_zone
from urncore.ui.files import chooser
from urncore.ui.options import FILTERS
from urncore.ui.workspace import Workspace
from urncore.words.quantities import capital
from urncore.words.set_aside import KINDS
from urncore.words.stretches import codes_of

ENCODINGS = ("utf-8", "utf-16", *CODE_PAGES)
MOST_VALUES = 100
MOST_SEARCHED = 60  # columns
NAMES = {"unsorted": "Unsorted", "oldest_first": "Oldest first", "newest_first": "Newest first"}
NAMES |= {reading: name.capitalize() for reading, name in READINGS.items()}


def show_corrections(workspace: Workspace, table: Table | None, series: PriceSeries | None) -> None:
    """`table` and `series` are None where the reading did not get that far."""
    with st.container(horizontal=True, vertical_alignment="center", key="corrections", gap="xsmall"):
        if (table and len(table.titles) > 1) or "table" in workspace.stored.whole:
            _choose_table(workspace, table)
        if table:
            _choose_column(workspace, "Price", "price_column", [*table.names, MID], series)
            _choose_column(
                workspace, "Time", "time_column", [*table.names, *_dates_with_clocks(table), NO_COLUMN], series
            )
            _choose_column(workspace, "Instrument names", "symbol_column", [*table.names, NO_COLUMN], series)
            in_use = workspace.options_in_force()
            if "versus" in in_use:
                combine = in_use.get("combine", RATIO)
                combination(combine, controlled_option(workspace, "combine", combine))
            count = sum(name in in_use for name in FILTERS if name not in CLEANING_OPTIONS)
            with st.popover(f"Leave out ({count})" if count else "Leave out", key="leave_out"), st.container(width=470):
                if series:
                    _show_filters(workspace, series)
                _show_where(workspace, table)
        with st.popover("File format", key="file_format"), st.container(horizontal=True, width=470):
            _show_format(workspace, table, series)
        if workspace.can_undo:
            st.button("Undo my changes", on_click=workspace.reset, icon=":material/undo:", type="tertiary")


def _dates_with_clocks(table: Table) -> list[str]:
    """Such as "Date+Time": each pair of the first few columns that hold times, or are named so."""
    timelike = (
        name
        for column, name in enumerate(table.names[:MOST_SEARCHED])
        if role_of(name) is Role.TIME or common_kind(table.sampled(column)[:20]) is Kind.TIME
    )
    return ["+".join(pair) for pair in permutations(islice(timelike, 4), 2)]


def _choose_table(workspace: Workspace, table: Table | None) -> None:
    """A box of the file's tables. If the chosen one could not be opened, it offers only the way back."""
    if table:
        title = table.title
    else:
        title = workspace.stored.whole["table"]
    choices = [*table.titles, ALL] if table and table.titles else ["the first"]

    def take(chosen: str | None) -> None:
        # The first is the one that the file opens on, and keeps the corrections that were made there.
        workspace.update({"table": None if chosen == choices[0] else chosen})

    shown = controlled(f"table_{workspace.key}", title, take)
    select("Sheet or table", choices, title, format_func="Table: {}".format, label_visibility="collapsed", **shown)


def _choose_column(
    workspace: Workspace, label: str, option: str, choices: Sequence[str], series: PriceSeries | None
) -> None:
    """A box that shows the column in use, whether it was detected or chosen."""
    chosen = workspace.reading_options().get(option)
    found = (getattr(series.reading, option) or NO_COLUMN) if series else "automatic"
    select(
        f"{option.split('_')[0].capitalize()} column",
        choices,
        chosen,
        format_func=lambda name: f"{label}: {name}",
        placeholder=f"{label}: {found}",
        label_visibility="collapsed",
        **controlled_option(workspace, option, chosen),
    )


def _show_format(workspace: Workspace, table: Table | None, series: PriceSeries | None) -> None:
    """A control for each guess about the format that applies. An empty one shows what was detected."""
    options, found = workspace.stored.of_opening, dict(table.detected) if table else {}
    if series:
        found |= {name: getattr(series.reading, name) for name in ("order", "decimal", "values")}
        found["date_order"] = series.reading.date_order or "no doubt"

    def detected(option: str) -> str:
        return f"Detected: {_name(found[option])}" if found.get(option) else "Detected"

    def choose(label: str, option: str, choices: Sequence[str]) -> None:
        value, listed = options.get(option), [choice for choice in choices if choice != "auto"]
        shown = controlled_option(workspace, option, value)
        select(label, listed, value, format_func=_name, placeholder=detected(option), width=WIDTH, **shown)

    if table:
        choose("The values are", "values", VALUES)
        choose("The file is arranged", "order", ORDERS)
        choose("Dates", "date_order", DATE_ORDERS)
        choose("Decimal mark", "decimal", DECIMALS)
    if table is None or "delimiter" in table.detected:
        choose("Delimiter", "delimiter", list(DELIMITERS))
        choose("Encoding", "encoding", ENCODINGS)
    if table is None or "header_line" in found:
        line = options.get("header_line")
        shown = controlled_option(workspace, "header_line", line)
        more = {"min_value": 0, "max_value": 250, "placeholder": detected("header_line"), "width": WIDTH}
        number_or_none("Header line (0 for none)", line, shown, **more)
    if workspace.file.parts:
        st.button("Keep the files apart", key="unjoin", on_click=chooser.keep_apart, args=(workspace.key,))


def _name(choice: str) -> str:
    return choice if choice in ENCODINGS else NAMES.get(choice, choice.capitalize())


def _show_filters(workspace: Workspace, series: PriceSeries) -> None:
    """A control for each kind of row that can be left out of this series."""
    options = workspace.series_options()

    def write(label: str, option: str, placeholder: str) -> None:
        value = options.get(option, "")
        st.text_input(label, value, placeholder=placeholder, width=WIDTH, **controlled_option(workspace, option, value))

    codes = [code for code in KINDS if code in codes_of(options)]
    st.pills(
        "Set aside, where they are found",
        list(KINDS),
        selection_mode="multi",
        default=codes,
        format_func=lambda code: capital(KINDS[code]),
        **controlled(f"set_aside_{workspace.key}", codes, lambda chosen: workspace.update(switches_for(chosen))),
    )
    if series.times is not None:
        skipping = options.get("skip_gaps", False)
        st.checkbox("Moves across session gaps", skipping, **controlled_option(workspace, "skip_gaps", skipping))
    with st.container(horizontal=True):
        if series.dates is None:
            write("All but these lines", "lines", f"{series.lines.min()}-{series.lines.max()}")
        else:
            first, last = np.datetime_as_string(series.dates[[0, -1]], "auto").tolist()
            write("Everything before", "start", first)
            write("Everything after", "end", last)
        if series.times is not None:
            write(f"All but these hours, by {series.reading.clock}", "hours", "09:30-16:00")
        if series.reading.zoned:
            time_zone(
                options.get("time_zone"), f"zone_{workspace.key}", lambda zone: workspace.update({"time_zone": zone})
            )


def _show_where(workspace: Workspace, table: Table) -> None:
    """One box of values for each column that has a condition, and for the column that is being added."""
    where: dict[str, list[str]] = workspace.reading_options().get("where", {})

    def take(name: str, values: list[str]) -> None:
        workspace.update({"where": {name: values}})

    key = f"where_column_{workspace.key}"
    added = st.selectbox("Keep only rows by", table.names, None, key=key, placeholder="Any column", width=WIDTH)
    for name in dict.fromkeys([*where, *filter(None, [added])]):
        column, kept = table.find(name), where.get(name, [])
        common = [cell for cell, _ in Counter(table.sampled(column)).most_common(MOST_VALUES)]
        with st.container(gap="xxsmall"):
            st.text(name)
            st.multiselect(
                "Values to keep",
                list(dict.fromkeys([*common, *kept])),
                kept,
                format_func=lambda cell: cell or "(empty)",
                accept_new_options=True,
                label_visibility="collapsed",
                **controlled(f"where_{workspace.key}_{column}", kept, partial(take, name)),
            )
