"""From a row's need to its order: the shelf's limits, packs and price breaks."""

from typing import NamedTuple, Self

import numpy as np

from shelfcast.core.arrays import Floats, ratio
from shelfcast.orders.policy.chain import Chain
from shelfcast.orders.policy.proposal import Proposal
from shelfcast.orders.policy.terms import Terms

#: What a price break adds has to sell within this many days, with no more than this share of it wasted.
LONGEST_BREAK_DAYS, MOST_BREAK_WASTE = 182, 0.02


class Lots(NamedTuple):
    """[rows] each quantity, in the order in which they are settled."""

    with_min_stock: Floats
    in_packs: Floats
    limited: Floats
    #: The largest order that it may have.
    most: Floats

    @classmethod
    def of(cls, proposal: Proposal, on_hand: Floats, terms: Terms) -> Self:
        surplus = on_hand + proposal.on_order - proposal.expiring - proposal.order_up_to
        # What is on display when a series ends would never sell.
        is_shown = ~proposal.is_ending | (proposal.rate > 0)
        for_display = (terms.min_stock - surplus.clip(0)).clip(0) * is_shown
        needed = proposal.needed_units + for_display
        fewer, enough = terms.lots_around(needed)

        left_to_sell = proposal.usable.mean(1)
        sells_in_time = (
            ~proposal.is_ending | (enough - fewer <= 1) | (left_to_sell >= (fewer + enough) / 2)
        )
        pays = ~terms.is_by_cost | (proposal.worth(enough, terms) > proposal.worth(fewer, terms))
        in_packs = np.where(sells_in_time & (pays | (for_display > 0)), enough, fewer)

        room = (terms.max_stock - proposal.fullest).clip(0)
        fitting = terms.lots_around(np.where(np.isinf(room), 0, room))[0]
        most = np.where(terms.is_reordered, np.where(np.isinf(room), np.inf, fitting), 0)
        return cls(needed, in_packs, np.minimum(in_packs, most), most)


def at_breaks(chain: Chain, proposal: Proposal, units: Floats, most: Floats) -> Floats:
    """Each order goes up to the break that saves most, beyond what it costs to hold the extra until it has sold."""
    terms, best, best_gain = chain.terms, units, np.zeros(len(units))
    for least, _ in chain.price_breaks.transpose(1, 2, 0):
        larger = np.maximum(terms.lots_around(np.nan_to_num(least, posinf=0))[1], units)
        extra = larger - units
        days_to_sell = ratio(extra, proposal.rate, np.inf).clip(max=2 * LONGEST_BREAK_DAYS)
        periods_held = proposal.cycle_periods + days_to_sell / chain.clock.mean_days / 2
        # The extra takes the place of later orders, at today's price.
        saving = larger * (chain.cost_at(units) - chain.cost_at(larger))
        gain = saving - terms.holding_cost * extra * periods_held
        waste = proposal.waste_from(larger) - proposal.waste_from(units)
        sells_in_time = (days_to_sell <= LONGEST_BREAK_DAYS) & (waste <= MOST_BREAK_WASTE * extra)
        is_better = (units > 0) & (larger <= most) & sells_in_time & (gain > best_gain)
        best, best_gain = np.where(is_better, larger, best), np.where(is_better, gain, best_gain)
    return best
