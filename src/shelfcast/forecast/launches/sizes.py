"""A ridge regression of launches' sizes, which takes on each attribute as far as it would have helped."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import polars as pl
from scipy import sparse

from shelfcast.core.arrays import Floats, Ints, codes_of, mean_of_known

#: A category's or brand's effect on size is shrunk as if by this many launches of the usual size.
SHRINKAGE = 5
#: Any other attribute's is shrunk by whichever of these does best.
ATTRIBUTE_SHRINKAGES = (1, 5, 25)
#: An attribute must cut the errors by this many standard errors, as some of many will by chance.
LEAST_EVIDENCE = 1.5
#: An attribute with more values than this is a name or a code, and says nothing of the next launch.
MOST_VALUES = 200


class Sizes(NamedTuple):
    """On the log scale."""

    #: [earlier] each fitted without its own launch.
    left_out: Floats
    coming: Floats


def fitted_sizes(logged: Floats, design: sparse.csr_array, attributes: pl.DataFrame) -> Sizes:
    """The rows of `design` and `attributes` are the launches of `logged`, and then the coming ones."""
    best, waiting = _fit(logged, design), list(_terms_of(attributes, len(logged)))
    while waiting:
        trials = [
            (place, sparse.hstack([design, terms * np.sqrt(SHRINKAGE / worth)], format="csr"))
            for place, terms in enumerate(waiting)
            for worth in ATTRIBUTE_SHRINKAGES
        ]
        fits = [_fit(logged, trial) for _, trial in trials]
        gains = [(logged - best.left_out) ** 2 - (logged - fit.left_out) ** 2 for fit in fits]
        sure = [at for at, gain in enumerate(gains) if _is_clear(gain)]
        if not sure:
            break
        chosen = max(sure, key=lambda at: gains[at].sum())
        (place, design), best = trials[chosen], fits[chosen]
        del waiting[place]
    return best


def indicators(codes: Ints, earlier: int) -> sparse.csr_array:
    """A column for each code that one of the first `earlier` rows has. -1 stands for none."""
    seen = np.unique(codes[:earlier])
    return sparse.csr_array(codes[:, None] == seen[seen >= 0], dtype=float)


def _fit(logged: Floats, design: sparse.csr_array) -> Sizes:
    earlier, coming = design[: len(logged)], design[len(logged) :]
    inverse = np.linalg.inv((earlier.T @ earlier).toarray() + SHRINKAGE * np.eye(design.shape[1]))
    effects = inverse @ (earlier.T @ logged)
    leverage = earlier.multiply(earlier @ inverse).sum(1)
    return Sizes(logged - (logged - earlier @ effects) / (1 - leverage), coming @ effects)


def _is_clear(gain: Floats) -> bool:
    return len(gain) > 2 and bool(
        gain.sum() > LEAST_EVIDENCE * gain.std(ddof=1) * np.sqrt(len(gain)) + 1e-9
    )


def _terms_of(attributes: pl.DataFrame, earlier: int) -> Iterator[sparse.csr_array]:
    """Each attribute's values as kinds, and also as a slope if they are numbers."""
    for values in attributes.iter_columns():
        kinds = values[:earlier].drop_nulls().n_unique()
        if 0 < kinds <= min(MOST_VALUES, earlier // 2):
            yield indicators(codes_of(values), earlier)
        numbers = values.cast(pl.Float64, strict=False).to_numpy()
        known = np.sort(numbers[:earlier][np.isfinite(numbers[:earlier])])
        if kinds > 2 and len(known) == values[:earlier].count():
            # By rank, so that neither a typo nor a size never seen before can run away with it.
            twice_below = np.searchsorted(known, numbers) + np.searchsorted(known, numbers, "right")
            ranks = np.where(np.isfinite(numbers), twice_below / len(known), np.nan)[:, None]
            yield sparse.csr_array(np.nan_to_num(ranks - mean_of_known(ranks[:earlier], 0)))
