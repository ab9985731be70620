import numpy as np
import pytest

from shelfcast.clusters import cluster_stores
from shelfcast.ensemble import blends, combine
from shelfcast.intervals import quantiles
from shelfcast.track_record import Outcomes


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


def test_clusters_follow_shape_not_size_and_take_in_late_openers():
    weeks, random = np.arange(156), np.random.default_rng(0)
    shapes = [1 + weeks / 50] * 5 + [4 - weeks / 50] * 4 + [2 + np.sin(weeks / 8.3)] * 3
    sales = np.array(shapes) * random.uniform(1, 100, (12, 1)) * random.normal(1, 0.02, (12, 156))
    sales[-1, :100] = np.nan
    found = cluster_stores(sales, 52)
    assert found.labels.tolist() == [1] * 5 + [2] * 4 + [3] * 3
    assert found.silhouettes.min() > 0.7
    assert len(set(cluster_stores(sales, 52, count=2).labels)) == 2


@pytest.mark.parametrize("sales", [[[1, 2, 3]], [[1, 2], [2, 1]], [[5, 5]] * 4, [[np.nan]] * 3])
def test_too_little_to_cluster_is_one_cluster(sales):
    assert set(cluster_stores(np.array(sales, float), 52).labels) == {1}
