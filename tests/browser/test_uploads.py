"""Several files at once, feeds of several kinds, and harmful files."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.browser.test_fit import kappa_of
from tests.harmful import harmful
from tests.series import csv_of, directions, jumps, moment, prices_of, trades_csv


def test_a_second_visitor_is_undisturbed_by_the_firsts_files_and_nothing_stays_on_disk(arrive, server):
    first, second, moves = arrive(), arrive(), jumps(5000)
    first.open("fit")
    second.open("fit")
    first.upload("mine.csv", trades_csv(directions(30_000, 0.6)))
    second.upload("mine.csv", trades_csv(moves))
    first.sees(kappa_of(directions(30_000, 0.6)))
    second.sees(kappa_of(moves))
    shapes = ["repeated text in parquet", "blank lines in gzip"]
    for n_steps, shape in enumerate(shapes, 10):
        first.upload(shape, harmful(shape))
        with second.popover():
            second.type("Block length N", n_steps)
        second.sees(kappa_of(moves, n_steps=n_steps))
        expect(first.box("Data in use")).to_have_value(shape)
        first.settle()
    second.uses("mine.csv", "5,001 prices")
    assert list(server.folder.iterdir()) == []


def test_a_click_while_an_upload_is_still_being_read_is_obeyed(visitor):
    page = visitor.open("fit")
    # Until a run ends, the browser sends the files of the replaced uploader along with each click.
    page.evaluate(
        """() => new MutationObserver((_, observer) => {
            const remove = document.querySelector('.st-key-remove button');
            if (remove) { observer.disconnect(); remove.click(); window.clicked = true; }
        }).observe(document, { childList: true, subtree: true })"""
    )
    visitor.upload("long.csv", trades_csv(directions(150_000)))
    page.wait_for_function("window.clicked")
    visitor.settle()
    visitor.sees("Simulated data")
    visitor.upload("next.csv", trades_csv(directions(3000)))
    visitor.uses("next.csv", "3,001 prices")


def test_rows_of_another_kind_go_in_one_click_and_the_control_shows_it(visitor):
    _page, late = visitor.open("fit"), np.arange(3001) % 50 == 7
    rows = zip(map(moment, range(3001)), prices_of(directions(3000)) + 8 * late, np.where(late, "Z", "@"), strict=True)
    visitor.upload("late.csv", csv_of("time,price,cond", rows).encode())
    visitor.button("Keep only the usual rows").click()
    visitor.sees("2,941 prices")
    visitor.step("prices")
    visitor.button("Leave out (1)").click()
    visitor.choose("Values to keep", "Z")
    visitor.sees("3,001 prices")


def test_the_symbols_of_a_wide_table_are_compared_and_stay_text(visitor):
    page = visitor.open("fit")
    rows = zip(map(moment, range(601)), prices_of(jumps(600)), prices_of(jumps(600, seed=1)) - 3000, strict=True)
    visitor.upload("w.csv", csv_of("date,#000001 Close,#000002 Close", rows).encode())
    visitor.button("Compare them all").click()
    expect(page.locator(".ytick", has_text="#00000")).to_have_count(2)


@pytest.mark.parametrize(("path", "others"), [("fit", 0), ("compare", 1)])
def test_a_file_over_the_upload_limit_is_named_until_the_next_upload(visitor, tmp_path, path, others):
    with (large := tmp_path / "&lt; a whole month of trades, too large to upload.csv").open("wb") as stream:
        stream.truncate(501 * 2**20)
    (small := tmp_path / "day.csv").write_bytes(trades_csv(directions(3000)))
    page = visitor.open(path)
    page.locator("input[type=file]").set_input_files([large, *[small] * others])
    if others:
        expect(page.get_by_test_id("stMain")).to_contain_text("day.csv")
    visitor.settle()
    expect(notice := page.locator(".refusals")).to_be_in_viewport(ratio=1)
    expect(notice).to_contain_text(re.compile(f"Left out: {re.escape(large.name)}.*urncore fit"))
    if others:
        visitor.upload("next.csv", trades_csv(jumps(3000)))
        expect(notice).to_be_hidden()
        visitor.settle()


def test_two_instruments_dropped_together_are_one_click_from_their_comparison(visitor):
    page = visitor.open("fit")
    files = {"trend.csv": directions(3000, 0.7), "flips.csv": directions(3000, seed=1)}
    page.locator("input[type=file]").set_input_files(
        [{"name": name, "mimeType": "text/csv", "buffer": trades_csv(moves)} for name, moves in files.items()]
    )
    page.get_by_role("link", name="Compare them").click()
    expect(page.locator("h2")).to_contain_text("1 of 2 shows memory")


def test_an_instrument_far_down_a_long_list_is_answered_in_view(arrive):
    visitor = arrive(width=1366, height=700)
    page, names = visitor.open("fit"), [f"X{a}{b}" for a in "ABCDEF" for b in "KLMNO"]
    columns = [prices_of(jumps(400, seed=seed)) / (seed + 1) for seed in range(len(names))]
    visitor.upload(
        "rates.csv", csv_of(",".join(["date", *names]), zip(map(moment, range(401)), *columns, strict=True)).encode()
    )
    visitor.sees("One question first")
    visitor.settle()
    visitor.button("Use this").nth(20).click()
    visitor.sees("401 prices from XEK")
    visitor.settle()
    expect(page.locator("h1")).to_be_in_viewport(ratio=1)
    page.get_by_role("combobox", name="Instrument").fill("XDL")
    page.locator("[role=option]", has_text="XDL").click()
    visitor.sees("401 prices from XDL")
