"""The words and figures of a forecast, from records on either side of what decides them."""

from dataclasses import replace

import numpy as np
import pytest

from tests.words.records import NONE, TREND, Record, evidence, pace, series
from urncore.evidence.cost import Cost
from urncore.evidence.volatility import ShorterBlock, Volatility
from urncore.evidence.worth import Gains
from urncore.inference.direction.gains import Gain, Holding
from urncore.inference.forecast.volatility import BLOCKWISE, CONSTANT
from urncore.prices.moves import Span
from urncore.report import forecast as figures
from urncore.words.forecast import direction, tick_contest, volatility

CLEAR, UNCLEAR = Gain(3, 0.5, 6, 2.5), Gain(0.4, 0.5, 0.8, 2.5)


def calls(at_once=CLEAR, late=CLEAR, lately=CLEAR, fallen=False, moves=4, right=0.51, urn_fitted=True, **more):
    holding = Holding(moves, None, at_once, late, lately, fallen, None)
    gains = Gains((holding,), pace().spans, {}, None, {}, "bp", 0.5, Cost(1, "tick"), True, None)
    rates = {"guess": Record(share=0.5), "urn": Record(share=right)}
    standings = Record(
        hit_rates=rates, most_often_right="urn", right_more_often=right > 0.52, urn_fitted=urn_fitted, urn_claim="none"
    )
    return Record(gains=replace(gains, **more), standings=standings)


@pytest.mark.parametrize(
    ("given", "label", "phrase"),
    [
        (
            calls(UNCLEAR, cause="bounce"),
            "no clear gain",
            "No clear gain from trading on past moves. No gain stands out from chance at any horizon tried. The urn",
        ),
        (
            calls(UNCLEAR, right=0.529, cause="bounce"),
            "no clear gain",
            "52.9% of next moves were called right. No gain stands out from chance at any horizon tried. Bid-ask",
        ),
        (calls(UNCLEAR, right=0.531), "no clear gain", "though 53% of"),
        (calls(has_memory=False), "no clear gain", "so the gain shown here may be chance."),
        (
            calls(late=UNCLEAR, moves=1),
            "only at the last price",
            "just printed. Held for one move, a call gained 3.0 bp; entered one move late, 0.40 ± 0.50 bp. The urn",
        ),
        (
            calls(cost=Cost(5, "given"), years={4: 1}),
            "below the cost",
            "a call gained 3.0 bp, and a round trip costs 5.0 bp. The urn",
        ),
        (
            calls(years={4: 1}),
            "too good to be true",
            "be true. Held for 4 moves and entered one move late, a call gained 3.0 bp. Before the cost, "
            "the Sharpe ratio is 6.0. Above 2,",
        ),
        (calls(cause="limits"), "may be price limits", "The gain may be only price limits."),
        (calls(cause="fills"), "may be split fills", "Nobody can trade between the moves within one timestamp."),
        (
            calls(),
            "a gain, if tradable",
            "it shows lately too. Held for 4 moves and entered one move late, a call gained 3.0 bp; in the "
            "latest third, 3.00 ± 0.50 bp. The file cannot",
        ),
        (calls(fallen=True), "a gain, since faded", "but it has faded."),
        (calls(lately=UNCLEAR, urn_fitted=False), "a gain, but not lately", "use a smaller N."),
    ],
)
def test_what_the_calls_were_worth(given, label, phrase):
    title = direction.direction_headline(given, evidence())
    text = f"{title}. {direction.describe_direction(given, evidence(), series())}"
    assert (direction.worth_label(given.gains), phrase in text) == (label, True), text


def test_gains_in_their_units():
    given = calls()
    assert [direction.with_error(Gain(mean, 0.123, 0, 0), given.gains) for mean in (1.2, 1.3)] == [
        "1.20 ± 0.12 bp",
        "1.3 ± 0.1 bp",
    ]
    daily = [evidence(pace=pace(86_400, 86_400, moving)) for moving in (1, 0.5)]
    assert [direction.horizon_name(given.gains, each) for each in daily] == ["4 days", "4 moves"]
    assert figures.direction_figures(given, evidence())[0].detail == "± 0.5; 6.0 ticks"
    assert figures.cost_figure(calls(cost=None).gains).value == "Not known"


