"""From one instrument's rows to its prices, oldest first."""

from itertools import pairwise

import numpy as np

from urncore.arrays import Times, slices
from urncore.errors import quote
from urncore.prices.clock.units import DAY, HOUR
from urncore.prices.events import EventColumn, States
from urncore.prices.notes import Guess
from urncore.prices.series import PriceSeries, Reading, UsedColumns
from urncore.reading.cells.labels import combined
from urncore.reading.cells.stamps import Stamps
from urncore.reading.names import UNTRADED, Role, is_nav, words_in
from urncore.reading.rows import events, selection, values
from urncore.reading.rows.event_columns import contract_codes
from urncore.reading.rows.joining import put_in_order
from urncore.reading.rows.repeats import drop_repeated_stretches
from urncore.reading.rows.state import Rows
from urncore.reading.rows.strays import find_strays
from urncore.reading.rows.zones import set_clock

STAGES = (
    events.keep_one_kind,
    events.keep_busiest_venue,
    events.forget_empty_quotes,
    selection.drop_unpriced,
    selection.drop_untimed,
    drop_repeated_stretches,
    put_in_order,
    set_clock,
    events.take_mids,
    values.unsign_midpoints,
    values.add_up_returns,
    values.judge_unlike_prices,
    find_strays,
)


def finish(rows: Rows) -> PriceSeries:
    """Runs every stage on the rows, which it changes, and gives the series that is left."""
    for stage in STAGES:
        stage(rows)
    times = _as_times(rows.stamps) if rows.stamps and rows.stamps.kind != "counter" else None
    parts = rows.parts.codes if rows.parts else None
    return PriceSeries(
        rows.sides[0],
        times,
        rows.lines,
        _reading(rows),
        quotes=rows.quotes,
        parts=parts,
        event_columns=_event_columns(rows),
        strays=rows.strays,
    )


def _event_columns(rows: Rows) -> tuple[EventColumn, ...]:
    """What the file states beside the prices. Symbols that follow one another are its first word on the contracts."""
    if not rows.in_turn:
        return tuple(rows.stated.values())
    contracts = contract_codes(combined([rows.labels[column] for column in rows.symbol_columns]))
    return (EventColumn(States.CONTRACT, contracts), *rows.stated.values())


def _are_plain_closes(rows: Rows) -> bool:
    """Whether the column is named as a fund's or a future's price might be, with nothing to state payouts or rolls."""
    columns = rows.columns
    named = columns.role in (Role.CLOSE, Role.LAST, Role.SETTLE, Role.PRICE) or is_nav(columns.names[columns.price[0]])
    return named and not rows.in_turn and set(columns.stating.values()) <= {States.VOLUME}


def _as_times(stamps: Stamps) -> Times:
    """The stamps as datetimes, converted in place.

    Times of day go on to a nominal next day where the clock starts again.
    """
    values, whole = stamps.values, stamps.values.view(np.int64)
    restarts = (np.flatnonzero(np.diff(values) < -HOUR) + 1).tolist() if stamps.kind == "clock" else []
    for day, (start, stop) in enumerate(pairwise([0, *restarts, len(values)])):
        for part in slices(stop - start):
            whole[start:][part] = values[start:][part] + day * DAY
    return whole.view("M8[us]")


def _reading(rows: Rows) -> Reading:
    """The record of how the series was read."""
    table, columns, stamps = rows.table, rows.columns, rows.stamps
    if len(table.titles) > 1 and table.title == table.titles[0]:
        rows.notes.append(
            Guess("table", f"The file holds {len(table.titles):,} tables. {quote(table.title)} was read.")
        )
    time_columns = columns.time if stamps else ()
    named_as_untraded = not UNTRADED.isdisjoint(words_in(columns.names[columns.price[0]]))
    return Reading(
        description=table.description,
        unit=table.unit,
        table=table.title,
        tables=table.titles,
        price_column=rows.price_name,
        quoted=rows.quoted or named_as_untraded,
        closing=columns.role in (Role.CLOSE, Role.LAST, Role.SETTLE, Role.ADJUSTED),
        values=rows.values,
        time_column=" + ".join(table.names[column] for column in columns.time) if stamps else None,
        dated=stamps is not None and stamps.kind == "dated",
        date_order=stamps.reading if stamps else None,
        decimal=rows.decimal,
        symbol_column="+".join(table.names[column] for column in rows.symbol_columns) or None,
        symbol=rows.symbol,
        symbols=rows.symbols,
        order=rows.order,
        skipped=tuple(rows.skipped),
        remarks=tuple(rows.notes),
        used=UsedColumns(columns.price, time_columns, rows.symbol_columns),
        files=tuple(rows.parts.names) if rows.parts else (),
        unlike_prices=rows.unlike_prices,
        quantity=rows.quantity,
        plain_closes=_are_plain_closes(rows),
        zoned=stamps is not None and stamps.absolute,
        time_zone=rows.time_zone,
    )
