"""The address is the state: one record, which each page reads from its URL and writes back.

Nothing from a visitor's own file is in it. An upload is named by its number in the visit.
"""

import math
from collections.abc import Collection, Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any
from urllib.parse import urlencode

import streamlit as st

from urncore.charts.explore import LENGTHS, View
from urncore.errors import InputError
from urncore.examples import EXAMPLES
from urncore.inference.kappa.kappas import NET, PAPER
from urncore.model.market import Recipe
from urncore.pipeline.analysis import MAX_BLOCK_LENGTH, Settings
from urncore.pipeline.experiment import OPENING, PAGE_RANGES, spelled_out
from urncore.pipeline.forecasting import DIRECTION, VOLATILITY
from urncore.prices.clock.sampling import interval_of
from urncore.reading.cells.numbers import read_number
from urncore.reading.options import time_zones
from urncore.report.outline.fit import STEPS
from urncore.serving.streamlit_internals import came_by_history
from urncore.ui import visits
from urncore.ui.files import shelf
from urncore.ui.frame.stops import STOPS

LAGS = POSITIONS, STEPWISE = "positions", "steps"
VIEWS = (DIRECTION, VOLATILITY)
PICTURES = EVIDENCE, KAPPA = "evidence", "kappa"
FIRST_EXAMPLE = "urn"
LONGEST_TEXT = 100
NO_EXAMPLES, FIRST_SYMBOL = "none", "first"
# The fields that stand in each page's URL. Explore has its `model` and Simulate its `recipe`; any may have `tour`.
FIELDS = {
    "fit": ("data", "step", "fit", "lags", "n_steps", "sample"),
    "forecast": ("data", "view", "n_steps", "sample"),
    "compare": ("n_steps", "examples", "symbols", "picture", "start", "end", "hours", "every", "time_zone"),
}
PREPARED = "prepared_page"  # in the session: the page that a button is opening, at the address that it has prepared
Query = dict[str, str]


@dataclass(frozen=True)
class Address:
    """Where a choice is None, the page makes the one that suits the data."""

    model: View = field(default_factory=View)
    recipe: Recipe = OPENING
    data: str = FIRST_EXAMPLE  # the key of an example or of an upload
    step: str | None = None
    fit: str | None = None  # which κ is held against the data
    lags: str | None = None  # what the autocorrelation on Fit is of
    view: str | None = None
    n_steps: int = Settings.n_steps
    sample: str | None = None
    examples: str | None = None  # those that are compared: keys with commas between, or NO_EXAMPLES
    symbols: str | None = None  # FIRST_SYMBOL compares one series of each file
    picture: str | None = None
    start: str | None = None  # this and the next four are Compare's own
    end: str | None = None
    hours: str | None = None
    every: str | None = None  # its sampling
    time_zone: str | None = None
    tour: int | None = None  # the stop, from 1
    repeated: bool = False  # all the repeats of the recipe are shown


def current() -> Address:
    return st.session_state.get("address", Address())


def read(page: str) -> None:
    """Takes the address from the URL."""
    query, last = st.query_params.to_dict(), current()
    # A quick second click sends the URL from before the first. So on one page, only Back and Forward set the address.
    if st.session_state.get("page") == page and not came_by_history():
        if as_query(page, parse(page, query, last)) != as_query(page, last):
            go()
        return
    if st.session_state.pop(PREPARED, None) == page:  # the URL still has the query of the page that was left
        query = as_query(page, last)
    if not shelf.holds(last.data):
        # Only a URL that names the missing upload is told that it is missing.
        last = replace(last, data=latest_data(), sample=None)
    if came_by_history():
        last = replace(last, tour=None)
    st.session_state["page"] = page
    _set(parse(page, query, last))
    if page == "simulate" and (notice := parse_recipe(query)[1]):
        st.session_state["recipe_notice"] = current().recipe, notice
    for name in ("kappa", "n_steps", "n") if page == "explore" else ():
        if name in query and _number(query, name, -math.inf, math.inf) is None:
            st.toast(f"In the address, {name} is not a number, so its default is used.")


def carry_on() -> None:
    """Takes up the last address of a visit that has been resumed, for all that this page's URL does not say."""
    last = visits.current().choices.get("address", Address())
    st.session_state["address"] = replace(last, tour=None)
    st.session_state.pop("page", None)


def _set(address: Address) -> None:
    st.session_state["address"] = visits.current().choices["address"] = address


def go(**changes: Any) -> None:
    """Changes the address, as one entry in the browser's history."""
    prepare(**changes)
    st.query_params.from_dict(as_query(st.session_state["page"], current()))


def prepare(**changes: Any) -> None:
    """Changes the address for a page that is about to be opened, and leaves this page's URL alone."""
    _set(replace(current(), **changes))


def latest_data() -> str:
    return next(reversed(shelf.own_files()), FIRST_EXAMPLE)


def link(page: str, query: Query) -> str:
    """A URL relative to any page's, so that it holds behind a proxy too."""
    path = "" if page == "explore" else page
    return f"./{path}?{urlencode(query)}"


def as_query(page: str, address: Address) -> Query:
    """The query that spells the address out, as far as this page shows it."""
    query = _own_query(page, address)
    if address.tour:
        query["tour"] = str(address.tour)
    return query


