"""Stages that keep orders, quotes and trades apart, and that make mids of quotes."""

import numpy as np

from urncore.arrays import Mask, carried_forward
from urncore.errors import InputError, listing, quote
from urncore.prices.quotes import sample_quotes
from urncore.reading.cells.stamps import Stamps
from urncore.reading.columns.codes import BOOK_ONLY, code_of
from urncore.reading.names import Role
from urncore.reading.options import MID
from urncore.reading.rows.state import Rows
from urncore.reading.vendors import NO_QUOTE

MOST_NAMED = 5
STRICTLY_IN_PAIRS = 0.95


def keep_one_kind(rows: Rows) -> None:
    """The trades where they are marked, or else the bids and asks."""
    events = rows.columns.events
    if events is None or rows.columns.quoted:
        return
    labels, feed, column = rows.labels[events.column], events.feed, rows.name(events.column)
    present = labels.counts(rows.priced)
    trades, bids, asks, orders = (
        [name for name in present if code_of(name) in codes]
        for codes in (feed.trades, feed.bids, feed.asks, feed.orders)
    )
    asked = events.column in rows.columns.where
    if bids and asks and (not trades or rows.options.price_column == MID):
        kept, taken, reason = bids + asks, "The mid of the latest bid and ask is used", "neither a bid nor an ask"
        rows.sides = [np.where(labels.where(side.__contains__), rows.sides[0], np.nan) for side in (bids, asks)]
        rows.quoted, rows.by_side, rows.price_name = True, True, f"mid of the bids and asks in {rows.price_name}"
    elif asked or len(present) < 2:
        rows.quoted = bool(present) and present.keys() <= {*bids, *asks}
        return
    elif trades:
        kept, taken, reason = trades, "The trades are used", "not a trade"
    elif len(orders) > 1:
        raise InputError(f"{BOOK_ONLY} Or choose among the values of {column} with where (--where).")
    else:
        return
    left = [name for name in labels.counts() if name and name not in kept]
    left_out = f" Left out: {listing(left, MOST_NAMED)}." if left else ""
    rows.notes.append(f"{taken}: {listing(kept)} in {column}.{left_out}")
    rows.keep(labels.where(kept.__contains__), reason)


def keep_busiest_venue(rows: Rows) -> None:
    """Each venue has its own quotes, and hopping between them would look like reversal."""
    venue = rows.columns.venue
    if not rows.quoted or venue not in rows.labels or venue in rows.columns.where:
        return
    counts = rows.labels[venue].counts(rows.priced)
    if len(counts) > 1:
        busiest = next(iter(counts))
        rows.notes.append(
            f"The quotes are from {len(counts):,} venues. "
            f"Only the busiest is used: {quote(busiest)} in {rows.name(venue)}."
        )
        rows.keep(rows.labels[venue].where(busiest.__eq__), "another venue's quote")


def forget_empty_quotes(rows: Rows) -> None:
    """A side of 0 or −1 is no quote, unless other negative values show that the price can pass through zero."""
    if len(rows.sides) == 1 and not (rows.quoted and rows.columns.role is not Role.MID):
        return
    if any(np.any((side < 0) & (side != -1)) for side in rows.sides):
        return
    count = 0
    for side in rows.sides:
        empty = np.isin(side, NO_QUOTE)
        side[empty], count = np.nan, count + int(np.count_nonzero(empty))
    if count:
        rows.notes.append(f"A bid or ask of 0 or −1 was taken for no quote: {count:,} found.")


def take_mids(rows: Rows) -> None:
    if len(rows.sides) == 1:
        return
    is_bid = ~np.isnan(rows.sides[0])
    for side in (0, 1):
        rows.sides[side] = carried_forward(rows.sides[side])
    if np.isnan(rows.sides[0][-1] + rows.sides[1][-1]):
        raise InputError("One side of the quotes is empty throughout. Choose the other as the price column.")
    if rows.by_side:
        rows.keep(~_halfway_rows(is_bid, rows.stamps), "the next row completes the quote")
    rows.keep(~(np.isnan(rows.sides[0]) | np.isnan(rows.sides[1])), "only one side has been quoted yet")
    dates = rows.stamps.values if rows.stamps and rows.stamps.kind == "dated" else None
    mids, asks = rows.sides
    rows.quotes = sample_quotes(mids, asks, rows.lines, dates)
    mids += asks
    mids /= 2
    rows.sides = [mids]


def _halfway_rows(is_bid: Mask, stamps: Stamps | None) -> Mask:
    """The rows whose quote the next row completes.

    A quote that moves on both sides takes two rows. The mid between them would halve each move into a trend.
    """
    switches = is_bid[:-1] != is_bid[1:]
    if switches.mean() > STRICTLY_IN_PAIRS:
        return np.append(switches & (is_bid[:-1] == is_bid[0]), False)
    if stamps:
        return np.append(np.diff(stamps.values) == 0, False)
    return np.zeros_like(is_bid)
