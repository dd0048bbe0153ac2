"""Several files or symbols under the same options. One that fails does not stop the rest."""

import json
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum, auto
from functools import partial

import numpy as np

from urncore import progress
from urncore.errors import InputError, quote
from urncore.evidence.verdict import Evidence, examine
from urncore.evidence.worth import Gains, worth_of
from urncore.inference.kappa.net_fit import NetFit, predict_together
from urncore.inference.kappa.posterior import Summary
from urncore.inference.significance import LEVEL, Verdict
from urncore.pipeline.analysis import Settings, evaluate, net_fit_of, prepare
from urncore.pipeline.legs import (
    Leg,
    Legs,
    Options,
    OtherSource,
    catalogue_of,
    quotes_of,
    read_instrument,
    read_other,
    series_of,
    source_name,
)
from urncore.pipeline.lockstep import Stages, Together, alone, in_batches
from urncore.pipeline.options import stored_form
from urncore.pipeline.origin import Origin
from urncore.prices.filters import Filters
from urncore.prices.series import PriceSeries
from urncore.reading.instruments.catalogue import Catalogue
from urncore.reading.options import pick
from urncore.reading.source import Source, as_file
from urncore.threads import cached_property
from urncore.words.cautions import data_cautions
from urncore.words.set_aside import set_aside_notes
from urncore.words.verdict import describe

# Prices. A longer series spends its time in arithmetic, so a batch of them would only hold more memory.
LONGEST_IN_LOCKSTEP = 10_000


class Detail(IntEnum):
    """How much is worked out for each series. Each includes those before it."""

    VERDICT = auto()
    NET_KAPPA = auto()
    JSON = auto()


@dataclass(frozen=True)
class NetKappa:
    """What a table shows of a net fit."""

    kappa: Summary
    finding: str
    misses: bool

    @classmethod
    def of(cls, net: NetFit) -> "NetKappa":
        return cls(net.posterior.summary(net.estimate.at_limit), net.finding, net.misses)


@dataclass(frozen=True)
class Entry:
    """One series' row, which has either an error or evidence. It holds none of the prices."""

    name: str  # of its source
    symbol: str | None = None
    error: str | None = None
    evidence: Evidence | None = None
    pair: str | None = None  # its name against the base, if there is one
    dates: tuple[np.datetime64, np.datetime64] | None = None  # the first and the last
    clock: str = ""
    summary: str = ""  # only where there is memory
    alarms: tuple[str, ...] = ()  # the codes of the warnings that bear on the verdict
    notes: tuple[str, ...] = ()
    gains: Gains | None = None  # if they were asked for, and there is memory and enough of it to call
    net: NetKappa | None = None
    result: str = ""  # as JSON

    @property
    def label(self) -> str:
        return ": ".join(part for part in (self.name, self.pair or self.symbol) if part)

    @property
    def p_value(self) -> float | None:
        """The verdict's, where there is one."""
        return self.evidence.checks.prices.p_value if self.evidence else None

    @property
    def worth(self) -> str | None:
        return self.gains.worth if self.gains else None

    def at_cost(self, cost: float | None) -> "Entry":
        return replace(self, gains=self.gains.at_cost(cost)) if self.gains else self


@dataclass(frozen=True)
class Member:
    """One source of a comparison, which is opened when it is first needed."""

    name: str
    load: Callable[[], Source]
    options: Options  # those of the comparison, over any corrections of its own
    all_symbols: bool

    @classmethod
    def of(cls, name: str, source: Source, options: Options, all_symbols: bool) -> "Member":
        """For a source that is at hand."""
        return cls(name, lambda: source, options, all_symbols)

    @cached_property
    def source(self) -> Source:
        return as_file(self.load())

    @cached_property
    def catalogue(self) -> Catalogue:
        return catalogue_of(self.source, self.options)


@dataclass(frozen=True)
class Base:
    """The series that every other is held against."""

    leg: Leg
    source: OtherSource  # as `versus` gives it to the series of other sources
    member: Member | None = None


