"""The released functions on stock and orders, which are now arguments around the chain's."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from outlooks import normal, supply_of, terms_of
from scipy import stats

from shelfcast._retired.stock import decide, plan_today, play
from shelfcast.planning.paths import Persistence, draw

STEADY = normal(70, 0, 6)
COST = np.nan


def ordered(outlook, supply, cover=2, **terms):
    terms = terms_of(**terms)
    return decide(outlook, supply, terms, terms.lead_time.item(), cover).order_quantity.item()


@pytest.mark.parametrize(
    ("on_hand", "terms", "units"),
    [
        (150, {}, 130),
        (0, {}, 140),  # what is lost before it arrives needs no stock
        (150, {"lead_time": 0}, 0),
        (150, {"pack_size": 48}, 144),
        (150, {"pack_size": 48, "min_order": 500}, 528),
        (280, {"pack_size": 48, "min_order": 500}, 0),
        (150, {"periods_left": 3}, 60),
        (0, {"periods_left": 2}, 0),
        (150, {"periods_left": 3, "min_order": 100}, 100),
        (150, {"periods_left": 3, "min_order": 500}, 0),  # 440 of them would never sell
        (150, {"periods_left": 30, "min_order": 500}, 500),
        (150, {"service_level": COST}, 130),
        (150, {"service_level": COST, "min_order": 500}, 500),
        (150, {"service_level": COST, "min_order": 5000}, 0),  # 1,300 lost, or 5,000 in holding
    ],
)
def test_orders_by_hand(on_hand, terms, units):
    assert ordered(STEADY, supply_of(on_hand), **terms) == units


def test_a_delivery_late_in_the_cycle_does_not_cover_its_start():
    assert ordered(STEADY, supply_of(140, [0, 0, 0, 1000])) == 70


def test_a_delivery_is_on_sale_only_from_its_day():
    """It comes after four days. Of their 40 units, the 15 on hand meet 15."""
    played = play(supply_of(15, [100], [4 / 7]), draw(STEADY)[:1])
    assert (played.lost.mean(), played.closing.mean()) == pytest.approx((25, 70))


def test_the_projection_and_the_risk_by_hand():
    supply, terms = supply_of(70, [0, 0, 100]), terms_of(lead_time=3)
    [plan] = plan_today(STEADY, supply, terms, review_period=2, horizon=4)
    assert plan.projection.opening_stock[0] == pytest.approx([70, 0, 0, 30, 0], abs=1e-3)
    assert plan.projection.expected_lost_units[0] == pytest.approx([0, 70, 0, 40, 70], abs=1e-3)
    assert plan.projection.stockout_risk[0].tolist() == [0, 1, 0, 1, 1]
    assert (plan.order.order_quantity, plan.runs_out_step, plan.stockout_risk) == (110, 2, 1)


def test_the_risk_and_the_excess_match_the_normal_formulas():
    [plan] = plan_today(normal(100, 10, 4), supply_of(210), terms_of(), 2, 4)
    assert plan.stockout_risk == pytest.approx(stats.norm.sf(210, 200, 200**0.5), abs=0.02)
    [plan] = plan_today(normal(100, 10, 4), supply_of(1000), terms_of(), 2, 4)
    assert plan.excess_units == pytest.approx(1000 - stats.norm.ppf(0.95, 400, 20), abs=2)
    assert np.isnan(plan.runs_out_step)


def test_a_fast_movers_cheapest_order_is_the_newsvendors():
    """Its leftovers are gone in the next period, so they are charged once."""
    found = ordered(normal(1000, 100, 1), supply_of(0), 1, lead_time=0, service_level=COST)
    assert found == pytest.approx(stats.norm.ppf(10 / 11, 1000, 100), abs=3)


def test_leftovers_that_will_stay_make_the_cheapest_order_smaller():
    terms = {"cover": 1, "lead_time": 0, "service_level": COST}
    ends_soon = normal([[1000] + [10] * 13], [[100] + [1] * 13], 14)
    carries_on = ordered(normal(1000, 100, 14), supply_of(0), **terms)
    out_of_season = ordered(ends_soon, supply_of(0), **terms)
    discontinued = ordered(ends_soon, supply_of(0), **terms, periods_left=1, write_off=30)
    assert carries_on > out_of_season + 30 > discontinued + 60


@given(
    on_hand=st.floats(0, 600),
    pack_size=st.integers(1, 60),
    min_order=st.integers(0, 400),
    lead_time=st.integers(0, 4),
    service_level=st.floats(0.5, 0.99),
)
def test_an_order_reaches_its_service_level_on_the_paths_with_no_pack_to_spare(
    on_hand, pack_size, min_order, lead_time, service_level
):
    terms = {
        "pack_size": pack_size,
        "min_order": min_order,
        "lead_time": lead_time,
        "service_level": service_level,
    }
    outlook = normal(80, 20, 6, Persistence(0.4))

    def service(units):
        played = play(supply_of(on_hand, [0] * lead_time + [units]), draw(outlook))
        return (played.lost[lead_time : lead_time + 2].sum(0) <= 0.011).mean()

    units = ordered(outlook, supply_of(on_hand), **terms)
    assert units % pack_size == 0
    assert service(units) >= service_level
    if units:
        assert units >= min_order
        fewer = units - pack_size
        assert service(fewer if fewer >= min_order else 0) <= service_level
