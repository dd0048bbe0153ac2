import os

import pytest

from tests.browser import harness


@pytest.fixture(scope="package")
def browser():
    if not harness.find_chromium():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(harness.NO_BROWSER)
    with harness.chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def server(browser):
    """Fresh for each file, whose first test is therefore a first visit."""
    with harness.dashboard() as server:
        yield server
        assert "Traceback" not in server.log.read_text()


@pytest.fixture
def arrive(browser, server):
    visitors = []

    def arrive(**options):
        visitors.append(harness.Visitor(browser, server, **options))
        return visitors[-1]

    yield arrive
    for visitor in visitors:
        visitor.page.context.close()
    assert [complaint for visitor in visitors for complaint in visitor.complaints] == []


@pytest.fixture
def visitor(arrive):
    return arrive()
