"""Each stage and rule of the forecasts, and how to switch it off."""

from dataclasses import dataclass, field
from math import inf
from typing import Any

import numpy as np

from shelfcast.forecast.ensemble.states import State
from shelfcast.forecasters.linear.terms import SPREADS
from shelfcast.forecasters.shared.shape.season import Season

BOTH, LINEAR, ETS = ("ets", "linear"), ("linear",), ("ets",)
#: Stands for infinity, where that would make NaN.
HUGE = 1e9


@dataclass(frozen=True)
class Switch:
    #: What to replace, by its dotted name within the package.
    patches: dict[str, Any] = field(default_factory=dict)
    #: The members that it changes, the members that it leaves out, and the stages that it does.
    refit: tuple[str, ...] = ()
    dropped: tuple[str, ...] = ()
    without: tuple[str, ...] = ()


def ones(history):
    return np.ones((len(history), len(history.dates)), np.float32)


def nothing(*_):
    return []


def no_season(demand, history):
    return Season(ones(history), np.zeros(len(demand), bool))


def no_newcomers(demand, series, count, panel):
    return np.zeros((count, panel.horizon), np.float32)


def in_shape(name, value):
    return Switch({f"forecasters.shared.shape.{name}": value}, BOTH)


def in_linear(name, value):
    return Switch({f"forecasters.linear.{name}": value}, LINEAR)


def in_ets(name, value):
    return Switch({f"forecasters.ets.{name}": value}, ETS)


def in_combining(name, value):
    return Switch({f"forecast.ensemble.{name}": value})


def without_terms(kind):
    return in_linear("terms.SPREADS", SPREADS | {kind: (0, 0, 0)})


SWITCHES = {
    **{f"The member `{name}`": Switch(dropped=(name,)) for name in ("linear", "xgboost", "ets")},
    "The baselines as members": Switch(dropped=("naive", "mean")),
    "Capping freak values": Switch(
        {"demand.outliers.Caps.applied": lambda _, demand, origin: demand}, BOTH
    ),
    "Holding back far plans": Switch({"forecasters.shared.plans.RANGE_MARGIN": HUGE}, LINEAR),
    "Allowing for newcomers": Switch(
        {"forecast.backtest.subseries.demand_of_newcomers": no_newcomers}, BOTH
    ),
    "Shape: weekdays": in_shape("factors.weekday_factors", ones),
    "Shape: changed weekdays": in_shape("factors.weekday_changes", nothing),
    "Shape: peaks": in_shape("peaks.MOST_PEAKS", 0),
    "Shape: the season": in_shape("factors.find_season", no_season),
    "Shape: the category's season": in_shape(
        "season._of_category", lambda swings, _: np.zeros_like(swings[:, 0])
    ),
    "Shape: growth": in_shape("factors.growth_factors", lambda demand, history: ones(history)),
    "Shape: steps": Switch({"forecasters.shared.shifts.LEAST_SIZE": inf}, BOTH),
    "Shape: a store's shut days": in_shape("factors.groups_of", nothing),
    "Shape: a group's steps and closures": in_shape("factors.group_changes", nothing),
    "`ets`: a median apart from the mean": in_ets(
        "median_of_known", lambda shares: np.ones(len(shares))
    ),
    "`linear`: holidays": without_terms("holiday"),
    "`linear`: yearly waves": without_terms("harmonic"),
    "`linear`: doubt of a first year": in_linear("terms.YEARLY_KINDS", ()),
    "`linear`: a start from the weak season": in_linear("model.WEAK_SEASON_POWER", 0),
    "`linear`: the time of the month": without_terms("time_of_month"),
    "`linear`: the trend": without_terms("trend"),
    "`linear`: rivals' and earlier plans": without_terms("neighbour"),
    "`linear`: opening days": without_terms("opening"),
    "`linear`: drift": in_linear("coefficients.DRIFT_SHARE", 0),
    "`linear`: a limit on what moves the level": in_linear("level.LEVEL_DEVIATIONS", HUGE),
    "`linear`: damping records": in_linear("promotions.SATURATION", 0),
    "`linear`: the sign of prices": in_linear("promotions.STRONG_EVIDENCE", -inf),
    "Weights: a prior for each state": in_combining(
        "stacking.IF_UNADAPTED", dict.fromkeys(State, 1)
    ),
    "Weights: learners wait for history": in_combining("stacking.YEARS_TO_LEARN", 1 / HUGE),
    "Weights: doubt at a turn": in_combining("weights.TURNING_EVIDENCE", 1),
    "Weights: the best mix": in_combining("weights.PRIOR_PERIODS", HUGE),
    "Weights: a series' own record": in_combining("weights.OWN_SHARPNESS", 0),
    "Weights: a limit on one series' say": in_combining("weights.limited_say", np.ones_like),
    "Old errors count less": Switch(
        {"core.outcomes.Outcomes.relevance": lambda _, fold, history_power: np.ones(fold)}
    ),
    "Silences": Switch(without=("silences",)),
    "Range: a limit on one error": in_combining("dispersion.LARGEST_ERROR", HUGE),
    "Range: a series' own errors": in_combining("dispersion.POOLED_WORTH", HUGE),
    "Range: the time of year": in_combining("dispersion.broad_pattern", lambda *_: 1),
    "Range: learned growth by step": in_combining("dispersion.STEP_POWER_WORTH", HUGE),
    "Range: lopsided shapes": in_combining("intervals.MOST_CLASSES", 1),
    "Range: reaching the mean": in_combining("intervals._reaching", lambda values, mean: values),
    "Range: whole units": in_combining("intervals.SMALL_COUNT", 0),
}
