"""The pytest plugin for `mutation.py`. It switches on the swap that MUTANT names, or else notes who reaches each."""

import builtins
import json
import os
import time
from collections.abc import Generator
from pathlib import Path

import pytest

MUTANT = int(os.environ.get("MUTANT", "-1"))
reached: set[int] = set()


def is_mutant(number: int) -> bool:
    reached.add(number)
    return number == MUTANT


vars(builtins)["is_mutant"] = is_mutant


def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    if MUTANT >= 0:
        chosen = json.loads(Path(f"tests_{MUTANT}.json").read_text())
        by_name = {item.nodeid: item for item in items}
        items[:] = [by_name[name] for name in chosen if name in by_name]


@pytest.hookimpl(wrapper=True)
def pytest_runtest_protocol(item: pytest.Item) -> Generator[None, object, object]:
    reached.clear()
    start = time.perf_counter()
    result = yield
    if MUTANT < 0:
        with Path("reached.jsonl").open("a") as file:
            file.write(json.dumps([item.nodeid, time.perf_counter() - start, [*reached]]) + "\n")
    return result
