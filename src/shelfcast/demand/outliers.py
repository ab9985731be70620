"""Finds outliers: typos, huge returns, and bursts or dips that came once.

A period is judged several times, with more hindsight each time, and a verdict is used only at the
origins that had that hindsight. So a jump is an outlier at first, and stops being one once it lasts.
Highs and lows are judged alike, on a log scale that is turned upside down for the lows.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from shelfcast.core import Calendar, Features
from shelfcast.core.arrays import (
    Bools,
    Floats,
    Ints,
    mean_of_known,
    median_of_known,
    quantile_of_known,
    ratio,
)
from shelfcast.core.fiscal import FiscalYears
from shelfcast.core.training import Caps
from shelfcast.demand.outlier_screen import SMALL_COUNT, STEADY_SHARE, Record
from shelfcast.settings import Grain

#: A spike is at least twice the second highest period around it. A burst, being longer, may be less.
LEAST_SPIKE, LEAST_BURST = np.log(2), np.log(1.5)
#: It also stands further above that high than this many times the high stands above the median.
SPREADS_BEYOND = 1.5
#: A short record shows little of what is possible: the margin grows by this over its length.
SHORT_RECORD_MARGIN = 6
#: The further margins that a plan, or a holiday not seen before, is allowed.
PLAN_MARGIN, NEW_EVENT_MARGIN = np.log(5), np.log(10)
#: A period of a burst recurs if, in another year, it stood out by this share as much.
ECHO_SHARE = 0.35
NEVER = np.iinfo(np.int32).max
NODES_AT_ONCE, SUSPECTS_AT_ONCE = 2_000, 2_000


class Spans(NamedTuple):
    """In periods."""

    #: How far a yearly peak may drift, and the longest run that is still a burst.
    drift: int
    burst: int
    #: The hindsight with which each period is judged.
    hindsights: tuple[int, ...]


SPANS: dict[Grain, Spans] = {
    "day": Spans(7, 42, (0, 7, 70, 406)),
    "week": Spans(1, 6, (0, 1, 2, 10, 58)),
    "month": Spans(0, 2, (0, 1, 2, 4, 13)),
}


def find_outliers(
    demand: Floats,
    is_planned: Bools,
    calendar: Features,
    grain: Grain,
    fiscal: FiscalYears | None,
) -> Caps:
    """`demand` and `is_planned` are [nodes, periods]. No node's verdict depends on another's."""
    window = _Window.of(calendar, demand.shape[1], grain, Calendar.of(grain, fiscal))
    found = []
    for first in range(0, len(demand), NODES_AT_ONCE):
        nodes = slice(first, first + NODES_AT_ONCE)
        for caps in _verdicts(demand[nodes], is_planned[nodes], window):
            found.append(caps._replace(node_index=caps.node_index + first))
    return Caps.joined(found)


@dataclass(frozen=True)
class _Window:
    """The periods that a suspect is compared with, as offsets from it."""

    periods_in: Calendar
    spans: Spans
    offsets: Ints
    #: [periods, offsets] the same time of another year or month, or the same event.
    is_alike: Bools
    #: [periods] whether it holds a yearly event.
    has_event: Bools

    @classmethod
    def of(cls, calendar: Features, periods: int, grain: Grain, periods_in: Calendar) -> Self:
        spans, year = SPANS[grain], periods_in.year
        offsets = np.arange(-2 * year - spans.burst, year + spans.burst + 1)
        others = (np.arange(periods)[:, None] + offsets).clip(0, periods - 1)
        from_anniversary = np.abs(offsets - year * np.round(offsets / year))
        is_alike = np.tile(from_anniversary <= spans.drift, (periods, 1))
        has_event = np.zeros(periods, bool)
        for name, share in zip(calendar.names, calendar.values[:periods].T, strict=True):
            if name.startswith("holiday__") and name != "holiday__pay_week":
                is_alike |= (share[:, None] > 0) & (share[others] > 0)
                has_event |= share > 0
        is_alike &= np.abs(offsets) > periods_in.half_year
        if grain == "day":
            for name in ("calendar__day_of_month", "calendar__days_to_month_end"):
                day = calendar.column(name)[:periods]
                is_alike |= (day[:, None] == day[others]) & (offsets != 0)
        return cls(periods_in, spans, offsets, is_alike, has_event)


def _verdicts(demand: Floats, is_planned: Bools, window: _Window) -> Iterator[Caps]:
    hindsights, periods = window.spans.hindsights, demand.shape[1]
    record = Record(demand, window.periods_in.year)
    may_spike, may_burst = (
        record.may_spike(LEAST_SPIKE),
        record.may_burst(LEAST_BURST, window.spans.burst, window.periods_in.cycle),
    )
    for stage, hindsight in enumerate(hindsights):
        sees_bursts = hindsight > window.spans.burst
        node, period = np.nonzero(
            (may_spike | may_burst & sees_bursts)[:, : max(periods - hindsight, 0)]
        )
        is_suspect, typicals = record.stands_out(node, period, hindsight)
        node, period, typicals = node[is_suspect], period[is_suspect], typicals[is_suspect]
        for first in range(0, len(node), SUSPECTS_AT_ONCE):
            some = slice(first, first + SUSPECTS_AT_ONCE)
            at = (node[some], period[some])
            around = _around(demand, at, window, hindsight)
            suspects = _Suspects.of(demand[at], typicals[some], around)
            capped = _spike_caps(suspects, is_planned[at], at[1], window)
            if sees_bursts:
                bursts = _burst_caps(suspects.on_one_weekday(window), is_planned[at], at[1], window)
                capped = np.where(np.isnan(capped), bursts, capped)
            is_outlier = np.isfinite(capped)
            when = at[1][is_outlier]
            is_last = stage == len(hindsights) - 1
            until = np.full_like(when, NEVER) if is_last else when + hindsights[stage + 1]
            amounts = suspects.as_demand(capped)[is_outlier]
            yield Caps(at[0][is_outlier], when, when + hindsight, until, amounts)


def _around(demand: Floats, at: tuple[Ints, Ints], window: _Window, hindsight: int) -> Floats:
    """[suspects, offsets], NaN for the suspect itself and for what could not be seen."""
    node, period = at
    others = period[:, None] + window.offsets
    is_seen = (others >= 0) & (window.offsets != 0) & (window.offsets <= hindsight)
    return np.where(is_seen, demand[node[:, None], others.clip(0, demand.shape[1] - 1)], np.nan)


@dataclass(frozen=True)
class _Suspects:
    """Logs of demand, with their sign turned so that every suspect is a high one."""

    value: Floats
    around: Floats
    sign: Floats
    added: Floats

    @classmethod
    def of(cls, demand: Floats, typical: Floats, around: Floats) -> Self:
        sign = np.where(demand > typical, 1, -1).astype(np.float32)
        added = np.maximum(SMALL_COUNT, typical / 10).astype(np.float32)
        # How large a sale can be is learned from sales, not from the periods without one.
        around = np.where((around == 0) & (sign[:, None] > 0), np.nan, around)
        logs = sign[:, None] * np.log(around + added[:, None])
        return cls(sign * np.log(demand + added), logs, sign, added)

    def on_one_weekday(self, window: _Window) -> Self:
        """With every day around a suspect brought to the usual level of the suspect's weekday."""
        if window.periods_in.cycle == 1:
            return self
        weekday = window.offsets % window.periods_in.cycle
        usual = np.stack(
            [
                median_of_known(self.around[:, weekday == day])
                for day in range(window.periods_in.cycle)
            ],
            axis=1,
        )
        return replace(self, around=self.around - usual[:, weekday] + usual[:, [0]])

    def as_demand(self, logs: Floats) -> Floats:
        return np.maximum(np.exp(self.sign * logs) - self.added, 0).astype(np.float32)


