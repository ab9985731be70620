"""Replays an ordering rule through what really happened, on the chain's own terms."""

from typing import NamedTuple

import numpy as np

from shelfcast.core.arrays import Bools, Floats, Ints, ratio
from shelfcast.orders.policy.chain import Chain
from shelfcast.orders.policy.ledger import Ledger
from shelfcast.orders.policy.reviews import Playthrough
from shelfcast.orders.policy.rules import Rule
from shelfcast.orders.policy.stock import Stock


class Replayed(NamedTuple):
    """A warehouse's demand is what its stores asked for."""

    #: [rows, periods]
    ledger: Ledger
    expired: Floats
    #: [rows] the mean over the reviews.
    safety_stock: Floats
    order_count: Floats
    #: [rows] what other stores sent it.
    moved_in: Floats
    #: [rows, days] each. A cycle runs from one delivery to the next. Only whole ones that its own
    #: orders supplied have numbers, and other days have -1.
    lost_by_day: Floats
    demand_by_day: Floats
    cycles: Ints


def replay_chain(
    chain: Chain,
    rule: Rule,
    demand: Floats,
    *,
    opening: Floats | None = None,
    lead_time_draws: Floats | None = None,
    budget: float | None = None,
) -> Replayed:
    """`demand` is [rows, periods]. With no `opening` stock, it has what the rule would have left it."""
    clock, everyone = chain.clock, np.ones(len(chain), bool)
    stock = Stock.of(np.zeros(len(chain)) if opening is None else opening, clock.starts[-1])
    game = Playthrough(chain, rule, stock, lead_time_draws)
    if opening is None:
        game.open_with_usual_stock(everyone)
    wanted = clock.by_day(demand)
    flows = game.run(wanted, everyone, budget)

    ordered, unsent, safety_stock, reviews = np.zeros((4, *wanted.shape))
    is_delivery = np.zeros(stock.arriving.shape, bool)
    for placed in game.placed:
        at = placed.day, placed.rows
        ordered[at], unsent[at] = placed.ordered, placed.ordered - placed.sent
        safety_stock[at], reviews[at] = placed.safety_stock, 1
        is_delivery[placed.arrives, placed.rows] = True
    is_delivery[game.next_arrivals(), np.arange(len(chain))] = True
    asked, lost = (
        np.where(chain.is_warehouse, chain.with_stores(of_stores.T).T - of_stores, own)
        for of_stores, own in ((ordered, wanted), (unsent, flows.lost))
    )

    amounts = stock.arriving[: len(wanted)], ordered, asked, np.maximum(asked - lost, 0)
    closing = flows.closing[clock.starts[1 : demand.shape[1] + 1] - 1].T
    return Replayed(
        Ledger._make([*map(clock.by_period, amounts), closing]),
        clock.by_period(flows.expired),
        ratio(safety_stock.sum(0), reviews.sum(0)),
        (ordered > 0).sum(0, dtype=float),
        game.moved_in.sum(0),
        lost.T,
        asked.T,
        _whole_cycles(is_delivery[: len(wanted) + 1]).T,
    )


def _whole_cycles(is_delivery: Bools) -> Ints:
    """[days, rows] from [days + 1, rows]."""
    numbers = is_delivery.cumsum(0) - 1
    return np.where(numbers[:-1] < numbers[-1], numbers[:-1], -1)
