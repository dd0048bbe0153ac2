import re

import pytest

from tests.series import DAYS, PRICES, lines, read, skipped
from urncore.errors import InputError, Question
from urncore.reading.formats.text import lines as line_reader

PLAIN = lines("{d:%Y-%m-%d},{p}", "Date,Close")


def european(text):
    return text.translate(str.maketrans(",.", ".,"))


DIALECTS = {
    "semicolons": PLAIN.replace(",", ";"),
    "tabs": PLAIN.replace(",", "\t"),
    "pipes": PLAIN.replace(",", " | "),
    "runs of spaces": lines("  {d:%Y-%m-%d}   {p:10.2f}  {v}", "Date   Close   Volume"),
    "spaces, with a time under the date": lines("{d:%Y-%m-%d %H:%M:%S} {p} {v}", "Datetime Price Size"),
    "spaces, with a name of two words": lines("{d:%Y-%m-%d} {o} {p}", "Date  Adj Close  Close"),
    "spaces, under a comment": lines("{d:%Y-%m-%d} {o} {p}", "# date open close"),
    "Windows line ends": PLAIN.replace("\n", "\r\n"),
    "old Mac line ends": PLAIN.replace("\n", "\r"),
    "quotes after spaces": lines('"{d:%b %d, %Y}", "{p:,.2f}"', '"Date", "Close"'),
    "title rows": "Daily report 2024\nExported,2024-02-07\nRows,12\n\n" + PLAIN,
    "a separator hint": "sep=;\n" + PLAIN.replace(",", ";"),
    "a row of units": lines("{d:%Y-%m-%d},{o},{p}", "Date,Open,Close\n,USD,USD"),
    "a row of groups": lines("{d:%Y-%m-%d},{o},{p}", "When,Prices,\nDate,Open,Close"),
    "stacked headers": lines("{d:%Y-%m-%d},{p},{o}", "Price,Close,Open\nTicker,ZZ=F,ZZ=F\nDate,,"),
    "unnamed row labels": lines("{d:%Y-%m-%d},{o},{p}", "Open,Close"),
    "numbered columns": lines("{d:%Y-%m-%d},{p}", "0,1"),
    "blank rows": PLAIN.replace("\n", "\n\n").replace("\n\n", "\n   \n", 2) + ",\n,\n",
    "a footer": PLAIN + "\nSource: an exchange, all rights reserved, 2024\n",
    "a total": PLAIN + "Total,14428\n",
    "trailing separators": lines("{d:%Y-%m-%d},{p},", "Date,Close"),
    "a code fence": f"```csv\n{PLAIN}```\n",
    "remarks over two lines": lines('{d:%Y-%m-%d},"one\ntwo, three",{p}', "Date,Remark,Close"),
    "decimal commas": european(lines("{d:%Y-%m-%d};{p}", "Datum;Kurs")),
    "thousands points": european(lines("{d:%Y-%m-%d};{p:,.2f} €", "Datum;Kurs")),
    "thousands spaces": european(lines("{d:%Y-%m-%d};{p:,.2f}", "Date;Cours")).replace(".", "\u202f"),
    "thousands apostrophes": lines("{d:%Y-%m-%d};CHF {p:,.2f}", "Date;Price").replace(",", "'"),
    "dollars": lines('{d:%Y-%m-%d},"${p:,.2f}"', "Date,Close/Last"),
    "exponents": lines("{d:%Y-%m-%d},{p:.6E}", "Date,Close"),
}


@pytest.mark.parametrize("name", DIALECTS)
def test_every_dialect_gives_the_same_series(name):
    series = read(DIALECTS[name])
    assert series.prices.tolist() == PRICES
    assert series.times.tolist() == DAYS


@pytest.mark.parametrize(
    "text",
    [
        lines("{p}"),
        lines("{p}", "Gold"),
        european(lines("{p}")),
        european(lines("{p}", "Kurs")),
        lines("${p:,.2f}"),
        lines("{p:,.2f}"),
        european(lines("{p:,.2f}")).replace(".", " "),
        lines("{i},{p}"),
        lines("{i},{p}", "id,price", "Total,14428"),
        ", ".join(map(str, PRICES)),
    ],
)
def test_pasted_prices(text):
    assert read(text).prices.tolist() == PRICES


@pytest.mark.parametrize(
    ("encoding", "header"),
    [
        ("utf-8-sig", "Fecha,Máximo,Último"),
        ("utf-16", "Date,High,Close"),
        ("utf-16-be", "Date,High,Close"),
        ("utf-16-le", "Date,High,Close"),
        ("cp1252", "Date,Plus haut,Clôture"),
        ("cp1250", "Data,Najwyższy,Zamknięcie"),
        ("cp1251", "Дата,Макс,Закрытие"),
        ("cp1254", "Tarih,Yüksek,Kapanış"),
        ("gbk", "日期,前收盘,收盘价"),
        ("cp932", "日付,高値,終値"),
        ("cp1250", "Datum,Otevírací cena,Závěrečná cena"),
        ("cp932", "基準日,純資産総額（百万円）,基準価額（円）"),
        ("cp949", "날짜,고가,종가"),
    ],
)
def test_encodings_and_languages(encoding, header):
    series = read(lines("{d:%Y-%m-%d},{h},{p}", header).encode(encoding))
    assert (series.reading.price_column, series.prices.tolist()) == (header.split(",")[-1], PRICES)


