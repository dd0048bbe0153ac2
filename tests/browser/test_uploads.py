"""Several files at once, feeds of several kinds, and harmful files."""

import json
import re

import pytest
from playwright.sync_api import expect

from tests.browser import harness
from tests.browser.harness import NAMES
from tests.browser.test_fit import kappa_of
from tests.browser.test_returning import MISSING
from tests.harmful import harmful
from tests.series import csv_of, directions, jumps, moment, prices_of, trades_csv


def test_a_second_visitor_neither_gets_nor_feels_the_firsts_files_and_nothing_stays_on_disk(arrive, server):
    first, second, moves = arrive(), arrive(), jumps(5000)
    page = first.open_file("mine.csv", trades_csv(directions(30_000, 0.6)))
    first.sees(kappa_of(directions(30_000, 0.6)))
    token = json.loads(page.evaluate("Object.values(sessionStorage).find(value => value.includes('token'))"))["token"]
    assert token not in page.url + str(page.context.cookies()) + str(page.evaluate("Object.values(localStorage)"))
    second.open(page.url.removeprefix(server.url))
    expect(second.page.locator("h1")).to_have_text([MISSING])
    second.box("Data in use").click()
    expect(second.page.locator("[role=option]").first).to_contain_text("Urn walk")
    second.page.keyboard.press("Escape")

    second.upload("mine.csv", trades_csv(moves))
    second.uses("mine.csv", kappa_of(moves))
    shapes = [
        "deep lists in json lines",
        "new keys in json lines",
        "a stray cell in xlsx",
        "repeated cells in ods",
        "repeated text in parquet",
        "blank lines in gzip",
    ]
    for n_steps, shape in enumerate(shapes, 10):
        first.upload(shape, harmful(shape))
        with second.popover():
            second.type("Block length N", n_steps)
        second.sees(kappa_of(moves, n_steps=n_steps))
        first.uses(shape)
        first.settle()
    second.step("prices")
    second.uses("mine.csv", "Your file … 5,001 prices")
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


def test_the_symbols_of_a_wide_table_are_compared_and_stay_text(visitor):
    rows = zip(map(moment, range(601)), prices_of(jumps(600)), prices_of(jumps(600, seed=1)) - 3000, strict=True)
    page = visitor.open_file("w.csv", csv_of("date,#000001 Close,#000002 Close", rows).encode())
    visitor.button("Compare them all").click()
    expect(page.locator(NAMES, has_text="#00000")).to_have_count(2)


@pytest.mark.parametrize(("path", "others"), [("fit", 0), ("fit", 1), ("compare", 1)])
def test_a_file_over_the_upload_limit_is_named_until_the_next_upload(visitor, tmp_path, path, others):
    with (large := tmp_path / "&lt; a whole month of trades, too large to upload.csv").open("wb") as stream:
        stream.truncate(501 * 2**20)
    (small := tmp_path / "day.csv").write_bytes(trades_csv(directions(3000)))
    page = visitor.open(path)
    page.locator("input[type=file]").set_input_files([large, *[small] * others])
    if others:
        expect(page.get_by_test_id("stMain")).to_contain_text("3,001 prices" if path == "fit" else "day.csv")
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
    visitor.button("Compare them").click()
    expect(page.locator("h2")).to_contain_text("1 of 2 shows memory")


def test_an_instrument_far_down_a_long_list_is_answered_in_view(arrive):
    visitor = arrive(width=1366, height=700)
    names = [f"X{a}{b}" for a in "ABCDEF" for b in "KLMNO"]
    columns = [prices_of(jumps(400, seed=seed)) / (seed + 1) for seed in range(len(names))]
    page = visitor.open_file(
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


def test_in_another_sites_page_a_failed_upload_is_explained_and_the_tour_stays_embedded(browser, server):
    visitor, host = harness.Visitor(browser, server), f"http://localhost:{harness.free_port()}/"
    iframe = f'<iframe src="{server.url}tour?embed=true" width="1300" height="800"></iframe>'
    visitor.page.route(host, lambda route: route.fulfill(body=iframe, content_type="text/html"))
    visitor.page.context.grant_permissions(["local-network-access"])
    visitor.page.goto(host)
    inner = visitor.page.frame_locator("iframe")
    for number in (1, 2):
        expect(inner.locator(".tour nav")).to_contain_text(f"{number} of")
        inner.locator(".tour [data-action=next]").click()
    expect(inner.locator("h1")).to_have_text("These prices trend")
    assert "embed=true" in visitor.page.frames[1].url
    file = {"name": "mine.csv", "mimeType": "text/csv", "buffer": trades_csv(directions(500))}
    inner.locator("input[type=file]").set_input_files(file)
    expect(inner.locator(".refusals")).to_contain_text("mine.csv. Inside a page of another site")
    visitor.page.context.close()
