import numpy as np
import pytest
from scipy import stats

from urncore.inference.forecast.scores import ModelScore, clearly_ahead, clearly_positive, standard_error

NOISE = np.random.default_rng(0).standard_normal(400)


def test_the_standard_error_is_that_of_the_means_of_batches():
    assert standard_error(NOISE) == pytest.approx(stats.sem(NOISE.reshape(20, 20).mean(axis=1)))


@pytest.mark.parametrize(("errors", "positive", "ahead"), [(1.9, False, False), (2.1, True, False), (2.5, True, True)])
def test_a_lead_is_counted_in_standard_errors(errors, positive, ahead):
    gains = NOISE - NOISE.mean() + errors * standard_error(NOISE)
    record = ModelScore(gains.mean(), standard_error(gains), 0.9)
    assert (clearly_positive(gains), clearly_ahead(gains), record.ahead) == (positive, ahead, ahead)
