import io
import re
import zipfile

import numpy as np
import pandas as pd
import pytest

import urncore
from tests.reading.test_ranking import sheet, walk
from tests.series import analyze_moves, csv_of, directions, jumps, lines, moment, prices_of, trades_csv
from tests.spoiling import future
from tests.ui.pages import checked, choose, labelled, show, text_of, upload, upload_together, visit
from urncore.examples import EXAMPLES
from urncore.ui import workspace
from urncore.ui.address import STEPS
from urncore.words.kappa.kappas import estimate, odds

pytestmark = pytest.mark.slow


def shown_cards(app):
    return [button.key.removeprefix("show_") for button in app.button if button.label.endswith(", shown")]


def two_columns(n=900):
    return csv_of(
        "time,price,other",
        zip(map(moment, range(n + 1)), prices_of(jumps(n)), prices_of(jumps(n, 0.7, 1)), strict=True),
    )


@pytest.mark.parametrize("name", EXAMPLES)
def test_examples_show_the_librarys_answer_with_both_kappas_and_say_if_they_are_simulated(name):
    app, analysis = visit("fit", example=name), urncore.analyze(EXAMPLES[name].file, **EXAMPLES[name].options)
    text = text_of(app)
    assert (analysis.summary in text, analysis.kappa_summary in text) == (True, True)
    assert all(estimate(kappa, 2) in text for kappa in analysis.kappas.both)
    assert (odds(analysis.kappas.opening) in text, len(re.findall("No odds|that it is (?:not )?zero", text))) == (
        True,
        1,
    )
    assert ("Simulated data" in text) == (name not in ("sp500", "wti", "wti_monthly", "vix", "crude"))
    assert shown_cards(app) == ["fit", analysis.kappas.opening.key]


def test_the_chosen_kappa_and_the_mode_stay_with_their_file():
    app = show(upload(visit("fit"), trades_csv(jumps(5000))), "paper")
    checked(show(app, "ticks").segmented_control[0].set_value("sign").run())
    assert shown_cards(show(app, "fit")) == ["fit", "paper"]
    assert f"jumps not split {estimate(analyze_moves(jumps(5000), mode='sign').kappas.paper, 2)}" in text_of(app)
    assert shown_cards(upload(app, trades_csv(jumps(3000)), "other.csv")) == ["fit", "net"]
    assert show(app, "ticks").segmented_control[0].value == "split"


def test_each_stage_is_worked_out_again_only_when_its_own_inputs_change(monkeypatch):
    app = show(show(upload(visit("fit"), trades_csv(jumps(3000))), "memory"), "ticks")
    for stage in ("open_table", "Catalogue", "examine_series", "scan_samplings"):
        monkeypatch.setattr(workspace, stage, lambda *_, stage=stage: pytest.fail(f"{stage} ran again"))
    checked(app.segmented_control[0].set_value("sign").run())
    monkeypatch.setattr(workspace, "prepare", lambda *_, **__: pytest.fail("tickified again"))
    checked(labelled(app.number_input, "N").set_value(10).run())
    show(choose(app, "Method", "autocorrelation"), "memory")
    assert "jumps not split, by autocorrelation" in text_of(show(app, "fit"))
    assert labelled(app.number_input, "Block length N").value == 10


def test_a_tick_size_belongs_to_one_series():
    rows = [("A", price) for price in prices_of(directions(900))] + [("B", p) for p in prices_of(directions(800), 0.01)]
    app = show(upload(visit("fit"), csv_of("symbol,price", rows)), "ticks")
    assert labelled(app.number_input, "Tick size").placeholder == "0.25 (detected)"
    checked(labelled(app.number_input, "Tick size").set_value(0.125).run())
    assert "1,800 steps of 0.125" in text_of(app)
    assert "800 steps of 0.01" in text_of(choose(app, "Instrument", "B"))
    assert "1,800 steps of 0.125" in text_of(choose(app, "Instrument", "A"))


