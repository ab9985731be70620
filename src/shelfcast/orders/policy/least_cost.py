"""The order that costs least in lost sales, holding and waste."""

from typing import NamedTuple

import numpy as np

from shelfcast.core.arrays import Floats
from shelfcast.orders.policy.steps import Steps
from shelfcast.orders.policy.terms import Terms
from shelfcast.orders.policy.window import Window

#: Halving the range this often finds a quantity to a hundred-thousandth of the worst path's need.
SEARCH_STEPS = 17
#: After its cycle, a leftover soon stands for stock that a later order would have bought and held anyway.
#: While demand keeps up, the share of its holding that is extra falls by this much in each period.
FADING = 0.35
#: Holding is no longer counted once that share is under this.
LEAST_SHARE = 0.02


class Holding(NamedTuple):
    """At the end of each period after an order's arrival."""

    #: [periods, rows, PATHS] the size of order past which a further unit is there, and above capacity.
    charged_from: Floats
    #: [periods, rows] the share of the holding cost that it then adds.
    share: Floats


def cheapest(need: Floats, usable: Floats, holding: Holding, terms: Terms) -> Floats:
    """[rows] the order at which one more unit would cost more than it saves.

    The unit saves a lost sale on the paths that need it within the cycle. On the others it is
    charged in every period until it is sold, and written off if it never is.
    """
    low, high = np.zeros(len(need), np.float32), need.max(1)
    for _ in range(SEARCH_STEPS):
        middle = (low + high) / 2
        saved = terms.shortage_cost * (need > middle[:, None]).mean(1)
        is_held = np.count_nonzero(holding.charged_from < middle[:, None], axis=2) / need.shape[1]
        held = terms.holding_cost * (holding.share * is_held).sum(0)
        written_off = terms.write_off * (usable < middle[:, None]).mean(1)
        pays = saved > held + written_off
        low, high = np.where(pays, middle, low), np.where(pays, high, middle)
    return low


def holding_shares(steps: Steps, window: Window, carries_on: Floats) -> Floats:
    """[steps, rows] of the holding cost, as each step ends. `carries_on` is later demand over the cycle's."""
    ends, usual = steps.days[1:, None], window.usual
    is_kept = (ends > usual.arrives.T) & (ends <= window.until.T) & (ends < usual.expires.T)
    is_charged = is_kept & np.isin(ends, steps.clock.starts)
    periods_after = (is_charged & (ends > usual.ends.T)).cumsum(0)
    shares = is_charged * (1 - FADING * carries_on.clip(0, 1)) ** periods_after
    return np.where(shares < LEAST_SHARE, 0, shares)


def holding_of(
    unmet: Floats, closing: Floats, before: Floats, shares: Floats, terms: Terms
) -> Holding:
    at = np.flatnonzero(shares.any(1))
    room = np.maximum(terms.capacity[:, None].astype(np.float32) - closing[at], 0)
    return Holding(unmet[at + 1] - before + room, shares[at])
