"""Each figure that the terminal, the report and the tables give is the JSON's, on prices where they all differ."""

import html
import re

import numpy as np
import pandas as pd
import pytest

import urncore
from tests.series import after
from urncore.report.text import analysis_text, forecast_text

NUMBER = r"[−-]?\d[\d,]*(?:\.\d+)?"
PRICES = urncore.simulate_prices(0.2, 20, 6000, persistence=-0.08, drift=0.05, jump_size=1.3, seed=1).to_numpy()
SERIES = pd.Series(PRICES, after(np.random.default_rng(0).exponential(150, len(PRICES))))


def plain(report):
    """The report as lines of text: one for each row, figure and paragraph."""
    body = re.sub(r"\s+", " ", report[report.index("<body>") : report.index("<script>")])
    lines = re.sub("</(tr|div|h1|h2|h3)>", "\n", re.sub("</?span[^>]*>", "", body))
    return html.unescape(re.sub("<[^>]+>", " ", lines))


@pytest.fixture(scope="module")
def fit():
    return urncore.analyze(SERIES, cross_check=True)


@pytest.fixture(scope="module")
def forecast():
    return urncore.forecast(SERIES)


def assert_gives(text, label, *values):
    """The first figures after the label are these values, rounded to the digits that are shown."""
    found = re.search(rf"{label}(.*)", text)
    assert found, label
    written = re.findall(NUMBER, found[1])[: len(values)]
    for shown, value in zip(written, values, strict=True):
        digits = shown.replace(",", "").replace("−", "-")
        whole, _, decimals = digits.partition(".")
        last_place = 10.0 ** -len(decimals) if decimals else 10.0 ** (len(whole) - len(whole.rstrip("0") or "0"))
        assert float(digits) == pytest.approx(value, abs=0.51 * last_place), found[0]


def p_of(check):
    return max(check["p_value"], 0.001)


def assert_gives_the_checks(text, checks):
    labels = {"prices": "Prices", "directions": "Ups and downs alone", "long_range": "Beyond 8 moves"}
    labels |= {"stability": "Through time", "hours": "Through the day", "recent": "Latest third"}
    for key, label in labels.items():
        assert_gives(text, rf"{label} +[a-z ,]+p [<=]", p_of(checks[key]))


def assert_gives_the_calls(text, direction):
    (held,) = (each for each in direction["horizons"] if each["moves"] == direction["moves"])
    assert_gives(text, "Gain at once", held["gain"])
    assert_gives(text, "Gain one move late", held["late_gain"])
    guess, *others = direction["hit_rate"].values()
    assert_gives(text, "Next move called right", 100 * max(others), 100 * guess)


@pytest.mark.parametrize("shown", [analysis_text, lambda fit: plain(urncore.html_report(fit))])
def test_a_fit(fit, shown):
    text, result = shown(fit), fit.to_dict()
    checks, net, ticks, given = result["checks"], result["net_fit"], result["ticks"], result["input"]
    assert_gives_the_checks(text, checks)
    for key, label in {"paper": "κ as in the paper", "net": "bounce and drift"}.items():
        kappa = result["kappas"][key]
        assert_gives(text, rf"{label} \(N = 20\)", kappa["kappa_mean"], kappa["kappa_sd"])
    assert_gives(text, "allows for the last move", net["persistence"], net["drift"])
    assert_gives(" ".join(text.split()), "At lags 1 to 10", p_of(net["model_check"]))
    assert_gives(text, "Rows used", given["n_prices"], given["first_price"], given["last_price"])
    assert_gives(text, r"Ticks +(?=\d)", ticks["n_ticks"], checks["prices"]["n_moves"], ticks["n_blocks"], 20)
    classic = result["lo_mackinlay"]
    assert_gives(text, "MacKinlay .* a ratio of", classic["variance_ratio"], classic["horizon"], p_of(classic))


def test_the_terminals_intervals_and_correlations(fit):
    text, result = analysis_text(fit), fit.to_dict()
    for key, label in {"paper": "κ as in the paper", "net": "bounce and drift"}.items():
        assert_gives(text, rf"{label}  +{NUMBER} ± .*  ", *result["kappas"][key]["kappa_interval"])
    checks = result["checks"]
    links = [*checks["scales"], *checks["dates"]["parts"], *checks["hours"]["slots"]]
    rows = re.findall(rf"^ .*  +({NUMBER}  +{NUMBER} to +{NUMBER}) *(trend|reversal)?$", text, re.MULTILINE)
    for (figures, shows), link in zip(rows, links, strict=True):
        assert_gives(figures, "", link["correlation"], link["low"], link["high"])
        assert shows == {"momentum": "trend", "reversal": "reversal", None: ""}[link["shows"]]


def test_the_tables(fit):
    tables, result = urncore.tables(fit), fit.to_dict()
    scan = tables["n_scan"].set_index(["fit", "n_steps"])
    for key in ("paper", "net"):
        row, kappa = scan.loc[key, 20], result["kappas"][key]
        names = ["kappa_mean", "kappa_sd", "widened_by", "ln_bayes_factor"]
        assert row[names].tolist() == pytest.approx([kappa[name] for name in names])
        assert [row.kappa_low, row.kappa_high] == pytest.approx(kappa["kappa_interval"])
    assert tables["scales"].correlation.tolist() == [link["correlation"] for link in result["checks"]["scales"]]
    assert tables["ticks"].block.value_counts().eq(20).sum() == result["ticks"]["n_blocks"]
    assert tables["sampling_scan"].p_value[0] == result["checks"]["prices"]["p_value"]


@pytest.mark.parametrize("shown", [forecast_text, lambda forecast: plain(urncore.html_report(forecast))])
def test_a_forecast(forecast, shown):
    text, result = shown(forecast), forecast.to_dict()
    direction, volatility = result["direction"], result["volatility"]
    assert_gives_the_calls(text, direction)
    assert_gives(text, "Cost of a round trip", direction["cost"])
    rows = re.findall(rf"(?:{NUMBER} bp \({NUMBER} to {NUMBER}\) *){{2}}", forecast_text(forecast))
    for row, each in zip(rows, direction["horizons"], strict=True):
        gains = [(each[name], 1.96 * each[f"{name}_se"]) for name in ("gain", "late_gain")]
        assert_gives(row, "", *(gain + side * reach for gain, reach in gains for side in (0, -1, 1)))
    assert_gives(text, r"Next: [^)]*\)", *volatility["range_90"])
    for model, name in {"urn": "The urn", "ewma": "EWMA", "garch": "GARCH"}.items():
        gain, error = volatility["log_score_gain"][model], max(volatility["log_score_gain_se"][model], 0.001)
        assert_gives(text, rf"{name}  +(?=−?\d\.)", gain, error, 100 * volatility["coverage_90"][model])


def test_the_names_that_the_manual_calls_stable(fit, forecast):
    charts = urncore.figures(fit) | urncore.figures(forecast)
    stable = {"block_histogram": {"Data", "Urn", "Bernoulli"}, "autocorrelation": {"Data", "Urn", "Bernoulli"}}
    stable["gains"] = {"At once", "Late", "Cost"}
    for key, names in stable.items():
        assert names <= {trace.name for trace in charts[key].data}
