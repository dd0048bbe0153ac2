"""Which column is the price, for a user who has named none: one ranking of the candidates, and one decision on it."""

from enum import IntEnum, auto
from typing import NamedTuple

import numpy as np

from urncore.errors import InputError, listing, quote
from urncore.prices.clock.units import DAY
from urncore.prices.notes import Guess, Remedy
from urncore.prices.quality import leaps_by_powers_of_ten
from urncore.reading.cells.kinds import Kind
from urncore.reading.cells.numbers import is_missing
from urncore.reading.columns import behaviour, price
from urncore.reading.columns.survey import Survey
from urncore.reading.names import PREFERENCE, Role, is_nav, is_plain, names_a_quantity, words_in

Places = tuple[int, ...]
TRADED = (Role.CLOSE, Role.LAST, Role.PRICE, Role.SETTLE)
UNLIKE_PRICES = "do not look like prices"


class PriceEvidence(IntEnum):
    """What speaks for a column as the price, from least to most."""

    OTHER = auto()  # it is named as something else
    RETURNS = auto()  # it is named as returns
    UNNAMED = auto()  # its name says nothing
    MOVES = auto()  # and it moves like a price; or it is an open, a high or a low
    SHAPE = auto()  # it is the close of unnamed bars, a bid and an ask, or the trades between those
    NAV = auto()
    NAMED = auto()


class Candidate(NamedTuple):
    evidence: PriceEvidence
    preference: float  # among named columns; the higher is better
    columns: Places  # one, or a bid and an ask


def choose_price(survey: Survey, time: Places, trades: bool) -> tuple[Places, tuple[Guess, ...]]:
    """The leading candidate, with a guess unless its name settles it. Where none leads clearly, the user is asked.

    `time` has the columns of the time, and `trades` means that rows are marked as trades.
    """
    named = [column for role in PREFERENCE for column in survey.columns_with_role(role)]
    doubts = {column: why for column in named if (why := _doubt_of_name(survey, column, named, time, trades))}
    doubted = list(doubts)
    ranked = sorted(_by_name(survey, doubted) or _by_values(survey, time), key=lambda each: each[:2], reverse=True)
    leaders = [each for each in ranked if each[:2] == ranked[0][:2]]
    if len(leaders) > 1 and price.are_one_series(survey, _first_columns(leaders)):
        leaders = [max(leaders, key=lambda each: survey.n_distinct(each.columns[0]))]  # the least rounded
    evidence = ranked[0].evidence if ranked else PriceEvidence.OTHER

    if evidence >= PriceEvidence.NAV:
        _refuse_unread_prices(survey, time, _first_columns(leaders), outranking=survey.roles[leaders[0].columns[0]])
        if len(leaders) > 1:
            raise survey.question("Several columns could be the price. Which one?", _first_columns(leaders), time)
        return leaders[0].columns, _note_on_skipped_column(survey, leaders[0].columns, named[:1], doubts)

    # No name is borne out by its values. One letter says too little to ask about.
    if doubted and evidence < PriceEvidence.MOVES:
        return (doubted[0],), ()  # with nothing better it is read, and the result says that it does not move
    if doubted and len(survey.names[doubted[0]]) > 1:
        problem = f"The values in {quote(survey.table.names[doubted[0]])} {doubts[doubted[0]]}."
        better = _first_columns([each for each in ranked if each.evidence >= PriceEvidence.MOVES])
        raise survey.question(f"{problem} Which column is the price?", [*better, *doubted], time)
    _refuse_unread_prices(survey, time, _first_columns(ranked))
    if not ranked:
        raise InputError(
            f"No column holds prices: there are only {listing(survey.table.names)}. "
            "Check that the export includes the price, written as plain numbers such as 1234.5."
        )
    if doubt := _doubt(survey, time, ranked, leaders):
        raise survey.question(doubt, _first_columns(ranked), time)
    chosen = leaders[0].columns
    if evidence == PriceEvidence.RETURNS or (
        len(survey.numeric) == 1 and survey.roles[chosen[0]] in (None, Role.VALUE)
    ):
        return chosen, ()
    words = f"No column is named as the price, so {quote(price.price_label(survey.table, chosen))} was chosen"
    why = "by how it moves" if evidence >= PriceEvidence.MOVES else "for want of another"
    return chosen, (Guess("price_column", f"{words} {why}."),)


def _first_columns(candidates: list[Candidate]) -> list[int]:
    return sorted({candidate.columns[0] for candidate in candidates})


