"""The paper's promise of prediction, tested out of sample: of direction, of volatility, and of blocks of ticks."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any

import numpy as np

from urncore.arrays import Ints
from urncore.errors import require_whole
from urncore.evidence.direction import Direction, call_direction
from urncore.evidence.volatility import Volatility, contest_volatility
from urncore.evidence.worth import MOVES_FOR_CALLS
from urncore.inference.forecast.scores import Record, best_of
from urncore.inference.forecast.tick_contest import (
    BLOCKS_NEEDED,
    MODELS,
    TickContest,
    first_block,
    next_quantiles,
    walk_forward,
)
from urncore.inference.forecast.volatility import BLOCKWISE, CONTESTANTS
from urncore.inference.kappa.paper_fit import MAX_WINDOW, MIN_BLOCKS
from urncore.pipeline import notebook
from urncore.pipeline.analysis import Analysis
from urncore.pipeline.serialise import Json, input_dict, ticks_dict, warnings_list
from urncore.pipeline.serialise_forecast import direction_dict, records_dict
from urncore.prices.quotes import Quotes
from urncore.version import __version__
from urncore.words.cautions import Caution
from urncore.words.forecast.direction import CAVEAT, describe_direction, direction_headline
from urncore.words.forecast.tick_contest import describe_ticks
from urncore.words.forecast.volatility import describe_volatility, garch_failures, volatility_headline
from urncore.words.paper_fit import block_shortage
from urncore.words.verdict import describe_shortage

DIRECTION, VOLATILITY = "direction", "volatility"
RANGE_LEVELS = (0.05, 0.25, 0.75, 0.95)


@dataclass(frozen=True, eq=False, repr=False)
class Forecast:
    """The result of `forecast`. `headline`, `best_model`, `summary` and `to_dict()` are public; the rest may change."""

    best_model: str | None  # of the contest in ticks; None unless one clearly beats Bernoulli
    summary: str  # likewise
    analysis: Analysis
    window: int
    backtest: TickContest | None = None  # None with too little data
    records: Mapping[str, Record] = field(default_factory=dict)
    volatility: Volatility | None = None  # None with too few moves, or if they cannot be tested
    direction: Direction | None = None  # likewise

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Forecast) and self.to_dict() == other.to_dict()

    def __repr__(self) -> str:
        return f"Forecast({', '.join(f'{view}={title!r}' for view, (title, _) in self.answers().items())})"

    def _repr_html_(self) -> str:
        rows = [notebook.series_row(self.analysis.series)]
        if self.direction:
            rows += notebook.direction_rows(self.direction, self.analysis.evidence)
        if self.volatility:
            rows.append(notebook.range_row(self.volatility, self.analysis.evidence))
        notes = [CAVEAT, *self.analysis.remarks] if self.direction else self.analysis.remarks
        distinct_answers = dict.fromkeys(self.answers().values())  # for data that is no price, both say the same
        return notebook.result_html(distinct_answers, rows, notes)

    @property
    def headline(self) -> str:
        """That of the view which the page opens on."""
        return self.answers()[opening_view(self.analysis)][0]

    @property
    def volatility_headline(self) -> str:
        return volatility_headline(self.volatility, self.analysis.evidence)

    @property
    def volatility_summary(self) -> str:
        analysis = self.analysis
        return describe_volatility(self.volatility, analysis.evidence, analysis.series, int(analysis.settings.n_steps))

    def answers(self) -> dict[str, tuple[str, str]]:
        """The headline and the summary of each view, with the one to open on first."""
        evidence, series = self.analysis.evidence, self.analysis.series
        answers = {
            DIRECTION: (
                direction_headline(self.direction, evidence),
                describe_direction(self.direction, evidence, series),
            ),
            VOLATILITY: (self.volatility_headline, self.volatility_summary),
        }
        first = opening_view(self.analysis)
        return {first: answers[first]} | answers

    @property
    def cautions(self) -> list[Caution]:
        """The warnings that are about the data, and so bear on a forecast too; and any failure of GARCH."""
        failures = garch_failures(self.volatility) if self.volatility else ""
        about_data = [warning for warning in self.analysis.warnings if warning.kind != "kappa"]
        return [*about_data, Caution("garch_failed", failures, kind="note")] if failures else about_data

    @property
    def n_forecasts(self) -> int:
        return len(self.backtest.scores["urn"].held) if self.backtest else 0

    @property
    def rows(self) -> Ints:
        """The price at which each rolling estimate became known; the next block is predicted from there."""
        ticks, n_steps = self.analysis.ticks, self.analysis.settings.n_steps
        first = (first_block(ticks.n_ticks, n_steps) + MIN_BLOCKS) * n_steps
        return ticks.rows[np.searchsorted(ticks.ends, np.arange(first, ticks.n_ticks + 1, n_steps))]

    def to_dict(self) -> dict[str, Any]:
        """The result in plain types, fit for strict JSON."""
        analysis, settings = self.analysis, self.analysis.settings
        return {
            "best_model": self.best_model,
            "headline": self.headline,
            "summary": self.summary,
            "input": input_dict(analysis.series),
            "ticks": ticks_dict(analysis.ticks, settings.n_steps),
            "settings": {"n_steps": int(settings.n_steps), "window": int(self.window), "seed": int(settings.seed)},
            "n_forecasts": self.n_forecasts,
            **records_dict(self.records),
            "next_block": self._next_block(self.backtest) if self.backtest else None,
            "volatility": self._volatility(self.volatility),
            "direction": self._direction(self.direction) if self.direction else None,
            "warnings": warnings_list(self.cautions),
            "version": __version__,
        }

    def _direction(self, direction: Direction) -> Json:
        headline, summary = self.answers()[DIRECTION]
        return direction_dict(direction, f"{headline}. {summary}")

    def _volatility(self, found: Volatility | None) -> Json:
        """Every key is there even without a contest."""
        result: Json = {
            "best_model": None,
            "paper_claim": None,
            "clusters": None,
            "summary": f"{self.volatility_headline}. {self.volatility_summary}",
            "n_forecasts": 0,
            **records_dict({}),
            "range_90": None,
            "range_model": None,
            "seconds": None,
            "shorter_block": None,
        }
        if found is None:
            return result
        result |= records_dict({model: found.records[model] for model in (*CONTESTANTS, BLOCKWISE)})
        result |= {"clusters": found.clusters, "n_forecasts": len(found.rows), "seconds": found.span.seconds}
        result |= {"range_90": found.range_90, "range_model": found.range_model}
        result |= {"best_model": found.best_model, "paper_claim": found.paper_claim}
        result["shorter_block"] = asdict(found.shorter) if found.shorter else None
        return result

    def _next_block(self, backtest: TickContest) -> Json:
        """The urn's ranges for the next block of ticks: in prices if moves were split, and otherwise in net moves."""
        analysis, tick = self.analysis, self.analysis.ticks.tick_size
        quantiles = next_quantiles(backtest.last_posterior, int(analysis.settings.n_steps), RANGE_LEVELS)
        levels = np.append(0.0, quantiles)
        if tick:
            levels = np.round(analysis.series.prices[-1] + tick * levels, 12)
        start, low_90, low_50, high_50, high_90 = levels.tolist()
        mean, low, high = backtest.kappa[:, -1].tolist()
        return {
            "unit": "price" if tick else "net moves",
            "start": start,
            "range_50": [low_50, high_50],
            "range_90": [low_90, high_90],
            "kappa_mean": mean,
            "kappa_interval": [low, high],
        }


