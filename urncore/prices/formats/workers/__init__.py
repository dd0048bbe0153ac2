"""Parsers that `child.py` runs in a capped process. To start quickly, they import nothing else of urncore."""

DAMAGED = 3  # an exit status; any other failure means that a cap was reached
LONGEST_TEXT = 200  # no price, time or symbol needs more


def is_cap(error: BaseException) -> bool:
    """Whether the file asked for too much, as opposed to being damaged."""
    signs = ("bad_alloc", "out of memory", "malloc of size", "size limit", "depth", "deeply", "capacity")
    return isinstance(error, MemoryError | RecursionError) or any(sign in str(error).lower() for sign in signs)
