"""The whole journey, once, in Firefox and in WebKit, which is Safari's engine. Selenium drives both."""

import os
import shutil
import subprocess
from contextlib import contextmanager

import pytest
from selenium import webdriver
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import WebDriverWait

from tests.browser import harness
from tests.series import directions, trades_csv

os.environ["SE_OFFLINE"] = "true"  # Selenium must fetch no driver
WITHOUT_A_GPU = {"WEBKIT_DISABLE_COMPOSITING_MODE": "1", "WEBKIT_DISABLE_DMABUF_RENDERER": "1"}


def found(*programs):
    paths = [shutil.which(program) for program in programs]
    if not all(paths):
        is_required = os.environ.get("CI") and "geckodriver" in programs
        (pytest.fail if is_required else pytest.skip)(f"This needs {' and '.join(programs)} on PATH.")
    return paths


@contextmanager
def firefox():
    options = webdriver.FirefoxOptions()
    options.binary_location, driver = found("firefox-esr", "geckodriver")
    options.add_argument("--headless")
    with webdriver.Firefox(options, webdriver.FirefoxService(driver)) as browser:
        yield browser


@contextmanager
def webkit():
    """WebKitGTK cannot run headless, so it gets a virtual screen."""
    driver, xvfb = found("WebKitWebDriver", "Xvfb")
    with subprocess.Popen([xvfb, "-displayfd", "1", "-screen", "0", "1440x1000x24"], stdout=subprocess.PIPE) as screen:
        try:
            environment = os.environ | WITHOUT_A_GPU | {"DISPLAY": f":{int(screen.stdout.readline())}"}
            service = webdriver.WebKitGTKService(driver, env=environment)
            with webdriver.WebKitGTK(webdriver.WebKitGTKOptions(), service) as browser:
                yield browser
        finally:
            screen.terminate()


@pytest.mark.slow
@pytest.mark.parametrize("engine", [firefox, webkit])
def test_a_drag_an_upload_the_steps_a_reload_back_and_the_tour(engine, server, tmp_path):
    (file := tmp_path / "mine.csv").write_bytes(trades_csv(directions(3000, 0.7)))
    with engine() as browser:
        browser.set_window_size(1400, 950)

        def until(condition):
            WebDriverWait(browser, 60, 0.25).until(lambda _: browser.execute_script(f"return {condition}"), condition)

        def shows(text, query="[data-testid=stMain]"):
            until(f"document.querySelector('{query}')?.innerText.includes({text!r})")
            until(f"{harness.DRAWN} && document.querySelector('[data-test-script-state=notRunning]')")

        def element(query):
            until(f"document.querySelector('{query}')")
            return browser.find_element(By.CSS_SELECTOR, query)

        def go(path):
            element(f'a[data-testid=stTopNavLink][href$="/{path}"]').click()

        browser.get(server.url)
        shows("45.76")  # the variance at the opening κ
        slider = element("#kappa-range")
        webdriver.ActionChains(browser).click_and_hold(slider).move_by_offset(-60, 0).perform()
        shows("lean back towards 0", ".mechanism p")
        assert float(element("[data-number=variance]").text) < 20  # that of coin flips
        webdriver.ActionChains(browser).release().perform()
        until("location.search.includes('kappa=-0.')")

        go("fit")
        shows("These prices", "h1")
        element("input[type=file]").send_keys(str(file))
        shows("3,001 prices")
        steps = {"prices": "Your file", "ticks": "Prices, tickified", "fit": "Posterior of κ", "memory": "By scale"}
        for step, words in steps.items():
            element(f".st-key-show_{step} button").click()
            until(f"location.search.includes('step={step}')")
            shows(words)
        browser.refresh()
        shows("3,001 prices")
        shows("By scale")
        browser.back()
        shows("Posterior of κ")

        go("tour")
        for number in range(1, 4):
            shows(f"{number} of", ".tour nav")
            webdriver.ActionChains(browser).send_keys(webdriver.Keys.PAGE_DOWN).perform()
        shows("Prices, tickified")
        assert "Traceback" not in server.log.read_text()
