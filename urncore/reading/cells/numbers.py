"""Numbers as people write them: decimal commas, thousands separators, currency signs and missing marks."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from urncore.arrays import Floats
from urncore.errors import Question, quote
from urncore.reading.cells.arrow import texts, to_floats
from urncore.reading.cells.fractions import (
    SUFFIX,
    THIRD_DIGITS,
    fraction_style,
    looks_like_fraction,
    read_fraction,
    read_mixed,
)
from urncore.reading.cells.labels import to_labels
from urncore.reading.table import Column, Parse

MISSING = {"", ".", "..", "-", "--", "—", "–", "?", "nd", "na", "n/a", "n.a.", "#n/a", "#n/a n/a", "nan", "nat", "null"}
MISSING |= {"none", "nil", "<na>", "…", "...", "\\n"}
# Ł and Ą are the bytes of £ and ¥ in Windows-1250, which a file with no other letters beyond ASCII may be taken for.
_CURRENCY = (
    r"(?:[A-Z]{0,2}\$|[€£¥ŁĄ₹₩₽₺₿₪฿]|zł|Kč|kr\.?|Fr\.|Rs\.?|руб\.?|元|円|원|"
    r"USDT?|EUR|GB[PpX]|JPY|CHF|CAD|AUD|NZD|CNY|RMB|HKD|SGD|INR|KRW|SEK|NOK|DKK|PLN|CZK|HUF|TRY|TL|RUB|BRL|MXN|ZAR)"
)
_DRESSED = re.compile(
    rf"([+-]?) ?(?:{_CURRENCY})? ?([+-]?)([0-9.,][0-9.,' ]*?(?:[eE][+-]?[0-9]+)?) ?(?:{_CURRENCY}|%|{SUFFIX})?"
)
_NO_PRICE_ALONE = re.compile(r".*B|[0-9]{1,2} ?[sA]")  # 1.2B may be billions, 5s seconds, and 1A a code
_INFINITE = re.compile(r"[+-]?(inf|infinity|∞)", re.IGNORECASE)
_ONLY_WITH_A_POINT = re.compile(r"-?[0-9]{1,20}\.([0-9]{1,2}|[0-9]{4,20})")
_PLAIN_LINES = re.compile(r"(?:(?:-?[0-9]{1,20}+(?:\.[0-9]{1,20}+)?+)?+\n)*+")
_MARKS = {"point": (".", ","), "comma": (",", ".")}
LONGEST_VALUE = 80  # characters; no number or time is longer
SPREAD_CELLS = 500
_SWAPPED_MARKS = str.maketrans(",.", ".,")


def _grammar(point: str, thousands: str) -> re.Pattern[str]:
    """The pattern of an unsigned number with this decimal mark and this separator of thousands."""
    by_separator = rf"(?:[{thousands}]\d\d)*(?:[{thousands}]\d{{3}})+"  # 1,234,567, or in India 12,34,567
    by_space = r"(?: \d{3})+"  # 1 234 567
    by_apostrophe = rf"(?:'\d{{3}})+(?=[{point}])"  # 1'234.50, only before decimals: 110'165 is a price in 32nds
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:{by_separator}|{by_space}|{by_apostrophe}))"
    return re.compile(rf"(?:{whole}(?:[{point}]\d*)?|[{point}]\d+)(?:[eE][+-]?\d+)?")


_GRAMMARS = {mark: _grammar(*characters) for mark, characters in _MARKS.items()}


def is_missing(cell: str) -> bool:
    return cell.strip().lower() in MISSING


def are_plain(cells: Sequence[str]) -> bool:
    """Whether each cell is empty or such as -12.5. Most columns are, and one match is quicker than one for each."""
    lines = "\n".join(cells) + "\n"
    return lines.count("\n") == len(cells) and bool(_PLAIN_LINES.fullmatch(lines))


def read_number(cell: str, mark: str) -> float:
    """The cell's value with `mark` as its decimal mark or style of fractions, or NaN if it is no number that way.

    With "point", $1,234.50 is 1234.5 and (12.5) is −12.5. With "comma", 1.234,50 € is 1234.5.
    """
    if mark in THIRD_DIGITS:
        value = read_fraction(cell, mark)
        return read_number(cell, "point") if math.isnan(value) else value
    plain = _in_plain_characters(cell)
    match = _DRESSED.fullmatch(plain) if len(plain) <= LONGEST_VALUE else None
    if not match:
        return math.inf if _INFINITE.fullmatch(plain) else read_mixed(cell)
    sign_before_currency, sign_after_currency, digits = match.groups()
    if (sign_before_currency and sign_after_currency) or not _GRAMMARS[mark].fullmatch(digits):
        return math.nan
    point, thousands = _MARKS[mark]
    digits = digits.replace(thousands, "").replace(" ", "").replace("'", "").replace(point, ".")
    return float(sign_before_currency + sign_after_currency + digits)


def _in_plain_characters(cell: str) -> str:
    """The cell with an ordinary minus and ordinary digits, and without a spreadsheet's ="…" around it."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).replace("−", "-").replace("’", "'")
    cell = cell.strip().removeprefix("=").strip("\"'")
    if cell.startswith("(") and cell.endswith(")"):  # accountants' negatives
        return "-" + cell[1:-1]
    return cell


