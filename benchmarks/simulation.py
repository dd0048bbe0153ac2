"""The simulator, and the Simulate page in Chromium."""

import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median

import urncore
from tests.browser.harness import NO_BROWSER, Visitor, chromium, dashboard, find_chromium

# Lets go of a slider at a new place, and times until the new figures have been painted.
RELEASE = """async (slider, value) => {
  const frame = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  const start = performance.now();
  slider.value = value;
  for (const event of ["input", "change"]) slider.dispatchEvent(new Event(event));
  do await frame();
  while (Number(document.querySelector("[data-text=truth]").textContent) !== value);
  await frame();
  return performance.now() - start;
}"""


def simulation(_: Path) -> Iterator[str]:
    times = []
    for seed in range(5):
        start = time.perf_counter()
        urncore.simulate_prices(0.3, 20, 1_000_000, persistence=0.1, jump_size=2, spread=1, clustering=1, seed=seed)
        times.append(time.perf_counter() - start)
    yield f"A million moves, with every ingredient: {median(times):.2f} s"
    if not find_chromium():
        yield NO_BROWSER
        return
    with chromium() as engine, dashboard() as server:
        visitor = Visitor(engine, server, 1366, 700)
        page = visitor.open("simulate?jump_size=1.8")
        waits = []
        for step in range(1, 12):
            waits.append(page.locator("#kappa-slider").evaluate(RELEASE, step * 4 / 100) / 1000)
            visitor.settle()
        yield f"From a slider's release to its picture, at 20,000 moves: {median(waits):.2f} s"
        start = time.perf_counter()
        visitor.button("Repeat 100 times").click()
        page.locator("[data-text=repeats]", has_text="of 100 runs").wait_for()
        yield f"100 repeats: {time.perf_counter() - start:.1f} s"
