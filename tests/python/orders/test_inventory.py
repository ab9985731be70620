import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from shelfcast.core.outcomes import Outcomes
from shelfcast.orders.policy import textbook
from shelfcast.orders.policy.base_stock import replay_targets
from shelfcast.orders.policy.ledger import Costs, performance, service
from shelfcast.settings import Scenario


def replay(demand, targets, review_period, lead_time):
    return replay_targets(
        demand, targets, Scenario(review_period=review_period, lead_time=lead_time)
    )


def test_order_up_to_by_hand():
    ledger = replay(np.array([[10.0, 15, 10, 5, 30, 5]]), np.array([[30.0, 30, 40]]), 2, 1)
    assert ledger.ordered[0] == pytest.approx([0, 0, 25, 0, 20, 0], abs=1e-6)
    assert ledger.received[0] == pytest.approx([0, 0, 0, 25, 0, 20], abs=1e-6)
    assert ledger.closing[0] == pytest.approx([20, 5, 0, 20, 0, 15], abs=1e-6)
    assert ledger.lost[0] == pytest.approx([0, 0, 5, 0, 10, 0], abs=1e-6)
    found = performance(ledger, np.array([10.0])) | service(
        ledger.lost, ledger.demand, np.array([[0, 0, 0, 1, 1, 2]])
    )
    figures = {name: value.item() for name, value in found.items()}
    assert figures == pytest.approx(
        {
            "demand_units": 75,
            "sold_units": 60,
            "lost_units": 15,
            "excess_units": 25,
            "fill_rate": 0.8,
            "cycle_count": 3,
            "cycle_service_level": 1 / 3,
            "orders_placed": 2,
            "average_stock": 10,
            "turnover": 6,
        }
    )


def test_top_up_by_hand():
    ledger = replay(np.array([[10.0, 15, 2, 2, 5, 5]]), np.array([[20.0, 20, 12]]), 2, 0)
    assert ledger.received[0] == pytest.approx([0, 0, 20, 0, 0, 0], abs=1e-6)
    assert ledger.closing[0] == pytest.approx([10, 0, 18, 16, 11, 6], abs=1e-6)


@given(
    demand=arrays(float, (3, 12), elements=st.floats(0, 100)),
    targets=arrays(float, (3, 12), elements=st.floats(0, 300)),
    review_period=st.integers(1, 5),
    lead_time=st.integers(0, 14),
)
def test_stock_is_conserved_and_never_negative(demand, targets, review_period, lead_time):
    ledger = replay(demand, targets, review_period, lead_time)
    assert min(flow.min() for flow in (*ledger, ledger.lost)) >= 0
    np.testing.assert_allclose(
        targets[:, :1] + (ledger.received - ledger.sold).cumsum(1), ledger.closing, atol=1e-6
    )
    np.testing.assert_array_equal(
        ledger.received[:, lead_time:], ledger.ordered[:, : max(12 - lead_time, 0)]
    )


def test_a_short_forecast_is_extended_at_its_mean():
    assert textbook.demand_over(np.array([[10.0, 20, 60]]), 1, 4).item() == 20 + 60 + 2 * 30


def test_safety_stock_uses_only_the_errors_known_at_the_review():
    outcomes = Outcomes(np.array([[10.0, 10, 13, 7, 90, 90]]), [1, 3, 5], 2, 52, 1)
    scenario = Scenario(review_period=2, lead_time=2)
    found = textbook.order_up_to(
        np.full((3, 1, 2), 10.0), outcomes, range(4, 6), scenario, 0.95, outcomes
    )
    assert found.safety_stock.item() == pytest.approx(1.6449 * 3 * 2, abs=0.001)


def test_the_top_up_factor_comes_from_earlier_folds():
    outcomes = Outcomes(np.array([[15.0] * 6 + [30.0] * 2]), [1, 3, 5, 7], 2, 52, 1)
    costs = Costs(*np.array([[10.0], [1.0], [0.0]]))
    given = np.full((4, 1, 2), 10.0), outcomes, range(6, 8), 2
    found = textbook.top_up(*given, textbook.cheapest_factor(*given, costs))
    assert (found.factor, found.ledger.lost.sum()) == pytest.approx((1.5, 30))
