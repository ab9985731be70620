"""Today's plan: the orders and their reasons, where stock is heading, and the orders to come."""

from typing import NamedTuple

import numpy as np

from shelfcast.core.arrays import Bools, Floats, ratio
from shelfcast.orders.policy.chain import Chain
from shelfcast.orders.policy.clock import Clock
from shelfcast.orders.policy.holdings import Course, Holdings
from shelfcast.orders.policy.projection import Prospect, project
from shelfcast.orders.policy.recipes import Recipes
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
    is_reordered: Bools
    #: How much of each part's expected demand is for each bundle.
    for_bundles: list[Recipes]
    holdings: Holdings
    course: Course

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
        lots, is_free = decision.lots, decision.is_open & self.is_reordered
        wanted = lots.with_min_stock
        moved_out, moved_in = decision.moves.out_of(len(wanted)), decision.moves.into(len(wanted))
        return {
            "demand": proposal.expected_demand,
            "safety_stock": proposal.order_up_to - proposal.expected_demand,
            "on_hand": -on_hand - moved_out,
            "on_order": -proposal.on_order + moved_in,
            "moved_out": moved_out,
            "moved_in": -moved_in,
            "lost_before_arrival": lost,
            "expiry": expiry,
            "surplus": rest - expiry - lost,
            "min_stock": wanted - needed,
            "not_an_order_day": -wanted * ~decision.is_due,
            "already_sent": -wanted * decision.is_sent,
            "as_published": (decision.in_lots - wanted * decision.is_due) * decision.is_standing,
            "not_reordered": -wanted * (decision.is_open & ~self.is_reordered),
            "packs": (lots.in_packs - wanted) * is_free,
            "max_stock": (lots.limited - lots.in_packs) * is_free,
            "price_break": decision.at_breaks - decision.in_lots,
            "supplier_minimum": decision.at_minimums - decision.at_breaks,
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
    view = view.with_bundles(chain, _made_up(stock, view, clock) * is_counted)
    game = Playthrough(chain, ByForecast(chain, lambda _: view), stock)
    game.open_with_usual_stock(is_supplied & ~is_counted)
    is_played = is_ordered | is_supplied

    is_due = is_played & (game.order_day < clock.starts[1])
    decision = game.decide(is_due, is_played, budget, given or Commitments.none(len(chain)))
    prospect = project(
        chain, decision.review, view.as_published, np.flatnonzero(is_played), horizon
    )
    holdings = Holdings.of(chain, decision, view.as_published, horizon)
    if is_played.any():
        game.place(decision)
    expected = view.as_published.over(range(horizon), np.arange(len(chain)), chain.terms).mean
    flows = game.run(clock.by_day(expected), is_played)
    course = Course.of(chain, flows, stock.arriving, game.moved_in)
    for_bundles = [_expected_use(layer, chain, view, decision) for layer in chain.recipes]
    return OrderPlan(
        decision, prospect, game.placed, chain.terms.is_reordered, for_bundles, holdings, course
    )


def _made_up(stock: Stock, view: View, clock: Clock) -> Floats:
    """[rows] The forecast begins before today, so the stock is taken back to then."""
    position, mean = stock.on_hand + stock.arriving.sum(0), view.outlook.mean
    gone = clock.share_by_end_of[clock.today - 1] if clock.today else 0
    sold = (
        mean[:, : -view.first_period].sum(1)
        + gone * mean[:, min(-view.first_period, mean.shape[1] - 1)]
    )
    return np.asarray(position + sold)


def _expected_use(layer: Recipes, chain: Chain, view: View, decision: Decision) -> Recipes:
    """Its share of the part's forecast for the periods that the order has to serve."""
    assert view.to_make is not None
    ends = chain.clock.in_periods(decision.review.cycle.usual().ends[layer.part])
    starts = np.arange(view.to_make.shape[1]) + view.first_period
    served = (ends - starts).clip(0, 1) * (starts >= 0)
    used = (view.to_make[layer.bundle] * served).sum(1) * layer.quantity
    share = ratio(used, (view.as_published.outlook.mean[layer.part] * served).sum(1), 0)
    return layer._replace(quantity=share * decision.proposal.expected_demand[layer.part])
