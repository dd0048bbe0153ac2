"""Compare's own choices: its files, and the options that apply to every row."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import streamlit as st

from urncore.examples import EXAMPLES
from urncore.pipeline.analysis import Settings
from urncore.pipeline.earlier import Earlier
from urncore.pipeline.options import stored_form
from urncore.prices.series import RATIO
from urncore.reading.source import PriceFile
from urncore.report.since import describe_reuse
from urncore.ui import address, controls, visits
from urncore.ui.address import FIRST_SYMBOL, NO_EXAMPLES
from urncore.ui.controls import WIDTH, controlled
from urncore.ui.files import chooser, reuse, shelf, uploads
from urncore.ui.files.chooser import SEARCH
from urncore.ui.options import FileOptions, store

# The fields of the address that hold an option, with the option's name. Fit's `sample` must not come along.
IN_THE_ADDRESS = {"start": "start", "end": "end", "hours": "hours", "every": "sample", "time_zone": "time_zone"}
# Where the visit keeps the rest, which may hold a name from a file.
OPTIONS = "compare_options"
KEPT_OPTIONS = ("versus", "combine", "cost")


def options() -> dict[str, Any]:
    """What applies to every row, in the stored form."""
    here = address.current()
    chosen = {option: getattr(here, name) for name, option in IN_THE_ADDRESS.items()} | _kept()
    if not chosen.get("versus"):
        chosen.pop("combine", None)
    return stored_form(chosen | {"n_steps": here.n_steps, "worth": True})


def _kept() -> dict[str, Any]:
    return visits.current().choices.setdefault(OPTIONS, {})


def _controlled_kept(name: str, default: object = None) -> dict[str, Any]:
    return controlled(f"compare_{name}", _kept().get(name) or default, lambda chosen: _kept().update({name: chosen}))


def choose_files() -> list[str]:
    """The keys of the ticked files, and of the chosen examples, which are the single series until there are files."""

    def take(keys: list[str]) -> None:
        address.go(examples=",".join(keys) or NO_EXAMPLES)

    def tick(key: str, ticked: bool) -> None:
        (left_out.discard if ticked else left_out.add)(key)

    uploads.uploader("compare_uploader", _take_upload)
    own, titles, left_out = shelf.own_files(), chooser.titles(), shelf.left_out_of_compare()
    examples = [] if own else [key for key, example in EXAMPLES.items() if "versus" not in example.options]
    if asked := address.current().examples:
        examples = [key for key in asked.split(",") if key in EXAMPLES]
    with st.popover("Files and examples", icon=":material/list:", key="files"), st.container(width=470):
        # Above the files, so that it keeps its place as they come and go.
        shown = controlled("examples", examples, take)
        st.pills(
            "Examples",
            list(EXAMPLES),
            selection_mode="multi",
            default=examples,
            format_func=titles.__getitem__,
            **shown,
        )
        for key in own:
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                ticked = key not in left_out
                shown = controlled(f"tick_{key}", ticked, partial(tick, key))
                st.checkbox(f"Compare upload {key}", ticked, label_visibility="collapsed", **shown)
                st.text(titles[key], width="stretch")
                st.button("Remove", key=f"remove_{key}", on_click=chooser.remove, args=(key,), icon=":material/delete:")
    return [*(key for key in own if key not in left_out), *examples]


def _take_upload(files: list[PriceFile]) -> None:
    """The new files join the table, where no search may hide them. The other pages turn to the last of them."""
    prices, earlier = reuse.split_off_earlier(files)
    keys = shelf.keep(prices)
    for key in keys:
        reuse.take_over_choices(key)
    if keys:
        visits.current().choices.pop(SEARCH, None)
        chooser.choose(keys[-1], on_this_page=False)
    if earlier:
        _apply(earlier)


def _apply(earlier: Earlier) -> None:
    """Takes an earlier result's options for every row, and its corrections for each file of the same name."""
    given = earlier.options
    known = {*IN_THE_ADDRESS.values(), *KEPT_OPTIONS, "n_steps"} - (
        {"versus"} if isinstance(given.get("versus"), dict) else set()
    )
    applied = {name: value for name, value in given.items() if name in known}
    visits.current().choices[OPTIONS] = {name: applied.get(name) for name in KEPT_OPTIONS}
    address.go(
        **{name: applied.get(option) for name, option in IN_THE_ADDRESS.items()},
        n_steps=given.get("n_steps", Settings.n_steps),
    )
    for source in earlier.sources:
        if key := reuse.latest_named(source.name):
            store(key, FileOptions.of(source.options))
    unused = {name: value for name, value in given.items() if name not in known and name != "worth"}
    st.session_state[reuse.NOTICE] = describe_reuse(earlier, applied, unused)


def search_box() -> str:
    """What is searched for. It is kept with the visit, since a name from a file may not go into the address."""
    choices = visits.current().choices
    search = choices.get(SEARCH, "")
    shown = controlled("data_search", search, lambda typed: choices.update({SEARCH: typed}))
    st.text_input("Search", search, placeholder="Search the series", label_visibility="collapsed", **shown)
    return search


def choose_base(names: Sequence[str]) -> None:
    if len(names) > 1 or _kept().get("versus"):
        controls.against(
            {name: name for name in names}, _kept().get("versus"), lambda name: _kept().update(versus=name)
        )


def choose_period() -> None:
    here = address.current()

    def write(label: str, name: str, placeholder: str) -> None:
        value = getattr(here, name) or ""
        shown = controlled(f"compare_{name}", value, lambda typed: address.go(**{name: typed.strip() or None}))
        st.text_input(label, value, placeholder=placeholder, max_chars=address.LONGEST_TEXT, width=WIDTH, **shown)

    with st.popover("Period", icon=":material/date_range:", key="period"), st.container(horizontal=True, width=470):
        write("From", "start", "2015-01-16")
        write("To", "end", "2024-12-31")
        write(
            f"Hours of each day, in {here.time_zone}" if here.time_zone else "Hours, by each file's clock",
            "hours",
            "09:30-16:00",
        )
        controls.time_zone(here.time_zone, "compare_zone", lambda zone: address.go(time_zone=zone))
        controls.sampling_box(here.every, "compare_sample", lambda sample: address.go(every=sample), width=WIDTH)


def choose_settings() -> bool:
    """Draws the menu, and gives whether every symbol in each file is compared."""
    every = address.current().symbols is None
    with st.popover("Settings", icon=":material/tune:", key="settings"), st.container(horizontal=True, width=470):
        controls.block_length("settings")
        shown = controlled("compare_cost", _kept().get("cost"), lambda cost: _kept().update(cost=cost))
        more = {"min_value": 0.0, "max_value": 1e9, "placeholder": "Each file's own", "format": "%g", "width": WIDTH}
        controls.number_or_none("Cost of a round trip, in bp", _kept().get("cost"), shown, **more)
        shown = controlled("all_symbols", every, lambda chosen: address.go(symbols=None if chosen else FIRST_SYMBOL))
        st.checkbox("Every symbol in each file", every, **shown)
        if _kept().get("versus"):
            controls.combination(_kept().get("combine") or RATIO, _controlled_kept("combine", RATIO))
    return every
