"""Where a result came from, for the heading of its report and for the command that gives it again."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

# Of the stored options. A release that changes the name or the meaning of one raises this, and converts older ones.
OPTIONS_VERSION = 1


@dataclass(frozen=True)
class Origin:
    title: str = "In memory"
    files: tuple[str, ...] = ()  # their names; several were joined
    simulated: bool = False
    options: Mapping[str, Any] = field(default_factory=dict)  # in their stored form
