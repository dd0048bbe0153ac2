"""Text as a sample of its lines, and as pieces of whole lines that are parsed side by side."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa

from urncore import progress
from urncore.arrays import Ints, slices
from urncore.errors import InputError
from urncore.prices.notes import Guess
from urncore.prices.skipped import TOO_MANY_CELLS, Skipped, places
from urncore.reading.content import HEAD_BYTES, PIECE_BYTES, SPOT_BYTES, Content, Streamed, pieces, spot_ends
from urncore.reading.formats.text.encoding import as_utf8, unix_lines
from urncore.reading.limits import Limits
from urncore.reading.table import HEAD_ROWS, SPOT_ROWS, Cells, Column, Wanted
from urncore.threads import in_threads

MOST_LINES = 2**31 - 1
LONGEST_LINE = 4 * 2**20
NEWLINE = ord("\n")
LONGEST_QUOTE = 10_000  # bytes; a quote that was opened longer ago is taken for a stray one


@dataclass(frozen=True)
class Parsed:
    """The columns of one piece, the line of each of their rows, and the lines that had something wrong."""

    columns: list[Column]
    lines: range | Ints
    too_long: range | Ints = range(0)
    too_short: range | Ints = range(0)
    cut_off: range | Ints = range(0)
    no_trades: range | Ints = range(0)  # of a log of batches


def sample_lines(text: Content) -> tuple[list[bytes], list[bytes]]:
    """The first lines, and a few runs of whole lines from the rest."""
    head = text[:HEAD_BYTES].split(b"\n", HEAD_ROWS)
    if len(text) > HEAD_BYTES:  # the last line may be cut short
        head.pop()
    head = head[:HEAD_ROWS]
    unseen = sum(len(line) + 1 for line in head)  # where the lines begin that have not been sampled
    later = []
    for end in spot_ends(text, unseen):
        begin = max(unseen, end - SPOT_BYTES)
        *lines, last = text[begin:end].split(b"\n")
        whole = [*lines, last] if end == len(text) else lines
        if begin > unseen:  # the spot begins in the middle of a line
            whole = whole[1:]
        later += whole[-SPOT_ROWS:]
        if lines:
            unseen = max(unseen, end - len(last))
    return head, later


def filled_lines(piece: bytes, lines: range) -> Ints:
    """The numbers of those of the piece's lines that are not empty."""
    characters = np.frombuffer(b"\n" + piece, np.uint8)
    first_of_each_line = characters[1:][characters[:-1] == NEWLINE]
    return np.flatnonzero(first_of_each_line != NEWLINE) + lines.start


def read_lines(
    text: Content, offset: int, first_line: int, parse: Callable[[bytes, range], Parsed], wanted: Wanted, limits: Limits
) -> Cells:
    """Everything from `offset` on. `parse` gets some whole lines and their numbers, and gives the wanted columns."""

    def work(job: tuple[bytes, range]) -> tuple[Parsed, int]:
        """One piece's columns, and the bytes that they take."""
        piece, lines = job
        parsed = parse(as_utf8(piece), lines)
        pairs = zip(wanted.values(), parsed.columns, strict=True)
        columns = [[how.finish(chunk) for chunk in chunks if len(chunk)] for how, chunks in pairs]
        size = sum(chunk.nbytes for chunks in columns for chunk in chunks if isinstance(chunk, pa.Array))
        return replace(parsed, columns=columns), size

    done, rows, size = [], 0, 0
    for parsed, parsed_size in in_threads(work, _numbered(text, offset, first_line)):
        rows, size = rows + len(parsed.lines) + len(parsed.too_long), size + parsed_size
        limits.check_rows(rows)
        limits.check_parsed(size, rows * len(wanted))
        done.append(parsed)
    return _gathered(done, wanted)


