import numpy as np
import pytest

import urncore
from tests.series import correlated_returns
from tests.spoiling import N, history, set_aside, table

NOISE = correlated_returns(N, 0, seed=3)


def limited(limits=0.05):
    """A random walk that may move by only so much in a day."""
    value, close = 30 * np.exp(np.cumsum(0.03 * NOISE * np.exp(0.7 * np.roll(NOISE, 500)))), [30.0]
    limits = np.broadcast_to(limits, N)
    for wanted, limit in zip(value[1:], limits[1:], strict=True):
        close.append(round(min(max(wanted, (1 - limit) * close[-1]), (1 + limit) * close[-1]), 3))
    before = np.append(30, close[:-1])
    return table(close=close, limit_up=((1 + limits) * before).round(3), limit_down=((1 - limits) * before).round(3))


@pytest.mark.parametrize(
    "frame",
    [limited(0.04), limited()[["Date", "close"]], limited(np.where(np.arange(N) < 1000, 0.05, 0.1))[["Date", "close"]]],
    ids=["stated", "a usual one", "one that changes"],
)
def test_limits_are_kept_and_named_as_the_cause_and_can_be_left_out(frame):
    analysis = urncore.analyze(frame)
    assert (analysis.verdict, analysis.evidence.causes, set_aside(frame)) == ("momentum", ("limits",), {})
    assert "Daily price limits" in analysis.summary
    assert urncore.analyze(frame, leave_out="limits").verdict == "no_memory"


def test_a_trend_that_does_not_hang_on_the_limits_is_not_put_down_to_them():
    close = history(0.3)
    frame = table(close=close, limit_up=np.where(np.arange(N) % 50, 2 * close, close), limit_down=0.5 * close)
    assert "limits" not in urncore.analyze(frame).evidence.causes
