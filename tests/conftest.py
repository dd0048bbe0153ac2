import gc
import os
import sys

import pytest
from hypothesis import settings

# The tests run side by side, where BLAS threads would only wait for each other.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
gc.set_threshold(50_000)  # by default it keeps going over the libraries' objects

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=75)
settings.load_profile("seeded")


def pytest_xdist_auto_num_workers(config):
    """A browser test often waits, and one worker more than there are cores uses that time."""
    cores = os.cpu_count() or 1
    return cores if config.option.markexpr == "not slow" else cores + 1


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


@pytest.fixture
def without_calls(monkeypatch):
    """For tests of a forecast's other parts: the calls of direction are a third of its time."""
    monkeypatch.setattr("urncore.pipeline.forecasting.call_direction", lambda *_: None)


@pytest.fixture
def without_volatility(monkeypatch):
    """For tests of a forecast's other parts: GARCH is over half of its time."""
    monkeypatch.setattr("urncore.pipeline.forecasting.contest_volatility", lambda *_: None)


@pytest.fixture
def usual_garch(monkeypatch):
    """For tests of the contest that do not turn on GARCH's fit: it gets the usual parameters, at the series' scale."""
    from urncore.inference.forecast import garch

    omega, alpha, beta = garch.START
    monkeypatch.setattr(garch, "fit_garch", lambda changes: garch.Garch(omega * (changes**2).mean(), alpha, beta))


@pytest.fixture
def fewer_draws(monkeypatch):
    monkeypatch.setattr("urncore.inference.kappa.sampler.DRAWS", 10_000)
