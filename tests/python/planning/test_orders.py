import numpy as np
import pytest

from shelfcast.planning.orders import plan_orders


def test_orders_by_hand():
    """Four periods are at risk, so the cushion is 1.6449 x 5 x 2. The last series is shut."""
    forecast = np.array([[10.0, 20, 30], [10, 20, 30], [0, 0, 0]])
    position, lead_time = np.array([30.0, 500, 0]), np.full(3, 2)
    orders = plan_orders(forecast, np.full(3, 5.0), position, lead_time, 2, 0.95)
    assert orders.order_up_to == pytest.approx([96.449, 96.449, 0], abs=0.001)
    assert orders.order_quantity.tolist() == [67, 0, 0]
    assert orders.stockout_risk == pytest.approx([0.5, 0, 0], abs=0.001)
    assert orders.extended_periods.tolist() == [1, 1, 1]
