"""The delimiter, the encoding, the header, unquoted commas and blocks."""

import pytest

from tests.reading.tables import days
from urncore.errors import InputError
from urncore.reading.formats.text import blocks, encoding
from urncore.reading.formats.text.commas import find_comma_repair
from urncore.reading.formats.text.delimited import delimited_table
from urncore.reading.formats.text.dialect import detect_delimiter
from urncore.reading.formats.text.header import find_layout
from urncore.reading.limits import LOCAL
from urncore.reading.options import TableOptions

DATED = " 2024-01-02,1.5,2.5 2024-01-03,1.6,2.6"


def table_in(text, **options):
    return delimited_table(text.encode(), "utf-8", TableOptions(**options), LOCAL)


@pytest.mark.parametrize(
    ("lines", "delimiter"),
    [
        ("1,5|2,5|3,5|4,5|5,5", "comma"),
        ("5,5|4,5|3,5|2,5|1,5", "comma"),
        ("1,5|2,5|3,5|4,5", "none"),
        ("1,5|2,5|3,5|4,5|3,5", "none"),
        ("1,5|1,5|1,5|2,5|3,5", "none"),
        ("1,5|1,5|2,5|3,5|4,5", "comma"),
        ("1709544600,5|" * 5, "comma"),
        ("a,b|1,5", "comma"),
        ("Kurs|1,5|2,5|3,5|4,5|5,5", "none"),
        ("1.5 2.5|1.5 2.5", "space"),
        ("a;b|c;d", "semicolon"),
        ("ab|cd", "none"),
        ("1 2,123456789012345", "space"),  # 83% of the text is then a number, and 87% below
        ("1 2,12345678901234567890", "comma"),
        ("1 2;123456789012345678", "semicolon"),
        ("x 1 2;12345", "semicolon"),
    ],
)
def test_the_delimiter(lines, delimiter):
    assert detect_delimiter(lines.split("|")) == delimiter


@pytest.mark.parametrize(
    ("rows", "names", "start", "line"),
    [
        ("Prices,daily,x  Date,Open,Last" + DATED, "Date,Open,Last", 3, 3),
        ("Close,Close,Close  Date,A,A" + DATED, "Date,Close,Close (3)", 3, 1),
        ("Daily,, Date,A,B ,USD,USD" + DATED, "Date,A,B", 3, 2),
        ("Daily,," + DATED, "column 1,column 2,column 3", 1, 0),
        ("Date,," + DATED, "Date,column 2,column 3", 1, 1),
        ("Source,X" + DATED, "column 1,Source,X", 1, 1),
        ("Date,Close" + DATED, "Date,Close,column 3", 1, 1),
        ("Date,A" + DATED, "column 1,column 2,column 3", 1, 0),
        ("Close" + DATED, "column 1,column 2,column 3", 1, 0),
        ("Units,1,100 Date,A,B 2024-13-45,1,2" + DATED, "Date,A,B", 2, 2),
        ("Date,A,B 2024-01-01,," + DATED, "Date,A,B", 1, 1),
        ("2024-01-01 Date,A,B" + DATED, "Date,A,B", 2, 2),
        ("Aa,Bb,Cc x,Close,x" + DATED, "x Aa,Close,x Cc", 2, 2),
        ("Aa,Bb,Cc Date,y,z" + DATED, "Date,y,z", 2, 2),
        ("Price,Close, Ticker,A,B Date,," + DATED, "Date,Close A,Close B", 3, 1),
        (",A, Date,Close,Open" + DATED, "Date,Close,Open", 2, 2),
        ("Price,Close,Open Date\tof\texport,x,x" + DATED, "Price,Close,Open", 2, 1),
        ("Date,Close 1,2024-01-02,1.5 2,2024-01-03,1.6", "column 1,Date,Close", 1, 1),
        ("500,12 id,Close 1,1.5 2,1.6 3,1.7", "id,Close", 2, 2),
        ("0,1 5,1.5 6,1.6", "0,1", 1, 1),
        ("0 5 6", "column 1", 0, 0),
        ("a,1,2 1,2,3 4,5,6 7,8,9", "a,1,2", 1, 1),
        ("Name,2024-01,2024-02,2024-03 A,1,2,3 7,4,5,6 8,4,5,6", "Name,2024-01,2024-02,2024-03", 1, 1),
        ("Date,A,B" + " ,x,x" * 11 + DATED, "Date,A,B", 12, 1),
        ("Date,A,B" + " ,x,x" * 12 + DATED, "column 1,x,x (3)", 13, 13),
    ],
)
def test_the_header(rows, names, start, line):
    layout = find_layout([row.split(",") if row else [] for row in rows.split(" ")], [], None)
    assert (",".join(layout.names), layout.start, layout.header_line) == (names, start, line)


