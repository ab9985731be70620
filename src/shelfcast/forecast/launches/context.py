"""What the season, events and plans do to a series that has no past of its own to learn from."""

from typing import NamedTuple

import numpy as np

from shelfcast.core import Features, Panel
from shelfcast.core.arrays import Floats, Ints, mean_of_known, mean_of_known_by, ratio, sum_by
from shelfcast.core.families import INTRODUCTIONS
from shelfcast.forecast.launches.facts import Standing
from shelfcast.forecasters.shared.plans import BASE_PRICE, PRICE, tame_plans
from shelfcast.forecasters.shared.shape import season_of_totals

#: These say nothing that the price does not, or describe the launch itself.
UNUSED_PLANS = (
    BASE_PRICE,
    "plan__discount_share",
    "plan__log_relative_price",
    INTRODUCTIONS,
)
#: An effect is shrunk to the chain's, and that to none, as if by this many typical changes.
PRIOR_CHANGES = 5
#: On the log scale, the most that plans may do to a launch: about five times.
MOST_EFFECT = 1.6
MOST_SERIES = 5_000


class PlanEffects(NamedTuple):
    names: tuple[str, ...]
    #: [categories, names] on the log scale.
    slopes: Floats

    def of(self, changes: Floats, category: Ints) -> Floats:
        """[series, periods] factors, from [series, periods, names]."""
        logged = (np.nan_to_num(changes) * self.slopes[category][:, None]).sum(-1)
        return np.asarray(np.exp(logged.clip(-MOST_EFFECT, MOST_EFFECT)), np.float32)


class Context(NamedTuple):
    """Factors of [series, periods + horizon]."""

    season: Floats
    plans: Floats
    effects: PlanEffects

    @property
    def factors(self) -> Floats:
        return self.season * self.plans


def context_of(standing: Standing) -> Context:
    history, category = tame_plans(standing.history).history, standing.facts.category
    season = _seasons(standing)
    plans = _against_usual(history, category)
    effects = _plan_effects(plans, ratio(history.demand, season[:, : history.periods]), standing)
    return Context(season, effects.of(plans.values, category), effects)


def _seasons(standing: Standing) -> Floats:
    """Each series has its category's. If a product has a like item with a year's sales, both have that's."""
    facts, history = standing.facts, standing.history
    seasons = season_of_totals(history, facts.category)[facts.category]
    has_sold = sum_by(np.nan_to_num(history.demand), facts.item, facts.item.max() + 1) > 0
    periods = np.arange(history.periods)
    life = (has_sold * periods).max(1) - has_sold.argmax(1)
    likes = np.unique(facts.like_item[facts.like_item >= 0])
    likes = likes[life[likes] >= history.year]
    if len(likes):
        own = np.flatnonzero(np.isin(facts.item, likes))
        of_likes = season_of_totals(history.take(own), np.searchsorted(likes, facts.item[own]))
        for item in (facts.item, facts.like_item):
            borrows = np.isin(item, likes)
            seasons[borrows] = of_likes[np.searchsorted(likes, item[borrows])]
    return seasons


def _against_usual(history: Panel, category: Ints) -> Features:
    """A price against its base or its first value, and any other plan against its category's mean."""
    plans = history.target.of("plan", "event").where(lambda name: name not in UNUSED_PLANS)
    values = plans.values.copy()
    for column, name in enumerate(plans.names):
        own = values[..., column]
        if name != PRICE:
            past = np.where(np.isfinite(history.demand), own[:, : history.periods], np.nan)
            own -= np.nan_to_num(mean_of_known_by(mean_of_known(past), category))[:, None]
        elif BASE_PRICE in history.target.names:
            own -= history.target.column(BASE_PRICE)
        else:
            own -= own[np.arange(len(own)), np.isfinite(own).argmax(1)][:, None]
    return Features(plans.names, values)


def _plan_effects(plans: Features, demand: Floats, standing: Standing) -> PlanEffects:
    """From changes between one period and the next, which neither size nor age can mislead."""
    history, category = standing.history, standing.facts.category
    count, width = category.max() + 1, len(plans.names)
    sample = np.flatnonzero(standing.has_sold)
    sample = sample[:: len(sample) // MOST_SERIES + 1]
    demand, values = demand[sample], plans.values[sample, : history.periods]
    is_usable = (demand[:, 1:] > 0) & (demand[:, :-1] > 0)
    logged = np.log(np.where(demand > 0, demand, 1))
    growth = (np.diff(logged) * is_usable).clip(-2 * MOST_EFFECT, 2 * MOST_EFFECT)
    changes = np.nan_to_num(np.diff(values, axis=1)) * is_usable[..., None]

    gram = sum_by((changes.mT @ changes).astype(float), category[sample], count)
    moments = sum_by((changes.mT @ growth[..., None]).astype(float), category[sample], count)
    typical = ratio(np.diagonal(gram.sum(0)), (changes != 0).sum((0, 1)) * 1.0, 1)
    prior = PRIOR_CHANGES * typical * np.eye(width)
    of_chain = np.linalg.solve(gram.sum(0) + prior, moments.sum(0))
    slopes = np.linalg.solve(gram + prior, moments + prior @ of_chain)[..., 0]
    if PRICE in plans.names and history.measure != "revenue":
        price = plans.names.index(PRICE)
        slopes[:, price] = np.minimum(slopes[:, price], 0)
    return PlanEffects(plans.names, slopes)
