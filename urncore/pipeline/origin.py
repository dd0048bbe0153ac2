"""Where a result came from, for the heading of its report and for the command that gives it again."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Origin:
    title: str = "In memory"
    files: tuple[str, ...] = ()  # their names; several were joined
    simulated: bool = False
    options: Mapping[str, Any] = field(default_factory=dict)  # under the library's names
