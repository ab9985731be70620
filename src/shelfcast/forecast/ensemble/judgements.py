"""What was assumed about each series for the real forecast, in words for a planner."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from shelfcast.core import Panel
from shelfcast.core.arrays import Bools, mean_of_known, ratio, sum_by
from shelfcast.core.families import INTRODUCTIONS, family_of
from shelfcast.core.training import Group, TrainingSet
from shelfcast.forecast.backtest.statistics import label_of
from shelfcast.forecast.backtest.subseries import newcomers
from shelfcast.forecast.ensemble.states import Diagnosis, State, diagnose, yearly_growth
from shelfcast.forecasters.shared.plans import tame_plans
from shelfcast.forecasters.shared.regressors import is_derived
from shelfcast.forecasters.shared.shape import without
from shelfcast.forecasters.shared.shape.changes import Change

#: A smaller change to the forecast than this share is not worth a planner's time.
LEAST_MENTIONED = 0.05


class Judgement(NamedTuple):
    """`finding` is a row of seeds/finding_kinds.csv. `subject` names the plan or day, if any."""

    series_index: int
    finding: str
    first_index: int
    last_index: int
    period_count: int
    subject: str | None
    reason: str


def judgements(series: TrainingSet, leaves: TrainingSet) -> list[Judgement]:
    """`series` holds the series themselves, and `leaves` what the plans were given for."""
    origin = series.folds.final
    history = series.history(origin)
    fitted = series.fitted_nodes(origin, Group.of_all({}))
    found = [
        *(
            each._replace(series_index=int(fitted[each.series_index]))
            for each in _of_shapes(history.take(fitted))
        ),
        *_of_newcomers(series, history),
        *_of_plans(leaves),
    ]
    is_forecast = series.series.exposure(origin, history.horizon).any(1) & history.has_sold
    is_forecast &= ~series.series.is_slow_mover[:, origin]
    # With a sliding window, the history starts later than the calendar.
    skipped = origin + 1 - history.periods
    return [
        each._replace(first_index=each.first_index + skipped, last_index=each.last_index + skipped)
        for each in found
        if is_forecast[each.series_index] and series.series.in_scope[each.series_index, origin]
    ]


def _of_shapes(history: Panel) -> Iterator[Judgement]:
    """`history` has the very series that the forecasters were given, so this is what they saw."""
    if len(history):
        diagnosis = diagnose(history)
        for find in (_of_states, _of_shifts, _of_trading, _of_peaks):
            yield from find(history, diagnosis)


def _over(
    series: int, finding: str, periods: Bools, reason: str, subject: str | None = None
) -> Judgement:
    marked = np.flatnonzero(periods)
    return Judgement(series, finding, int(marked[0]), int(marked[-1]), len(marked), subject, reason)


def _of_states(history: Panel, diagnosis: Diagnosis) -> Iterator[Judgement]:
    states, shape, _ = diagnosis
    is_known, is_ahead = (
        np.isfinite(history.demand),
        np.arange(len(history.dates)) >= history.periods,
    )
    for series in np.flatnonzero((states == State.young) & is_known.any(1)).tolist():
        reason = f"It has been on sale for only {_span(is_known[series].sum(), history)}."
        yield _over(series, "young", is_known[series], reason)

    for series in np.flatnonzero(shape.season.is_strong).tolist():
        share = shape.season.factors[series, is_ahead].mean()
        reason = f"In earlier years, this time of year sold {share:.0%} of its yearly mean."
        yield _over(series, "own_season", is_ahead, reason)

    growth = np.expm1(yearly_growth(shape, history))
    for series in np.flatnonzero(np.abs(growth) > LEAST_MENTIONED).tolist():
        reason = f"It has moved steadily, at {growth[series]:+.0%} a year."
        yield _over(series, "steady_trend", is_ahead, reason)


def _of_shifts(history: Panel, diagnosis: Diagnosis) -> Iterator[Judgement]:
    _, shape, shifts = diagnosis
    moves = {
        series: (change.since, _step_of_group(change))
        for change in shape.changes
        if change.kind == "step"
        for series in change.nodes.tolist()
    }
    before, after = shifts.levels(without(history.demand, shape.factors), history)
    for series in np.flatnonzero(shifts.size).tolist():
        move = f"it went from about {before[series]:,.1f} to {after[series]:,.1f} a {history.grain}"
        moves[series] = (shifts.start[series], move)

    for series, (start, move) in moves.items():
        since = np.arange(history.periods) >= start
        lasted = f"{move}, and has stayed there for {_span(since.sum(), history)}."
        if np.isfinite(history.demand[series, : max(start + 1 - history.year, 0)]).any():
            yield _over(series, "level_shift", since, f"Season aside, {lasted}")
        else:
            reason = f"With no earlier year to show whether it is a season, {lasted}"
            yield _over(series, "shift_or_season", since, reason)


def _step_of_group(change: Change) -> str:
    if change.factor == 0:
        return f"its whole {change.subject} rose from no sales"
    return f"its whole {change.subject} went to {1 / change.factor:.1f} times its usual sales"


def _of_trading(history: Panel, diagnosis: Diagnosis) -> Iterator[Judgement]:
    """The last year's closures and changes of opening, each series' gathered into one."""
    found: dict[tuple[int, str], dict[str, Change]] = defaultdict(dict)
    for change in diagnosis.shape.changes:
        if change.kind != "step" and change.since > history.periods - history.year:
            for series in change.nodes.tolist():
                found[series, change.kind][change.subject] = change
    for (series, kind), changes in found.items():
        periods, newest = (
            np.zeros(history.periods, bool),
            max(changes.values(), key=lambda each: each.since),
        )
        if kind == "closure":
            periods[newest.periods] = True
            pause = _span(periods.sum(), history)
            reason = f"Its whole {newest.subject} sold nothing for {pause}, and then began again."
            yield _over(series, "seems_shut", periods, reason)
        else:
            periods[newest.since :] = True
            days = ", ".join(changes)
            reason = f"For {_span(periods.sum(), history)}, its week has had another shape, on these days: {days}."
            yield _over(series, "opening_changed", periods, reason, days)


def _of_peaks(history: Panel, diagnosis: Diagnosis) -> Iterator[Judgement]:
    is_ahead = np.arange(len(history.dates)) >= history.periods
    names = defaultdict(list)
    for peak in diagnosis.shape.named_peaks:
        if peak.is_ahead:
            names[peak.node].append(peak.recurring_day)
    for series, recurring_days in names.items():
        factors = diagnosis.shape.peaks[series]
        periods = is_ahead & (np.abs(factors - 1) > LEAST_MENTIONED)
        if periods.any():
            extreme = np.flatnonzero(periods)[np.abs(factors[periods] - 1).argmax()]
            subject = _name_of_peak(extreme, recurring_days, history)
            reason = f"It is expected to sell {factors[extreme]:.1f} times its usual, as it has before: {subject}."
            yield _over(series, "recurring_peak", periods, reason, subject)


def _name_of_peak(period: int, recurring_days: list[str], history: Panel) -> str:
    """The first that was found of the recurring days in that period. Months cannot tell their own days apart."""
    if history.grain == "month" or history.recurring_days is None:
        return f"in {history.dates[period].item():%B}"
    shares = zip(history.recurring_days.names, history.recurring_days.values[period], strict=True)
    held = {name.partition("__")[2] for name, share in shares if share}
    return next((name for name in recurring_days if name in held), recurring_days[0])


def _of_newcomers(data: TrainingSet, history: Panel) -> Iterator[Judgement]:
    if data.subseries is None:
        return
    expected = newcomers(data, data.folds.final)
    shares = ratio(expected, mean_of_known(history.demand[:, -history.year :])[:, None], 0)
    for series in np.flatnonzero((shares > LEAST_MENTIONED).any(1)).tolist():
        reason = (
            f"Up to {expected[series].max():,.0f} a {history.grain} is expected from products or "
            "stores that have not sold yet, as over the last year."
        )
        yield _over(series, "new_parts_expected", _ahead(expected[series] > 0, history), reason)


def _of_plans(data: TrainingSet) -> Iterator[Judgement]:
    origin = data.folds.final
    history = data.history(origin)
    is_open = data.nodes.exposure(origin, history.horizon) > 0
    plans: dict[tuple[int, bool], dict[str, Bools]] = defaultdict(dict)
    for feature, (is_far, has_varied) in tame_plans(history).held_back.items():
        is_users = family_of(feature) in ("plan", "event") and feature != INTRODUCTIONS
        if is_users and not is_derived(feature):
            far = sum_by((is_far & is_open) * 1.0, data.series_of_node, data.series_count) > 0
            for series in np.flatnonzero(far.any(1)).tolist():
                plans[series, has_varied][label_of(feature, data)] = far[series]
    for (series, has_varied), own in plans.items():
        subject, periods = ", ".join(own), _ahead(np.any(list(own.values()), 0), history)
        finding, fault = (
            ("plan_out_of_range", "far outside its past range")
            if has_varied
            else (
                "plan_never_seen",
                "unlike any period of its past, in which it never really varied",
            )
        )
        reason = f"The plan for {subject} is {fault}."
        if "price" in own and history.measure != "revenue":
            reason += " Past its range, each 1% on the price is taken to cost 1% of the units."
        yield _over(series, finding, periods, reason, subject)


def _ahead(steps: Bools, history: Panel) -> Bools:
    return np.pad(steps, (history.periods, 0))


def _span(periods: int, history: Panel) -> str:
    return f"{periods} {history.grain}{'s' * int(periods != 1)}"
