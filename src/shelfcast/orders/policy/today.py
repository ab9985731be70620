"""Today's plan: the orders and their reasons, where stock is heading, and the orders to come."""

from typing import NamedTuple

import numpy as np

from shelfcast.core.arrays import Bools, Floats
from shelfcast.orders.policy.chain import Chain
from shelfcast.orders.policy.projection import Prospect, project
from shelfcast.orders.policy.reviews import Commitments, Decision, Placed, Playthrough
from shelfcast.orders.policy.rules import ByForecast
from shelfcast.orders.policy.stock import Stock
from shelfcast.orders.policy.views import View

#: A warehouse with no usable count is taken to hold this much, so that it leaves no store short.
AMPLE = 1e12


class OrderPlan(NamedTuple):
    decision: Decision
    prospect: Prospect
    #: Today's orders first.
    schedule: list[Placed]

    @property
    def reasons(self) -> dict[str, Floats]:
        """[rows] each. They add up to the order."""
        decision, proposal = self.decision, self.decision.proposal
        on_hand, needed = decision.review.stock.on_hand, proposal.needed_units
        # The need is a quantile of the paths and not a sum, so this much has still to be explained.
        rest = needed - (proposal.order_up_to - on_hand - proposal.on_order)
        expiry = (rest + proposal.lost_before_arrival).clip(0, proposal.expiring)
        left_over = np.maximum(proposal.spare + proposal.need.mean(1), 0)
        lost = np.minimum(
            rest - expiry - (rest - expiry + proposal.lost_before_arrival).clip(0, left_over), 0
        )
        return {
            "demand": proposal.expected_demand,
            "safety_stock": proposal.order_up_to - proposal.expected_demand,
            "on_hand": -on_hand,
            "on_order": -proposal.on_order,
            "lost_before_arrival": lost,
            "expiry": expiry,
            "surplus": rest - expiry - lost,
            "not_an_order_day": -needed * ~decision.is_due,
            "already_sent": -needed * decision.is_sent,
            "as_published": (decision.in_lots - needed * decision.is_due) * decision.is_standing,
            "packs": (decision.in_lots - needed) * decision.is_open,
            "supplier_minimum": decision.at_minimums - decision.in_lots,
            "budget": decision.ordered - decision.at_minimums,
        }


def order_today(
    chain: Chain,
    view: View,
    stock: Stock,
    is_counted: Bools,
    is_ordered: Bools,
    horizon: int,
    budget: float | None,
    given: Commitments | None = None,
) -> OrderPlan:
    """Every row gets a target. Those that are ordered also get an order, and they must be counted.

    Today's order is the first that falls in the first period, so that a weekly build serves a supplier
    who takes orders on Wednesdays. A warehouse's store with no count is taken to hold its usual stock.
    """
    clock, is_supplied = chain.clock, chain.source >= 0
    ample = AMPLE * (chain.is_warehouse & ~is_counted)
    stock = stock._replace(on_hand=stock.on_hand + ample, in_date=stock.in_date + ample)
    game = Playthrough(chain, ByForecast(chain, lambda _: view), stock)
    game.open_with_usual_stock(is_supplied & ~is_counted)
    is_played = is_ordered | is_supplied

    is_due = is_played & (game.order_day < clock.starts[1])
    decision = game.decide(is_due, budget, given or Commitments.none(len(chain)))
    prospect = project(
        chain, decision.review, view.as_published, np.flatnonzero(is_played), horizon
    )
    if is_played.any():
        game.place(decision)
        expected = view.as_published.over(range(horizon), np.arange(len(chain)), chain.terms).mean
        game.run(clock.by_day(expected), is_played)
    return OrderPlan(decision, prospect, game.placed)
