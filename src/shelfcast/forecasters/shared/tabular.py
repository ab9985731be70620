"""What the global learners share: train on sampled rows, predict every horizon directly."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from shelfcast.core import EFFECTS, Features, Panel
from shelfcast.core.arrays import Floats, ratio
from shelfcast.core.shrinkage import limited_say
from shelfcast.forecasters.protocol import SEED, Forecast, Statistic
from shelfcast.forecasters.shared.explain import IMPORTANCE_ROWS, importances, log_effects
from shelfcast.forecasters.shared.rows import (
    Rows,
    features,
    future_rows,
    labels,
    rows_ahead,
    training_rows,
)
from shelfcast.forecasters.shared.transform import MOST_ABOVE_FIT, OFFSET, from_log, share_out

Predict = Callable[[Floats], Floats]
Fit = Callable[[Features, Floats, Floats], Predict]
Baseline = Callable[[Rows], Floats]
FEWEST_ROWS = 20
#: A row counts half as much after this many years.
HALF_LIFE_YEARS = 2
#: It counts in full if its node was then at least this share of its size today, and never for nothing.
FULL_SIZE_SHARE, LEAST_SIZE_WEIGHT = (2 / 3) ** 0.5, 0.02
CALIBRATION_ROWS = 50_000
CALIBRATION_BIN_ROWS = 1_000
#: The classes that a `Learned` is made of, besides those of its `predict`.
LEARNED_CLASSES = (
    f"{__name__}.Learned",
    f"{__name__}.MeanFactors",
    "shelfcast.core.panel.Features",
)


class MeanFactors(NamedTuple):
    """A log fit aims at the median. The mean lies above it, the more so the noisier the node."""

    noise: Floats
    factors: Floats

    def at(self, history: Panel, rows: Rows) -> Floats:
        return np.asarray(np.interp(_noise(history, rows), self.noise, self.factors))


@dataclass(frozen=True)
class Learned:
    predict: Predict
    to_mean: MeanFactors
    #: Some of the rows that it was trained on, with the features that it uses.
    examples: Features
    baseline: Baseline | None

    def __call__(self, history: Panel, explain: bool) -> Forecast:
        future = future_rows(history)
        ahead = self._features(history, future)
        predicted = self._predicted(ahead.values) + (self.baseline(future) if self.baseline else 0)

        def on_grid(values: Floats) -> Floats:
            grid = np.zeros((len(history), history.horizon, *values.shape[1:]), np.float32)
            grid[future.node, future.step - 1] = values
            return grid

        level = history.level[future.node, -1]
        mean = from_log(predicted + np.log(self.to_mean.at(history, future)), level)
        median = from_log(predicted, level)
        if not explain:
            return Forecast(on_grid(mean), on_grid(median))
        features_of = partial(self._features, history)
        effects = log_effects(self._predicted, ahead, future, features_of, history)
        amounts = share_out(mean + OFFSET * level, effects).reshape(-1, len(EFFECTS))
        grids = on_grid(mean), on_grid(median), on_grid(amounts)
        return Forecast(*grids, self._importances, self._what_ifs(history))

    @cached_property
    def _importances(self) -> list[Statistic]:
        return importances(self.predict, self.examples)

    def _what_ifs(self, history: Panel) -> Floats | None:
        if history.what_ifs is None or not len(history.what_ifs.node):
            return None
        rows = rows_ahead(history, history.what_ifs.node)
        changes = history.what_if_changes(history.target.names).reshape(len(rows), -1)
        planned, tried = (
            from_log(self.predict(self._features(history, rows, each).values))
            for each in (0, changes)
        )
        return ratio(tried, planned, 1).reshape(-1, history.horizon)

    def _features(self, history: Panel, rows: Rows, changes: Floats | float = 0) -> Features:
        return features(history, rows, changes).where(set(self.examples.names).__contains__)

    def _predicted(self, rows: Floats) -> Floats:
        return self.predict(rows) if len(rows) else np.empty(0, np.float32)


def learn_with(
    fit: Fit,
    history: Panel,
    budget: int,
    ignored: Collection[str],
    baseline: Baseline | None = None,
) -> Learned:
    """`ignored` are calendar features. With a `baseline`, the learner fits what that leaves."""
    train = training_rows(history, budget)
    if len(train) < FEWEST_ROWS:
        raise ValueError(f"only {len(train)} rows to learn from")
    seen, target = features(history, train), labels(history, train)
    varies = np.fmin.reduce(seen.values) < np.fmax.reduce(seen.values)
    names = {name for name, keep in zip(seen.names, varies, strict=True) if keep}
    names = names - {f"calendar__{name}" for name in ignored} or {seen.names[0]}
    seen = seen.where(names.__contains__)

    start = baseline(train) if baseline else np.zeros(len(train), np.float32)
    predict = fit(seen, target - start, _relevance(history, train))
    sample = slice(None, None, len(train) // CALIBRATION_ROWS + 1)
    fitted = start[sample] + predict(seen.values[sample])
    to_mean = _mean_factors(history, train[sample], fitted, target[sample])
    examples = np.random.default_rng(SEED).permutation(len(train))[:IMPORTANCE_ROWS]
    return Learned(predict, to_mean, seen[examples], baseline)


def ignored_by_trees(history: Panel) -> list[str]:
    """Given many ways to name one week, trees learn that week's accidents by heart."""
    twins = ["year_sine", "year_cosine", "week_sine", "week_cosine", "month", "quarter"]
    return twins + ["day_of_year", "days_to_month_end"] * (history.grain == "week")


def for_trees(values: Floats) -> Floats:
    """Unknown becomes a value below all others: trees can still split it off, twice as fast."""
    return np.where(np.isfinite(values), values, np.float32(-1e6))


def _relevance(history: Panel, rows: Rows) -> Floats:
    """Old rows count less, and so do those from when a node was a fraction of its present size."""
    yearly = history.level * history.origin.column("sales__mean_year")
    size_then = ratio(np.nan_to_num(yearly[rows.node, rows.origin]), yearly[rows.node, -1], 1)
    by_size = ((size_then / FULL_SIZE_SHARE) ** 2).clip(LEAST_SIZE_WEIGHT, 1)
    return np.asarray(history.fading(HALF_LIFE_YEARS)[rows.period] * by_size, np.float32)


def _noise(history: Panel, rows: Rows) -> Floats:
    deviations = history.origin.column("sales__deviation_quarter")[rows.node, rows.origin]
    # A node too new or too quiet to have a deviation is among the least predictable.
    return np.where(deviations > 0, deviations, 10)


def _mean_factors(history: Panel, seen: Rows, fitted: Floats, target: Floats) -> MeanFactors:
    noise = _noise(history, seen)
    level = history.level[seen.node, seen.origin]
    # Big nodes count for more, but no one of them may set the factors for all the rest.
    level = level * limited_say(level)
    size = level * history.fading(half_life_years=1)[seen.period]
    sold, expected = (
        size * np.exp(np.minimum(target, fitted + MOST_ABOVE_FIT)),
        size * np.exp(fitted),
    )
    bins = np.array_split(
        np.argsort(noise, kind="stable"), min(len(noise) // CALIBRATION_BIN_ROWS + 1, 20)
    )
    factors = [sold[rows].sum() / expected[rows].sum() for rows in bins]
    return MeanFactors(np.array([np.median(noise[rows]) for rows in bins]), np.array(factors))
