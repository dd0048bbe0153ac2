import os

import pytest

from tests.browser import harness

# A test's page is gone before optimised code would pay for its compiling.
NO_OPTIMISING = "--js-flags=--no-opt,--no-maglev,--no-flush-bytecode"
# Without a GPU, Streamlit's fades take a tenth of the tests' time.
NO_FADES = """{
    const sheet = new CSSStyleSheet();
    sheet.replaceSync("*, ::before, ::after { transition: none !important; animation: none !important; }");
    document.adoptedStyleSheets.push(sheet);
}"""


@pytest.fixture(scope="session")
def browser():
    if not harness.find_chromium():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(harness.NO_BROWSER)
    with harness.chromium(NO_OPTIMISING) as browser:
        yield browser


@pytest.fixture(scope="session")
def server():
    with harness.dashboard() as server:
        yield server


@pytest.fixture(scope="session")
def idle():
    """Tabs that earlier tests have left. Each starts a new visit, but a warm tab starts three times as fast."""
    return []


@pytest.fixture
def arrive(browser, server, idle):
    visitors, logged = [], len(server.log.read_text())

    def arrive(width=1440, height=900, dark=False, server=server):
        warm = [each for each in idle if each.server is server and each.touch == (width < harness.PHONE)]
        if warm:
            visitor = warm[-1]
            idle.remove(visitor)
        else:
            visitor = harness.Visitor(browser, server, width, height, dark)
            visitor.page.add_init_script(NO_FADES)
        visitor.page.set_viewport_size({"width": width, "height": height})
        visitor.page.emulate_media(color_scheme="dark" if dark else "light")
        visitors.append(visitor)
        return visitor

    yield arrive
    complaints = [complaint for visitor in visitors for complaint in visitor.complaints]
    for visitor in visitors:
        visitor.complaints.clear()
        if visitor.page.url.startswith(server.url):
            visitor.page.unroute_all()
            visitor.leave()
            idle.append(visitor)
        else:
            visitor.page.context.close()
    assert complaints == []
    assert "Traceback" not in (log := server.log.read_text()[logged:]), log


@pytest.fixture
def visitor(arrive):
    return arrive()


@pytest.fixture
def first_visitor(arrive):
    """To a server that nobody has visited."""
    with harness.dashboard() as fresh:
        visitor = arrive(server=fresh)
        yield visitor
        visitor.page.goto("about:blank")
        assert "Traceback" not in fresh.log.read_text()
