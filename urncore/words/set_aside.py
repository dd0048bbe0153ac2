"""What was set aside, in a few words and in full."""

from urncore.prices.cleaning.adjustment import APPARENT
from urncore.prices.events import (
    BAD_PRINTS,
    DIVIDENDS,
    LIMITS,
    MIXED_ROWS,
    NO_VOLUME,
    ROLLS,
    STOCK_SPLIT,
    ZERO_PRICES,
    SetAside,
)
from urncore.prices.series import PriceSeries
from urncore.prices.skipped import places
from urncore.words.quantities import capital, counted, in_a_list

# Each kind's noun, and what follows it.
DROPPED = {
    ZERO_PRICES: ("zero price", ""),
    BAD_PRINTS: ("bad print", ""),
    NO_VOLUME: ("stray row", " with no volume"),
    MIXED_ROWS: ("row", " of another kind"),
}
CORRECTED = {
    STOCK_SPLIT: ("split", ""),
    DIVIDENDS: ("dividend", ""),
    ROLLS: ("roll", " between contracts"),
    BAD_PRINTS: ("change", " of unit"),
    LIMITS: ("close", " at a price limit"),
}
# As the user chooses among them.
KINDS = {
    ZERO_PRICES: "zero prices",
    BAD_PRINTS: "bad prints",
    STOCK_SPLIT: "splits",
    DIVIDENDS: "dividends",
    ROLLS: "rolls",
    NO_VOLUME: "stray rows with no volume",
    MIXED_ROWS: "rows of another kind",
    LIMITS: "moves after a price limit",
}


def set_aside_line(series: PriceSeries) -> str:
    """Such as "Allowing for 36 dividends, and without 2 bad prints". Empty if nothing was found."""
    corrected = [name_of(record) for record in series.set_aside if not record.dropped]
    dropped = [name_of(record) for record in series.set_aside if record.dropped]
    clauses = [
        f"{opening} {in_a_list(names)}"
        for opening, names in (("allowing for", corrected), ("without", dropped))
        if names
    ]
    return capital(", and ".join(clauses)) if clauses else ""


def set_aside_notes(series: PriceSeries) -> list[str]:
    """That line as a sentence, in a list that is empty if there is none."""
    return [f"{set_aside_line(series)}."] if series.set_aside else []


def set_aside_facts(series: PriceSeries) -> list[str]:
    """Each kind with what marks it, and where it stands in the file. This may hold the user's text."""
    facts = []
    for record in series.set_aside:
        marked = f", with {record.detail}" if record.dropped and record.detail else ""
        facts.append(f"{name_of(record)}{marked} ({places(record.lines, series.reading.unit)})")
    return facts


def name_of(record: SetAside) -> str:
    """Such as "36 dividends". A split that no column states is only apparent."""
    noun, rest = (DROPPED if record.dropped else CORRECTED)[record.code]
    if record.detail == APPARENT:
        noun = f"apparent {noun}"
    return counted(record.count, noun) + rest