@dataclass(frozen=True)
class Candidate:
    """A series that has yet to be read."""

    name: str
    symbol: str | None
    read: Callable[[], Legs]
    options: Options = field(default_factory=dict)  # under which `analyze` gives the same figures


def base_of(members: Sequence[Member], options: Options) -> Base | None:
    """What `versus` names: another source, one of the members, or the first instrument of that name among them."""
    versus = options.get("versus")
    if versus is None:
        return None
    if isinstance(versus, OtherSource):
        return Base(read_other(versus, options), versus)
    errors = []
    for member in sorted(members, key=lambda member: member.name != versus):
        try:
            if member.name == versus:
                return Base(
                    Leg(member.catalogue, member.catalogue.read(), source_name(member.source)),
                    OtherSource(member.source),
                    member,
                )
            leg = read_instrument(member.catalogue, versus, source_name(member.source))
            return Base(leg, OtherSource(member.source, {"symbol": versus}), member)
        except InputError as error:
            errors.append(error)
    if len(errors) == 1:
        raise errors[0]
    raise InputError(f"No series here is called {quote(versus)}. Give versus the name of one, or of one of the files.")


def candidates_in(member: Member) -> list[Candidate]:
    """The member's one series or, with `all_symbols`, each of its instruments."""
    try:
        catalogue = member.catalogue
        readers = catalogue.readers() if member.all_symbols else {None: catalogue.read}
    except InputError as error:
        return [Candidate(member.name, None, partial(_fail, str(error)))]
    options, name = dict(member.options), source_name(member.source)
    if catalogue.side_by_side and member.all_symbols:
        options.pop("price_column", None)  # it would name one of them

    def legs(read: Callable[[], PriceSeries]) -> Legs:
        return (Leg(catalogue, read(), name),)

    return [
        Candidate(member.name, symbol, partial(legs, read), options | {"symbol": symbol} if symbol else options)
        for symbol, read in readers.items()
    ]


def against(base: Base | None, member: Member, candidates: list[Candidate]) -> list[Candidate]:
    """The member's candidates as pairs with the base, which is itself left out."""
    if base is None:
        return candidates

    def legs(candidate: Candidate) -> Legs:
        return (*candidate.read(), base.leg)

    versus = {} if base.member is member else {"versus": base.source}
    if base.member is member:
        own_symbol = base.source.options.get("symbol") and base.leg.series.reading.symbol
        candidates = [each for each in candidates if each.symbol != own_symbol]
    return [replace(each, read=partial(legs, each), options={**each.options, **versus}) for each in candidates]


def _fail(message: str) -> Legs:
    raise InputError(message)


def screen(candidates: Sequence[Candidate], detail: Detail) -> Iterator[Entry]:
    """An entry for each, in order."""
    return in_batches(lambda place: _or_failure(candidates[place], _entry(candidates[place], detail)), len(candidates))


def entries_of(members: list[Member], options: Options, detail: Detail) -> Iterator[Entry]:
    """The entries of all the members. The list is emptied on the way, so that only one file is held at a time."""
    pick(Filters, options).check()
    base = base_of(members, options)
    while members:
        member = members.pop(0)
        candidates = against(base, member, candidates_in(member))
        for done, entry in enumerate(screen(candidates, detail), 1):
            progress.report(f"Testing series {done:,} of {len(candidates):,}", done / len(candidates))
            yield entry


def entry_of(candidate: Candidate, detail: Detail) -> Entry:
    return alone(_or_failure(candidate, _entry(candidate, detail)))


def detailed(entry: Entry, candidate: Candidate, detail: Detail) -> Entry:
    """An entry with more detail than it was made with. Its verdict is not worked out again."""

    def add() -> Stages[Entry]:
        series = series_of(candidate.read(), pick(Filters, candidate.options))
        return (yield from _with_detail(entry, series, candidate.options, detail))

    return entry if entry.error else alone(_or_failure(candidate, add()))


def _or_failure(candidate: Candidate, work: Stages[Entry]) -> Stages[Entry]:
    try:
        return (yield from work)
    except InputError as error:
        failure = {"file": candidate.name, "error": str(error), "symbol": candidate.symbol}
        return Entry(candidate.name, candidate.symbol, str(error), result=json.dumps(failure))


