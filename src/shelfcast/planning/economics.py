"""The order with the least expected cost.

Arrays of [periods, series, paths] start when the order arrives, and run on past its cycle, which is
the `cover` periods until the next order arrives. They say what happens without the order.
"""

from typing import NamedTuple

import numpy as np

from shelfcast.arrays import Bools, Floats
from shelfcast.planning.terms import Terms

#: Halving the range this often finds a quantity to a hundred-thousandth of the worst path's need.
SEARCH_STEPS = 17
#: After its cycle, a leftover also serves as stock that a later order would have bought and held,
#: so only this share of its holding is extra. In replays it mostly cost less than 0 or 1.
LATER_HOLDING_SHARE = 0.35


class Shortfall(NamedTuple):
    #: The demand that has been lost since the order would have arrived.
    unmet: Floats
    closing: Floats
    cover: int

    @property
    def need(self) -> Floats:
        """[series, paths] the order that would lose nothing in its cycle."""
        return np.asarray(self.unmet[self.cover - 1])

    def charged_from(self, capacity: Floats) -> Floats:
        """The size of order past which a further unit is still there, and above capacity."""
        room = np.maximum(capacity[:, None].astype(np.float32) - self.closing, 0)
        return np.asarray(self.unmet + room)


def cheapest(shortfall: Shortfall, terms: Terms, is_ending: Bools) -> Floats:
    """[series] the order at which one more unit would cost more than it saves.

    The unit saves a lost sale on the paths that need it within the cycle. On the others it is
    charged in every period until it is sold, and written off if the series ends before that.
    """
    need, charged_from = shortfall.need, shortfall.charged_from(terms.capacity)
    paths = need.shape[1]
    low, high = np.zeros(len(need), np.float32), need.max(1)
    for _ in range(SEARCH_STEPS):
        middle = (low + high) / 2
        saved = terms.shortage_cost * (need > middle[:, None]).mean(1)
        held = np.count_nonzero(charged_from < middle[:, None], axis=2) / paths
        in_cycle, later = np.split(held, [shortfall.cover])
        periods_held = in_cycle.sum(0) + LATER_HOLDING_SHARE * later.sum(0)
        never_sold = is_ending * (shortfall.unmet[-1] < middle[:, None]).mean(1)
        pays = saved > terms.holding_cost * periods_held + terms.write_off * never_sold
        low, high = np.where(pays, middle, low), np.where(pays, high, middle)
    return low


def larger_lot_pays(shortfall: Shortfall, terms: Terms, fewer: Floats, enough: Floats) -> Bools:
    """[series] whether rounding up to `enough` beats rounding down to `fewer`.

    The rest of a lot is not wasted, as it takes the place of later orders. So it is charged for one
    cycle, at the half of it that is in stock on average while it sells.
    """

    def between(amounts: Floats) -> Floats:
        return np.asarray(amounts.clip(fewer[:, None], enough[:, None]))

    saved = (between(shortfall.need) - fewer[:, None]).mean(1)
    in_cycle = shortfall.charged_from(terms.capacity)[: shortfall.cover]
    held = (enough[:, None] - between(in_cycle)).mean(2).sum(0) / 2
    return np.asarray(terms.shortage_cost * saved > terms.holding_cost * held)
