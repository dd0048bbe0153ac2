"""Mutated files give a result or an InputError, and nothing else. URNCORE_FUZZ_ROUNDS=50000 runs it for longer."""

import io
import json
import os
import random

import pytest

import urncore
from tests.reading.test_containers import SOURCES
from tests.reading.test_text import DIALECTS
from tests.series import lines

ROUNDS = int(os.environ.get("URNCORE_FUZZ_ROUNDS", 150))
FILES = [
    *DIALECTS.values(),
    *(source for source in SOURCES.values() if isinstance(source, str | bytes)),
    lines("{p}"),
    lines("17000000{i:02},{o},{h},{l},{p},{v}"),
    lines("AB{i:.0e},{d:%Y%m%d %H:%M:%S},{p},{h}"),
    lines("{d:%y%m%d},{d:%H%M%S},S{v:.0e},{i},{p},{h}", "date,time,symbol,trade_id,bid,ask"),
    lines("{d:%d/%m/%y %I:%M %p} +01:00;{p}"),
]
SCRAPS = [*',;\t|" \n\r.-:/\\[]{}09eT', "", "\x00", "\ufeff", "é", "٣", "²", "1e308", "nan", "inf", "9" * 25, "null"]


def mutated(seed):
    rng = random.Random(seed)
    data = rng.choice(FILES)
    data = data.encode() if isinstance(data, str) else data
    for _ in range(rng.randint(1, 4)):
        at, scrap, way = rng.randrange(len(data) + 1), rng.choice(SCRAPS).encode(), rng.randrange(6)
        span = data[at : at + rng.choice([1, 1, 2, 8, 60])]
        if way == 0:
            data = data.replace(span, scrap) if span else data
        elif way == 1:
            data = data[:at] if rng.random() < 0.5 else data[at:]
        else:
            data = (
                data[:at] + [scrap, scrap + span, span * 3, rng.randbytes(len(span))][way - 2] + data[at + len(span) :]
            )
    return data


@pytest.mark.slow
def test_mutated_files_never_crash():
    crashes, results = {}, 0
    for seed in range(ROUNDS):
        try:
            json.dumps(urncore.analyze(io.BytesIO(mutated(seed)), n_steps=2).to_dict(), allow_nan=False)
            results += 1
        except urncore.InputError:
            pass
        except Exception as error:
            crashes[seed] = repr(error)
    assert not crashes
    assert results > ROUNDS / 4


@pytest.mark.slow
def test_what_fuzzing_found():
    with pytest.raises(urncore.InputError):
        urncore.analyze(io.BytesIO(b"91e30899"))
    with pytest.raises(urncore.InputError):
        urncore.analyze(io.BytesIO(b"\x1f"))
    assert urncore.analyze(io.BytesIO(b"1706140800, 12.5, x")).series.prices.tolist() == [12.5]
    with pytest.raises(urncore.InputError, match="no rows"):  # the only row is cut off
        urncore.analyze(io.BytesIO(b"Price,Close,Open\nTicker,A,A\nDate,,\n2024-01-25,1201"))
