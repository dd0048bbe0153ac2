"""No file may cost memory out of proportion. URNCORE_FUZZ_ROUNDS=20000 tries more sizes of each shape."""

import bz2
import gzip
import json
import random
import subprocess
import sys
from dataclasses import replace

import pytest

from tests.harmful import SHAPES, harmful
from tests.reading.test_containers import CSV, SOURCES, zipped
from tests.reading.test_fuzz import ROUNDS
from tests.series import PRICES, lines, read
from urncore.errors import InputError
from urncore.pipeline.comparison import Member, candidates_in
from urncore.reading.formats.text import delimited
from urncore.reading.limits import SERVED
from urncore.reading.rows import joining
from urncore.reading.source import PriceFile

CAPPED = """
import json, resource, sys, urncore
resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))
for path in sys.argv[1:]:
    print(json.dumps(path), flush=True)
    try:
        print(json.dumps(urncore.analyze(path).verdict))
    except urncore.InputError as error:
        print(json.dumps(str(error)))
"""


def served(data, **limits):
    data = data.encode() if isinstance(data, str) else data
    return read(PriceFile("a", data, limits=replace(SERVED, **limits)))


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's cap on memory")
@pytest.mark.parametrize("group", range(3))
@pytest.mark.slow
def test_an_extreme_structure_is_read_or_refused_within_a_gigabyte(group, tmp_path):
    for shape in list(SHAPES)[group::3]:
        rng = random.Random(shape)
        for size in (40_000, *(int(2 ** rng.uniform(3, 16)) for _ in range(ROUNDS // 600))):
            (tmp_path / f"{shape} {size}").write_bytes(harmful(shape, size))
    run = subprocess.run([sys.executable, "-c", CAPPED, *tmp_path.iterdir()], capture_output=True, text=True)
    assert (run.returncode, run.stderr) == (0, ""), run.stdout
    assert [answer for answer in map(json.loads, run.stdout.splitlines()) if "damaged" in answer] == []


@pytest.mark.parametrize("name", ["gzip", "zip", "xlsx", "parquet", "feather", "json lines"])
@pytest.mark.slow
def test_the_dashboards_row_limit_points_to_the_command(name):
    assert len(served(SOURCES[name], rows=40).prices) == 12
    with pytest.raises(InputError, match=r"limit of 11\. The command"):
        served(SOURCES[name], rows=11)


def test_the_unpacked_limit():
    with pytest.raises(InputError, match="limit of 16 MB"):
        served(gzip.compress(CSV + b" " * 40 * 2**20), unpacked=16 * 2**20)


def test_growth_that_no_table_has_is_refused_early():
    with pytest.raises(InputError, match="limit of 256 MB for its size"):
        read(bz2.compress(b" " * 2**22) * 2000)


@pytest.mark.parametrize("before", [b"", CSV * 40], ids=["first", "later"])
def test_a_line_over_the_limit_is_refused_as_that(before):
    with pytest.raises(InputError, match=r"line of the file is longer than the limit of 4 MB"):
        read(before + b"1," * 2_300_000 + b"\n" + CSV)


def test_joining_compares_each_part_with_a_few_others(monkeypatch):
    calls, repeated = [], joining._count_repeated
    monkeypatch.setattr(joining, "_count_repeated", lambda *given: calls.append(1) or repeated(*given))
    archive = zipped(**{f"copy{number}_csv": CSV for number in range(40)})
    assert (read(archive, table="all").prices.tolist(), len(calls) < 80) == (PRICES, True)


@pytest.mark.parametrize("wide", [True, False])
def test_all_symbols_come_from_one_reading(wide, monkeypatch):
    readings, read_lines = [], delimited.read_lines
    monkeypatch.setattr(delimited, "read_lines", lambda *given: readings.append(1) or read_lines(*given))
    long = "\n".join(f"{{d}},{name},{level}{{p}}" for level, name in enumerate(("AAA", "BBB", "CCC"), 1))
    text = lines("{d},1{p},2{p},3{p}", "date,AAA,BBB,CCC") if wide else lines(long, "date,symbol,price")
    candidates = candidates_in(Member("a", text.encode, {}, all_symbols=True))
    found = {each.symbol: each.read()[0].series.prices.tolist() for each in candidates}
    assert found == {name: [p + 10_000 * k for p in PRICES] for k, name in enumerate(("AAA", "BBB", "CCC"), 1)}
    assert len(readings) == 1


@pytest.mark.parametrize("depth", [50, 150])
def test_nesting_is_bounded(depth):
    data = harmful("deep lists in json lines", depth)
    if depth < 100:
        assert read(data).prices.tolist() == PRICES[:2]
    else:
        with pytest.raises(InputError, match="limit of 100"):
            read(data)
