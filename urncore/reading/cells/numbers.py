"""Numbers as people write them: decimal commas, thousands separators, currency signs and missing marks."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from urncore.arrays import Floats
from urncore.errors import Question, quote
from urncore.reading.cells.arrow import texts, to_floats
from urncore.reading.cells.fractions import THIRD_DIGITS, fraction_style, looks_like_fraction, read_fraction
from urncore.reading.cells.labels import to_labels
from urncore.reading.table import Column, Parse

MISSING = {"", ".", "..", "-", "--", "—", "–", "?", "nd", "na", "n/a", "n.a.", "#n/a", "#n/a n/a", "nan", "nat", "null"}
MISSING |= {"none", "nil", "<na>", "…", "...", "\\n"}
_CURRENCY = (
    r"(?:[A-Z]{0,2}\$|[€£¥₹₩₽₺₿₪฿]|zł|Kč|kr\.?|Fr\.|Rs\.?|руб\.?|元|円|원|"
    r"USDT?|EUR|GB[PpX]|JPY|CHF|CAD|AUD|NZD|CNY|RMB|HKD|SGD|INR|KRW|SEK|NOK|DKK|PLN|CZK|HUF|TRY|TL|RUB|BRL|MXN|ZAR)"
)
_DRESSED = re.compile(
    rf"([+-]?) ?(?:{_CURRENCY})? ?([+-]?)([0-9.,][0-9.,' ]*?(?:[eE][+-]?[0-9]+)?) ?(?:{_CURRENCY}|%)?"
)
_INFINITE = re.compile(r"[+-]?(inf|infinity|∞)", re.IGNORECASE)
_ONLY_WITH_A_POINT = re.compile(r"-?[0-9]{1,20}\.([0-9]{1,2}|[0-9]{4,20})")
_MARKS = {"point": (".", ","), "comma": (",", ".")}


def _grammar(point: str, thousands: str) -> re.Pattern[str]:
    # An apostrophe groups digits only before decimals: 110'165 is a bond price in 32nds.
    grouped = (
        rf"[1-9]\d{{0,2}}(?:(?:[{thousands}]\d\d)*(?:[{thousands}]\d{{3}})+|(?: \d{{3}})+|(?:'\d{{3}})+(?=[{point}]))"
    )
    return re.compile(rf"(?:(?:\d+|{grouped})(?:[{point}]\d*)?|[{point}]\d+)(?:[eE][+-]?\d+)?")


_GRAMMARS = {mark: _grammar(*characters) for mark, characters in _MARKS.items()}


def is_missing(cell: str) -> bool:
    return cell.strip().lower() in MISSING


def read_number(cell: str, mark: str) -> float:
    """The cell's value with `mark` as its decimal mark or style of fractions, or NaN if it is no number that way."""
    if mark in THIRD_DIGITS:
        value = read_fraction(cell, mark)
        return read_number(cell, "point") if math.isnan(value) else value
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).replace("−", "-").replace("’", "'")
    cell = cell.strip().removeprefix("=").strip("\"'")
    if cell.startswith("(") and cell.endswith(")"):  # accountants' negatives
        cell = "-" + cell[1:-1]
    match = _DRESSED.fullmatch(cell) if len(cell) <= 80 else None
    if not match or (match[1] and match[2]) or not _GRAMMARS[mark].fullmatch(match[3]):
        return math.inf if _INFINITE.fullmatch(cell) else math.nan
    point, thousands = _MARKS[mark]
    digits = match[3].replace(thousands, "").replace(" ", "").replace("'", "").replace(point, ".")
    return float(match[1] + match[2] + digits)


def looks_like_number(cell: str) -> bool:
    return any(not math.isnan(read_number(cell, mark)) for mark in _MARKS) or looks_like_fraction(cell)


def evident_mark(cells: Iterable[str]) -> str | None:
    """The decimal mark shown by cells that are numbers in only one of the two ways."""
    votes: Counter[str] = Counter()
    for cell in set(cells):
        if _ONLY_WITH_A_POINT.fullmatch(cell):  # most cells, and much the quickest test
            votes["point"] += 1
        elif "." in cell or "," in cell:
            readable = [mark for mark in _MARKS if not math.isnan(read_number(cell, mark))]
            votes.update(readable if len(readable) == 1 else ())
    return max(_MARKS, key=votes.__getitem__) if votes else None


def decide_mark(cells: Sequence[str], elsewhere: str | None) -> str:
    """The column's decimal mark. Where 1,234 could be either, the other columns' mark decides, or the user."""
    mark = evident_mark(cells) or elsewhere
    if mark:
        return mark
    numbers = [cell for cell in cells if looks_like_number(cell)]
    dotted = [cell for cell in numbers if "." in cell]
    # 1.234 alone is read as it stands, but next to 987 it may well be a thousand and more.
    mixed = any(read_number(cell, "point") < 10 for cell in dotted) and any(
        re.fullmatch(r"[1-9]\d\d", cell.strip()) for cell in numbers
    )
    doubtful = [cell for cell in numbers if "," in cell] + (dotted if mixed else [])
    if doubtful:
        raise Question(
            f"Which is the decimal mark? {quote(doubtful[0])} can be read both ways.", "decimal", list(_MARKS)
        )
    return "point"


def number_parse(sample: Sequence[str], mark: str, elsewhere: str | None) -> Parse:
    """How to parse the column: as floats if Arrow reads the sample as `read_numbers` would, or else as text."""
    cells = [cell for cell in sample if not is_missing(cell)]
    try:
        comma = (decide_mark(sample, elsewhere) if mark == "auto" else mark) == "comma"
        texts([cell.translate({44: ".", 46: ","}) for cell in cells] if comma else cells).cast(pa.float64())
    except (pa.ArrowInvalid, Question):
        return Parse()
    return Parse(pa.float64(), comma)


def read_numbers(column: Column, mark: str = "auto", elsewhere: str | None = None) -> Floats:
    """A column's values, NaN where a cell is not a number."""
    written = [chunk for chunk in column if pa.types.is_string(chunk.type)]
    spread = _spread(written)
    if style := fraction_style(spread):
        mark = style
    elif mark == "auto":
        # Spread over the whole column, and among the cells with a comma, in case those are few.
        if not any("." in cell or "," in cell for cell in spread):
            spread += _spread([chunk.filter(pc.match_substring(chunk, ",")) for chunk in written])
        mark = decide_mark(spread, elsewhere)
    values, start = np.empty(sum(map(len, column))), 0
    for chunk in column:
        values[start : start + len(chunk)] = _read_chunk(chunk, mark)
        start += len(chunk)
    return values


def _spread(column: Column) -> list[str]:
    step = sum(map(len, column)) // 500 + 1
    return [chunk[row].as_py() or "" for chunk in column for row in range(0, len(chunk), step)]


def _read_chunk(chunk: pa.Array, mark: str) -> Floats | float:
    if not pa.types.is_string(chunk.type):
        return np.nan if pa.types.is_timestamp(chunk.type) else to_floats(chunk)
    try:
        if mark == "point":
            return to_floats(chunk)
        if mark == "comma" and not pc.any(pc.match_substring(chunk, ".")).as_py():
            return to_floats(pc.replace_substring(chunk, ",", "."))
    except pa.ArrowInvalid:
        pass
    # Prices repeat, so each distinct spelling is read once.
    labels = to_labels(chunk)
    return np.array([read_number(cell, mark) for cell in labels.names])[labels.codes]
