"""The stage that gives planned series their prior, and blends young ones' with the ensemble as sales arrive."""

import numpy as np

from shelfcast.core import EFFECTS, Forecast
from shelfcast.core.arrays import Floats, Ints, ratio
from shelfcast.core.forecast import MEDIAN
from shelfcast.core.outcomes import Outcomes
from shelfcast.core.shrinkage import credibility, shrunk
from shelfcast.forecast.backtest.folds import Fold, every_fold
from shelfcast.forecast.launches.analogues import Prior
from shelfcast.forecast.launches.context import Context, context_of
from shelfcast.forecast.launches.facts import Launches, Standing
from shelfcast.forecast.launches.openings import opening_priors
from shelfcast.forecast.launches.products import product_priors
from shelfcast.forecasters.shared.shape import LEAST_FACTOR

#: The prior size counts for this many weeks of a series' own sales. Launches differ far more than
#: one week does from the next.
PRIOR_WEEKS = 0.2
#: A young series' sales count half after this many weeks.
HALF_LIFE_WEEKS = 3
#: Its forecast is this much the launch's, until this many periods of errors say otherwise.
USUAL_WEIGHT, USUAL_WEIGHT_WORTH = 0.8, 30
WEIGHTS = np.linspace(0, 1, 11)


def with_launches(
    forecasts: list[Forecast], launches: Launches | None, outcomes: Outcomes
) -> list[Forecast]:
    if launches is None:
        return forecasts
    record, folds = _Record(outcomes), every_fold(launches.data)
    return [
        _launched(forecast, fold, launches.standing(fold.origin), record)
        for forecast, fold in zip(forecasts, folds, strict=True)
    ]


def _launched(forecast: Forecast, fold: Fold, standing: Standing, record: "_Record") -> Forecast:
    is_young = standing.is_young & np.isfinite(forecast.mean[:, 0])
    series = np.flatnonzero(is_young | standing.is_planned)
    if not len(series):
        return forecast
    context, young, before = context_of(standing), is_young[series], forecast.take(series)
    # The blend fades out over the second quarter.
    age = fold.origin + 1 - standing.start[series]
    fade = (2 - 2 * age / standing.ages).clip(0, 1)
    weight = np.where(young, record.best_weight(fold.origin) * fade, 1)[:, None]
    prior = _expected(standing, context, series, forecast.mean, fold.exposure(), weight)
    members = np.nan_to_num(before.mean)
    record.add(fold.origin, series[young], prior.mean[young], members[young], fade[young])

    mean = weight * prior.mean + (1 - weight) * members
    # Steps that the ensemble did not forecast at this origin stay unknown.
    is_known = np.isfinite(forecast.mean)
    mean[:, ~is_known.any(0) & is_known.any()] = np.nan
    # Only a planned series has quantiles of its own. A young one is calibrated with the rest.
    quantiles = np.where(young[:, None, None], np.nan, np.sort(mean[..., None] * prior.shape))
    skew = ratio(before.median, members, 1).clip(max=1)
    median = np.where(young[:, None], mean.astype(np.float32) * skew, quantiles[..., MEDIAN])
    effects = None
    if before.effects is not None:
        own = _effects(context, series, prior.mean, standing.history.periods)[
            :, : before.effects.shape[1]
        ]
        effects = weight[..., None] * own + (1 - weight[..., None]) * np.nan_to_num(before.effects)
    return forecast.updated(series, Forecast(mean, median, effects, quantiles=quantiles))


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
    weeks_per_period = 1 / standing.history.periods_in.week
    weeks_ago = np.arange(demand.shape[1])[::-1] * weeks_per_period
    is_known = np.isfinite(demand + past)
    recency = is_known * 0.5 ** (weeks_ago / HALF_LIFE_WEEKS)
    sold, expected = ((np.nan_to_num(each) * recency).sum(1) for each in (demand, past))
    weeks = is_known.sum(1) * weeks_per_period
    # Half a unit each, so that a slow start does not take the size to zero.
    factor = ((sold + 0.5) / (expected + 0.5)) ** credibility(weeks, PRIOR_WEEKS)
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

    def add(self, origin: int, series: Ints, launch: Floats, members: Floats, fade: Floats) -> None:
        fold = self.outcomes.origins.index(origin)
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
        return float(shrunk(WEIGHTS[loss.argmin()], USUAL_WEIGHT, count, USUAL_WEIGHT_WORTH))
