"""The scale on which the learners fit: the log of demand relative to a level."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from shelfcast.core import EFFECTS, Features
from shelfcast.core.arrays import Floats, mean_of_known, ratio
from shelfcast.core.families import group_of

#: Keeps the log of a period with no sales finite.
OFFSET = 0.15
#: When a median is turned into a mean, no sale counts as further above its fit: about twenty times.
MOST_ABOVE_FIT = 3


def to_log(demand: Floats, level: Floats) -> Floats:
    return np.log(demand / level + OFFSET)


def from_log(logged: Floats, level: Floats | float = 1.0) -> Floats:
    return np.maximum(np.exp(logged) - OFFSET, 0) * level


def share_out(total: Floats, log_effects: Floats) -> Floats:
    """Turn multiplicative effects (last axis) into amounts of `total`, in no particular order.

    The base is the total without the effects; the difference is split as their logs are.
    """
    combined = log_effects.sum(-1, keepdims=True)
    combined = np.where(np.abs(combined) < 1e-6, 1e-6, combined)
    return total[..., None] * -np.expm1(-combined) / combined * log_effects


@dataclass(frozen=True)
class _Scaling:
    centre: Floats
    inverse_spread: Floats

    def __call__(self, rows: Floats) -> Floats:
        scaled = np.nan_to_num((rows - self.centre) * self.inverse_spread)
        return scaled.clip(-5, 5).astype(np.float32)


def standardiser(seen: Floats) -> Callable[[Floats], Floats]:
    """Scales each column (last axis) for a network, by the rows it trains on. Unknown becomes 0."""
    flat = seen.reshape(int(np.prod(seen.shape[:-1])), seen.shape[-1])
    centre = mean_of_known(flat, 0)
    spread = np.sqrt(mean_of_known((flat - centre) ** 2, 0))
    # A rare flag has a tiny spread, and would otherwise swamp everything when it is set.
    spread = np.maximum(spread, np.minimum(np.fmax.reduce(np.abs(flat - centre)), 1) / 3)
    return _Scaling(centre, ratio(np.ones_like(spread), spread - 1e-6, 0))


def share_out_by_group(mean: Floats, level: Floats, terms: Features) -> Floats:
    """[nodes, horizon, EFFECTS] from the terms of a model that is additive on the log scale."""
    membership = np.array(
        [[group_of(name) == effect for effect in EFFECTS] for name in terms.names]
    )
    return share_out(
        mean + OFFSET * level[:, None], terms.values @ membership.reshape(-1, len(EFFECTS))
    )