def looks_like_number(cell: str) -> bool:
    is_read = any(not math.isnan(read_number(cell, mark)) for mark in _MARKS)
    return (is_read and not _NO_PRICE_ALONE.fullmatch(cell)) or looks_like_fraction(cell)


def evident_mark(cells: Sequence[str]) -> str | None:
    """The decimal mark shown by cells that are numbers in only one of the two ways, as 12,5 is and 1,234 is not."""
    if are_plain(cells) and any(map(_ONLY_WITH_A_POINT.fullmatch, cells)):
        return "point"
    votes: Counter[str] = Counter()
    for cell in set(cells):
        if "." in cell or "," in cell:
            readable = [mark for mark in _MARKS if not math.isnan(read_number(cell, mark))]
            if len(readable) == 1:
                votes[readable[0]] += 1
    return max(_MARKS, key=votes.__getitem__) if votes else None


def decide_mark(cells: Sequence[str], elsewhere: str | None) -> str:
    """The column's decimal mark. Where 1,234 could be either, the other columns' mark decides, or the user."""
    mark = evident_mark(cells) or elsewhere
    if mark:
        return mark
    numbers = [cell for cell in cells if looks_like_number(cell)]
    doubtful = [cell for cell in numbers if "," in cell]
    # 1.234 alone is read as it stands, but next to 987 it may well be a thousand and more.
    dotted = [cell for cell in numbers if "." in cell]
    has_hundreds = any(re.fullmatch(r"[1-9]\d\d", cell.strip()) for cell in numbers)
    if has_hundreds and any(read_number(cell, "point") < 10 for cell in dotted):
        doubtful += dotted
    if doubtful:
        raise Question(
            f"Which is the decimal mark? {quote(doubtful[0])} can be read both ways.", "decimal", list(_MARKS)
        )
    return "point"


def number_parse(sample: Sequence[str], mark: str, elsewhere: str | None) -> Parse:
    """How to parse the column: as floats if Arrow reads the sample as `read_numbers` would, or else as text."""
    try:
        if mark == "auto":
            mark = decide_mark(sample, elsewhere)
        if mark == "point" and are_plain(sample):
            return Parse(pa.float64())
        cells = [cell for cell in sample if not is_missing(cell)]
        if mark == "comma":
            cells = [cell.translate(_SWAPPED_MARKS) for cell in cells]
        texts(cells).cast(pa.float64())
    except (pa.ArrowInvalid, Question):
        return Parse()
    return Parse(pa.float64(), mark == "comma")


def read_numbers(column: Column, mark: str = "auto", elsewhere: str | None = None) -> Floats:
    """A column's values, NaN where a cell is not a number. `elsewhere` is the decimal mark of the other columns."""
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
    """Some hundreds of cells, evenly spread over the column."""
    step = sum(map(len, column)) // SPREAD_CELLS + 1
    return [chunk[row].as_py() or "" for chunk in column for row in range(0, len(chunk), step)]


def _read_chunk(chunk: pa.Array, mark: str) -> Floats | float:
    """The chunk's values: by Arrow's quick cast where that works, and otherwise cell by cell."""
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
