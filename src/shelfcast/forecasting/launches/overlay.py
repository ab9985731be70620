"""Gives planned series their prior, and blends young ones' with the ensemble as sales arrive."""

from dataclasses import replace
from typing import NamedTuple, Self

import numpy as np

from shelfcast.arrays import Floats, Ints, ratio
from shelfcast.forecasters.shared.shape import LEAST_FACTOR
from shelfcast.forecasting.assembly import Ensemble
from shelfcast.forecasting.intervals import LEVELS
from shelfcast.forecasting.launches.analogues import Prior
from shelfcast.forecasting.launches.context import Context, PlanEffects, context_of
from shelfcast.forecasting.launches.facts import Facts, Standing
from shelfcast.forecasting.launches.openings import opening_priors
from shelfcast.forecasting.launches.products import product_priors
from shelfcast.forecasting.track_record import Outcomes
from shelfcast.forecasting.training import TrainingSet
from shelfcast.panel import EFFECTS, Panel

#: The prior size counts for this many weeks of a series' own sales. Launches differ far more than
#: one week does from the next.
PRIOR_WEEKS = 0.2
#: A young series' sales count half after this many weeks.
HALF_LIFE_WEEKS = 3
#: Its forecast is this much the launch's, until this many periods of errors say otherwise.
USUAL_WEIGHT, USUAL_WEIGHT_WORTH = 0.8, 30
WEIGHTS = np.linspace(0, 1, 11)
#: A value this many times what was learned from it is a typo, and not a launch's first rush.
TYPO_TIMES = 1_000


class Planned(NamedTuple):
    """The series that had not sold at one origin."""

    series: Ints
    #: [series, steps], and the same with a last axis of LEVELS.
    mean: Floats
    quantiles: Floats

    @classmethod
    def none(cls, steps: int) -> Self:
        return cls(np.empty(0, int), np.empty((0, steps)), np.empty((0, steps, len(LEVELS))))


class Launches(NamedTuple):
    #: With young series blended, and NaN for the planned ones but in the effects.
    ensemble: Ensemble
    #: For each origin.
    planned: list[Planned]
    #: At the last origin; None if nothing is planned or young there.
    plan_effects: PlanEffects | None


def with_launches(
    ensemble: Ensemble, data: TrainingSet, facts: Facts, outcomes: Outcomes
) -> Launches:
    """`data` holds the series, as many steps ahead as `ensemble`. `outcomes` ends at the horizon."""
    mean, median, effects = ensemble.mean.copy(), ensemble.median.copy(), ensemble.effects.copy()
    planned, record, plan_effects = [], _Record(outcomes), None
    for fold, origin in enumerate(data.folds.origins):
        standing = Standing(facts, _history(data, origin))
        is_young = standing.is_young & np.isfinite(mean[fold, :, 0])
        series = np.flatnonzero(is_young | standing.is_planned)
        if not len(series):
            planned.append(Planned.none(mean.shape[2]))
            continue
        context, exposure = context_of(standing), data.series.exposure(origin, mean.shape[2])
        young = is_young[series]
        age = origin + 1 - standing.start[series]
        # The blend fades out over the second quarter.
        fade = (2 - 2 * age / standing.ages).clip(0, 1)
        weight = np.where(young, record.best_weight(origin) * fade, 1)[:, None]
        before = np.nan_to_num(mean[fold, series])
        prior = _expected(standing, context, series, mean[fold], exposure, weight)
        record.add(fold, series[young], prior.mean[young], before[young], fade[young])

        blended = weight * prior.mean + (1 - weight) * before
        # Steps that the ensemble did not forecast at this origin stay unknown.
        blended[:, np.isnan(mean[fold]).all(0) & np.isfinite(mean[fold]).any()] = np.nan
        skew = ratio(median[fold, series], before, 1).clip(max=1)
        mean[fold, series] = np.where(young[:, None], blended, np.nan)
        median[fold, series] = mean[fold, series] * skew
        quantiles = np.sort(blended[~young, :, None] * prior.shape[~young])
        planned.append(Planned(series[~young], blended[~young], quantiles))
        if origin == data.folds.final:
            own = _effects(context, series, prior.mean, standing.history.periods)
            earlier = np.nan_to_num(effects[series])
            steps = earlier.shape[1]
            effects[series] = weight[..., None] * own[:, :steps] + (1 - weight[..., None]) * earlier
            plan_effects = context.effects
    return Launches(
        ensemble._replace(mean=mean, median=median, effects=effects), planned, plan_effects
    )


def _history(data: TrainingSet, origin: int) -> Panel:
    """From the first period, and with only gross typos capped: a first order is often a freak."""
    history = data.panel.until(origin)
    capped = data.caps.applied(data.panel.demand, origin)[:, : origin + 1]
    is_typo = history.demand > TYPO_TIMES * np.maximum(capped, 1)
    return replace(history, demand=np.where(is_typo, capped, history.demand))


