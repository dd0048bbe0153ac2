"""The one pipeline behind the pages, the command line and the library: file, prices, ticks, fits, checks, verdict."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Unpack

from urncore.errors import InputError, require_choice, require_seed, require_whole
from urncore.inference.cautions import Caution, data_cautions, fit_cautions, looks_like_bounce
from urncore.inference.fits import METHODS, MIN_BLOCKS, Fit, fit_kappa, goodness_of_fit
from urncore.inference.lo_mackinlay import LoMacKinlay, lo_mackinlay
from urncore.inference.measures import WINDOWS, counts_of
from urncore.inference.memory import Directions, Memory, check_memory, count_directions
from urncore.inference.sampler import sample
from urncore.inference.wording import Findings, describe, describe_shortage
from urncore.prices.options import Filters, InputOptions, SeriesOptions, TableOptions, pick
from urncore.prices.quality import apply_filters
from urncore.prices.series import PriceSeries, read_series
from urncore.prices.source import Source, open_table
from urncore.prices.ticks import Ticks, to_ticks
from urncore.serialise import analysis_dict

MAX_BLOCK_LENGTH = 1000


@dataclass(frozen=True)
class Settings:
    n_steps: int = 20
    methods: tuple[str, ...] = ("exact",)
    windows: str = "random"
    autocorrelation_n: int | None = None
    seed: int = 0

    def __post_init__(self) -> None:
        require_whole("n_steps", self.n_steps, 2, MAX_BLOCK_LENGTH)
        if not self.methods:
            raise InputError(f"methods is empty. Give one or more of: {', '.join(METHODS)}.")
        for method in self.methods:
            require_choice("method", method, METHODS)
        require_choice("windows", self.windows, WINDOWS)
        require_whole("autocorrelation_n", self.n, 1, self.n_steps - 1)
        require_seed(self.seed)

    @property
    def n(self) -> int:
        """The earlier of the autocorrelation's two times."""
        return self.n_steps // 2 if self.autocorrelation_n is None else self.autocorrelation_n


@dataclass(frozen=True)
class Prepared:
    """A series and its ticks: the work that a change of N or method need not repeat."""

    series: PriceSeries
    ticks: Ticks
    _checks: dict[tuple[int, int], Memory] = field(default_factory=dict, repr=False)

    def memory(self, n_steps: int, seed: int) -> Memory:
        """Remembered, since a change of method leaves it as it is."""
        if (n_steps, seed) not in self._checks:
            (self._checks[n_steps, seed],) = check_memory(self.ticks, [n_steps], seed)
        return self._checks[n_steps, seed]

    @cached_property
    def cautions(self) -> tuple[Caution, ...]:
        return tuple(data_cautions(self.series))

    @cached_property
    def directions(self) -> Directions:
        return count_directions(self.ticks)


@dataclass(frozen=True)
class Analysis:
    """The result of `analyze`. `verdict`, `summary` and `to_dict()` are public; the other fields may change."""

    verdict: str
    summary: str
    series: PriceSeries = field(repr=False)
    ticks: Ticks = field(repr=False)
    settings: Settings = field(repr=False)
    warnings: tuple[Caution, ...] = field(repr=False)
    fits: Mapping[str, Fit] = field(default_factory=dict, repr=False)
    findings: Findings | None = field(default=None, repr=False)  # None with too little data
    cross_check: LoMacKinlay | None = field(default=None, repr=False)

    @property
    def fit(self) -> Fit:
        """The fit by the first method that was asked for."""
        return self.fits[self.settings.methods[0]]

    def to_dict(self) -> dict[str, Any]:
        """The result in plain types, fit for strict JSON."""
        return analysis_dict(self)


