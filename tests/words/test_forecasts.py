"""The words and figures of a forecast, from records on either side of what decides them."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.special import lambertw

from tests.words.records import NONE, TREND, evidence, series, timing
from urncore.evidence.cost import Cost
from urncore.evidence.direction import Direction
from urncore.evidence.volatility import ShorterBlock, Volatility
from urncore.evidence.worth import Gains
from urncore.inference.direction.gains import Gain, HoldingPeriod
from urncore.inference.direction.next_move import GUESS, LAST_MOVE, RECENT_MOVES, URN, HitRate, ModelRanking
from urncore.inference.forecast.volatility import BLOCKWISE, CONSTANT, VolatilityContest
from urncore.prices.moves import Span
from urncore.report import forecast as figures
from urncore.words.forecast import direction, volatility

CLEAR, UNCLEAR = Gain(3, 0.5, 6, 2.5), Gain(0.4, 0.5, 0.8, 2.5)


def calls(at_once=CLEAR, late=CLEAR, moves=4, right=0.51, **more):
    holding = HoldingPeriod(moves, None, at_once, late, UNCLEAR, 666, None)
    gains = Gains((holding,), timing().spans, {}, np.arange(1, 1001), {}, "bp", Cost(1, "tick"), True, None)
    rates = dict.fromkeys((GUESS, LAST_MOVE, RECENT_MOVES), HitRate(0.5, 0.005)) | {URN: HitRate(right, 0.005)}
    ranking = ModelRanking(1000, rates, URN, True, right > 0.52, "best", True)
    return Direction(ranking, replace(gains, **more))


HELD = "Held for 4 moves and entered one move late, a call made"
LATELY = "In the latest third, from 1901-10-30 to 1902-09-28, it made −0.60 bp (−1.58 to 0.38)."
FAIR = Gain(1.6, 0.7, 2.3, 2.5)


@pytest.mark.parametrize(
    ("given", "title", "phrase"),
    [
        (calls(UNCLEAR, UNCLEAR, cause="bounce"), "No clear gain from trading", "No gain stands out from chance"),
        (calls(UNCLEAR, UNCLEAR, right=0.529, cause="bounce"), "No clear gain, though 52.9% of", "Bid-ask"),
        (calls(UNCLEAR, UNCLEAR, right=0.531), "No clear gain, though 53% of", f"{HELD} −0.60 bp after the cost"),
        (calls(has_memory=False), "No clear gain from", "so any gain may be chance."),
        (
            calls(late=UNCLEAR, moves=1),
            "A clear gain only at the very price just printed",
            "Held for one move, a call made 3.00 bp before the cost; entered one move late, 0.40 bp (95% interval",
        ),
        (calls(late=FAIR), "Unclear whether a gain is left", "only if the call is entered at once."),
        (calls(late=FAIR, cost=Cost(3, "given")), "A gain, but below the cost", "−1.4 bp after the cost"),
        (calls(cost=Cost(5, "given"), years={4: 1}), "A gain, but below the cost", "(95% interval −2.98 to −1.02)."),
        (
            calls(cost=Cost(2.1, "given")),
            "Unclear whether a gain is left",
            "0.90 bp after the cost (95% interval −0.08",
        ),
        (calls(years={4: 1}), "A gain that is too good to be true", "the Sharpe ratio is 6.0. Above 2,"),
        (calls(cause="fills"), "A gain that may be only split fills", "Nobody can trade between the moves"),
        (
            calls(),
            "A gain, if you could",
            f"{HELD} 2.00 bp after the cost (95% interval 1.02 to 2.98). {LATELY} The file",
        ),
        (calls(UNCLEAR, cost=None), "A gain, if you could", f"{HELD} 3.00 bp before any cost"),
    ],
)
def test_what_the_calls_were_worth(given, title, phrase):
    found, text = (
        direction.direction_headline(given, evidence()),
        direction.describe_direction(given, evidence(), series()),
    )
    assert (found.startswith(title), text.startswith("Held for"), phrase in text) == (True, True, True), (found, text)
    assert found.lower().startswith(direction.worth_label(given.gains, evidence()))  # which Compare shows


def test_gains_in_their_units():
    assert [
        direction.with_interval(Gain(mean, error, 0, 0), calls().gains) for mean, error in ((1.2, 0.123), (88.4, 9.5))
    ] == [
        ("1.20 bp", "0.96 to 1.44"),
        ("88 bp", "70 to 107"),
    ]
    assert figures.cost_figure(calls(cost=None).gains).value == "Not known"


WOBBLE = np.resize([1.0, -1.0], 400)


def variances_that_gain(gains, outcomes, wider):
    """Variances whose log scores exceed the constant's by `gains`, as they are wider than it or narrower.

    With x = outcome² / variance, a score is −(x − ln x) / 2 and a constant, which Lambert's W inverts.
    """
    constant_x, branch = (30, -1) if wider else (1e-9, 0)
    x = -lambertw(-constant_x * np.exp(2 * gains - constant_x), branch).real
    variances = outcomes**2 / x
    return np.append(variances, np.median(variances))


def contest(
    clusters=False, shorter=None, unpriced=(), wobble=0.2, wider=True, outcomes=WOBBLE, without_garch=0, **gains
):
    """Each model gains so much in each of 400 blocks, give or take a wobble of its own."""
    rng = np.random.default_rng(0)
    names = {"urn": "urn", "ewma": "ewma", "garch": "garch", BLOCKWISE: "blocks"}
    by_model = {model: gains.get(name, 0) + wobble * rng.permutation(WOBBLE) for model, name in names.items()}
    by_model[CONSTANT] = 0 * WOBBLE
    variances = {model: variances_that_gain(each, outcomes, wider) for model, each in by_model.items()}
    next_move, on_blocks = dict.fromkeys(variances, 1.0), {"ewma": True, "garch": False}
    found = VolatilityContest(outcomes, variances, next_move, on_blocks, [True], without_garch)
    return Volatility(series(), found, True, np.arange(400), Span(20, 20, None), np.array(unpriced), clusters, shorter)


def said_of(found, **more):
    given = evidence(**more)
    title = volatility.volatility_headline(found)
    return f"{title}. {volatility.describe_volatility(found, given, series(), 20)}".strip()


STEADY, CLUSTERS = (
    "Volatility looks steady: no model clearly beats a constant.",
    "Volatility clusters, yet no model clearly beats a constant.",
)
MISSED = "The urn does not clearly follow the changes in volatility."


@pytest.mark.parametrize(
    ("found", "said"),
    [
        (contest(), f"{STEADY} No calm and wild spells show, so there is little to predict."),
        (
            contest(True),
            f"{CLUSTERS} With only 400 blocks, a lead is hard to prove: use a longer period. {MISSED}",
        ),
        (
            contest(True, ShorterBlock(5, "ewma")),
            "Over 5 moves, EWMA clearly beats constant volatility. Over the 20 moves shown here no model "
            f"has a clear lead, with 400 blocks to judge by. {MISSED}",
        ),
        (
            contest(True, ewma=0.3, garch=0.1),
            f"EWMA predicts volatility best. Volatility comes in calm and wild spells, and EWMA follows them. {MISSED}",
        ),
        (contest(ewma=0.3, garch=0.31), "GARCH and EWMA predict volatility best."),
        (
            contest(True, urn=0.3),
            "The urn predicts volatility best. The urn beats both constants and both usual models.",
        ),
        (
            contest(urn=0.3, ewma=0.3, garch=0.3),
            "The urn, EWMA and GARCH all beat constant volatility. The urn beats both constants, but is not "
            "clearly better than a usual model.",
        ),
        (contest(ewma=0.04, blocks=0.0235), "EWMA predicts volatility best."),
        (
            contest(ewma=0.04, blocks=0.0245, wobble=0.13, wider=False),
            f"{STEADY} What the models gain comes from allowing for moves that undo each other: a constant "
            "on whole blocks does as well.",
        ),
        (
            contest(wobble=5, ewma=0.049),
            f"{STEADY} No calm and wild spells show, so there is little to predict.",
        ),
        (
            contest(wobble=0.5, ewma=0.051),
            f"{STEADY} The lead of EWMA is too uneven to rule out chance.",
        ),
        (
            contest(wobble=5, ewma=0.051),
            f"{STEADY} Most of the lead of EWMA comes from 3 wild blocks, the wildest ending at",
        ),
    ],
)
def test_who_predicted_volatility_best(found, said):
    assert said_of(found).partition(" 190")[0] == said


def test_a_winner_is_named_alone_only_if_it_beats_the_runner_up():
    uneven = 0.2 + 3 * np.repeat(WOBBLE[:20], 20)  # too uneven to be ahead, or clearly behind
    found = contest(True, ewma=0.3, garch=uneven)
    assert said_of(found).startswith("EWMA beats constant volatility, with no clear lead over GARCH.")


@pytest.mark.parametrize(
    ("outcomes", "verdict", "source"),
    [
        (2.3 + 5**0.5 * WOBBLE, TREND, "for drift: a"),
        (2.0 + 5**0.5 * WOBBLE, TREND, "for moves that run the same way"),
        (2.0 + 5**0.5 * WOBBLE, NONE, "for drift, or moves that"),
    ],
)
def test_why_whole_blocks_are_wider(outcomes, verdict, source):
    assert source in said_of(contest(ewma=0.3, blocks=0.3, outcomes=outcomes), verdict=verdict)


def test_what_else_a_contest_says():
    assert said_of(contest(unpriced=[3, 9])).endswith("Left out: 2 prices at or below zero (from 1900-01-04).")
    assert [len(volatility.move_shortage(evidence(n_moves=n), series(), 20).remedies) for n in (59, 60)] == [0, 1]
    assert "30 blocks of N = 20 moves need 600" in volatility.move_shortage(evidence(n_moves=60), series(), 20).text
    assert [volatility.range_in_prices(*ends) for ends in ([2202.4, 2854.4], [1.23456, 1.24567], [5, 5])] == [
        "2,202 to 2,854",
        "1.2346 to 1.2457",
        "5.00 to 5.00",
    ]
    assert [volatility.gain_of(contest(wobble=wobble, urn=0.3), "urn") for wobble in (0.2, 0.18)] == [
        "0.30 ± 0.01",
        "0.300 ± 0.009",
    ]


@pytest.mark.parametrize(("without_garch", "models"), [(400, 5), (401, 4)])
def test_the_contests_table(without_garch, models):
    listing = figures.scores_listing(contest(without_garch=without_garch))
    assert [row["Gain (nats)"] == "baseline" for row in listing.rows] == [True] + [False] * (models - 1)
    assert listing.caption.endswith("now feed EWMA.")
