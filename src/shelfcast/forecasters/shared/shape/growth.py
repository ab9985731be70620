"""Steady growth or decline, which carries on past the origin, damped."""

import numpy as np

from shelfcast.core import Panel
from shelfcast.core.arrays import Floats, mean_of_known, ratio

BLOCKS = 6
#: The t-statistic of the steps between blocks, and the yearly pace on the log scale, at which
#: growth is believed in full. Belief starts at half of each. Weaker trends seldom go on.
FULL_EVIDENCE, FULL_PACE = 7, 0.15
#: Past the origin, growth loses half of its pace in this time.
HALF_LIFE_YEARS = 1


def growth_factors(demand: Floats, history: Panel) -> Floats:
    """Each node is judged on the longest of these spans that it has lived through."""
    year = history.year
    rate, span = np.full(len(demand), np.nan), np.zeros(len(demand))
    for years in (2, 1.5, 1, 0.5):
        width = round(years * year / BLOCKS)
        is_open = np.isnan(rate)
        if is_open.any() and width >= 2 and width * BLOCKS <= history.periods:
            blocks = demand[is_open, -width * BLOCKS :].reshape(-1, BLOCKS, width)
            rate[is_open], span[is_open] = _steady_rate(blocks, year), width * BLOCKS
    rate = np.nan_to_num(rate)[:, None]
    past = np.maximum(np.arange(1 - history.periods, 1), -span[:, None])
    ahead = np.cumsum(0.5 ** (np.arange(1, history.horizon + 1) / (HALF_LIFE_YEARS * year)))
    return np.asarray(np.exp(np.hstack([rate * past, rate * ahead])), np.float32)


def _steady_rate(blocks: Floats, year: int) -> Floats:
    """[nodes] log growth in a period; 0 if it is not steady, and NaN with too little history.

    Growth is steady if each block of periods is above the one before by about as much. A jump
    moves one block alone, and a level that wanders moves them by different amounts.
    """
    width = blocks.shape[2]
    means = mean_of_known(blocks, 2)
    steps = np.diff(np.log(np.where(means > 0, means, np.nan)))
    direction = np.sign(steps.mean(1))
    steps *= direction[:, None]
    evidence = ratio(steps.mean(1), steps.std(1, ddof=1) / np.sqrt(BLOCKS - 1) + 1e-6)
    # Growth that is slowing carries on at its newer pace.
    pace = np.minimum(steps.mean(1), steps[:, -2:].mean(1)) / width
    trust = _belief(evidence, FULL_EVIDENCE) * _belief(pace * year, FULL_PACE)
    has_history = (np.isfinite(blocks).sum(2) >= width / 2).all(1)
    return np.where(has_history, np.nan_to_num(direction * pace * trust), np.nan)


def _belief(value: Floats, full: float) -> Floats:
    return np.interp(value, [full / 2, full], [0, 1])