def test_skipped_rows_are_reported_by_line():
    text = "Title\n\nDate,Price\n2024-01-01,.\n2024-01-02,1.5\n\n2024-01-03,ND\n2024-01-04,about 2\n2024-01-05,-2.5\n"
    series = read(text + "2024-01-06,1,234.5\nsoon,4\n2024-01-08,(3.5)\n2024-01-09,null\n2024-01-10,−１\n")
    assert series.prices.tolist() == [1.5, -2.5, -3.5, -1]
    assert series.lines.tolist() == [5, 9, 12, 14]
    assert skipped(series) == {
        "the price is missing": [4, 7, 13],
        "the price is not a number": [8],
        "more cells than the table has columns": [10],
        "the time cannot be read": [11],
    }


def test_short_rows_are_read_and_owned_up_to():
    series = read("Date,Close,Note\n2024-01-01,1.5,a\n2024-01-02,2.5\n2024-01-03,3.5,b\n")
    assert (series.prices.tolist(), series.reading.notes[0][-7:]) == ([1.5, 2.5, 3.5], "line 3.")


def test_a_last_row_that_was_cut_off_is_not_taken_for_a_price():
    series = read(lines("{d:%Y-%m-%d},{p},{v}", "Date,Close,Volume") + "2024-02-06,12")
    assert series.prices.tolist() == PRICES
    assert list(skipped(series).values()) == [[14]]


@pytest.mark.parametrize("name", ["remarks over two lines", "blank rows", "runs of spaces", "a total"])
def test_reading_in_pieces_changes_nothing(name, monkeypatch):
    whole = read(DIALECTS[name])
    monkeypatch.setattr(line_reader, "PIECE_BYTES", 90)
    pieces = read(DIALECTS[name])
    assert (pieces.prices.tolist(), pieces.lines.tolist()) == (PRICES, whole.lines.tolist())


def test_a_large_file_is_read_from_disk_with_its_odd_rows_reported(tmp_path):
    rows = [f"{1_700_000_000 + row},{100 + row % 7 / 4},{row % 13}" for row in range(300_000)]
    rows[200_001], rows[290_000] = "1700200001,oops,1", ""
    (tmp_path / "large.csv").write_bytes("\r\n".join(["time,price,size", *rows]).encode())
    series = read(tmp_path / "large.csv")
    assert series.prices.tolist() == [100 + row % 7 / 4 for row in range(300_000) if row not in (200_001, 290_000)]
    assert skipped(series) == {"the price is not a number": [200_003]}


@pytest.mark.parametrize(
    ("cells", "mark", "expected"),
    [
        (["1,234", "1,236"], "comma", [1.234, 1.236]),
        (["1,234", "1,236"], "point", [1234, 1236]),
        (["987", "1.002"], "comma", [987, 1002]),
    ],
)
def test_an_ambiguous_decimal_mark_gets_a_question(cells, mark, expected):
    text = f"Date;Price\n2024-01-02;{cells[0]}\n2024-01-03;{cells[1]}\n"
    with pytest.raises(Question, match="decimal mark"):
        read(text)
    assert read(text, decimal=mark).prices.tolist() == expected


def test_another_column_settles_the_decimal_mark():
    assert read("Date;Open;Close\n2024-01-02;1.230,5;1.234\n2024-01-03;1.234;1.236\n").prices.tolist() == [1234, 1236]


def test_a_title_about_prices_is_not_the_header():
    assert read(lines("{d:%Y-%m-%d},{p}", "Oil prices since 1950\n\ndate,value")).reading.price_column == "value"


def test_the_dialect_can_be_overruled():
    assert read("100,5\n102,3\n101,7\n", delimiter="comma", price_column="1").prices.tolist() == [100, 102, 101]
    assert read("2023,2024\n1.5,2.5\n1.75,2.25\n", header_line=1, price_column="2024").prices.tolist() == [2.5, 2.25]
    assert read(lines("{p}", "été").encode("cp850"), encoding="cp850").reading.price_column == "été"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n", "empty"),
        (b"Date,Close\n", "no rows"),
        (b"name,colour\nash,grey\n", "no numeric column"),
        (b"\x89PNG\r\n\x1a\n" + bytes(50), "an image"),
        (b"<!DOCTYPE html><p>404", "web page"),
        (bytes(range(256)) * 4, "binary"),
        (PLAIN.replace("1199.5", "-inf"), "Line 5 .* infinite"),
        (PLAIN.replace("1199.5", "1e999"), "Line 5 .* infinite"),
        (lines("{d:%Y-%m-%d},{p},x", "Date,Close,Note").replace("1199.5,x", '1199.5,"x'), "quote opened on line 5"),
        (lines("{d:%Y-%m-%d},110'16{i},{v}", "Date,Close,Volume"), re.escape("110'160")),
    ],
)
def test_bad_input_names_its_cause(content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)
