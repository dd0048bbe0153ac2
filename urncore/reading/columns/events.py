"""Which columns beside a price state its splits, payouts and rolls."""

from collections.abc import Mapping

import numpy as np

from urncore.prices.events import States
from urncore.reading.cells.kinds import Kind
from urncore.reading.columns.behaviour import is_whole
from urncore.reading.columns.survey import Survey
from urncore.reading.names import Role, states_of, words_in
from urncore.reading.vendors import CONTRACT_CODE

MONTHS_SHARED = 1.2  # labels in each calendar month, on average; a quarterly future has 1.33
OF_THE_CLOSE = (States.ADJUSTED, States.TOTAL_RETURN)  # these go with a close, and with no other price of its row


def stating_columns(survey: Survey) -> dict[int, States]:
    """Every column of the table that states something about a price."""
    found = {column: _stated_by(survey, column) for column in range(len(survey.names))}
    return {column: states for column, states in found.items() if states}


def event_columns(
    survey: Survey, stating: Mapping[int, States], price: tuple[int, ...], time: tuple[int, ...]
) -> dict[int, States]:
    """Those of the `stating` columns that are worth reading beside this price."""
    role = survey.roles[price[0]]
    found: dict[int, States] = {}
    for column, states in stating.items():
        if column in (*price, *time) or (states in OF_THE_CLOSE and role in (Role.BAR, Role.BID, Role.ASK, Role.MID)):
            continue
        if role is Role.ADJUSTED and states in (*OF_THE_CLOSE, States.FACTOR, States.PAYOUT, States.LIKE_PAYOUT):
            continue  # it allows for them already
        if states is States.CONTRACT and _is_the_rows_own_month(survey, column, time):
            continue
        # A trade's size is not a day's volume.
        if states is States.VOLUME and (States.VOLUME in found.values() or not survey.are_days(time)):
            continue
        found[column] = states
    return found


def _stated_by(survey: Survey, column: int) -> States | None:
    """By the column's name, as far as its sampled cells bear that out; or else by those alone."""
    states, kind = states_of(survey.names[column]), survey.kinds[column]
    if states is States.CONTRACT or (states is None and _holds_contract_codes(survey, column)):
        are_labels = kind is not Kind.NUMBER or is_whole(survey.values(column))
        return States.CONTRACT if are_labels and survey.n_distinct(column) > 1 else None
    if states is None:
        if survey.roles[column] is Role.ADJUSTED and kind is Kind.NUMBER:
            return States.ADJUSTED
        return States.LIKE_PAYOUT if column in survey.like_payouts else None
    if states is States.TOTAL_RETURN and kind is Kind.NUMBER and _is_an_index(survey, column):
        return States.ADJUSTED
    # A rare event may be missing from the sample, and a ratio or a volume may be written as 2:1 or 1.2M.
    return states if kind in (Kind.NUMBER, Kind.BLANK) or states in (States.FACTOR, States.VOLUME) else None


def _is_an_index(survey: Survey, column: int) -> bool:
    values = survey.values(column)
    return bool(np.nanmin(values, initial=1) > 0) and survey.moves_like_a_price(column)


def _holds_contract_codes(survey: Survey, column: int) -> bool:
    """Whether the cells are such as ESH24 and ESM24, whatever the column is called. Q1 and Q2 share a letter."""
    if survey.kinds[column] is not Kind.TEXT:
        return False
    codes = [CONTRACT_CODE.fullmatch(cell) for cell in set(survey.cells[column]) if cell]
    return all(codes) and len({code["month"] for code in codes if code}) > 1


def _is_the_rows_own_month(survey: Survey, column: int, time: tuple[int, ...]) -> bool:
    """Whether a column that is just called Month changes with the calendar, or might, for all that can be seen."""
    if words_in(survey.names[column]) != ["month"] or _holds_contract_codes(survey, column):
        return False
    if not time or (stamps := survey.stamps(time)).kind != "dated":
        return True
    months = np.nan_to_num(stamps.values).astype("M8[us]").astype("M8[M]").tolist()
    return len(set(zip(months, survey.cells[column], strict=True))) < MONTHS_SHARED * len(set(months))
