"""The Compare page on many daily series of 2,500 prices, in Chromium."""

import time
from collections.abc import Iterator
from itertools import islice, product
from pathlib import Path
from string import ascii_uppercase

import numpy as np
import pandas as pd

from tests.browser.harness import NAMES, NO_BROWSER, Visitor, chromium, dashboard, find_chromium

LONGEST_WAIT_MS = 300_000


def table_file(folder: Path, n_series: int, seed: int) -> Path:
    """A column of closes for each series. One in five has memory, and so has its worth worked out."""
    returns = 0.01 * np.random.default_rng(seed).standard_normal((2500, n_series))
    returns[1:, ::5] += 0.15 * returns[:-1, ::5]
    days = pd.bdate_range("2015-01-02", periods=2500, name="Date")
    names = ["".join(letters) for letters in islice(product(ascii_uppercase, repeat=4), n_series)]
    path = folder / f"universe_{n_series}_{seed}.csv"
    pd.DataFrame(100 * np.exp(returns.cumsum(axis=0)), days, names).round(2).to_csv(path)
    return path


def universe(folder: Path) -> Iterator[str]:
    if not find_chromium():
        yield NO_BROWSER
        return
    with chromium() as engine, dashboard() as server:
        for n_files, n_series in ((1, 500), (40, 50), (1, 5000)):
            paths = [table_file(folder, n_series, seed) for seed in range(n_files)]
            visitor = Visitor(engine, server, 1366, 700)
            page = visitor.open("compare")
            start = time.perf_counter()
            page.locator("input[type=file]").set_input_files(paths)
            page.locator("h2", has_text=f"of {n_files * n_series:,} show").wait_for(timeout=LONGEST_WAIT_MS)
            page.locator(NAMES).first.wait_for(timeout=LONGEST_WAIT_MS)
            drawn = time.perf_counter() - start
            visitor.settle()
            start = time.perf_counter()
            visitor.type("Search", "AAAB")
            page.wait_for_function(f"document.querySelectorAll('{NAMES}').length === {n_files}")
            searched = time.perf_counter() - start
            yield f"Compare, {n_files} × {n_series} series: upload to table {drawn:.1f} s, a search {searched:.1f} s"
            page.context.close()
