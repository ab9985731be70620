import numpy as np
import pytest
from support import noisy_outcomes

from shelfcast.core import LEVELS
from shelfcast.core.forecast import PROBABILITIES
from shelfcast.core.outcomes import Outcomes
from shelfcast.forecast.ensemble.intervals import quantiles, spread_of, with_whole_units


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


@pytest.mark.parametrize("lumpy_series", [0, 199])
def test_a_fortnightly_buyers_range_does_not_depend_on_the_company(lumpy_series):
    sales = np.random.default_rng(0).lognormal(3.6, 1.4, (1 + lumpy_series, 120))
    sales[0] = 200 * (np.arange(120) % 2)
    outcomes = Outcomes(sales, list(range(59, 116, 4)), 4, 52, 1)
    found = named(quantiles(flat(outcomes), flat(outcomes), outcomes, range(14, 15)))
    assert found["p95"][0, 0] == pytest.approx([200] * 4)


def test_a_slow_mover_gets_whole_units_and_no_errors_are_no_evidence():
    sales = np.random.default_rng(0).poisson(1.5, (50, 60)).astype(float)
    outcomes = Outcomes(sales, [55], 4, 52, 1)
    found = spread_of(
        flat(outcomes, 1.2), flat(outcomes, 1.5), outcomes, range(1), outcomes.is_whole()
    )
    assert (found.quantiles % 1 == 0).all()
    assert found.evidence == 0


def test_the_range_follows_a_time_of_year_that_is_always_unsteady():
    """The first half are noisy each spring. The 80% range is 2.56 standard deviations wide."""
    is_unsteady = (np.arange(200)[:, None] < 100) & (np.arange(170) % 52 < 13)
    sales = 100 + np.where(is_unsteady, 30, 8) * np.random.default_rng(0).normal(size=(200, 170))
    outcomes = Outcomes(sales, list(range(131, 160, 4)), 4, 52, 1)
    found = named(quantiles(flat(outcomes), flat(outcomes), outcomes, range(3, 8)))
    in_winter, *_, in_spring = (found["p90"] - found["p10"]).reshape(5, 2, -1).mean(2)
    assert in_winter == pytest.approx([2.56 * 8] * 2, rel=0.2)
    assert in_spring == pytest.approx([2.56 * 30, 2.56 * 8], rel=0.3)


@pytest.mark.parametrize(
    ("mean", "ends", "whole"),
    [
        (1.2, (0.2, 1.4), (0, 2)),
        (2.7, (2.6, 3.1), (2, 3)),
        (2.0, (2, 2), (2, 2)),
        (0.3, (0, 0.1), (0, 0)),
    ],
)
def test_rounding_keeps_the_mean_inside_its_interval(mean, ends, whole):
    given = np.interp(PROBABILITIES, (0.1, 0.9), ends)
    found = named(with_whole_units(given[None], np.array([mean])))
    assert (found["p10"], found["p90"]) == whole
    assert (np.diff(list(found.values()), axis=0) >= 0).all()
