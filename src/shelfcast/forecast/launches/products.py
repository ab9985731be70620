"""What a new item will sell: its size from a regression on earlier launches, and its curve and
spread from those most like it, each brought to that size."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from shelfcast.core.arrays import (
    Bools,
    Floats,
    Ints,
    mean_of_known,
    mean_of_known_by,
    ratio,
    sum_by,
)
from shelfcast.forecast.launches.analogues import Prior, prior_from
from shelfcast.forecast.launches.facts import Standing
from shelfcast.forecast.launches.outlets import outlet_sizes
from shelfcast.forecast.launches.sizes import fitted_sizes, indicators

MOST_ANALOGUES = 3_000
NEW_ITEMS_AT_ONCE = 200
#: With fewer launches than this, those with no date count too, and then the items on sale today.
FEWEST_LAUNCHES = 5
#: Sizes are fitted on the log scale, after adding this share of the median, as some are near zero.
SIZE_OFFSET = 0.1
#: All the launches of other categories together count for this many of an item's own category.
OTHERS_WORTH = 3
#: A launch of its own brand counts this many times over, and for this much in any category.
BRAND_TIMES, BRAND_WORTH = 4, 0.3
#: On the log scale, the difference in price at which a launch counts for about 60%.
PRICE_REACH = 0.7
HALF_LIFE_YEARS = 2
#: A launch that settles at this share of its mean or more is there to stay.
LASTING_SHARE = 0.5


class _Analogues(NamedTuple):
    series: Ints
    start: Ints
    #: [analogues, ages] for the usual outlet, in a period with no season or plan.
    paths: Floats


def product_priors(standing: Standing, demand: Floats, wanted: Ints) -> Prior:
    """By age, for the `wanted` series. `demand` is without season and plans."""
    facts, sizes = standing.facts, outlet_sizes(standing, demand)
    per_outlet = demand / sizes[:, None]
    analogues = _analogues(standing, per_outlet)
    # One series of each item speaks for it.
    _, first, item = np.unique(facts.item[wanted], return_index=True, return_inverse=True)
    new = wanted[first]
    earlier_sizes, new_sizes = _fitted_sizes(standing, per_outlet, analogues, new)
    relative = analogues.paths / earlier_sizes[:, None]
    parts = [
        prior_from(relative, _weights(standing, analogues, batch), facts.item[analogues.series])
        for batch in np.split(new, range(NEW_ITEMS_AT_ONCE, len(new), NEW_ITEMS_AT_ONCE))
    ]
    curves, shape = (np.concatenate(each) for each in zip(*parts, strict=True))
    mean = (curves * new_sizes[:, None])[item] * sizes[wanted, None]
    prior = Prior(mean, shape[item])
    has_own_curve = np.isin(facts.category[wanted], facts.category[analogues.series])
    return _with_likenesses(standing, demand, sizes, wanted, prior, has_own_curve)


def _analogues(standing: Standing, per_outlet: Floats) -> _Analogues:
    facts, start = standing.facts, standing.start

    def are_few(series: Bools) -> bool:
        return len(np.unique(facts.item[series])) < FEWEST_LAUNCHES

    chosen = standing.is_launch & ~facts.is_opening
    if are_few(chosen):
        item_start = np.full(facts.item.max() + 1, standing.history.periods)
        np.minimum.at(item_start, facts.item[standing.has_sold], start[standing.has_sold])
        is_new = item_start[facts.item] > standing.history.periods_in.quarter
        chosen |= standing.has_sold & is_new & (start <= item_start[facts.item] + standing.grace)
    if are_few(chosen):
        is_peer = ~chosen & (per_outlet[:, -standing.ages :] > 0).any(1)
        start = np.where(is_peer, max(standing.history.periods - standing.ages, 0), start)
        chosen |= is_peer
    series = np.flatnonzero(chosen)
    series = series[np.argsort(start[series], kind="stable")][:: len(series) // MOST_ANALOGUES + 1]
    return _Analogues(series, start[series], standing.by_age(per_outlet, series, start[series]))


def _fitted_sizes(
    standing: Standing, per_outlet: Floats, analogues: _Analogues, new: Ints
) -> tuple[Floats, Floats]:
    """A ridge regression over items. Each analogue's size is fitted without its own launch."""
    if not len(analogues.series):
        return np.empty(0), np.zeros(len(new))
    facts, paths = standing.facts, analogues.paths
    _, first, item = np.unique(facts.item[analogues.series], return_index=True, return_inverse=True)
    usual_curve = np.nan_to_num(mean_of_known(paths, 0))
    sold, usual = np.nansum(paths, 1), (np.isfinite(paths) * usual_curve).sum(1)
    sizes = ratio(sum_by(sold, item, len(first)), sum_by(usual, item, len(first)), 0)
    logged = np.log(sizes + SIZE_OFFSET * np.median(sizes) + 1e-9)
    # A typo is no size. It is clipped at a thousand times the median.
    logged = np.minimum(logged, np.median(logged) + np.log(1000))
    logged -= logged.mean()

    design = _design(standing, per_outlet, analogues.series[first], new)
    left_out, coming = fitted_sizes(
        logged, design, facts.attributes_of(np.r_[analogues.series[first], new])
    )
    return np.exp(left_out)[item], np.exp(coming)


