"""The yearly season, trusted as far as different years agree on it."""

from typing import NamedTuple

import numpy as np

from shelfcast.core import Panel
from shelfcast.core.arrays import Bools, Floats, mean_of_known, ratio, sum_by
from shelfcast.core.panel import is_intermittent
from shelfcast.forecasters.shared.shape.changes import sales_index
from shelfcast.forecasters.shared.shape.years import (
    MOST_YEARS,
    agreed,
    by_year,
    in_cycles,
    moving_mean,
    smoothed,
)

#: A strong season swings by this share of the mean, and this share of the swing repeats.
STRONG_SWING, STRONG_AGREEMENT = 0.3, 0.8
#: The independent values in a year's broad swings. Few, so that chance agreement is discounted.
BROAD_FREEDOM = 4
#: A node is taken to follow its category until it has shown otherwise over this many points.
CATEGORY_WORTH = 16
#: On the log scale, the furthest that a trend is carried to either end of a node's life.
MOST_CARRIED = 0.5
#: Fewer nodes than this show their own seasons, not their store's.
FEWEST_IN_STORE = 10
#: Below this factor a period is out of season, and says nothing about the level.
LEAST_FACTOR = 0.15


class Season(NamedTuple):
    factors: Floats
    #: [nodes] whether it is large, and plain from the node's own history or its store's.
    is_strong: Bools


def season_of_stores(demand: Floats, history: Panel) -> Floats:
    """[nodes, periods + horizon] for intermittent nodes, whose sum can show that a store's year is not the chain's."""
    factors = np.ones((len(demand), len(history.dates)), np.float32)
    nodes = np.flatnonzero(is_intermittent(demand[:, -history.year :]))
    _, store, counts = np.unique(history.keys[nodes, 2], return_inverse=True, return_counts=True)
    if len(counts) < 2 or counts.max() < FEWEST_IN_STORE:
        return factors
    # Each counts in its own usual sale, so that one big seasonal line is not taken for its store.
    sold = demand[nodes]
    sold = ratio(sold, mean_of_known(np.where(sold > 0, sold, np.nan))[:, None])
    index, totals = sales_index(sold, store, history), history.totals(store, sold)
    is_strong = np.zeros(len(counts), bool)
    # The second time, the stores that stood out no longer count as the chain.
    for _ in range(2):
        of_chain = sales_index(sold, is_strong[store] * 1, history)[0]
        season = find_season(ratio(index, of_chain), totals).factors
        is_strong = (season[:, -history.year :].std(1) > STRONG_SWING) & (counts >= FEWEST_IN_STORE)
        if not is_strong.any():
            return factors
    factors[nodes] = np.where(is_strong[:, None], season.clip(LEAST_FACTOR), 1)[store]
    return factors


def find_season(demand: Floats, history: Panel) -> Season:
    """The category's season, then the node's own broad swings, then its own single weeks."""
    cycle = history.periods_in.cycle
    points = history.year // cycle
    if history.periods < 1.25 * history.year:
        ones = np.ones((len(demand), len(history.dates)), np.float32)
        return Season(ones, np.zeros(len(demand), bool))
    weeks = in_cycles(demand, cycle)[:, -MOST_YEARS * points :]
    swings = by_year(ratio(weeks, _yearly_level(weeks, points)) - 1, points)
    own, agreement = agreed(swings, points / 4)
    swing = np.sqrt(mean_of_known(own**2))
    is_strong = (swing > STRONG_SWING) & (agreement > STRONG_AGREEMENT)

    shared = _of_category(swings, history)
    left = swings - shared[:, None]
    broad = smoothed(left, 1 if history.grain == "month" else 2)
    total = shared + agreed(broad, BROAD_FREEDOM)[0] + agreed(left - broad, points / 2)[0]
    total = np.where(is_strong[:, None], own, total)
    point = (np.arange(len(history.dates)) - history.periods) // cycle % points
    return Season((1 + total[:, point]).clip(0).astype(np.float32), is_strong)


def _yearly_level(demand: Floats, points: int) -> Floats:
    """The mean of the year around each period. Near either end of a node's life, its nearest year."""
    before, after = points // 2, points - points // 2 - 1
    means, is_known = moving_mean(demand, before, after), np.isfinite(demand)
    periods = np.arange(demand.shape[1])
    last = len(periods) - 1 - after
    first = np.minimum(is_known.argmax(1) + before, last)[:, None]
    nearest = periods.clip(first, last)
    level = np.take_along_axis(means, nearest, 1)

    # The trend of that year carries on to the end, or growth would pass for a season.
    inner = np.where(periods < nearest, nearest + before, nearest - before).clip(first, last)
    change = np.log(ratio(level + 1e-6, np.take_along_axis(means, inner, 1) + 1e-6))
    carried = ratio(change * np.abs(periods - nearest), np.abs(nearest - inner) * 1.0, 0)
    has_year = is_known.sum(1, keepdims=True) >= 0.75 * points
    return np.where(has_year, level * np.exp(carried.clip(-MOST_CARRIED, MOST_CARRIED)), np.nan)


def _of_category(swings: Floats, history: Panel) -> Floats:
    """[nodes, points] the season of the others in each node's category, as far as it follows them."""
    category = history.categories
    is_known, flat = np.isfinite(swings), swings.reshape(len(swings), -1)
    # Quiet nodes say most about the season, and a wild one must not set it for the rest.
    noise = mean_of_known(np.diff(flat) ** 2)
    weights = is_known * np.nan_to_num(1 / (noise + 0.05))[:, None, None]
    weighted = np.nan_to_num(swings) * weights
    total, weight = (
        sum_by(each, category, category.max() + 1)[category] - each for each in (weighted, weights)
    )
    shared, _ = agreed(ratio(total, weight), swings.shape[2] / 2)
    # A node may swing more or less than its category, or not with it at all.
    along = np.nansum(swings * shared[:, None], (1, 2))
    size = (is_known * shared[:, None] ** 2).sum((1, 2))
    doubt = (
        CATEGORY_WORTH
        * np.nan_to_num(mean_of_known((swings - shared[:, None]).reshape(flat.shape) ** 2), nan=1)
        + 1e-6
    )
    return np.asarray(shared * ((along + doubt) / (size + doubt)).clip(0, 2)[:, None])
