"""From a price series to its analysis: ticks, checks, verdict and fits."""

from collections.abc import Callable, Hashable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass, field, replace
from importlib import import_module
from typing import Any, TypeVar

from urncore import progress
from urncore.errors import InputError, require_choice, require_seed, require_whole
from urncore.evidence.sampling_scan import SamplingScan, curing_sample, sampling_may_help, scan_samplings
from urncore.evidence.verdict import Evidence, examine
from urncore.inference.kappa.block_check import BlockCheck, check_blocks
from urncore.inference.kappa.blocks import Blocks, net_blocks, paper_blocks
from urncore.inference.kappa.diagnosis import Diagnosis, diagnose
from urncore.inference.kappa.kappas import NET, PAPER, Kappa, Kappas, compare_kappas
from urncore.inference.kappa.measures import WINDOWS
from urncore.inference.kappa.net_fit import MOST_MOVES, NetFit, fit_net
from urncore.inference.kappa.paper_fit import METHODS, MIN_BLOCKS, Fit, fit_kappa
from urncore.inference.kappa.sampler import Chain, sample, sample_net
from urncore.inference.kappa.scans import PaperRow, paper_table, scan_net, scan_paper
from urncore.inference.significance import Verdict
from urncore.inference.verdict.checks import SIDE_BY_SIDE
from urncore.inference.verdict.lo_mackinlay import LoMacKinlay, lo_mackinlay
from urncore.pipeline.origin import Origin
from urncore.pipeline.serialise import (
    checks_dict,
    figure_dict,
    fit_dict,
    input_dict,
    kappas_dict,
    net_dict,
    stored_dict,
    ticks_dict,
    warnings_list,
)
from urncore.prices.series import PriceSeries
from urncore.prices.ticks import Ticks, to_ticks
from urncore.threads import cached_property
from urncore.version import __version__
from urncore.words.cautions import Caution, data_cautions
from urncore.words.kappa.kappas import describe_fit
from urncore.words.kappa.paper_fit import fit_cautions
from urncore.words.set_aside import set_aside_notes
from urncore.words.verdict import describe, headline

T = TypeVar("T")
MAX_BLOCK_LENGTH = 1000


@dataclass(frozen=True)
class Settings:
    """How κ is fitted. `analyze` explains each."""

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
    _latest: dict[str, tuple[Hashable, Any]] = field(default_factory=dict, repr=False)

    def net(self, n_steps: int) -> NetFit | None:
        """The net fit at this N, cached until N changes."""
        return self._cached("net", n_steps, lambda: net_fit_of(self.series, n_steps))

    def block_check(self, n_steps: int, seed: int) -> BlockCheck | None:
        """The block check, cached until N or the seed changes. None with too few blocks."""
        if self.ticks.n_ticks < MIN_BLOCKS * n_steps:
            return None
        return self._cached("block_check", (n_steps, seed), lambda: check_blocks(self.ticks, n_steps, seed))

    def _cached(self, name: str, settings: Hashable, compute: Callable[[], T]) -> T:
        latest = self._latest.get(name)
        if latest is None or latest[0] != settings:
            latest = self._latest[name] = settings, compute()
        return latest[1]

    @property
    def evidence(self) -> Evidence:
        """The checks for memory. They depend on no setting, and so are cached for good."""
        return self._cached("evidence", None, lambda: examine_series(self.series))

    def keep_evidence(self, evidence: Evidence) -> None:
        """Caches evidence that was worked out elsewhere."""
        self._latest["evidence"] = None, evidence


