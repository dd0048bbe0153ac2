"""A real dashboard on this machine's loopback and a visitor in Chromium, for the tests and the benchmark."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from playwright.sync_api import Browser, ConsoleMessage, Locator, Page, Request, ViewportSize, expect, sync_playwright
from playwright.sync_api import TimeoutError as PlaywrightTimeout

NO_BROWSER = "No Chromium on PATH. Install it (apt-get install chromium), or set URNCORE_CHROMIUM to its path."
QUIET = ["--disable-gpu", "--disable-background-networking", "--disable-component-update", "--disable-sync"]
# Streamlit fetches an element's script when it is first used, and shows a skeleton until then, even after the run.
DRAWN = "!document.querySelector('.live:not([aria-busy=false]), .live.waiting, [data-testid=stSkeleton]')"
NAMES = ".ranking tbody button"  # of the series on Compare
DARK = "rgb(17, 21, 27)"  # the dark theme's background
PHONE = 600  # narrower windows get a touch screen, and call themselves a phone
PHONE_AGENT = "Mozilla/5.0 (Linux; Android 10; K) AppleWebKit/537.36 Chrome/140.0.0.0 Mobile Safari/537.36"
# " … " in the text stands for anything between its parts.
SHOWS = r"""text => text.replace(/\s+/g, ' ').split(' … ')
    .every(part => document.querySelector('.st-key-body')?.innerText.replace(/\s+/g, ' ').includes(part))"""
expect.set_options(timeout=30_000)


def find_chromium() -> str | None:
    """The headless shell is the same engine without a window's furniture, and so quicker."""
    names = (
        os.environ.get("URNCORE_CHROMIUM", "chromium-headless-shell"),
        "chromium",
        "chromium-browser",
        "google-chrome",
        "chrome",
    )
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium(*flags: str) -> Iterator[Browser]:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=[*QUIET, *flags])
        yield browser
        browser.close()


@dataclass(frozen=True)
class Server:
    url: str
    pid: int
    folder: Path  # its working and temporary folder
    log: Path


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def dashboard(*options: str, home: Path | None = None, port: int | None = None) -> Iterator[Server]:
    """URNCORE_PYTHON names another environment to run it from, such as one with the wheel installed.

    With a `home` folder it starts as on a laptop, and not headless; the browser that it would open does nothing.
    """
    port = port or free_port()
    python = os.environ.get("URNCORE_PYTHON", sys.executable)
    with tempfile.TemporaryDirectory() as temporary, (log := Path(temporary, "log")).open("w") as output:
        (folder := Path(temporary, "work")).mkdir()
        command = [python, "-m", "urncore", "--server.port", str(port), *options]
        environment = os.environ | {"TMPDIR": str(folder)}
        if home:
            environment |= {"HOME": str(home), "DISPLAY": ":99", "BROWSER": "true", "PATH": str(home)}
        else:
            command += ["--server.headless", "true"]
        process = subprocess.Popen(command, cwd=folder, env=environment, stdout=output, stderr=output)
        try:
            wait_for(port, log)
            yield Server(f"http://127.0.0.1:{port}/", process.pid, folder, log)
        finally:
            process.kill()
            process.wait()


def wait_for(port: int, log: Path) -> None:
    for _ in range(600):
        with suppress(OSError), socket.create_connection(("127.0.0.1", port), timeout=1):
            return
        time.sleep(0.1)
    raise RuntimeError(f"The server did not start:\n{log.read_text()}")


