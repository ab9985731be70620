"""The textbook policies, which turn forecasts into stock targets by a formula.

They are there to compare the recommended orders with, and use only what was known at each review.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from shelfcast.core.arrays import Floats, Ints, mean_of_known
from shelfcast.core.outcomes import Outcomes
from shelfcast.orders.policy.base_stock import costs_of_multiples, replay_targets
from shelfcast.orders.policy.ledger import Costs, Ledger
from shelfcast.settings import Scenario

TOP_UP_FACTORS = np.round(np.arange(0.5, 3.01, 0.05), 2)


class Simulation(NamedTuple):
    ledger: Ledger
    #: [series] the mean over the reviews; NaN for top-up, which has none.
    safety_stock: Floats
    factor: float


def demand_over(forecast: Floats, skip: int, periods: Ints | int) -> Floats:
    """[series] the sum of `periods` steps after the first `skip`, extended at the forecast's mean."""
    horizon = forecast.shape[1]
    steps, end = np.arange(horizon), skip + np.asarray(periods)
    inside = (steps >= skip) & (steps < end[..., None])
    return np.asarray(
        (forecast * inside).sum(1) + forecast.mean(1) * np.maximum(end - max(horizon, skip), 0)
    )


def known_rmse(forecasts: Floats, outcomes: Outcomes, period: int) -> Floats:
    """[series] over the errors known once `period` had ended; the naive forecast's if none."""
    errors = np.where(outcomes.known_by(period), forecasts - outcomes.actual, np.nan)
    rmse = np.sqrt(mean_of_known((errors**2).transpose(1, 0, 2).reshape(errors.shape[1], -1)))
    fold = _newest_fold(outcomes, period)
    return np.where(np.isnan(rmse), np.nan_to_num(outcomes.root_square_scale[fold, :, 0]), rmse)


def safety_stock(
    rmse: Floats, periods_at_risk: Ints | int, service_level: Floats | float
) -> Floats:
    return np.asarray(ndtri(service_level) * rmse * np.sqrt(periods_at_risk))


def order_up_to(
    forecasts: Floats,
    outcomes: Outcomes,
    periods: range,
    scenario: Scenario,
    service_level: Floats | float,
    unconstrained: Outcomes,
) -> Simulation:
    """Safety stock learns from `unconstrained` outcomes, which hold no outliers or stock-outs."""
    at_risk = scenario.review_period + scenario.lead_time
    reviews = periods[:: scenario.review_period]
    rmse = np.stack(
        [known_rmse(forecasts, unconstrained, review - 1) for review in reviews], axis=1
    )
    safety = safety_stock(rmse, at_risk, np.reshape(service_level, (-1, 1)))
    targets = np.maximum(_expected(forecasts, outcomes, reviews, at_risk) + safety, 0)
    ledger = replay_targets(_demand(outcomes, periods), targets, scenario)
    return Simulation(ledger, safety.mean(1), np.nan)


def top_up(
    forecasts: Floats,
    outcomes: Outcomes,
    periods: range,
    review_period: int,
    factor: float,
) -> Simulation:
    targets = factor * _expected(forecasts, outcomes, periods[::review_period], review_period)
    ledger = replay_targets(_demand(outcomes, periods), targets, _at_once(review_period))
    return Simulation(ledger, np.full(len(targets), np.nan), factor)


def cheapest_factor(
    forecasts: Floats, outcomes: Outcomes, periods: range, review_period: int, costs: Costs
) -> float:
    """For `top_up`, on the folds before `periods`; 1 if there are none."""
    earlier = range(outcomes.origins[0] + 1, periods.start)
    if not earlier:
        return 1.0
    some = np.flatnonzero(np.isfinite(forecasts[0, :, 0]))
    expected = _expected(forecasts, outcomes, earlier[::review_period], review_period)[some]
    demand, own = _demand(outcomes, earlier)[some], Costs(*(each[some] for each in costs))
    cost = costs_of_multiples(TOP_UP_FACTORS, demand, expected, _at_once(review_period), own)
    return float(TOP_UP_FACTORS[np.lexsort([abs(TOP_UP_FACTORS - 1), cost])[0]])


def _at_once(review_period: int) -> Scenario:
    return Scenario(review_period=review_period, lead_time=0)


def _newest_fold(outcomes: Outcomes, period: int) -> int:
    return int(np.searchsorted(outcomes.origins, period, side="right")) - 1


def _expected(forecasts: Floats, outcomes: Outcomes, reviews: range, periods: int) -> Floats:
    """[series, reviews] from the newest forecast made before each review."""
    columns = []
    for review in reviews:
        fold = _newest_fold(outcomes, review - 1)
        columns.append(demand_over(forecasts[fold], review - 1 - outcomes.origins[fold], periods))
    return np.nan_to_num(np.stack(columns, axis=1))


def _demand(outcomes: Outcomes, periods: range) -> Floats:
    return np.nan_to_num(outcomes.sales[:, periods.start : periods.stop]).clip(0).astype(float)
