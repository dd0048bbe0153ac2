"""What the visitor has chosen outlasts their next action."""

import io

import pandas as pd
import pytest

from tests.series import directions, every, lines, prices_of, trades_csv
from tests.ui.pages import checked, choose, labelled, show, text_of, upload, upload_together, visit
from urncore.ui.router import page_path

pytestmark = pytest.mark.slow
BARS = lines("{d:%Y-%m-%d},{o},{h},{l},{p}", "Date,Open,High,Low,Close")


def test_an_earlier_file_dropped_again_with_an_unreadable_one_keeps_its_place_and_its_corrections():
    app = choose(show(upload(visit("fit"), BARS), "prices"), "Price column", "Open")
    upload_together(app, {"prices.csv": BARS, "broken.csv": b"\x89PNG"})
    assert (labelled(app.selectbox, "Data in use").value, "prices from Open" in text_of(app)) == ("1", True)


def test_a_range_of_dates_outlasts_a_change_of_the_price_column():
    app = show(upload(visit("fit"), BARS), "prices")
    start = BARS.splitlines()[5][:10]
    checked(labelled(app.text_input, "Everything before").set_value(start).run())
    assert f"Only from {start}" in text_of(choose(app, "Price column", "Open"))


def test_undo_on_one_sheet_leaves_the_others():
    frame = pd.DataFrame(
        {"Open": every(prices_of(directions(200))), "Close": every(prices_of(directions(200, seed=1)))}
    )
    with pd.ExcelWriter(book := io.BytesIO()) as writer:
        for name in "AB":
            frame.to_excel(writer, sheet_name=name)
    app = choose(show(upload(visit("fit"), book.getvalue(), "book.xlsx"), "prices"), "Price column", "Open")
    app = choose(choose(app, "Sheet or table", "B"), "Price column", "Open")
    checked(labelled(app.button, "Undo my changes").click().run())
    assert "prices from Close" in text_of(app)
    assert "prices from Open" in text_of(choose(app, "Sheet or table", "A"))


def test_hours_that_were_refused_are_not_said_to_be_in_force():
    app = show(upload(visit("fit"), trades_csv(directions(300))), "prices")
    checked(next(box for box in app.text_input if "hours" in box.label).set_value("noon").run())
    assert ("Not applied: only noon" in text_of(app), "Only noon" in text_of(app)) == (True, False)


def test_forecast_opens_on_what_was_uploaded_on_compare():
    app = upload(visit("compare"), trades_csv(directions(700)), "mine.csv")
    assert "mine.csv" in text_of(checked(app.switch_page(page_path("forecast")).run()))