def _spike_caps(suspects: _Suspects, is_planned: Bools, period: Ints, window: _Window) -> Floats:
    """The cap of each that is far beyond all but one of the periods around it; NaN for the rest."""
    near = suspects.around[:, np.abs(window.offsets) <= window.periods_in.year]
    count = np.isfinite(near).sum(1)
    # The second highest, so that one earlier outlier is no excuse, and three alike are a habit.
    second_highest = np.where(count > 3, ratio(count - 2.0, count - 1.0), 1)
    high, median = quantile_of_known(near, np.stack([second_highest, np.full(len(near), 0.5)]))
    margin = np.maximum(LEAST_SPIKE, SPREADS_BEYOND * (high - median))
    margin += ratio(np.full(len(near), SHORT_RECORD_MARGIN), count * 1.0) + PLAN_MARGIN * is_planned

    alike = np.fmax.reduce(np.where(window.is_alike[period], suspects.around, np.nan), axis=1)
    other_years = window.is_alike[period] & (np.abs(window.offsets) > window.periods_in.half_year)
    is_new = ~(other_years & np.isfinite(suspects.around)).any(1)
    margin += NEW_EVENT_MARGIN * (window.has_event[period] & is_new & (suspects.sign > 0))
    # A business that has grown has larger peaks than it had.
    older = suspects.around[:, window.offsets < -window.periods_in.year]
    growth = np.nan_to_num(median - mean_of_known(older)).clip(0)
    high = np.fmax(high, np.where(alike > high, alike + growth, np.nan))
    return np.where(suspects.value > high + margin, high, np.nan)


def _burst_caps(suspects: _Suspects, is_planned: Bools, period: Ints, window: _Window) -> Floats:
    """The cap of each that stood out from the weeks on both sides, and did not in other years."""
    offsets, burst = window.offsets, window.spans.burst
    year, quarter = window.periods_in.year, window.periods_in.quarter
    is_beside = (np.abs(offsets) > burst) & (np.abs(offsets) <= burst + quarter)
    levels = np.array([0.9, 0.5])[:, None]
    before, after = (
        quantile_of_known(suspects.around[:, is_beside & side], levels)
        for side in (offsets < 0, offsets > 0)
    )
    high, median = np.maximum(before, after)
    rest_of_year = (np.abs(offsets) > burst) & (np.abs(offsets) < year - burst)
    usual_high, usual = quantile_of_known(suspects.around[:, rest_of_year], levels)
    margin = np.maximum(LEAST_BURST, 2 * SPREADS_BEYOND * (usual_high - usual))
    # A slow mover has no usual level to stand out from.
    sells_steadily = (
        np.isfinite(suspects.around[:, is_beside & (offsets < 0)]).mean(1) >= STEADY_SHARE
    )
    stands_out = sells_steadily & (suspects.value > high + margin)

    echoes = []
    for centre in (-2 * year, -year, year):
        in_that_year = np.abs(offsets - centre) <= quarter
        then = suspects.around[:, in_that_year]
        peak = np.fmax.reduce(np.where(window.is_alike[period][:, in_that_year], then, np.nan), 1)
        far = np.abs(offsets[in_that_year] - centre) > burst
        echoes.append(peak - median_of_known(then[:, far]))
    # With no other year to compare with, it may be a season, and is left alone.
    came_once = np.fmax.reduce(echoes) < ECHO_SHARE * (suspects.value - median)
    return np.where(stands_out & came_once & ~is_planned, median, np.nan)
