"""What goes wrong only after something else has happened."""

import os
import signal

import numpy as np
from playwright.sync_api import expect

from tests.browser import harness
from tests.series import correlated_returns, csv_of, directions, trades_csv


def test_volatility_is_drawn_at_the_smallest_blocks(visitor):
    page = visitor.open("forecast?example=sp500&view=volatility&n_steps=5")
    expect(page.locator("[data-chart] .main-svg .scatterlayer")).to_have_count(3)
    visitor.upload("short.csv", trades_csv(directions(110)))
    visitor.uses("short.csv", "N = 3 would do")
    visitor.button("Use N = 3").click()
    visitor.sees("at N = 3")
    visitor.settle()
    expect(page.locator("[data-chart] .main-svg").first).to_be_visible()
    assert "Error" not in visitor.answer.inner_text()


def test_a_winner_over_shorter_blocks_is_one_click_away(visitor):
    calm_and_wild = np.exp(0.8 * np.sin(np.arange(700) / 25)) * correlated_returns(700, 0, seed=0)
    page = visitor.open("forecast?view=volatility")
    visitor.upload("spells.csv", csv_of("price", zip(100 * np.exp(0.01 * calm_and_wild.cumsum()))).encode())
    visitor.uses("spells.csv", "moves shown here no model has a clear lead")
    button = visitor.button("Show N = ")
    n_steps = button.inner_text().split()[-1]
    assert f"Over {n_steps} moves" in page.locator("h2").first.inner_text()
    button.click()
    visitor.sees(f"at N = {n_steps}")


def test_an_upload_at_a_dead_link_is_named_and_a_stopped_server_is_explained(browser):
    with harness.dashboard() as server:
        visitor = harness.Visitor(browser, server)
        page = visitor.open("fit?upload=1")
        visitor.upload("mine.csv", trades_csv(directions(500)))
        visitor.uses("mine.csv", "501 prices")
        os.kill(server.pid, signal.SIGTERM)
        body = page.locator("[role=dialog] > h2 + div")
        assert "Start urncore again" in body.evaluate("body => getComputedStyle(body, '::after').content")
        assert body.inner_text() == ""
        page.context.close()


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
