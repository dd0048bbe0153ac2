import numpy as np
import pyarrow as pa
import pytest

from tests.reading.tables import column_of, labels_of
from urncore.errors import Question
from urncore.reading.cells.arrow import as_text, from_numpy, texts, to_floats
from urncore.reading.cells.fractions import fraction_style, looks_like_fraction, read_fraction
from urncore.reading.cells.labels import combined, read_labels
from urncore.reading.cells.numbers import decide_mark, evident_mark, number_parse, read_number, read_numbers

NAN = np.nan


@pytest.mark.parametrize(
    ("mark", "values"),
    [
        ("point", {"-$1,234.50": -1234.5, "$-3": -3, "-$-3": NAN, "12,34,567": 1_234_567, "1,23": NAN, '="7"': 7}),
        ("point", {"(12.5)": -12.5, "(12.5": NAN, "12.5)": NAN, "-Inf": np.inf, "1" + "0" * 79: 1e79, "1" * 81: NAN}),
        ("comma", {"1.234,50 €": 1234.5, "1 234,5": 1234.5, "12.5": NAN, "3 %": 3}),
        ("futures", {"112-14+": 112 + 14.5 / 32, "112.25": 112.25, "x": NAN}),
    ],
)
def test_numbers_as_people_write_them(mark, values):
    np.testing.assert_equal({cell: read_number(cell, mark) for cell in values}, values)


@pytest.mark.parametrize(
    ("style", "in_32nds"),
    [
        ("futures", {"9-14": 14, "9-14+": 14.5, "9-145": 14.5, "9-146": 14.625, "9-144": NAN, "9'2": 8, "9:2": NAN}),
        ("cash", {"9-146": 14.75, "9-14.5": 14.5, "9-14.25": 14.25, "9-14⅜": 14.375, "9-14 3/4": 14.75, "9-32": NAN}),
    ],
)
def test_fractions_of_a_point(style, in_32nds):
    np.testing.assert_equal({cell: 32 * (read_fraction(cell, style) - 9) for cell in in_32nds}, in_32nds)


def test_a_fraction_is_told_from_a_date_and_a_time():
    cells = ["31-14", "32-14", "59:16", "60:16", "99-3", "99'3", "2024-03", "1024'03", "99"]
    assert list(filter(looks_like_fraction, cells)) == ["32-14", "60:16", "99'3", "1024'03"]


@pytest.mark.parametrize(
    ("cells", "style"),
    [
        (["99-16"] * 49 + ["99-77"], "futures"),
        (["99-16"] * 48 + ["99-77"], None),
        (["99-16", "99-17", "99.5"], "futures"),
        (["99-16", "99.5"], None),
        (["12-14"], None),
        (["99-16+", "99-162"], "cash"),
        (["99-16+", "99-162", "99-168"], "futures"),
        (["99-16+", "99-167"], "futures"),
        (["99-165", "99-162"], "futures"),
    ],
)
def test_a_columns_style_of_fractions(cells, style):
    assert fraction_style(cells) == style


def test_the_decimal_mark_goes_by_cells_that_can_be_read_one_way_only():
    columns = (["1,234", "7"], ["1,234", "12,5"], ["1.234", "1,234.5"], ["1,5", "2,5", "1.25"])
    assert [evident_mark(cells) for cells in columns] == [None, "comma", "point", "comma"]
    assert [decide_mark(cells, None) for cells in (["1.234", "98"], ["12.345", "987"], ["987"])] == ["point"] * 3
    assert (decide_mark(["1,234"], "comma"), decide_mark(["1.25"], "comma")) == ("comma", "point")
    with pytest.raises(Question, match=r"1\.234"):
        decide_mark(["1.234", "987"], None)


@pytest.mark.parametrize(
    ("sample", "mark", "parsed"),
    [
        (["1.5", "n/a"], "auto", (pa.float64(), False)),
        (["1,5", ""], "auto", (pa.float64(), True)),
        (["1,500"], "comma", (pa.float64(), True)),
        (["1,500"], "auto", (pa.string(), False)),
        (["$1.5"], "point", (pa.string(), False)),
    ],
)
def test_arrow_parses_only_what_it_would_read_rightly(sample, mark, parsed):
    how = number_parse(sample, mark, None)
    assert (how.kind, how.decimal_comma) == parsed


@pytest.mark.parametrize(("rare", "value"), [("7,5", 7.5), ("7.5", 7.5), ("1,007.5", 1007.5)])
def test_one_cell_among_thousands_shows_the_mark(rare, value):
    assert read_numbers(column_of(["7"] * 1001 + [rare] + ["7"] * 2000))[1001] == value


def test_chunks_of_every_type_make_one_column():
    chunks = [texts(["1,5"]), pa.array([2, None]), pa.array([0], pa.timestamp("s")), texts(["1.234", "3"])]
    np.testing.assert_equal(read_numbers(chunks, "comma"), [1.5, 2, NAN, NAN, 1234, 3])


def test_arrays_cross_between_arrow_and_numpy():
    assert to_floats(pa.array([1.0, 2, 3, 4])[1:3]).tolist() == [2, 3]
    assert from_numpy(np.array([True, False])).to_pylist() == [True, False]
    assert as_text(pa.array([[1]])).to_pylist() == [""]


def test_labels_are_counted_commonest_first_and_combined():
    labels = read_labels([*column_of(["b", "a "]), *column_of(["c", "a", "c"])])
    assert list(labels.counts().items()) == [("a", 2), ("c", 2), ("b", 1)]
    both = combined([labels, labels_of(["x", "", "y", "x", "y"])])
    assert [both.names[code] for code in both.codes] == ["b / x", "a", "c / y", "a / x", "c / y"]


@pytest.mark.parametrize(("count", "size"), [(127, 1), (128, 2), (2**15 - 1, 2), (2**15, 4)])
def test_codes_take_no_more_room_than_they_need(count, size):
    codes = labels_of(range(count)).codes
    assert (codes.itemsize, codes[-1]) == (size, count - 1)


def test_rare_commas_are_looked_for_only_where_the_spread_shows_no_mark():
    cells = ["7.5"] * 1001 + ["1,5", "2,5"] + ["7.5"] * 2000
    assert (read_numbers(column_of(cells))[0], read_numbers(column_of(["1,234"] * 3), "point")[0]) == (7.5, 1234)
    assert [evident_mark([cell]) for cell in ("$1.5", "$15")] == ["point", None]
