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
MONTH_NAME = rf"(?i:{'|'.join(_MONTHS)})[^\W\d]{{0,8}}\.?"  # a pattern
_FILLERS = re.compile(r"(mon|tue|wed|thu|fri|sat|sun)\w*|st|nd|rd|th|of|de|at|z|г|年|月|日|년|월|일")
_EPOCH = date(1970, 1, 1)
FIRST_YEAR, LAST_YEAR = 1700, 2200
PIVOT_YEAR = 50  # 49 is 2049, and 50 is 1950
DateParts = tuple[str, str, str]  # the digits of the year, the month and the day


def looks_like_time(cell: str) -> bool:
    """Whether the cell is a date, a time of day, or both: 4 Mar 2024, 9:30 PM, 2024-03-04T09:30:00Z."""
    cell = re.sub(NO_BREAK_SPACE, " ", cell)
    for pattern, replacement in respellings(local=bool(re.search(LOCAL_MARKS, cell))):
        cell = re.sub(pattern, replacement, cell)
    match = re.match(STAMP, cell, re.ASCII)  # as in Arrow, where a word ends between 日 and a digit
    if not match:
        return False
    written_date = match["date"] + (match["year"] or "")
    if not written_date:
        return bool(match["hour"])
    return any(day_number(written_date, reading) is not None for reading in READINGS)


def respellings(local: bool) -> tuple[tuple[str, str], ...]:
    """The patterns and replacements to apply, in order. `local` says that the text has one of LOCAL_MARKS."""
    return (*LOCAL_RESPELLINGS, *RESPELLINGS) if local else RESPELLINGS


@lru_cache(maxsize=4096)
def day_number(text: str, reading: str) -> int | None:
    """Days since 1970 of a written date, or None if it is none.

    `reading` is a key of READINGS. It matters only where the text leaves the order open, as 03/04/24 does.
    """
    parts = _year_month_day(text, reading)
    if parts is None:
        return None
    year, month, day = parts
    if len(year) not in (2, 4) or len(month) > 2 or len(day) > 2:
        return None
    full_year = int(year)
    if len(year) == 2:
        full_year += 2000 if full_year < PIVOT_YEAR else 1900
    if not FIRST_YEAR <= full_year <= LAST_YEAR:
        return None
    try:
        return (date(full_year, int(month), int(day)) - _EPOCH).days
    except ValueError:
        return None


def _year_month_day(text: str, reading: str) -> DateParts | None:
    """Takes a date apart, by how many words and numbers it has."""
    if re.search(r"[;|\t:]|[0-9],[0-9]{1,3}(?![0-9])", text):
        return None  # several cells of a row
    numbers = re.findall(r"[0-9]+", text)
    words = [word for word in words_in(text) if not _FILLERS.fullmatch(word)]
    if words:  # 4 Mar 2024
        return _with_a_word(words, numbers)
    if len(numbers) == 1 and len(text) in (6, 7, 8):  # 05032018, which as a number loses its first zero
        even_length = len(text) + len(text) % 2
        return _compact(numbers[0].zfill(even_length), reading)
    if len(numbers) == 2:  # 2024-03 or 03/2024
        year, month = sorted(numbers, key=len, reverse=True)
        return (year, month, "1") if len(year) == 4 and not re.search("[ ,]", text) else None
    if len(numbers) != 3 or ("," in text and not words_in(text)):
        return None
    first, second, third = numbers
    if len(first) == 4 or (reading == "ymd" and len(third) < 4):  # 2024-03-04 or 24/03/04
        return first, second, third
    return {"dmy": (third, second, first), "mdy": (third, first, second)}.get(reading)


def _with_a_word(words: list[str], numbers: list[str]) -> DateParts | None:
    """A date that names its month, as 4 Mar 2024 and Mar-24 do; or a period, such as 2024Q1 or 2024M03."""
    if words in (["q"], ["m"]) and len(numbers) == 2 and len(numbers[0]) == 4 and len(numbers[1]) <= 2:
        year, period = numbers
        first_month = str(3 * int(period) - 2) if words == ["q"] else period
        return year, first_month, "1"
    month = _MONTHS.get(words[0][:4]) or _MONTHS.get(words[0][:3])
    if len(words) > 1 or month is None or len(numbers) not in (1, 2):
        return None
    if len(numbers) == 1:
        return numbers[0], str(month), "1"
    year, day = numbers if len(numbers[0]) == 4 else reversed(numbers)
    return year, str(month), day


def _compact(digits: str, reading: str) -> DateParts | None:
    """A date without separators. 20240304 speaks for itself; 04032024 and 240304 go by the reading."""
    if len(digits) == 8 and digits[:2] in ("19", "20") and digits[4:6] <= "12":
        return digits[:4], digits[4:6], digits[6:]
    if len(digits) not in (6, 8):
        return None
    first, second, rest = digits[:2], digits[2:4], digits[4:]
    if reading == "dmy":
        return rest, second, first
    if reading == "mdy":
        return rest, first, second
    return (first, second, rest) if len(digits) == 6 else None
