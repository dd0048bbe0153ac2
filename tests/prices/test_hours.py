import numpy as np
import pandas as pd
import pytest

import urncore
from tests.series import csv_of, every, jumps, prices_of, read
from urncore.command.run import run
from urncore.evidence.sampling_scan import scan_samplings
from urncore.prices.clock.hours import DailyHours

BARS = every(prices_of(jumps(10 * 288 - 1)), "5min")


def counted_by_hand(kept):
    moves = [now - last for last, now, a, b in zip(BARS, BARS[1:], kept, kept[1:], strict=False) if a and b]
    return sum(kept), [round(4 * move) for move in moves]


@pytest.mark.parametrize(
    ("span", "minutes"),
    [
        ("09:30-16:00", range(570, 960)),
        (" 9 – 16 ", range(540, 960)),
        ("22:00-06:00", [*range(1320, 1440), *range(360)]),
        ("18:00-24:00", range(1080, 1440)),
        ("18:00-00:00", range(1080, 1440)),
        ("00:00-24:00", range(1440)),
        ("09:30:01-16:00:01", range(571, 961)),
    ],
)
def test_those_hours_are_kept_and_no_move_crosses_the_others(span, minutes):
    analysis = urncore.analyze(BARS, hours=span, tick_size=0.25)
    n_prices, moves = counted_by_hand([60 * time.hour + time.minute in minutes for time in BARS.index])
    assert (len(analysis.series.prices), analysis.ticks.moves.tolist()) == (n_prices, moves)
    assert analysis.evidence.n_moves == scan_samplings(analysis.series)[0].check.n_moves == len(moves)


def test_a_night_without_rows_is_no_move_either():
    session = BARS.between_time("10:00", "15:00")
    assert urncore.analyze(session, hours="09:30-16:00").evidence.n_moves == len(session) - 10


def test_clock_times_alone_will_do():
    day = [(f"{hour:02d}:{minute}:00", 100 + hour + minute / 100) for hour in range(8, 18) for minute in (10, 40)]
    series = read(csv_of("time,price", day + [(time, price + 8) for time, price in day]), hours="09:30-11:00")
    assert series.prices.tolist() == [109.4, 110.1, 110.4, 117.4, 118.1, 118.4]
    assert series.gaps.tolist() == [False, False, True, False, False]


@pytest.mark.parametrize("span", ["09:30", "9am-4pm", "25:00-26:00", "09:61-10:00", "10:00-10:00", "", 9])
def test_a_bad_span_is_shown_a_good_one(span):
    with pytest.raises(urncore.InputError, match="09:30-16:00"):
        urncore.analyze(BARS, hours=span)


def test_hours_that_cannot_work_say_why():
    with pytest.raises(urncore.InputError, match="use hours, as in 09:30-16:00"):
        urncore.analyze(BARS, start="09:30")
    with pytest.raises(urncore.InputError, match="needs dates or times"):
        urncore.analyze(BARS.to_numpy(), hours="9-16")
    with pytest.raises(urncore.InputError, match="all at 00:00"):
        urncore.analyze(every(BARS.to_numpy()), hours="9-16")
    assert urncore.analyze(BARS, hours="9-16", sample="1d").summary.startswith("Those hours hold 0 moves")


@pytest.mark.parametrize(("days", "verdict"), [(4, "too_little_data"), (5, "steady")])
def test_the_chart_by_hour_needs_five_days(days, verdict):
    hours = urncore.analyze(every(prices_of(jumps(1440 * days - 1)), "min")).to_dict()["checks"]["hours"]
    assert (hours["verdict"], [slot["start"] for slot in hours["slots"]][9:10]) == (verdict, ["09:00"] * (days - 4))


def test_the_cost_is_the_spread_in_those_hours():
    half = np.where(BARS.index.hour < 8, 2.5, 0.25)
    quotes = pd.DataFrame({"bid": BARS - half, "ask": BARS + half})
    costs = [urncore.forecast(quotes, hours=span).to_dict()["direction"]["cost"] for span in ("0-8", None)]
    assert costs == pytest.approx([10, 1], rel=0.02)


def test_the_terminal_and_the_report_name_the_filter(tmp_path, capsys):
    BARS.to_csv(path := tmp_path / "bars.csv")
    assert run(["fit", str(path), "--hours", "09:30-16:00", "--report", str(report := tmp_path / "r.html")]) == 0
    assert "Only 09:30-16:00 of each day, by the file" in capsys.readouterr().out
    assert "Only 09:30-16:00 of each day, by the file" in report.read_text(encoding="utf-8")


def test_epoch_times_are_named_as_utc_and_can_be_filtered_in_an_exchanges_time_through_a_change_of_the_clocks():
    times = pd.date_range("2024-03-05", "2024-03-15", freq="5min", tz="UTC")
    prices = 5000 + np.random.default_rng(0).standard_normal(len(times)).cumsum().round(2)
    table = pd.DataFrame({"time": times.as_unit("s").astype(int), "close": prices}).to_csv(index=False).encode()
    assert urncore.analyze(table).series.reading.clock == "UTC"
    local = pd.Series(prices, times.tz_convert("America/New_York")).between_time("09:30", "16:00", inclusive="left")
    series = urncore.analyze(table, time_zone="America/New_York", hours="09:30-16:00").series
    assert (series.prices.tolist(), series.reading.clock) == (local.tolist(), "New York time")
    assert series.times.tolist() == local.index.tz_localize(None).tolist()


def test_times_without_a_zone_are_not_moved():
    moved, plain = urncore.analyze(BARS, time_zone="Asia/Tokyo").series, urncore.analyze(BARS).series
    assert (moved.times.tolist(), "were not moved" in moved.reading.notes[-1]) == (plain.times.tolist(), True)


@pytest.mark.parametrize(
    ("in_force", "chosen", "within", "others"),
    [
        ("09:30-16:00", "11-13", "11:00-13:00", "09:30-11:00,13:00-16:00"),
        ("09:30-16:00", "9-10", "09:30-10:00", "10:00-16:00"),
        ("22-6", "23-24", "23:00-24:00", "00:00-06:00,22:00-23:00"),
        ("0-24", "8-16", "08:00-16:00", "16:00-08:00"),
    ],
)
def test_chosen_hours_and_the_others_stay_within_those_in_force(in_force, chosen, within, others):
    parts = [DailyHours.parse(in_force).narrowed(DailyHours.parse(chosen), rest) for rest in (False, True)]
    assert [str(part) for part in parts] == [within, others]
    assert [DailyHours.parse(str(part)) for part in parts] == parts
