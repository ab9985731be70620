"""One store and its supplier. It sells exactly 70 a week, unless a test says otherwise."""

import numpy as np
import pytest
from chains import chain_of, orders_of, plan_of, schedule_of, stock_of, view_of
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from shelfcast.orders.policy.clock import Clock
from shelfcast.orders.policy.needs import aim_for, quantile

COST = np.nan
MONDAY, WEDNESDAY, THURSDAY = 0, 2, 3


@pytest.mark.parametrize(
    ("on_hand", "terms", "units"),
    [
        (150, {}, 130),
        (150, {"lead_days": [3]}, 20),
        (150, {"lead_time": 0.3}, 10),  # two days
        (60, {"today": 4, "lead_days": [3], "review_period": 1}, 40),
        (60, {"today": 4, "lead_time": 1, "review_period": 1}, 40),  # periods count from Monday
        (140, {"shelf_life": 5}, 50),
        (140, {"shelf_life": 5, "pack_size": 200}, 200),
        (140, {"shelf_life": 5, "pack_size": 200, "service_level": COST}, 0),
        (0, {"lead_days": [1], "review_period": 1, "order_days": [MONDAY, THURSDAY]}, 30),
        (50, {"lead_days": [1], "review_period": 1, "order_days": [WEDNESDAY]}, 50),
        (0, {"today": 4, "order_days": [WEDNESDAY]}, 0),  # that is next week's build's
    ],
)
def test_orders_by_hand(on_hand, terms, units):
    assert orders_of(chain_of(**terms), on_hand) == [units]


@pytest.mark.parametrize(("pack_size", "units"), [(0.01, 0.6), (0.25, 0.75)])
def test_goods_by_weight(pack_size, units):
    chain = chain_of(pack_size=pack_size)
    assert orders_of(chain, 0.8, view_of(chain, 0.35, is_whole=False)) == pytest.approx([units])


@pytest.mark.parametrize(
    ("paths_by_total", "target"),
    [
        # One path in eight sells. To serve 95% of those 64, it may miss 3.
        ({0: 448, 100: 61, 3_000: 3}, 100),
        ({0: 448, 1: 60, 9: 4}, 9),
        # Ten times the mean of 35 does not reach the tail.
        ({0: 448, 100: 60, 3_000: 4}, 100),
        # More than one path in twenty is no tail.
        ({0: 482, 3_000: 30}, 3_000),
    ],
)
def test_a_rare_seller_is_stocked_for_its_sales_but_not_for_a_far_tail(paths_by_total, target):
    totals = np.repeat(list(paths_by_total), list(paths_by_total.values()))[None]
    assert quantile(totals, aim_for(np.array([0.95]), totals, totals > 0)) == [target]


def test_two_deliveries_in_a_week_each_come_on_their_own_day():
    chain = chain_of()
    projection = plan_of(chain, stock_of(chain, 0, (0, 10), (5, 200))).prospect.projection
    assert (projection.expected_lost_units[0, 0], projection.closing_stock[0, 0]) == (40, 180)


def test_a_stock_out_past_the_horizon_is_seen_if_the_order_comes_later():
    prospect = plan_of(chain_of(lead_time=9), 380).prospect
    assert (prospect.runs_out_step, prospect.stockout_risk) == (6, 1)


def test_what_will_expire_is_not_counted_on():
    chain = chain_of(lead_time=1, review_period=1, shelf_life=14)
    plan = plan_of(chain, stock_of(chain, 500, expires=7))
    assert plan.prospect.projection.expected_expired_units[0].tolist() == [430, 0, 0, 0]
    reasons = {name: units.item() for name, units in plan.reasons.items() if units}
    assert reasons == pytest.approx({"demand": 140, "on_hand": -500, "expiry": 430})


def test_the_waste_of_a_service_level_is_the_newsvendors():
    chain = chain_of(lead_time=0, review_period=1, shelf_life=7)
    decision = plan_of(chain, 0, view_of(chain, 100, 20)).decision
    z = stats.norm.ppf(0.95)
    assert decision.ordered == pytest.approx(100 + 20 * z, abs=1.5)
    expected = 20 * (stats.norm.pdf(z) + z * 0.95)
    assert decision.proposal.waste_from(decision.ordered) == pytest.approx(expected, abs=1.5)


