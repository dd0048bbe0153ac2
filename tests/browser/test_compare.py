import csv

import numpy as np
from playwright.sync_api import expect

from tests.browser.harness import NAMES
from tests.series import csv_of, directions, moment, prices_of, trades_csv


def test_files_are_ranked_searched_opened_and_removed_and_a_bad_one_stops_nothing(visitor):
    page = visitor.open("compare")
    files = {
        "flips.csv": trades_csv(directions(5000)),
        "empty.csv": b" ",
        "trend.csv": trades_csv(directions(4000, 0.65)),
    }
    page.locator("input[type=file]").set_input_files(
        [{"name": name, "mimeType": "text/csv", "buffer": data} for name, data in files.items()]
    )
    names = page.locator(NAMES)
    expect(names).to_have_text(["trend.csv", "flips.csv", "empty.csv"])
    expect(page.get_by_text("empty.csv: The file is empty")).to_be_visible()
    with visitor.popover("Download"), visitor.download("Table (CSV)").open(encoding="utf-8-sig") as file:
        rows = [(row["Series"], row["recent"], row["worth"]) for row in csv.DictReader(file)]
    assert rows == [("trend.csv", "still", "below_cost"), ("flips.csv", "", ""), ("empty.csv", "", "")]
    visitor.button("Net κ").click()
    expect(visitor.button("Net κ (95% interval)")).to_be_visible()
    visitor.type("Search", "FLIP")
    expect(names).to_have_text(["flips.csv"])
    visitor.settle()
    page.locator(NAMES).click()
    visitor.uses("flips.csv", "5,001 prices")
    visitor.go("Compare")
    visitor.type("Search", "")
    visitor.settle()
    with visitor.popover("Files and examples"):
        visitor.button("Remove").first.click()
        visitor.settle()
        visitor.button("Coin flips").click()
    expect(names).to_have_text(["trend.csv", "Coin flips (simulated)", "empty.csv"])


def test_a_row_opens_its_own_series_after_sorting_and_when_it_could_not_be_read(visitor):
    page = visitor.open("compare")
    rows = [
        (moment(second), symbol, price)
        for symbol, moves in (("ZZZ", directions(900, 0.8)), ("MMM", directions(700)), ("AAA", []))
        for second, price in enumerate(prices_of(moves))
    ]
    visitor.upload("all.csv", csv_of("time,symbol,price", rows).encode())
    expect(page.locator(NAMES)).to_have_text(["ZZZ", "MMM", "AAA"])
    visitor.settle()
    page.locator(".ranking thead button", has_text="Series").click()
    page.locator(NAMES).first.click()
    expect(page.get_by_role("combobox", name="Instrument")).to_have_value("AAA")


def test_back_returns_to_the_same_search_order_and_place_and_a_cost_is_noted(arrive):
    visitor = arrive(1366, 700)
    page = visitor.open("compare")
    names = [f"{letter}{number}" for letter in "AB" for number in range(25)]
    columns = [prices_of(directions(700, 0.75 if name == "B3" else 0.5, seed)) for seed, name in enumerate(names)]
    visitor.upload(
        "b.csv", csv_of(",".join(["time", *names]), zip(moment(np.arange(701)), *columns, strict=True)).encode()
    )
    expect(page.locator(NAMES)).to_have_count(50)
    visitor.settle()
    visitor.type("Search", "b")  # which the file's name has too
    expect(page.locator(NAMES)).to_have_count(25)
    visitor.settle()
    for _ in range(2):
        page.locator(".ranking thead button", has_text="Series").click()
    page.locator(NAMES, has_text="B3").scroll_into_view_if_needed()
    scrolled = page.locator(".ranking .cells").evaluate("cells => cells.scrollTop")
    page.locator(NAMES, has_text="B3").click()
    expect(page.get_by_role("combobox", name="Instrument")).to_have_value("B3")
    visitor.settle()

    page.go_back()
    expect(page.locator(NAMES)).to_have_text(names[:24:-1])
    expect(page.locator(".ranking [aria-current] th")).to_have_text("B3")
    expect(page.locator(".ranking .cells")).to_have_js_property("scrollTop", scrolled)
    expect(visitor.box("Search")).to_have_value("b")
    assert scrolled > 100
    with visitor.popover():
        visitor.type("Cost of a round trip", 12)
    expect(page.locator(".st-key-filter_in_force")).to_have_text("A round trip costs 12 bp.")
    with visitor.popover("Download"):
        assert "Most worth a look: “B3”" in visitor.download("Report (HTML)").read_text(encoding="utf-8")
