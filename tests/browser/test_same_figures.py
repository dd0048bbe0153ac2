"""Each figure on the pages is that of the JSON that they offer."""

import json

from tests.report.test_same_figures import SERIES, assert_gives, assert_gives_the_calls, assert_gives_the_checks


def text_of(visitor):
    return " ".join(visitor.answer.inner_text().split())


def test_fit_and_forecast(visitor):
    page = visitor.open_file("a.csv", SERIES.rename("price").rename_axis("time").to_csv().encode())
    visitor.uses("a.csv", "6,001 prices")
    visitor.settle()
    text = text_of(visitor)
    with visitor.popover("Download"):
        result = json.loads(visitor.download("Result (JSON)").read_bytes())
    assert text.startswith(f"{result['headline']} {result['summary']}")
    assert_gives(text, "Tickified:", result["ticks"]["n_ticks"], result["ticks"]["tick_size"])
    for key, label in {"paper": "κ as in the paper", "net": "bounce and drift"}.items():
        assert_gives(text, label, result["kappas"][key]["kappa_mean"], result["kappas"][key]["kappa_sd"])
    visitor.step("memory")
    text, classic = text_of(visitor).partition("The checks")[2], result["lo_mackinlay"]
    assert_gives_the_checks(text, result["checks"])
    assert_gives(text, "MacKinlay .* a ratio of", classic["variance_ratio"], classic["horizon"], classic["p_value"])

    visitor.go("Forecast")
    result = json.loads(visitor.download("Result (JSON)").read_bytes())
    assert_gives_the_calls(text_of(visitor), result["direction"])
    page.locator("[role=radio]", has_text="Volatility").click()
    visitor.sees("Next: … Range held")
    text, volatility = text_of(visitor), result["volatility"]
    assert_gives(text, r"Next: [^)]*\)", *volatility["range_90"])
    for model, name in {"urn": "The urn", "ewma": "EWMA", "garch": "GARCH"}.items():
        figures = volatility["log_score_gain"][model], max(volatility["log_score_gain_se"][model], 0.001)
        assert_gives(text, rf"{name} (?=−?\d\.)", *figures, 100 * volatility["coverage_90"][model])
