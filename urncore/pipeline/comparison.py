"""Several files or symbols under the same settings. One that fails does not stop the rest."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from urncore.inference.significance import LEVEL
from urncore.pipeline.analysis import Analysis, Prepared, Settings, evaluate


@dataclass(frozen=True)
class Entry:
    """One series, which has either an error or ticks; `evaluated` adds the analysis of those."""

    name: str
    symbol: str | None = None
    error: str | None = None
    prepared: Prepared | None = None
    analysis: Analysis | None = None

    @property
    def label(self) -> str:
        return ": ".join(part for part in (self.name, self.symbol) if part)

    @property
    def p_value(self) -> float | None:
        """The verdict's, where there is one that counts."""
        evidence = self.analysis.evidence if self.analysis else None
        return evidence.checks.prices.p_value if evidence and not (evidence.void or evidence.checks.one_way) else None

    def evaluated(self, settings: Settings, mcmc: bool = False, cross_check: bool = False) -> "Entry":
        return replace(self, analysis=evaluate(self.prepared, settings, mcmc, cross_check)) if self.prepared else self

    def to_dict(self) -> dict[str, Any]:
        return {"file": self.name, **(self.analysis.to_dict() if self.analysis else {"error": self.error})}


def survivors(p_values: Sequence[float | None]) -> list[bool | None]:
    """For each series that shows memory, whether it still does after Holm's correction for the number tested."""
    ranked = sorted(p for p in p_values if p is not None)
    first_failure = next((p for rank, p in enumerate(ranked) if p * (len(ranked) - rank) >= LEVEL), LEVEL)
    return [None if p is None or p >= LEVEL else p < first_failure for p in p_values]
