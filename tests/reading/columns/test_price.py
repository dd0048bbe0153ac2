import numpy as np
import pytest

from tests.reading.tables import days, marked, scatter, sizes, survey_of, walk
from tests.series import moment
from urncore.errors import InputError, Question
from urncore.reading.columns import price
from urncore.reading.columns.ranking import choose_price
from urncore.reading.columns.time import find_time

N = 120
ROWS, PRICES, OTHER = np.arange(N), walk(N), walk(N, 40, 1)
RETURNS = np.append(0, np.diff(PRICES)).round(3)
QUOTES = {"bid": PRICES - 0.1, "ask": PRICES + 0.1}


def outcome(columns, trades=False):
    """The price's name and any guess about it, or else the question with its choices, or the error."""
    survey = survey_of(columns)
    try:
        chosen, guesses = choose_price(survey, find_time(survey), trades)
    except Question as question:
        return f"{question.text} {'/'.join(question.choices)}"
    except InputError as error:
        return str(error)
    return " ".join([f"{price.price_label(survey.table, chosen)}.", *(guess.words for guess in guesses)])


def blank_but(count, values=PRICES, blank=""):
    return np.where(marked(count, N), values.astype(str), blank)


@pytest.mark.parametrize(
    ("columns", "said"),
    [
        ({"Sale Price": OTHER, "Price": PRICES}, "Price."),
        ({"Sale Price": OTHER, "Last Trade": PRICES}, "Last Trade."),
        ({"Price": OTHER, "Price (2)": PRICES}, "Several columns could be the price. Which one? Price/Price (2)"),
        ({"Bid": OTHER, "Ask": OTHER + 0.1, "Adj Close": PRICES}, "mid of Bid and Ask."),
        ({"Bid": OTHER, "Ask": OTHER + 0.1, "Mid Rate": PRICES}, "Mid Rate."),
        ({"NAV": OTHER, "Sale Price": PRICES}, "Sale Price."),
        ({"NAV": OTHER, "Sale Price": PRICES, "Buy Price": PRICES, "Settle": PRICES}, "NAV."),
        ({"NAV": OTHER, "Sale Price": PRICES, "Price": PRICES}, "Price."),
        ({"NAV": OTHER, "x": PRICES}, "NAV."),
        ({"last": blank_but(61), **QUOTES}, "last."),
        (
            {"last": blank_but(60), **QUOTES},
            "mid of bid and ask. The values in “last” are missing or zero on most rows, "
            "so “mid of bid and ask” was read.",
        ),
        ({"last": blank_but(20), "x": OTHER}, "last."),
        ({"Close": [5] * N, "size": sizes(N)}, "Close."),
        ({"Close": [5] * N, "Close B": PRICES}, "Close B."),
        ({"Close": PRICES, "Last": [5] * N}, "Close."),
        (
            {"Close": [5] * N, "x": PRICES, "y": sizes(N)},
            "The values in “Close” do not look like prices. Which column is the price? x/Close",
        ),
        ({"Value": PRICES}, "Value."),
        ({"Price (a)": OTHER, "Price": PRICES}, "Several columns could be the price. Which one? Price (a)/Price"),
        (
            {"Price (1)": OTHER, "Sale Price": PRICES},
            "Several columns could be the price. Which one? Price (1)/Sale Price",
        ),
        ({"BidOpen": OTHER, "BidClose": PRICES, "Bid 2": OTHER, "Ask": PRICES + 0.1}, "mid of BidClose and Ask."),
        ({"Bid": OTHER, "BidClose": PRICES, "Ask": PRICES + 0.1}, "mid of BidClose and Ask."),
        ([ROWS], "column 1."),
        ([sizes(N), sizes(N, 1)], "No column is clearly the price. Which one is it? column 1/column 2"),
        ({"Open": PRICES}, "Open. No column is named as the price, so “Open” was chosen by how it moves."),
        (
            {"x": sizes(N), "Volume": sizes(N)},
            "x. No column is named as the price, so “x” was chosen for want of another.",
        ),
        ({"Return": RETURNS, "Volume": sizes(N)}, "Return."),
        ({"Open": PRICES, "Volume": sizes(N)}, "No column is clearly the price. Which one is it? Open/Volume"),
        (
            {"Open": [5] * N, "x": PRICES, "id": ROWS},
            "x. No column is named as the price, so “x” was chosen by how it moves.",
        ),
        ({"x": PRICES, "y": RETURNS}, "x. No column is named as the price, so “x” was chosen by how it moves."),
        (
            {"x": PRICES, "y": scatter(N, 5)},
            "Some columns look like returns, and none is clearly a price. Which one is meant? x/y",
        ),
        (
            {"Volume": PRICES, "id": sizes(N)},
            "Volume. No column is named as the price, so “Volume” was chosen for want of another.",
        ),
        (
            {"Date": days(N), "Volume": sizes(N)},
            "Volume. No column is named as the price, so “Volume” was chosen for want of another.",
        ),
        (
            [PRICES, scatter(N, 5)],
            "column 1. No column is named as the price, so “column 1” was chosen by how it moves.",
        ),
        (
            [PRICES, scatter(N, 5), scatter(N, 6)],
            "Some columns look like returns, and none is clearly a price. Which one is meant? column "
            "1/column 2/column 3",
        ),
        (
            [sizes(N), ROWS // 50],
            "column 1. No column is named as the price, so “column 1” was chosen for want of another.",
        ),
    ],
)
def test_the_choice_of_the_price(columns, said):
    assert outcome(columns) == said


@pytest.mark.parametrize(
    ("columns", "said"),
    [
        ({"Volume": sizes(N), "id": ROWS}, "No column holds prices"),
        ({"Close": ["high"] * N}, "such as “high” and not prices. Write them as plain numbers such as 1234.5."),
        (
            {"Close": [""] * N, "x": PRICES},
            "is empty. Export the file again, with its prices, or choose “x”",
        ),
        ({"Price": ["high"] * N, "x": PRICES, "y": OTHER}, "Is the price in another column? x/y"),
    ],
)
def test_a_table_without_a_price(columns, said):
    assert said in outcome(columns)


def test_a_price_that_is_mostly_zero_stands_in_a_feed_of_trades():
    columns = {"price": blank_but(20, blank="0"), "settle": OTHER}
    assert (outcome(columns, trades=True), outcome(columns)[:7]) == ("price.", "settle.")


@pytest.mark.parametrize(
    ("times", "runs", "values", "taken"),
    [
        (None, 24, 96, "last"),
        (None, 25, 120, "close"),
        (None, 24, 95, "close"),
        (days(N) - ROWS + ROWS * 59 // N, 24, 96, "last"),
        (days(N) - ROWS + ROWS * 60 // N, 24, 96, "close"),
    ],
)
def test_yesterdays_close_stands_still_within_the_day(times, runs, values, taken):
    columns = {"close": 100.5 + ROWS * runs // N / 7, "last": 100.5 + ROWS * values // N / 7}
    assert outcome(columns if times is None else columns | {"date": times}).startswith(taken)


@pytest.mark.parametrize(("factor", "near"), [(2.9, True), (3.1, False), (1 / 2.9, True), (1 / 3.1, False)])
def test_quotes_lie_within_a_factor_of_three_of_the_price(factor, near):
    assert bool(price.named_quotes(survey_of(QUOTES | {"last": blank_but(20, factor * PRICES, "0")}))) == near


@pytest.mark.parametrize("junk", [marked(9, N, 1000.5, 2000.5), 7000 + ROWS, [0] * N])
def test_a_price_that_is_a_code_rules_out_no_quotes(junk):
    assert price.named_quotes(survey_of(QUOTES | {"last": junk})) == (0, 1)


@pytest.mark.parametrize(("trades", "both", "between"), [(10, 4, True), (9, 0, False), (10, 5, False)])
def test_trades_on_rows_of_their_own(trades, both, between):
    quoted = (trades <= ROWS) | (both > ROWS)
    columns = {"bid": np.where(quoted, PRICES, np.nan), "ask": np.where(quoted, PRICES + 0.1, np.nan)}
    survey = survey_of(columns | {"last": np.where(trades > ROWS, PRICES, 0)})
    assert [price.trades_between_quotes(survey, column) for column in (0, 2)] == [False, between]


@pytest.mark.parametrize(("distance", "near"), [(11, True), (12, False)])
@pytest.mark.parametrize("way", [1, -1])
def test_other_sides_are_sought_nearby(distance, near, way):
    columns = [("Close", PRICES), *((f"x{place}", PRICES) for place in range(1, distance)), ("Open", PRICES)]
    assert price.has_other_sides(survey_of(dict(columns[::way])), 0 if way == 1 else distance) == near


@pytest.mark.parametrize(
    ("values", "is_code"),
    [
        (np.resize([1, 90, 5, 70, 9, 50, 13, 30, 17, 99, 21, 77], N), True),
        (np.resize([1, 90, 5, 70, 9, 50, 13, 30, 17, 99, 21, 77, 3], N), False),
        (np.resize([1, 90, 5], 14), False),
        (np.resize([1, 90.5, 5], N), False),
        (np.resize([100, 101, 102, 101], N), False),
        (2000 + ROWS // 6, True),
        (2000 + 3 * (ROWS // 2), False),
    ],
)
def test_a_few_whole_numbers_in_no_order_are_codes(values, is_code):
    assert price.is_a_code(survey_of({"x": values}), 0) == is_code


@pytest.mark.parametrize(("before", "found"), [(3, True), (4, False)])
def test_the_first_four_columns_of_labels_are_tried_for_stacking(before, found):
    columns = {f"x{place}": marked(40 + place, N, "up", "down") for place in range(before)} | {"one": ["a"] * N}
    columns |= {"size": 7 + ROWS % 2, "y": marked(60, N, "AAA", "BBB"), "z": np.where(marked(60, N), PRICES, OTHER)}
    assert price.stacking_labels(survey_of(columns | {"Date": moment(ROWS)}), (before + 4,)) == [before + 2] * found


def test_a_given_price_is_one_column_or_two():
    assert price.given_prices(survey_of(QUOTES | {"MID": PRICES}), "mid") == (2,)
    assert price.given_prices(survey_of([PRICES + 0.1, PRICES]), "mid") == (1, 0)
    for name in ("none", "bid+ask+bid"):
        with pytest.raises(InputError, match="one column, or a bid and an ask"):
            price.given_prices(survey_of(QUOTES), name)