def opening_view(analysis: Analysis) -> str:
    """The view to open on: Direction if there is memory and there are moves enough to call, or else Volatility."""
    evidence = analysis.evidence
    worth_calling = evidence.checks.prices.found and evidence.n_moves >= MOVES_FOR_CALLS
    return DIRECTION if worth_calling else VOLATILITY


def predict_direction(analysis: Analysis, quotes: Quotes | None) -> Direction | None:
    n_steps = int(analysis.settings.n_steps)
    return call_direction(analysis.series, analysis.evidence, n_steps, analysis.ticks.grid_step, quotes)


def predict(analysis: Analysis, window: int, direction: Direction | None = None) -> Forecast:
    """Both contests, for volatility and in ticks.

    `direction` is made apart, so that a page can show it without waiting for GARCH.
    """
    require_whole("window", window, MIN_BLOCKS, MAX_WINDOW)
    if analysis.evidence.untestable:
        return Forecast(None, analysis.summary, analysis, window)
    volatility = contest_volatility(analysis.series, int(analysis.settings.n_steps), window)
    return replace(_predict_ticks(analysis, window), volatility=volatility, direction=direction)


def _predict_ticks(analysis: Analysis, window: int) -> Forecast:
    """A forecast that holds the contest in ticks, in which each block's sum is predicted from the blocks before it."""
    series, ticks, n_steps = analysis.series, analysis.ticks, int(analysis.settings.n_steps)
    if analysis.diagnosis is None or ticks.n_ticks < BLOCKS_NEEDED * n_steps:
        if analysis.fits:
            shortage, _ = block_shortage(ticks, n_steps, BLOCKS_NEEDED)
        else:
            shortage = describe_shortage(analysis.evidence, series)
        return Forecast(None, f"There is too little data for a backtest in ticks. {shortage}", analysis, window)
    backtest = walk_forward(ticks.block_sums(n_steps)[first_block(ticks.n_ticks, n_steps) :], n_steps, window)
    records = {model: backtest.record(model) for model in MODELS}
    summary = describe_ticks(records, backtest, analysis.diagnosis)
    return Forecast(best_of(records), summary, analysis, window, backtest, records)
