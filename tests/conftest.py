import os

import pytest
from hypothesis import settings

# The tests run side by side, where BLAS threads would only wait for each other.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=150)
settings.load_profile("seeded")

SLOW = (
    "tests/browser",
    "tests/ui",
    "tests/command",
    *(f"tests/reading/test_{name}" for name in ("containers", "fuzz", "limits")),
)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.nodeid.startswith(SLOW):
            item.add_marker("slow")
