"""Controls that several pages draw. Each only shows a value of the address or the options, and hands back changes."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import streamlit as st

from urncore.inference.kappa.measures import WINDOWS
from urncore.inference.kappa.paper_fit import MAX_WINDOW, METHODS, MIN_BLOCKS
from urncore.pipeline.analysis import MAX_BLOCK_LENGTH
from urncore.pipeline.legs import OtherSource
from urncore.prices.clock.sampling import INTERVALS, TIMESTAMP
from urncore.prices.series import COMBINATIONS, PriceSeries
from urncore.prices.ticks import Ticks
from urncore.reading.options import time_zones
from urncore.ui import address
from urncore.ui.options import prefer, preferences, settings
from urncore.ui.workspace import Workspace

MODE_NAMES = {"split": "Split jumps, as in the paper", "sign": "One step per move"}
METHOD_NAMES = {
    "exact": "Exact likelihood",
    "histogram": "Histogram (paper)",
    "autocorrelation": "Autocorrelation (paper)",
}
WIDTH = 225


def controlled(name: str, value: object, take: Callable[[Any], None]) -> dict[str, Any]:
    """The key and the callback for a widget whose default is `value`. `take` gets what the visitor makes of it.

    A widget lasts while the value is the one that it last gave, so that it keeps the focus. When anything else changes
    the value, a new widget takes its place.
    """
    widgets = st.session_state.setdefault("widgets", {})  # by name: how often it was replaced, and its value
    generation, last = widgets.get(name, (0, value))
    if last != value:
        generation += 1
    widgets[name] = generation, value
    key = f"{name}_{generation}"

    def changed() -> None:
        # Until a run ends, the browser still reports the widgets that were replaced, which counts as a change.
        latest_generation, shown = widgets[name]
        if generation != latest_generation:
            return
        entered = st.session_state[key]
        if entered != shown:
            widgets[name] = generation, entered
            take(entered)

    return {"key": key, "on_change": changed}


def number_or_none(label: str, value: float | None, shown: dict[str, Any], **more: Any) -> None:
    """A number box that can be emptied again. Streamlit allows that only where the default is None.

    `shown` is from `showing`.
    """
    st.session_state.setdefault(shown["key"], value)
    st.number_input(label, value=None, **shown, **more)


def controlled_option(workspace: Workspace, option: str, value: object) -> dict[str, Any]:
    return controlled(f"{option}_{workspace.key}", value, lambda chosen: workspace.update({option: chosen}))


def select(label: str, choices: Sequence[str], value: str | None, **more: Any) -> None:
    """A box that shows `value`, which is added to the choices if they lack it."""
    listed = list(dict.fromkeys([*choices, *filter(None, [value])]))
    st.selectbox(label, listed, listed.index(value) if value else None, **more)


def instrument(workspace: Workspace, series: PriceSeries | None) -> None:
    """One searchable box, where the file holds several instruments."""
    names = workspace.instruments()
    chosen = series.reading.symbol if series else workspace.stored.of_opening.get("symbol")
    if len(names) > 1 or (chosen and not series):
        shown = controlled_option(workspace, "symbol", chosen)
        placeholder = f"One of {len(names):,} instruments"
        select("Instrument", names, chosen, placeholder=placeholder, label_visibility="collapsed", **shown)


def versus(workspace: Workspace, series: PriceSeries | None, uploads: Mapping[str, str]) -> None:
    """The box for what the series is held against. `uploads` are the titles of the visitor's files, by key."""
    if series is None:
        return
    instruments = {f"symbol {name}": name for name in series.reading.symbols if name != series.reading.symbol}
    choices = instruments | {f"upload {key}": title for key, title in uploads.items() if key != workspace.key}
    stored = workspace.series_options().get("versus")
    chosen = stored and (f"upload {stored['upload']}" if isinstance(stored, dict) else f"symbol {stored}")
    if chosen and isinstance(other := workspace.versus(), OtherSource) and "symbol" in other.options:
        choices[chosen] = f"{other.options['symbol']} ({other.source.name})"

    def take(choice: str | None) -> None:
        kind, _, name = (choice or "").partition(" ")
        workspace.update({"versus": {"upload": name} if kind == "upload" else name})

    if choices or chosen:
        against({chosen: chosen.partition(" ")[2]} | choices if chosen else choices, chosen, take)