def test_a_given_header_line():
    rows = [["1", "2"], ["3", "4"]]
    assert [(each.names[0], each.start) for each in (find_layout(rows, [], n) for n in (0, 1))] == [
        ("column 1", 0),
        ("1", 1),
    ]
    with pytest.raises(InputError, match="file ends before"):
        find_layout(rows, [], 3)


@pytest.mark.parametrize(
    ("header", "lines", "ways"),
    [
        ("a,b", ["x,1,234.5"] * 3 + ["x,5.5"] * 9, ("thousands",)),
        ("a,b", ["x,1,234.5"] * 2 + ["x,5.5"] * 9, None),
        ("a,b", ["x,1,234.5", " "], ("thousands",)),
        ("a,b", ["x,1,234.5,"] * 3, ("thousands",)),
        ("a,b", ["x,1,234.5"] * 9 + ["x,y,z"], ("thousands",)),
        ("a,b", ["x,1,234.5"] * 8 + ["x,y,z"], None),
        ("a,b", ['x,"1,234.5"'] * 3, None),
        ("a,b", ["x,12,05"] * 3, ("decimals",)),
        ("a,b", ["x,12,5"] * 3 + ["x,12"], ("decimals",)),
        ("a,b", ["x,12,5"] * 3, "several ways"),
        ("a,b,c", ["Mar 4, 2024,Acme, Inc.,1,234.5"], ("dates", "thousands", "words")),
        ("a,Close", ["x,y,5"] * 3 + ["x,5"] * 2, "several ways"),
        ("a,Close", ["x,y,5"] * 3 + ["x,5"] * 3, None),
        ("a,Close", ["x,1,234,y,z"] * 3, "several ways"),
        ("a,Close", ["x,5.5,1,234,z"] * 3, None),
        ("a,b", ["x,1,234,y,z"] * 3, None),
        ("a,b", ["Mar 4, 2024, 09:30,1.5", "Mar 5, 2024,1.5"] * 2, ("dates", "times")),
        ("w,x,y,z", ["Mar 4, 2024,Acme, Inc.,1,234.5,7,05"], None),  # four ways at once
        ("a,Close", ["x,y,5"] * 9 + ["x,5,y"], "several ways"),
        ("a,Close", ["x,y,5"] * 8 + ["x,5,y"], None),
        (None, ["Mar 4, 2024,1.5"] * 2, ("dates",)),
        (None, ["Mar 4, 2024,1.5", "2024-03-05,1.5"], None),
    ],
)
def test_unquoted_commas_are_mended_where_one_way_fits(header, lines, ways):
    if ways == "several ways":
        with pytest.raises(InputError, match=ways):
            find_comma_repair(header.split(","), lines)
    else:
        comma_repair = find_comma_repair(header and header.split(","), lines)
        assert (comma_repair and comma_repair.ways) == ways


def test_the_notes_and_the_description_of_delimited_text():
    texts = ["7,5\n3,5\n9,5\n", "Kurs\n7,5\n3,5\n", "7.5\n3.5\n", "a,b\nx,1,234.5\n", "7,5;1\n3,5;1\n"]
    assert [[note.code for note in table_in(text).notes] for text in texts] == [
        ["one_column"],
        [],
        [],
        ["unquoted_commas"],
        [],
    ]
    assert [table_in(text).description for text in ("\nClose\n1.5\n", "1.5;2", "1;2;3", "1;2;x")] == [
        "Text (utf-8, one column), data from line 3",
        "Text (utf-8, semicolon-separated), data from line 1",
        "One line of numbers",
        "Text (utf-8, semicolon-separated), data from line 1",
    ]


@pytest.mark.parametrize(("breaks", "joined"), [(5, True), (6, False)])
def test_a_quoted_cell_may_take_six_lines_of_the_sample(breaks, joined):
    table = table_in('note,Close\nx,1.5\n"a' + "\nb" * breaks + '",2.5\nx,3.5\nx,4.5\n')
    assert (["a" + " b" * breaks, "2.5"] in table.sample, table.sample[-2:]) == (joined, [["x", "3.5"], ["x", "4.5"]])


def block(title="Title\n", first="2021-01-04", n_rows=9, header="Date,Close\n"):
    return title + header + "".join(f"{day},1.5\n" for day in days(n_rows, first))


def titles_in(*parts):
    return list(blocks.text_tables("\n".join(parts).encode(), "utf-8", TableOptions(), LOCAL))


@pytest.mark.parametrize(
    ("second", "apart"),
    [
        (block("Old\nOther\n"), True),
        (block("Other\n", n_rows=3), True),
        (block("Other\n", n_rows=2), False),
        (block(""), False),
        (block("Other\n", "2021-01-07"), True),
        (block("Other\n", "2021-01-08"), False),
        (block("Other\n", "2022-01-08", header="Date,Bid\n"), True),
    ],
    ids=range(7),
)
def test_a_block_has_a_title_a_header_and_three_rows_and_does_not_carry_on(second, apart):
    assert titles_in(block(""), second) == (["Block 1", "Other"] if apart else [None])


