"""Each path's place among the others in each period: Gaussian copulas over time and between stores."""

from functools import cache, lru_cache

import numpy as np
from scipy import linalg, stats

from shelfcast.core.arrays import SEED, Floats, Ints

#: They are spread evenly (Sobol'), which is worth several times as many random ones.
PATHS = 512
#: Each path has one of these probabilities in each period.
PATH_LEVELS = (np.arange(PATHS) + 0.5) / PATHS
NORMAL_SCORES = stats.norm.ppf(PATH_LEVELS).astype(np.float32)
#: A score's place is looked up in a table this fine and this wide, which is quicker than working it out.
STEPS_PER_SCORE, WIDEST_SCORE = 512, 5
#: The kinds of draw that `shuffled` deals, so that none owes anything to another.
STORE, TILT, ROUNDING, THIS_LORRY, NEXT_LORRY = range(5)


@lru_cache(maxsize=256)
def ranks(correlations: tuple[float, ...]) -> Ints:
    """[periods, PATHS], given the correlations of errors that are 0, 1, 2... periods apart.

    Orders rest on running totals, and all series share these numbers, so luck in them would not
    average out. Each period's shocks are therefore dealt evenly over the paths, lined up by their
    totals so far (the array-RQMC of L'Ecuyer, Lécot and Tuffin).
    """
    effects = np.linalg.cholesky(linalg.toeplitz(correlations))
    shocks, errors = np.zeros((2, len(correlations), PATHS))
    total = np.zeros(PATHS)
    for period in range(len(correlations)):
        carried_over = effects[period, :period] @ shocks[:period]
        shocks[period, np.argsort(total + carried_over, kind="stable")] = _even_shocks(period)
        errors[period] = carried_over + effects[period, period] * shocks[period]
        total += errors[period]
    return np.asarray(errors.argsort(1).argsort(1))


def joint_ranks(shared: Ints, correlation: Floats, members: Ints) -> Ints:
    """[periods, stores, PATHS] for stores whose errors have that correlation with each other's.

    Each mixes the `shared` ranks with the same paths in an order of its own, so its errors persist
    as before. `members` numbers the stores within their warehouse.
    """
    scores = NORMAL_SCORES[shared] * STEPS_PER_SCORE
    own = scores[:, np.array([shuffled(STORE, member) for member in members])]
    together = correlation.astype(np.float32)[:, None]
    mixed = np.sqrt(together) * scores[:, None] + np.sqrt(1 - together) * own
    return np.asarray(_places_of_scores()[(mixed + WIDEST_SCORE * STEPS_PER_SCORE).astype(int)])


@cache
def shuffled(kind: int, number: int) -> Ints:
    """[PATHS] the paths in a random order that depends on nothing else."""
    return np.random.default_rng([SEED, kind, number]).permutation(PATHS)


@cache
def _places_of_scores() -> Ints:
    scores = np.arange(-WIDEST_SCORE, WIDEST_SCORE, 1 / STEPS_PER_SCORE)
    return np.asarray(stats.norm.cdf(scores) * PATHS, int)


@cache
def _even_shocks(period: int) -> Floats:
    """[PATHS] normal scores, in such an order that any run of neighbours spans the whole range."""
    places, sizes = stats.qmc.Sobol(2, seed=period).random(PATHS).T
    order = sizes[places.argsort()].argsort().argsort()
    return np.asarray(stats.norm.ppf(PATH_LEVELS[order]))
