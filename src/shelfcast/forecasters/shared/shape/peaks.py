"""Large peaks and dips that one node has on the same days again and again.

A recurring day adds to a period in proportion to the days of it that the period holds, so the fit is
on the plain scale, not the log. They are picked one at a time, by matching pursuit.
"""

from typing import NamedTuple

import numpy as np
import polars as pl

from shelfcast.core import Features, Panel
from shelfcast.core.arrays import Bools, Floats, Ints, quantile_of_known, ratio

#: Smaller effects are left to the regressions, which can pool them over nodes.
LEAST_EFFECT = 0.4
#: In standard errors, in the odd occurrences and in the even ones alike. Hundreds are tried.
LEAST_EVIDENCE = 4.0
#: Among frequent spikes some share a date by chance, so a peak must stand this far above the rest.
LEAST_PROMINENCE = 8
#: A day that is no known holiday is this much less likely a cause, on the log scale.
UNNAMED_PENALTY = 3.0
#: The day must account for this share of the squared deviations in its own periods.
LEAST_FIT = 0.7
#: Its effect is at most this many times that of its weaker occurrences.
MOST_DISAGREEMENT = 1.5
MOST_PEAKS = 8
LEAST_NOISE = 0.03
NODES_AT_ONCE = 500


class Peak(NamedTuple):
    node: int
    recurring_day: str
    #: Whether it falls in the horizon.
    is_ahead: bool


def find_peaks(demand: Floats, history: Panel) -> tuple[Floats, list[Peak]]:
    factors, named = np.ones((len(history), len(history.dates)), np.float32), list[Peak]()
    if history.recurring_days is None:
        return factors, named
    recurring_days, halves = _recurring(history.recurring_days, history.periods)
    if not recurring_days.names:
        return factors, named
    if history.is_planned is not None:
        # A plan may explain any amount of sales, but not a day with none.
        demand = np.where(history.is_planned & (demand > 0), np.nan, demand)
    for first in range(0, len(demand), NODES_AT_ONCE):
        nodes = np.arange(first, min(first + NODES_AT_ONCE, len(demand)))
        lifts, noise = _lifts(demand[nodes], history)
        for _ in range(MOST_PEAKS):
            large = np.abs(lifts - 1) > np.maximum(LEAST_EFFECT, 2.5 * noise[:, None])
            is_open = large.sum(1) >= 2
            nodes, lifts, noise = nodes[is_open], lifts[is_open], noise[is_open]
            found, best, factor = _strongest(lifts - 1, noise, recurring_days, halves)
            if not len(found):
                break
            nodes, noise = nodes[found], noise[found]
            factors[nodes] *= factor
            past = factor[:, : history.periods]
            lifts = ratio(lifts[found], np.where(past > 0.1, past, 0))
            for node, column in zip(nodes, best, strict=True):
                is_ahead = recurring_days.values[history.periods :, column].any()
                named.append(
                    Peak(int(node), recurring_days.names[column].partition("__")[2], bool(is_ahead))
                )
    return factors, named


def _recurring(recurring_days: Features, periods: int) -> tuple[Features, Floats]:
    """Those that have come at least twice, and their [2, periods, recurring days] odd and even turns."""
    recurring_days = recurring_days.where(lambda name: not name.startswith("weekday__"))
    past = recurring_days.values[:periods]
    turn = _beginnings(past).cumsum(0)
    # One that is still under way has not shown its size.
    is_under_way = (past[-1] > 0) & (recurring_days.values[periods] > 0)
    past = past * ~(is_under_way & (turn == turn[-1]))
    is_usable = (turn[-1] - is_under_way >= 2) & ((past > 0).mean(0) < 0.3)
    halves = np.stack([past * (turn % 2 == parity) for parity in (0, 1)])
    return recurring_days.columns(is_usable), np.ascontiguousarray(halves[..., is_usable])


def _beginnings(shares: Floats) -> Bools:
    """[periods, recurring days] where each occurrence starts."""
    before = np.pad(shares, ((1, 0), (0, 0)))[:-1]
    return np.asarray((shares > 0) & (before == 0))


def _lifts(demand: Floats, history: Panel) -> tuple[Floats, Floats]:
    """Demand over the median of the quarter around it, and how far that usually is from 1."""
    reach = max(history.periods_in.quarter // 2, 3)
    # One long column, with a gap between nodes, takes a single rolling median.
    padded = np.pad(demand, ((0, 0), (reach, reach)), constant_values=np.nan)
    column = pl.Series(padded.ravel(), nan_to_null=True)
    medians = column.rolling_median(2 * reach + 1, min_samples=reach, center=True).to_numpy()
    lifts = ratio(demand, medians.reshape(padded.shape)[:, reach:-reach])
    # Low enough to pass over a peak in every month. Of normal noise, 70% is within 1.04 deviations.
    noise = quantile_of_known(np.abs(lifts - 1), np.array([[0.7]]))[0] / 1.04
    return lifts, np.maximum(noise, LEAST_NOISE).astype(np.float32)


def _strongest(
    deviations: Floats, noise: Floats, recurring_days: Features, halves: Floats
) -> tuple[Ints, Ints, Floats]:
    """The nodes that have a further peak, its recurring day, and its factors."""
    known, deviations = np.isfinite(deviations).astype(np.float32), np.nan_to_num(deviations)
    moments, sizes = deviations @ halves, known @ halves**2
    least = (LEAST_EVIDENCE * noise[:, None]) ** 2
    is_repeated = (moments**2 > least * sizes).all(0) & (moments[0] * moments[1] > 0)
    # Few nodes have any day that repeats, and only those need the rest.
    some = np.flatnonzero(is_repeated.any(1))
    known, deviations, noise, is_repeated = (
        each[some] for each in (known, deviations, noise, is_repeated)
    )
    moment, size, past = moments[:, some].sum(0), sizes[:, some].sum(0), halves.sum(0)
    falls_on = (past > 0).astype(np.float32)
    effect = ratio(moment, size, 0)
    explained, inside = effect * moment, deviations**2 @ falls_on
    fits = explained > LEAST_FIT * inside

    height, seen = np.abs(effect) * past.max(0), known @ falls_on
    outside = (deviations**2).sum(1, keepdims=True) - inside
    spikiness = np.sqrt(ratio(outside, known.sum(1, keepdims=True) - seen, 0).clip(0))
    times_seen = np.maximum(known @ _beginnings(past).astype(np.float32), 1)
    is_large = (height > LEAST_EFFECT) & (
        height * np.sqrt(times_seen) > LEAST_PROMINENCE * spikiness
    )

    is_unnamed = np.array([name.startswith("date__") for name in recurring_days.names])
    log_odds = explained / (2 * noise[:, None] ** 2) - np.float32(UNNAMED_PENALTY) * is_unnamed
    log_odds = np.where(is_repeated & fits & is_large, log_odds, -np.inf)
    found = np.flatnonzero(np.isfinite(log_odds).any(1))
    # Days that the past cannot tell apart share the peak.
    odds = np.exp(log_odds[found] - log_odds[found].max(1, keepdims=True))
    agreed = MOST_DISAGREEMENT * np.abs(ratio(moments, sizes, 0)[:, some[found]]).min(0)
    weights = odds / odds.sum(1, keepdims=True) * effect[found].clip(-agreed, agreed)
    factors = 1 + weights.astype(np.float32) @ recurring_days.values.T
    return some[found], odds.argmax(1), factors.clip(0)
