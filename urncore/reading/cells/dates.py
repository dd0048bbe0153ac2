"""The spelling of dates and times of day."""

import re
from datetime import date
from functools import lru_cache

from urncore.reading.names import words_in

# Both Python and Arrow match with this, so it keeps to the syntax that they share.
STAMP = (
    r"^(?P<date>.*?)[ T_,D-]*"
    r"(?:\b(?P<hour>[0-9]{1,2}):(?P<minute>[0-9]{2})(?::(?P<second>[0-9]{2})(?:[.,:](?P<fraction>[0-9]{1,9})[0-9]*)?)?"
    r" ?(?P<half>[AaPp][Mm])? ?(?:[A-Z]{1,5})? ?(?P<offset>[+-][0-9]{1,2}(?::?[0-9]{2})?)?"
    r"(?: ?\(.*\)| ?\[.*\]| [A-Za-z_/]+)?(?P<year> [0-9]{4})?)?$"
)
NO_BREAK_SPACE = "[\u00a0\u202f]"  # as browsers put before AM and PM. Made a plain space before any pattern is tried
DURATION = r"^(?P<days>[0-9]{1,5}) days?,? "  # before a clock, as pandas and Python write a timedelta
_DATE = r"[0-9]{1,4}[./-][0-9]{1,2}[./-][0-9]{1,4}"
# Other spellings of the time of day, and how to rewrite them for STAMP.
RESPELLINGS = (
    # An interval stands for its start: two times, two dates, as in ISO 8601, and as pandas writes one.
    # Its end holds no delimiter, or a whole row would pass for one time.
    (r"^(.*[0-9]:[0-9]{2}.*?)(?: - | to | ?[–~] ?)[0-9][^;|\t:]*:[0-9]{2}[^,;|\t]*$", r"\1"),
    (rf"^({_DATE})(?: - | to | ?[–~] ?){_DATE}$", r"\1"),
    (r"^([0-9]{4}-[0-9]{2}-[0-9]{2}[^/]*)/[0-9]{4}-[^,;|\t]*$", r"\1"),
    (r"^[\[(]([0-9]{4}-[^,]*), ?[0-9]{4}-[^,]*[\])]$", r"\1"),
    (DURATION + r"([0-9]{1,2}:)", r"\2"),
    (r"^([0-9]{8})[ T_-]([0-9]{2})([0-9]{2})([0-9]{2})[ .]?([0-9]*)Z?$", r"\1 \2:\3:\4.\5"),
    (r"^([0-9]{8})[ T_-]([0-9]{2})([0-9]{2})$", r"\1 \2:\3"),
    (r"^(\S+) ([0-9]{2})\.([0-9]{2})\.([0-9]{2})", r"\1 \2:\3:\4"),
    (r"([0-9])[TD_]([0-9]{2}:)", r"\1 \2"),
    (r"(:[0-9]{2})\.$", r"\1"),
)
_CLOCK = r"[0-9]{1,2}:[0-9]{2}(?::[0-9]{2}(?:[.,][0-9]+)?)?"
_HALVES = {
    "AM": r"a\. ?m\.?|vorm\.|dop\.|π\.μ\.|πμ|öö|오전|上午|午前|凌晨|早上|ص",
    "PM": r"p\. ?m\.?|nachm\.|odp\.|μ\.μ\.|μμ|ös|오후|下午|午後|晚上|中午|م",
}
# Local spellings, which are rewritten before the others. They are tried only on text that has one of LOCAL_MARKS.
LOCAL_MARKS = r"[^ -~]|[A-Za-z]\."
LOCAL_RESPELLINGS = (
    (r"([0-9]{1,2}) ?[時时시] ?([0-9]{2}) ?[分분](?: ?([0-9]{2}) ?[秒초])", r"\1:\2:\3"),  # 3時30分15秒
    (r"([0-9]{1,2}) ?[時时시] ?([0-9]{2}) ?[分분]", r"\1:\2"),
    *((rf"(?i)({_CLOCK}) ?(?:{words})", rf"\1 {half}") for half, words in _HALVES.items()),  # 3:30 p. m.
    *((rf"(?i)(?:{words}) ?({_CLOCK})", rf" \1 {half}") for half, words in _HALVES.items()),  # 오후 3:30
)
READINGS = {"mdy": "month first", "dmy": "day first", "ymd": "year first"}

