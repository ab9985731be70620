"""What a new outlet will sell: what other outlets sell, times what earlier openings did beside them."""

import numpy as np

from shelfcast.core.arrays import Floats, Ints, mean_of_known, mean_of_known_by, ratio, sum_by
from shelfcast.core.shrinkage import shrunk
from shelfcast.forecast.launches.analogues import USUAL_WORTH, Prior, prior_from
from shelfcast.forecast.launches.facts import Standing


def opening_priors(standing: Standing, timeline: Floats, wanted: Ints) -> tuple[Floats, Prior]:
    """For the `wanted` series: [periods] what they are measured against, and by age their share of it.

    `timeline` is [series, periods + horizon]: sales and then forecasts, without the effect of plans.
    The first result is NaN for an item that no other outlet has.
    """
    facts = standing.facts
    others = _in_other_outlets(standing, timeline)
    earlier = np.flatnonzero(standing.is_launch & facts.is_opening)
    past = np.s_[:, : standing.history.periods]
    own, theirs = (standing.by_age(each[past], earlier) for each in (timeline, others))
    is_known = np.isfinite(own + theirs)
    outlets, outlet = np.unique(facts.outlet[earlier], return_inverse=True)
    totals = (sum_by(np.where(is_known, each, 0), outlet, len(outlets)) for each in (own, theirs))
    shares = ratio(next(totals), next(totals))

    # An opening that is still young is not its own precedent.
    new, which = np.unique(facts.outlet[wanted], return_inverse=True)
    is_other = new[:, None] != outlets
    found = prior_from(shares, is_other + 1e-9, np.arange(len(outlets)))
    count = is_other.sum(1, keepdims=True)
    mean = shrunk(found.mean, 1, count, USUAL_WORTH / 2)[which]
    # A like item says what the store will settle at, so only the way there is taken from the others.
    settled = mean[:, standing.ages // 2 :].mean(1, keepdims=True)
    mean = np.where(facts.like_series[wanted, None] >= 0, ratio(mean, settled, 1), mean)
    like = timeline[facts.like_series[wanted]]
    has_like = (facts.like_series[wanted, None] >= 0) & np.isfinite(like)
    return np.where(has_like, like, others[wanted]), Prior(mean, found.shape[which])


def _in_other_outlets(standing: Standing, timeline: Floats) -> Floats:
    """[series, periods] the item's mean in the settled outlets of the same type, or else in all."""
    facts, periods = standing.facts, np.arange(timeline.shape[1])
    outlet_start = np.full(facts.outlet.max() + 1, -standing.ages)
    opens = facts.is_opening & (standing.is_launch | standing.is_planned)
    outlet_start[facts.outlet[opens]] = standing.start[opens]
    is_settled = periods >= outlet_start[facts.outlet, None] + standing.ages
    settled = np.where(is_settled, timeline, np.nan)
    _, kind = np.unique(
        facts.item * (facts.store_type.max() + 2) + facts.store_type + 1, return_inverse=True
    )
    of_type, of_all = (mean_of_known_by(settled, group) for group in (kind, facts.item))
    return np.where(np.isnan(mean_of_known(of_type))[:, None], of_all, of_type)
