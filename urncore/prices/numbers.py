"""Numbers as people write them: decimal commas, thousands separators, currency signs and missing marks."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from urncore.arrays import Floats
from urncore.errors import Question, quote

MISSING = {"", ".", "..", "-", "--", "—", "–", "?", "nd", "na", "n/a", "n.a.", "#n/a", "#n/a n/a", "nan", "nat", "null"}
MISSING |= {"none", "nil", "<na>", "\\n"}
_CURRENCY = (
    r"(?:[A-Z]{0,2}\$|[€£¥₹₩₽₺₿₪฿]|zł|Kč|kr\.?|Fr\.|Rs\.?|руб\.?|元|円|원|"
    r"USDT?|EUR|GB[PpX]|JPY|CHF|CAD|AUD|NZD|CNY|RMB|HKD|SGD|INR|KRW|SEK|NOK|DKK|PLN|CZK|HUF|TRY|TL|RUB|BRL|MXN|ZAR)"
)
_DRESSED = re.compile(rf"([+-]?) ?(?:{_CURRENCY})? ?([+-]?)([0-9.,][0-9.,' ]*?(?:[eE][+-]?[0-9]+)?) ?(?:{_CURRENCY})?")
_INFINITE = re.compile(r"[+-]?(inf|infinity|∞)", re.IGNORECASE)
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
    """The cell's value with `mark` as its decimal mark, or NaN if it is not a number that way."""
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
    return any(not math.isnan(read_number(cell, mark)) for mark in _MARKS)


def evident_mark(cells: Iterable[str]) -> str | None:
    """The decimal mark shown by cells that are numbers in only one of the two ways."""
    votes: Counter[str] = Counter()
    for cell in set(cells):
        if "." in cell or "," in cell:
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


def plain_number_type(sample: Sequence[str], mark: str, elsewhere: str | None) -> pa.DataType:
    """float64 if Arrow reads every sampled cell as `read_numbers` would; otherwise text."""
    try:
        pa.array([cell for cell in sample if not is_missing(cell)], pa.string()).cast(pa.float64())
        return pa.float64() if (decide_mark(sample, elsewhere) if mark == "auto" else mark) == "point" else pa.string()
    except (pa.ArrowInvalid, Question):
        return pa.string()


def read_numbers(column: pa.ChunkedArray, mark: str = "auto", elsewhere: str | None = None) -> Floats:
    """A column's values, NaN where a cell is not a number."""
    if not pa.types.is_string(column.type):
        return np.full(len(column), np.nan) if pa.types.is_timestamp(column.type) else by_chunk(column, _floats)
    if mark == "auto":
        # Spread over the whole column, and among the cells with a comma, in case those are few.
        spread = _spread(column)
        if not any("." in cell or "," in cell for cell in spread):
            spread += _spread(column.filter(pc.match_substring(column, ",")))
        mark = decide_mark(spread, elsewhere)
    return by_chunk(column, lambda chunk: _read_chunk(chunk, mark))


def by_chunk(column: pa.ChunkedArray, convert: Callable[[pa.Array], Floats]) -> Floats:
    """Converts a column without ever holding a second copy of it."""
    values, start = np.empty(len(column)), 0
    for chunk in column.chunks:
        values[start : start + len(chunk)] = convert(chunk)
        start += len(chunk)
    return values


def _spread(column: pa.ChunkedArray) -> list[str]:
    return [column[row].as_py() for row in range(0, len(column), len(column) // 500 + 1)]


def _read_chunk(chunk: pa.Array, mark: str) -> Floats:
    try:
        if mark == "point":
            return _floats(chunk)
        if not pc.any(pc.match_substring(chunk, ".")).as_py():
            return _floats(pc.replace_substring(chunk, ",", "."))
    except pa.ArrowInvalid:
        pass
    # Prices repeat, so each distinct spelling is read once.
    coded = chunk.dictionary_encode()
    return np.array([read_number(cell, mark) for cell in coded.dictionary.to_pylist()])[coded.indices.to_numpy()]


def _floats(column: pa.Array) -> Floats:
    return column.cast(pa.float64(), safe=False).to_numpy(zero_copy_only=False)