def _doubt_of_name(survey: Survey, column: int, named: list[int], time: Places, trades: bool) -> str | None:
    """What speaks against a column that is named as the price, as the end of "Its values …"; or None."""
    if price.is_a_code(survey, column):
        return UNLIKE_PRICES
    if _is_yesterdays_close(survey, column, time):
        return "stand still all day"
    if _has_lost_its_points(survey, column) and not all(_has_lost_its_points(survey, each) for each in named):
        return "have lost their decimal points"
    values = survey.values(column)
    known = values[np.isfinite(values)]
    # Blank cells count against it only where there are quotes to use instead.
    n_judged = len(values) if price.named_quotes(survey) else len(known)
    filled = trades or np.count_nonzero(known) > n_judged / 2 or price.trades_between_quotes(survey, column)
    return None if filled else "are missing or zero on most rows"


def _has_lost_its_points(survey: Survey, column: int) -> bool:
    values = survey.values(column)
    return leaps_by_powers_of_ten(values[np.isfinite(values)])


def _is_yesterdays_close(survey: Survey, column: int, time: Places) -> bool:
    """Snapshots repeat it all day, beside a last price that takes far more values. Daily rows are no snapshots."""
    rivals = survey.columns_with_role(Role.LAST) + survey.columns_with_role(Role.PRICE)
    if survey.roles[column] is not Role.CLOSE or not rivals:
        return False
    if max(map(survey.n_distinct, rivals)) < 4 * survey.n_distinct(column):
        return False
    stamps = survey.stamps(time) if time else None
    if stamps and stamps.kind == "dated":
        return len(np.unique(stamps.values // DAY)) < survey.n_rows / 2
    return bool(np.count_nonzero(behaviour.changes(survey.values(column))) < survey.n_rows / 5)


def _by_name(survey: Survey, doubted: list[int]) -> list[Candidate]:
    """The columns that are named as prices. Among equals, "Price" leads "Sale Price"; and then a fund's NAV does."""
    navs = [column for column in survey.columns_with_role(Role.VALUE) if is_nav(survey.names[column])]
    navs = navs if len(navs) == 1 and not price.is_a_code(survey, navs[0]) else []
    quotes = price.named_quotes(survey)
    found = [Candidate(PriceEvidence.NAV, 0, (column,)) for column in navs]
    for place, role in enumerate(PREFERENCE):
        columns = [column for column in survey.columns_with_role(role) if column not in doubted]
        names = [survey.table.names[column] for column in columns]
        if quotes and role is Role.BID:
            found.append(Candidate(PriceEvidence.NAMED, 0.75 - place, quotes))
        for column, name in zip(columns, names, strict=True):
            has_twin = name.endswith(")") or any(other.startswith(f"{name} (") for other in names)  # "Price (2)"
            bonus = 0.5 if len(words_in(name)) == 1 and not has_twin else 0
            found.append(Candidate(PriceEvidence.NAMED, bonus - place, (column,)))
        if len(columns) > 1:
            found += [Candidate(PriceEvidence.NAMED, 0.25 - place, (column,)) for column in navs]
    return found


def _by_values(survey: Survey, time: Places) -> list[Candidate]:
    """The columns of numbers that are no times, labels or counters, as in Date, XYZ, Volume."""
    taken = (*time, *price.stacking_labels(survey, time))  # stock codes lie as close together as prices do
    numbers = [column for column in survey.numeric if column not in taken]
    unnamed, wandering = price.unexplained_columns(survey, taken), price.wandering_columns(survey, taken)

    def evidence(column: int) -> PriceEvidence:
        if column in wandering or (survey.roles[column] is Role.BAR and not price.is_a_code(survey, column)):
            return PriceEvidence.MOVES
        if column in unnamed:
            return PriceEvidence.UNNAMED
        return PriceEvidence.RETURNS if survey.roles[column] is Role.RETURN else PriceEvidence.OTHER

    dated = bool(time) and survey.stamps(time).kind == "dated"
    if len(numbers) == 1 and (numbers == unnamed or dated):  # such as Date,Country,Index
        return [Candidate(evidence(numbers[0]), 0, (numbers[0],))]
    found = [Candidate(evidence(column), 0, (column,)) for column in numbers if not _counts(survey, column)]
    if len(found) == 1 and found[0].evidence == PriceEvidence.OTHER:  # alone, it must at least move like a price
        return found if survey.moves_like_a_price(found[0].columns[0]) else []
    shaped = _close_or_quotes(survey, time, unnamed, wandering)
    return [*found, Candidate(PriceEvidence.SHAPE, 0, shaped)] if shaped else found


def _counts(survey: Survey, column: int) -> bool:
    """Whether the column is a time, an id or a counter."""
    if survey.roles[column] in (Role.TIME, Role.ID) and not survey.passes(behaviour.wanders, column):
        return True
    return survey.passes(behaviour.is_sequence_number, column) or survey.passes(behaviour.is_counter, column)


def _close_or_quotes(
    survey: Survey, time: Places, unnamed: list[int], wandering: dict[int, np.ndarray]
) -> Places | None:
    """The close of a bar. Without a header, also a bid and an ask, or the trades between those."""
    closes, inside = price.unnamed_closes(survey, time, unnamed), price.inside_bars(survey, time)
    if len(inside) > 1:  # such as the open and the close, of which the values tell which is which
        closes = [
            c
            for c in price.unnamed_closes(survey, time, sorted(inside + survey.columns_with_role(Role.BAR)))
            if c in inside
        ]
    elif inside and len(survey.columns_with_role(Role.BAR)) > 2:  # the open is named too
        closes = inside
    if len(closes) == 1:
        return tuple(closes)
    # Two closes may be those of a bid's bar and an ask's.
    rivals = {column: survey.values(column) for column in closes} or wandering
    return None if survey.table.has_header else behaviour.find_quotes(rivals) or behaviour.find_trade(rivals)


def _doubt(survey: Survey, time: Places, ranked: list[Candidate], leaders: list[Candidate]) -> str | None:
    """The question to ask, unless the leader, which no name vouches for, stands out."""
    evidence, (column, *_) = leaders[0].evidence, leaders[0].columns
    if len(ranked) == 1 or evidence == PriceEvidence.SHAPE:
        return None
    only_by_default = evidence == PriceEvidence.OTHER or (
        evidence == PriceEvidence.UNNAMED and not survey.table.has_header
    )
    if len(leaders) > 1 or only_by_default or survey.roles[column] is Role.BAR:
        return "No column is clearly the price. Which one is it?"
    # A smooth column beside returns that are not its own is as a rule an interest rate.
    # One unnamed column of such values may be signed sizes.
    returns = price.return_columns(survey, time) if evidence == PriceEvidence.MOVES else []
    own = any(behaviour.returns_follow(survey.values(column), survey.values(other)) for other in returns)
    if len(returns) >= (1 if survey.table.has_header else 2) and not own:
        return "Some columns look like returns, and none is clearly a price. Which one is meant?"
    return None


def _note_on_skipped_column(
    survey: Survey, chosen: Places, best_named: list[int], doubts: dict[int, str]
) -> tuple[Guess, ...]:
    """A column whose name would have won never loses in silence, unless it is a code such as "priceHint"."""
    for column in doubts.keys() & best_named:
        if doubts[column] != UNLIKE_PRICES or survey.roles[column] is not survey.roles[chosen[0]]:
            name, label = survey.table.names[column], quote(price.price_label(survey.table, chosen))
            words = f"The values in {quote(name)} {doubts[column]}, so {label} was read."
            return (Guess("price_column", words, Remedy("Read it all the same", "price_column", name)),)
    return ()


def _refuse_unread_prices(survey: Survey, time: Places, others: list[int], outranking: Role | None = None) -> None:
    """Raises if a column that is named as the price holds no numbers, so that no other is silently read in its place.

    If one with the role `outranking` could be read, only a plain name of a better role counts, over cells with digits.
    """
    better = PREFERENCE[: PREFERENCE.index(outranking)] if outranking in PREFERENCE else PREFERENCE
    others = [column for column in others if not names_a_quantity(survey.names[column])]
    for column, (name, role, kind) in enumerate(zip(survey.names, survey.roles, survey.kinds, strict=True)):
        if not (role in better or (is_nav(name) and not outranking)) or kind in (Kind.TIME, Kind.NUMBER):
            continue
        filled = [cell for cell in survey.cells[column] if not is_missing(cell)]
        has_digits = sum(cell[0].isdigit() for cell in filled) > len(filled) / 2
        if outranking:
            is_meant = has_digits and is_plain(name)
        else:  # "Last name" is no price
            is_meant = has_digits or role in (Role.CLOSE, Role.PRICE) or (is_plain(name) and role in TRADED)
        if column in time or not is_meant:
            continue
        problem = f"The column {quote(survey.table.names[column])} is empty."
        remedy = "Export the file again, with its prices"
        if filled:
            problem = (
                f"The column {quote(survey.table.names[column])} has cells such as {quote(filled[0])} and not prices."
            )
            remedy = "Write them as plain numbers such as 1234.5"
        if len(others) > 1:
            raise survey.question(f"{problem} Is the price in another column?", others, time)
        instead = f", or choose {quote(survey.table.names[others[0]])} as the price column" if others else ""
        raise InputError(f"{problem} {remedy}{instead}.")