def test_a_tick_size_that_cannot_be_used_is_mended_where_it_was_typed():
    app = show(upload(visit("fit"), trades_csv(jumps(900))), "ticks")
    checked(labelled(app.number_input, "Tick size").set_value(-1.0).run())
    assert ("must be a positive number" in text_of(app), shown_cards(app)) == (True, ["ticks"])
    assert checked(labelled(app.number_input, "Tick size").set_value(0.25).run()).title[0].value == "No memory detected"


def test_corrections_outlast_a_change_of_encoding_and_go_with_undo_or_with_the_file():
    def corrected():
        app = choose(show(upload(visit("fit"), two_columns()), "prices"), "Price column", "other")
        return choose(choose(app, "Sample by the clock", "timestamp"), "Encoding", "utf-8")

    app = corrected()
    assert ("901 prices from other" in text_of(app), "The last price at each" in text_of(app)) == (True, True)
    checked(labelled(app.button, "Undo my changes").click().run())
    choose(app, "Encoding", "utf-8")
    assert ("901 prices from price" in text_of(app), "The last price at each" in text_of(app)) == (True, False)
    app = checked(corrected().button(key="remove").click().run())
    assert "901 prices from price" in text_of(upload(app, two_columns()))


def test_a_file_said_to_be_newest_first_is_read_backwards():
    prices = prices_of(jumps(900))
    app = choose(
        show(upload(visit("fit"), csv_of("price", zip(prices))), "prices"), "The file is arranged", "newest_first"
    )
    forwards, backwards = (estimate(urncore.analyze(each).kappas.paper, 2) for each in (prices, prices[::-1]))
    assert (forwards in text_of(show(app, "fit")), backwards in text_of(app)) == (False, True)


def test_a_correction_waits_while_it_does_not_apply():
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr("a.csv", two_columns())
        archive.writestr("b.csv", two_columns(500))
    app = choose(show(upload(visit("fit"), packed.getvalue(), "both.zip"), "prices"), "Price column", "other")
    assert "501 prices from price" in text_of(choose(app, "Sheet or table", "b.csv"))
    assert "901 prices from other" in text_of(choose(app, "Sheet or table", "a.csv"))
    checked(labelled(app.number_input, "Header line (0 for none)").set_value(2).run())
    assert "There is no column" not in text_of(app)
    assert "901 prices from other" in text_of(
        checked(labelled(app.number_input, "Header line (0 for none)").set_value(1).run())
    )


@pytest.mark.parametrize(
    ("files", "kept", "notice"),
    [
        ({"a.csv": jumps(900), "b.csv": jumps(900, seed=1)}, ["a.csv", "b.csv"], "do not make one series"),
        ({"bad.csv": None, "a.csv": jumps(900), "b.csv": jumps(900)}, ["bad.csv", "a.csv and 1 more"], "“bad.csv”"),
    ],
)
def test_files_that_do_not_join_are_kept_apart_and_a_bad_one_blocks_nothing(files, kept, notice):
    app = upload_together(visit("fit"), {name: b" " if m is None else trades_csv(m) for name, m in files.items()})
    assert labelled(app.selectbox, "Data in use").options[: -len(EXAMPLES)] == kept
    assert (notice in text_of(app), "901 prices from price" in text_of(app)) == (True, True)


def test_a_bad_file_after_a_good_one_shows_no_result():
    app = upload(upload(visit("fit"), trades_csv(directions(3000))), b"%PDF-1.7", "scan.csv")
    assert ("scan.csv: The file is a PDF" in text_of(app), "κ" in text_of(app)) == (True, False)


def test_a_question_opens_on_prices_and_too_little_data_gets_an_n():
    app = upload(visit("fit"), lines("{d:%Y-%m-%d},{p},2{o}", "Date,Gold,Platinum"))
    assert ("1201.5 1203.25 1202.75" in text_of(app), shown_cards(app)) == (True, ["prices"])
    checked(app.button(key="use_1").click().run())
    assert (app.title[0].value, "12 prices from Platinum" in text_of(app)) == ("Too little data to tell", True)
    assert "κ net of" in text_of(labelled(upload(app, trades_csv(directions(150))).button, "Use N = 15").click().run())


