"""Text in any common encoding, as UTF-8."""

import codecs
import re
from collections.abc import Iterator
from functools import partial

from urncore.errors import InputError, quote
from urncore.reading.content import HEAD_BYTES, PIECE_BYTES, SPOT_BYTES, Content, pieces, spot_ends, streamed
from urncore.reading.limits import Limits
from urncore.reading.names import known_words

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
MARKED = {mark[:2] for mark, _ in MARKS}
CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp1254", "gb18030", "cp932", "cp949", "big5")
NEARBY_BYTES = 20_000  # around the first one that is not UTF-8


def to_utf8(content: Content, encoding: str | None, limits: Limits) -> tuple[Content, str]:
    """The text and the name of the encoding that it was in. Large files are judged by a sample, and never held."""
    if len(content) <= PIECE_BYTES:
        encoding = encoding or _detect(content[:])
        return b"".join(_converted(content, encoding)), encoding
    encoding = encoding or _detect(_sample_of_lines(content))
    head = content[:HEAD_BYTES]
    lone_returns = head.count(b"\r") - head.count(b"\r\n")  # the head's end may cut one line end in two
    if encoding == "utf-8" and lone_returns <= 1 and not head.startswith(codecs.BOM_UTF8):
        return content, encoding
    return streamed(partial(_converted, content, encoding), limits), encoding


def _sample_of_lines(content: Content) -> bytes:
    """The head and some spots, cut to whole lines so that no character is cut in two."""
    spots = [content[end - SPOT_BYTES : end].partition(b"\n")[2] for end in spot_ends(content, HEAD_BYTES)]
    return b"\n".join(part.rpartition(b"\n")[0] or part for part in (content[:HEAD_BYTES], *spots))


def as_utf8(piece: bytes) -> bytes:
    """The lines as valid UTF-8. A large file may hold characters that its sample did not."""
    return piece if piece.isascii() else piece.decode(_detect(piece), errors="replace").encode(errors="replace")


def _converted(content: Content, encoding: str) -> Iterator[bytes]:
    """The text in pieces of UTF-8, with Unix line ends, and without the marks that may stand at its start and end."""
    try:
        b"a".decode(encoding, errors="replace")  # refuses codecs that are not for text
        if encoding.lower().replace("-", "") in ("utf16", "utf32") and content[:2] not in MARKED:
            encoding += "-le"
        decoder, held_back = codecs.getincrementaldecoder(encoding)("replace"), b""
        for index, piece in enumerate(pieces(content)):
            text = decoder.decode(piece)
            if index == 0:
                text = _without_wrapping(text)
            data = held_back + text.encode(errors="replace")
            # A return may be half of a line end, and the other two mark the end of old files.
            body = data.rstrip(b"\r\x1a\x00")
            held_back = data[len(body) :][:8]
            yield unix_lines(body)
        last = held_back + decoder.decode(b"", final=True).encode(errors="replace")
        yield unix_lines(last).rstrip(b"\x1a\x00")
    except InputError:
        raise
    except (LookupError, ValueError):
        raise InputError(f"{quote(encoding)} is not a text encoding. Try utf-8, utf-16, cp1252 or gbk.") from None


def _without_wrapping(start: str) -> str:
    """The text without a byte order mark, or the code fence that comes along from a chat or a README."""
    start = start.lstrip("\ufeff")
    return re.sub(r"(?am)^```\w*", "", start) if start.startswith("```") else start


def unix_lines(data: bytes) -> bytes:
    if b"\r" not in data:
        return data
    # Text written twice in Windows' text mode ends its lines with two returns.
    data = re.sub(rb"\r+\n", b"\n", data) if b"\r\r\n" in data[:4096] else data.replace(b"\r\n", b"\n")
    return data.replace(b"\r", b"\n")


def _detect(data: bytes) -> str:
    """The encoding: by its mark, by the zeros of UTF-16, or else UTF-8 unless the bytes rule that out."""
    for mark, encoding in MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:2000:2], data[1:2000:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > len(high) / 2 and low.count(0) < len(low) / 4:  # a digit's high byte is zero
            return encoding
    if data.isascii():
        return "utf-8"
    try:
        data.decode()
    except UnicodeDecodeError as error:
        start = data.rfind(b"\n", 0, error.start) + 1
        around = data[max(start - NEARBY_BYTES, 0) : start + NEARBY_BYTES].decode(errors="replace")
        # A stray byte among well-formed characters does not make it another encoding.
        malformed_is_common = 10 * around.count("\ufffd") > len(re.findall(r"[^\x00-\x7f]", around))
        if malformed_is_common:
            return _code_page(data[start : start + NEARBY_BYTES].splitlines()[:50])
    return "utf-8"


def _code_page(lines: list[bytes]) -> str:
    """The likeliest legacy encoding.

    A table has too few words for statistics alone, so a reading that spells column names comes first.
    """
    sample = b"\n".join(line for line in lines if not line.isascii())
    scores = {page: known_words(sample.decode(page, errors="replace")) for page in ("utf-8", *CODE_PAGES)}
    likely = [page for page in CODE_PAGES if scores[page] == max(scores.values())]
    # Western text has its accents, currency signs and no-break spaces singly between plain characters.
    if "cp1252" in likely and not re.search(rb"[\x80-\x9f\xa1-\xff]{2}", sample):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=likely).best() if len(likely) > 1 else None
    return best.encoding if best else next(iter(likely), "utf-8")
