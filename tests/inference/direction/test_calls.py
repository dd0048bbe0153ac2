import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from tests.series import correlated_returns, directions, jumps, net_directions, net_mean
from urncore.inference.direction import gains, history, next_move
from urncore.inference.direction.history import history_of
from urncore.inference.direction.schedule import refits, walk_forward_ridge
from urncore.inference.kappa.net_fit import fit_net

HEAVY = directions(27_000, 0.6) * np.random.default_rng(1).lognormal(0, 1.5, 27_000)


def every_call(changes):
    """By model and by horizon: what was said before each move, or NaN before the first call."""
    past = history_of(changes)
    calls = next_move.expected_directions(past, 20)
    calls = {model: np.r_[np.full(200, np.nan), means] for model, means in calls.items()}
    for horizon in gains.HORIZONS:
        calls[horizon] = np.r_[np.full(gains.first_call(horizon), np.nan), gains.predicted_sums(past, horizon)]
    return calls


def calls_that_saw_the_future(changes, cut):
    """The call for move `cut` itself is made before that move, and so has to stay as it is too."""
    one, other = every_call(changes), every_call(np.r_[changes[:cut], -50 * changes[cut:] ** 3])
    return [
        name
        for name in one
        if not np.allclose(one[name][: cut + 1], other[name][: cut + 1], rtol=1e-9, atol=1e-12, equal_nan=True)
    ]


# All but the last are moves at which some model is fitted again.
@pytest.mark.parametrize("cut", [200, 220, 266, 640, 2560, 2816, 3000])
def test_changing_every_price_after_a_point_changes_no_call_before_it(cut):
    assert calls_that_saw_the_future(HEAVY[:4000], cut) == []


def test_a_look_ahead_of_one_move_in_a_feature_is_caught(monkeypatch):
    lagged = history._lagged
    monkeypatch.setattr(history, "_lagged", lambda values, lag: np.roll(lagged(values, lag), -1))
    assert calls_that_saw_the_future(HEAVY[:4000], 3000) == ["recent_moves", *gains.HORIZONS]


def test_a_look_ahead_of_one_move_in_a_fit_is_caught(monkeypatch):
    def hasty(features, targets, first, horizon):
        return walk_forward_ridge(features, targets, first, horizon - 1)

    monkeypatch.setattr(gains, "walk_forward_ridge", hasty)
    assert calls_that_saw_the_future(HEAVY[:4000], 2560) == [256]


def test_the_history_equals_a_plain_loop():
    changes = np.r_[jumps(300) + 0.25, 90.0, jumps(30, seed=1)]
    scale, e, u, centred = [np.abs(changes[:50]).mean()], [], [], []
    for t, change in enumerate(changes):
        e.append(max(min(change / scale[t], 10), -10))
        drift = np.average(np.multiply(e, scale)[:t], weights=np.array(scale[:t]) ** -2.0) if t else 0
        u.append(e[t] - drift / scale[t])
        centred.append(np.sign(change) - (np.sign(changes[:t]).mean() if t else 0))
        scale.append(0.97 * scale[t] + 0.03 * abs(change))
    found, t = history_of(changes), 310
    np.testing.assert_allclose([found.residuals, found.scaled], [u, e], atol=1e-12)

    def fading(values, half_life):
        weights = 0.5 ** (np.arange(10_000) / half_life)
        return weights[:t] @ values[:t][::-1] / math.sqrt(weights @ weights)

    sizes = np.clip(u, -4, 4)
    expected = [*centred[t - 1 : t - 5 : -1], fading(centred, 3), fading(centred, 12), sizes[t - 1], sizes[t - 2]]
    np.testing.assert_allclose(found.features[:, t], [*expected, *(fading(sizes, h) for h in (3, 12, 48, 192))])


def test_models_are_fitted_again_when_the_past_has_grown_by_a_tenth():
    assert [(part.start, part.stop) for part in refits(270)] == [(200, 220), (220, 242), (242, 266), (266, 270)]


def test_the_ridge_regression_equals_least_squares_on_the_complete_sums():
    rng = np.random.default_rng(0)
    features, targets = rng.standard_normal((3, 260)), rng.standard_normal(260)
    found = walk_forward_ridge(features, targets, 200, horizon=4)
    rows, values = np.vstack([features.T[:239], 50**0.5 * np.eye(3)]), np.r_[targets[:239], 0, 0, 0]
    np.testing.assert_allclose(found[42:], features.T[242:] @ np.linalg.lstsq(rows, values)[0])


def test_each_simple_model_is_what_its_name_says():
    signs = net_directions(1500, 0.4, -0.2, 0.1).astype(float)
    expected = next_move.expected_directions(history_of(signs), 20)
    for t in (242, 243, 250):
        followers = signs[1:242][signs[:241] == signs[t - 1]]
        assert expected["guess"][t - 200] == pytest.approx(signs[:242].mean())
        assert expected["last_move"][t - 200] == pytest.approx(followers.sum() / (len(followers) + 2))
    refit = list(refits(1500))[-2]
    fit = fit_net(signs[: refit.start] > 0, 20)
    for t in range(refit.start, refit.start + 25):
        opened = max(range(fit.estimate.start, t + 1, 20))
        mean = net_mean(signs[opened:t].sum(), signs[t - 1], 20, fit.posterior.mean, fit.persistence, fit.drift)
        assert expected["urn"][t - 200] == pytest.approx(mean)


