"""The figures and tables that the pages, the terminal and the report all show, worded once."""

from dataclasses import dataclass

from urncore.inference.significance import verdict_of
from urncore.inference.verdict.checks import Checks
from urncore.inference.verdict.lo_mackinlay import LoMacKinlay
from urncore.words.quantities import format_p
from urncore.words.verdict import LABELS

Rows = list[dict[str, str]]


@dataclass(frozen=True)
class Figure:
    label: str
    value: str
    detail: str


def check_figures(checks: Checks) -> list[Figure]:
    named = {"Prices": checks.prices, "Directions alone": checks.directions, "Beyond 8 moves": checks.long_range}
    found = [(name, check.verdict, check.p_value) for name, check in named.items()]
    found.append(
        ("Through time", "nearly " * checks.stability.slight + checks.stability.verdict, checks.stability.p_value)
    )
    return [Figure(name, LABELS.get(verdict, verdict), "" if p is None else format_p(p)) for name, verdict, p in found]


def cross_check_figure(test: LoMacKinlay | None, verdict: str) -> Figure:
    name = "Lo–MacKinlay variance ratio"
    if test is None:
        return Figure(name, "Not defined", "It needs more rows, and changes that differ from each other")
    found = verdict_of(test.z, test.p_value)
    reading = (
        "It agrees with the verdict"
        if found == verdict
        else (f"It reads as {found.replace('_', ' ')}; it has one horizon, and wild periods weigh more")
    )
    return Figure(
        name,
        f"{test.variance_ratio:.2f}",
        f"On {test.on} over {test.horizon} rows; {format_p(test.p_value)}. {reading}",
    )
