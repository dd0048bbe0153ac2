import pytest

import urncore
from tests.series import bouncing, csv_of, lines
from urncore.report.provenance import provenance, reading_facts
from urncore.words.quantities import unbroken


def facts_of(text, **options):
    analysis = urncore.analyze(text.encode(), **options)
    return " | ".join([provenance(analysis), *(text for _, text in reading_facts(analysis))])


@pytest.mark.parametrize(
    ("text", "options", "phrase"),
    [
        (lines("2021-01-08 00:00:{i:02},{p}", "time,price"), {}, "2021-01-08 00:00:00 to 00:00:11"),
        (lines("{d},{p},2{p}", "date,AAA,BBB"), {"symbol": "AAA"}, "the others' columns are left out"),
        (lines("{d},{p}", "date,close"), {"n_steps": 10}, "in 1 block of 10"),
        ("price\n1674100\n1674250.5\n", {}, "1,674,100 → 1,674,250.5"),
    ],
)
def test_what_was_read_is_worded_truly(text, options, phrase):
    assert phrase in facts_of(text, **options)


@pytest.mark.parametrize(("name", "traded"), [("price", True), ("quote", False)])
def test_a_column_of_quotes_is_not_called_trades(name, traded):
    rows = ((1_700_000_000 + 9 * row + row**2 % 7, f"{price:.4f}") for row, price in enumerate(bouncing(3000)))
    assert ("trade" in urncore.analyze(csv_of(f"time,{name}", rows).encode()).summary) == traded


def test_a_p_value_stays_on_one_line():
    assert unbroken("a walk's (p < 0.001).").split(" ") == ["a", "walk's", "(p\u00a0<\u00a00.001)."]
