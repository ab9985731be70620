"""Minimums and budgets. Everything sells exactly 70 a week, and an order takes a week and lasts one."""

import numpy as np
import pytest
from chains import NEVER, chain_of, orders_of, plan_of, schedule_of, view_of
from hypothesis import given
from hypothesis import strategies as st

WEEKLY = {"lead_time": 1, "review_period": 1}


def basket(count=2, **terms):
    return chain_of(count, **{**WEEKLY, "purchase": 0, "min_order_value": 280, **terms})


@pytest.mark.parametrize(
    ("on_hand", "terms", "units"),
    [
        (70, {}, [140, 140]),
        (900, {}, [0, 0]),
        ([70, 200], {}, [205, 75]),  # both then last as long
        (70, {"shelf_life": [7, NEVER]}, [70, 210]),
        (70, {"periods_left": [2, NEVER]}, [70, 210]),
        (70, {"unit_cost": [1, np.nan]}, [70, 70]),
        (70, {"service_level": np.nan}, [140, 140]),
        (139, {"service_level": np.nan}, [0, 0]),  # two lost sales cost less than holding 278 more
        (139, {}, [140, 140]),
    ],
)
def test_a_minimum_is_filled_with_what_sells_soonest_and_keeps(on_hand, terms, units):
    found = orders_of(basket(**terms), np.array(on_hand))
    assert found == pytest.approx(units, abs=4)
    assert sum(found) == sum(units)


def test_later_orders_keep_to_the_minimum_too():
    plan = plan_of(basket(1, min_order_value=140), 70)
    assert schedule_of(plan) == {0: 140, 14: 140}


@pytest.mark.parametrize(
    ("budget", "terms", "units"),
    [
        (500, {}, [70, 70]),
        (100, {}, [70, 30]),
        (100, {"pack_size": [40, 1]}, [80, 20]),
        (100, {"min_order": [0, 50]}, [70, 0]),
        (100, {"min_order_value": [0, 50]}, [70, 0]),
        (100, {"min_order_value": [150, 0]}, [0, 70]),
        (100, {"unit_cost": [100, 1]}, [0, 70]),
        (10, {"unit_cost": [1, np.nan]}, [10, 70]),
        (0, {}, [0, 0]),
    ],
)
def test_a_budget_goes_where_it_earns_most(budget, terms, units):
    assert (
        orders_of(chain_of(2, shortage_cost=[9, 0.2], **WEEKLY, **terms), 70, budget=budget)
        == units
    )


def test_a_budget_cuts_safety_stock_before_sure_sales():
    """Spent best, it leaves each line the same chance of a lost sale for its margin."""
    chain = chain_of(2, lead_time=0, review_period=1, shortage_cost=[4, 1], service_level=0.99)
    dear, cheap = orders_of(chain, 0, view_of(chain, 100, 20), budget=223)
    assert (dear, cheap) == pytest.approx((123, 100), abs=3)  # chances of 1 in 8 and 1 in 2


@given(
    on_hand=st.lists(st.integers(0, 200), min_size=4, max_size=4),
    pack_size=st.lists(st.sampled_from([0.5, 1, 12, 50]), min_size=4, max_size=4),
    unit_cost=st.lists(st.sampled_from([0.3, 1, 7]), min_size=4, max_size=4),
    min_order=st.sampled_from([0, 60]),
    budget=st.integers(0, 1500),
)
def test_what_is_bought_keeps_every_term(on_hand, budget, **terms):
    chain = basket(4, purchase=[0, 0, 1, 1], **terms)
    decision = plan_of(
        chain, np.array(on_hand), view_of(chain, 70, 15), budget=budget, horizon=1
    ).decision
    units, value = decision.ordered, decision.ordered * chain.unit_cost
    assert value.sum() <= budget + 1e-6
    assert all(each == 0 or each >= 280 - 1e-6 for each in value.reshape(2, 2).sum(1))
    assert ((units == 0) | (units >= terms["min_order"])).all()
    assert not (units % chain.terms.pack_size).any()
    assert (units <= decision.at_minimums).all()
