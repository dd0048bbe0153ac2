from datetime import date, timedelta

import numpy as np
import pyarrow as pa
import pytest

from tests.reading.cells.test_numeric_times import shown
from tests.reading.tables import column_of, days
from urncore.errors import InputError
from urncore.reading.cells import written_times
from urncore.reading.cells.arrow import texts
from urncore.reading.cells.split_times import split_times
from urncore.reading.cells.times import are_short_dates, read_stamps, time_parse


def stamps_of(order="auto", **columns):
    return read_stamps([column_of(cells) for cells in columns.values()], list(columns), order)


@pytest.mark.parametrize(
    ("cell", "written", "hours_from_utc"),
    [
        ("2024-03-04T09:30:15", "2024-03-04T09:30:15", None),
        ("2024-03-04T09:30:15Z", "2024-03-04T09:30:15", 0),
        ("2024-03-04T09:30:15+05:30", "2024-03-04T09:30:15", 5.5),
        ("14.03.2024 09:30:15,25", "2024-03-14T09:30:15.250", None),
        ("14.03.2024 09:30:15,250000001", "2024-03-14T09:30:15.250", None),
        ("09:30:15", "09:30:15", None),
        ("Mar 4, 2024 12:05 AM", "2024-03-04T00:05:00", None),
        ("Mar 4, 2024 12:05:01.5 PM GMT", "2024-03-04T12:05:01.500", 0),
        ("Mar 4, 2024 9:30 PM -0330", "2024-03-04T21:30:00", -3.5),
        ("Mar 4, 2024 9:30 +1", "2024-03-04T09:30:00", 1),
        ("Mar 4, 2024 9:30 -11", "2024-03-04T09:30:00", -11),
    ],
)
def test_a_written_time_and_its_zone(cell, written, hours_from_utc):
    stamps = stamps_of(time=[cell])
    assert (shown(stamps), stamps.absolute) == (written, hours_from_utc is not None)
    assert (stamps.values - stamps.instants).tolist() == [3600e6 * (hours_from_utc or 0)]


@pytest.mark.parametrize("odd", ["25:00:00", "09:60:00", "09:30:61", "09:3x:00", "09-30:00", "09:3 :00"])
def test_an_impossible_clock_among_even_ones_is_no_time(odd):
    stamps = stamps_of(time=[f"14.03.2024 {clock}" for clock in ("09:30:00", odd, "23:59:60")])
    np.testing.assert_equal(stamps.values / 1e6 % 86_400, [34_200, np.nan, 0])


def test_even_cells_are_split_without_a_pattern_also_in_a_slice_of_a_chunk(monkeypatch):
    monkeypatch.setattr("urncore.reading.cells.split_times._from_distinct", None)
    cells = texts(["x", "14.03.2024 09:30:01", "14.03.2024 19:59:59", "15.03.2024 00:00:00", "y"])
    split = split_times(cells[1:4])
    assert (split.clock / 1e6).tolist() == [34_201, 71_999, 0]
    assert [split.dates.names[code] for code in split.dates.codes] == ["14.03.2024"] * 2 + ["15.03.2024"]


@pytest.mark.parametrize(("zone", "offset"), [(None, 0), ("UTC", 0), ("+02:00", 7200e6)])
def test_typed_times_are_local_and_keep_their_offset(zone, offset):
    split = split_times(pa.array([60, None], pa.timestamp("s", zone)))
    assert (split.clock[0], np.max(split.offsets), split.blank.tolist()) == (60e6 + offset, offset, [False, True])


def test_each_chunk_keeps_its_rows_and_its_offsets():
    chunks = [texts(["2024-03-04T09:00:00"]), texts([]), texts(["2024-03-04T12:00:00+02:00"] * 2)]
    chunks.append(texts(["2024-03-04T14:00:00+03:00"]))
    assert (read_stamps([chunks], ["t"], "auto").instants / 3600e6 % 24).tolist() == [9, 10, 10, 11]


@pytest.mark.parametrize(
    ("sample", "kind"),
    [
        (["1709544600.25", ""], pa.float64()),
        (["1,709,544,600"], pa.string()),
        (["050318"], pa.string()),
        (["2024-03-04T09:30:00Z"], pa.timestamp("ns", "UTC")),
        (["2024-03-04 09:30:00"], pa.timestamp("ns")),
        (["4 Mar 2024"], pa.string()),
    ],
)
def test_arrow_parses_only_the_times_that_it_reads_rightly(sample, kind):
    assert time_parse(sample, "date").kind == kind


@pytest.mark.parametrize(
    ("clock", "first"),
    [
        ([9, 24], "09:00:00"),
        ([930, 25], "09:30:00"),
        ([930, 2400], "09:30:00"),
        ([930, 2401], "00:09:30"),
        ([93_015, 240_000], "09:30:15"),
        ([0.375, 1], "09:00:00"),
        ([34_200, 34_299], "09:30:00"),
        ([34_200_000, 86_400_000], "09:30:00"),
        ([34_200e6, 34_299e6], "09:30:00"),
        (93_000_250 + 2000 * np.arange(20), "09:30:00.250"),
        (["1899-12-30 09:30:00", "1899-12-30 09:31:00"], "09:30:00"),
        (["09:30", "09:31", "soon"], "09:30:00"),
    ],
)
def test_a_clock_beside_a_date(clock, first):
    stamps = stamps_of(date=["2024-03-04T01:00:00Z"] * len(clock), time=clock)
    assert (shown(stamps), stamps.absolute, stamps.clock_unread) == (f"2024-03-04T{first}", False, False)


