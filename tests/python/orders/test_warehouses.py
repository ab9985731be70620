"""Three stores that sell 70, 35 and 35 a week are a week from their warehouse, which is three from its supplier."""

import numpy as np
import pytest
from chains import chain_of, orders_of, plan_of, schedule_of, stock_of, view_of
from scipy import stats

from shelfcast.orders.policy.chain_replay import replay_chain
from shelfcast.orders.policy.moving_average import ByMovingAverage, Tuning
from shelfcast.orders.policy.rules import ByForecast
from shelfcast.orders.policy.views import correlation_of_stores

WEEKLY = [70, 35, 35, 0]


def network(stores=3, **terms):
    shape = {
        "source": [stores] * stores + [-1],
        "lead_time": [1] * stores + [3],
        "review_period": 1,
    }
    return chain_of(stores + 1, **shape | terms)


def plan(on_hand, chain=None, **named):
    chain = chain or network()
    stock = np.array(on_hand) if isinstance(on_hand, list) else on_hand
    return plan_of(chain, stock, view_of(chain, WEEKLY), horizon=6, **named)


@pytest.mark.parametrize(
    ("on_hand", "sent"),
    [
        ([70, 35, 35, 420], [70, 35, 35, 140]),
        ([420, 35, 35, 210], [0, 35, 35, 70]),
        ([70, 35, 35, 72], [36, 18, 18, 140]),
        (
            [70, 63, 35, 42],
            [28, 0, 14, 140],
        ),  # the fuller store already has the others' share of its week
        ([70, 35, 35, 2000], [70, 35, 35, 0]),
    ],
)
def test_it_buys_what_its_stores_will_ask_and_shares_what_it_has(on_hand, sent):
    assert plan(on_hand).decision.sent.tolist() == sent


def test_a_shortage_is_shared_in_packs():
    assert sorted(plan([70, 35, 35, 80], network(pack_size=35)).decision.sent[:3]) == [0, 35, 35]


def test_the_stores_projections_show_the_shortage():
    even, short = (plan([70, 35, 35, depot]).prospect for depot in (420, 70))
    assert even.projection.expected_lost_units[0].tolist() == [0, 0, 0, 0, 70, 70]
    assert short.projection.expected_lost_units[0] == pytest.approx(
        [0, 35, 70, 70, 70, 70], abs=0.1
    )
    assert (even.stockout_risk.tolist(), short.stockout_risk.tolist()) == ([0] * 4, [1] * 4)


def test_a_full_store_starts_to_ask_when_it_has_sold_down():
    assert list(schedule_of(plan([420, 35, 35, 210]), row=3).values())[:4] == [70, 70, 140, 140]


def test_a_store_with_no_count_is_taken_to_ask_for_what_it_sells():
    assert plan([0, 35, 35, 420], is_counted=[False, True, True, True]).decision.ordered[3] == 140


def test_a_warehouse_with_no_count_leaves_no_store_short():
    decision = plan([70, 35, 35, 0], is_counted=[True, True, True, False]).decision
    assert decision.sent.tolist() == [70, 35, 35, 0]
    assert decision.proposal.order_up_to[3] == 560


def test_old_stock_in_the_warehouse_is_old_in_the_stores():
    chain = network(shelf_life=20)
    stock = stock_of(chain, np.array([70, 35, 35, 420]), expires=[20, 20, 20, 10])
    assert plan(stock, chain).decision.ordered[:3].tolist() == [30, 15, 15]


@pytest.mark.parametrize("correlation", [0, 0.3, 1])
def test_its_safety_stock_is_that_of_the_sum_of_its_stores(correlation):
    """Until its order comes, the stores will ask again for the three weeks that they sell."""
    chain = network(16)
    found = plan_of(
        chain, np.array([600] * 16 + [50_000]), view_of(chain, 400, 40, correlation), horizon=1
    )
    deviation = 40 * np.sqrt(3 * 16 * (1 + 15 * correlation))
    assert found.reasons["safety_stock"][-1] == pytest.approx(
        stats.norm.ppf(0.95) * deviation, rel=0.15
    )


@pytest.mark.parametrize("correlation", [0, 0.3, 0.9])
def test_the_correlation_is_read_from_the_errors(correlation):
    random = np.random.default_rng(0)
    shared, own = random.normal(size=(50, 1, 4)), random.normal(size=(50, 10, 4))
    errors = (np.sqrt(correlation) * shared + np.sqrt(1 - correlation) * own) * np.arange(1, 11)[
        :, None
    ]
    assert correlation_of_stores(errors, np.zeros(10, int), 1) == pytest.approx(
        correlation, abs=0.08
    )


@pytest.mark.parametrize("lead_days", [[21], [14, 21, 28]])
def test_a_true_forecast_gets_the_stores_their_service(lead_days):
    chain = network(20, lead_days=[[7] * len(lead_days)] * 20 + [lead_days])
    random = np.random.default_rng(0)
    shocks = np.sqrt(0.3) * random.normal(size=60) + np.sqrt(0.7) * random.normal(size=(21, 60))
    demand = (100 + 20 * shocks).round() * ~chain.is_warehouse[:, None]
    rule = ByForecast(
        chain, lambda period: view_of(chain, 100, 20, 0.3)._replace(first_period=period)
    )
    lost = replay_chain(chain, rule, demand, lead_time_draws=np.zeros(21)).ledger.lost
    assert (lost[:20] == 0).mean() == pytest.approx(0.95, abs=0.02)


def test_the_moving_average_by_hand():
    """It averages two weeks, and covers one and a half times the two weeks until the next arrival."""
    chain, sales = chain_of(lead_time=1, review_period=1), np.array([[70.0, 70, 70, 140, 70, 70]])
    ledger = replay_chain(
        chain, ByMovingAverage(chain, sales, 2, Tuning(2, 1.5)), sales[:, 2:]
    ).ledger
    assert ledger.ordered[0].tolist() == [105, 70, 245, 70]
    assert ledger.closing[0].tolist() == [35, 0, 0, 175]


@pytest.mark.parametrize(("shelf_life", "asked"), [(3, 0), (6, 20)])
def test_days_in_transit_count_against_shelf_life(shelf_life, asked):
    chain = chain_of(
        2, source=[1, -1], lead_days=[[4], [7]], review_period=1, shelf_life=shelf_life
    )
    assert orders_of(chain, [0, 500])[0] == pytest.approx(asked, abs=1)
