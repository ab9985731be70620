"""Each store sells 70 a week, so 280 is its target. A unit costs 10, earns 10, and costs 0.048 a week to hold."""

import numpy as np
import pytest
from chains import chain_of, plan_of, stock_of, view_of
from hypothesis import given
from hypothesis import strategies as some

from shelfcast.orders.policy.chain import Transfers
from shelfcast.orders.policy.chain_replay import replay_chain
from shelfcast.orders.policy.reviews import Playthrough
from shelfcast.orders.policy.rules import ByForecast

MONEY = {"unit_cost": 10, "write_off": 10, "holding_cost": 2.5 / 52}


def stores(count, cost=0.1, group=0, gives_from=0, **terms):
    group, gives_from, takes_from = (
        np.broadcast_to(each, count) for each in (group, gives_from, 0)
    )
    return chain_of(
        count, transfers=Transfers(group, gives_from, takes_from, 2, cost), **MONEY | terms
    )


def moves_of(plan):
    return list(zip(*(each.tolist() for each in plan.decision.moves[:3]), strict=True))


@pytest.mark.parametrize(
    ("stock", "terms", "moves", "orders"),
    [
        ([150, 3000], {}, [(1, 0, 130)], [0, 0]),
        ([150, 280], {}, [], [130, 0]),
        # Holding 20 for two days costs less than moving them.
        ([150, 300], {}, [], [130, 0]),
        # But they save the 100 sales that would be lost before an order could come.
        ([40, 300], {}, [(1, 0, 20)], [140, 0]),
        ([40, 300], {"min_stock": [0, 15]}, [(1, 0, 5)], [140, 0]),
        ([150, 3000], {"cost": 3}, [], [130, 0]),
        ([150, 3000], {"group": [0, 1]}, [], [130, 0]),
        ([150, 3000], {"gives_from": 7}, [], [130, 0]),
        ([150, 3000], {"max_stock": [200, np.inf]}, [(1, 0, 50)], [80, 0]),
        ([150, 2000, 2000, 2900], {}, [(3, 0, 130)], [0, 0, 0, 0]),
        # What a closing store will be left with goes first, though another has more to spare.
        ([150, 3000, 400], {"periods_left": [np.inf, np.inf, 1]}, [(2, 0, 330)], [0, 0, 0]),
    ],
)
def test_surplus_covers_need_where_that_pays(stock, terms, moves, orders):
    plan = plan_of(stores(len(stock), **terms), stock)
    assert (moves_of(plan), plan.decision.ordered.tolist()) == (moves, orders)


def test_the_saving_is_the_sales_less_the_cost():
    [saving] = plan_of(stores(2, holding_cost=0), [40, 300]).decision.moves.saving
    assert saving == pytest.approx(20 * (10 - 0.1))


def test_goods_that_would_expire_go_only_as_far_as_they_can_sell():
    """They keep for six days, and the taker has four of those to sell them in."""
    chain = stores(2, shelf_life=21)
    plan = plan_of(chain, stock_of(chain, [0, 200], expires=6))
    assert moves_of(plan) == [(1, 0, 40)]
    assert plan.holdings.leftover_units == pytest.approx([0, 100])


def test_what_will_be_left_at_the_end_is_known_however_far_off_that_is():
    found = plan_of(chain_of(2, periods_left=[4, 200]), [500, 15_000]).holdings
    assert found.leftover_units == pytest.approx([220, 1000])
    assert found.daily_demand == pytest.approx([10, 10])


def test_goods_are_not_sent_back_the_next_week():
    chain = stores(2, review_period=1)
    game = Playthrough(
        chain, ByForecast(chain, lambda _: view_of(chain, 70)), stock_of(chain, [0, 900])
    )
    both = np.ones(2, bool)
    game.place(game.decide(both, both, None))
    game.stock = game.stock._replace(on_hand=np.array([5000.0, 0]))
    game.run(np.zeros((14, 2)), both)
    assert game.moved_in.sum(0).tolist() == [pytest.approx(190, abs=21), 0]


def test_the_replay_loses_less_from_uneven_stock():
    def lost(chain):
        rule = ByForecast(chain, lambda _: view_of(chain, 70))
        return replay_chain(
            chain, rule, np.full((2, 6), 70.0), opening=np.array([0.0, 900])
        ).ledger.lost.sum()

    assert (lost(chain_of(2, **MONEY)), lost(stores(2))) == (140, 20)


@given(some.lists(some.integers(0, 1500), min_size=5, max_size=5).map(np.array))
def test_a_giver_keeps_its_target_and_the_reasons_add_up(stock):
    chain = stores(5)
    plan = plan_of(chain, stock, view_of(chain, [5, 20, 70, 70, 200], [2, 4, 10, 20, 30]))
    moves, target = plan.decision.moves, plan.decision.proposal.order_up_to
    assert ((stock - moves.out_of(5))[moves.giver] >= target[moves.giver] - 1e-3).all()
    assert not plan.decision.ordered[moves.giver].any()
    assert len(moves.units) < 5
    assert not (moves.units % 1).any()
    assert sum(plan.reasons.values()) == pytest.approx(plan.decision.ordered, abs=1e-3)