def _expected(
    standing: Standing,
    context: Context,
    series: Ints,
    forecast: Floats,
    exposure: Floats,
    weight: Floats,
) -> Prior:
    """[series, steps] sales. Items come first, as a new outlet follows them in the other outlets."""
    facts, periods = standing.facts, standing.history.periods
    all_periods, ahead = np.arange(len(standing.history.dates)), np.s_[:, periods:]
    demand, factors = _since_start(standing), context.factors
    is_in_season = context.season[:, :periods] >= LEAST_FACTOR
    plain = np.where(is_in_season, ratio(demand, factors[:, :periods]), np.nan)

    by_age = product_priors(standing, plain, series)
    prior, shape = (standing.by_period(each, series, all_periods) for each in by_age)
    mean = _updated(standing, prior * factors[series], demand[series])

    has_outlet_sold = np.bincount(facts.outlet, standing.has_sold)[facts.outlet] > 0
    opens = np.flatnonzero((facts.is_opening | ~has_outlet_sold)[series])
    if len(opens):
        future = ratio(forecast, exposure)
        future[series] = weight * mean + (1 - weight) * np.nan_to_num(future[series])
        future[~has_outlet_sold] = np.nan
        timeline = np.concatenate([demand, future], axis=1) / context.plans
        own = series[opens]
        others, by_age = opening_priors(standing, timeline, own)
        share, spread = (standing.by_period(each, own, all_periods) for each in by_age)
        as_others = _updated(standing, share * others * context.plans[own], demand[own])
        is_usable = np.isfinite(as_others)
        mean[opens] = np.where(is_usable, as_others, mean[opens])
        # A new item in a new outlet is as unsure as the less sure of the two.
        is_new_item = np.isin(facts.item[own], facts.item[standing.has_sold], invert=True)
        takes_spread = (is_usable & ~is_new_item[:, None])[..., None]
        shape[opens, periods:] = np.where(takes_spread, spread[ahead], shape[opens, periods:])
    return Prior(mean * exposure[series], shape[ahead])


def _since_start(standing: Standing) -> Floats:
    """Demand, with zeros from a launch's date to its first sale."""
    periods = np.arange(standing.history.periods)
    is_waiting = (periods >= standing.start[:, None]) & (periods < standing.first_sale[:, None])
    return np.where(is_waiting & standing.is_launch[:, None], 0, standing.history.demand)


def _updated(standing: Standing, prior: Floats, demand: Floats) -> Floats:
    """[series, steps] the future part of `prior`, scaled by how the sales so far compare with it."""
    past, future = np.split(prior, [demand.shape[1]], axis=1)
    weeks_per_period = 52 / standing.history.year
    weeks_ago = np.arange(demand.shape[1])[::-1] * weeks_per_period
    is_known = np.isfinite(demand + past)
    recency = is_known * 0.5 ** (weeks_ago / HALF_LIFE_WEEKS)
    sold, expected = ((np.nan_to_num(each) * recency).sum(1) for each in (demand, past))
    weeks = is_known.sum(1) * weeks_per_period
    # Half a unit each, so that a slow start does not take the size to zero.
    factor = ((sold + 0.5) / (expected + 0.5)) ** (weeks / (weeks + PRIOR_WEEKS))
    return np.asarray(future * factor[:, None])


def _effects(context: Context, series: Ints, mean: Floats, periods: int) -> Floats:
    """[series, steps, EFFECTS]"""
    season, plans = (each[series, periods:] for each in (context.season, context.plans))
    effects = np.zeros((*mean.shape, len(EFFECTS)), np.float32)
    unplanned = mean / plans
    effects[..., EFFECTS.index("plans")] = mean - unplanned
    effects[..., EFFECTS.index("season")] = unplanned - ratio(unplanned, season, 0)
    return effects


class _Record:
    """How blends of the launch's forecast and the members' have done on young series."""

    def __init__(self, outcomes: Outcomes) -> None:
        self.outcomes = outcomes
        #: For each fold: its periods, and by step the count of errors and each weight's loss.
        self.folds: list[tuple[Ints, Floats, Floats]] = []

    def add(self, fold: int, series: Ints, launch: Floats, members: Floats, fade: Floats) -> None:
        actual = self.outcomes.actual[fold, series]
        launch, members = (each[:, : actual.shape[1]] for each in (launch, members))
        blends = members + (WEIGHTS[:, None] * fade)[..., None] * (launch - members)
        # Against a size that favours neither, and limited so that no one series decides it.
        size = ((launch + members) / 2).mean(1, keepdims=True)
        losses = np.minimum(ratio(np.abs(blends - actual), size[None]), 10)
        counts = np.isfinite(losses[0]).sum(0) * 1.0
        self.folds.append((self.outcomes.periods[fold], counts, np.nansum(losses, 1)))

    def best_weight(self, origin: int) -> float:
        count, loss = 0.0, np.zeros(len(WEIGHTS))
        for periods, counts, losses in self.folds:
            count += counts[periods <= origin].sum() / self.outcomes.lag
            loss += losses[:, periods <= origin].sum(1)
        trust = count / (count + USUAL_WEIGHT_WORTH)
        return float(trust * WEIGHTS[loss.argmin()] + (1 - trust) * USUAL_WEIGHT)
