"""What is sent twice, and work that nobody waits for any more."""

import os
import signal
import time

import numpy as np
import pandas as pd
import psutil
import pytest
from playwright.sync_api import expect

from tests.browser.harness import NAMES, Visitor, dashboard
from tests.browser.traffic import metered


def test_a_second_visit_fetches_plotly_no_more_and_a_reload_draws_once(browser, server):
    with metered(server) as meter:
        visitor, frames = Visitor(browser, meter.server), []
        visitor.open()
        first = meter.take()
        visitor.page.on("websocket", lambda socket: socket.on("framereceived", lambda data: frames.append(len(data))))
        visitor.page.reload()
        visitor.page.wait_for_selector(".scatterlayer .trace")
        visitor.settle()
        assert (meter.take() < 0.3 < first, sum(size > 200_000 for size in frames)) == (True, 1)
        visitor.page.context.close()


def universe(n_series):
    prices = 100 * np.exp(0.01 * np.random.default_rng(0).standard_normal((300, n_series)).cumsum(axis=0))
    table = pd.DataFrame(prices.round(2), pd.date_range("2020-01-01", periods=300, name="Date"))
    return table.add_prefix("S").to_csv().encode()


@pytest.mark.skipif(os.name == "nt", reason="Ctrl-C is a signal")
def test_a_download_stops_when_its_tab_closes_and_when_the_server_does(browser):
    def start_a_download():
        visitor = Visitor(browser, server)
        visitor.open("compare?examples=none&n_steps=20")
        visitor.upload("all.csv", universe(3000))
        expect(visitor.page.locator(NAMES).first).to_be_visible(timeout=120_000)
        visitor.settle()
        visitor.button("Download").click()
        visitor.button("Results (JSON)").click()
        visitor.page.wait_for_timeout(500)
        return visitor, seconds_of_work_in(0.5)

    def seconds_of_work_in(seconds):
        before = process.cpu_times().user
        time.sleep(seconds)
        return process.cpu_times().user - before

    with dashboard() as server:
        process = psutil.Process(server.pid)
        visitor, busy = start_a_download()
        visitor.page.context.close()
        time.sleep(1)
        assert min(seconds_of_work_in(0.5) for _ in range(3)) < busy / 4
        visitor, _ = start_a_download()
        before = process.cpu_times().user
        process.send_signal(signal.SIGINT)
        while process.status() != psutil.STATUS_ZOMBIE and process.cpu_times().user < before + 5:
            time.sleep(0.1)
        assert process.status() == psutil.STATUS_ZOMBIE  # the whole download takes three times those 5 s
        visitor.page.context.close()
