"""Choices that a file gets from elsewhere: an earlier result, an earlier upload, or Compare. Each can be undone."""

import re
from collections.abc import Callable
from dataclasses import asdict, dataclass, replace

import streamlit as st

from urncore.errors import InputError, quote
from urncore.pipeline.analysis import Analysis, Settings
from urncore.pipeline.earlier import Earlier, read_earlier
from urncore.pipeline.legs import Options, catalogue_of
from urncore.reading.formats.own_results import is_own_result
from urncore.reading.source import PriceFile
from urncore.report.since import describe_failure, describe_reuse
from urncore.ui import address, visits
from urncore.ui.files import shelf
from urncore.ui.options import (
    OF_A_SERIES,
    PREFERENCES,
    FileOptions,
    Preferences,
    file_options,
    opening_options,
    preferences,
    store,
)
from urncore.ui.widgets import show_lines
from urncore.ui.workspace import Problem, Workspace

NOTICE = "earlier_notice"  # in the session: what to say of a result that was dropped, where no file's line can
REUSED, WAITING = "reused", "earlier_waiting"  # in the visit
SHOWN_ANYWAY = ("mcmc", "cross_check")  # the page has both, a click away


@dataclass(frozen=True)
class Reused:
    """What a file was given, and what it had before."""

    before: FileOptions
    after: FileOptions
    describe: Callable[[Analysis | Problem], str]  # it holds the user's text
    methods_before: tuple[int, Preferences] | None = None  # N and the preferences, where those were changed too


def split_off_earlier(files: list[PriceFile]) -> tuple[list[PriceFile], Earlier | None]:
    """The price files, and any earlier result among them. One that was dropped alone before counts too."""
    st.session_state.pop(NOTICE, None)
    earlier, prices = visits.current().choices.pop(WAITING, None), []
    for file in files:
        if not is_own_result(file.data):
            prices.append(file)
            continue
        try:
            earlier = read_earlier(file)
        except InputError as error:
            st.session_state[NOTICE] = str(error)
    return prices, earlier


def wait_for_prices(earlier: Earlier) -> None:
    visits.current().choices[WAITING] = earlier
    st.session_state[NOTICE] = f"{quote(earlier.name)} is an earlier result. Now drop the prices to use its options on."


def show_notice() -> None:
    def dismiss() -> None:
        st.session_state.pop(NOTICE, None)
        visits.current().choices.pop(WAITING, None)

    if words := st.session_state.get(NOTICE):
        with st.container(key="earlier", horizontal=True, vertical_alignment="center", gap="small"):
            show_lines(words)
            st.button("Dismiss", key="dismiss_earlier", on_click=dismiss, type="tertiary")


def plain_name(name: str) -> str:
    """Without the number that a browser gives a second download, as in "fx (4).csv"."""
    return re.sub(r" ?\([0-9]+\)(?=(\.\w+)*$)", "", name)


def latest_named(name: str, other_than: str | None = None) -> str | None:
    """The key of the last upload of this name."""
    files = reversed(shelf.own_files().items())
    return next((key for key, file in files if key != other_than and plain_name(file.name) == plain_name(name)), None)


def take_over_choices(key: str) -> None:
    """Gives a new upload the choices of the last one with its name and its columns."""
    shelf.left_out_of_compare().discard(key)
    old = latest_named(shelf.file_of(key).name, other_than=key)
    if old is None or Workspace(key).corrected or not Workspace(old).corrected:
        return
    choices = file_options(old)
    try:
        columns = {catalogue_of(shelf.file_of(each), choices.of_opening).table.names for each in (old, key)}
    except InputError:
        return
    if len(columns) == 1:
        words = f"It has the choices that you made for the earlier {quote(shelf.file_of(old).name)}."
        store(key, choices)
        _note(key, Reused(FileOptions(), choices, lambda _: words))


