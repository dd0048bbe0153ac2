"""Text in any common encoding, as UTF-8."""

import codecs
import re

from charset_normalizer import from_bytes

from urncore.errors import InputError, quote
from urncore.prices.content import PIECE_BYTES, Content, pieces
from urncore.prices.names import known_words

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp1254", "gb18030", "cp932", "cp949", "big5")


def to_utf8(content: Content, encoding: str | None) -> tuple[Content, str]:
    """The text and the name of the encoding that it was in. Large plain files pass through without a copy."""
    if encoding is None and len(content) > PIECE_BYTES and _is_plain(content):
        return content, "utf-8"
    data = content[:]
    encoding = encoding or _detect(data)
    if encoding != "utf-8" or not data.isascii():
        try:
            data = data.decode(encoding, errors="replace").lstrip("\ufeff").encode(errors="replace")
        except (LookupError, ValueError):
            raise InputError(f"{quote(encoding)} is not a text encoding. Try utf-8, utf-16, cp1252 or gbk.") from None
    if data.startswith(b"```"):  # copied from a chat or a README with its code fence
        data = re.sub(rb"(?m)^```\w*", b"", data)
    return unix_lines(data).rstrip(b"\x1a\x00"), encoding


def unix_lines(data: bytes) -> bytes:
    if b"\r" not in data:
        return data
    # Text written twice in Windows' text mode ends its lines with two returns.
    data = re.sub(rb"\r+\n", b"\n", data) if b"\r\r\n" in data[:4096] else data.replace(b"\r\n", b"\n")
    return data.replace(b"\r", b"\n")


def _is_plain(content: Content) -> bool:
    """ASCII with Unix or Windows line ends."""
    head = content[: 2**20]
    odd = b"\x00" in head or head.count(b"\r") > head.count(b"\r\n") + 1
    return not odd and all(piece.isascii() for piece in pieces(content))


def _detect(data: bytes) -> str:
    for mark, encoding in MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:2000:2], data[1:2000:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > len(high) / 2 and low.count(0) < len(low) / 4:
            return encoding
    if data.isascii():
        return "utf-8"
    try:
        data.decode()
    except UnicodeDecodeError as error:
        start = data.rfind(b"\n", 0, error.start) + 1
        rest = data[start : start + 20_000]
        around = data[max(start - 20_000, 0) : start + 20_000].decode(errors="replace")
        # A stray byte among well-formed characters does not make it another encoding.
        if len(re.findall(r"[^\x00-\x7f]", around)) < 10 * around.count("\ufffd"):
            return _code_page(rest.splitlines()[:50])
    return "utf-8"


def _code_page(lines: list[bytes]) -> str:
    """A table has too few words for statistics alone, so a reading that spells column names comes first."""
    sample = b"\n".join(line for line in lines if not line.isascii())
    scores = {page: known_words(sample.decode(page, errors="replace")) for page in ("utf-8", *CODE_PAGES)}
    likely = [page for page in CODE_PAGES if scores[page] == max(scores.values())]
    # Western text has its accents, currency signs and no-break spaces singly between plain characters.
    if "cp1252" in likely and not re.search(rb"[\x80-\x9f\xa1-\xff]{2}", sample):
        return "cp1252"
    best = from_bytes(sample, cp_isolation=likely).best() if len(likely) > 1 else None
    return best.encoding if best else next(iter(likely), "utf-8")
