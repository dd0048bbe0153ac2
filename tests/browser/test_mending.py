"""Mending a reading on the page, and taking the mending back."""

import pandas as pd
from playwright.sync_api import expect

from tests.browser.test_memory import drag
from tests.reading.test_ranking import DAYS, sheet, walk
from tests.series import jumps, trades_csv


def test_a_stretch_and_a_time_column_stay_with_their_instrument_whose_rows_are_shown(visitor):
    late = pd.Series(walk(1)).mask(pd.Series(range(400)) < 100)
    columns = {"AAA": walk(0), "When": pd.Series(DAYS + pd.DateOffset(years=5)).mask(late.isna()), "BBB": late}
    page = visitor.open_file("own.csv", sheet(columns).encode())
    visitor.button("Use this").first.click()
    visitor.sees("400 prices")
    visitor.step("prices")
    visitor.choose("Time column", "Time: Date")
    visitor.settle()
    drag(page, "prices", 0.5, 1.2)
    visitor.button("Test only this stretch").click()
    visitor.sees("Only from 2021-10")
    visitor.choose("Instrument", "BBB")
    visitor.sees("300 prices")
    visitor.sees("2026-05-24 to")
    expect(page.locator(".sheet td.price").first).to_have_text(str(walk(1)[100]))
    visitor.choose("Instrument", "AAA")
    visitor.sees("Only from 2021-10")
    visitor.button("Use all the prices").click()
    visitor.sees("400 prices")


def test_number_boxes_can_be_emptied_again(visitor):
    visitor.open_file("mine.csv", trades_csv(jumps(3000)))
    visitor.uses("mine.csv", "steps of 0.25")
    for step, opened, label, value in (
        ("ticks", None, "Tick size", 0.5),
        ("prices", "File format", "Header line", 1),
        ("fit", "Settings", "Autocorrelation's n", 4),
    ):
        visitor.step(step)
        if opened:
            visitor.button(opened).click()
        for typed in (value, ""):
            visitor.type(label, typed)
            visitor.settle()
            expect(visitor.box(label)).to_have_value(str(typed))
        visitor.page.locator("h1").click()
    visitor.sees("steps of 0.25")
    visitor.sees("after the first 10")
