import os

import pytest

from tests.browser import harness


@pytest.fixture(scope="session")
def browser():
    if not harness.find_chromium():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(harness.NO_BROWSER)
    with harness.chromium() as browser:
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
        visitors.append(warm[-1] if warm else harness.Visitor(browser, server, width, height, dark))
        idle[:] = [each for each in idle if each is not visitors[-1]]
        visitors[-1].page.set_viewport_size({"width": width, "height": height})
        visitors[-1].page.emulate_media(color_scheme="dark" if dark else "light")
        return visitors[-1]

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
