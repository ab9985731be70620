"""The simulator against a plain loop that follows every lot, day by day."""

import numpy as np
import pytest
from chains import NEVER, chain_of, view_of
from hypothesis import given, settings
from hypothesis import strategies as st

from shelfcast.orders.policy.chain_replay import replay_chain
from shelfcast.orders.policy.clock import Clock
from shelfcast.orders.policy.rules import ByForecast
from shelfcast.orders.policy.steps import Steps, event_days
from shelfcast.orders.policy.stock import Stock, play

DAYS = 21


def lot_by_lot(deliveries, life, demand):
    shelf, days = [], []
    for day, wanted in enumerate(demand):
        shelf.append([deliveries[day], day + life - 1])
        for lot in shelf:
            sold = min(lot[0], wanted)
            lot[0], wanted = lot[0] - sold, wanted - sold
        expired = sum(units for units, last_day in shelf if last_day == day)
        shelf = [lot for lot in shelf if lot[1] > day]
        days.append((sum(units for units, _ in shelf), wanted, expired))
    return np.transpose(days)


def delivered(deliveries, life):
    stock = Stock.of(np.zeros(1), DAYS)
    for day, units in enumerate(deliveries):
        stock.expect(np.array([units]), np.array([day]), np.array([day + life]))
    return stock


def daily(amounts):
    return st.lists(amounts, min_size=DAYS, max_size=DAYS)


DELIVERIES, LIVES = (
    daily(st.sampled_from([0, 0, 0, 5, 40, 90])),
    st.integers(1, 12) | st.just(NEVER),
)


@given(deliveries=DELIVERIES, life=LIVES, demand=daily(st.integers(0, 30)))
def test_it_agrees_with_following_every_lot(deliveries, life, demand):
    flows, _ = play(delivered(deliveries, life), np.array(demand, float)[:, None])
    np.testing.assert_allclose(np.array(flows)[..., 0], lot_by_lot(deliveries, life, demand))


@given(deliveries=DELIVERIES, life=LIVES, demand=daily(st.integers(0, 30)))
def test_skipping_the_days_on_which_nothing_arrives_or_expires_changes_nothing(
    deliveries, life, demand
):
    stock, row = delivered(deliveries, life), np.array([0])
    steps = Steps.between(Clock(7 * np.arange(4)), 0, DAYS, event_days(stock, row, 0, DAYS))
    by_step = np.add.reduceat(np.array(demand, np.float32), steps.days[:-1])
    flows, _ = play(steps.stock(stock, row), by_step[:, None, None])
    closing, lost, expired = lot_by_lot(deliveries, life, demand)
    assert flows.closing.ravel().tolist() == closing[steps.days[1:] - 1].tolist()
    assert (flows.lost.sum(), flows.expired.sum()) == (lost.sum(), expired.sum())


@settings(max_examples=25)
@given(
    seed=st.integers(0, 99),
    lead_days=st.lists(st.integers(0, 20), min_size=2, max_size=2).map(sorted),
    transit=st.integers(0, 9),
    shelf_life=st.integers(3, 30) | st.just(NEVER),
    pack_size=st.sampled_from([1, 6, 50]),
    budget=st.sampled_from([None, 300]),
)
def test_a_chain_conserves_its_units(seed, lead_days, transit, shelf_life, pack_size, budget):
    """Two stores, a direct one, and their warehouse."""
    chain = chain_of(
        4, source=[3, 3, -1, -1], lead_days=[[transit] * 2] * 2 + [lead_days] * 2, review_period=1,
        shelf_life=shelf_life, pack_size=pack_size, min_order_value=[0, 0, 100, 200],
    )  # fmt: skip
    demand = np.random.default_rng(seed).poisson(70, (4, 6)) * ~chain.is_warehouse[:, None]
    rule = ByForecast(chain, lambda period: view_of(chain, 60, 10)._replace(first_period=period))
    replayed = replay_chain(chain, rule, demand, lead_time_draws=np.full(4, 0.3), budget=budget)
    ledger = replayed.ledger
    assert min(each.min() for each in (*ledger, ledger.lost, replayed.expired)) >= 0
    change = ledger.received - ledger.sold - replayed.expired
    np.testing.assert_allclose(np.diff(ledger.closing), change[:, 1:], atol=1e-6)
    assert ledger.demand[3].tolist() == ledger.ordered[:2].sum(0).tolist()
    assert not (ledger.ordered % pack_size).any()
    assert budget is None or ledger.ordered[2:].sum(0).max() <= budget
    # What the warehouse sends is what its stores get, a journey later.
    late = transit // 7
    assert ledger.received[:2, late:].sum(0) == pytest.approx(ledger.sold[3, : 6 - late])
