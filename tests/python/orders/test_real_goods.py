"""Unless it says otherwise, a row sells 70 a week, and with 150 in stock it orders 130."""

import numpy as np
import pytest
from chains import chain_of, orders_of, plan_of, schedule_of, view_of
from hypothesis import given
from hypothesis import strategies as some
from networks import day, network_of

from shelfcast.orders.policy.chain_replay import replay_chain
from shelfcast.orders.policy.rules import ByForecast
from shelfcast.orders.terms import terms_of

MONEY = {"unit_cost": 10, "holding_cost": 10 * 0.25 / 52}


@pytest.mark.parametrize(
    ("terms", "on_hand", "units", "reason"),
    [
        ({"min_stock": 24}, 150, 154, "min_stock"),
        ({"min_stock": 24}, 290, 14, "min_stock"),
        ({"min_stock": 24, "service_level": np.nan, "pack_size": 50}, 150, 200, "min_stock"),
        ({"max_stock": 100}, 150, 90, "max_stock"),
        ({"max_stock": 100, "pack_size": 24}, 150, 72, "max_stock"),
        ({"is_reordered": False}, 150, 0, "not_reordered"),
        ({"breaks": [(140, 9)], **MONEY}, 150, 140, "price_break"),
        ({"breaks": [(140, 9), (300, 8), (5000, 7.9)], **MONEY}, 150, 300, "price_break"),
        # It would save 3 on 300 units, and holding the other 170 for 3.2 weeks would cost 26.
        ({"breaks": [(300, 9.99)], **MONEY}, 150, 130, "demand"),
        ({"breaks": [(300, 5)], "shelf_life": 21, **MONEY}, 150, 130, "demand"),
        ({"breaks": [(300, 5)], "max_stock": 200, **MONEY}, 150, 130, "demand"),
        ({"breaks": [(140, 9)], "min_order_value": 1800, **MONEY}, 150, 200, "supplier_minimum"),
        ({"closures": [(14, 28)], "lead_time": 1}, 150, 200, "demand"),
        # Today's lorry loses a week, and so does the next.
        ({"closures": [(3, 10)]}, 280, 0, "demand"),
        ({"closures": [(0, 10)]}, 150, 0, "not_an_order_day"),
    ],
)
def test_order(terms, on_hand, units, reason):
    plan = plan_of(chain_of(**terms), on_hand)
    assert plan.decision.ordered.tolist() == [units]
    assert plan.reasons[reason] != 0


def test_a_budget_that_cannot_reach_the_break_pays_the_higher_price():
    assert orders_of(chain_of(breaks=[(300, 8)], **MONEY), 150, budget=1000) == [100]


def test_the_schedule_and_the_replay_order_ahead_of_a_closure_and_not_in_it():
    chain = chain_of(closures=[(14, 28)], lead_time=1)
    assert schedule_of(plan_of(chain, 150, horizon=8)) == {0: 200, 28: 140, 42: 140}
    rule = ByForecast(chain, lambda _: view_of(chain, 70))
    ledger = replay_chain(chain, rule, np.full((1, 6), 70.0), opening=np.array([150.0])).ledger
    assert ledger.ordered.tolist() == [[200, 0, 0, 0, 140, 0]]
    assert not ledger.lost.any()


#: A hamper holds two gifts, and a gift holds two teas and half a ribbon.
HAMPER, GIFT, TEA, RIBBON = range(4)
RECIPES = [[(HAMPER, GIFT, 2.0)], [(GIFT, TEA, 2.0), (GIFT, RIBBON, 0.5)]]


@pytest.mark.parametrize(
    ("made_up", "expected"), [([0, 0], [130, 10]), ([0, 30], [70, 0]), ([5, 0], [110, 5])]
)
def test_parts_are_bought_for_the_bundles_that_are_not_made_up_yet(made_up, expected):
    chain = chain_of(4, recipes=RECIPES, lead_time=[0, 0, 2, 2])
    plan = plan_of(chain, [*made_up, 150, 30], view_of(chain, [5, 10, 30, 0]))
    assert plan.decision.ordered[[TEA, RIBBON]] == pytest.approx(expected, abs=0.01)
    assert plan.for_bundles[1].quantity[0] == pytest.approx(expected[0] + 150 - 4 * 30, abs=0.01)


