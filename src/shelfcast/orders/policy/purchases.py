"""Suppliers' minimums and the budget, which are one ranking of packs.

Each further pack has an expected gain for its cost: the sales that it saves, less what is wasted.
A minimum is filled from the top of that list, and a budget is spent from there. Ties go to the
least cover, which is what will sell soonest.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from heapq import merge
from typing import NamedTuple

import numpy as np

from shelfcast.core.arrays import Bools, Floats, Ints, cache_sized, ratio
from shelfcast.orders.policy.chain import Chain
from shelfcast.orders.policy.proposal import OUTCOMES, Proposal

#: A row's packs are ranked one by one at first, and then in runs of about 4% of those before.
PACK_RUNS = np.unique(np.concatenate([[0], 1.04 ** np.arange(700)]).round())
#: Gains that agree to this many decimals tie.
GAIN_DECIMALS = 3
#: Sums of money that differ by less than this are equal.
TOLERANCE = 1e-6
#: Filling a minimum has to pay if over this share of what is added would never sell.
MOST_WASTED = 0.2


class Offer(NamedTuple):
    """More of one row. Offers sort from best to worst."""

    loss: float
    cover: float
    row: int
    units: float


@dataclass(frozen=True)
class Basket:
    """The lines that a review could buy from suppliers. Arrays are [rows]."""

    chain: Chain
    proposal: Proposal
    is_due: Bools
    #: Whether it comes between two reviews.
    is_extra: Bools
    #: The largest order that each may have, and the price that is taken to apply.
    most: Floats
    unit_cost: Floats

    def at_minimums(self, units: Floats) -> Floats:
        """A short order is filled. If it is by cost or extra, or the filling would be wasted, that has to pay."""
        filled = self._at_minimums(units)
        # Filling may pass a price break, and so fall short again.
        cheaper = self.chain.cost_at(filled) < self.unit_cost
        if not (cheaper & self._is_bought).any():
            return filled
        again = replace(
            self, unit_cost=np.where(cheaper, self.chain.cost_at(filled), self.unit_cost)
        )
        return again.at_minimums(filled)

    def within(self, budget: float, units: Floats, before_breaks: Floats) -> Floats:
        """A line that is cut below its break costs more for each unit, and no longer reaches for it."""
        basket = replace(self, unit_cost=self.chain.cost_at(units))
        while True:
            bought = basket._within(budget, units)
            is_dearer = (self.chain.cost_at(bought) > basket.unit_cost) & (bought > 0)
            if not is_dearer.any():
                break
            units = np.where(
                is_dearer, np.minimum(units, np.maximum(before_breaks, self._fewest)), units
            )
            basket = replace(
                self, unit_cost=np.where(is_dearer, self.chain.cost_at(bought), basket.unit_cost)
            )
        return replace(self, unit_cost=self.chain.cost_at(bought))._unless_short(bought)

    def _unless_short(self, units: Floats) -> Floats:
        is_short = self._of_purchase(units * self._cost) < self._minimum - TOLERANCE
        return np.where(is_short & self._is_bought, 0, units)

    def _at_minimums(self, units: Floats) -> Floats:
        terms, value = self.chain.terms, self._of_purchase(units * self._cost)
        gap = np.where(value > 0, self._minimum - value, 0)
        is_short = (gap > TOLERANCE) & self._is_bought
        if not is_short.any():
            return units
        can_fill = is_short & ((self.proposal.rate > 0) | (units > 0))
        most = np.minimum(units + ratio(gap * can_fill, self._cost, 0), self.most)
        filled = self._filled(units, most)
        is_by_cost = self._of_purchase(~terms.is_by_cost & ~self.is_extra) == 0
        pays = self._of_purchase(self.proposal.worth(filled, terms)) > 0
        added_waste = self._of_purchase(
            self.proposal.waste_from(filled) - self.proposal.waste_from(units)
        )
        is_wasteful = added_waste > MOST_WASTED * self._of_purchase(filled - units)
        return np.where(
            is_short & (is_by_cost | is_wasteful) & ~pays, 0, self._unless_short(filled)
        )

    def _within(self, budget: float, units: Floats) -> Floats:
        """A purchase that has a minimum starts with its best lines up to that: all of them, or none."""
        cost, purchase = self._cost, self.chain.purchase
        if units @ cost <= budget + TOLERANCE:
            return units
        bought = np.where(cost > 0, 0.0, units)
        least = self._filled(bought, units)
        unmet = {purchase[offer.row]: offer for offer in self._starts(least - bought)}
        for offer in merge(sorted(unmet.values()), self._offers(least, units)):
            row = offer.row
            if offer is unmet.get(purchase[row]):
                if offer.units <= budget + TOLERANCE:
                    budget -= offer.units
                    bought = np.where(purchase == purchase[row], least, bought)
                    del unmet[purchase[row]]
            elif purchase[row] not in unmet:
                pack = self.chain.terms.pack_size[row]
                more = min(offer.units, (budget + TOLERANCE) / cost[row] // pack * pack)
                more = min(more, units[row] - bought[row])
                if bought[row] + more >= self._fewest[row]:
                    bought[row], budget = bought[row] + more, budget - more * cost[row]
        return bought

    def _filled(self, units: Floats, most: Floats) -> Floats:
        """With the best of what lies between the two added, until each purchase meets its minimum."""
        cost, purchase, packs = self._cost, self.chain.purchase, self.chain.terms.pack_size
        gaps = self._minimum - self._of_purchase(units * cost)
        gap_of = dict(zip(purchase.tolist(), gaps.tolist(), strict=True))
        filled = units.copy()
        for _, _, row, offered in self._offers(units, np.where(gaps > TOLERANCE, most, units)):
            if (gap := gap_of[purchase[row]]) > TOLERANCE:
                enough = math.ceil((gap - TOLERANCE) / cost[row] / packs[row]) * packs[row]
                more = max(min(offered, enough), self._fewest[row] - filled[row])
                filled[row] += more
                gap_of[purchase[row]] -= more * cost[row]
        return filled

    def _offers(self, units: Floats, most: Floats) -> Iterator[Offer]:
        """The packs between the two, best first. A row's smallest order is one offer."""
        packs = self.chain.terms.pack_size
        has_more = (most > units) & (self._cost > 0)
        first = np.maximum(units + packs, self._fewest)
        further_packs = np.ceil((most - first) / packs - TOLERANCE).clip(0)
        counts = np.where(has_more, np.searchsorted(PACK_RUNS, further_packs) + 1, 0)
        rows = np.repeat(np.arange(len(units)), counts)
        run = np.arange(len(rows)) - np.repeat(counts.cumsum() - counts, counts)
        after = first[rows] + np.minimum(PACK_RUNS[run], further_packs[rows]) * packs[rows]
        before = np.where(run > 0, np.roll(after, 1), units[rows])

        gain_after = self._gain(rows, after)
        everyone = np.arange(len(units))
        gain_before = np.where(run > 0, np.roll(gain_after, 1), self._gain(everyone, units)[rows])
        loss = (gain_before - gain_after) / ((after - before) * self._cost[rows])
        columns = loss.round(GAIN_DECIMALS), self._cover(rows, before), rows, after - before
        order = np.lexsort(columns[1::-1])
        return map(Offer, *(each[order].tolist() for each in columns))

    def _starts(self, units: Floats) -> Iterator[Offer]:
        """For each purchase, those units as one offer. It names one of its rows, and holds its value."""
        rows = np.flatnonzero(units)
        gain = self._of_purchase(self._gain(np.arange(len(units)), units))
        value = self._of_purchase(units * self._cost)
        for row in rows[np.unique(self.chain.purchase[rows], return_index=True)[1]]:
            # A shade better than it is, so that it comes before the rest of its own lines.
            loss = -gain[row] / value[row] - 10**-GAIN_DECIMALS
            yield Offer(loss, 0, row, value[row])

    def _gain(self, rows: Ints, units: Floats) -> Floats:
        gains = np.empty(len(rows))
        for some in cache_sized(len(rows), OUTCOMES):
            own, proposal = rows[some], self.proposal.take(rows[some])
            saved = self.chain.terms.shortage_cost[own] * proposal.sales_from(units[some])
            gains[some] = saved - self._cost[own] * proposal.waste_from(units[some])
        return gains

    def _cover(self, rows: Ints, units: Floats) -> Floats:
        """The days past its cycle for which it would have stock."""
        return ratio(units + self.proposal.spare[rows], self.proposal.rate[rows], np.inf)

    def _of_purchase(self, amounts: Floats | Bools) -> Floats:
        """For each row, the sum over its purchase."""
        purchase = self.chain.purchase
        return np.asarray(np.bincount(purchase, amounts * self._is_bought)[purchase])

    @cached_property
    def _is_bought(self) -> Bools:
        return self.is_due & (self.chain.source < 0)

    @cached_property
    def _cost(self) -> Floats:
        """0 for what is not bought now, or has no known cost. Such lines are left as they are."""
        return np.nan_to_num(self.unit_cost) * self._is_bought

    @cached_property
    def _minimum(self) -> Floats:
        """0 for a purchase whose value cannot be known."""
        is_priced = self._of_purchase(np.isnan(self.unit_cost)) == 0
        return np.asarray(self.chain.min_order_value * is_priced)

    @cached_property
    def _fewest(self) -> Floats:
        terms = self.chain.terms
        return terms.lots_around(terms.pack_size)[1]
