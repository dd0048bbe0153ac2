import numpy as np
import pytest

from tests.reading.tables import days, marked, survey_of, walk
from tests.series import moment
from urncore.reading.columns.time import find_time

N = 41
ROWS, PRICES, EPOCH = np.arange(N), walk(N), 1_709_544_600
CLOCKS = [f"09:30:{second:02}" for second in ROWS]


def time_of(**columns):
    survey = survey_of(columns | {"Close": PRICES})
    return "+".join(survey.names[column] for column in find_time(survey))


def stepping_back(count, step=7):
    return np.append(0, marked(count, N - 1, -step, step)).cumsum()


@pytest.mark.parametrize(
    ("columns", "time"),
    [
        ({"Expiry": days(N), "Day": days(N)}, "Day"),
        ({"time": ROWS, "when": days(N)}, "when+time"),
        ({"period": ROWS, "when": days(N)}, "when"),
        ({"x": EPOCH + 7 * ROWS, "ts": EPOCH + 7 * ROWS}, "ts"),
        ({"a": [days(1)[0]] * N, "b": days(N, step=9)}, "b"),
        ({"x": EPOCH + 7 * ROWS, "y": 1000 * (EPOCH + ROWS)}, "y"),
        ({"a": days(N), "b": moment(ROWS)}, "b"),
        ({"ts": EPOCH + ROWS, "b": moment(ROWS)}, "b"),
        ({"a": days(N, step=4), "b": days(N)}, "a"),
        ({"a": days(N, step=5), "b": days(N)}, "b"),
        ({"a": moment(3600 * ROWS), "b": moment(ROWS)}, "a"),
        ({"a": days(N), "time": ROWS, "b": CLOCKS}, "a+b"),
        ({"a": moment(ROWS), "b": CLOCKS}, "a"),
        ({"a": days(N), "hour": ROWS % 24}, "a+hour"),
        ({"year": 2000 + ROWS // 12, "month": ROWS % 12 + 1}, "year+month"),
        ({"year": 2000 + ROWS // 12, "month": ROWS % 12 + 1, "a": days(N)}, "a"),
        ({"year": 2000 + ROWS}, ""),
        ({"month": ROWS % 12 + 1}, ""),
    ],
)
def test_the_rows_own_time_among_several(columns, time):
    assert time_of(**columns) == time


@pytest.mark.parametrize(
    ("name", "values", "is_time"),
    [
        ("x", EPOCH + stepping_back(10), True),
        ("x", EPOCH + stepping_back(11), False),
        ("x", np.full(N, EPOCH), False),
        ("size", EPOCH + 7 * ROWS, False),
        ("id", EPOCH + 60 * ROWS, True),
        ("id", EPOCH + ROWS, False),
        ("id", 1000 * EPOCH + ROWS, True),
        ("x", EPOCH + ROWS, True),
        ("x", 2025031104000107 + 4 * ROWS, True),
        ("x", 45_355 + 31 * ROWS, True),
        ("x", 45_355 + 32 * ROWS, False),
        ("x", 45_355 + np.append(0, marked(4, N - 1, -1, 3)).cumsum(), False),
        ("x", 34_200.25 + ROWS, False),
    ],
)
def test_numbers_that_are_not_named_as_times(name, values, is_time):
    assert time_of(**{name: values}) == (name if is_time else "")


@pytest.mark.parametrize(
    ("columns", "time"),
    [
        ([45_355 + ROWS[:11], PRICES[:11]], (0,)),
        ([45_355 + ROWS[:10], PRICES[:10]], ()),
        ([PRICES, 45_355 + ROWS], ()),
        ([EPOCH + ROWS], ()),
        ([[20240304], [101.5]], (0,)),
        ([[45_355], [101.5]], ()),
        ([34_200.25 + 3 * ROWS, PRICES], (0,)),
        ([34_200.25 - 3 * ROWS, PRICES], ()),
        ([PRICES, 34_200.25 + 3 * ROWS], ()),
        ([0.25 + 3 * ROWS, PRICES], ()),
    ],
)
def test_times_without_a_header(columns, time):
    assert find_time(survey_of(columns)) == time
