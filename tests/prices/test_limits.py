"""No file may cost memory out of proportion. URNCORE_FUZZ_ROUNDS=20000 tries more sizes of each shape."""

import gzip
import json
import random
import subprocess
import sys
from dataclasses import replace

import pytest

from tests.harmful import SHAPES, harmful
from tests.prices.test_containers import CSV, SOURCES, xlsx
from tests.prices.test_fuzz import ROUNDS
from tests.series import PRICES, read
from urncore.errors import InputError
from urncore.prices.limits import SERVED
from urncore.prices.source import PriceFile

CAPPED = """
import json, resource, sys, urncore
resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))
for path in sys.argv[1:]:
    try:
        print(json.dumps(urncore.analyze(path).verdict))
    except urncore.InputError as error:
        print(json.dumps(str(error)))
"""


def served(data, **limits):
    data = data.encode() if isinstance(data, str) else data
    return read(PriceFile("a", data, limits=replace(SERVED, **limits)))


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's cap on memory")
@pytest.mark.parametrize("shape", SHAPES)
def test_an_extreme_structure_is_read_or_refused_within_a_gigabyte(shape, tmp_path):
    rng = random.Random(shape)
    for size in (40_000, *(int(2 ** rng.uniform(3, 16)) for _ in range(ROUNDS // 600))):
        (tmp_path / str(size)).write_bytes(harmful(shape, size))
    run = subprocess.run([sys.executable, "-c", CAPPED, *tmp_path.iterdir()], capture_output=True, text=True)
    assert (run.returncode, run.stderr) == (0, "")
    assert [answer for answer in map(json.loads, run.stdout.splitlines()) if "damaged" in answer] == []


def test_a_far_off_cell_is_named_and_the_prices_are_read():
    series = read(xlsx(extra="XFD1048576"))
    assert (series.prices.tolist(), "XFD1048576" in series.reading.notes[0]) == (PRICES, True)


@pytest.mark.parametrize("name", ["gzip", "zip", "xlsx", "parquet", "feather", "json lines"])
def test_the_dashboards_row_limit_points_to_the_command(name):
    assert len(served(SOURCES[name], rows=40).prices) == 12
    with pytest.raises(InputError, match=r"limit of 11\. The command"):
        served(SOURCES[name], rows=11)


def test_the_unpacked_limit():
    with pytest.raises(InputError, match="limit of 16 MB"):
        served(gzip.compress(CSV + b" " * 40 * 2**20), unpacked=16 * 2**20)


@pytest.mark.parametrize("depth", [50, 150])
def test_nesting_is_bounded(depth):
    data = harmful("deep lists in json lines", depth)
    if depth < 100:
        assert read(data).prices.tolist() == PRICES[:2]
    else:
        with pytest.raises(InputError, match="limit of 100"):
            read(data)