def apply_earlier(earlier: Earlier, key: str) -> None:
    """Replaces the choices for the file in use by those of an earlier result."""
    before, methods_before = file_options(key), (address.current().n_steps, preferences())
    given = {name: value for name, value in earlier.options.items() if name not in SHOWN_ANYWAY}
    own = next((source.options for source in earlier.sources if latest_named(source.name) == key), {})
    given = {**own, **given}
    first_method, *other_methods = given.get("methods", [Preferences.method])
    methods = {name: given[name] for name in asdict(Preferences()) if name in given}
    visits.current().choices[PREFERENCES] = Preferences(first_method, **methods)

    of_file = {name: value for name, value in given.items() if name not in (*methods, "methods", "n_steps", "worth")}
    if isinstance(versus := of_file.get("versus"), dict):  # only a file that the visitor has uploaded can answer to it
        other = latest_named(versus["file"], other_than=key)
        of_file["versus"] = other and {"upload": other} | {name: versus[name] for name in versus if name != "file"}
    _replace_choices(key, of_file)
    address.go(n_steps=given.get("n_steps", Settings.n_steps), sample=of_file.get("sample"))

    in_force = Workspace(key).options_in_force()
    unused = {name: given[name] for name in of_file if name not in in_force}
    if other_methods:
        unused["methods"] = other_methods
    applied = {name: value for name, value in given.items() if name not in unused and name != "worth"}

    def describe(result: Analysis | Problem) -> str:
        if isinstance(result, Problem):
            return describe_failure(earlier, given, result.error)
        return describe_reuse(earlier, applied, unused, result)

    _note(key, Reused(before, file_options(key), describe, methods_before))


def open_as_compared(key: str, options: Options) -> None:
    """Turns the other pages to this file, with its corrections and these options, and no others."""
    left = address.current().data
    if shelf.holds(left):
        store(left, file_options(left))
    before = file_options(key)
    address.prepare(data=key, sample=options.get("sample"), step=None, fit=None, lags=None)
    _replace_choices(key, {**Workspace(key).corrections, **options}, keeping=before)
    after, earlier = file_options(key), visits.current().choices.get(REUSED, {}).get(key)
    if earlier and earlier.after == before:  # one row after another
        before = earlier.before
    if before.changed({"symbol": options.get("symbol")}) != after and before != opening_options(key):
        _note(
            key, Reused(before, after, lambda _: "These are Compare's choices, in place of those that you made here.")
        )


def _replace_choices(key: str, options: Options, keeping: FileOptions | None = None) -> None:
    """`keeping` has the choices for the file's other tables, which stay."""
    record = FileOptions.of({name: value for name, value in options.items() if name not in OF_A_SERIES})
    if keeping:
        others = {table: own for table, own in keeping.by_table.items() if table != options.get("table")}
        record = replace(record, by_table={**others, **record.by_table})
    store(key, record)
    if series := Workspace(key).unfiltered_if_read():
        store(key, record.changed({name: options[name] for name in OF_A_SERIES if name in options}, series))


def _note(key: str, reused: Reused) -> None:
    visits.current().choices.setdefault(REUSED, {})[key] = reused


def show_reuse(workspace: Workspace) -> None:
    """One line on where the file's choices came from, until any of them is changed."""
    reused = visits.current().choices.get(REUSED, {}).get(workspace.key)
    if reused is None or reused.after != workspace.stored:
        return

    def undo() -> None:
        del visits.current().choices[REUSED][workspace.key]
        store(workspace.key, reused.before)
        n_steps, visits.current().choices[PREFERENCES] = reused.methods_before or (
            address.current().n_steps,
            preferences(),
        )
        address.go(n_steps=n_steps, sample=reused.before.whole.get("sample"))

    with st.container(key="note_reused", horizontal=True, vertical_alignment="center", gap="xsmall"):
        show_lines(reused.describe(workspace.result()))
        st.button("Undo", key="undo_reuse", on_click=undo, type="tertiary")
