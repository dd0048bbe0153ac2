import io
import zipfile
from collections import Counter
from dataclasses import replace
from datetime import datetime, time

import openpyxl
import pytest
import xlwt

from tests.harmful import harmful
from tests.reading.test_containers import SOURCES, saved, xlsx
from tests.series import DAYS, PRICES, read, skipped
from urncore.errors import InputError
from urncore.reading.formats import workbook
from urncore.reading.formats.markup import markup_sheets
from urncore.reading.formats.workers import sheets, tidy
from urncore.reading.limits import LOCAL
from urncore.reading.options import TableOptions


def book_of(hidden=(), **pages):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in pages.items():
        book.create_sheet(name).sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            book[name].append(row)
    return saved(book.save)


def closes(prices):
    return [["Close"], *zip(prices)]


def texts_in(data, limits=LOCAL):
    return {sheet.name: sheet.text.decode() for sheet in workbook._read_sheets(data, limits)[0]}


@pytest.mark.parametrize("name", ["xlsx", "xlsx in zip", "xls"])
def test_each_kind_gives_the_same_series_and_half_of_one_is_damaged(name):
    series = read(SOURCES[name])
    assert (series.prices.tolist(), series.times.tolist(), series.reading.table) == (PRICES, DAYS, "Data")
    with pytest.raises(InputError, match="damaged"):
        read(SOURCES[name][: len(SOURCES[name]) // 2])


def test_the_longest_visible_sheet_is_read_and_all_joins_the_visible_ones():
    data = book_of(["Old"], A=closes(PRICES[:5]), B=closes(PRICES[5:]), Old=closes(PRICES * 2), Empty=[])
    assert (read(data).reading.tables, read(data, table="all").prices.tolist()) == (("B", "A", "Old"), PRICES)
    assert read(book_of(all=closes([1.5, 2]), B=closes(PRICES)), table="all").prices.tolist() == [1.5, 2]
    assert read(book_of(**{"A": closes(PRICES), "A - b": closes([1.5, 2])}), table="A - b").prices.tolist() == [1.5, 2]
    with pytest.raises(InputError, match="No sheet of the workbook has a numeric column"):
        read(book_of(A=[["words"]]))


def test_a_sheets_second_block_is_offered():
    def block(title, shift):
        return [[title], ["Date", "Close"], *([day, price + shift] for day, price in zip(DAYS, PRICES, strict=True))]

    series = read(book_of(Funds=[*block("First", 0), [], *block("Second", 1)]), table="Funds: Second")
    assert (series.reading.tables, series.prices[0], series.lines[0]) == (("Funds", "Funds: Second"), PRICES[0] + 1, 18)


def test_an_error_cell_is_unreadable_and_an_empty_one_missing():
    book = openpyxl.load_workbook(io.BytesIO(xlsx()))
    book["Data"]["C6"], book["Data"]["C9"] = "#DIV/0!", None
    assert skipped(read(saved(book.save))) == {"the price is not a number": [6], "the price is missing": [9]}


def test_cells_keep_their_places_and_are_cut_short():
    rows = [[], [None, None, 5.0, 1e19, 2.5, ' a\t"b" '], [], [None, None, "&" * 900]]
    assert texts_in(book_of(A=rows)) == {"A": f"\n\t\t5\t1e+19\t2.5\ta 'b'\n\n\t\t{'&' * 200}\t\t\t\n"}
    facts = [sheets.as_lines([[cell], ["word"], [""]], 100)[0] for cell in (2.5, 2.0, "2.5")]
    assert [(each["numeric_rows"], each["typed"]) for each in facts] == [(1, True), (1, False), (1, False)]
    long = b"<t>" + b"x" * 800 + b"</t><t>" + b"y" * 799 + b"</t>"
    assert tidy._tidy_part("xl/sharedStrings.xml", long, None, {}) == long.replace(b"x" * 600, b"")


def test_the_cells_of_an_old_workbook():
    book, dated = xlwt.Workbook(), xlwt.easyxf(num_format_str="yyyy-mm-dd hh:mm")
    sheet = book.add_sheet("A")
    for column, value in enumerate([time(9, 30), datetime(2024, 3, 4), datetime(2024, 3, 4, 9, 30), -1, 200_000]):
        sheet.write(0, column, value, dated)
    sheet.row(2).set_cell_error(0, 7)
    assert texts_in(saved(book.save)) == {
        "A": "09:30:00\t2024-03-04\t2024-03-04T09:30:00\t-1\t200000\n\n#DIV/0!\t\t\t\t\n"
    }


def test_a_sheet_that_is_too_large_is_left_out_with_a_note():
    data, limits = book_of(Big=closes(range(1, 900)), Small=closes(PRICES)), replace(LOCAL, held=30_000)
    table = workbook.workbook_table(data, TableOptions(), limits)
    assert (table.title, "“Big”, gaps included, unpacks to more" in table.notes[0].words) == ("Small", True)
    for options, held in ((TableOptions("Big"), 30_000), (TableOptions(), 5000)):
        with pytest.raises(InputError, match="unpacks to more"):
            workbook.workbook_table(data, options, replace(LOCAL, held=held))


@pytest.mark.parametrize(("n_bad", "names"), [(3, ["Good"]), (4, [])])
def test_reading_gives_up_at_the_fourth_damaged_sheet(n_bad, names, monkeypatch):
    monkeypatch.setattr(sheets, "_text", lambda cell: str(float(cell)))
    found, problems = workbook._read_sheets(book_of(**{name: [["x"]] for name in "ABCD"[:n_bad]}, Good=[[1]]), LOCAL)
    assert ([sheet.name for sheet in found], len(problems), "is damaged" in str(problems["A"])) == (names, n_bad, True)


def test_a_far_off_cell_is_named_and_the_prices_are_read():
    series = read(xlsx(extra="XFD1048576"))
    assert (series.prices.tolist(), "XFD1048576" in series.reading.notes[0]) == (PRICES, True)


@pytest.mark.parametrize(
    ("last", "stray"),
    [
        ("CV10000", False),
        ("CV10004", True),
        ("CV10003", False),
        ("A1000000", False),
        ("GS9000", False),
        ("GT9000", True),
    ],
)
def test_a_stray_lies_far_down_or_far_right_and_spoils_a_million_cells(last, stray):
    xml = b"".join(b'<c t="n" r="%s"><v>1</v></c>' % place.encode() for place in ("A1", "A2", "A3", last))
    kept, named = tidy._without_strays(xml)
    assert (kept.count(b"<c "), named) == ((3, f"cell {last}") if stray else (4, None))


@pytest.mark.parametrize(("near", "far", "edge"), [(5000, 1000, 1), (5000, 1001, 99), (7, 7, 1), (7, 8, 99)])
def test_strays_are_few(near, far, edge):
    assert tidy._edge(Counter({1: near, 99: far}), gap=50) == edge


def ods_sheet(before, repeats, after, in_gap=""):
    row = '<table:table-row ><c office:value-type="float"/></table:table-row>'
    gap = f'<table:table-row table:number-rows-repeated="{repeats}">{in_gap}</table:table-row>'
    return f'<table:table table:name="A">{row * before}{gap}{row * after}</table:table>'.encode()


@pytest.mark.parametrize(
    ("sheet", "values_left"),
    [
        (ods_sheet(3, 10_000, 3), 3),
        (ods_sheet(3, 9999, 3), None),
        (ods_sheet(3, 10_000, 4), None),
        (ods_sheet(3, 10_000, 0), None),
        (ods_sheet(3, 10_000, 1, "office:value-type"), None),
    ],
    ids=range(5),
)
def test_strays_in_opendocument(sheet, values_left):
    strays = {}
    tidied = tidy._tidy_part("content.xml", sheet, None, strays)
    assert (strays, tidied.count(b"value-type")) == (
        ({"A": "a cell"}, values_left) if values_left else ({}, sheet.count(b"value-type"))
    )
    assert tidied.endswith(b"</table:table>")


def test_opendocument_is_read_and_its_repeats_are_told_from_damage():
    data = harmful("repeated cells in ods", 8)
    assert read(data).prices.tolist() == PRICES + [1] * 8
    assert sheets._is_sound_ods(zipfile.ZipFile(io.BytesIO(data)))
    with zipfile.ZipFile(io.BytesIO(data.replace(b"META-INF", b"META-ING"))) as archive:
        assert not sheets._is_sound_ods(archive)


def lines_of(markup):
    return [sheet.text.decode().split("\n")[:-1] for sheet in markup_sheets(markup.encode(), LOCAL)]


def test_cells_in_html_keep_their_columns():
    rows = "<td rowspan=2 colspan=2>1</td>x<td id=a>2<br>3<script>9</script></td>"
    rows += "<tr><td>4<tr><td rowspan>5</td><td>6</tr>y"
    outside = "<tr><td>7</td></tr></table>8"
    assert lines_of(f"{outside}<table>{rows}</table>{outside}") == [["1\t\t2 3", "\t\t4", "5\t6\t"]]
    assert [lines_of("<table>" + "<tr><td>1" * count) for count in (2, 3)] == [[], [["1"] * 3]]


@pytest.mark.parametrize(
    ("attribute", "before", "after"),
    [('ss:Index="3"', 2, 0), ('ss:Index="5000"', 1000, 0), ('ss:MergeAcross="2"', 0, 2), ("colspan=51", 0, 49)],
)
def test_skipped_and_merged_cells_are_bounded(attribute, before, after):
    (lines,) = lines_of("<ss:Table>" + f"<ss:Row><ss:Cell {attribute}>1</ss:Cell></ss:Row>" * 3)
    assert lines == ["\t" * before + "1" + "\t" * after] * 3


def test_markup_is_bounded_in_depth_and_in_cells():
    assert lines_of("<table>" * 100) == []
    with pytest.raises(InputError, match="nested deeper"):
        lines_of("<table>" * 101)
    markup = b"<table>" + b"<tr><td colspan=10>1<td>2" * 3  # 33 cells, each held twice
    assert len(markup_sheets(markup, replace(LOCAL, rows=33))) == 1
    with pytest.raises(InputError, match="more cells"):
        markup_sheets(markup, replace(LOCAL, rows=32))
