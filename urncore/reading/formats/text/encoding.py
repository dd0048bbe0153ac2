"""Text in any common encoding, as UTF-8."""

import codecs
import re
from collections.abc import Iterator
from functools import partial

from urncore.errors import InputError, quote
from urncore.reading.content import HEAD_BYTES, PIECE_BYTES, SPOT_BYTES, Content, pieces, spot_ends, streamed
from urncore.reading.limits import Limits

UNICODE = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
MARKED = (codecs.BOM_LE, codecs.BOM_BE, codecs.BOM_UTF32_BE[:2])  # how a byte order mark starts
CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp1254", "gb18030", "cp932", "cp949", "big5")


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
    """The encoding, by the lines that are not plain ASCII. Among a table's digits, its few words would be lost."""
    if _is_plain(data):
        return "utf-8"
    import chardet

    telling = b"".join(line for line in data.splitlines(keepends=True) if not _is_plain(line))
    found = chardet.detect(telling, include_encodings=UNICODE + CODE_PAGES, compat_names=False)["encoding"]
    return found or "utf-8"  # it is binary, which the caller will say


def _is_plain(data: bytes) -> bool:
    return data.isascii() and b"\0" not in data  # the zeros would be those of UTF-16
