"""Bond prices in points and 32nds, such as 112-14+; and grain prices in eighths, such as 450'2, 450-2 or 450¼."""

import math
import re
from collections.abc import Sequence

from urncore.reading.cells.dates import FIRST_YEAR

# After a price, exchanges mark a settlement (s), an ask (A), a bid (B) or an estimate (*).
SUFFIX = "[sAB*]"
_FRACTION = r" ?(?P<glyph>[¼½¾⅛⅜⅝⅞])| (?P<ratio>[1-7]/[248])"
_WRITTEN = re.compile(
    r"(?P<whole>[0-9]{1,4})(?P<sign>[-'’:^])(?:(?P<eighths>[0-7])|(?P<parts>[0-2][0-9]|3[01])"
    rf"(?:(?P<half>\+)|['.]?(?P<digit>[0-8])|(?P<decimal>\.[0-9]{{2,3}})|{_FRACTION})?){SUFFIX}?"
)
_MIXED = re.compile(rf"(?P<whole>[0-9]{{1,5}})(?:{_FRACTION}){SUFFIX}?")  # 1250¼, 45 3/8
_GLYPHS = dict(zip("⅛¼⅜½⅝¾⅞", range(1, 8), strict=True))
# What a third digit means, in eighths of a 32nd. Futures write the first decimal; cash Treasuries count eighths.
THIRD_DIGITS = {"futures": dict(zip("01235678", range(8), strict=True)), "cash": {str(n): n for n in range(8)}}
# Below these, 12-14 is more likely a date and 45:16 a time.
LEAST_WHOLE = {"-": 32, ":": 60}
LEAST_FITTING = 0.98  # of the cells that are not bare numbers


def looks_like_fraction(cell: str) -> bool:
    """Whether the cell alone is surely such a price, as 112-14 and 450'2 are."""
    match = _WRITTEN.fullmatch(cell)
    if not match or int(match["whole"]) < LEAST_WHOLE.get(match["sign"], 0):
        return False
    whole = int(match["whole"])
    may_be_a_month = whole >= FIRST_YEAR or (match["eighths"] and whole < 100)  # 2024-03 or 99-3
    return match["sign"] in "'’" or not may_be_a_month


def fraction_style(cells: Sequence[str]) -> str | None:
    """A key of THIRD_DIGITS, if the column is written in fractions.

    Nearly every cell that is not a bare number has to fit, since Swiss thousands (110'165) fit a third of the time.
    """
    written = [cell for cell in map(str.strip, cells) if re.fullmatch(r"[0-9]+[-'’:^][0-9].*", cell)]
    if not written:
        return None
    matches = [match for match in map(_WRITTEN.fullmatch, written) if match]
    n_decimals = sum(bool(re.fullmatch(r"[0-9]+[.,][0-9]+", cell.strip())) for cell in cells)
    if len(matches) < LEAST_FITTING * len(written) or len(matches) <= n_decimals:
        return None
    if not any(looks_like_fraction(match[0]) for match in matches):
        return None
    # Cash prices write a half as + or 4, never end in 8, and have other eighths too: 99-16+, 99-162.
    endings = {match["half"] or match["digit"] for match in matches}
    is_cash = endings & {"+", "4"} and "8" not in endings and endings & set("1246")
    return "cash" if is_cash else "futures"


def read_fraction(cell: str, style: str) -> float:
    """The cell's value, or NaN if it is not in this notation. 112-14+ is 112 + 14.5/32, and 450'2 is 450 + 2/8."""
    match = _WRITTEN.fullmatch(cell.strip())
    if not match or (match["eighths"] and match["sign"] == ":"):
        return math.nan
    if match["eighths"]:
        return int(match["whole"]) + int(match["eighths"]) / 8
    return int(match["whole"]) + (int(match["parts"]) + _part_of_a_32nd(match, style)) / 32


def _part_of_a_32nd(match: re.Match[str], style: str) -> float:
    """What follows the 32nds. Each of these is a half: 14+, 145, 14.50, 14½ and 14 1/2."""
    if match["half"]:
        return 0.5
    if match["digit"]:
        meanings = THIRD_DIGITS["futures" if "." in match[0] else style]
        return meanings.get(match["digit"], math.nan) / 8
    return _common_fraction(match) + float(match["decimal"] or 0)


def read_mixed(cell: str) -> float:
    """The value of such as 1250¼ or 45 3/8, or else NaN. These can be read only one way, in any column."""
    match = _MIXED.fullmatch(cell.strip())
    return int(match["whole"]) + _common_fraction(match) if match else math.nan


def _common_fraction(match: re.Match[str]) -> float:
    if match["ratio"]:
        numerator, denominator = match["ratio"].split("/")
        return int(numerator) / int(denominator)
    return _GLYPHS.get(match["glyph"], 0) / 8
