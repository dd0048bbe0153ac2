"""From a file to its downloads, step by step, with the address following."""

import csv
import json
import re
import zipfile

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.browser.charts import drag_without_release, drawn
from tests.series import after, csv_of, directions, jumps

N_TRADES = 40_000
SIDES = np.random.default_rng(0).integers(2, size=N_TRADES)
LEVELS = np.cumsum(jumps(N_TRADES) * (np.random.default_rng(1).random(N_TRADES) < 0.3)) + SIDES
TRADED = 5000 + 0.25 * LEVELS


def trades_beside_an_index():
    """The column that is called the price is not the one that the visitor wants."""
    times = after(np.random.default_rng(2).exponential(0.25, N_TRADES))
    return csv_of(
        "time,price,fill", zip(times, 800 + 0.5 * directions(N_TRADES).cumsum(), TRADED, strict=True)
    ).encode()


def table(tables, name):
    return list(csv.DictReader(tables.read(f"{name}.csv").decode("utf-8-sig").splitlines()))


def test_a_file_is_mended_tickified_sampled_and_downloaded_as_it_is_shown(visitor):
    page = visitor.open("fit")
    visitor.upload("private name.csv", trades_beside_an_index())
    visitor.sees("40,000 prices from price")
    visitor.step("prices")
    page.locator(".sheet tbody tr").first.locator("td").last.click()
    visitor.sees("40,000 prices from fill")
    expect(page.locator(".sheet th.price")).to_have_text("fill")

    visitor.step("ticks")
    moves = np.diff(LEVELS)[np.diff(LEVELS) != 0]
    steps, split = (np.repeat(values, np.abs(moves)) for values in (np.sign(moves), np.abs(moves) > 1))
    x, y = drawn(page, "tickified", 2)
    assert (len(x) > 0, (x - 0.5).tolist()) == (True, np.flatnonzero(split[:60]).tolist())
    assert y.tolist() == steps[:60][split[:60]].tolist()
    drag_without_release(page, "#place-range", 0.5)
    x, y = drawn(page, "tickified", 2)
    assert (x[0] == pytest.approx(len(steps) / 2, rel=0.1), y.tolist()) == (True, steps[x.astype(int)].tolist())
    page.mouse.up()

    visitor.step("fit")
    visitor.step("paper")
    visitor.button("Sample every 10 s").click()
    expect(page.locator("h1")).to_have_text(["No memory detected"])
    expect(page).to_have_url(re.compile(r"/fit\?upload=1&step=fit&fit=paper&sample=10s$"))
    page.go_back()
    expect(page.locator("h1")).to_have_text(["These prices reverse"])
    expect(visitor.box("Sample by the clock")).to_have_value("Sample: every price")
    page.get_by_text("and the same posteriors by emcee").click()
    visitor.sees("every chain is long enough")
    visitor.settle()

    tiles = [" ".join(text.split()) for text in page.locator(".st-key-tiles strong").all_inner_texts()]
    histogram = dict(zip(*drawn(page, "block_histogram", 1), strict=True))
    visitor.button("Download").click()
    result = json.loads(visitor.download("Result (JSON)").read_bytes())
    report = visitor.download("Report (HTML)").read_text(encoding="utf-8")
    tables = zipfile.ZipFile(visitor.download("Tables (ZIP)"))
    posteriors = table(tables, "posterior")
    for key, name, tile in zip(("paper", "net"), ("as in the paper", "net of"), tiles, strict=True):
        kappa = result["kappas"][key]
        assert tile.replace("−", "-").startswith(f"{kappa['kappa_mean']:.2f} ± {kappa['kappa_sd']:.2f}")
        assert f"{kappa['kappa_mean']:.3f} ± {kappa['kappa_sd']:.3f}".replace("-", "−") in report
        curve = [row for row in posteriors if row["series"].startswith(f"Posterior of κ {name}")]
        peak = float(max(curve, key=lambda row: float(row["y"]))["x"])
        assert [peak, kappa["mcmc"]["kappa_mean"]] == pytest.approx([kappa["kappa_mean"]] * 2, abs=0.02)
    assert (result["lo_mackinlay"]["z"] < 0, "emcee" in report, "Sums of 20 steps" in report) == (True, True, True)
    sums = table(tables, "block_histogram_paper")
    assert {int(row["x"]): float(row["y"]) for row in sums if row["series"] == "Data"} == histogram
    assert [float(row["price"]) for row in table(tables, "prices")] == TRADED.tolist()
    assert [int(row["step"]) for row in table(tables, "ticks")] == steps.tolist()


def test_a_link_opens_the_same_picture_and_each_action_is_one_step_back(visitor):
    page = visitor.open("fit")
    visitor.choose("Data in use", "WTI oil, daily")
    visitor.sees("8,321 prices")
    visitor.step("ticks")
    page.get_by_role("spinbutton", name="N", exact=True).fill("30")
    page.keyboard.press("Enter")
    visitor.choose("Sample by the clock", "One per 1w")
    expect(page).to_have_url(re.compile(r"/fit\?example=wti&step=ticks&n_steps=30&sample=1w$"))
    visitor.settle()
    picture = [values.tolist() for values in drawn(page, "tickified")]
    visitor.go("Forecast")
    expect(page).to_have_url(re.compile(r"/forecast\?example=wti&n_steps=30&sample=1w$"))
    page.go_back()
    page.reload()
    visitor.sees("Prices, tickified")
    visitor.settle()
    assert [values.tolist() for values in drawn(page, "tickified")] == picture
    for text in ("8,321 prices", "Sum", "Posterior of κ", "Simulated data"):
        page.go_back()
        visitor.sees(text)
        visitor.settle()
    expect(page).to_have_url(re.compile(r"/fit\?example=urn$"))
    page.go_forward()
    visitor.uses("WTI oil, daily, 1986–2019 (real)", "Sums of 20")
