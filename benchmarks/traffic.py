"""The bytes that each page sends, on the wire."""

from collections.abc import Iterator
from pathlib import Path

from tests.browser.harness import NO_BROWSER, Visitor, chromium, dashboard, find_chromium
from tests.browser.traffic import metered

PAGES = ("", "simulate", "fit", "forecast", "compare", "how_it_works")


def traffic(_folder: Path) -> Iterator[str]:
    if not find_chromium():
        yield NO_BROWSER
        return
    with chromium() as engine, dashboard() as server, metered(server) as meter:
        for path in PAGES:
            visitor, sizes = Visitor(engine, meter.server), []
            for _ in range(2):
                visitor.leave()
                visitor.open(path)
                sizes.append(meter.take())
            visitor.page.reload()
            visitor.settle()
            yield f"/{path}: first visit {sizes[0]:.2f} MB, second {sizes[1]:.2f} MB, a reload {meter.take():.2f} MB"
            visitor.page.context.close()
        visitor = Visitor(engine, meter.server)
        for n_steps in (20, 1000):
            visitor.open(f"?n_steps={n_steps}")
            meter.take()
            visitor.page.locator("#kappa-range").press("ArrowLeft")
            visitor.page.wait_for_url("**kappa=0.39**")
            visitor.settle()
            yield f"Releasing κ on Explore at N = {n_steps:,}: {meter.take():.2f} MB"
