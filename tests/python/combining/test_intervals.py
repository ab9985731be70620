import numpy as np
import pytest
from support import noisy_outcomes

from shelfcast.combining._intervals import quantiles, spread_of
from shelfcast.core import LEVELS
from shelfcast.core._forecast import PROBABILITIES
from shelfcast.core._outcomes import Outcomes


def flat(outcomes, level=100.0):
    return np.full(outcomes.actual.shape, level)


def named(values):
    return dict(zip(LEVELS, np.moveaxis(values, -1, 0), strict=True))


def test_every_decile_holds_its_share_for_calm_and_noisy_series():
    outcomes = noisy_outcomes()
    found = quantiles(flat(outcomes), flat(outcomes), outcomes, range(5, 15))
    assert (named(found)["p50"] == 100).all()
    for half in (slice(100), slice(100, None)):
        below = (outcomes.actual[5:, half, :, None] <= found[:, half]).mean((0, 1, 2))
        assert below == pytest.approx(PROBABILITIES, abs=0.03)


def test_few_series_that_share_shocks_are_covered_at_each_horizon():
    """Seven stores follow one random walk, and the forecast is the newest week."""
    held = []
    for seed in range(60):
        random = np.random.default_rng(seed)
        walk = random.normal(0, 2, 120).cumsum() + random.normal(0, 1, (7, 120)).cumsum(1)
        outcomes = Outcomes(300 + walk, list(range(87, 116, 4)), 4, 52, 1)
        newest = np.repeat(outcomes.sales[:, outcomes.origins].T[..., None], 4, 2)
        found = named(quantiles(newest, newest, outcomes, range(4, 8)))
        held.append((found["p10"] <= outcomes.actual[4:]) & (outcomes.actual[4:] <= found["p90"]))
    assert np.mean(held, (0, 1, 2)) == pytest.approx([0.8] * 4, abs=0.09)


@pytest.mark.parametrize(("shared", "expected"), [(0, 0), (1, 0.5)])
def test_the_persistence_of_errors_is_kept(shared, expected):
    """Each forecast is off by one amount throughout, on top of noise that is as large."""
    random = np.random.default_rng(0)
    outcomes = Outcomes(100 + random.normal(0, 5, (300, 120)), list(range(59, 116, 4)), 4, 52, 1)
    forecast = flat(outcomes) + shared * random.normal(0, 5, (15, 300, 1))
    found = spread_of(forecast, forecast, outcomes, range(14, 15))
    assert found.persistence[0] == pytest.approx([1, *[expected] * 3], abs=0.05)


def test_the_quantiles_reach_a_regular_sellers_mean_and_not_a_sparse_ones():
    outcomes = noisy_outcomes()
    outcomes.sales[0] = 50 * (np.arange(120) % 40 == 0)
    median, mean = flat(outcomes), flat(outcomes, 180.0)
    median[:, 0], mean[:, 0] = 0, 1.25
    found = named(quantiles(median, mean, outcomes, range(14, 15)))
    assert found["p90"][0, 1:].min() >= 180
    assert (found["p50"][0, 1:] == 100).all()
    assert found["p70"][0, 0].max() < 1.25


def test_members_that_disagree_widen_the_interval():
    outcomes = noisy_outcomes()
    apart = flat(outcomes, 0.0)
    apart[-1, 0] = 50
    found = named(
        spread_of(flat(outcomes), flat(outcomes), outcomes, range(14, 15), apart).quantiles
    )
    assert found["p90"][0, 0].min() > 150
    assert found["p90"][0, 1].max() < 110


def test_a_slow_mover_gets_whole_units_and_no_errors_are_no_evidence():
    sales = np.random.default_rng(0).poisson(1.5, (50, 60)).astype(float)
    outcomes = Outcomes(sales, [55], 4, 52, 1)
    found = spread_of(
        flat(outcomes, 1.2), flat(outcomes, 1.5), outcomes, range(1), None, outcomes.is_whole()
    )
    assert (found.quantiles % 1 == 0).all()
    assert found.evidence == 0
