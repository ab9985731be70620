"""Moves stock from the stores with too much to those that would otherwise buy, where that saves more than it costs.

It is a transportation problem for each product. Its solutions have whole units, and fewer moves than stores.
"""

from typing import NamedTuple, Self

import numpy as np
import polars as pl
from scipy import sparse
from scipy.optimize import linprog

from shelfcast.core.arrays import Bools, Floats, Ints, ratio, sum_by
from shelfcast.orders.policy.chain import Chain, Review
from shelfcast.orders.policy.proposal import Proposal

#: Goods do not go the other way for this many days.
SETTLING_DAYS = 28
#: Only so many of a product's largest givers are considered.
MOST_GIVERS = 12
#: Picking and booking a move costs as much as carrying this many units, and this share of one unit's cost.
FIXED_UNITS, FIXED_SHARE = 5, 0.5
#: Goods that would be wasted may go to a store that will take up to this long to sell them.
LONGEST_AHEAD_DAYS = 91
#: What would not sell within this long is as good as wasted.
YEAR_DAYS = 365


class Moves(NamedTuple):
    """[moves] each."""

    giver: Ints
    taker: Ints
    units: Floats
    #: The days for which they can still be sold.
    life: Floats
    #: Sales, holding and waste, less the cost of the move.
    saving: Floats

    @classmethod
    def none(cls) -> Self:
        rows, amounts = np.zeros(0, int), np.zeros(0)
        return cls(rows, rows, amounts, amounts, amounts)

    def out_of(self, count: int) -> Floats:
        return sum_by(self.units, self.giver, count)

    def into(self, count: int) -> Floats:
        return sum_by(self.units, self.taker, count)


class _Tiers(NamedTuple):
    """[tiers, rows] whole units, and what each is worth. The best come first."""

    units: Floats
    worth: Floats


def best_moves(
    chain: Chain, review: Review, proposal: Proposal, can_give: Bools, can_take: Bools
) -> Moves:
    """`proposal` is what each row would order if nothing moved."""
    spare = _spare(chain, review, proposal, can_give)
    wanted = _wanted(chain, review, proposal, can_take & (spare.units.sum(0) == 0))
    life = np.minimum(
        review.stock.life_left(np.arange(len(chain)), np.zeros(len(chain))), chain.shelf_life
    )
    giver, taker, most = _routes(chain, review, proposal, spare, wanted, life)
    if not len(giver):
        return Moves.none()

    per_unit = chain.transfers.cost_per_unit
    fixed = FIXED_UNITS * per_unit + FIXED_SHARE * chain.terms.write_off[giver]
    # Spread over the most that a route could carry, the fixed cost favours large moves.
    units, worth = _solved(giver, taker, most, per_unit + fixed / most, spare, wanted)
    saving = units * (worth[giver] + worth[taker] - per_unit)
    moves = Moves(giver, taker, units, life[giver], saving)
    return Moves._make(each[saving > fixed] for each in moves)


def _spare(chain: Chain, review: Review, proposal: Proposal, can_give: Bools) -> _Tiers:
    """What would be wasted, and then the two halves of the surplus. A giver keeps its own target."""
    terms, on_hand = chain.terms, review.stock.on_hand
    surplus = on_hand + proposal.on_order - proposal.order_up_to - terms.min_stock
    # What is on order does not serve the days before it comes.
    until_arrival = proposal.order_up_to - proposal.cycle_target
    safety_stock = (proposal.order_up_to - proposal.expected_demand).clip(0)
    on_shelf = on_hand - until_arrival - safety_stock - terms.min_stock
    # Half of what is expected to expire might yet sell, if the spread is as wide as the safety stock.
    expiring = (proposal.expiring - safety_stock / 2).clip(0)
    total = (
        np.floor(np.maximum(np.minimum(surplus, on_shelf), expiring).clip(0, on_hand) + 1e-6)
        * can_give
    )

    days_left = (terms.periods_left - chain.clock.in_periods(review.day)) * chain.clock.mean_days
    still_sells = proposal.rate * np.minimum(
        days_left - (review.cycle.usual().ends[:, 0] - review.day), YEAR_DAYS
    ).clip(0)
    wasted = np.floor(np.maximum(expiring, total - still_sells).clip(0, total))
    rest = total - wasted
    periods_held = ratio(rest, proposal.rate, 0) / chain.clock.mean_days
    holding = terms.holding_cost * periods_held
    return _Tiers(
        np.array([wasted, np.ceil(rest / 2), np.floor(rest / 2)]),
        np.array([terms.write_off + holding, 0.75 * holding, 0.25 * holding]),
    )


