import csv

from playwright.sync_api import expect

from tests.series import csv_of, directions, moment, prices_of, trades_csv

HEADER_PIXELS, ROW_PIXELS = 35, 30


def open_row(page, row):
    page.get_by_test_id("stDataFrame").click(position={"x": 40, "y": HEADER_PIXELS + ROW_PIXELS * (row + 0.5)})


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
    names = page.locator(".ytick")
    expect(names).to_have_text(["trend.csv", "flips.csv"])
    expect(page.get_by_text("empty.csv: The file is empty")).to_be_visible()
    with visitor.popover("Download"), visitor.download("Table (CSV)").open(encoding="utf-8-sig") as file:
        rows = [(row["Series"], row["recent"], row["worth"]) for row in csv.DictReader(file)]
    assert rows == [("trend.csv", "still", "below_cost"), ("flips.csv", "", ""), ("empty.csv", "", "")]
    visitor.button("Net κ").click()
    expect(page.get_by_text("Dependence beyond the last move")).to_be_visible()
    visitor.type("Search", "FLIP")
    expect(names).to_have_text(["flips.csv"])
    visitor.settle()
    open_row(page, 0)
    visitor.uses("flips.csv", "5,001 prices")
    visitor.go("Compare")
    with visitor.popover("Files and examples"):
        visitor.button("Remove").first.click()
        visitor.settle()
        visitor.button("Coin flips").click()
    expect(names).to_have_text(["trend.csv", "Coin flips (simulated)"])


def test_a_row_opens_its_own_series_after_sorting_and_when_it_could_not_be_read(visitor):
    page = visitor.open("compare")
    rows = [
        (moment(second), symbol, price)
        for symbol, moves in (("ZZZ", directions(900, 0.8)), ("MMM", directions(700)), ("AAA", []))
        for second, price in enumerate(prices_of(moves))
    ]
    visitor.upload("all.csv", csv_of("time,symbol,price", rows).encode())
    expect(page.locator(".ytick")).to_have_text(["ZZZ", "MMM"])
    visitor.settle()
    page.get_by_test_id("stDataFrame").click(position={"x": 260, "y": HEADER_PIXELS / 2})  # sorts by name
    visitor.settle()
    open_row(page, 0)
    expect(page.get_by_role("combobox", name="Instrument")).to_have_value("AAA")
