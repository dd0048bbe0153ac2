"""Where files meet or overlap."""

import numpy as np
import pytest

from tests.reading.tables import marked
from tests.series import csv_of, moment, read
from urncore.errors import InputError
from urncore.reading.source import PriceFile


def file(seconds, prices=None):
    prices = 100.5 + np.asarray(seconds) / 8 if prices is None else np.broadcast_to(prices, len(seconds))
    return csv_of("time,price", zip(moment(seconds), prices, strict=True))


def joined(*texts):
    """The series, or the reason why there is none."""
    try:
        return read([PriceFile(f"{number}.csv", text.encode()) for number, text in enumerate(texts)])
    except InputError as error:
        return next(why for why, words in (("disagree", "different"), ("leap", "ends near")) if words in str(error))


def seconds_in(series):
    return series if isinstance(series, str) else (series.times - moment(0)).astype("m8[s]").astype(int).tolist()


@pytest.mark.parametrize(
    ("files", "seconds"),
    [
        ([file(range(3)), file(range(6))], range(6)),
        ([file(range(9)), file(range(2, 5)), file(range(7, 12))], range(12)),
        ([file([0, 1, 8, 9]), file([3, 4, 5]), file([4, 5, 6])], [0, 1, 3, 4, 5, 6, 8, 9]),
        ([file(range(3)[::-1]), file(range(3, 6))], range(6)),
        ([file(range(60)), file([59, 60], 108)], range(61)),
        ([file([0, 5, 6]), file([6, 9], 101.3)], [0, 5, 6, 6, 9]),
        ([file([0, 5, 6]), file([6, 9])], [0, 5, 6, 9]),
        ([file([0, 1, 2]), file([1, 2, 2, 3])], [0, 1, 2, 2, 3]),
        ([file([0, 1, 2, 2]), file([1, 2])], [0, 1, 2, 2]),
        ([file([0, 1, 2, 3]), file([1, 2, 3, 3, 3, 4])], [0, 1, 2, 3, 3, 3, 4]),
        ([file(range(60)), file([59, 59, 60], 108)], [*range(60), 59, 59, 60]),
    ],
    ids=range(11),
)
def test_overlaps_count_once_and_gaps_are_filled(files, seconds):
    assert seconds_in(joined(*files)) == list(seconds)


@pytest.mark.parametrize(
    ("overlap", "wrong", "agree"),
    [(20, [0, 1], True), (19, [0, 1], False), (5, [4], True), (10, [0], False), (11, [0], True), (11, [0, 10], False)],
)
def test_nine_tenths_of_an_overlap_must_agree_and_a_short_ones_last_row_is_not_counted(overlap, wrong, agree):
    later = np.arange(30 - overlap, 40)
    differs = np.isin(later - later[0], wrong)
    assert seconds_in(joined(file(range(30), 100.5), file(later, 100.5 + differs))) == (
        list(range(40)) if agree else "disagree"
    )


@pytest.mark.parametrize(
    ("swing", "start", "ratio", "leaps"),
    [
        (1, 100, 1.49, False),
        (1, 100, 1.51, True),
        (1, 100, 1 / 1.51, True),
        (1.2, 100, 1.72, False),
        (1.2, 100, 1.74, True),
        (1.2, 495, 2.97, False),  # after a pause of four times a file's length, twice as far
        (1.2, 495, 3.0, True),
    ],
)
def test_one_instrument_leaps_by_under_half_or_under_three_times_its_range(swing, start, ratio, leaps):
    first = file(range(100), np.repeat([100.5 / swing, 100.5], 50))
    assert (joined(first, file(range(start, start + 9), 100.5 * ratio)) == "leap") == leaps


def test_returns_and_prices_below_zero_cannot_leap():
    returns = file(range(100), marked(50, 100, 0.5, -0.5))
    assert len(joined(returns, file(range(100, 200), marked(50, 100, 9, -9))).prices) == 200
    assert len(joined(file(range(9), -3.5), file(range(9, 18), 70.5)).prices) == 18


def test_files_without_dates_go_by_name_and_only_a_whole_copy_counts_once():
    series = joined("price\n5.5\n5.25\n", "price\n5.5\n5.25\n", "price\n5.5\n")
    assert series.prices.tolist() == [5.5, 5.25, 5.5]
    assert series.reading.notes[-1].startswith("3 files were joined in the order of their names")


def test_three_notes_on_the_files_order_are_kept():
    files = [file(100 * count + np.arange(20) + 2 * marked(count, 20)) for count in range(1, 5)]
    reading = joined(file(range(9)), *files).reading
    assert ([note.code for note in reading.remarks].count("sorted"), reading.order) == (3, "unsorted")
    assert "in the order of time" in reading.notes[-1]
