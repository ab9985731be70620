"""What the global learners share: train on sampled rows, predict every horizon directly."""

from collections.abc import Callable, Collection

import numpy as np

from shelfcast.forecasters.protocol import Forecast
from shelfcast.forecasters.shared.explain import importances, log_effects
from shelfcast.forecasters.shared.rows import (
    Rows,
    features,
    future_rows,
    labels,
    rows_ahead,
    training_rows,
)
from shelfcast.forecasters.shared.transform import OFFSET, from_log, share_out
from shelfcast.panel import EFFECTS, Features, Floats, Panel, ratio

Predict = Callable[[Floats], Floats]
Fit = Callable[[Features, Floats, Floats], Predict]
FEWEST_ROWS = 20
#: As a multiple of the level that nine rows in ten are below.
LARGEST_WEIGHT = 10
CALIBRATION_ROWS = 50_000
CALIBRATION_BIN_ROWS = 1_000


def forecast_with(
    fit: Fit,
    history: Panel,
    budget: int,
    explain: bool,
    ignored: Collection[str],
    baseline: Callable[[Rows], Floats] | None = None,
) -> Forecast:
    """`ignored` are calendar features. With a `baseline`, the learner fits what that leaves."""
    train, future = training_rows(history, budget), future_rows(history)
    if len(train) < FEWEST_ROWS:
        raise ValueError(f"only {len(train)} rows to learn from")
    seen, target = features(history, train), labels(history, train)
    varies = np.fmin.reduce(seen.values) < np.fmax.reduce(seen.values)
    names = {name for name, keep in zip(seen.names, varies, strict=True) if keep}
    names = names - {f"calendar__{name}" for name in ignored} or {seen.names[0]}
    seen = seen.where(names.__contains__)

    def features_of(rows: Rows, changes: Floats | float = 0) -> Features:
        return features(history, rows, changes).where(names.__contains__)

    start, start_ahead = (
        baseline(rows) if baseline else np.zeros(len(rows), np.float32) for rows in (train, future)
    )
    predict = fit(seen, target - start, _relevance(history, train))
    ahead = features_of(future)
    predicted = start_ahead + predict(ahead.values)
    sample = slice(None, None, len(train) // CALIBRATION_ROWS + 1)
    fitted = start[sample] + predict(seen.values[sample])
    to_mean = _mean_factors(history, train[sample], fitted, target[sample], future)

    def on_grid(values: Floats) -> Floats:
        grid = np.zeros((len(history), history.horizon, *values.shape[1:]), np.float32)
        grid[future.node, future.step - 1] = values
        return grid

    level = history.level[future.node, -1]
    mean, median = from_log(predicted + np.log(to_mean), level), from_log(predicted, level)
    if not explain:
        return Forecast(on_grid(mean), on_grid(median))
    effects = log_effects(predict, ahead, future, features_of, history)
    amounts = share_out(mean + OFFSET * level, effects).reshape(-1, len(EFFECTS))
    what_ifs = None
    if history.what_ifs is not None and len(history.what_ifs.node):
        rows = rows_ahead(history, history.what_ifs.node)
        changes = history.what_if_changes(history.target.names).reshape(len(rows), -1)
        planned, tried = (
            from_log(predict(features_of(rows, each).values)) for each in (0, changes)
        )
        what_ifs = ratio(tried, planned, 1).reshape(-1, history.horizon)
    statistics = importances(predict, seen)
    return Forecast(on_grid(mean), on_grid(median), on_grid(amounts), statistics, what_ifs)


def ignored_by_trees(history: Panel) -> list[str]:
    """Given many ways to name one week, trees learn that week's accidents by heart."""
    twins = ["year_sine", "year_cosine", "week_sine", "week_cosine", "month", "quarter"]
    return twins + ["day_of_year", "days_to_month_end"] * (history.grain == "week")


def for_trees(values: Floats) -> Floats:
    """Unknown becomes a value below all others: trees can still split it off, twice as fast."""
    return np.where(np.isfinite(values), values, np.float32(-1e6))


def _relevance(history: Panel, rows: Rows) -> Floats:
    """Old rows count less, and so do those from when a node was a fraction of its present size."""
    years = (history.periods - rows.period) / history.year
    yearly = (
        history.level * history.origin.values[..., history.origin.names.index("sales__mean_year")]
    )
    size = 1.5 * ratio(np.nan_to_num(yearly[rows.node, rows.origin]), yearly[rows.node, -1], 1) ** 2
    return np.asarray(0.5 ** (years / 2) * size.clip(0.02, 1), np.float32)


def _mean_factors(
    history: Panel, seen: Rows, fitted: Floats, target: Floats, future: Rows
) -> Floats:
    """A log fit aims at the median. The mean lies above it, the more so the noisier the node."""
    deviations = history.origin.values[..., history.origin.names.index("sales__deviation_quarter")]
    noise, wanted_at = (deviations[rows.node, rows.origin] for rows in (seen, future))
    # A node too new or too quiet to have a deviation is among the least predictable.
    noise, wanted_at = (np.where(values > 0, values, 10) for values in (noise, wanted_at))
    level = history.level[seen.node, seen.origin]
    # Big nodes count for more, but no one of them may set the factors for all the rest.
    level = np.minimum(level, LARGEST_WEIGHT * np.quantile(level, 0.9))
    size = level * 0.5 ** ((history.periods - seen.period) / history.year)
    sold, expected = size * np.exp(np.minimum(target, fitted + 3)), size * np.exp(fitted)
    bins = np.array_split(
        np.argsort(noise, kind="stable"), min(len(noise) // CALIBRATION_BIN_ROWS + 1, 20)
    )
    factors = [sold[rows].sum() / expected[rows].sum() for rows in bins]
    return np.asarray(np.interp(wanted_at, [np.median(noise[rows]) for rows in bins], factors))
