import numpy as np
import pytest

from shelfcast.core.forecast import PROBABILITIES
from shelfcast.forecast.launches.analogues import USUAL_SHAPE, prior_from


def test_with_many_launches_the_prior_is_their_weighted_distribution():
    random = np.random.default_rng(0)
    paths, weights = random.lognormal(0, 1, (3000, 2)), random.random((1, 3000))
    mean, shape = prior_from(paths, weights, np.arange(3000))
    assert mean[0] == pytest.approx(np.average(paths, 0, weights[0]))
    expected = np.quantile(paths[:, 1], PROBABILITIES, weights=weights[0], method="inverted_cdf")
    assert mean[0, 1] * shape[0, 1] == pytest.approx(expected, rel=0.01)


def test_one_launch_in_many_stores_says_nothing_of_how_launches_differ():
    _, shape = prior_from(np.full((50, 1), 7.0), np.ones((1, 50)), np.zeros(50, int))
    assert shape[0, 0] == pytest.approx(USUAL_SHAPE)


def test_a_typo_is_left_out_and_an_age_that_none_has_reached_holds_the_last():
    paths = np.array([[10, 4, np.nan], [20, 8, np.nan], [4e12, 6, np.nan]])
    assert prior_from(paths, np.ones((1, 3)), np.arange(3)).mean[0] == pytest.approx([15, 6, 6])
