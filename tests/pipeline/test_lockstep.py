import subprocess
import sys
from concurrent.futures import CancelledError

import pytest

from urncore.pipeline import lockstep
from urncore.pipeline.lockstep import Together, in_batches, in_lockstep


def job(name, stages, log):
    for stage in range(stages):
        log.append(f"{name}{stage}")
        yield None
    return name


def test_each_stage_is_run_for_every_job_before_the_next():
    log = []
    assert in_lockstep([job("a", 3, log), job("b", 0, log), job("c", 2, log)]) == ["a", "b", "c"]
    assert log == ["a0", "c0", "a1", "c1", "a2"]


def test_work_that_is_asked_for_together_is_done_once_before_any_job_goes_on():
    calls = []

    def asking(number):
        yield Together(calls.append, number) if number % 2 else None
        return len(calls)

    assert (in_lockstep([asking(number) for number in range(4)]), calls) == ([1, 1, 1, 1], [[1, 3]])


def test_a_batch_stops_between_two_stages():
    log = []
    with pytest.raises(CancelledError):
        in_lockstep([job("a", 3, log), job("b", 3, log)], lambda: len(log) == 3)
    assert log == ["a0", "b0", "a1"]


@pytest.mark.parametrize("count", [0, 1, 99, 100, 237])
def test_batches_give_every_result_in_order(count, monkeypatch):
    monkeypatch.setattr(lockstep, "THREADS", 1)
    assert list(in_batches(lambda number: job(number, number % 3, []), count)) == list(range(count))


LEAVE_EARLY = """
from urncore.pipeline import lockstep

def job(number):
    while number > 25:  # only the first batch ever ends
        yield None
    return number

lockstep.THREADS = 2
results = lockstep.in_batches(job, 1000)
print(next(results), next(results))
results.close()
"""


@pytest.mark.slow
def test_other_processes_drop_their_batches_when_the_caller_stops():
    run = subprocess.run([sys.executable, "-c", LEAVE_EARLY], capture_output=True, text=True, timeout=60)
    assert (run.stdout.split(), run.stderr) == (["0", "1"], "")
