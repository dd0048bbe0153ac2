"""The one pipeline behind the pages, the command line and the library: file, prices, ticks, fits, checks, verdict."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from typing import Any, Unpack

from urncore import progress
from urncore.errors import InputError, require_choice, require_seed, require_whole
from urncore.evidence import Evidence, examine
from urncore.inference.findings import Findings, explain
from urncore.inference.fits import METHODS, MIN_BLOCKS, Fit, fit_kappa
from urncore.inference.kappas import NET, Kappas
from urncore.inference.lo_mackinlay import LoMacKinlay, lo_mackinlay
from urncore.inference.measures import WINDOWS
from urncore.inference.memory import Memory, check_memory
from urncore.inference.net_fit import MOST_MOVES, NetFit, fit_net
from urncore.inference.sampler import Chain, sample, sample_net
from urncore.prices.filters import apply_filters
from urncore.prices.moves import find_moves
from urncore.prices.options import Filters, InputOptions, SeriesOptions, TableOptions, pick
from urncore.prices.rows.stages import read_series
from urncore.prices.series import PriceSeries
from urncore.prices.source import Source, open_table
from urncore.prices.ticks import Ticks, to_ticks
from urncore.serialise import checks_dict, fit_dict, input_dict, memory_dict, net_dict, ticks_dict, warnings_list
from urncore.version import __version__
from urncore.words.cautions import Caution, data_cautions
from urncore.words.kappa import fit_cautions
from urncore.words.verdict import describe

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
    _nets: dict[int, NetFit | None] = field(default_factory=dict, repr=False)

    def net(self, n_steps: int) -> NetFit | None:
        """Only the latest is remembered."""
        if n_steps not in self._nets:
            series = self.series
            moves = find_moves(series.prices, series.gaps, series.changing[-MOST_MOVES - 1 :])
            self._nets.clear()
            self._nets[n_steps] = fit_net(moves.changes > 0, n_steps)
        return self._nets[n_steps]

    def memory(self, n_steps: int, seed: int) -> Memory:
        """Remembered, since a change of method leaves it as it is."""
        if (n_steps, seed) not in self._checks:
            self._checks[n_steps, seed] = check_memory(self.ticks, n_steps, seed)
        return self._checks[n_steps, seed]

    @cached_property
    def evidence(self) -> Evidence:
        progress.report("Testing for memory")
        return examine(self.series)


@dataclass(frozen=True)
class Analysis:
    """The result of `analyze`. `verdict`, `summary` and `to_dict()` are public; the other fields may change."""

    verdict: str
    summary: str
    evidence: Evidence = field(repr=False)
    series: PriceSeries = field(repr=False)
    ticks: Ticks = field(repr=False)
    settings: Settings = field(repr=False)
    warnings: tuple[Caution, ...] = field(repr=False)
    fits: Mapping[str, Fit] = field(default_factory=dict, repr=False)
    memory: Memory | None = field(default=None, repr=False)  # the block check; None under two blocks
    findings: Findings | None = field(default=None, repr=False)  # None with too few blocks
    net: NetFit | None = field(default=None, repr=False)  # None with too few moves
    chains: Mapping[str, Chain] = field(default_factory=dict, repr=False)  # by method, and for the net fit
    cross_check: LoMacKinlay | None = field(default=None, repr=False)

    @property
    def fit(self) -> Fit:
        """The fit by the first method that was asked for."""
        return self.fits[self.settings.methods[0]]

    @property
    def kappas(self) -> Kappas:
        return Kappas(self.fit, self.findings, self.net)

    def cautions(self, kind: str) -> list[Caution]:
        return [warning for warning in self.warnings if warning.kind == kind]

    def to_dict(self) -> dict[str, Any]:
        """The result in plain types, fit for strict JSON."""
        settings = self.settings
        return {
            "verdict": self.verdict,
            "summary": self.summary,
            "causes": list(self.evidence.causes),
            "checks": checks_dict(self.evidence, self.series),
            "input": input_dict(self.series),
            "ticks": ticks_dict(self.ticks, settings.n_steps),
            "settings": {
                "n_steps": int(settings.n_steps),
                "windows": settings.windows,
                "autocorrelation_n": int(settings.n),
                "seed": int(settings.seed),
            },
            "fits": {method: fit_dict(fit, self.chains.get(method)) for method, fit in self.fits.items()},
            "net_fit": net_dict(self.net, self.chains.get(NET)) if self.net else None,
            "memory": memory_dict(self.memory, fitted=bool(self.fits)),
            "lo_mackinlay": asdict(self.cross_check) if self.cross_check else None,
            "warnings": warnings_list(self.warnings),
            "version": __version__,
        }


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
    """Tests whether a price series has memory, and fits κ: as the paper does, and net of jumps, bounce and drift.

    The null hypothesis of the verdict is that price changes are a martingale, apart from a constant drift.
    `n_steps` bears on κ alone, and `mode` and `tick_size` on the paper's κ alone.

    Parameters
    ----------
    source
        A path, a binary file object, a DataFrame, a Series or an array of prices; or a list of paths to join.
    n_steps
        N, the ticks in each block: 2 to 1,000.
    mode, tick_size
        "split" makes k steps of a k-tick move, "sign" one step of each change, and "auto" chooses.
    price_column, symbol, **input_options
        Corrections to what is detected, filters such as `where`, and `sample`; see docs/files.md.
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
    progress.report("Making ticks")
    return Prepared(series, to_ticks(series.prices, mode, tick_size, series.gaps, series.changing))


def evaluate(prepared: Prepared, settings: Settings, mcmc: bool = False, cross_check: bool = False) -> Analysis:
    analysis = _fit_and_check(prepared, settings)
    analysis = with_mcmc(analysis) if mcmc else analysis
    return with_cross_check(analysis) if cross_check else analysis


def _fit_and_check(prepared: Prepared, settings: Settings) -> Analysis:
    series, ticks, evidence, n_steps = prepared.series, prepared.ticks, prepared.evidence, int(settings.n_steps)
    cautions = tuple(data_cautions(series, evidence))
    analysis = Analysis(evidence.verdict, describe(evidence, series), evidence, series, ticks, settings, cautions)
    if evidence.verdict == "too_little_data" and ticks.n_ticks < n_steps:
        return analysis
    progress.report("Fitting kappa")
    # The notes on κ rest on the exact fit, whichever methods are reported.
    fits = {
        method: fit_kappa(ticks, method, n_steps, settings.n, settings.windows, settings.seed)
        for method in {"exact", *settings.methods}
    }
    memory = prepared.memory(n_steps, settings.seed) if ticks.n_ticks >= 2 * n_steps else None
    findings = explain(ticks, fits["exact"], memory) if memory and ticks.n_ticks >= MIN_BLOCKS * n_steps else None
    return replace(
        analysis,
        warnings=(*cautions, *fit_cautions(ticks, n_steps, findings)),
        fits={method: fits[method] for method in settings.methods},
        memory=memory,
        findings=findings,
        net=prepared.net(n_steps),
    )


def with_mcmc(analysis: Analysis) -> Analysis:
    seed, fits = analysis.settings.seed, analysis.fits
    chains = {method: sample(fit.log_likelihood, fit.posterior, fit.n_steps, seed) for method, fit in fits.items()}
    return replace(analysis, chains=chains | ({NET: sample_net(analysis.net, seed)} if analysis.net else {}))


def with_cross_check(analysis: Analysis) -> Analysis:
    series = analysis.series
    return replace(
        analysis,
        cross_check=lo_mackinlay(series.prices, series.gaps, int(analysis.settings.n_steps), series.proportional),
    )