def against(choices: Mapping[str, str], chosen: str | None, take: Callable[[str | None], None]) -> None:
    """`choices` are the names to show, by their values."""
    labels = {"": "Against: nothing"} | {value: f"Against: {name}" for value, name in choices.items()}
    labels.setdefault(chosen or "", f"Against: {chosen}")
    shown = controlled("versus", chosen or "", lambda value: take(value or None))
    st.selectbox(
        "Against",
        labels,
        list(labels).index(chosen or ""),
        format_func=labels.__getitem__,
        label_visibility="collapsed",
        **shown,
    )


def combination(chosen: str, shown: dict[str, Any]) -> None:
    st.segmented_control(
        "Combine",
        COMBINATIONS,
        default=chosen,
        format_func=str.capitalize,
        required=True,
        label_visibility="collapsed",
        **shown,
    )


def time_zone(chosen: str | None, name: str, take: Callable[[str | None], None]) -> None:
    """A box that can be emptied again. Streamlit allows that only where the default is None."""
    shown = controlled(name, chosen, take)
    st.session_state.setdefault(shown["key"], chosen)
    st.selectbox("Time zone, for times in UTC", time_zones(), None, placeholder="As in the file", width=WIDTH, **shown)


def sampling(workspace: Workspace, series: PriceSeries | None) -> None:
    untimed = series is not None and series.times is None
    sample = None if untimed else address.current().sample
    sampling_box(
        sample,
        "sample",
        lambda chosen: workspace.update({"sample": chosen}),
        label_visibility="collapsed",
        disabled=untimed,
    )


def sampling_box(sample: str | None, name: str, take: Callable[[str | None], None], **more: Any) -> None:
    """The box for sampling by the clock, in which a duration can also be typed."""
    every = "every price"

    def check(chosen: str | None) -> None:
        if not chosen or chosen == every:
            take(None)
        elif address.is_sampling(chosen):
            take(chosen.strip().lower())
        else:
            st.toast("That is not a way to sample. Give a duration such as 100ms, 10s, 5min, 1h or 1d.")

    select(
        "Sample by the clock",
        [every, TIMESTAMP, *INTERVALS],
        sample or every,
        format_func=lambda each: "Sample: every price" if each == every else f"One per {each}",
        accept_new_options=True,
        **controlled(name, sample or every, check),
        **more,
    )


def block_length(place: str, label: str = "Block length N", width: int = WIDTH) -> None:
    n_steps = address.current().n_steps
    shown = controlled(f"n_steps_{place}", n_steps, lambda chosen: address.go(n_steps=chosen))
    about = "κ is fitted to blocks of N ticks, and volatility is forecast N moves ahead. The verdict ignores N."
    st.number_input(label, 2, MAX_BLOCK_LENGTH, n_steps, width=width, help=about, **shown)


def tick_settings(workspace: Workspace, ticks: Ticks | None) -> None:
    """The mode and the tick size of the series in use. `ticks` is None where these two give none."""
    options = workspace.series_options()
    mode, size = ticks.mode if ticks else options.get("mode"), options.get("tick_size")
    st.segmented_control(
        "Mode",
        MODE_NAMES,
        default=mode,
        format_func=MODE_NAMES.__getitem__,
        required=True,
        label_visibility="collapsed",
        **controlled_option(workspace, "mode", mode),
    )
    found = ""
    if ticks:
        found = f"{ticks.detected_tick_size:.10g} (detected)" if ticks.detected_tick_size else "No grid"
    shown = controlled_option(workspace, "tick_size", size)
    number_or_none("Tick size", size, shown, step=0.01, format="%g", placeholder=found, width=WIDTH)


def _preferred(name: str) -> dict[str, Any]:
    return {"width": WIDTH, **controlled(name, getattr(preferences(), name), partial(prefer, name))}


def method_settings() -> None:
    chosen = preferences()
    select("Method", METHODS, chosen.method, format_func=METHOD_NAMES.__getitem__, **_preferred("method"))
    number_or_none(
        "Autocorrelation's n",
        chosen.autocorrelation_n,
        _preferred("autocorrelation_n"),
        min_value=1,
        max_value=MAX_BLOCK_LENGTH,
        placeholder=f"N / 2 = {settings().n_steps // 2}",
        help="The earlier of the two times that are correlated. At most N − 1 is used.",
    )
    select("The paper's windows", WINDOWS, chosen.windows, **_preferred("windows"))
    st.number_input("Seed", 0, 2**32 - 1, chosen.seed, **_preferred("seed"))


def learning_window() -> None:
    st.number_input("Blocks to learn from", MIN_BLOCKS, MAX_WINDOW, preferences().window, 50, **_preferred("window"))