@dataclass(frozen=True, eq=False)
class Analysis:
    """The result of `analyze`. `verdict`, `headline`, `summary` and `to_dict()` are public; the rest may change."""

    verdict: str
    summary: str
    evidence: Evidence = field(repr=False)
    series: PriceSeries = field(repr=False)
    ticks: Ticks = field(repr=False)
    settings: Settings = field(repr=False)
    warnings: tuple[Caution, ...] = field(repr=False)
    fits: Mapping[str, Fit] = field(default_factory=dict, repr=False)
    diagnosis: Diagnosis | None = field(default=None, repr=False)  # None with too few blocks
    net: NetFit | None = field(default=None, repr=False)  # None with too few moves
    # By method, of the raw posteriors; and by the key of each of `kappas`, of the posterior that is shown.
    chains: Mapping[str, Chain] = field(default_factory=dict, repr=False)
    cross_check: LoMacKinlay | None = field(default=None, repr=False)
    origin: Origin = field(default_factory=Origin, repr=False)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Analysis) and self.to_dict() == other.to_dict()

    def _repr_html_(self) -> str:
        return notebook_html(self)

    @property
    def headline(self) -> str:
        """The verdict in words, which also say when it holds only at times, or is faint or past."""
        return headline(self.evidence)

    @property
    def remarks(self) -> list[str]:
        """The warnings about the data, what was set aside, and what was assumed in reading it."""
        warnings = [warning.text for warning in self.warnings if warning.kind != "kappa"]
        return [*warnings, *set_aside_notes(self.series), *self.series.reading.notes]

    @property
    def fit(self) -> Fit:
        """The fit by the first method that was asked for."""
        return self.fits[self.settings.methods[0]]

    @cached_property
    def kappas(self) -> Kappas:
        """The paper's κ, by the first method, and the net κ. Only for an analysis that has `fits`."""
        return self.kappas_with(self.fit)

    def kappas_with(self, fit: Fit) -> Kappas:
        return compare_kappas(fit, self.diagnosis, self.net)

    @property
    def kappa_summary(self) -> str:
        """What the ups and downs do, or why there is no net κ."""
        few_blocks = [caution.message for caution in self.warnings if caution.code == "few_blocks"]
        if few_blocks and self.net is None:
            return few_blocks[0]
        return describe_fit(self.kappas, self.net, self.evidence)

    @cached_property
    def with_draws(self) -> "Analysis":
        """This analysis with emcee's draws. It is kept, so that a page and its downloads share one run."""
        return with_mcmc(self)

    @cached_property
    def scans(self) -> tuple[list[Kappa], list[Kappa]]:
        """The paper's κ and the net κ at each usual N."""
        return scan_paper(self.ticks, self.settings.n_steps), scan_net(self.net) if self.net else []

    @cached_property
    def paper_table(self) -> list[PaperRow]:
        return paper_table(self.ticks, self.settings.methods[0], self.settings.windows, self.settings.seed)

    @cached_property
    def sampling_scan(self) -> SamplingScan:
        return scan_samplings(self.series)

    @property
    def curing_sample(self) -> str | None:
        """The sampling that is rid of the likely cause, if any is."""
        return (
            curing_sample(self.sampling_scan, self.evidence, self.series.sample)
            if sampling_may_help(self.evidence)
            else None
        )

    def blocks_of(self, kappa: Kappa) -> Blocks:
        """What one of the two κs is held against. There must be one whole block."""
        settings = self.settings
        if self.net and kappa.is_net:
            return net_blocks(self.net, settings.n, settings.seed)
        return paper_blocks(self.fit, self.ticks.walk, settings.n, settings.windows, settings.seed)

    def cautions(self, kind: str) -> list[Caution]:
        return [warning for warning in self.warnings if warning.kind == kind]

    def to_dict(self) -> dict[str, Any]:
        """The result in plain types, fit for strict JSON."""
        settings = self.settings
        return {
            "verdict": self.verdict,
            "headline": self.headline,
            "summary": self.summary,
            **stored_dict(self.origin),
            "figure": figure_dict(self.evidence),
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
            "kappas": kappas_dict(self.kappas, self.kappa_summary, self.chains) if self.fits else None,
            "lo_mackinlay": asdict(self.cross_check) if self.cross_check else None,
            "warnings": warnings_list(self.warnings),
            "version": __version__,
        }


def net_fit_of(series: PriceSeries, n_steps: int) -> NetFit | None:
    return fit_net(series.moves(latest=MOST_MOVES).changes > 0, n_steps)


def notebook_html(result: object) -> str:
    """A notebook asks the result itself for its HTML, so this one call goes up the layers."""
    return import_module("urncore.report.notebook").result_html(result)


