"""Whatever its record adds, a history gets the answers of its clean twin, from every function."""

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import urncore
from tests.spoiling import MONTH, N, as_file, contract_code, future, history, set_aside, share, table

# Far enough apart that no two faults touch, and from the second row to the last but one.
ROWS = st.lists(st.sampled_from([1, *range(45, N - 40, 63), N - 9, N - 2]), min_size=3, max_size=3, unique=True)


@st.composite
def spoiled(draw):
    """A clean table, and the same history with events that a column states and with extra rows that are no prices."""
    true = history(draw(st.sampled_from([-0.25, 0, 0.25])), draw(st.integers(0, 10**6)))
    at_split, at_misprint, at_zero = draw(ROWS)
    ratio = draw(st.sampled_from([1, 2, 1.25, 0.5, 1 / 35, 7]))
    held = share(true, draw(st.sampled_from([0, 21, 63])), draw(st.floats(0.015, 0.05)), {at_split + 1: ratio})
    layouts = [
        {"Adj Close": true},
        {"Dividends": held.paid, "Stock Splits": np.where(held.splits == 1, 0, held.splits)},
        {"Distribution": np.where(held.paid > 0, held.paid, np.nan), "split_factor": 1 / held.splits},
        {"adj_factor": held.factor / held.factor[0]},
        {"RET": np.append(np.nan, true[1:] / true[:-1] - 1)},
    ]
    frame = table(Close=held.close, **draw(st.sampled_from(layouts)), Volume=1000.0)
    strays = list(range(10, N, 42)) * draw(st.booleans())
    extra = dict.fromkeys(strays, 1.06) | {at_zero: 0, at_misprint: draw(st.sampled_from([0.01, 0.1, 0.5, 2, 100]))}
    for row, factor in extra.items():  # each repeats the row before it, but for its price and its events
        copy = frame.loc[row].copy()
        copy["Close"] *= factor
        copy[copy.index.isin(["Dividends", "Stock Splits", "Distribution", "split_factor", "RET"])] = 0
        copy["Volume"] = np.nan if row in strays else 1000
        frame.loc[row + 0.5] = copy
    frame = frame.sort_index()
    return table(Close=true), frame[::-1] if draw(st.booleans()) else frame


def answers(frame, **options):
    fit, forecast = (job(as_file(frame), **options).to_dict() for job in (urncore.analyze, urncore.forecast))
    figures = [fit["kappas"][key]["kappa_mean"] for key in ("paper", "net")]
    figures += [fit["checks"]["scales"][0]["correlation"], *forecast["volatility"]["range_90"]]
    (compared,) = urncore.compare([as_file(frame)], **options)["verdict"]
    return (fit["verdict"], compared, fit["input"]["n_prices"]), figures


@pytest.mark.usefixtures("usual_garch", "without_calls")
@settings(max_examples=40, suppress_health_check=["function_scoped_fixture"])
@given(spoiled(), st.sampled_from([{}, {}, {"sample": "1w", "n_steps": 5}, {"start": "2017-01-01"}]))
def test_a_spoiled_history_gets_its_twins_verdict_kappa_figure_and_range(twins, options):
    (words, figures), (clean_words, clean_figures) = answers(twins[1], **options), answers(twins[0], **options)
    assert words == clean_words
    assert figures == pytest.approx(clean_figures, abs=1e-6)


@pytest.mark.usefixtures("usual_garch", "without_calls")
@settings(max_examples=10, suppress_health_check=["function_scoped_fixture"])
@given(st.integers(0, 10**6), st.sampled_from(["Contract", "Symbol", "Month", "instrument_id"]), st.integers(8, 70))
def test_a_continuous_future_gets_the_answers_of_its_moves_within_contracts(seed, name, days):
    contracts = np.arange(N) // days
    changes = np.diff(np.log(history(0.2, seed)), prepend=0) * (np.diff(contracts, prepend=0) == 0)
    true = np.exp(changes.cumsum())
    premiums = np.random.default_rng(seed).normal(0, 0.05, contracts[-1] + 1)
    codes = 7000 + contracts if name == "instrument_id" else [contract_code(number) for number in contracts]
    frame = table(Close=true * np.exp(premiums[contracts] - premiums[-1]), **{name: codes})
    (words, figures), (clean_words, clean_figures) = answers(frame), answers(table(Close=true))
    assert (words, figures) == (clean_words, pytest.approx(clean_figures, abs=1e-6))


