"""The command line, or the code, that gives a result again."""

import re
import shlex
import subprocess
import sys
from collections.abc import Mapping, Sequence
from typing import Any

from urncore.charts.explore import View
from urncore.errors import printable
from urncore.pipeline.origin import Origin
from urncore.prices.filters import ON_BY_DEFAULT
from urncore.reading.options import as_list


def flags_for(options: Mapping[str, Any]) -> list[str]:
    """The flags for these options, such as --n-steps=30. Those at their defaults need none."""
    flags = []
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        if name == "versus" and isinstance(value, Mapping):
            flags += [f"--versus-file={value['file']}", *flags_for({"versus": value.get("symbol")})]
        elif name in ON_BY_DEFAULT:
            flags += [] if value else [f"--no-{flag.removeprefix('--')}"]
        elif value is True:
            flags.append(flag)
        elif isinstance(value, Mapping):
            flags += [f"{flag}={column}={kept}" for column, values in value.items() for kept in as_list(values)]
        elif value is not None and value is not False and value != "auto":
            flags.append(f"{flag}={','.join(value) if isinstance(value, list | tuple) else value}")
    return flags


def shell_line(words: Sequence[str]) -> str:
    """The words, quoted for this platform's shell."""
    return " ".join(map(_quoted_for_windows, words)) if sys.platform == "win32" else shlex.join(words)


def _quoted_for_windows(word: str) -> str:
    """In double quotes, unless it is plain. Python quotes only words with spaces, though S&P needs quotes too."""
    if re.fullmatch(r"[\w./\\:=+-]+", word):
        return word
    with_a_space = subprocess.list2cmdline([f" {word}"])
    return '"' + with_a_space.removeprefix('" ')


def command_for(names: Sequence[str], options: Mapping[str, Any], verb: str = "fit") -> str:
    files = (f"./{name}" if name.startswith("-") and name != "-" else name for name in names)
    return printable(shell_line(["urncore", verb, *files, *flags_for(options)]))


def command_for_origin(origin: Origin, verb: str = "fit") -> str:
    """The command that gives the result again, or nothing for prices that were not in a file."""
    versus, options = origin.options.get("versus"), {**origin.options, "join": len(origin.files) > 1}
    if not origin.files or (isinstance(versus, Mapping) and not versus["file"]):
        return ""
    if isinstance(versus, Mapping) and versus.keys() - {"file", "symbol"}:  # no flag corrects a second file
        options["like"] = "REPORT.html"
    return command_for(origin.files, options, verb)


def snippet(view: View) -> str:
    """The Python that gives the numbers of the Explore page."""
    correlation = "step_autocorrelation" if view.steps else "position_autocorrelation"
    return f"""import numpy as np
import urncore

kappa, N, n = {view.kappa}, {view.n_steps}, {view.earlier}
x = np.arange(-N, N + 1, 2)
pmf = urncore.pmf(kappa, N)
moments = urncore.variance(kappa, N), urncore.fourth_moment(kappa, N), urncore.kurtosis(kappa, N)
correlation = urncore.{correlation}(kappa, N, n, np.arange({int(view.steps)}, N - n + 1))"""
