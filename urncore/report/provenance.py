"""What was understood of a file, in words. All of it may hold the user's own text."""

import numpy as np

from urncore.pipeline.analysis import Analysis
from urncore.prices.series import PriceSeries
from urncore.reading.cells.dates import READINGS
from urncore.reading.source import SIMULATED
from urncore.words.quantities import counted, format_price

ORDERS = {"oldest_first": "oldest first", "newest_first": "newest first, so reversed", "unsorted": "sorted by time"}


def period(series: PriceSeries) -> str:
    ends = np.datetime_as_string(series.require_times("A period")[[0, -1]], "s")
    if not series.reading.dated:
        return " to ".join(end[11:] for end in ends)
    whole_days = all(end.endswith("T00:00:00") for end in ends)
    first, last = (end[:10] if whole_days else end.replace("T", " ") for end in ends)
    return f"{first} to {last.removeprefix(first[:10] + ' ')}"


def provenance(analysis: Analysis) -> str:
    """One line on what the result is about."""
    series, reading = analysis.series, analysis.series.reading
    skipped = sum(group.count for group in reading.skipped)
    parts = [
        reading.table if len(reading.tables) > 1 else None,
        reading.symbol,
        f"{counted(len(series.prices), reading.values[:-1])} from {reading.price_column}",
        None if series.times is None else period(series),
        " → ".join(map(format_price, series.prices[[0, -1]].tolist())),
        f"{counted(skipped, 'row')} left out" if skipped else None,
    ]
    return " · ".join(filter(None, parts))


def reading_notes(series: PriceSeries) -> list[str]:
    """What was assumed in reading the file, and which of its rows were left out."""
    notes = [note for note in series.reading.notes if note != SIMULATED]
    return notes + [f"{counted(group.count, 'row')} left out: {group.reason}." for group in series.reading.skipped]


def reading_facts(analysis: Analysis) -> list[tuple[str, str]]:
    series, ticks = analysis.series, analysis.ticks
    reading, n_steps = series.reading, analysis.settings.n_steps
    facts = [("Format", reading.description), ("Table", reading.table), ("Price", reading.price_column)]
    if reading.symbol:
        kind = "rows" if reading.symbol_column else "columns"
        others = f" (one of {len(reading.symbols):,}; the others' {kind} are left out)"
        facts.append(("Symbol", reading.symbol + others if len(reading.symbols) > 1 else reading.symbol))
    time = reading.time_column or "none"
    if reading.date_order:
        time += f" ({READINGS[reading.date_order]})"
    if series.times is not None:
        time += f", {period(series)}"
    first, last = (format_price(price, 10) for price in series.prices[[0, -1]].tolist())
    blocks = counted(ticks.n_ticks // n_steps, "block")
    facts += [
        ("Time", time),
        (
            "Order",
            ORDERS[reading.order]
            + (" (assumed)" if not reading.time_column and reading.order == "oldest_first" else ""),
        ),
        ("Rows used", f"{len(series.prices):,}, from {first} to {last}"),
        *(("Skipped", f"{s.count:,}: {s.reason} ({s.places(reading.unit)})") for s in reading.skipped),
        (
            "Ticks",
            f"{ticks.n_ticks:,} from {counted(len(ticks.moves), 'move')}, in {blocks} of {n_steps}",
        ),
        ("Mode", f"{ticks.mode}. {ticks.reason}"),
        *(("Note", note) for note in reading.notes),
    ]
    return [(label, text) for label, text in facts if text]
