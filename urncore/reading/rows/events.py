"""Stages that keep orders, quotes and trades apart, and that make mids of quotes."""

from collections.abc import Collection

import numpy as np

from urncore.arrays import Mask, carried_forward
from urncore.errors import InputError, listing, quote
from urncore.prices.notes import Guess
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
    """In a feed whose rows are marked, as with Trade, Bid and Ask, keeps the trades, or else the bids and asks."""
    events = rows.columns.events
    if events is None or rows.columns.quoted:
        return
    labels, feed = rows.labels[events.column], events.feed
    present = labels.counts(rows.priced)

    def marks_of(codes: Collection[str]) -> list[str]:
        return [name for name in present if code_of(name) in codes]

    trades, bids, asks = marks_of(feed.trades), marks_of(feed.bids), marks_of(feed.asks)
    if bids and asks and (not trades or rows.options.price_column == MID):
        rows.sides = [np.where(labels.among(side), rows.sides[0], np.nan) for side in (bids, asks)]
        rows.quoted = rows.by_side = True
        rows.price_name = f"mid of the bids and asks in {rows.price_name}"
        _keep_marked(
            rows, events.column, bids + asks, "The mid of the latest bid and ask is used", "neither a bid nor an ask"
        )
    elif events.column in rows.columns.where or len(present) < 2:  # the user, or the file, has chosen
        rows.quoted = bool(present) and present.keys() <= {*bids, *asks}
    elif trades:
        _keep_marked(rows, events.column, trades, "The trades are used", "not a trade")
    elif len(marks_of(feed.orders)) > 1:
        raise InputError(f"{BOOK_ONLY} Or choose among the values of {rows.name(events.column)} with where (--where).")


def _keep_marked(rows: Rows, column: int, marks: list[str], what_is_used: str, reason_for_others: str) -> None:
    """Keeps the rows with these marks in the column, and notes which were kept and which were not."""
    labels = rows.labels[column]
    note = f"{what_is_used}: {listing(marks)} in {rows.name(column)}."
    if others := [name for name in labels.counts() if name and name not in marks]:
        note += f" Left out: {listing(others, MOST_NAMED)}."
    rows.notes.append(Guess("kind_of_row", note))
    rows.keep(labels.among(marks), reason_for_others)


def keep_busiest_venue(rows: Rows) -> None:
    """Keeps one venue's quotes. Each has its own, and hopping between them would look like reversal."""
    venue = rows.columns.venue
    if not rows.quoted or venue not in rows.labels or venue in rows.columns.where:
        return
    counts = rows.labels[venue].counts(rows.priced)
    if len(counts) > 1:
        busiest = next(iter(counts))
        words = (
            f"The quotes are from {len(counts):,} venues. "
            f"Only the busiest is used: {quote(busiest)} in {rows.name(venue)}."
        )
        rows.notes.append(Guess("busiest_venue", words))
        rows.keep(rows.labels[venue].among([busiest]), "another venue's quote")


def forget_empty_quotes(rows: Rows) -> None:
    """A side of 0 or −1 is no quote, unless other negative values show that the price can pass through zero."""
    is_one_side = rows.quoted and rows.columns.role is not Role.MID
    if len(rows.sides) == 1 and not is_one_side:
        return
    if any(np.any((side < 0) & (side != -1)) for side in rows.sides):
        return
    count = 0
    for side in rows.sides:
        empty = np.isin(side, NO_QUOTE)
        side[empty] = np.nan
        count += int(np.count_nonzero(empty))
    if count:
        rows.notes.append(Guess("empty_quotes", f"A bid or ask of 0 or −1 was taken for no quote: {count:,} found."))


def take_mids(rows: Rows) -> None:
    """Replaces a bid and an ask by their mid. A side that a row lacks is the latest one before it."""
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
    bids, asks = rows.sides
    rows.quotes = sample_quotes(bids, asks, rows.lines, dates)
    mids = np.add(bids, asks, out=bids)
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