def _wanted(chain: Chain, review: Review, proposal: Proposal, can_take: Bools) -> _Tiers:
    """What it would lose before an order could come, what it would order, and what it could sell after that."""
    terms, arrives = chain.terms, review.cycle.usual().arrives[:, 0] - review.day
    daily = ratio(proposal.order_up_to - proposal.cycle_target, arrives.astype(float), 0)
    in_time = np.minimum(
        proposal.lost_before_arrival, daily * (arrives - chain.transfers.days).clip(0)
    )
    later = np.minimum(
        proposal.usable.mean(1) - proposal.needed_units, proposal.rate * LONGEST_AHEAD_DAYS
    )
    needed = proposal.needed_units + terms.min_stock * (proposal.needed_units > 0)
    room = (terms.max_stock - review.stock.on_hand - proposal.on_order).clip(0)
    so_far = np.minimum(np.cumsum([in_time, needed, later.clip(0) * (needed > 0)], axis=0), room)
    units = np.diff(np.floor(so_far + 0.5 * np.isinf(room)), axis=0, prepend=0) * can_take
    # What cannot be bought again is a sale too.
    of_order = np.where(
        terms.is_reordered,
        -terms.holding_cost * arrives / chain.clock.mean_days,
        terms.shortage_cost / 2,
    )
    # No mere surplus saves this much, so only goods that would be wasted are sent ahead of need.
    held_longer = -terms.holding_cost * YEAR_DAYS / chain.clock.mean_days
    return _Tiers(
        units, np.array([terms.shortage_cost, of_order, np.minimum(held_longer, of_order)])
    )


def _routes(
    chain: Chain, review: Review, proposal: Proposal, spare: _Tiers, wanted: _Tiers, life: Floats
) -> tuple[Ints, Ints, Floats]:
    """Each giver and taker that could be paired, and the most that could go between them."""
    rows = pl.DataFrame(
        {
            "group": chain.transfers.group,
            "spare": spare.units.sum(0),
            "wanted": wanted.units[:2].sum(0),
        }
    )
    rows = rows.with_row_index().filter(pl.col("group") >= 0)
    is_large = pl.col("spare").rank("ordinal", descending=True).over("group") <= MOST_GIVERS
    pairs = rows.filter(is_large, pl.col("spare") > 0).join(
        rows.filter(pl.col("wanted") > 0), "group", maintain_order="left_right"
    )
    giver, taker = (pairs[name].to_numpy().astype(int) for name in ("index", "index_right"))

    ahead = np.minimum(wanted.units[2, taker], spare.units[0, giver])
    most = np.minimum(spare.units.sum(0)[giver], wanted.units[:2].sum(0)[taker] + ahead)
    ends = review.cycle.usual().ends[taker, 0] - review.day
    daily = proposal.expected_demand[taker] / ends
    days_on_sale = np.nan_to_num(life[giver], posinf=1e9) - chain.transfers.days
    sellable = daily * days_on_sale - (
        review.stock.on_hand[taker] - daily * chain.transfers.days
    ).clip(0)
    most = np.floor(np.minimum(most, sellable))
    return giver[most > 0], taker[most > 0], most[most > 0]


def _solved(
    giver: Ints, taker: Ints, most: Floats, cost: Floats, spare: _Tiers, wanted: _Tiers
) -> tuple[Floats, Floats]:
    """The units on each route, and for each row the mean worth of those that it gives or takes."""
    count, routes = spare.units.shape[1], np.arange(len(giver))
    # A row either gives or takes, so one balance for each serves both: its routes carry what its tiers hold.
    units = np.concatenate([spare.units, wanted.units]).ravel()
    worth = np.concatenate([spare.worth, wanted.worth]).ravel()
    owner = np.tile(np.arange(count), len(units) // count)
    [tiers] = np.nonzero((units > 0) & np.isin(owner, [giver, taker]))
    rows = np.concatenate([giver, taker, owner[tiers]])
    columns = np.concatenate([routes, routes, len(routes) + np.arange(len(tiers))])
    signs = np.where(columns < len(routes), 1, -1)
    balances = sparse.coo_array((signs, (rows, columns)), shape=(count, len(routes) + len(tiers)))
    limits = np.concatenate([most, units[tiers]])
    found = linprog(
        np.concatenate([cost, -worth[tiers]]),
        A_eq=balances,
        b_eq=np.zeros(count),
        bounds=np.column_stack([0 * limits, limits]),
        method="highs-ds",
    )
    carried, used = np.split(found.x.round(), [len(routes)])
    mean_worth = ratio(
        sum_by(used * worth[tiers], owner[tiers], count),
        sum_by(used, owner[tiers], count),
        0,
    )
    return carried, mean_worth
