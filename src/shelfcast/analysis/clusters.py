"""Groups stores by the shape of their sales: k-means with dynamic time warping."""

from typing import NamedTuple

import numpy as np
import polars as pl
from dtaidistance import dtw, dtw_barycenter

from shelfcast.core import Calendar
from shelfcast.core.arrays import SEED, Floats, Ints, codes_of, mean_of_known, ratio

MOST_YEARS = 3
MOST_POINTS = 78
MOST_CLUSTERS = 6
SAMPLE_STORES = 100
#: A peak still matches if it comes fewer than this many points early or late.
WINDOW = 3
#: The stores are dealt out this often at most, and each time a barycentre takes this many steps.
ROUNDS, BARYCENTRE_STEPS = 6, 4
#: Only stores known for this share of the span shape the clusters. The rest join the nearest.
WHOLE_SHARE = 0.8
#: dtaidistance has no wheel for Linux on Arm. Built without a compiler, it gives the same, more slowly.
IS_COMPILED = dtw.dtw_cc is not None


class Clustering(NamedTuple):
    #: [stores], numbered from 1 by falling size.
    labels: Ints
    distances: Floats
    #: [clusters, points], and the first period of each point.
    barycentres: Floats
    periods: Ints
    #: [clusters]; NaN where there is only one.
    silhouettes: Floats


def by_store(rows: pl.DataFrame, periods: int) -> tuple[pl.Series, Floats]:
    """From rows of store_id, period_index and actual: the stores, and their sales for `cluster_stores`."""
    stores = rows["store_id"].unique().sort()
    sales = np.full((len(stores), periods), np.nan)
    sales[codes_of(rows["store_id"]), rows["period_index"].to_numpy()] = rows["actual"]
    return stores, sales


def cluster_stores(sales: Floats, year: int, count: int | None) -> Clustering:
    """`sales` is [stores, periods] in a stable order, NaN where unknown."""
    shapes, periods = _shapes(sales, year)
    coverage = np.isfinite(shapes).mean(1)
    whole = np.flatnonzero(coverage >= WHOLE_SHARE * coverage.max())
    sample = np.nan_to_num(
        shapes[np.sort(np.random.default_rng(SEED).permutation(whole)[:SAMPLE_STORES])]
    )
    distinct = len(np.unique(sample.round(6), axis=0))
    options = (
        [min(count, distinct)]
        if count
        else range(2, min(MOST_CLUSTERS, distinct, len(sample) - 1) + 1)
    )
    centres, silhouettes = _best_fit(sample, [k for k in options if k > 1])
    distances = _distances(shapes, centres)
    nearest = distances.argmin(1)
    used, first_store, sizes = np.unique(nearest, return_index=True, return_counts=True)
    order = used[np.lexsort((first_store, -sizes))]
    numbers = np.zeros(len(centres), int)
    numbers[order] = np.arange(1, len(order) + 1)
    return Clustering(
        numbers[nearest], distances.min(1), centres[order], periods, silhouettes[order]
    )


def _shapes(sales: Floats, year: int) -> tuple[Floats, Ints]:
    """Standardised sales, averaged into few enough points. Days go into whole weeks."""
    span, week = min(sales.shape[1], MOST_YEARS * year), Calendar(year).cycle
    width = week * -(-span // (MOST_POINTS * week)) if span > MOST_POINTS else 1
    first = sales.shape[1] - span // width * width
    points = mean_of_known(sales[:, first:].reshape(len(sales), -1, width).astype(float), 2)
    return _standardised(points), np.arange(first, sales.shape[1], width)


def _standardised(values: Floats) -> Floats:
    centred = values - mean_of_known(values)[:, None]
    # Less a hair, so that a flat store's rounding noise is not blown up into a shape.
    spread = np.sqrt(mean_of_known(centred**2))[:, None] - 1e-9
    return np.where(np.isnan(values), np.nan, ratio(centred, spread, 0))


def _best_fit(sample: Floats, options: list[int]) -> tuple[Floats, Floats]:
    best, best_score = (sample.mean(0, keepdims=True), np.array([np.nan])), -np.inf
    if not options:
        return best
    between = _warped(sample, sample)
    for count in options:
        centres, labels = _k_means(sample, sample[_spread_out(between, count)])
        if len(np.unique(labels)) < count:
            continue
        scores = silhouettes_of(between, labels)
        if scores.mean() > best_score:
            by_cluster = np.array([scores[labels == label].mean() for label in range(count)])
            best, best_score = (centres, by_cluster), scores.mean()
    return best


def silhouettes_of(between: Floats, labels: Ints) -> Floats:
    """[stores] how much nearer each is to its own cluster than to the next. Loading scikit-learn takes a second."""
    is_member = labels[:, None] == np.unique(labels)
    mean_distances = ratio(between @ is_member, is_member.sum(0) - is_member)
    own, other = mean_distances[is_member], np.where(is_member, np.inf, mean_distances).min(1)
    return np.nan_to_num(ratio(other - own, np.maximum(own, other)))


def _k_means(sample: Floats, centres: Floats) -> tuple[Floats, Ints]:
    """The barycentres and each store's. The library's own k-means would start from random stores."""
    labels = _warped(sample, centres).argmin(1)
    for _ in range(ROUNDS):
        for label in np.unique(labels):
            centres[label] = dtw_barycenter.dba_loop(
                sample[labels == label],
                centres[label],
                BARYCENTRE_STEPS,
                use_c=IS_COMPILED,
                window=WINDOW,
            )
        before, labels = labels, _warped(sample, centres).argmin(1)
        if (labels == before).all():
            break
    return centres, labels


def _warped(shapes: Floats, others: Floats) -> Floats:
    """[shapes, others] the distances between them, by dynamic time warping."""
    both, count = np.ascontiguousarray(np.vstack([shapes, others])), len(shapes)
    pairs = (0, count), (count, len(both))
    distances = dtw.distance_matrix(both, pairs, compact=True, use_c=IS_COMPILED, window=WINDOW)
    return np.reshape(distances, (count, len(others)))


def _spread_out(between: Floats, count: int) -> list[int]:
    """Starting stores, each the one that most cuts the distance to the nearest start."""
    chosen, nearest = [], np.full(len(between), np.inf)
    for _ in range(count):
        chosen.append(int((np.minimum(between, nearest) ** 2).sum(1).argmin()))
        nearest = np.minimum(nearest, between[chosen[-1]])
    return chosen


def _distances(shapes: Floats, centres: Floats) -> Floats:
    """[stores, clusters] per point. A store is compared only where it is known."""
    distances = np.zeros((len(shapes), len(centres)))
    for store, shape in enumerate(shapes):
        if (known := np.isfinite(shape)).any():
            theirs = centres if known.all() else _standardised(centres[:, known])
            distances[store] = _warped(shape[None, known], theirs)[0] / np.sqrt(known.sum())
    return distances
