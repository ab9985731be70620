"""Forecasts, stock and terms for the tests of planning, made by hand."""

import numpy as np
from scipy import stats

from shelfcast.core.forecast import PROBABILITIES
from shelfcast.orders.policy.paths import Outlook, Persistence
from shelfcast.orders.policy.terms import Terms

INDEPENDENT = Persistence(0)


def outlook_of(mean, quantiles, persistence=INDEPENDENT, *, is_whole=False):
    mean = np.array(mean, float)
    return Outlook(mean, np.array(quantiles, float), np.full(len(mean), is_whole), persistence, 52)


def normal(mean, deviation, periods, persistence=INDEPENDENT):
    mean = np.atleast_2d(mean) * np.ones(periods)
    spread = np.atleast_2d(deviation)[..., None] * stats.norm.ppf(PROBABILITIES)
    return outlook_of(mean, mean[..., None] + spread, persistence)


def terms_of(count=1, **given):
    usual = Terms(
        lead_time=2, pack_size=1, min_order=0, service_level=0.95, shortage_cost=10,
        holding_cost=1, capacity=0, write_off=5, periods_left=np.inf, min_stock=0, max_stock=np.inf,
        is_reordered=True,
    )  # fmt: skip
    return Terms._make(np.full(count, value) for value in usual._replace(**given))
