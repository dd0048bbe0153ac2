"""Cases on either side of the reader's rules for dates and clocks."""

from datetime import date

import pytest

from tests.series import csv_of, read, skipped
from urncore.errors import Question
from urncore.reading.cells.dates import day_number


@pytest.mark.parametrize(
    ("text", "day"),
    [
        ("4/3/2024", date(2024, 3, 4)),
        ("4/3/24", date(2024, 3, 4)),
        ("004/3/2024", None),
        ("4/003/2024", None),
        ("4/3/02024", None),
        ("2024Q3", date(2024, 7, 1)),
        ("2024M03", date(2024, 3, 1)),
        ("2024Q5", None),
        ("24M03", None),
    ],
)
def test_what_is_a_date(text, day):
    assert day_number(text, "dmy") == (day and (day - date(1970, 1, 1)).days)


@pytest.mark.parametrize("clock", ["25:00:00", "09:60:00", "09:30:61"])
def test_an_impossible_clock_among_even_ones_is_no_time(clock):
    clocks = [clock if second == 20 else f"09:30:{second:02}" for second in range(50)]
    series = read(csv_of("time,price", ((f"14.03.2024 {each}", 100 + row % 7) for row, each in enumerate(clocks))))
    assert list(skipped(series).values()) == [[22]]


@pytest.mark.parametrize("per_second", [1, 1000])
def test_a_count_since_midnight_beside_a_date_has_the_coarsest_unit_that_fits_a_day(per_second):
    rows = (("2024-03-04", (34_200 + second) * per_second, 100 + second % 7) for second in range(200))
    series = read(csv_of("date,time,price", rows), time_column="date+time")
    assert series.times[[0, -1]].astype("M8[s]").astype(str).tolist() == ["2024-03-04T09:30:00", "2024-03-04T09:33:19"]


def test_a_word_that_two_instruments_answer_to_gets_a_question_with_both():
    rows = ((f"2024-01-{day:02}", 100 + day**1.3, 20 - day % 5 - day / 4) for day in range(1, 30))
    with pytest.raises(Question) as asked:
        read(
            csv_of("Date,Gold London Close,Gold Zurich AM Close,Oil Close", ((*row, 70 + row[2] ** 2) for row in rows)),
            symbol="Gold",
        )
    assert [name.split()[:2] for name in asked.value.choices] == [["Gold", "London"], ["Gold", "Zurich"]]
