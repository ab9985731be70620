import numpy as np
import pytest
from chains import chain_of, orders_of, view_of
from outlooks import normal, outlook_of

from shelfcast.core.outcomes import Outcomes
from shelfcast.orders.policy.corrections import Correction, TrackRecord

ORIGINS, REVIEWS = list(range(59, 100, 4)), range(72, 101)


def record_of(sales):
    """Every forecast is 100 a week, with a deviation of 10."""
    unconstrained = Outcomes(sales, ORIGINS, 4, 52, 1)
    outlook = normal(np.full((len(sales), 1), 100), 10, 6)
    return TrackRecord(
        unconstrained, np.full(unconstrained.actual.shape, 100.0), lambda _: outlook, 4
    )


def noise(deviation=10):
    return np.random.default_rng(0).normal(0, deviation, (300, 100))


def last_correction(sales):
    """With the spread that the average series ends up with."""
    record = record_of(sales)
    found = record.corrections(REVIEWS, 2)[REVIEWS[-1]]
    return found._replace(spread=found.spread * record.steadiness(99).mean())


def test_a_true_forecast_is_left_alone():
    bias, spread, gain, _, stretches = last_correction(100 + noise())
    assert stretches == pytest.approx([1] * len(stretches), abs=0.15)
    assert (bias, gain) == (pytest.approx(1, abs=0.002), 0)
    assert spread == pytest.approx(1, abs=0.1)


def test_a_forecast_that_runs_high_is_brought_down():
    assert last_correction(94 + noise()).bias == pytest.approx(0.94, abs=0.006)


def test_one_series_cannot_move_the_others():
    sales = 100 + noise()
    sales[0, 80:] *= 100
    assert last_correction(sales).bias == pytest.approx(1, abs=0.01)


def test_a_spread_that_is_too_narrow_is_widened():
    assert last_correction(100 + noise(15)).spread == pytest.approx(1.5, abs=0.1)


def test_a_big_week_that_empties_the_next_makes_the_total_steady():
    sales = np.stack([100 + noise()[0], np.tile([200.0, 0], 50), np.linspace(0, 200, 100)])
    plain, lumpy, growing = record_of(sales).steadiness(99)
    assert (plain, growing) == (pytest.approx(1, abs=0.15), 1)
    assert lumpy < 0.35


def test_an_old_forecast_follows_the_sales_since_its_origin():
    sales = np.full((1, 100), 120.0)
    outlook = record_of(sales).outlook_at(74, Correction(gain=0.5))
    assert outlook.mean[0].tolist() == [115] * 6
    assert last_correction(100 + noise(5).cumsum(1) + noise()).gain >= 0.3


def test_no_review_learns_from_later_sales():
    sales = 100 + noise()
    later = np.where(np.arange(100) >= 86, 3 * sales, sales)
    before, after = (record_of(each).corrections(REVIEWS, 2) for each in (sales, later))
    assert [period for period in REVIEWS if before[period] == after[period]] == list(range(72, 87))


def test_a_class_that_runs_out_too_often_gets_more_safety_stock_than_the_others():
    """The slow half errs three times as much as its quantiles say."""
    means = np.repeat([50.0, 200.0], 150)[:, None]
    sales = means + noise() * np.where(means < 100, 1.5, 0.5)
    outlook, outcomes = normal(means, 5, 6), Outcomes(sales, ORIGINS, 4, 52, 1)
    record = TrackRecord(
        outcomes, np.broadcast_to(means, outcomes.actual.shape), lambda _: outlook, 4
    )
    found = record.corrections(REVIEWS, 2)[REVIEWS[-1]]
    slow, fast = (found.spread * found.stretch_for(outlook))[[0, -1]]
    assert slow == pytest.approx(3, rel=0.25)
    assert fast < slow / 2


def test_a_silence_counts_once_it_is_a_month_long_and_the_longest_yet():
    sales = np.full((3, 100), 10.0)
    sales[0, -3:] = sales[1, -5:] = sales[2, -5:] = sales[2, 70:78] = 0
    assert record_of(sales).stretch_at(100, Correction()).tolist() == [1, 0, 1]


@pytest.mark.parametrize(("median", "is_ordered"), [(0, False), (1, True)])
def test_what_has_gone_quiet_is_ordered_only_if_it_is_likely_to_sell(median, is_ordered):
    chain = chain_of(1)
    quantiles = np.tile([0] * 5 + [median] * 4 + [10, 30], (1, 8, 1))
    view = view_of(chain, 3)._replace(
        outlook=outlook_of(np.full((1, 8), 3), quantiles, is_whole=True)
    )
    assert orders_of(chain, 0, view._replace(stretch=np.ones(1)))[0] > 0
    assert (orders_of(chain, 0, view._replace(stretch=np.zeros(1)))[0] > 0) == is_ordered