def test_a_parts_safety_stock_is_pooled():
    """Its errors and its bundle's are 0.2 correlated, and its periods are independent."""
    chain = chain_of(2, recipes=[[(0, 1, 1.0)]])
    plan = plan_of(chain, [0, 500], view_of(chain, 70, 10, is_whole=False))
    assert plan.reasons["safety_stock"][1] == pytest.approx(1.645 * 2 * 10 * 2.4**0.5, rel=0.08)


def test_closures_are_joined_up_and_do_not_lengthen_the_real_lead_time():
    spells = [(-30, -21), (-25, -11), (10, 12)]
    network = network_of(
        [{"a": 1}],
        products=[{"product_id": "a", "supplier": "X"}],
        supplier_closures=[
            {"supplier": "X", "start_date": day(a), "end_date": day(b)} for a, b in spells
        ],
        receipts=[{"supplier": "X", "ordered_on": day(-35), "received_on": day(-1)}],
    )
    assert [tuple(each.values()) for each in terms_of(network)["closures"][0]] == [
        (day(-30), day(-10)),
        (day(10), day(13)),
    ]
    assert network.files.receipts["days_taken"].to_list() == [14]


def of_rows(*choices):
    return some.lists(some.sampled_from(choices), min_size=4, max_size=4).map(np.array)


@given(
    pack_size=of_rows(1, 6, 25),
    min_order=of_rows(0, 0, 40),
    min_stock=of_rows(0, 0, 24),
    max_stock=of_rows(np.inf, 120, 400),
    is_reordered=of_rows(True, True, True, False),
    service_level=of_rows(0.95, np.nan),
    on_hand=of_rows(0, 100, 150, 500),
    breaks=some.sampled_from([(), [(140, 9)], [(100, 9.5), (250, 7)]]),
    closures=some.sampled_from([(), [(14, 28)], [(2, 9), (20, 30)]]),
    recipes=some.sampled_from([(), RECIPES]),
    min_order_value=some.sampled_from([0, 1500, 6000]),
    budget=some.sampled_from([None, 1200, 3500]),
)
def test_in_any_combination_the_reasons_add_up_and_no_limit_is_broken(on_hand, budget, **terms):
    chain = chain_of(4, purchase=0, **MONEY, **terms)
    plan = plan_of(chain, on_hand, view_of(chain, [5, 20, 70, 40], [1, 2, 7, 0]), budget=budget)
    ordered, proposal = plan.decision.ordered, plan.decision.proposal
    value = ordered @ chain.cost_at(ordered)

    assert sum(plan.reasons.values()) == pytest.approx(ordered, abs=1e-3)
    assert not (ordered % terms["pack_size"]).any()
    assert ((ordered == 0) | (ordered >= terms["min_order"])).all()
    assert not ordered[~terms["is_reordered"]].any()
    assert value == 0 or value >= terms["min_order_value"] - 1e-3
    assert budget is None or value <= budget + 1e-3
    left_when_it_comes = plan.prospect.projection.closing_stock[:, 1 + bool(terms["closures"]) * 2]
    assert ((ordered == 0) | (ordered + left_when_it_comes <= terms["max_stock"] + 1e-3)).all()
    is_free = terms["is_reordered"] & np.isinf(terms["max_stock"]) & (budget is None) & (value > 0)
    at_cycles_end = proposal.spare + ordered
    assert (at_cycles_end >= terms["min_stock"] - 3)[is_free & ~chain.terms.is_by_cost].all()
    for placed in plan.schedule:
        for start, stop in terms["closures"]:
            assert not ((placed.day >= start) & (placed.day < stop)).any()
