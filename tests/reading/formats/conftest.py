import importlib

import pytest

from urncore.reading.formats import workers
from urncore.reading.formats.child import Stopped


@pytest.fixture(autouse=True)
def workers_in_this_process(monkeypatch):
    """Spares each reading of a workbook or a Parquet file the start of a process."""

    def run_worker(name, content, job, limits):
        worker = importlib.import_module(f"{workers.__name__}.{name}")
        try:
            yield from worker.run(content[:], {"held": limits.held, **job})
        except Exception as error:
            raise Stopped(damaged=workers.cause_of(error) == workers.DAMAGED) from error

    for module in ("parquet", "workbook"):
        monkeypatch.setattr(f"urncore.reading.formats.{module}.run_worker", run_worker)
