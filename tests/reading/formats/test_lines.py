"""Text in pieces of whole lines, with the number of each."""

from dataclasses import replace

import pytest

from urncore import progress
from urncore.errors import InputError
from urncore.reading.content import Streamed
from urncore.reading.formats.text import lines
from urncore.reading.formats.text.text_rows import TextRows
from urncore.reading.limits import LOCAL
from urncore.reading.table import Parse


def read_text(text, limits=LOCAL, width=2):
    wanted = {1: Parse()}
    return lines.read_lines(text, 0, 1, TextRows("comma", width, wanted).parse, wanted, limits)


def in_pieces_of(size, text):
    return Streamed(lambda: (text[start : start + size] for start in range(0, len(text), size)), len(text), {})


@pytest.mark.parametrize("n_lines", [200, 400, 200_000])
def test_the_sample_is_whole_lines_each_once_from_the_first_to_the_last(n_lines):
    head, later = lines.sample_lines(b"\n".join(b"%07d" % number for number in range(n_lines)))
    numbers = [int(line) for line in head + later if line]
    assert ({len(line) for line in head + later} - {0}, numbers[-1]) == ({7}, n_lines - 1)
    assert numbers == sorted(set(numbers))
    assert len(numbers) == min(n_lines, 600)


def test_a_line_that_the_head_cuts_short_is_not_sampled():
    head, _ = lines.sample_lines((b"1" * 9999 + b"\n") * 200)
    assert {len(line) for line in head} == {9999}


@pytest.mark.parametrize("size", [9, 14, 16, 99])
def test_rows_have_their_lines_however_the_text_is_cut(size):
    shares = []
    with progress.listening(lambda _, share: shares.append(share)):
        cells = read_text(in_pieces_of(size, b'a,1\n\n\n\nb,2\n"c\nc",3\nd,4\x1a'))
    assert [cell for chunk in cells.columns[1] for cell in chunk.to_pylist()] == ["1", "2", "3", "4"]
    assert (cells.lines.tolist(), shares[-1]) == ([1, 5, 6, 8], 1)


@pytest.mark.parametrize(("length", "end"), [(9990, 4), (10_010, 10_016)])
def test_a_quote_that_was_opened_long_ago_is_a_stray_one(length, end):
    assert lines._last_row_end(b"", b'a,1\n"' + b"x" * length + b"\ny") == end
    assert lines._last_row_end(b'"', b'a",1\n"b",2\nc') == 11


@pytest.mark.parametrize(
    ("last", "used", "notes", "reason"),
    [
        (b"7,2,x,,\n", [1, 2], [], None),
        (b"7,2,x,y\n", [1], [], "more cells than the table has columns"),
        (b"7,2\n", [1, 2], ["short_rows"], None),
        (b"7,\n", [1, 2], [], None),
        (b"7\n", [1, 2], [], None),
        (b"7,2", [1], [], "cut off"),
        (b"Total,2", [1, 2], ["short_rows"], None),
        (b"7,2\n7,2", [1, 2, 3], ["short_rows"], None),
    ],
)
def test_rows_with_too_many_cells_or_too_few(last, used, notes, reason):
    cells = read_text(b"7,1,x\n" + last, width=3)
    assert (cells.lines.tolist(), [note.code for note in cells.notes]) == (used, notes)
    assert [(group.reason, group.lines) for group in cells.skipped] == ([(reason, (2,))] if reason else [])


def test_even_rows_are_left_to_arrow(monkeypatch):
    monkeypatch.setattr(TextRows, "_irregular", None)
    assert read_text(b'"a",1\n\nb,2\n').lines.tolist() == [1, 3]


@pytest.mark.parametrize(("inside", "refused"), [(b"ab,123", True), (b"abc,12", False), (b"123456", False)])
def test_a_quote_that_swallows_rows_of_data_is_named(inside, refused):
    text = b'a,1\n"b\n' + inside + b'",2\nc,3\n'
    if refused:
        with pytest.raises(InputError, match="quote opened on line 2"):
            read_text(text)
    else:
        assert read_text(text).lines.tolist() == [1, 2, 4]


def test_the_limits_on_text(monkeypatch):
    with pytest.raises(InputError, match="cell on line 2 is longer"):
        read_text(b'"a"\n' + b"x" * 140_000 + b",1\n")
    assert len(read_text(b"a,1\nb,2,3\n", replace(LOCAL, rows=2)).lines) == 1
    with pytest.raises(InputError, match="more rows"):
        read_text(b"a,1\nb,2,3\n", replace(LOCAL, rows=1))
    long_cells = (b"a," + b"x" * 128 + b"\n") * 10  # each takes 100 bytes more than a number may
    assert len(read_text(long_cells, replace(LOCAL, held=1050)).lines) == 10
    with pytest.raises(InputError, match="unpacks to more"):
        read_text(in_pieces_of(262, long_cells), replace(LOCAL, held=950))
    lines.check_line(b"x" * 2**22)
    lines.check_line(b"a\n" + b"x" * (2**22 - 2049) + b"\n" + b"x" * 5000)
    with pytest.raises(InputError, match="limit of 4 MB"):
        lines.check_line(b"a\n" + b"x" * (2**22 - 2048) + b"\n" + b"x" * 5000)
    monkeypatch.setattr(lines, "MOST_LINES", 4)
    assert len(read_text(b"a,1\n" * 3).lines) == 3
    with pytest.raises(InputError, match="more lines"):
        read_text(b"a,1\n" * 4)


def test_pieces_end_after_a_line_and_blank_ones_are_passed_over(monkeypatch):
    monkeypatch.setattr(lines, "PIECE_BYTES", 5)
    text = b"a,1\nb,2\n" + b"\n" * 6 + b"c,3"
    assert list(lines._numbered(text, 0, 1)) == [(b"a,1\nb,2\n", range(1, 3)), (b"c,3", range(9, 10))]
    assert lines._last_row_end(b'"', b"a\nb") == 2