def test_by_cost_fresh_goods_weigh_their_write_off():
    chain = chain_of(lead_time=0, review_period=1, shelf_life=7, service_level=COST, write_off=30)
    assert orders_of(chain, 0, view_of(chain, 1000, 100)) == pytest.approx(
        [stats.norm.ppf(0.25, 1000, 100)], abs=4
    )


def test_an_erratic_supplier_is_covered_for_its_slow_lorries():
    """This order may come in a week and the next in four, though both take two on average."""
    plan = plan_of(chain_of(2, lead_days=[[14, 14], [7, 21]], review_period=1), 140)
    assert plan.decision.proposal.order_up_to.tolist() == [210, 280]
    assert plan.decision.ordered.tolist() == [70, 140]
    assert plan.prospect.stockout_risk.tolist() == [0, 0.5]


def test_part_of_a_week_is_as_noisy_as_its_days_are():
    """Seven independent days with a deviation of 20 a week give three of them 20 x sqrt(3 / 7)."""
    chain = chain_of(lead_days=[0], review_period=1, order_days=[MONDAY, THURSDAY])
    expected = stats.norm.ppf(0.95, 300, 20 * np.sqrt(3 / 7))
    assert orders_of(chain, 0, view_of(chain, 700, 20)) == pytest.approx([expected], abs=2.5)


def test_days_follow_the_usual_week_and_whole_units_stay_whole():
    clock = Clock(
        np.array([0, 7, 14]), first_weekday=3, weekday_sales=np.array([1, 1, 1, 1, 2, 4, 0])
    )
    assert clock.by_day(np.array([[20, 1]]))[:, 0].tolist() == [
        2,
        4,
        8,
        0,
        2,
        2,
        2,
        0,
        0,
        1,
        0,
        0,
        0,
        0,
    ]


def test_months_keep_their_own_lengths():
    assert Clock(np.array([0, 31, 59, 90])).after(np.array([0, 31]), 1).tolist() == [31, 59]


def test_the_schedule_is_in_packs_and_on_order_days():
    plan = plan_of(chain_of(lead_time=1, review_period=1, pack_size=100), 70, horizon=5)
    assert schedule_of(plan) == {0: 100, 7: 100, 14: 100, 28: 100}
    plan = plan_of(
        chain_of(lead_days=[1], review_period=1, order_days=[MONDAY, THURSDAY]), 10, horizon=2
    )
    assert schedule_of(plan) == {0: 30, 3: 40, 7: 30, 10: 40}


@given(
    on_hand=st.floats(0, 600),
    lot=st.tuples(st.integers(0, 40), st.integers(0, 300)),
    lead_days=st.lists(st.integers(0, 25), min_size=2, max_size=2).map(sorted),
    shelf_life=st.sampled_from([4, 20, np.inf]),
    service_level=st.sampled_from([0.8, 0.95, COST]),
    budget=st.sampled_from([None, 150]),
)
def test_the_reasons_add_up_and_keep_their_signs(on_hand, lot, budget, **terms):
    chain = chain_of(pack_size=6, min_order_value=100, **terms)
    plan = plan_of(
        chain,
        stock_of(chain, on_hand, lot, expires=chain.shelf_life),
        view_of(chain, 70, 20),
        budget=budget,
    )
    reasons = plan.reasons
    assert sum(reasons.values()) == pytest.approx(plan.decision.ordered, abs=1e-3)
    assert (
        max(reasons[name] for name in ("on_hand", "on_order", "lost_before_arrival", "budget")) <= 0
    )
    assert min(reasons[name] for name in ("demand", "expiry", "surplus")) >= -1e-3


def test_a_series_order_does_not_depend_on_its_neighbours():
    both = chain_of(2, lead_days=[[9], [12]], shelf_life=[np.inf, 6], service_level=COST)
    alone = chain_of(lead_days=[9], service_level=COST)
    assert orders_of(both, 90, view_of(both, 70, 20))[:1] == orders_of(
        alone, 90, view_of(alone, 70, 20)
    )
