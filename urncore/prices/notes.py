"""What the user should know of how a file was read, and the change of option that undoes it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Remedy:
    """A button's label, and the option that it sets. The label never holds text from the user's file."""

    label: str
    option: str
    value: object


@dataclass(frozen=True)
class Note:
    """A fact about the reading. Its words may hold text from the user's file."""

    code: str
    words: str
    undo: Remedy | None = None


@dataclass(frozen=True)
class Guess(Note):
    """A choice that the reader made where the file did not say. An ordinary file needs none."""
