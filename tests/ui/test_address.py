from dataclasses import replace

import pytest

import urncore
from urncore.charts.explore import View
from urncore.model.market import Recipe
from urncore.report.command_line import snippet
from urncore.ui.address import Address, as_query, parse, parse_view

ELSEWHERE = Address(View(-0.2, 7), Recipe(0.1, spread=2), "3", "ticks", "net", "steps", "direction", 12, "10s")


@pytest.mark.parametrize("page", ["explore", "simulate", "fit", "forecast", "compare"])
@pytest.mark.parametrize("address", [Address(), ELSEWHERE])
@pytest.mark.parametrize("last", [Address(), ELSEWHERE])
def test_a_pages_own_url_gives_the_same_url_whatever_came_before(page, address, last):
    query = as_query(page, address)
    assert as_query(page, parse(page, query, last)) == query


def test_a_url_that_names_no_data_carries_on_and_one_that_does_says_everything():
    assert parse("fit", {}, ELSEWHERE) == ELSEWHERE
    assert parse("forecast", {"view": "volatility"}, ELSEWHERE) == replace(ELSEWHERE, view="volatility")
    assert parse("fit", {"example": "wti"}, ELSEWHERE) == Address(
        ELSEWHERE.model, ELSEWHERE.recipe, "wti", view="direction"
    )
    assert parse("explore", {"n_steps": "500"}, ELSEWHERE).n_steps == 12


def test_nonsense_is_ignored_and_numbers_are_clipped():
    nonsense = {"example": "<b>", "upload": "../x", "step": "5", "sample": "soon", "fit": "", "n_steps": "1e9"}
    assert parse("fit", nonsense, Address()) == Address(n_steps=1000)
    assert parse_view({"kappa": "7", "n_steps": "1e9", "n": "x", "log": "true"}) == View(0.5, 1000, log=True)


def test_the_snippet_reproduces_the_view():
    names = {}
    exec(snippet(View(-0.3, 12, steps=True, n=4)), names)
    assert names["pmf"].tolist() == urncore.pmf(-0.3, 12).tolist()
    assert names["correlation"][0] == urncore.step_autocorrelation(-0.3, 12, 4, 1)
