"""The paper's promise of prediction, tested out of sample."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Unpack

import numpy as np

from urncore.analysis import Analysis, Settings, evaluate, load_series, prepare
from urncore.arrays import Floats, Ints
from urncore.errors import require_whole
from urncore.inference.backtest import MODELS, Backtest, fan, standard_error, walk_forward
from urncore.inference.fits import MIN_BLOCKS
from urncore.prices.options import InputOptions
from urncore.prices.source import Source
from urncore.serialise import Json, input_dict, ticks_dict, warnings_list
from urncore.version import __version__
from urncore.words.cautions import Caution
from urncore.words.forecast import describe_ticks
from urncore.words.kappa import block_shortage
from urncore.words.verdict import describe_shortage

DEFAULT_WINDOW = 250
MAX_WINDOW = 2000
BLOCKS_NEEDED = 3 * MIN_BLOCKS
FAN_LEVELS = (0.05, 0.25, 0.75, 0.95)
# Standard errors that a gain must reach: about 2.5% one-sided, shared among three challengers.
CLEAR_LEAD = 2.4


@dataclass(frozen=True)
class Record:
    gain: float  # mean log score above Bernoulli's, in nats per block
    standard_error: float
    coverage: float  # how often the 90% range held
    claimed: float  # how often the model expected it to


@dataclass(frozen=True)
class Forecast:
    """The result of `forecast`. `best_model`, `summary` and `to_dict()` are public; the other fields may change."""

    best_model: str | None  # None unless one clearly beats Bernoulli
    summary: str
    analysis: Analysis = field(repr=False)
    window: int = field(repr=False)
    backtest: Backtest | None = field(default=None, repr=False)  # None with too little data
    records: Mapping[str, Record] = field(default_factory=dict, repr=False)
    fan: Floats = field(default_factory=lambda: np.empty((4, 0)), repr=False)  # FAN_LEVELS by ticks ahead

    @property
    def unit(self) -> str:
        return "price" if self.analysis.ticks.tick_size else "net moves"

    @property
    def ranges(self) -> str:
        low_90, low_50, high_50, high_90 = self.fan[:, -1]
        return f"{low_50:.10g} to {high_50:.10g} (50%), {low_90:.10g} to {high_90:.10g} (90%)"

    @property
    def cautions(self) -> list[Caution]:
        """The warnings that are about the data, and so bear on a forecast too."""
        return [warning for warning in self.analysis.warnings if warning.kind != "kappa"]

    @property
    def n_forecasts(self) -> int:
        return len(self.backtest.scores["urn"].held) if self.backtest else 0

    @property
    def rows(self) -> Ints:
        """The price at which each rolling estimate became known; the next block is predicted from there."""
        ticks, n_steps = self.analysis.ticks, self.analysis.settings.n_steps
        return ticks.rows[np.searchsorted(ticks.ends, np.arange(MIN_BLOCKS * n_steps, ticks.n_ticks + 1, n_steps))]

    def to_dict(self) -> dict[str, Any]:
        """The result in plain types, fit for strict JSON."""
        analysis, records, settings = self.analysis, self.records, self.analysis.settings
        return {
            "best_model": self.best_model,
            "summary": self.summary,
            "input": input_dict(analysis.series),
            "ticks": ticks_dict(analysis.ticks, settings.n_steps),
            "settings": {"n_steps": int(settings.n_steps), "window": int(self.window), "seed": int(settings.seed)},
            "n_forecasts": self.n_forecasts,
            "log_score_gain": {model: record.gain for model, record in records.items()},
            "log_score_gain_se": {model: record.standard_error for model, record in records.items()},
            "coverage_90": {model: record.coverage for model, record in records.items()},
            "next_block": self._next_block(self.backtest) if self.backtest else None,
            "warnings": warnings_list(self.cautions),
            "version": __version__,
        }

    def _next_block(self, backtest: Backtest) -> Json:
        low_90, low_50, high_50, high_90 = self.fan[:, -1].tolist()
        mean, low, high = backtest.kappa[:, -1].tolist()
        return {
            "unit": self.unit,
            "start": float(self.fan[0, 0]),
            "range_50": [low_50, high_50],
            "range_90": [low_90, high_90],
            "kappa_mean": mean,
            "kappa_interval": [low, high],
        }


def forecast(
    source: Source,
    *,
    n_steps: int = 20,
    mode: str = "auto",
    tick_size: float | None = None,
    price_column: str | None = None,
    symbol: str | None = None,
    window: int = DEFAULT_WINDOW,
    seed: int = 0,
    **input_options: Unpack[InputOptions],
) -> Forecast:
    """Predicts each block of N ticks from the `window` blocks before it, with the urn and three rivals.

    The other arguments are those of `analyze`. Unless they are given, the mode and the tick size are
    chosen from the whole series; nothing else looks ahead.
    """
    settings = Settings(n_steps, seed=seed)
    series = load_series(source, {"price_column": price_column, "symbol": symbol, **input_options})
    return predict(evaluate(prepare(series, mode, tick_size), settings), window)


def predict(analysis: Analysis, window: int) -> Forecast:
    require_whole("window", window, MIN_BLOCKS, MAX_WINDOW)
    series, ticks, n_steps = analysis.series, analysis.ticks, int(analysis.settings.n_steps)
    if analysis.findings is None or ticks.n_ticks < BLOCKS_NEEDED * n_steps:
        shortage = (
            block_shortage(ticks, n_steps, BLOCKS_NEEDED)[0]
            if analysis.fits
            else describe_shortage(analysis.evidence, series)
        )
        return Forecast(None, f"There is too little data for a backtest. {shortage}", analysis, window)
    backtest = walk_forward(ticks.block_sums(n_steps), n_steps, window)
    records = {
        model: Record(
            float(backtest.gains(model).mean()),
            standard_error(backtest.gains(model)),
            float(backtest.scores[model].held.mean()),
            float(backtest.scores[model].claimed.mean()),
        )
        for model in MODELS
    }
    ranges = fan(backtest.last_posterior, n_steps, FAN_LEVELS).astype(float)
    if ticks.tick_size:
        ranges = np.round(series.prices[-1] + ticks.tick_size * ranges, 12)
    ahead = [model for model, record in records.items() if record.gain > CLEAR_LEAD * record.standard_error]
    best = max(ahead, key=lambda model: records[model].gain, default=None)
    return Forecast(
        best, describe_ticks(best, ahead, backtest, analysis.findings), analysis, window, backtest, records, ranges
    )
