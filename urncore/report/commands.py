"""The command line that gives the same result as some options of the library."""

import shlex
from collections.abc import Mapping, Sequence
from typing import Any


def flags_for(options: Mapping[str, Any]) -> list[str]:
    flags = []
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        if value is True:
            flags.append(flag)
        elif value is not None and value is not False and value != "auto":
            flags.append(f"{flag}={','.join(value) if isinstance(value, tuple) else value}")
    return flags


def command_for(names: Sequence[str], options: Mapping[str, Any]) -> str:
    files = (f"./{name}" if name.startswith("-") else name for name in names)
    return shlex.join(["urncore", "fit", *files, *flags_for(options)])
