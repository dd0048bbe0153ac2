import numpy as np
import pandas as pd
import pytest

import urncore
from tests.evidence.test_direction import PULLED
from tests.series import every, jumps, prices_of, trades_csv
from urncore.command.run import run

pytestmark = pytest.mark.usefixtures("without_volatility", "fewer_draws")


def test_the_tables_of_a_fit_hold_its_numbers_with_their_times():
    moves = jumps(3000)
    prices = every(prices_of(moves), "min")
    analysis = urncore.analyze(prices, mcmc=True)
    found = urncore.tables(analysis)
    assert set(found) > {"prices", "ticks", "draws", "paper_table", "n_scan", "sampling_scan", "scales", "dates"}
    assert found["scales"].correlation.tolist() == [
        each["correlation"] for each in analysis.to_dict()["checks"]["scales"]
    ]
    assert found["prices"].set_index("time").price.to_dict() == prices.to_dict()
    assert found["ticks"].groupby("time").step.sum().to_dict() == dict(zip(prices.index[1:], moves, strict=True))
    assert found["draws"].kappa.mean() == pytest.approx(analysis.fit.posterior.mean, abs=0.01)
    at_twenty = found["n_scan"].query("n_steps == 20").set_index("fit").kappa_mean
    assert dict(at_twenty) == pytest.approx({"paper": analysis.fit.posterior.mean, "net": analysis.net.posterior.mean})


def test_a_short_series_without_times_has_fewer_tables():
    found = urncore.tables(urncore.analyze(prices_of(jumps(8))))
    assert (set(found), "time" in found["prices"]) == ({"prices", "ticks", "move_sizes"}, False)


def test_the_calls_add_up_to_the_reported_gain_and_can_be_checked_against_the_prices():
    prices = every(PULLED, "h")
    result = urncore.forecast(prices)
    calls, direction = urncore.tables(result)["calls"], result.to_dict()["direction"]
    (reported,) = [horizon for horizon in direction["horizons"] if horizon["moves"] == direction["moves"]]
    assert (calls.gain.mean(), calls.late_gain.mean()) == pytest.approx((reported["gain"], reported["late_gain"]))
    assert calls.price.tolist() == prices[calls.time].tolist()
    held = 1e4 * calls.call * np.log(calls.price.shift(-direction["moves"]) / calls.price)
    assert held.corr(calls.gain) > 0.99


def test_the_command_writes_the_same_tables_and_replaces_nothing(tmp_path, capsys):
    source, folder = tmp_path / "trades.csv", tmp_path / "new" / "out"
    source.write_bytes(trades_csv(jumps(1500)))
    assert run(["forecast", str(source), "--tables", str(folder)]) == 0
    expected = urncore.tables(urncore.forecast(source))
    assert {path.stem for path in folder.iterdir()} == set(expected)
    np.testing.assert_allclose(pd.read_csv(folder / "calls.csv").gain, expected["calls"].gain)
    (folder / "prices.csv").write_text("mine")
    (folder / "ticks.csv").unlink()
    assert run(["fit", str(source), "--tables", str(folder)]) != 0
    assert "Give --tables a new or an empty folder" in capsys.readouterr().err
    assert ((folder / "prices.csv").read_text(), (folder / "ticks.csv").exists()) == ("mine", False)


def test_both_results_carry_their_headline():
    for result, start in (
        (urncore.analyze(PULLED), "These prices reverse"),
        (urncore.forecast(PULLED), "A gain, if you could"),
    ):
        assert result.headline == result.to_dict()["headline"]
        assert result.headline.startswith(start)
