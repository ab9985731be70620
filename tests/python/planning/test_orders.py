import numpy as np
import pytest
from scipy import stats

from shelfcast.forecasting.intervals import PROBABILITIES
from shelfcast.planning.orders import deviation_from, deviation_over, plan_orders


def test_orders_by_hand():
    """Four independent periods are at risk, so the cushion is 1.6449 x 5 x 2. The last is shut."""
    forecast = np.array([[10.0, 20, 30], [10, 20, 30], [0, 0, 0]])
    position, lead_time = np.array([30.0, 500, 0]), np.full(3, 2)
    orders = plan_orders(
        forecast, 5.0 * (forecast > 0), np.array([1.0, 0, 0]), position, lead_time, 2, 0.95
    )
    assert orders.order_up_to == pytest.approx([96.449, 96.449, 0], abs=0.001)
    assert orders.order_quantity.tolist() == [67, 0, 0]
    assert orders.stockout_risk == pytest.approx([0.5, 0, 0], abs=0.001)
    assert orders.extended_periods.tolist() == [1, 1, 1]


def test_errors_that_persist_add_up_to_more():
    """The variance of two periods is 9 + 16 + 2 x 0.5 x 12."""
    found = deviation_over(np.array([[3.0, 4]] * 3), np.array([1, 0.5]), np.array([0, 1, 2]))
    assert found == pytest.approx([0, 3, 37**0.5])


def test_the_deviation_of_normal_quantiles_is_their_own():
    quantiles = stats.norm.ppf(PROBABILITIES, 100, 7)[None, None]
    assert deviation_from(np.array([[100.0]]), quantiles).item() == pytest.approx(7)
