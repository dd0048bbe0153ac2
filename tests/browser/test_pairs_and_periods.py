"""A pair, a period on Compare, and the same analysis on a newer file: each from an empty start."""

import csv
import json

import pandas as pd
from playwright.sync_api import expect

from tests.browser.harness import NAMES
from tests.series import correlated_returns, every, jumps, prices_of

BASE = prices_of(jumps(3000))
COLUMNS = {"AAA": BASE + correlated_returns(3001, 0.5).round(2), "BBB": BASE, "CCC": prices_of(jumps(3000, seed=1))}
TABLE = pd.DataFrame({name: every(prices, "D") for name, prices in COLUMNS.items()}).rename_axis("Date")
RATES, FEWER_RATES = TABLE.to_csv().encode(), TABLE[:2000].to_csv().encode()


def saved_result(visitor):
    with visitor.popover("Download"):
        return visitor.download("Result (JSON)").read_bytes()


def test_a_series_is_held_against_another_upload_on_every_step_and_page(visitor):
    page = visitor.open_file("base.csv", TABLE.BBB.rename("Close").to_csv().encode())
    visitor.uses("base.csv", "3,001 prices")
    expect(visitor.box("Against")).to_have_count(0)
    visitor.upload("fund.csv", TABLE.AAA.rename("Close").to_csv().encode())
    visitor.uses("fund.csv")
    visitor.choose("Against", "base.csv")
    visitor.sees("These prices reverse")
    for step in ("ticks", "fit", "memory", "prices"):
        visitor.step(step)
        expect(page.locator(".st-key-scope")).to_contain_text("fund / base")
    expect(page.locator(".stretch .legendtext")).to_have_text(["fund", "base", "fund / base"])
    visitor.button("Difference").click()
    visitor.sees("fund − base")
    result = json.loads(saved_result(visitor))
    assert result["options"] == {"versus": {"file": "base.csv"}, "combine": "difference", "cross_check": True}
    assert result["input"]["last_price"] == round(TABLE.AAA.iloc[-1] - TABLE.BBB.iloc[-1], 2)
    visitor.go("Forecast")
    visitor.sees("fund − base")


def test_compares_own_period_and_base_reach_every_row_the_csv_and_the_row_that_is_opened(visitor):
    page = visitor.open_file("other.csv", TABLE.BBB.to_csv().encode())
    visitor.uses("other.csv")
    visitor.upload("rates.csv", RATES)
    visitor.button("Compare them all").click()
    expect(page.locator(NAMES)).to_have_count(3)
    with visitor.popover("Period"):
        visitor.type("From", "1903-01-01")
    visitor.choose("Against", "BBB")
    expect(page.locator(NAMES)).to_have_text(["AAA / BBB", "CCC / BBB"])
    in_force = "Each series divided by BBB. Only from 1903-01-01."
    expect(page.locator(".st-key-filter_in_force")).to_have_text(in_force)
    with visitor.popover("Download"), visitor.download("Table (CSV)").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert {(row["first_time"][:10], row["In force"]) for row in rows} == {("1903-01-01", in_force)}
    page.locator(NAMES).first.click()
    visitor.uses("rates.csv", "AAA / BBB")
    assert json.loads(saved_result(visitor))["figure"]["correlation"] == float(rows[0]["correlation"])
    visitor.go("Compare")
    with visitor.popover("Files and examples"):
        page.locator("label", has=page.get_by_role("checkbox", name="Compare upload 1")).click()
    expect(page.locator(NAMES)).to_have_count(3)


def test_a_newer_file_gets_the_choices_of_an_earlier_upload_or_of_an_earlier_result(visitor):
    visitor.open_file("rates.csv", FEWER_RATES)
    visitor.choose("Instrument", "AAA")
    visitor.choose("Against", "BBB")
    visitor.sees("2,000 prices of AAA / BBB")
    earlier = saved_result(visitor)
    visitor.upload("rates (4).csv", RATES)
    visitor.uses("rates (4).csv", "3,001 prices of AAA / BBB … choices that you made for the earlier “rates.csv”")
    visitor.button("Undo").first.click()
    visitor.sees("One question first")

    visitor.leave()
    visitor.open_file("next week.csv", RATES)
    visitor.sees("One question first")
    visitor.upload("result.json", earlier)
    visitor.uses("next week.csv", "As in “result.json”: symbol=AAA, versus=BBB. Now: 3,001 prices, from 2,000")
    assert json.loads(saved_result(visitor))["options"] == json.loads(earlier)["options"]
