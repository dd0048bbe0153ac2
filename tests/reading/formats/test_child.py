"""The parent's side of a worker, against a stand-in for its process."""

import io
import json
import os
import threading
from types import SimpleNamespace
from unittest.mock import MagicMock

import pytest

from urncore.errors import InputError
from urncore.reading.formats import child, workers
from urncore.reading.limits import GB, LOCAL, MB

READY = b"noise\n" + workers.GREETING


def frame(kind, message):
    return kind + len(message).to_bytes(8) + message


def run(monkeypatch, output, status=0, watch=lambda *_: None):
    process = MagicMock(stdout=io.BytesIO(output), returncode=status)
    process.__enter__.return_value = process
    started = MagicMock(return_value=process)
    monkeypatch.setattr(child.subprocess, "Popen", started)
    monkeypatch.setattr(child, "_watch", watch)
    process.wait.side_effect = lambda: [each.join() for each in threading.enumerate() if "<lambda>" in each.name]
    return list(child.run_worker("sheets", b"data", {"skip": []}, LOCAL)), process, started


def test_a_worker_gets_its_order_and_its_caps_and_only_whole_messages_count(monkeypatch, tmp_path):
    caps = []
    monkeypatch.setattr("sys.path", [str(tmp_path), "relative", tmp_path])
    output = READY + frame(b"m", b"one") + frame(b"m", b"") + frame(b"m", b"cut short")[:-1]
    messages, process, started = run(monkeypatch, output, watch=lambda *given: caps.extend(given[1:3]))
    assert (messages, caps) == ([b"one", b""], [512 * MB + 4 * GB, 60 + 512])
    order = json.loads(process.stdin.write.call_args.args[0])
    assert order == {"worker": "sheets", "path": None, "held": 2 * GB, "memory": caps[0], "skip": []}
    assert started.call_args.kwargs["env"]["PYTHONPATH"].split(os.pathsep) == [str(tmp_path)]


@pytest.mark.parametrize(
    ("error", "raised", "said"),
    [
        (ImportError("xlrd"), InputError, "needs a package that cannot be loaded: “xlrd”"),
        (PermissionError("denied"), InputError, "Cannot read the file: denied"),
        (MemoryError(), child.Stopped, "damaged=False"),
        (ValueError("Nested too deeply"), child.Stopped, "damaged=False"),
        (ValueError("bad magic"), child.Stopped, "damaged=True"),
    ],
)
def test_each_failure_in_a_worker_has_its_own_error(monkeypatch, error, raised, said):
    with pytest.raises(raised) as failure:
        run(monkeypatch, READY + frame(workers.cause_of(error), str(error).encode()))
    assert said in f"{failure.value} damaged={getattr(failure.value, 'damaged', None)}"


def test_a_worker_that_never_starts_or_is_ended(monkeypatch):
    with pytest.raises(InputError, match="could not start: it ended with status 3"):
        run(monkeypatch, b"", status=3)
    with pytest.raises(child.Stopped):
        run(monkeypatch, READY, status=-9)
    with pytest.raises(InputError, match="limit of 572 seconds"):
        run(monkeypatch, READY, status=-9, watch=lambda *given: given[-1].set())


@pytest.mark.parametrize(
    ("rss", "paged", "cpu", "waited", "killed", "late"),
    [
        (50, 50, 2.5, 50, False, False),
        (51, 0, 0, 1, True, False),
        (0, 51, 0, 1, True, False),
        (0, 0, 2.6, 1, True, True),
        (0, 0, 0, 51, True, True),
    ],
)
def test_the_watch_ends_a_family_at_either_cap(monkeypatch, rss, paged, cpu, waited, killed, late):
    process = MagicMock(cpu_times=lambda: (cpu, cpu), memory_info=lambda: SimpleNamespace(rss=rss, pagefile=paged))
    process.children.return_value = [process]
    monkeypatch.setattr(child.psutil, "Process", lambda _: process)
    monkeypatch.setattr(child, "time", SimpleNamespace(monotonic=iter([100, 100 + waited, 100 + waited]).__next__))
    done, is_late = MagicMock(**{"wait.side_effect": [False, False, True]}), threading.Event()
    child._watch(0, memory=100, seconds=10, done=done, late=is_late)
    assert (process.kill.called, is_late.is_set(), process.children.call_count) == (killed, late, 1)
