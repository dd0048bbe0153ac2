"""A seeded walk through the pages. After each action nothing has failed, and the address, controls and answer agree."""

import os
import random
from functools import cache
from urllib.parse import parse_qsl, urlsplit

import pytest

import urncore
from urncore.examples import EXAMPLES

ACTIONS = int(os.environ.get("URNCORE_WALK_ACTIONS", "5"))  # in each walk; CI takes 70
STARTS = [(2, "fit")]
if "URNCORE_WALK_ACTIONS" in os.environ:  # a short walk from these does only what other tests do
    STARTS += [(1, ""), (3, "forecast?example=sp500")]
# Not a download, a long computation or the browser's own furniture.
PRESSED = (
    ":is([data-testid=stMain], [data-testid=stPopoverBody]) "
    ":is(button, summary, label:has([type=checkbox], [type=radio]), a[data-testid=stPageLink-NavLink]):visible"
    ":not(:disabled, [data-testid=stFileUploader] *, [class*=st-key-download_] *, [data-testid=stElementToolbar] *,"
    " .modebar *, [data-testid=stCode] *, [data-testid=stSelectbox] *, :has-text('Repeat'), :has-text('emcee'), .play)"
)
STATE = """() => {
    const seen = (query) => [...document.querySelectorAll(query)].filter((each) => each.offsetParent);
    const value = (query) => seen(query)[0]?.value ?? null;
    return {
        url: location.href,
        failures: seen("[data-testid=stException], .live.broken").map((each) => each.innerText),
        text: document.querySelector("[data-testid=stMain]").innerText,
        kappa: value("[aria-label='Exact kappa']"),
        recipe: seen(".simulation [type=number]").map((box) => [box.parentElement.dataset.name, box.value]),
        n_steps: value("[aria-label='Exact N'], [aria-label='Block length N']"),
        data: value("[aria-label*='Data in use']"),
        headline: seen("h1")[0]?.innerText,
        filtered: seen(".st-key-scope").length > 0,
        correcting: seen(".st-key-corrections, [aria-label='Tick size']").length > 0,
        stop: seen(".tour [data-part=count]")[0]?.innerText.split(" ")[0] ?? null,
    };
}"""


def press(page, rng):
    if controls := page.locator(PRESSED).all():
        control = rng.choice(controls)
        name = control.inner_text()
        control.evaluate("control => control.click()")
        return name
    return None


def slide(page, rng):
    if sliders := page.locator(".live input[type=range]:visible").all():
        slider, key = rng.choice(sliders), rng.choice(["Home", "End"])
        slider.press(key)
        return slider.get_attribute("id"), key
    return None


def type_a_limit(page, rng):
    if boxes := page.locator("input[type=number]:visible:enabled").all():
        box = rng.choice(boxes)
        value = rng.choice([box.get_attribute("min"), box.get_attribute("max"), "3"]) or "3"
        box.fill(value)
        box.press("Enter")
        return box.get_attribute("aria-label"), value
    return None


def choose_data(page, rng):
    box = page.locator("input[aria-label*='Data in use']")
    if box.count():
        page.locator("h1").first.click(position={"x": 2, "y": 2})  # closes any popover, and scrolls to the top
        page.wait_for_timeout(300)  # scrolling would close the list
        title = rng.choice([example.title for example in EXAMPLES.values()])
        box.click()
        page.locator("[role=option]", has_text=title).click()
        return title
    return None


def navigate(page, rng):
    link = rng.choice(page.locator("a[data-testid=stTopNavLink]").all())
    link.evaluate("link => link.click()")
    return link.inner_text()


def back(page, _):
    if page.evaluate("navigation.entries()[navigation.currentEntry.index - 1]?.url.includes('_stcore') === false"):
        page.go_back()


def reload(page, _):
    page.reload()
    page.wait_for_selector("h1")


@cache
def headline_of(key, sample):
    """Of the example's series alone: a page that shows no filter shows no pair either."""
    example = EXAMPLES[key]
    return urncore.analyze(example.file, sample=sample, symbol=example.options.get("symbol")).headline


def check(state, corrected):
    """`corrected` has the examples whose reading may have been changed, and so their answer."""
    url = urlsplit(state["url"])
    query = dict(parse_qsl(url.query))
    assert (state["failures"], state["stop"]) == ([], query.get("tour"))
    assert not any(word in state["text"] for word in ("NaN", "undefined", "Error", "[object"))
    if state["n_steps"]:
        assert state["n_steps"] == query.get("n_steps", "20")
    if url.path == "/":
        assert float(state["kappa"]) == float(query["kappa"])
    if url.path == "/simulate":
        assert all(float(value) == float(query[name]) for name, value in state["recipe"])
    if example := query.get("example"):
        assert state["data"] == EXAMPLES[example].title
        if url.path == "/fit" and not state["filtered"] and example not in corrected:
            assert state["headline"] == headline_of(example, query.get("sample"))


@pytest.mark.parametrize(("seed", "start"), STARTS)
def test_a_random_walk_through_the_pages(visitor, seed, start):
    rng, page, trail, corrected = random.Random(seed), visitor.open(start), [], set()
    weights = {press: 10, slide: 3, type_a_limit: 3, choose_data: 2, navigate: 3, back: 2, reload: 0.5}
    while len(trail) < ACTIONS:
        (action,) = rng.choices(list(weights), list(weights.values()))
        if action in (press, type_a_limit) and page.evaluate(STATE)["correcting"]:
            corrected.add(dict(parse_qsl(urlsplit(page.url).query)).get("example"))
        done = action(page, rng)
        if done is None and action not in (back, reload):
            continue
        trail.append((action.__name__, done))
        for last_try in (False, False, True):  # an answer may still be on its way
            visitor.settle()
            try:
                check(page.evaluate(STATE), corrected)
                assert visitor.complaints == []
                break
            except AssertionError as error:
                if last_try:
                    raise AssertionError(f"At {page.url}, after {trail[-6:]}") from error
