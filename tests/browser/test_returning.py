"""What a reload, a dropped connection or another browser finds."""

import json
import os
import re
import shutil
import signal
import subprocess
from contextlib import contextmanager
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from tests.browser import harness
from tests.browser.harness import NAMES
from tests.browser.test_screens import fills_csv
from tests.series import directions, trades_csv

MISSING = "This upload is not here"
NGINX = """daemon off; master_process off; pid nginx.pid; error_log stderr;
events {{}}
http {{
  access_log off;
  client_body_temp_path body; proxy_temp_path proxy; fastcgi_temp_path f; uwsgi_temp_path u; scgi_temp_path s;
  server {{
    listen 127.0.0.1:{port};
    location /urncore/ {{
      proxy_pass {upstream};
      proxy_http_version 1.1;
      proxy_set_header Upgrade $http_upgrade;
      proxy_set_header Connection "upgrade";
      proxy_set_header Host $http_host;
      proxy_read_timeout 1d;
      client_max_body_size 500m;
    }}
  }}
}}"""


def upload(visitor, name, n_moves):
    visitor.upload(name, trades_csv(directions(n_moves)))
    visitor.uses(name, f"{n_moves + 1:,} prices")
    visitor.settle()


def test_a_reload_keeps_uploads_and_corrections_but_not_a_removed_file(visitor):
    page = visitor.open_file("fills.csv", fills_csv())
    visitor.button("Sample per timestamp").click()
    visitor.sees("1,001 prices")
    visitor.step("ticks")
    visitor.button("One step per move").click()
    visitor.settle()
    upload(visitor, "second.csv", 3000)
    page.reload()
    visitor.uses("second.csv", "3,001 prices")
    visitor.choose("Data in use", "fills.csv")
    visitor.uses("fills.csv", "1,001 prices")
    visitor.step("ticks")
    expect(visitor.button("One step per move")).to_have_attribute("aria-checked", "true")

    visitor.go("Compare")
    page.reload()
    expect(page.locator(NAMES)).to_have_count(2)
    with visitor.popover("Download"):
        compared = json.loads(visitor.download("Results (JSON)").read_bytes())["series"]
    assert [(row["file"], row["input"]["n_prices"]) for row in compared] == [("fills.csv", 3001), ("second.csv", 3001)]
    visitor.go("Forecast")
    visitor.uses("fills.csv")
    result = json.loads(visitor.download("Result (JSON)").read_bytes())
    assert (result["input"]["n_prices"], result["ticks"]["mode"]) == (1001, "sign")

    page.locator(".st-key-remove button:visible").click()
    visitor.uses("second.csv", "3,001 prices")
    visitor.settle()
    page.go_back()
    expect(page.locator("h1")).to_have_text([MISSING])
    page.reload()
    expect(page.locator("h1")).to_have_text([MISSING])
    expect(page.get_by_text("have expired")).to_have_count(0)
    upload(visitor, "next.csv", 2000)
    assert page.url.endswith("upload=3")


def test_a_long_break_loses_nothing_and_a_stop_and_a_restart_are_owned_up_to(browser):
    port = harness.free_port()
    # Streamlit then forgets a session at once, as it otherwise does after two minutes.
    with harness.dashboard("--server.disconnectedSessionTTL", "0", port=port) as server:
        visitor = harness.Visitor(browser, server)
        visitor.page.add_init_script(
            "window.WebSocket = class extends WebSocket { constructor(...all) { super(...all); window.line = this; } }"
        )
        page = visitor.open("fit?upload=1")
        upload(visitor, "mine.csv", 3000)
        page.evaluate("(window.old = line).close()")
        page.wait_for_function("line !== old && line.readyState === WebSocket.OPEN")
        page.wait_for_timeout(1000)
        visitor.settle()
        visitor.step("ticks")
        visitor.uses("mine.csv", "Prices, tickified")
        os.kill(server.pid, signal.SIGTERM)
        body = page.locator("[role=dialog] > h2 + div")
        assert "Start urncore again" in body.evaluate("body => getComputedStyle(body, '::after').content")
        assert body.inner_text() == ""
    with harness.dashboard(port=port):
        page.reload()
        expect(page.get_by_text("Your earlier uploads have expired")).to_be_in_viewport()
        expect(page.locator("h1")).to_have_text([MISSING])
        upload(visitor, "other.csv", 2000)
        expect(page.get_by_text("have expired")).to_have_count(0)
        page.go_back()
        expect(page.locator("h1")).to_have_text([MISSING])
    page.context.close()


@contextmanager
def behind_nginx(server, folder):
    if not shutil.which("nginx"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("No nginx on PATH.")
    port = harness.free_port()
    (folder / "nginx.conf").write_text(NGINX.format(port=port, upstream=server.url.rstrip("/")))
    with (log := folder / "log").open("w") as output:
        process = subprocess.Popen(["nginx", "-p", folder, "-c", "nginx.conf", "-e", "stderr"], stderr=output)
        try:
            harness.wait_for(port, log)
            yield replace(server, url=f"http://127.0.0.1:{port}/urncore/")
        finally:
            process.kill()
            process.wait()


def test_two_visitors_stay_apart_behind_the_proxy(browser, tmp_path):
    with harness.dashboard("--server.baseUrlPath", "urncore") as server, behind_nginx(server, tmp_path) as proxy:
        visitors = {3000: harness.Visitor(browser, proxy), 2000: harness.Visitor(browser, proxy)}
        for n_moves, visitor in visitors.items():
            visitor.open("fit")
            upload(visitor, f"{n_moves}.csv", n_moves)
        for n_moves, visitor in visitors.items():
            assert visitor.page.url == f"{proxy.url}fit?upload=1"
            visitor.page.reload()
            visitor.uses(f"{n_moves}.csv", f"{n_moves + 1:,} prices")
            visitor.go("Compare")
            expect(visitor.page.locator(NAMES)).to_have_text([f"{n_moves}.csv"])
            visitor.go("Take the tour")
            expect(visitor.page).to_have_url(re.compile(r"/urncore/\?kappa=.*tour=1"))
            visitor.page.context.close()
        assert "Traceback" not in server.log.read_text()
