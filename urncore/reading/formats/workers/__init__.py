"""Parsers that `child.py` runs in a capped process. To start quickly, they import nothing else of urncore."""

GREETING = b"urncore worker ready\n"  # all before it was printed as Python started
MESSAGE, DAMAGED, TOO_LARGE, MISSING, UNREADABLE = b"m", b"d", b"l", b"p", b"u"  # what a frame holds
LONGEST_TEXT = 200  # no price, time or symbol needs more
WHOLE_SHEET = ""  # given in place of a stray cell's address, where a sheet was left out for its size


def is_cap(error: BaseException) -> bool:
    """Whether the file asked for too much, as opposed to being damaged."""
    signs = ("bad_alloc", "out of memory", "malloc of size", "size limit", "cell limit", "depth", "deeply", "capacity")
    return isinstance(error, MemoryError | RecursionError) or any(sign in str(error).lower() for sign in signs)


def cause_of(error: BaseException) -> bytes:
    if isinstance(error, ImportError):
        return MISSING
    if isinstance(error, PermissionError | FileNotFoundError):
        return UNREADABLE
    return TOO_LARGE if is_cap(error) else DAMAGED
