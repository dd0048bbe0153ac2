"""What was understood of a file, in words. All of it may hold the user's own text."""

import numpy as np

from urncore.pipeline.analysis import Analysis
from urncore.prices.notes import Note
from urncore.prices.series import PriceSeries, Reading
from urncore.reading.cells.dates import READINGS
from urncore.words.quantities import counted, format_price
from urncore.words.set_aside import set_aside_facts
from urncore.words.steps import prices_result, ticks_reason
from urncore.words.stretches import filters_in_force

ORDERS = {"oldest_first": "oldest first", "newest_first": "newest first, so reversed", "unsorted": "sorted by time"}


def period(series: PriceSeries) -> str:
    """Such as "1999-01-04 to 2018-12-31", or "2024-03-04 09:30:00 to 16:00:00"."""
    start, end = np.datetime_as_string(series.require_times("A period")[[0, -1]], "s").tolist()
    (first_date, first_time), (last_date, last_time) = start.split("T"), end.split("T")
    if not series.reading.dated:
        return f"{first_time} to {last_time}"
    if first_time == last_time == "00:00:00":
        return f"{first_date} to {last_date}"
    if first_date == last_date:
        return f"{first_date} {first_time} to {last_time}"
    return f"{first_date} {first_time} to {last_date} {last_time}"


def provenance(analysis: Analysis) -> str:
    """One line on what the result is about."""
    series, reading = analysis.series, analysis.series.reading
    skipped = sum(group.count for group in reading.skipped)
    parts = [
        reading.table if len(reading.tables) > 1 else None,
        None if series.pair else reading.symbol,
        prices_result(series),
        None if series.times is None else period(series),
        " → ".join(map(format_price, series.prices[[0, -1]].tolist())),
        f"{counted(skipped, 'row')} left out" if skipped else None,
    ]
    return " · ".join(filter(None, parts))


def filter_notes(analysis: Analysis) -> list[str]:
    """A sentence for each filter that the result was made under."""
    return [f"{words}." for words, _ in filters_in_force(analysis.origin.options, analysis.series.reading.clock)]


def reading_notes(series: PriceSeries) -> list[Note]:
    """What was assumed in reading the file, and which of its rows were left out."""
    reading = series.reading
    skipped = [Note("skipped", f"{counted(group.count, 'row')} left out: {group.reason}.") for group in reading.skipped]
    return [note for note in reading.remarks if note.code != "simulated"] + skipped


def reading_facts(analysis: Analysis) -> list[tuple[str, str]]:
    """All that was understood of the file, as labels and their texts."""
    series, ticks = analysis.series, analysis.ticks
    reading, n_steps = series.reading, analysis.settings.n_steps
    first, last = (format_price(price, 10) for price in series.prices[[0, -1]].tolist())
    blocks = counted(ticks.n_ticks // n_steps, "block")
    assumed = " (assumed)" if not reading.time_column and reading.order == "oldest_first" else ""
    facts = [
        ("Pair", series.pair and series.pair.name),
        ("Format", reading.description),
        ("Table", reading.table),
        ("Price", reading.price_column),
        ("Symbol", _symbol(reading)),
        ("Time", _time(series)),
        ("Order", ORDERS[reading.order] + assumed),
        ("Rows used", f"{len(series.prices):,}, from {first} to {last}"),
        *(("Skipped", f"{s.count:,}: {s.reason} ({s.places(reading.unit)})") for s in reading.skipped),
        *(("Set aside", fact) for fact in set_aside_facts(series)),
        ("Ticks", f"{ticks.n_ticks:,} from {counted(analysis.evidence.n_moves, 'move')}, in {blocks} of {n_steps}"),
        ("Mode", f"{ticks.mode}. {ticks_reason(ticks, analysis.evidence)}"),
        *(("Note", note) for note in reading.notes),
    ]
    return [(label, text) for label, text in facts if text]


def _symbol(reading: Reading) -> str | None:
    if not reading.symbol or len(reading.symbols) < 2:
        return reading.symbol
    kind = "rows" if reading.symbol_column else "columns"
    return f"{reading.symbol} (one of {len(reading.symbols):,}; the others' {kind} are left out)"


def _time(series: PriceSeries) -> str:
    """The time column, how its dates were read, and the period that they cover."""
    text = series.reading.time_column or "none"
    if series.reading.date_order:
        text += f" ({READINGS[series.reading.date_order]})"
    if series.times is not None:
        text += f", {period(series)}"
    if series.reading.time_zone:
        text += f", by {series.reading.clock}"
    return text