def _entry(candidate: Candidate, detail: Detail) -> Stages[Entry]:
    """Each yield from here on ends a stage, and lets the other series of the batch catch up."""
    legs = candidate.read()
    rest = _tested(candidate, legs, detail)
    if max(len(leg.series.prices) for leg in legs) > LONGEST_IN_LOCKSTEP:
        return alone(rest)
    yield None
    return (yield from rest)


def _tested(candidate: Candidate, legs: Legs, detail: Detail) -> Stages[Entry]:
    options = candidate.options
    series = series_of(legs, pick(Filters, options))
    yield None
    evidence, reading = examine(series), series.reading
    yield None
    alarms = [caution for caution in data_cautions(series, evidence) if caution.kind == "alarm"]
    shortage = [describe(evidence, series)] if evidence.verdict == Verdict.TOO_LITTLE_DATA else []
    entry = Entry(
        name=candidate.name,
        symbol=reading.symbol if len(reading.symbols) > 1 else None,
        evidence=evidence,
        pair=series.pair.name if series.pair else None,
        dates=None if series.dates is None else (series.dates[0], series.dates[-1]),
        clock=reading.clock,
        summary=describe(evidence, series) if evidence.checks.prices.found else "",
        alarms=tuple(caution.code for caution in alarms),
        notes=(*shortage, *(caution.text for caution in alarms), *set_aside_notes(series), *reading.notes),
        gains=worth_of(series, evidence, partial(quotes_of, legs)) if options.get("worth") else None,
    )
    yield None
    return (yield from _with_detail(entry.at_cost(options.get("cost")), series, options, detail))


def _with_detail(entry: Entry, series: PriceSeries, options: Options, detail: Detail) -> Stages[Entry]:
    evidence = entry.evidence
    if evidence and detail == Detail.JSON:
        return (yield from _with_result(entry, series, evidence, options))
    if evidence and detail == Detail.NET_KAPPA and not evidence.untestable:
        return (yield from _with_net(entry, net_fit_of(series, int(options.get("n_steps", Settings.n_steps)))))
    return entry


def _with_net(entry: Entry, net: NetFit | None) -> Stages[Entry]:
    yield Together(predict_together, net) if net else None
    return replace(entry, net=NetKappa.of(net) if net else None)


def _with_result(entry: Entry, series: PriceSeries, evidence: Evidence, options: Options) -> Stages[Entry]:
    """The entry with all that `analyze` gives. Its file's symbols are left out, since each row would repeat them."""
    prepared = prepare(series, options.get("mode", "auto"), options.get("tick_size"))
    prepared.keep_evidence(evidence)
    yield None
    settings = pick(Settings, options)
    if not evidence.untestable:
        prepared.net(int(settings.n_steps))  # it stays in the cache, as does the next
        yield None
        prepared.block_check(int(settings.n_steps), settings.seed)
        yield None
    analysis = evaluate(prepared, settings, bool(options.get("mcmc")), bool(options.get("cross_check")))
    entry = yield from _with_net(entry, analysis.net)
    yield None
    own = stored_form({name: value for name, value in options.items() if name not in ("worth", "cost")})
    series = replace(series, reading=replace(series.reading, symbols=()))
    result = {"file": entry.name, **replace(analysis, series=series, origin=Origin(options=own)).to_dict()}
    del result["input"]["symbols"]
    yield None
    text = json.dumps(result | {"worth": entry.worth, "symbol": entry.symbol}, allow_nan=False)
    return replace(entry, result=text)


def holm_survivors(p_values: Sequence[float | None]) -> list[bool | None]:
    """For each series that shows memory, whether it still does after the correction of Holm (1979); else None.

    Of m tests, the k-th smallest p-value must be under LEVEL/(m − k + 1), and so must all before it.
    """
    ranked = sorted(p for p in p_values if p is not None)
    first_failure = next((p for rank, p in enumerate(ranked) if p * (len(ranked) - rank) >= LEVEL), LEVEL)
    return [None if p is None or p >= LEVEL else p < first_failure for p in p_values]