@pytest.mark.parametrize(
    "moves", [[1] * 300, [1, -1] * 150, jumps(300), [0] * 9, [1]], ids=lambda moves: str(moves[:2])
)
def test_every_step_that_is_offered_copes(moves):
    app = upload(visit("fit"), trades_csv(moves))
    offered = [step for step in STEPS if not app.button(key=f"show_{step}").disabled]
    assert [shown_cards(show(app, step))[0] for step in offered] == offered
    assert ("fit" in offered, "memory" in offered) == (len(moves) > 100 and min(moves) < 0,) * 2


@pytest.mark.parametrize("n_moves", [25, 99])
def test_a_hundred_rows_have_no_verdict_but_show_their_wide_posterior(n_moves):
    app = upload(visit("fit"), trades_csv(directions(n_moves)))
    assert (app.title[0].value, shown_cards(app)) == ("Too little data to tell", ["prices"])
    assert float(text_of(show(app, "fit")).split("± ")[-1].split()[0]) > 0.15


def test_an_untestable_series_opens_on_its_rows_and_the_control_that_mends_it():
    rows = [(5 + row % 2, 100 + 900 * (row % 2) + 0.25 * level) for row, level in enumerate(np.cumsum(jumps(900)))]
    app = upload(visit("fit", step="memory"), csv_of("size,price", rows))
    assert (app.title[0].value, shown_cards(app)) == ("Check the data first", ["prices"])
    assert ("may be named in “size”" in text_of(app), "bad prints" in text_of(app)) == (True, False)
    assert choose(app, "Symbol column", "size").title[0].value == "No memory detected"


def test_one_switch_shows_the_file_as_it_stands_and_the_finer_controls_follow():
    app = show(upload(visit("fit"), future().to_csv(index=False)), "prices")
    assert (app.title[0].value, "Allowing for 71 rolls" in text_of(app)) == ("No memory detected", True)
    checked(app.toggle[0].set_value(True).run())
    assert ("reverse" in app.title[0].value, "Nothing is set aside" in text_of(app)) == (True, True)
    assert "--no-drop-zeros --no-drop-bad-prints --leave-out=none" in text_of(app)
    kinds = labelled(app.pills, "Set aside, where they are found")
    assert kinds.value == []
    checked(kinds.set_value(["rolls"]).run())
    assert (app.title[0].value, app.toggle[0].value) == ("No memory detected", False)
    assert "Keeping any zero prices" in text_of(app)
    checked(app.button(key="drop_0").click().run())
    assert ("Keeping any" in text_of(app), "--no-drop" in text_of(app)) == (False, False)
    assert not visit("fit", example="sp500").toggle


def test_a_guess_has_its_undo_and_the_time_can_be_a_date_with_a_clock():
    rows = {"Date": "01/02/2024", "Opened": "08:00", "Filled": pd.date_range("09:00", periods=400, freq="min").time}
    app = show(upload(visit("fit"), sheet(rows | {"Price": walk(0)})), "prices")
    assert "2024-01-02 09:00:00 to 15:39:00" in text_of(choose(app, "Time column", "Date+Filled"))
    checked(labelled(app.button, "Read them day first").click().run())
    assert "2024-02-01 09:00:00 to 15:39:00" in text_of(app)


def test_rows_of_another_kind_are_set_aside_and_named():
    late = np.arange(3001) % 50 == 7
    rows = zip(map(moment, range(3001)), prices_of(directions(3000)) + 8 * late, np.where(late, "Z", "@"), strict=True)
    app = upload(visit("fit"), csv_of("time,price,cond", rows))
    assert "2,941 prices" in text_of(app)
    assert "60 rows of another kind, with “Z” in “cond” (lines 9, 59" in text_of(show(app, "prices"))
    app.selectbox(key="where_column_1").select("cond").run()
    checked(labelled(app.multiselect, "Values to keep").select("Z").run())
    assert "60 prices" in text_of(app)
