import numpy as np
import pytest
from outlooks import normal, outlook_of
from scipy import stats

from shelfcast.core.forecast import PROBABILITIES
from shelfcast.orders.policy.paths import Persistence, draw


@pytest.mark.parametrize("correlation", [0, 0.5, 0.9])
@pytest.mark.parametrize("level", [0.1, 0.8, 0.95])
def test_sums_of_paths_match_the_normal_formula(correlation, level):
    totals = draw(normal(100, 10, 4, Persistence(correlation))).sum(0)
    deviation = 10 * np.sqrt(4 + 12 * correlation)
    assert stats.norm.cdf(np.quantile(totals, level), 400, deviation) == pytest.approx(
        level, abs=0.02
    )


@pytest.mark.parametrize("curve", [(0.1, 0, 0), (0, 0.6, 0.85), (0.2, 0.5, 0.7), (1, 0, 0)])
@pytest.mark.parametrize("periods", [2, 3, 4, 6, 8, 14, 28])
def test_luck_in_the_paths_moves_a_service_level_of_95_percent_by_under_a_point(curve, periods):
    lasting, fading, memory = curve
    pairs = sum(2 * (periods - k) * (lasting + fading * memory**k) for k in range(1, periods))
    totals = draw(normal(100, 10, periods, Persistence(*curve))).sum(0)
    reached = stats.norm.cdf(
        np.quantile(totals, 0.95), 100 * periods, 10 * np.sqrt(periods + pairs)
    )
    assert reached == pytest.approx(0.95, abs=0.01)


def test_errors_persist_as_the_curve_says():
    correlations = np.corrcoef(draw(normal(100, 10, 26, Persistence(0.2, 0.6, 0.5)))[:, 0])
    by_distance = [correlations.diagonal(apart).mean() for apart in range(1, 5)]
    assert by_distance == pytest.approx([0.5, 0.35, 0.275, 0.2375], abs=0.02)


def test_the_curve_is_recovered_from_the_distances_that_were_seen():
    curve = Persistence.fitted_to(np.array([1, 0.5, 0.35, 0.275, np.nan]))
    assert curve == pytest.approx((0.2, 0.6, 0.5), abs=1e-6)


@pytest.mark.parametrize("rate", [0.02, 0.3, 1, 4])
def test_slow_movers_sell_whole_units_at_their_own_rate(rate):
    quantiles = stats.poisson.ppf(PROBABILITIES, rate)
    paths = draw(outlook_of([[rate] * 4], [[quantiles] * 4], is_whole=True))
    assert (paths % 1 == 0).all()
    assert paths.mean() == pytest.approx(rate, abs=0.005, rel=0.02)
    assert np.quantile(paths.sum(0), 0.9) == pytest.approx(stats.poisson.ppf(0.9, 4 * rate), abs=1)


def test_a_series_paths_depend_on_neither_its_neighbours_nor_their_length():
    both = normal([[5], [900]], [[2], [70]], 6, Persistence(0.1, 0.4, 0.7))
    alone = draw(both.take(np.array([1])).window(0, 3))
    np.testing.assert_array_equal(draw(both)[:3, [1]], alone)


def test_an_override_moves_the_paths_and_their_spread():
    moved = normal([[100, 100, 100, 0]], [[10, 10, 10, 0]], 4).moved_to(
        np.array([[np.nan, 400, 0, 25]])
    )
    paths = draw(moved)[:, 0]
    assert paths.mean(1) == pytest.approx([100, 400, 0, 25], rel=1e-4)
    assert paths.std(1) == pytest.approx([10, 10 * 4**0.65, 0, 5], rel=0.07)


def test_past_its_end_an_outlook_repeats_its_last_year():
    outlook = normal([np.arange(5.0)], 0, 5)._replace(year=3)
    assert outlook.window(3, 6).mean.tolist() == [[3, 4, 2, 3, 4, 2]]
