"""The dashboard as a visitor feels it, in Chromium."""

import os
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from statistics import median

import psutil

from benchmarks.trades import trades_file
from tests.browser.harness import NO_BROWSER, SHOWS, Visitor, chromium, dashboard, find_chromium

# Moves a slider step by step, and times each step from the input event until the browser has painted it.
DRAG = """async (slider) => {
  const painted = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  const times = [];
  for (let step = 0; step < 40; step++) {
    const start = performance.now();
    if (slider.step === "any") slider.value = 0.4 - step / 50;
    else slider.stepDown();
    slider.dispatchEvent(new Event("input"));
    await painted();
    times.push(performance.now() - start);
  }
  return times;
}"""
# Clicks a card, and times until these charts have been painted.
SHOW_STEP = """async (button, charts) => {
  const frame = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  const shown = (name) => document.querySelector(`[data-chart=${name}] .trace`)?.checkVisibility();
  const start = performance.now();
  button.click();
  do await frame();
  while (!charts.every(shown));
  return performance.now() - start;
}"""
MAIN_CHARTS = {
    "prices": ["prices"],
    "ticks": ["tickified"],
    "memory": ["by_scale", "by_date"],
    "fit": ["posterior", "block_histogram", "autocorrelation"],
}
ANSWERED = "document.querySelector('h1') && !document.querySelector('.st-key-body').textContent.includes('Simulated')"
APPEARANCES = """window.seen = {};
new MutationObserver(() => {
  for (const query of ["h1", ".sketch", ".scatterlayer .trace"]) {
    if (document.querySelector(query)) window.seen[query] ??= performance.now();
  }
}).observe(document, { childList: true, subtree: true });"""


def _seconds_until(visitor: Visitor, act: Callable[[], object], text: str) -> float:
    start = time.perf_counter()
    act()
    visitor.page.wait_for_function(SHOWS, arg=text, timeout=120_000)
    seconds = time.perf_counter() - start
    visitor.settle()
    time.sleep(1)  # the charts finish drawing after the script has ended
    return seconds


def _upload(visitor: Visitor, path: Path) -> float:
    """The seconds until the verdict on this file, coming from an example."""
    if not visitor.page.evaluate(SHOWS, "Simulated data"):
        visitor.choose("Data in use", "Urn walk")
        visitor.sees("Simulated data")
        visitor.settle()
    send = partial(visitor.page.locator("input[type=file]").set_input_files, path)
    return _seconds_until(visitor, send, "prices from price")


def browser(folder: Path) -> Iterator[str]:
    if not find_chromium():
        yield NO_BROWSER
        return
    with chromium() as engine, dashboard() as server:
        for visit in ("a fresh server", "a running server"):
            visitor = Visitor(engine, server)
            visitor.page.add_init_script(APPEARANCES)
            visitor.open()
            title, curves, chart = (ms / 1000 for ms in visitor.page.evaluate("Object.values(window.seen)"))
            yield f"From {visit}: title {title:.1f} s, working sliders {curves:.1f} s, full charts {chart:.1f} s"
            visitor.page.context.close()
        visitor = Visitor(engine, server)
        for slider, n_steps in (("kappa", 20), ("kappa", 1000), ("steps", 1000)):
            visitor.open(f"?n_steps={n_steps}").wait_for_selector("[data-chart=pile] .bars")
            update = median(visitor.page.locator(f"#{slider}-range").evaluate(DRAG))
            yield f"One update while dragging {slider} from N = {n_steps:,}: {update:.0f} ms"
        update = median(visitor.open("fit?example=jumps").locator("#fit-range").evaluate(DRAG))
        yield f"One update while dragging κ over the data: {update:.0f} ms"
        visitor.open("fit?example=sp500")
        first = _seconds_until(visitor, visitor.page.get_by_role("link", name="Forecast").click, "volatility best")

        yield f"Opening Forecast for the first time, until its answer: {first:.1f} s"
        visitor.open("fit?example=bounce")
        calls = _seconds_until(
            visitor, visitor.page.get_by_role("link", name="Forecast").click, "Next move called right"
        )
        yield f"Opening its Direction view, until its answer: {calls:.1f} s"
        visitor.open("fit")
        enter = partial(visitor.page.keyboard.press, "Enter")
        for rows in (100_000, 5_000_000):
            yield f"Upload of {rows:,} trades to verdict: {_upload(visitor, trades_file(folder, rows)):.1f} s"
            visitor.page.get_by_role("button", name="Settings").click()
            waits = []
            for n_steps in (10, 30, 20):
                visitor.page.get_by_role("spinbutton", name="Block length N").fill(str(n_steps))
                waits.append(_seconds_until(visitor, enter, f"Sums of {n_steps} "))
            yield f"Change of N to its charts, {rows:,} trades: {median(waits):.2f} s"
            waits = []
            for method in ("histogram", "autocorrelation", "exact"):
                visitor.page.get_by_role("combobox", name="Method").click()
                visitor.page.get_by_role("option", name=method).hover()
                visitor.page.mouse.down()
                waits.append(
                    _seconds_until(
                        visitor, visitor.page.mouse.up, f"by {method}" if method != "exact" else "κ as in the paper\n"
                    )
                )
            yield f"Change of method to its κ, {rows:,} trades: {', '.join(f'{wait:.2f}' for wait in waits)} s"
            visitor.page.locator("h1").click()


