"""Bond prices in points and 32nds, such as 112-14+, and grain prices in eighths, such as 450'2."""

import math
import re
from collections.abc import Sequence

_WRITTEN = re.compile(
    r"(?P<whole>[0-9]{1,4})(?P<sign>[-'’:^])(?:(?P<eighths>[0-7])|(?P<parts>[0-2][0-9]|3[01])"
    r"(?:(?P<half>\+)|['.]?(?P<digit>[0-8])|(?P<decimal>\.[0-9]{2,3})| ?(?P<glyph>[¼½¾⅛⅜⅝⅞])"
    r"| (?P<ratio>[1-7]/[248]))?)s?"
)
_GLYPHS = dict(zip("⅛¼⅜½⅝¾⅞", range(1, 8), strict=True))
# What a third digit means, in eighths of a 32nd. Futures write the first decimal; cash Treasuries count eighths.
THIRD_DIGITS = {"futures": dict(zip("01235678", range(8), strict=True)), "cash": {str(n): n for n in range(8)}}
# Below these, 12-14 is more likely a date and 45:16 a time.
LEAST_WHOLE = {"-": 32, ":": 60}


def looks_like_fraction(cell: str) -> bool:
    match = _WRITTEN.fullmatch(cell)
    if not match or int(match["whole"]) < LEAST_WHOLE.get(match["sign"], 0):
        return False
    return match["sign"] in "'’" or not (match["eighths"] or len(match["whole"]) == 4)


def fraction_style(cells: Sequence[str]) -> str | None:
    """A key of THIRD_DIGITS, if the column is written in fractions.

    Nearly every cell that is not a bare number has to fit, since Swiss thousands (110'165) fit a third of the time.
    """
    written = [cell for cell in map(str.strip, cells) if re.fullmatch(r"[0-9]+[-'’:^][0-9].*", cell)]
    matches = [match for match in map(_WRITTEN.fullmatch, written) if match]
    decimal = sum(bool(re.fullmatch(r"[0-9]+[.,][0-9]+", cell.strip())) for cell in cells)
    if len(matches) < max(0.98 * len(written), decimal + 1) or not any(looks_like_fraction(m[0]) for m in matches):
        return None
    digits = {match["half"] or match["digit"] for match in matches}
    return "cash" if digits & {"+", "4"} and "8" not in digits and digits & set("1246") else "futures"


def read_fraction(cell: str, style: str) -> float:
    """The cell's value, or NaN if it is not in this notation."""
    match = _WRITTEN.fullmatch(cell.strip())
    if not match or (match["eighths"] and match["sign"] not in "'’"):
        return math.nan
    if match["eighths"]:
        return int(match["whole"]) + int(match["eighths"]) / 8
    rest = 0.5 if match["half"] else float(match["decimal"] or 0) + _GLYPHS.get(match["glyph"], 0) / 8
    if match["digit"]:
        rest = THIRD_DIGITS["futures" if "." in cell else style].get(match["digit"], math.nan) / 8
    elif match["ratio"]:
        rest = int(match["ratio"][0]) / int(match["ratio"][2])
    return int(match["whole"]) + (int(match["parts"]) + rest) / 32