def analyze(
    source: Source,
    *,
    n_steps: int = 20,
    mode: str = "auto",
    tick_size: float | None = None,
    price_column: str | None = None,
    symbol: str | None = None,
    methods: Sequence[str] = ("exact",),
    windows: str = "random",
    mcmc: bool = False,
    seed: int = 0,
    autocorrelation_n: int | None = None,
    cross_check: bool = False,
    **input_options: Unpack[InputOptions],
) -> Analysis:
    """Fits κ to a price series and tests whether its ticks have memory.

    The null hypothesis of the verdict is that the directions of the moves are independent, whatever their sizes.

    Parameters
    ----------
    source
        A path, a binary file object, a DataFrame, a Series or an array of prices.
    n_steps
        N, the ticks in each block: 2 to 1,000.
    mode, tick_size
        "split" makes k steps of a k-tick move, "sign" one step of each change, and "auto" chooses.
    price_column, symbol, **input_options
        Corrections to what is detected, and filters; see docs/files.md.
    methods
        Any of "exact", "histogram" and "autocorrelation".
    windows, autocorrelation_n
        For the last two methods: "random" or "aligned" window starts, and the earlier time n (default N/2).
    mcmc, cross_check
        Also sample each posterior with emcee; also run the Lo–MacKinlay test.

    Raises
    ------
    InputError
        With the cause and the remedy, for any input that cannot be used.
    """
    names = (methods,) if isinstance(methods, str) else tuple(dict.fromkeys(methods))
    settings = Settings(n_steps, names, windows, autocorrelation_n, seed)
    series = load_series(source, {"price_column": price_column, "symbol": symbol, **input_options})
    return evaluate(prepare(series, mode, tick_size), settings, mcmc, cross_check)


def load_series(source: Source, options: Mapping[str, Any]) -> PriceSeries:
    for name in options.keys() - InputOptions.__optional_keys__ - {"price_column", "symbol"}:
        raise TypeError(f"unexpected keyword argument {name!r}")
    series = read_series(open_table(source, pick(TableOptions, options)), pick(SeriesOptions, options))
    return apply_filters(series, pick(Filters, options))


def prepare(series: PriceSeries, mode: str = "auto", tick_size: float | None = None) -> Prepared:
    return Prepared(series, to_ticks(series.prices, mode, tick_size, series.gaps))


def evaluate(prepared: Prepared, settings: Settings, mcmc: bool = False, cross_check: bool = False) -> Analysis:
    analysis = _fit_and_check(prepared, settings)
    analysis = with_mcmc(analysis) if mcmc else analysis
    return with_cross_check(analysis) if cross_check else analysis


def _fit_and_check(prepared: Prepared, settings: Settings) -> Analysis:
    series, ticks, n_steps = prepared.series, prepared.ticks, int(settings.n_steps)
    if ticks.n_ticks < MIN_BLOCKS * n_steps:
        summary = describe_shortage(series, ticks, n_steps, MIN_BLOCKS)
        return Analysis("too_little_data", summary, series, ticks, settings, prepared.cautions)
    # The warnings rest on the exact fit, whichever methods are reported.
    fits = {
        method: fit_kappa(ticks, method, n_steps, settings.n, settings.windows, settings.seed)
        for method in {"exact", *settings.methods}
    }
    exact, memory = fits["exact"].posterior, prepared.memory(n_steps, settings.seed)
    directions = prepared.directions
    fit_p_value = goodness_of_fit(counts_of(ticks.block_sums(n_steps), n_steps), exact.mode)
    findings = Findings(n_steps, memory, directions, fit_p_value, looks_like_bounce(series, memory, directions))
    warnings = (*prepared.cautions, *fit_cautions(ticks, n_steps, exact, memory, fit_p_value, findings.bounce))
    summary = describe(findings, fits[settings.methods[0]])
    reported = {method: fits[method] for method in settings.methods}
    return Analysis(memory.verdict, summary, series, ticks, settings, warnings, reported, findings)


def with_mcmc(analysis: Analysis) -> Analysis:
    fits = {
        method: replace(fit, mcmc=sample(fit.log_likelihood, fit.posterior, fit.n_steps, analysis.settings.seed))
        for method, fit in analysis.fits.items()
    }
    return replace(analysis, fits=fits)


def with_cross_check(analysis: Analysis) -> Analysis:
    return replace(analysis, cross_check=lo_mackinlay(analysis.series, int(analysis.settings.n_steps)))