def steps(folder: Path) -> Iterator[str]:
    """The Fit page on 65,000 trades, or on the file that URNCORE_BENCHMARK_FILE names."""
    if not find_chromium():
        yield NO_BROWSER
        return
    path = Path(os.environ.get("URNCORE_BENCHMARK_FILE") or trades_file(folder, 65_000))
    with chromium() as engine, dashboard() as server:
        answers, drags, returns = [], [], defaultdict[str, list[float]](list)
        for _ in range(5):
            visitor = Visitor(engine, server, 1366, 700)
            page = visitor.open("fit")
            time.sleep(2)
            start = time.perf_counter()
            page.locator("input[type=file]").set_input_files(path)
            page.wait_for_function(ANSWERED)
            answers.append(time.perf_counter() - start)
            for seen in (False, True):
                for step, charts in MAIN_CHARTS.items():
                    visitor.settle()
                    time.sleep(0.5)
                    milliseconds = visitor.card(step).evaluate(SHOW_STEP, charts)
                    returns[step] += [milliseconds / 1000] if seen else []
            visitor.settle()
            drags += page.locator("#fit-range").evaluate(DRAG)
            page.context.close()
    yield f"Upload of {path.name} to verdict: {median(answers):.2f} s"
    yield "Back to a step, until its charts are painted: " + ", ".join(
        f"{step} {median(seconds):.2f} s" for step, seconds in returns.items()
    )
    yield f"One update while dragging κ: {median(drags):.0f} ms"


def uploads(folder: Path) -> Iterator[str]:
    if not find_chromium():
        yield NO_BROWSER
        return
    with chromium() as engine, dashboard() as server:
        visitor = Visitor(engine, server)
        visitor.open("fit")
        for count in range(1, 41):
            _upload(visitor, trades_file(folder, 500_000, seed=count))
            if count % 2:  # leaving the page is what makes Streamlit lose track of an upload
                visitor.go("How it works")
                visitor.go("Fit")
            if count in (1, 10, 20, 30, 40):
                memory = psutil.Process(server.pid).memory_info().rss / 2**20
                yield f"Server memory after upload {count} of 500,000 trades: {memory:.0f} MiB"


def visitors(folder: Path) -> Iterator[str]:
    """Each visitor uploads a file of their own, and closes the tab."""
    if not find_chromium():
        yield NO_BROWSER
        return
    with chromium() as engine, dashboard() as server:
        process = psutil.Process(server.pid)
        for count in range(1, 101):
            visitor, path = Visitor(engine, server), trades_file(folder, 500_000, seed=count)
            visitor.open("fit").locator("input[type=file]").set_input_files(path)
            visitor.sees("prices from price")
            visitor.settle()
            visitor.page.context.close()
            path.unlink()
            if count in (1, 20, 40, 60, 80, 100):
                yield f"Server memory after visitor {count}: {process.memory_info().rss / 2**20:.0f} MiB"