WOBBLE = np.resize([1.0, -1.0], 400)


class Contest:
    """Each model gains so much in each block, give or take a wobble of its own."""

    def __init__(
        self, wobble=0.2, blockwise_variance=2.0, outcomes=WOBBLE, garch_fits=(True,), without_garch=0, **gains
    ):
        names = {
            "urn": "urn",
            "ewma": "ewma",
            "garch": "garch",
            BLOCKWISE: "blocks",
            "persistent": "persistent",
            "histogram": "histogram",
        }
        rng = np.random.default_rng(0)
        self.scores = {model: gains.get(name, 0) + wobble * rng.permutation(WOBBLE) for model, name in names.items()}
        self.scores[CONSTANT] = 0 * WOBBLE
        self.variances, self.outcomes = (
            {CONSTANT: 4 * WOBBLE**2, BLOCKWISE: 4 * blockwise_variance * WOBBLE**2},
            outcomes,
        )
        self.garch_fits, self.without_garch, self.on_blocks = (
            list(garch_fits),
            without_garch,
            {"ewma": True, "garch": False},
        )

    def gains(self, model, over=CONSTANT):
        return self.scores[model] - self.scores[over]

    def record(self, model):
        gain, error = self.scores[model].mean(), self.scores[model].std() / 20
        return Record(gain=gain, standard_error=error, ahead=gain > 2.4 * error, coverage=0.9)


def contest(clusters=False, shorter=None, unpriced=(), rows=range(400), **given):
    return Volatility(
        series(), Contest(**given), True, np.array(rows), Span(20, 20, None), np.array(unpriced), clusters, shorter
    )


def said_of(found, **more):
    given = evidence(**more)
    title = volatility.volatility_headline(found, given)
    return f"{title}. {volatility.describe_volatility(found, given, series(), 20)}".strip()


STEADY, CLUSTERS = (
    "Volatility looks steady: no model clearly beats a constant.",
    "Volatility clusters, yet no model clearly beats a constant.",
)
MISSED = "The urn does not clearly follow the changes in volatility."


@pytest.mark.parametrize(
    ("found", "said", "winner"),
    [
        (contest(), f"{STEADY} No calm and wild spells show, so there is little to predict.", "Clear winner: None"),
        (
            contest(True),
            f"{CLUSTERS} With only 400 blocks, a lead is hard to prove: use a longer period. {MISSED}",
            "Clear winner: None",
        ),
        (
            contest(True, ShorterBlock(5, "ewma")),
            "Over 5 moves, EWMA clearly beats constant volatility. Over the 20 moves shown here no model "
            f"has a clear lead, with 400 blocks to judge by. {MISSED}",
            "Clear winner: None",
        ),
        (
            contest(True, ewma=0.3, garch=0.1),
            f"EWMA predicts volatility best. Volatility comes in calm and wild spells, and EWMA follows them. {MISSED}",
            "Clear winner: EWMA",
        ),
        (contest(ewma=0.3, garch=0.31), "GARCH and EWMA predict volatility best.", "Tied: Two"),
        (
            contest(True, urn=0.3),
            "The urn predicts volatility best. The urn beats both constants and both usual models.",
            "Clear winner: The urn",
        ),
        (
            contest(urn=0.3, ewma=0.3, garch=0.3),
            "The urn, EWMA and GARCH all beat constant volatility. The urn beats both constants, but is not "
            "clearly better than a usual model.",
            "Tied: All three",
        ),
        (contest(ewma=0.04, blocks=0.0235), "EWMA predicts volatility best.", "Clear winner: EWMA"),
        (
            contest(ewma=0.04, blocks=0.0245, blockwise_variance=0.5),
            f"{STEADY} The models gain mostly by allowing for moves that undo each other, as a constant "
            "measured on whole blocks does.",
            "Clear winner: None",
        ),
        (
            contest(wobble=5, ewma=0.049),
            f"{STEADY} No calm and wild spells show, so there is little to predict.",
            "Clear winner: None",
        ),
        (
            contest(wobble=0.5, ewma=0.051),
            f"{STEADY} The lead of EWMA is too uneven to rule out chance.",
            "Clear winner: None",
        ),
        (
            contest(wobble=5, ewma=0.051),
            f"{STEADY} Most of EWMA's lead comes from 3 wild blocks, the wildest ending at",
            "Clear winner: None",
        ),
    ],
)
def test_who_predicted_volatility_best(found, said, winner):
    figure = figures._winner_figure(found)
    assert (said_of(found).partition(" 190")[0], f"{figure.label}: {figure.value}") == (said, winner)


