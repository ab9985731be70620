"""The state that each series is in at an origin, which decides what kind of forecaster suits it."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from shelfcast.core import Panel
from shelfcast.core.arrays import Floats, Ints
from shelfcast.core.panel import Memo, afresh, is_intermittent
from shelfcast.core.training import Group, TrainingSet
from shelfcast.forecasters.shared.shape import LEAST_FACTOR, Shape, shape_of, without
from shelfcast.forecasters.shared.shifts import Shifts, shifts_in

#: A peak or a trend makes a state once it moves the forecast by this share.
LEAST_PEAK, LEAST_YEARLY_GROWTH = 0.25, 0.1
#: A season turns if it rises or falls this many times over.
LEAST_TURN = 2


class State(IntEnum):
    """A series that fits several has the last."""

    regular = 0
    growing = 1
    intermittent = 2
    seasonal = 3
    #: A peak, or the start or end of a strong season, is near.
    turning = 4
    shifted = 5
    young = 6


class Diagnosis(NamedTuple):
    #: [series] a State each.
    states: Ints
    shape: Shape
    shifts: Shifts


def diagnose(history: Panel) -> Diagnosis:
    shape = shape_of(history)
    shifts = shifts_in(without(history.demand, shape.factors), history)
    # A peak that has just passed misleads a forecaster that does not know it, as one ahead does.
    near = np.s_[:, max(history.periods - history.month, 0) :]
    has_peak = (np.abs(shape.peaks[near] - 1) > LEAST_PEAK).any(1)
    season = shape.season.factors[near]
    season_turns = shape.season.is_strong & (
        season.max(1) > LEAST_TURN * season.min(1) + LEAST_FACTOR
    )
    has_shifted = shifts.size != 0
    for change in shape.changes:
        has_shifted[change.nodes] |= change.since >= history.periods - history.periods_in.half_year
    fits = {
        State.growing: np.abs(yearly_growth(shape, history)) > LEAST_YEARLY_GROWTH,
        State.intermittent: is_intermittent(history.demand[:, -history.year :]),
        State.seasonal: shape.season.is_strong,
        State.turning: season_turns | has_peak,
        State.shifted: has_shifted,
        State.young: np.isfinite(history.demand).sum(1) <= history.periods_in.quarter,
    }
    states = np.full(len(history), State.regular, np.int8)
    for state, series in fits.items():
        states[series] = state
    return Diagnosis(states, shape, shifts)


def states_at(data: TrainingSet, origin: int, memo: Memo = afresh) -> Ints:
    """[series]. One that has not sold is young, and a slow mover's state is never used."""
    states = np.full(data.series_count, State.young, np.int8)
    fitted = data.fitted_nodes(origin, Group.of_all({}))
    if len(fitted):
        states[fitted] = memo(_states_of, data.history(origin).take(fitted))
    return states


def _states_of(history: Panel) -> Ints:
    return diagnose(history).states


def yearly_growth(shape: Shape, history: Panel) -> Floats:
    """[series] the pace at the origin, on the log scale."""
    return np.log(shape.growth[:, history.periods]) * history.year