def _design(standing: Standing, per_outlet: Floats, earlier: Ints, new: Ints) -> sparse.csr_array:
    """A column for each category and brand that has had a launch, the price and the category's level."""
    facts, series = standing.facts, np.concatenate([earlier, new])
    columns = [indicators(codes[series], len(earlier)) for codes in (facts.category, facts.brand)]
    # It tells of a category that has had no launch yet.
    recent = np.where(per_outlet > 0, per_outlet, np.nan)[:, -standing.history.year :]
    category_level = mean_of_known_by(np.log(mean_of_known(recent)), facts.category)
    numbers = np.stack([facts.log_price, category_level], axis=1)[series]
    centred = np.nan_to_num(numbers - mean_of_known(numbers[: len(earlier)], 0))
    # Scaled up, as a slope that every launch bears on needs less shrinking.
    return sparse.hstack([*columns, sparse.csr_array(3 * centred)], format="csr")


def _weights(standing: Standing, analogues: _Analogues, new: Ints) -> Floats:
    """[new, analogues]"""
    facts, earlier = standing.facts, analogues.series
    _, item, outlets = np.unique(facts.item[earlier], return_inverse=True, return_counts=True)
    same_category = facts.category[new, None] == facts.category[earlier]
    same_brand = (facts.brand[new, None] == facts.brand[earlier]) & (facts.brand[earlier] >= 0)
    by_category = same_category + OTHERS_WORTH / max(len(outlets), OTHERS_WORTH * FEWEST_LAUNCHES)
    by_brand = np.where(same_brand, by_category * BRAND_TIMES + BRAND_WORTH, by_category)
    price_gap = np.nan_to_num(facts.log_price[new, None] - facts.log_price[earlier]) / PRICE_REACH
    years_ago = (standing.origin - analogues.start) / standing.history.year
    weights = by_brand * np.exp(-(price_gap**2) / 2) * 0.5 ** (years_ago / HALF_LIFE_YEARS)
    return np.asarray((weights + 1e-9) / outlets[item])


def _with_likenesses(
    standing: Standing,
    demand: Floats,
    sizes: Floats,
    wanted: Ints,
    prior: Prior,
    has_own_curve: Bools,
) -> Prior:
    """A like item sets the size: its own in that outlet, or else its usual one scaled to the outlet."""
    facts, (mean, shape) = standing.facts, prior
    for like in np.unique(facts.like_item[wanted]):
        theirs = np.flatnonzero((facts.item == like) & standing.has_sold)
        if like < 0 or not len(theirs):
            continue
        own = np.flatnonzero(facts.like_item[wanted] == like)
        curve, sold = _curve_and_sales(
            standing, demand, theirs, mean[own[0]], has_own_curve[own[0]]
        )
        levels = ratio(np.nansum(sold, 1), np.isfinite(sold) @ curve, 0)
        in_outlet = dict(zip(facts.outlet[theirs], levels, strict=True))
        elsewhere = levels.sum() / sizes[theirs].sum() * sizes[wanted[own]]
        outlets = facts.outlet[wanted[own]]
        level = [in_outlet.get(*pair) for pair in zip(outlets, elsewhere, strict=True)]
        if np.ptp(curve) == 0 or not has_own_curve[own[0]]:
            # It does not follow the analogues by age, so it takes their spread at their best age.
            shape[own] = shape[own, mean[own[0]].argmax()][:, None]
        mean[own] = np.outer(level, curve)
    return Prior(mean, shape)


def _curve_and_sales(
    standing: Standing, demand: Floats, theirs: Ints, usual_curve: Floats, is_own_curve: bool
) -> tuple[Floats, Floats]:
    """The curve that a like item stands for, and [theirs, ages] the sales to scale it to."""
    ages, flat = standing.ages, np.ones(standing.ages)
    is_on_sale = (demand[theirs] > 0).any(0)
    first, last = np.flatnonzero(is_on_sale)[[0, -1]]
    if first > 0 and last - first < ages:
        launch = standing.by_age(demand, theirs)
        own_curve = np.nan_to_num(mean_of_known(launch, 0))
        has_ended = last < standing.origin - standing.grace
        return (usual_curve if is_own_curve else own_curve if has_ended else flat), launch
    # An established item: a launch may build up to its level, but does not fade away.
    lately = standing.by_age(demand, theirs, np.full(len(theirs), last + 1 - ages))
    settled = usual_curve[ages // 2 :].mean()
    if not is_own_curve or settled <= LASTING_SHARE * usual_curve.mean():
        return flat, lately
    curve = usual_curve / settled
    return curve, lately * curve
