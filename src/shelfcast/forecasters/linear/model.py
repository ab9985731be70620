"""A ridge regression for each node on calendar, events and plans, around a drifting level."""

from dataclasses import replace

import numpy as np

from shelfcast.core import EFFECTS, Panel
from shelfcast.core.arrays import Floats, mean_of_known, ratio
from shelfcast.core.families import OTHER_EVENTS
from shelfcast.forecasters.linear import effects as explained
from shelfcast.forecasters.linear.coefficients import fit_coefficients
from shelfcast.forecasters.linear.level import find_level, offsets, signal_effects
from shelfcast.forecasters.linear.promotions import overreach, with_sensible_prices
from shelfcast.forecasters.linear.sample import Sample, weighted_mean
from shelfcast.forecasters.linear.terms import terms_of
from shelfcast.forecasters.protocol import Forecast, Params, Statistic
from shelfcast.forecasters.shared.plans import PRICE
from shelfcast.forecasters.shared.shape import LEAST_FACTOR, shape_of, without
from shelfcast.forecasters.shared.transform import OFFSET, from_log, share_out

#: On the log scale, the least change to a forecast that a planner is told of.
NOTICEABLE = 0.05
SEASON, EVENTS, PLANS, SIGNALS = map(EFFECTS.index, ("season", "events", "plans", "signals"))
#: A season that is not strong is mostly left to the regression, which can tell it from plans.
WEAK_SEASON_POWER = 1 / 3


def forecast(history: Panel, params: Params, explain: bool) -> Forecast:
    """What is plain from a node's own history is taken out first. The regression fits the rest."""
    shape = shape_of(history)
    weak = shape.season.factors.clip(LEAST_FACTOR) ** WEAK_SEASON_POWER
    season = np.where(shape.season.is_strong[:, None], shape.season.factors, weak)
    if history.grain == "month":
        season = season * shape.weekdays
    peaks, growth = _unnamed(shape.peaks, history), shape.growth * shape.trading
    demand = without(history.demand, season * peaks * growth)
    selling = np.flatnonzero(mean_of_known(demand) > 0)
    plain = replace(history, demand=demand)
    fitted = _regress(plain if len(selling) == len(plain) else plain.take(selling), params, explain)

    def for_all_nodes(values: Floats | float) -> Floats:
        spread = np.full((len(history), *np.shape(values)[1:]), np.nan, np.float32)
        spread[selling] = values
        return spread

    ahead = np.s_[:, history.periods :]
    grown = for_all_nodes(fitted.mean) * growth[ahead]
    in_season = grown * season[ahead]
    mean = in_season * peaks[ahead]
    median = for_all_nodes(fitted.median) * (growth * season * peaks)[ahead]
    if fitted.effects is None:
        return Forecast(mean, median)
    effects = for_all_nodes(fitted.effects) * growth[ahead][..., None]
    effects[..., SEASON] += in_season - grown
    effects[..., EVENTS] += mean - in_season
    statistics = [each._replace(value=for_all_nodes(each.value)) for each in fitted.statistics]
    what_ifs = None
    if history.what_ifs is not None:
        what_ifs = np.ones((len(history.what_ifs.node), history.horizon), np.float32)
        what_ifs[np.isin(history.what_ifs.node, selling)] = fitted.what_ifs
    return Forecast(mean, median, effects, statistics, what_ifs)


def _unnamed(peaks: Floats, history: Panel) -> Floats:
    """An event with a term of its own is left to that, which learns from all nodes. A term cannot reach zero."""
    events = history.target.of("event").where(lambda name: name != OTHER_EVENTS)
    return np.where((events.values > 0).any(-1) & (peaks >= LEAST_FACTOR), 1, peaks)


def _regress(history: Panel, params: Params, explain: bool) -> Forecast:
    sample, terms = Sample.of(history, params["half_life_years"]), terms_of(history)
    terms = terms._replace(spreads=terms.spreads / np.float32(params["shrinkage"] ** 0.5))
    as_fitted, weights = fit_coefficients(terms, sample)
    # Revenue may well rise with the price.
    is_revenue = history.measure == "revenue"
    coefficients = as_fitted if is_revenue else with_sensible_prices(terms, as_fitted, weights)

    periods = history.periods
    fitted = terms.design.times(coefficients)
    fitted += weighted_mean(sample.target - fitted[:, :periods], weights)
    level = find_level(sample.target - fitted[:, :periods], sample)
    from_signals = signal_effects(level, sample, weights)
    unchecked = fitted[:, periods:] + level.ahead + from_signals
    from_plans = explained.log_effect("plans", terms, coefficients, sample)
    excess = overreach(unchecked, from_plans, sample, slice(None))
    predicted = unchecked - excess

    to_mean, to_median = offsets(sample.target - fitted[:, :periods] - level.expected, sample)
    mean, median = (from_log(predicted + offset, sample.scale) for offset in (to_mean, to_median))
    if not explain:
        return Forecast(mean, median)
    logs = np.stack(
        [explained.log_effect(group, terms, coefficients, sample) for group in EFFECTS], axis=-1
    )
    logs[..., SIGNALS] = from_signals
    logs[..., PLANS] -= excess
    statistics = [
        Statistic("effect", *effect)
        for effect in explained.plan_effects(terms, coefficients, sample)
    ]
    dropped = np.abs(terms.design.times(as_fitted - coefficients)[:, periods:]).max(1) > NOTICEABLE
    statistics += [
        Statistic("judgement", PRICE, "price_effect_dropped", dropped * 1.0),
        Statistic("judgement", "plan__all", "record_damped", -np.expm1(-excess.max(1))),
    ]
    what_ifs = None
    if history.what_ifs is not None:
        node, change = (
            history.what_ifs.node,
            explained.what_if_effects(terms, coefficients, history),
        )
        tried = unchecked[node] + change
        tried -= overreach(tried, from_plans[node] + change, sample, node)
        what_ifs = ratio(from_log(tried + to_mean[node], sample.scale[node]), mean[node], 1)
    amounts = share_out(mean + OFFSET * sample.scale, logs)
    return Forecast(mean, median, amounts, statistics, what_ifs)