def test_the_sums_that_are_learned_are_those_of_the_next_moves(monkeypatch):
    past = history_of(jumps(600) + 0.25)
    monkeypatch.setattr(gains, "walk_forward_ridge", lambda features, targets, *_: targets)
    np.testing.assert_allclose(gains.predicted_sums(past, 4), [past.residuals[t : t + 4].sum() for t in range(596)])


def test_beating_an_unlucky_guess_is_not_being_right_more_often_than_a_coin():
    outcomes = directions(2000).astype(float)
    coin = 0.01 * directions(2000, seed=1)
    expected = {"guess": -0.01 * outcomes, "last_move": coin, "urn": coin, "recent_moves": coin}
    assert not next_move.rank_models(expected, outcomes).right_more_often


def test_models_are_ranked_by_log_score_and_not_by_hits():
    outcomes = np.where(np.random.default_rng(0).random(20_000) < 0.7, 1.0, -1.0)
    means = {"guess": 0.05, "last_move": 0.9, "urn": 0.4, "recent_moves": 0.2}
    found = next_move.rank_models({model: np.full(20_000, mean) for model, mean in means.items()}, outcomes)
    assert (found.best_model, found.urn_claim, found.right_more_often) == ("urn", "best", False)
    assert found.hit_rates["guess"].share == np.mean(outcomes > 0)
    assert found.hit_rates["guess"].standard_error == pytest.approx(math.sqrt(0.21 / 20_000), rel=0.15)


def test_models_that_all_know_the_true_odds_lead_nobody():
    outcomes = np.where(np.random.default_rng(0).random(20_000) < 0.7, 1.0, -1.0)
    truth = np.full(20_000, 0.4)
    expected = {"guess": truth, "last_move": np.zeros(20_000), "urn": truth, "recent_moves": truth}
    found = next_move.rank_models(expected, outcomes)
    assert (found.best_model, found.urn_claim) == (None, "tied")


@pytest.mark.parametrize(
    ("signs", "best", "claims"),
    [
        (net_directions(20_000, 0.45, 0, 0), {"urn"}, {"best"}),
        (directions(20_000, 0.7), {"last_move", "urn"}, {"none"}),
        (np.c_[directions(10_000, 0.6), directions(10_000, 0.6, 1)].ravel(), {"recent_moves"}, {"beaten"}),
        (directions(20_000), {None}, {"none"}),
    ],
    ids=["the urn", "the last move", "the move before last", "coin flips"],
)
def test_the_true_model_wins(signs, best, claims):
    found = next_move.rank_models(next_move.expected_directions(history_of(signs.astype(float)), 20), signs[200:])
    assert (found.best_model in best, found.urn_claim in claims) == (True, True)


@pytest.mark.parametrize("drift", [0, 0.3, np.repeat([1, 0], 850)], ids=["none", "steady", "stops"])
def test_gains_equal_a_plain_loop_over_the_calls(drift):
    past = history_of(drift + correlated_returns(1700, 0.3))
    holding = gains.holdings_of(past)[1]
    calls = list(enumerate(np.sign(gains.predicted_sums(past, 4)), 200))
    assert (holding.moves, calls[-1][0] + 1 + 4) == (4, 1700)

    def by_loop(calls, delay):
        open_calls = np.zeros(1700)
        for t, call in calls:
            open_calls[t + delay : t + delay + 4] += call
        both = [open_calls * moves for moves in (past.residuals, past.scaled)]
        z = min(each.sum() / np.linalg.norm(each) for each in both)
        plain = min((each * past.scale for each in both), key=np.sum)
        return (plain.sum() / len(calls), np.linalg.norm(plain) / len(calls), z), plain

    cases = ((holding.gain, calls, 0), (holding.late_gain, calls, 1), (holding.recent_late_gain, calls[997:], 1))
    for gain, some, delay in cases:
        assert (gain.mean, gain.standard_error, gain.z) == pytest.approx(by_loop(some, delay)[0])
    plain = by_loop(calls, 1)[1]
    critical = stats.norm.isf(0.01 / 3)
    assert (holding.late_gain.critical_z, holding.first_recent_move) == pytest.approx((critical, calls[997][0]))
    assert holding.late_gain.margin == pytest.approx(critical * holding.late_gain.standard_error)
    path = holding.path
    np.testing.assert_allclose(path.total, plain.cumsum()[path.moves] / 4)
    np.testing.assert_allclose(path.margin, critical * np.sqrt((plain**2).cumsum()[path.moves]) / 4)
    assert (path.round_trips[0], path.round_trips[-1]) == (1 / 4, len(calls) / 4)


def test_a_gain_is_shown_only_if_it_is_positive_and_clear():
    gain = gains.Gain(mean=1, standard_error=0.1, z=3, critical_z=2.5)
    assert [each.is_significant for each in (gain, replace(gain, mean=-1), replace(gain, z=2.4))] == [
        True,
        False,
        False,
    ]


def test_horizons_need_a_hundred_times_their_moves():
    assert [gains.horizons_for(n)[-1] for n in (500, 1599, 1600, 25_600)] == [4, 4, 16, 256]
    assert [gains.first_call(horizon) for horizon in (16, 64)] == [200, 640]


def test_the_limit_of_the_clip_rises_with_the_earlier_moves_own_tail():
    changes = np.where(np.arange(1000) % 100 == 99, 80.0, np.resize([1.0, -1.0], 1000))
    past = history_of(changes)
    limit = np.quantile(np.abs(changes / past.scale)[:400], 0.999)
    assert (past.residuals[199], past.residuals[499]) == pytest.approx((10, min(limit, 80 / past.scale[499])), abs=0.7)
