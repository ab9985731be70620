import numpy as np
import pytest

from shelfcast.forecasting.ensemble import blends, combine
from shelfcast.forecasting.intervals import quantiles
from shelfcast.forecasting.track_record import Outcomes


def noisy_outcomes(series=200):
    """Sales of 100, whose noise is three times as large in the second half of the series."""
    noise = np.where(np.arange(series) < series // 2, 5, 15)[:, None]
    sales = 100 + noise * np.random.default_rng(0).normal(size=(series, 120))
    return Outcomes(sales, list(range(59, 116, 4)), 4, 52, 1)


def test_weights_move_from_the_prior_to_the_better_member():
    outcomes = noisy_outcomes()
    members = np.stack([np.full(outcomes.actual.shape, level) for level in (100.0, 150.0)])
    first, *_, last = blends(members, members, np.array([0.0, 1.0]), outcomes)
    assert first.for_mean[1] > 0.95
    assert last.for_mean[0] > 0.95
    assert last.for_median.sum() == pytest.approx(1)


def test_a_member_that_skipped_a_series_has_no_weight_there():
    outcomes = noisy_outcomes()
    members = np.full((2, *outcomes.actual.shape), 100.0)
    members[1, :, 50:] = np.nan
    for blend in blends(members, members, np.ones(2), outcomes):
        assert combine(members[:, blend.fold, blend.series], blend.for_mean) == pytest.approx(100)


def test_intervals_hold_their_share_for_calm_and_noisy_series():
    outcomes = noisy_outcomes()
    forecast = np.full(outcomes.actual.shape, 100.0)
    p05, p10, p50, p90, p95 = np.moveaxis(
        quantiles(forecast, forecast, outcomes, range(5, 15)), -1, 0
    )
    actual = outcomes.actual[5:]
    assert (p50 == 100).all()
    for half in (slice(100), slice(100, None)):
        assert ((p10 <= actual) & (actual <= p90))[:, half].mean() == pytest.approx(0.8, abs=0.04)
        assert ((p05 <= actual) & (actual <= p95))[:, half].mean() == pytest.approx(0.9, abs=0.03)
