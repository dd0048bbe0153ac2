"""The paper's promise of prediction, tested out of sample: of direction, and of volatility."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from urncore.arrays import Floats, Ints
from urncore.errors import require_whole
from urncore.evidence.direction import Direction, call_direction
from urncore.evidence.volatility import Volatility, contest_volatility
from urncore.evidence.worth import MOVES_FOR_CALLS
from urncore.inference.forecast.rolling_kappa import BLOCKS_NEEDED, first_block, rolling_kappa
from urncore.inference.kappa.paper_fit import DEFAULT_WINDOW, MAX_WINDOW, MIN_BLOCKS
from urncore.pipeline.analysis import Analysis, notebook_html
from urncore.pipeline.serialise import figure_dict, input_dict, stored_dict, ticks_dict, warnings_list
from urncore.pipeline.serialise_forecast import direction_dict, volatility_dict
from urncore.prices.quotes import Quotes
from urncore.version import __version__
from urncore.words.cautions import Caution
from urncore.words.forecast.direction import describe_direction, direction_headline
from urncore.words.forecast.volatility import describe_volatility, garch_failures, volatility_headline

DIRECTION, VOLATILITY = "direction", "volatility"


@dataclass(frozen=True, eq=False, repr=False)
class Forecast:
    """The result of `forecast`. `headline`, `best_model`, `summary` and `to_dict()` are public; the rest may change."""

    analysis: Analysis
    window: int = DEFAULT_WINDOW
    volatility: Volatility | None = None  # None with too few moves, or if they cannot be tested
    direction: Direction | None = None  # likewise

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Forecast) and self.to_dict() == other.to_dict()

    def __repr__(self) -> str:
        return f"Forecast(headline={self.headline!r})"

    def _repr_html_(self) -> str:
        return notebook_html(self)

    @property
    def headline(self) -> str:
        """That of the view which the page opens on."""
        return self.answers()[opening_view(self.analysis)][0]

    @property
    def summary(self) -> str:
        return self.answers()[opening_view(self.analysis)][1]

    @property
    def best_model(self) -> str | None:
        """The model that leads in that view, if any clearly does."""
        if opening_view(self.analysis) == DIRECTION:
            return self.direction.ranking.best_model if self.direction else None
        return next(iter(self.volatility.winners), None) if self.volatility else None

    def answers(self) -> dict[str, tuple[str, str]]:
        """The headline and the summary of each view. Of a series that cannot be tested, both are Fit's."""
        analysis, evidence, series = self.analysis, self.analysis.evidence, self.analysis.series
        if evidence.untestable:
            return dict.fromkeys((DIRECTION, VOLATILITY), (analysis.headline, analysis.summary))
        direction, volatility, n_steps = self.direction, self.volatility, int(analysis.settings.n_steps)
        return {
            DIRECTION: (direction_headline(direction, evidence), describe_direction(direction, evidence, series)),
            VOLATILITY: (volatility_headline(volatility), describe_volatility(volatility, evidence, series, n_steps)),
        }

    @property
    def cautions(self) -> list[Caution]:
        """The warnings that are about the data, and so bear on a forecast too; and any failure of GARCH."""
        failures = garch_failures(self.volatility) if self.volatility else ""
        about_data = [warning for warning in self.analysis.warnings if warning.kind != "kappa"]
        return [*about_data, Caution("garch_failed", failures, kind="note")] if failures else about_data

    @property
    def has_kappa_through_time(self) -> bool:
        analysis = self.analysis
        return bool(analysis.diagnosis) and analysis.ticks.n_ticks >= BLOCKS_NEEDED * analysis.settings.n_steps

    def kappa_through_time(self) -> tuple[Ints, Floats]:
        """The price at which each estimate of the paper's κ became known, and the estimates with their intervals."""
        ticks, n_steps = self.analysis.ticks, int(self.analysis.settings.n_steps)
        first = first_block(ticks.n_ticks, n_steps)
        ends = np.arange((first + MIN_BLOCKS) * n_steps, ticks.n_ticks + 1, n_steps)
        estimates = rolling_kappa(ticks.block_sums(n_steps)[first:], n_steps, self.window)
        return ticks.rows[np.searchsorted(ticks.ends, ends)], estimates

    def to_dict(self) -> dict[str, Any]:
        """The result in plain types, fit for strict JSON."""
        analysis, settings, direction = self.analysis, self.analysis.settings, self.direction
        summaries = {view: f"{title}. {summary}" for view, (title, summary) in self.answers().items()}
        return {
            "best_model": self.best_model,
            "headline": self.headline,
            "summary": self.summary,
            **stored_dict(analysis.origin),
            "verdict": analysis.verdict,
            "figure": figure_dict(analysis.evidence),
            "input": input_dict(analysis.series),
            "ticks": ticks_dict(analysis.ticks, settings.n_steps),
            "settings": {"n_steps": int(settings.n_steps), "window": int(self.window), "seed": int(settings.seed)},
            "volatility": volatility_dict(self.volatility, summaries[VOLATILITY]),
            "direction": direction and direction_dict(direction, analysis.series, summaries[DIRECTION]),
            "warnings": warnings_list(self.cautions),
            "version": __version__,
        }


def opening_view(analysis: Analysis) -> str:
    """The view to open on: Direction if there is memory and there are moves enough to call, or else Volatility."""
    evidence = analysis.evidence
    worth_calling = evidence.checks.prices.found and evidence.n_moves >= MOVES_FOR_CALLS
    return DIRECTION if worth_calling else VOLATILITY


def predict_direction(analysis: Analysis, quotes: Sequence[Quotes | None] = (None,)) -> Direction | None:
    """`quotes` are those of the series, or of each leg of a pair."""
    return call_direction(
        analysis.series, analysis.evidence, int(analysis.settings.n_steps), analysis.ticks.grid_step, quotes
    )


def predict(analysis: Analysis, window: int, direction: Direction | None = None) -> Forecast:
    """The contest for volatility, beside any `direction`: that is made apart, so that it need not wait for GARCH."""
    require_whole("window", window, MIN_BLOCKS, MAX_WINDOW)
    if analysis.evidence.untestable:
        return Forecast(analysis, window)
    volatility = contest_volatility(analysis.series, int(analysis.settings.n_steps), window)
    return Forecast(analysis, window, volatility, direction)
