"""Sums, means and quantiles of arrays in which NaN stands for unknown."""

import math
from collections.abc import Iterator

import numpy as np
import polars as pl
from numpy.typing import NDArray
from scipy import sparse

Floats = NDArray[np.floating]
Ints = NDArray[np.integer]
Bools = NDArray[np.bool_]

#: Everything random starts from this, so that a build repeats.
SEED = 20
#: About what a processor's second-level cache holds.
NUMBERS_IN_CACHE = 400_000


def cache_sized(count: int, size: int) -> Iterator[slice]:
    """Slices of `count` things with `size` numbers each. NumPy is twice as quick on so few at a time."""
    step = NUMBERS_IN_CACHE // max(size, 1) + 1
    return (slice(start, start + step) for start in range(0, count, step))


def mean_of_known(values: Floats, axis: int = 1) -> Floats:
    """A mean that skips NaN, and is NaN without a warning where nothing is known."""
    is_known = np.isfinite(values)
    return ratio(np.where(is_known, values, 0).sum(axis), is_known.sum(axis, values.dtype))


def quantile_of_known(values: Floats, levels: Floats) -> Floats:
    """[levels, rows] from [rows, values] with NaN. `levels` is [levels, 1], or one for each row.

    NumPy's nanquantile gives the same, but loops over the rows in Python.
    """
    ordered, rows = np.sort(values, axis=1), np.arange(len(values))
    if not ordered.shape[1]:
        return np.full((len(levels), len(values)), np.nan)
    place = np.nan_to_num(levels) * np.maximum(np.isfinite(ordered).sum(1) - 1, 0)
    below, above = (ordered[rows, at.astype(int)] for at in (np.floor(place), np.ceil(place)))
    return np.asarray(below + (above - below) * (place % 1))


def median_of_known(values: Floats) -> Floats:
    return np.asarray(quantile_of_known(values, np.array([[0.5]]))[0])


def window_sums(values: Floats, before: int, after: int) -> Floats:
    """[nodes, periods] sums from `before` periods earlier to `after` later."""
    running = np.pad(values.cumsum(1, dtype=float), ((0, 0), (1, 0)))
    periods = np.arange(values.shape[1])
    ends = np.minimum(periods + after + 1, len(periods))
    return np.asarray(running[:, ends] - running[:, np.maximum(periods - before, 0)])


def running_totals(values: Floats | Bools, kind: type = float) -> Floats:
    """[rows, periods + 1] the sum of those before each."""
    totals = np.zeros((len(values), values.shape[1] + 1), kind)
    np.cumsum(values, 1, out=totals[:, 1:])
    return totals


def ratio(top: Floats, bottom: Floats, otherwise: float = np.nan) -> Floats:
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(bottom > 0, top / bottom, otherwise)


def carried_forward(values: Floats) -> Floats:
    """Each NaN along axis 1 takes the last known value."""
    newest = np.maximum.accumulate(np.isfinite(values) * np.arange(values.shape[1]), axis=1)
    return np.take_along_axis(values, newest, axis=1)


def sum_by(values: Floats, groups: Ints, count: int) -> Floats:
    # Ten times as quick as np.add.at, and it adds in the same order.
    rows = np.arange(len(groups))
    members = sparse.csr_array(
        (np.ones(len(rows), values.dtype), (groups, rows)), (count, len(rows))
    )
    flat = values.reshape(len(rows), math.prod(values.shape[1:]))
    return np.asarray(members @ flat).reshape(count, *values.shape[1:])


def sum_of_known_by(values: Floats, groups: Ints, count: int) -> Floats:
    """Like `sum_by`, but skips NaN, and is NaN for a group with nothing known."""
    is_known = np.isfinite(values)
    known = sum_by(is_known.astype(np.float32), groups, count)
    return np.where(known > 0, sum_by(np.where(is_known, values, 0), groups, count), np.nan)


def mean_of_known_by(values: Floats, groups: Ints) -> Floats:
    """For each row, the mean of its group's rows, skipping NaN."""
    count = groups.max() + 1
    known = sum_by(np.isfinite(values).astype(values.dtype), groups, count)
    return np.asarray(ratio(sum_by(np.nan_to_num(values), groups, count), known)[groups])


def codes_of(keys: pl.Series) -> Ints:
    """Each key's place among the sorted distinct ones; -1 for null."""
    return (keys.rank("dense").cast(pl.Int64) - 1).fill_null(-1).to_numpy()
