"""The released functions on stock and orders, which are now arguments around the chain's."""

import numpy as np
import pytest
from outlooks import normal, terms_of
from support import make_settings

from shelfcast._retired.stock import Replay, recommended
from shelfcast.backtesting._training import Folds
from shelfcast.core._outcomes import Outcomes
from shelfcast.planning._replay import Demand
from shelfcast.planning.paths import Persistence


def replay_of(sales, in_stock=1.0, **terms):
    """One scored fold over all but the first period, which forecasts 10 throughout."""
    sales = np.array([sales], float)
    origins = [0, sales.shape[1] - 1]
    outcomes = Outcomes(sales, origins, origins[1], 52, 1)
    in_stock = np.ones_like(sales) * in_stock
    demand = Demand.of(outcomes, in_stock, in_stock > 0, np.full(outcomes.actual.shape, 10.0))
    replay = Replay(
        outcomes, outcomes, demand, Folds(origins, 0), terms_of(**terms), make_settings()
    )
    run = replay.recommended([normal(10, 0, 12)] * len(replay.periods[::2]))
    return run.simulation.ledger, {name: each.item() for name, each in replay.figures(run).items()}


def test_the_replay_by_hand():
    """It opens with one period's stock, and with the 24 that an earlier review would have ordered."""
    ledger, figures = replay_of([10, 10, 10, 10, 10, 30, 10, 10, 10], lead_time=3, pack_size=12)
    assert ledger.ordered[0].tolist() == [24, 0, 12, 0, 24, 0, 24, 0]
    assert ledger.received[0].tolist() == [0, 24, 0, 24, 0, 12, 0, 24]
    assert ledger.closing[0].tolist() == [2, 16, 6, 20, 0, 2, 0, 14]
    # Two whole cycles were supplied by its own orders, and both ran out.
    assert (figures["cycle_count"], figures["cycle_service_level"]) == (2, 0)


def test_the_opening_stock_earns_no_service():
    _, figures = replay_of([10] * 5, lead_time=4)
    assert figures["cycle_count"] == 0
    assert np.isnan(figures["cycle_service_level"])


def test_sales_in_a_stock_out_are_not_taken_for_demand():
    ledger, figures = replay_of([10, 10, 10, 0, 10, 5, 10], in_stock=[1, 1, 1, 0, 1, 0.5, 1])
    assert ledger.demand[0].tolist() == [10] * 6
    assert figures["cycle_count"] == 1


@pytest.mark.parametrize("asked", [0.8, 0.95])
@pytest.mark.parametrize("lead_time", [0, 3])
def test_a_true_forecast_gets_the_service_asked_for(asked, lead_time):
    demand = np.random.default_rng(0).normal(100, 20, (300, 24))
    outlook = normal(np.full((300, 1), 100), 20, 5, Persistence(0))
    terms = terms_of(300, lead_time=lead_time, service_level=asked)
    lost = recommended([outlook] * 12, demand, terms, 2).ledger.lost[:, lead_time : lead_time + 20]
    assert (lost.reshape(300, -1, 2).sum(2) < 1e-6).mean() == pytest.approx(asked, abs=0.02)
