"""The work behind Compare. It is kept as it goes, so that a click which stops a run loses none of it."""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import count

from urncore import progress
from urncore.errors import InputError
from urncore.pipeline.comparison import (
    Base,
    Candidate,
    Detail,
    Entry,
    Member,
    against,
    base_of,
    candidates_in,
    detailed,
    entry_of,
)
from urncore.pipeline.earlier import ComparedFiles
from urncore.pipeline.legs import Options
from urncore.prices.filters import Filters
from urncore.reading.options import SeriesOptions, pick
from urncore.report.comparison.request import Request
from urncore.ui.files import chooser, shelf
from urncore.ui.memo import remember
from urncore.ui.widgets import progress_bar
from urncore.ui.workspace import Workspace

MOST_SERIES = 20_000


@dataclass(frozen=True)
class Opened:
    """One of the files that are compared, with its series found."""

    key: str
    member: Member
    candidates: list[Candidate]
    identity: Hashable


@dataclass
class Screening:
    """One file's series, and their entries so far."""

    candidates: list[Candidate]
    entries: list[Entry] = field(default_factory=list)
    with_kappa: dict[int, dict[int, Entry]] = field(default_factory=dict)  # by N, of which one is kept, and by place


@dataclass(frozen=True)
class Comparison:
    request: Request
    files: list[Opened]
    base: Base | None
    screenings: list[Screening]  # one for each file
    left_out: int  # series past the limit
    identity: Hashable

    @property
    def entries(self) -> list[Entry]:
        return self._at_cost([entry for screening in self.screenings for entry in screening.entries])

    @property
    def keys(self) -> list[str]:
        """Of each entry's file."""
        return [
            file.key for file, screening in zip(self.files, self.screenings, strict=True) for _ in screening.entries
        ]

    def with_kappa(self) -> list[Entry]:
        """The entries with their net κs, which are kept."""
        n_steps, entries = self.request.options.get("n_steps", 0), []
        for screening, place, fit in self._each(Detail.NET_KAPPA):
            if n_steps not in screening.with_kappa:
                screening.with_kappa = {n_steps: {}}
            fitted = screening.with_kappa[n_steps]
            entries.append(fitted.get(place) or fitted.setdefault(place, fit()))
        return self._at_cost(entries)

    def with_results(self) -> Iterator[Entry]:
        """The entries with their JSON, which is too large to keep."""
        return (fit() for _, _, fit in self._each(Detail.JSON))

    def _each(self, detail: Detail) -> Iterator[tuple[Screening, int, Callable[[], Entry]]]:
        """Where each entry is, with the means to add this detail to it."""
        total, done, options = sum(len(each.entries) for each in self.screenings), count(1), self.request.options
        later = {name: options[name] for name in ("n_steps", "cost") if name in options}
        for screening in self.screenings:
            for place, (candidate, entry) in enumerate(zip(screening.candidates, screening.entries, strict=True)):
                number = next(done)
                progress.report(f"Fitting κ to series {number:,} of {total:,}", number / total)
                candidate = replace(candidate, options={**candidate.options, **later})
                priced = entry.at_cost(later.get("cost")) if detail == Detail.JSON else entry
                yield screening, place, partial(detailed, priced, candidate, detail)

    def _at_cost(self, entries: list[Entry]) -> list[Entry]:
        return [entry.at_cost(self.request.options.get("cost")) for entry in entries]


def open_files(keys: list[str], all_symbols: bool, time_zone: str | None) -> list[Opened]:
    """Each file with the corrections to its reading that were made on Fit. Nothing else carries over from there."""
    titles, opened = chooser.titles(), []
    with progress_bar():
        for place, key in enumerate(keys):
            progress.report(f"Reading file {place + 1} of {len(keys)}", place / len(keys))
            file, options = shelf.file_of(key), {**corrections(key, all_symbols), "time_zone": time_zone}
            identity = key, titles[key], file.sha256, all_symbols, repr(options)
            member = Member.of(titles[key], file, options, all_symbols)
            opened.append(remember("opened", identity, partial(_open, key, member, identity), "", keep=len(keys)))
    return opened


def _open(key: str, member: Member, identity: Hashable) -> Opened:
    return Opened(key, member, candidates_in(member), identity)


def corrections(key: str, all_symbols: bool) -> Options:
    """Opening a row chooses its symbol, which is no correction where every symbol is compared."""
    return {name: value for name, value in Workspace(key).corrections.items() if name != "symbol" or not all_symbols}


def series_names(files: list[Opened]) -> list[str]:
    """What can be chosen as the base."""
    return list(dict.fromkeys(candidate.symbol or candidate.name for file in files for candidate in file.candidates))


def compare(files: list[Opened], options: Options, all_symbols: bool) -> Comparison:
    """The verdict on each series. It does not depend on N or on the cost, so those start no work."""
    pick(Filters, options).check()
    pick(SeriesOptions, options)
    shared = {name: value for name, value in options.items() if name not in ("n_steps", "cost")}
    base, base_identity = _base(files, shared)
    screenings, room = [], MOST_SERIES
    for file in files:
        identity = file.identity, repr(shared), base_identity, room if room < len(file.candidates) else None
        screenings.append(
            remember("compared", identity, partial(_screening, file, shared, base, room), "", keep=len(files))
        )
        room -= len(screenings[-1].candidates)
    _screen(screenings)
    left_out = max(sum(len(file.candidates) for file in files) - MOST_SERIES, 0)
    request = Request(options, _sources(files, all_symbols), all_symbols)
    return Comparison(
        request, files, base, screenings, left_out, (tuple(file.identity for file in files), repr(options))
    )


def _base(files: list[Opened], options: Options) -> tuple[Base | None, Hashable]:
    versus = options.get("versus")
    if versus is None:
        return None, None
    for file in files:
        if versus in series_names([file]):
            identity = file.identity, versus
            return remember("base", identity, partial(base_of, [file.member], options), ""), identity
    raise InputError("The series that the others are held against is not among these files. Choose another, or none.")


def _screening(file: Opened, options: Options, base: Base | None, room: int) -> Screening:
    candidates = [replace(each, options={**each.options, **options}) for each in file.candidates]
    return Screening(against(base, file.member, candidates)[:room])


def _screen(screenings: list[Screening]) -> None:
    """Tests the series that have no entry yet."""
    total, done = sum(len(each.candidates) for each in screenings), sum(len(each.entries) for each in screenings)
    with progress_bar():
        for screening in screenings:
            while (place := len(screening.entries)) < len(screening.candidates):
                # A copied tab may be at the same place.
                screening.entries[place : place + 1] = [entry_of(screening.candidates[place], Detail.VERDICT)]
                done += 1
                progress.report(f"Testing series {done:,} of {total:,}", done / total)


def _sources(files: list[Opened], all_symbols: bool) -> list[ComparedFiles]:
    """What the command calls each file. One whose name has come before is put in a folder, as "2/prices.csv"."""
    sources, seen = [], []
    for opened in files:
        file, paths = shelf.file_of(opened.key), []
        for part in file.each_file:
            seen.append(path := part.path or part.name)
            paths.append(path if seen.count(path) == 1 else f"{seen.count(path)}/{path}")
        sources.append(ComparedFiles(opened.member.name, paths, corrections(opened.key, all_symbols)))
    return sources
