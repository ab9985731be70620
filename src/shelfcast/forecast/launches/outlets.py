"""How much each outlet sells, beside the others that sell the same items."""

import numpy as np

from shelfcast.core.arrays import Floats, Ints, mean_of_known, mean_of_known_by, ratio, sum_by
from shelfcast.core.shrinkage import shrunk_mean
from shelfcast.forecast.launches.facts import Standing

#: An outlet's size in a category leans on its size overall, as if by this many periods of one item.
OVERALL_WORTH = 4
#: No outlet is taken to be smaller than this share of the usual one.
LEAST_SIZE = 0.02


def outlet_sizes(standing: Standing, demand: Floats) -> Floats:
    """[series] the size of its outlet in its category, over the last year. The usual outlet has 1."""
    facts, recent = standing.facts, demand[:, -standing.history.year :]
    usual = np.where(np.isfinite(recent), mean_of_known_by(recent, facts.item), np.nan)
    # Each item counts alike, so that one bestseller does not decide it.
    relative = ratio(mean_of_known(recent), mean_of_known(usual))
    periods = np.isfinite(relative) * (usual > 0).sum(1) * 1.0

    def pooled(group: Ints, prior: Floats | float, worth: float) -> Floats:
        total, count = (
            sum_by(each, group, group.max() + 1)
            for each in (np.nan_to_num(relative) * periods, periods)
        )
        return shrunk_mean(total[group], count[group], prior, worth)

    _, shelf = np.unique(
        facts.outlet * (facts.category.max() + 1) + facts.category, return_inverse=True
    )
    sizes = pooled(shelf, pooled(facts.outlet, 1.0, 1), OVERALL_WORTH)
    is_new_outlet = np.bincount(facts.outlet, periods)[facts.outlet] == 0
    borrows = is_new_outlet & (facts.like_series >= 0)
    return np.where(borrows, sizes[facts.like_series], sizes).clip(LEAST_SIZE)
