"""What bad input raises, and the argument checks that every layer shares."""

from collections.abc import Collection, Sequence
from numbers import Integral


class InputError(ValueError):
    """The input cannot be used. The message names the cause and the remedy."""


class Question(InputError):
    """The file has several readings. Setting `option` to one of `choices` settles it."""

    def __init__(self, text: str, option: str, choices: Sequence[str]) -> None:
        super().__init__(text, option, choices)
        self.text, self.option, self.choices = text, option, tuple(choices)

    def __str__(self) -> str:
        flag = "--" + self.option.replace("_", "-")
        return f"{self.text} Set {self.option} ({flag}) to one of: {listing(self.choices)}."


def quote(text: object, limit: int = 80) -> str:
    """A user's text, cut short and without control characters, for use in a message."""
    shown = printable(str(text))
    return f"“{shown if len(shown) <= limit else shown[: limit - 1] + '…'}”"


def printable(text: str) -> str:
    """`text` without the characters that could steer a terminal."""
    return "".join(character if character.isprintable() else " " for character in text)


def listing(items: Sequence[str], most: int = 12) -> str:
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(map(quote, items[:most])) + more


def require_whole(name: str, value: object, low: int, high: int) -> None:
    if isinstance(value, bool) or not isinstance(value, Integral) or not low <= int(value) <= high:
        raise InputError(f"{name} must be a whole number from {low:,} to {high:,}, not {value!r}.")


def require_seed(seed: object) -> None:
    require_whole("seed", seed, 0, 2**32 - 1)


def require_choice(name: str, value: object, choices: Collection[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{name} must be one of {listing(list(choices))}, not {quote(value)}.")
