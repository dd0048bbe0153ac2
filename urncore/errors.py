"""What bad input raises, and the argument checks that every layer shares."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from numbers import Integral

MOST_LISTED = 12


class InputError(ValueError):
    """The input cannot be used. The message names the cause and the remedy.

    Examples
    --------
    >>> import urncore
    >>> urncore.pmf(0.7, 20)
    Traceback (most recent call last):
    urncore.errors.InputError: kappa must be a number from -0.5 to 0.5, not 0.7.
    """


@dataclass(frozen=True)
class Preview:
    """A glimpse of a column: its first cells, and the numbers in its sample."""

    cells: tuple[str, ...]
    values: tuple[float, ...]


class Question(InputError):
    """The file has several readings. Setting `option` to one of `choices` settles it."""

    def __init__(self, text: str, option: str, choices: Sequence[str], previews: Sequence[Preview] = ()) -> None:
        super().__init__(text, option, choices, previews)
        self.text, self.option, self.choices, self.previews = text, option, tuple(choices), tuple(previews)

    def __str__(self) -> str:
        """The question for a terminal: how to answer it, and a line for each choice that has a preview."""
        flag = "--" + self.option.replace("_", "-")
        start = f"{self.text} Set {self.option} ({flag}) to one of:"
        if not self.previews:
            return f"{start} {listing(self.choices)}."
        shown = zip(self.choices[:MOST_LISTED], self.previews, strict=False)
        lines = [
            f"{quote(name)}: {'  '.join(printable(cell[:24]) for cell in glimpse.cells)} …" for name, glimpse in shown
        ]
        if rest := self.choices[MOST_LISTED:]:
            lines.append(f"or {listing(rest, 50)}")
        return "\n  ".join([start, *lines])


def quote(text: object, limit: int = 80) -> str:
    """A user's text, cut short and without control characters, for use in a message."""
    shown = printable(str(text))
    return f"“{shown if len(shown) <= limit else shown[: limit - 1] + '…'}”"


def printable(text: str) -> str:
    """`text` without the characters that could steer a terminal."""
    if text.isprintable():
        return text
    return "".join(character if character.isprintable() else " " for character in text)


def listing(items: Sequence[str], most: int = MOST_LISTED) -> str:
    """The first few items in quotes, and how many more there are."""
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
