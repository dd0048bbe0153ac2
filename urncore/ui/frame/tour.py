"""The strip that leads through the tour. The stop is part of the address, so Back, reloads and links all work."""

from dataclasses import replace

from urncore.serving.streamlit_internals import came_by_history
from urncore.ui import address, options, visits
from urncore.ui.address import Address
from urncore.ui.assets import asset, run_script
from urncore.ui.frame.stops import STOPS, Stop
from urncore.ui.options import Preferences

ELSEWHERE = "You have gone your own way, and the tour waits here."


def link_to(number: int) -> str:
    """The relative URL of a stop. They count from 1."""
    stop = STOPS[number - 1]
    return address.link(stop.page, stop.query | {"tour": str(number)})


def show_strip(page: str) -> None:
    """Draws the strip if the tour is on."""
    here = address.current()
    data = None
    if here.tour:
        stop = STOPS[here.tour - 1]
        # Next and Back go through the browser's history, and land on the stop's own address.
        if came_by_history() and address.link(page, address.as_query(page, here)) == link_to(here.tour):
            _set_the_scene(stop)
        if stop.sequel and stop.sequel.query["example"] == here.data:  # the visitor has tried what it asks
            stop = stop.sequel
        on_stage = _is_on_stage(stop, page, here)
        data = {
            "number": here.tour,
            "links": [link_to(number) for number in range(1, len(STOPS) + 1)],
            "title": stop.title,
            "says": _with_whole_figures(stop.says) if on_stage else ELSEWHERE,
            "where": stop.where,
            "toTry": stop.to_try if on_stage else None,
        }
    run_script("frame/tour.js", "tour", {"stop": data}, asset("frame/tour.html"))


def _with_whole_figures(text: str) -> str:
    """Keeps "κ = 0.45" and "0.45 ± 0.02" on one line."""
    return text.replace(" = ", "\u00a0=\u00a0").replace(" ± ", "\u00a0±\u00a0")


def _set_the_scene(stop: Stop) -> None:
    """Undoes what a rehearsal left behind: the corrections to the stop's example, and the methods' settings."""
    if stop.about_its_example:
        options.store(stop.query["example"], options.opening_options(stop.query["example"]))
        visits.current().choices.pop(options.PREFERENCES, None)


def _is_on_stage(stop: Stop, page: str, here: Address) -> bool:
    """Whether the page still shows what the stop speaks of."""
    if page != stop.page:
        return False
    if page == "simulate":  # only what the stop asks for may change
        recipe = address.parse_recipe(stop.query)[0]
        return replace(here.recipe, jump_size=recipe.jump_size, seed=recipe.seed) == recipe
    if not stop.about_its_example:
        return True
    # Which κ is drawn is free to change, and so is the step where the stop names none.
    planned = address.parse(page, stop.query, here)
    if replace(planned, step=planned.step or here.step, fit=here.fit, lags=here.lags, tour=here.tour) != here:
        return False
    as_it_opens = options.file_options(here.data).without_costs() == options.opening_options(here.data)
    return as_it_opens and options.preferences() == Preferences()