_MONTH_STEMS = (
    "jan ene gen sty янв", "feb fev lut фев", "mar mrz mrt мар", "apr avr abr kwi апр",
    "may mai mag mei maj мая маи", "jun juin giu cze июн", "jul juil lug lip июл", "aug aou ago sie авг",
    "sep set wrz сен", "oct okt ott out paz окт", "nov lis ноя", "dec dez dic gru дек",
)  # fmt: skip
_MONTHS = {stem: month for month, stems in enumerate(_MONTH_STEMS, 1) for stem in stems.split()}
_FILLERS = re.compile(r"(mon|tue|wed|thu|fri|sat|sun)\w*|st|nd|rd|th|of|de|at|z|г|年|月|日|년|월|일")
_EPOCH = date(1970, 1, 1)


def looks_like_time(cell: str) -> bool:
    cell = re.sub(NO_BREAK_SPACE, " ", cell)
    for pattern, replacement in (*(LOCAL_RESPELLINGS if re.search(LOCAL_MARKS, cell) else ()), *RESPELLINGS):
        cell = re.sub(pattern, replacement, cell)
    match = re.match(STAMP, cell, re.ASCII)  # as in Arrow, where a word ends between 日 and a digit
    if not match:
        return False
    text = match["date"] + (match["year"] or "")
    return any(day_number(text, reading) is not None for reading in READINGS) if text else bool(match["hour"])


@lru_cache(maxsize=4096)
def day_number(text: str, reading: str) -> int | None:
    """Days since 1970 of a written date. `reading` matters only where the text leaves the order open."""
    parts = _year_month_day(text, reading)
    if parts is None or len(parts[0]) not in (2, 4) or max(map(len, parts[1:])) > 2:
        return None
    year, month, day = map(int, parts)
    if len(parts[0]) == 2:
        year += 2000 if year < 50 else 1900
    try:
        return (date(year, month, day) - _EPOCH).days if 1700 <= year <= 2200 else None
    except ValueError:
        return None


def _year_month_day(text: str, reading: str) -> tuple[str, str, str] | None:
    if re.search(r"[;|\t:]|[0-9],[0-9]{1,3}(?![0-9])", text):
        return None  # several cells of a row
    numbers = re.findall(r"[0-9]+", text)
    words = [word for word in words_in(text) if not _FILLERS.fullmatch(word)]
    if words:
        return _with_a_word(words, numbers)
    if len(numbers) == 1 and len(text) in (6, 7, 8):  # a number loses the zero that 05032018 starts with
        return _compact(numbers[0].zfill(len(text) + len(text) % 2), reading)
    if len(numbers) == 2:
        year, month = sorted(numbers, key=len, reverse=True)
        return (year, month, "1") if len(year) == 4 and not re.search("[ ,]", text) else None
    if len(numbers) != 3 or ("," in text and not words_in(text)):
        return None
    first, second, third = numbers
    if len(first) == 4 or (reading == "ymd" and len(third) < 4):
        return first, second, third
    return {"dmy": (third, second, first), "mdy": (third, first, second)}.get(reading)


def _with_a_word(words: list[str], numbers: list[str]) -> tuple[str, str, str] | None:
    if words in (["q"], ["m"]) and len(numbers) == 2 and len(numbers[0]) == 4 and len(numbers[1]) <= 2:
        return numbers[0], (str(3 * int(numbers[1]) - 2) if words == ["q"] else numbers[1]), "1"
    month = _MONTHS.get(words[0][:4]) or _MONTHS.get(words[0][:3])
    if len(words) > 1 or month is None or len(numbers) not in (1, 2):
        return None
    if len(numbers) == 1:
        return numbers[0], str(month), "1"
    year, day = numbers if len(numbers[0]) == 4 else reversed(numbers)
    return year, str(month), day


def _compact(digits: str, reading: str) -> tuple[str, str, str] | None:
    if len(digits) == 8 and digits[:2] in ("19", "20") and digits[4:6] <= "12":
        return digits[:4], digits[4:6], digits[6:]
    if len(digits) not in (6, 8):
        return None
    first, second, rest = digits[:2], digits[2:4], digits[4:]
    year_first = (first, second, rest) if len(digits) == 6 else None
    return {"dmy": (rest, second, first), "mdy": (rest, first, second), "ymd": year_first}[reading]