@settings(max_examples=40)
@given(
    st.integers(0, 10**6), st.sampled_from([0.002, 0.02, 0.06]), st.sampled_from([3, 5, 30]), st.sampled_from([2, 6])
)
def test_nothing_is_set_aside_of_a_sound_history(seed, size, tails, decimals):
    rng = np.random.default_rng(seed)
    close = (300 * np.exp(size * rng.standard_t(tails, 600).cumsum())).round(decimals)
    assume(close.min() > 0)
    volume = np.where(rng.random(600) < 0.05, 0, 900)
    assert set_aside(table(Close=close, Volume=volume, Dividends=0, **{"Adj Close": close})) == {}


def test_the_record_is_of_the_period_in_use_and_the_input_is_in_the_files_own_prices():
    held = share(history())
    close = np.where(np.isin(np.arange(N), [100, 1000]), 0, held.close.round(2))
    frame = table(Close=close, Dividends=held.paid.round(4))
    assert set_aside(frame) == {"zero_prices": (2, 0), "dividends": (0, N // 21)}
    found = urncore.analyze(as_file(frame), end=frame.Date[499].date()).to_dict()["input"]
    assert (found["n_prices"], found["first_price"], found["last_price"]) == (499, close[0], close[499])
    assert found["set_aside"] == [
        {"code": "zero_prices", "rows": 1, "moves": 0, "lines": [102]},
        {"code": "dividends", "rows": 0, "moves": 23, "lines": list(range(22, 22 + 21 * 20, 21))},
    ]
    assert set_aside(frame, lines="2-20") == {}


def test_the_summary_ends_with_the_other_verdict_which_the_switches_give():
    cleaned = urncore.analyze(future())
    assert (cleaned.verdict, cleaned.summary.endswith("As the file stands, they reverse.")) == ("no_memory", True)
    as_it_stands = urncore.analyze(future(), leave_out="none")
    assert (as_it_stands.verdict, "file stands" in as_it_stands.summary) == ("reversal", False)
    assert "file stands" not in urncore.analyze(np.append(history(), 0)).summary


def test_each_switch_has_its_own_kind():
    frame = future()
    frame.loc[[100, 200], "Close"] = 0, 900
    everything = {"zero_prices": (1, 0), "bad_prints": (1, 0), "rolls": (0, MONTH[-1])}
    assert set_aside(frame) == set_aside(frame, leave_out=["rolls"]) == everything
    for options, code in (({"drop_zeros": False}, "zero_prices"), ({"leave_out": "splits"}, "rolls")):
        assert everything.keys() - set_aside(frame, **options).keys() == {code}
    assert "bad_prints" not in set_aside(frame, drop_bad_prints=False)
    with pytest.raises(urncore.InputError, match="no_volume"):
        urncore.analyze(frame, leave_out="holidays")


def test_ticks_allow_for_a_dividend_in_the_files_own_ticks():
    moves = np.random.default_rng(0).choice([-1, 1, 2], N)
    paid = np.where(np.arange(N) % 50 == 49, 0.4, 0)
    frame = table(Close=(30 + np.cumsum(0.01 * moves - paid)).round(2), Dividends=paid)
    analysis = urncore.analyze(frame)
    assert (analysis.ticks.tick_size, analysis.ticks.moves.tolist()) == (0.01, moves[1:].tolist())
    adjusted = urncore.tables(analysis)["prices"]["adjusted"]
    assert np.diff(np.log(adjusted)) == pytest.approx(np.log((frame.Close + paid)[1:].to_numpy() / frame.Close[:-1]))