@pytest.mark.parametrize(("time", "apart"), [("09:30", False), ("7", True)])
def test_blocks_of_clock_times_are_days_of_one_table(time, apart):
    rows = "time,Close\n" + f"{time},1.5\n" * 3
    assert titles_in(f"A\n{rows}", f"B\n{rows}") == (["A", "B"] if apart else [None])


def test_blocks_are_sought_up_to_fifty_and_in_text_of_limited_size(monkeypatch):
    assert [len(titles_in(*[block(n_rows=3)] * count)) for count in (50, 51)] == [50, 1]
    assert len(titles_in(*["2021-01-04,1.5\n"] * 1002, block())) == 1
    monkeypatch.setattr(blocks, "LARGEST_SEARCHED", 2 * len(block()))
    assert titles_in(block(), block()) == [None]


def test_rows_are_quoted_whole_if_nearly_all_are_and_hold_a_date_or_quotes():
    def quoted(row, others=0):
        return blocks._is_quoted_whole(b"head\n" + b"x\n" * others + (row + b"\n") * 9)

    assert [quoted(b'"2024-01-02,1.5"', others) for others in (1, 2)] == [True, False]
    rows = (b'"""a"",1"', b'"a,1"', b'"Mar 4, 2024"', b'"""a"""', b"1")
    assert list(map(quoted, rows)) == [True, False, False, False, False]


@pytest.mark.parametrize(
    ("data", "name"),
    [
        (b"1.5\n\0", "utf-8"),
        (b"1\0\0\0" * 9, "utf-8"),
        ("日1".encode("utf-16-le") * 2 + b"1\0", "utf-16-le"),
        ("Clôture,é".encode(), "utf-8"),
        ("Date;Dernière cotation".encode("cp1252"), "cp1252"),
        (b"1.5\n" * 9000 + "Закрытие".encode("cp1251"), "cp1251"),
    ],
    ids=range(6),
)
def test_the_encoding(data, name):
    assert encoding._detect(data) == name


@pytest.mark.parametrize(
    ("written", "given"),
    [("utf-8", None), ("utf-8-sig", None), ("cp1252", None), ("utf-16", None), ("utf-16-le", "utf-16")],
)
@pytest.mark.parametrize("end", ["\n", "\r"])
def test_a_long_text_is_converted_in_pieces(written, given, end, monkeypatch):
    for name in ("urncore.reading.content.PIECE_BYTES", f"{encoding.__name__}.PIECE_BYTES"):
        monkeypatch.setattr(name, 1001)
    text = "Clôture\n" + "1.5\n" * 900
    data = text.replace("\n", end).encode(written)
    converted, _ = encoding.to_utf8(data, given, LOCAL)
    assert (converted[:].decode(), converted is data) == (text, (written, end) == ("utf-8", "\n"))


def test_line_ends_and_the_marks_at_the_end_of_old_files(monkeypatch):
    assert [encoding.unix_lines(data) for data in (b"a\r\r\nb\r\r\n", b"a\r\nb\r\rc")] == [b"a\nb\n", b"a\nb\n\nc"]
    monkeypatch.setattr("urncore.reading.content.PIECE_BYTES", 2)
    assert b"".join(encoding._converted(b"a\r\nb\r\x1a", "utf-8")) == b"a\nb\n"


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("Date Adj Close\n2024-01-02 1.5\n", ("Date", "Adj Close")),
        ("Date Price\n2024-01-02 09:30 1.5\n", ("Date", "time", "Price")),
        ("Date;Price\n2024-01-02;09:30;1.5\n", ("Date", "Price", "column 3")),
        ("Date;Adj Close;Last Price\n2024-01-02;1.5\n", ("Date", "Adj Close", "Last Price")),
    ],
)
def test_only_spaces_cut_a_name_or_a_time_in_two(text, names):
    assert table_in(text, delimiter="semicolon" if ";" in text else "space").names == names


def test_a_cell_of_several_lines_moves_no_later_row():
    assert table_in('Title\nx\n"a\nb"\nDate,Close\n2024-01-02,1.5\n').description.endswith("line 6")


def test_a_large_texts_encoding_shows_in_its_last_spot_and_windows_line_ends_need_no_copy(monkeypatch):
    monkeypatch.setattr(encoding, "PIECE_BYTES", 99)
    rows = b"1.5\r\n" * 300_000
    assert encoding.to_utf8(rows + b"Derni\xe8re cotation\n", None, LOCAL)[1] == "cp1252"
    assert encoding.to_utf8(rows, None, LOCAL)[0] is rows
