import os
import sys

import pytest
from hypothesis import settings

# The tests run side by side, where BLAS threads would only wait for each other.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=150)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "browser" in item.fixturenames:
            item.add_marker("slow")


@pytest.fixture(autouse=True)
def only_slow_tests_start_processes(request, monkeypatch):
    """Holds the mark to what a test does: one that starts a process or runs a page has to carry it."""
    if request.node.get_closest_marker("slow"):
        return

    def refuse(*_, **__):
        pytest.fail("This test starts a process or runs a page, so mark it as slow.")

    monkeypatch.setattr("subprocess.Popen.__init__", refuse)
    if "streamlit.testing.v1" in sys.modules:
        monkeypatch.setattr("streamlit.testing.v1.AppTest.__init__", refuse)