class Visitor:
    """One browser session. `complaints` collects console errors and requests to any other host."""

    def __init__(
        self, browser: Browser, server: Server, width: int = 1440, height: int = 900, dark: bool = False
    ) -> None:
        self.server, self.touch = server, width < PHONE
        context = browser.new_context(
            viewport=ViewportSize(width=width, height=height),
            color_scheme="dark" if dark else "light",
            has_touch=self.touch,
            user_agent=PHONE_AGENT if self.touch else None,
        )
        self.page: Page = context.new_page()
        self.complaints: list[str] = []
        self.page.on("console", self._console)
        self.page.on("request", self._request)
        self.page.on("pageerror", lambda error: self.complaints.append(str(error)))

    def _console(self, message: ConsoleMessage) -> None:
        # On a deep link Streamlit finds its base path by trying the wrong one first.
        if message.type == "error" and not message.location["url"].endswith(("_stcore/health", "_stcore/host-config")):
            self.complaints.append(message.text)

    def _request(self, request: Request) -> None:
        if not request.url.startswith((self.server.url, "data:", "blob:", "file:")):
            self.complaints.append(request.url)

    def open(self, path: str = "") -> Page:
        self.page.goto(self.server.url + path)
        self.page.wait_for_selector("h1")
        self.page.wait_for_function("window.urncorePlace")  # the frame's scripts load after the text
        self.settle()
        return self.page

    def open_file(self, name: str, data: bytes, path: str = "fit") -> Page:
        """Opens a page on this file. The way in is a dead link, which spares drawing an example first."""
        self.open(f"{path}?upload=1")
        self.upload(name, data)
        return self.page

    def leave(self) -> None:
        """Ends the visit, so that the next page is opened as by someone new."""
        self.page.goto(self.server.url + "_stcore/health")
        self.page.evaluate("sessionStorage.clear(); localStorage.clear()")
        self.page.context.new_cdp_session(self.page).send("Page.resetNavigationHistory")

    def settle(self) -> None:
        for _ in range(2):
            self.page.wait_for_timeout(250)
            self.page.wait_for_selector("[data-test-script-state=notRunning]", timeout=120_000)
        self.page.wait_for_function(DRAWN, polling=50, timeout=60_000)

    def button(self, name: str) -> Locator:
        """Looking up by role would work out the name of everything on the page, again at each try."""
        return self.page.locator("button:visible", has_text=name)

    def box(self, label: str) -> Locator:
        return self.page.locator(f'input[aria-label*="{label}"]:visible')

    def go(self, title: str) -> None:
        self.page.locator("a[data-testid=stTopNavLink]", has_text=title).click()
        self.settle()

    def card(self, key: str) -> Locator:
        """The button of a step, or of one of the two κs."""
        return self.page.locator(f".st-key-show_{key} button")

    def step(self, key: str) -> None:
        self.card(key).click()
        self.settle()

    def upload(self, name: str, data: bytes) -> None:
        field = self.page.locator("input[type=file]")
        expect(field).to_have_count(1)  # the last upload's own stays until its run ends
        field.set_input_files({"name": name, "mimeType": "text/csv", "buffer": data})

    def type(self, label: str, value: object) -> None:
        box = self.box(label)
        box.fill(str(value))
        box.press("Enter")

    def choose(self, label: str, option: str) -> None:
        box = self.box(label)
        box.evaluate("box => box.scrollIntoView({ block: 'center' })")
        self.settle()  # scrolling closes an open list
        box.click()
        self.page.locator("[role=option]", has_text=option).click()

    @contextmanager
    def popover(self, name: str = "Settings") -> Iterator[None]:
        self.button(name).click()
        yield
        self.settle()
        self.page.keyboard.press("Escape")
        self.page.locator("h1").click(position={"x": 2, "y": 2})

    def download(self, label: str) -> Path:
        with self.page.expect_download() as started:
            self.button(label).first.click()
        return started.value.path()

    def sees(self, text: str) -> None:
        """Waits until the answer holds the text."""
        try:
            self.page.wait_for_function(SHOWS, arg=text, polling=100)
        except PlaywrightTimeout:
            raise AssertionError(f"{text!r} is not in {self.answer.all_inner_texts()}") from None

    def uses(self, name: str, text: str | None = None) -> None:
        """Waits until this file is the one in use, and its answer holds the text, if one is given."""
        expect(self.box("Data in use").first).to_have_value(name)  # the old box can stay until the run ends
        expect(self.box("Data in use")).to_have_count(1)
        if text:
            self.sees(text)

    @property
    def history_index(self) -> int:
        return self.page.evaluate("navigation.currentEntry.index")

    @property
    def answer(self) -> Locator:
        """All that a page shows below its toolbar."""
        return self.page.locator(".st-key-body")

    @property
    def verdict(self) -> Locator:
        return self.page.locator(".st-key-verdict")
