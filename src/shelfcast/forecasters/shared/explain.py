"""Explains any fitted learner by swapping its inputs, so that all are on one scale."""

from collections.abc import Callable

import numpy as np

from shelfcast.core import EFFECTS, Features, Panel
from shelfcast.core.arrays import Floats
from shelfcast.core.families import group_of
from shelfcast.forecasters.protocol import SEED, Statistic
from shelfcast.forecasters.shared.rows import Rows

IMPORTANCE_ROWS = 800
EFFECT_ROWS = 16_000
MOST_DRAWS = 32


def importances(predict: Callable[[Floats], Floats], seen: Features) -> list[Statistic]:
    """Each feature's share of how far predictions move when one feature at a time is shuffled.

    `seen` is a sample of rows in a random order.
    """
    rows, moves = seen.values, list[float]()
    before = predict(rows)
    # Several at once, since each call to a learner has a cost of its own.
    for columns in np.array_split(np.arange(len(seen.names)), len(seen.names) // 16 + 1):
        shuffled = np.tile(rows, (len(columns), 1, 1))
        shuffled[np.arange(len(columns)), :, columns] = np.roll(rows[:, columns], 1, axis=0).T
        after = predict(shuffled.reshape(-1, rows.shape[1])).reshape(len(columns), -1)
        moves += np.abs(after - before).mean(1).tolist()
    return [
        Statistic("importance", name, group_of(name), move / (sum(moves) or 1))
        for name, move in zip(seen.names, moves, strict=True)
    ]


def log_effects(
    predict: Callable[[Floats], Floats],
    ahead: Features,
    future: Rows,
    features_of: Callable[[Rows], Features],
    history: Panel,
) -> Floats:
    """[rows, EFFECTS]: the fall in the prediction as each group is swapped for the node's past."""
    random = np.random.default_rng(SEED)
    draws = int(np.clip(EFFECT_ROWS // max(len(future), 1), 2, MOST_DRAWS))
    groups = np.array([group_of(name) for name in ahead.names])
    first = np.maximum((history.level > 0).argmax(1), history.periods - history.year)[future.node]
    effects = np.zeros((len(future), len(EFFECTS)))
    predicted = predict(ahead.values)
    for _ in range(draws):
        origin = random.integers(first, history.periods)
        step = random.integers(1, history.horizon + 1, len(future))
        usual, swapped, before = (
            features_of(Rows(future.node, origin, step)),
            ahead.values.copy(),
            predicted,
        )
        for index, effect in enumerate(EFFECTS):
            if (columns := groups == effect).any():
                swapped[:, columns] = usual.values[:, columns]
                after = predict(swapped)
                effects[:, index] += (before - after) / draws
                before = after
    return effects