def _gathered(done: list[Parsed], wanted: Wanted) -> Cells:
    """The pieces end to end."""
    columns = {column: [chunk for parsed in done for chunk in parsed.columns[i]] for i, column in enumerate(wanted)}
    too_short = _end_to_end([parsed.too_short for parsed in done])
    notes = []
    if len(too_short):
        words = f"Rows with fewer cells than the table were read from the left: {places(too_short, 'line')}."
        notes.append(Guess("short_rows", words))
    skipped = (
        *Skipped.at(TOO_MANY_CELLS, _end_to_end([parsed.too_long for parsed in done])),
        *Skipped.at("cut off", _end_to_end([parsed.cut_off for parsed in done])),
        *Skipped.at("no trade on the line", _end_to_end([parsed.no_trades for parsed in done])),
    )
    return Cells(columns, _end_to_end([parsed.lines for parsed in done]), skipped, tuple(notes))


def _end_to_end(parts: list[range | Ints]) -> Ints:
    """Line numbers in one array, which is filled in place since it can be very long."""
    lines, start = np.empty(sum(map(len, parts)), np.int32), 0
    for part in parts:
        numbers = np.arange(part.start, part.stop, dtype=np.int32) if isinstance(part, range) else part
        lines[start : start + len(part)] = numbers
        start += len(part)
    return lines


def _numbered(text: Content, offset: int, line: int) -> Iterator[tuple[bytes, range]]:
    """Pieces of whole lines from `offset` on, each with its line numbers. The first has the number `line`."""
    for piece in _whole_lines(text, offset):
        piece = unix_lines(piece)
        check_line(piece)
        codes = np.frombuffer(piece, np.uint8)
        count = sum(int(np.count_nonzero(codes[part] == NEWLINE)) for part in slices(len(codes)))
        if not piece.endswith(b"\n"):
            count += 1
        if line + count > MOST_LINES:
            raise InputError(f"The file has more lines than the limit of {MOST_LINES:,}. Remove the empty ones.")
        if piece and not piece.isspace():
            yield piece, range(line, line + count)
        line += count


def _whole_lines(text: Content, offset: int) -> Iterator[bytes]:
    """The text from `offset` on, in pieces that end where a row does."""
    rest = b""
    for piece in _pieces(text, offset):
        offset += len(piece)
        progress.report("Reading", offset / len(text))
        if offset >= len(text):
            yield (rest + piece).rstrip(b"\x1a\x00")
        elif end := _last_row_end(rest, piece):
            yield rest + piece[:end]  # no copy, where the piece is whole lines
            rest = piece[end:]
        else:
            rest += piece
            check_line(rest)


def check_line(text: bytes) -> None:
    """Refuses a line over the limit. A line that is longer than a piece starts near the start of one."""
    start = text.rfind(b"\n", 0, 2048) + 1
    if len(text) > LONGEST_LINE and text.find(b"\n", start, max(start + LONGEST_LINE - 2048, 0)) < 0:
        raise InputError("A line of the file is longer than the limit of 4 MB. Save it with one row on each line.")


def _pieces(text: Content, start: int) -> Iterator[bytes]:
    """The text in pieces, each cut after a line where looking ahead for one is cheap."""
    if isinstance(text, Streamed):
        yield from pieces(text, start)
        return
    while start < len(text):
        stop = start + PIECE_BYTES
        stop += text[stop : stop + 1024].find(b"\n") + 1
        yield text[start:stop]
        start = stop


def _last_row_end(rest: bytes, piece: bytes) -> int:
    """Where the piece's last whole row ends, or 0. `rest` is the start of its first row."""
    end = piece.rfind(b"\n") + 1
    if b'"' not in piece and b'"' not in rest:
        return end
    inside_quotes = (rest.count(b'"') + piece.count(b'"', 0, end)) % 2 == 1
    opening = piece.rfind(b'"', max(end - LONGEST_QUOTE, 0), end)
    if inside_quotes and opening > 0:  # that line end is within a cell, so go back to the one before its quote
        return piece.rfind(b"\n", 0, opening) + 1 or end
    return end