def _own_query(page: str, address: Address) -> Query:
    """The part of the address that belongs to this page. On the pages of prices, defaults are left out."""
    if page == "explore":
        values = asdict(address.model).items()
        return {name: str(value).lower() for name, value in values if value is not None and value is not False}
    if page == "simulate":
        return spelled_out(address.recipe) | ({"repeated": "true"} if address.repeated else {})
    query = {name: str(getattr(address, name)) for name in FIELDS.get(page, ()) if getattr(address, name)}
    if "data" not in query:
        return query
    if address.n_steps == Settings.n_steps:
        del query["n_steps"]
    kind = "example" if address.data in EXAMPLES else "upload"
    data = query.pop("data")
    return {kind: data, **query}


def parse(page: str, query: Mapping[str, str], last: Address) -> Address:
    """The address that a URL asks for. Values out of range are clipped, and nonsense counts as absent.

    A URL that names its data says everything, so what it leaves out has its default; so does one with any field of
    Explore, Simulate or Compare. One that does not, as from the navigation bar, carries on from the `last` address.
    The tour carries on through either.
    """
    found = _fields_in(query)
    own = FIELDS.get(page, ())
    if page == "explore":
        says_everything = bool(query.keys() & asdict(View()).keys())
    elif page == "simulate":  # a click on Fit brings that page's own n_steps along
        says_everything = bool(query.keys() & PAGE_RANGES.keys()) and not found["data"]
    elif page == "compare":
        says_everything = any(found[name] for name in own)
    else:
        says_everything = "data" in own and bool(found["data"])
    if says_everything:
        last = replace(last, **{name: getattr(Address(), name) for name in own})
        if page == "explore":
            last = replace(last, model=parse_view(query))
        if page == "simulate":
            last = replace(last, recipe=parse_recipe(query)[0], repeated=query.get("repeated") == "true")
    return replace(last, **{name: found[name] for name in (*own, "tour") if found[name]})


def _fields_in(query: Mapping[str, str]) -> dict[str, Any]:
    """Each field but the model, or None where the query has no valid value for it."""
    n_steps = _number(query, "n_steps", 2, MAX_BLOCK_LENGTH)
    stop = _number(query, "tour", 1, len(STOPS))
    examples = [key for key in query.get("examples", "").split(",") if key in EXAMPLES]
    return {
        "data": _one_of(query, "example", EXAMPLES) or _upload(query),
        "step": _one_of(query, "step", STEPS),
        "fit": _one_of(query, "fit", (PAPER, NET)),
        "lags": _one_of(query, "lags", LAGS),
        "view": _one_of(query, "view", VIEWS),
        "n_steps": round(n_steps) if n_steps else None,
        "sample": query["sample"].strip().lower() if is_sampling(query.get("sample")) else None,
        "examples": ",".join(dict.fromkeys(examples)) or _one_of(query, "examples", [NO_EXAMPLES]),
        "symbols": _one_of(query, "symbols", [FIRST_SYMBOL]),
        "picture": _one_of(query, "picture", PICTURES),
        **{name: query.get(name, "")[:LONGEST_TEXT] for name in ("start", "end", "hours")},
        "every": query["every"].strip().lower() if is_sampling(query.get("every")) else None,
        "time_zone": _one_of(query, "time_zone", time_zones()) if "time_zone" in query else None,
        "tour": round(stop) if stop else None,
    }


def parse_view(given: Mapping[str, object]) -> View:
    """The view of the model that these parameters ask for."""
    kappa = _number(given, "kappa", -0.5, 0.5)
    n_steps = _number(given, "n_steps", LENGTHS[0], LENGTHS[-1])
    n = _number(given, "n", 1, LENGTHS[-1])
    log, scaled, steps = (str(given.get(name)).lower() in ("1", "true") for name in ("log", "scaled", "steps"))
    return View(
        kappa=View.kappa if kappa is None else round(kappa, 6) + 0.0,  # adding zero turns -0.0 into 0.0
        n_steps=round(n_steps or View.n_steps),
        log=log,
        scaled=scaled,
        steps=steps,
        n=round(n) if n else None,
    )


def parse_recipe(given: Mapping[str, object]) -> tuple[Recipe, str]:
    """The recipe that these parameters ask for; and a notice of any that are out of range, and have their defaults."""
    values, notices = asdict(OPENING), []
    for name, limits in PAGE_RANGES.items():
        number = _number(given, name, -math.inf, math.inf)
        if number is not None and limits.holds(number):
            values[name] = round(number, 6)
        elif name in given:
            notices.append(f"In the address, {name} must be {limits}, so {values[name]:,.10g} is used.")
    return Recipe(**values), " ".join(notices)


def is_sampling(text: str | None) -> bool:
    try:
        return bool(interval_of(text))
    except InputError:
        return False


def _number(given: Mapping[str, object], name: str, low: float, high: float) -> float | None:
    """Also as the pages print it, or with a decimal comma."""
    text = str(given.get(name))
    value = read_number(text, "point")
    if math.isnan(value):
        value = read_number(text, "comma")
    return min(max(value, low), high) if math.isfinite(value) else None


def _one_of(query: Mapping[str, str], name: str, choices: Collection[str]) -> str | None:
    return query[name] if query.get(name) in choices else None


def _upload(query: Mapping[str, str]) -> str | None:
    return query["upload"] if query.get("upload", "").isdecimal() else None