@pytest.mark.parametrize(
    ("outcomes", "verdict", "source"),
    [
        (1.1 + 5**0.5 * WOBBLE, TREND, "for drift, as"),
        (0.9 + 5**0.5 * WOBBLE, TREND, "for moves that run the same way"),
        (0.9 + 5**0.5 * WOBBLE, NONE, "for drift, or moves that"),
    ],
)
def test_why_whole_blocks_are_wider(outcomes, verdict, source):
    assert source in said_of(contest(ewma=0.3, blocks=0.3, outcomes=outcomes), verdict=verdict)


def test_what_else_a_contest_says():
    assert said_of(contest(unpriced=[3, 9])).endswith("Left out: 2 prices at or below zero (from 1900-01-04).")
    assert [len(volatility.move_shortage(evidence(n_moves=n), series(), 20).remedies) for n in (59, 60)] == [0, 1]
    assert "30 blocks of N = 20 moves need 600" in volatility.move_shortage(evidence(n_moves=60), series(), 20).text
    ranges = ([2202.4, 2854.4], [1.23456, 1.24567], [5, 5])
    assert [volatility.range_in_prices(Record(range_90=ends)) for ends in ranges] == [
        "2,202 to 2,854",
        "1.2346 to 1.2457",
        "5.00 to 5.00",
    ]
    assert [volatility.gain_of(contest(wobble=wobble, urn=0.3), "urn") for wobble in (0.2, 0.18)] == [
        "0.30 ± 0.01",
        "0.300 ± 0.009",
    ]


@pytest.mark.parametrize(("without_garch", "window", "models"), [(400, 250, 5), (401, 2000, 4)])
def test_the_contests_table(without_garch, window, models):
    rows = figures.volatility_rows(contest(without_garch=without_garch), window)
    blocks = f"Last {min(window, 410)} blocks"
    assert [row[figures.LEARNS_FROM] for row in rows] == [blocks, blocks, blocks, "Whole blocks", "Every move"][:models]
    assert [row[figures.GAIN] == "baseline" for row in rows] == [True] + [False] * (models - 1)


@pytest.mark.parametrize(
    ("gains", "block_check", "ending"),
    [
        ({}, {}, "and that includes the urn."),
        ({"urn": 0.3}, {}, "0.300 nats per block above Bernoulli, and ahead of both rivals."),
        ({"urn": 0.3, "histogram": 0.29}, {}, "though not clearly ahead of the trailing histogram."),
        ({"urn": 0.1, "persistent": 0.3}, {"drifts": True, "variance_ratio": 1}, "while the urn gained less."),
        ({"persistent": 0.3}, {"drifts": True}, "did not clearly beat coin flips; part of the gain comes from drift."),
        (
            {"urn": 0.3},
            {"widened_by_sizes": True, "verdict": NONE},
            "only from move sizes, not from any trend in the directions.",
        ),
    ],
)
def test_who_predicted_the_ticks_best(gains, block_check, ending):
    ticks = Contest(**gains)
    diagnosis = Record(
        **{"drifts": False, "widened_by_sizes": False, "variance_ratio": 2, "verdict": TREND} | block_check
    )
    diagnosis.block_check = diagnosis
    records = {model: ticks.record(model) for model in ("urn", "persistent", "histogram")}
    assert tick_contest.describe_ticks(records, ticks, diagnosis).endswith(ending)