def test_a_clock_that_is_mostly_unreadable_is_left_out():
    stamps = stamps_of(date=["2024-03-04"] * 3, time=["09:30", "soon", "later"])
    assert (shown(stamps), stamps.clock_unread) == ("2024-03-04", True)


def test_a_time_in_several_columns():
    assert shown(stamps_of(year=[2024], month=[3], day=[4], hour=[9], minute=[30])) == "2024-03-04T09:30:00"
    assert (shown(stamps_of(year=[2024], month=[3])), shown(stamps_of(year=[2024]))) == ("2024-03-01", "counter")
    assert shown(stamps_of(time=["09:30"], other=["10:00"])) == "09:30:00"


def bare(count, step):
    return [f"{date(2018, 3, 5) + timedelta(step * place):%d%m%Y}" for place in range(count)]


def test_bare_digits_are_dates_by_their_name_or_by_their_rhythm():
    assert [are_short_dates(cells, "") for cells in (bare(5, 31), bare(4, 31), bare(5, 32))] == [True, False, False]
    assert not are_short_dates([cell[:4] + cell[6:] for cell in bare(5, 1)], "")
    columns = (["180305", ""], ["20132018"], ["20180305"], ["201711", "201712", "201801", "201802"], ["18035"], [""])
    assert [are_short_dates(cells, "Datum") for cells in columns] == [True, True, False, False, False, False]


@pytest.mark.parametrize(("right", "kind"), [(50, "dated"), (49, "counter")])
def test_bare_digits_are_dates_if_under_a_fiftieth_are_not(right, kind):
    assert stamps_of(date=[*bare(right, 1), "99999999"]).kind == kind


def test_a_number_that_can_be_read_both_ways_is_no_question_in_a_time():
    assert stamps_of(time=["1,234"]).values.tolist() == [1234]


@pytest.mark.parametrize(("other", "read"), [("13/08/2021", True), ("total", False)])
def test_serial_numbers_with_a_few_written_dates(other, read):
    stamps = stamps_of(date=[44_418, 44_419, 44_420, other])
    assert (shown(stamps), np.isfinite(stamps.values[-1])) == ("2021-08-10", read)


@pytest.mark.parametrize(
    ("cells", "kind"), [(["09:30", "09:31", "4 Mar 2024"], "clock"), (["09:30", "", "4 Mar 2024"], "dated")]
)
def test_a_column_is_of_clocks_if_most_rows_have_no_date(cells, kind):
    stamps = stamps_of(time=cells)
    assert (stamps.kind, np.isnan(stamps.values[-1])) == (kind, kind == "clock")


@pytest.mark.parametrize("order", ["auto", "dmy"])
def test_a_fiftieth_of_the_dates_may_be_the_other_way_round(order):
    month_first = [f"01/{day}/2020" for day in (13, 14)]
    assert stamps_of(order, date=[f"{day:%d/%m/%Y}" for day in days(98).tolist()] + month_first).reading == "dmy"
    with pytest.raises(InputError, match="month"):
        stamps_of(date=[f"{day:%d/%m/%Y}" for day in days(97).tolist()] + month_first)


def test_a_given_order_must_read_nearly_as_many_dates_as_another():
    both = [f"{month}/{day}/2020" for month in range(1, 13) for day in range(1, 13)]
    assert stamps_of("dmy", date=[*both[:98], "1/13/2020", "1/14/2020"]).reading == "dmy"
    with pytest.raises(InputError, match="“1/13/2020” cannot be read day first"):
        stamps_of("dmy", date=["none", *both[:97], "1/13/2020", "1/14/2020", "1/15/2020"])


@pytest.mark.parametrize(
    ("cells", "reading"),
    [
        (["01/02/2024"], "mdy"),
        (["01.02.2024"], "dmy"),
        (["01.02.2024", "01.03.2024"], "mdy"),
        (["03/01/2024", "01/02/2024", "02/02/2024"], "dmy"),
        ([f"01/{second}/2024" for second in (1, 2, 3, 4)] + ["01/04/2025"], "mdy"),
        ([f"01/{second}/2024" for second in (1, 2, 3, 4)] + ["01/12/2024"], "mdy"),
        ([f"01/{second}/2024" for second in (9, 10, 11, 12)] + ["01/01/2025"], "dmy"),
    ],
)
def test_of_two_readings_the_one_that_runs_one_way_in_even_and_short_steps(cells, reading):
    stamps = stamps_of(date=cells)
    (guess,) = stamps.notes
    assert (stamps.reading, {reading, guess.undo.value}, cells[0] in guess.words) == (reading, {"dmy", "mdy"}, True)


def test_steps_are_uneven_beyond_ten_times_the_usual_one():
    found = [written_times._irregularity(np.array([0, 2, 4, 4, 6, last], float)) for last in (26, 27, 5)]
    assert found == [(0, False, 2), (0, True, 2), (1, False, 2)]


def test_there_cannot_be_more_dates_than_days():
    words, clocks = [f"x{row}" for row in range(199_999)], ["09:30"] * 200_001  # a clock's date is one more, ""
    assert written_times.from_text(column_of(words + clocks), "auto").kind == "clock"
    with pytest.raises(InputError, match="no readable times"):
        written_times.from_text(column_of([*words, "y", "z"]), "auto")


def test_a_typed_column_of_numbers_and_an_empty_one():
    assert shown(read_stamps([[pa.array([1_709_544_600])]], ["t"], "auto")) == "2024-03-04T09:30:00"
    assert len(read_stamps([[]], ["t"], "auto").values) == 0
    assert shown(stamps_of(t=[1_709_544_600] * 3 + ["2024-03-04"])) == "2024-03-04T09:30:00"