def prepare(series: PriceSeries, mode: str = "auto", tick_size: float | None = None) -> Prepared:
    """The series with its ticks."""
    progress.report("Making ticks")
    return Prepared(series, to_ticks(series.prices, mode, tick_size, series.gaps, series.changing, series.factors))


def prepare_ahead(series: PriceSeries, mode: str, tick_size: float | None, settings: Settings) -> Prepared:
    """As `prepare`. For a long series it also does the slow parts of `evaluate`, on two threads."""
    if len(series.changing) not in SIDE_BY_SIDE:
        return prepare(series, mode, tick_size)

    def prepare_for_kappa() -> Prepared:
        prepared = prepare(series, mode, tick_size)
        prepared.net(int(settings.n_steps))  # both stay in its cache
        prepared.block_check(int(settings.n_steps), settings.seed)
        return prepared

    with ThreadPoolExecutor(1) as pool:
        for_kappa = pool.submit(prepare_for_kappa)
        evidence = examine_series(series)  # on this thread, because only it reports progress
    prepared = for_kappa.result()
    prepared.keep_evidence(evidence)
    return prepared


def examine_series(series: PriceSeries) -> Evidence:
    progress.report("Testing for memory")
    return examine(series)


def evaluate(prepared: Prepared, settings: Settings, mcmc: bool = False, cross_check: bool = False) -> Analysis:
    """The verdict and the fits; and if asked for, emcee's draws and the test of Lo and MacKinlay."""
    analysis = _fit_and_check(prepared, settings)
    if mcmc:
        analysis = with_mcmc(analysis)
    if cross_check:
        analysis = with_cross_check(analysis)
    return analysis


def _fit_and_check(prepared: Prepared, settings: Settings) -> Analysis:
    """The verdict and, if the series can be tested and fills a block, the fits of κ and the warnings about them."""
    series, ticks, evidence, n_steps = prepared.series, prepared.ticks, prepared.evidence, int(settings.n_steps)
    cautions = tuple(data_cautions(series, evidence))
    analysis = Analysis(evidence.verdict.value, describe(evidence, series), evidence, series, ticks, settings, cautions)
    if evidence.untestable or (evidence.verdict == Verdict.TOO_LITTLE_DATA and ticks.n_ticks < n_steps):
        return analysis
    progress.report("Fitting kappa")
    # The notes on κ rest on the exact fit, whichever methods are reported.
    fits = {
        method: fit_kappa(ticks, method, n_steps, settings.n, settings.windows, settings.seed)
        for method in {"exact", *settings.methods}
    }
    block_check = prepared.block_check(n_steps, settings.seed)
    diagnosis = diagnose(ticks, fits["exact"], block_check) if block_check else None
    return replace(
        analysis,
        warnings=(*cautions, *fit_cautions(ticks, n_steps, diagnosis)),
        fits={method: fits[method] for method in settings.methods},
        diagnosis=diagnosis,
        net=prepared.net(n_steps),
    )


def with_mcmc(analysis: Analysis) -> Analysis:
    """The analysis with emcee's draws: from each method's posterior, and from each of the two that are shown."""
    seed, fits = analysis.settings.seed, analysis.fits
    chains = {method: sample(fit.log_likelihood, fit.posterior, fit.n_steps, seed) for method, fit in fits.items()}
    if fits and analysis.fit.widening > 1:
        paper = analysis.kappas.paper
        chains[PAPER] = sample(paper.log_likelihood, paper.posterior, paper.n_steps, seed)
    elif fits:
        chains[PAPER] = chains[analysis.fit.method]
    if analysis.net:
        chains[NET] = sample_net(analysis.net, seed)
    return replace(analysis, chains=chains)


def with_cross_check(analysis: Analysis) -> Analysis:
    series = analysis.series
    if analysis.evidence.untestable:
        return analysis
    return replace(
        analysis,
        cross_check=lo_mackinlay(series.adjusted, series.gaps, int(analysis.settings.n_steps), series.proportional),
    )
