"""Ridge regressions for many nodes at once, each shrunk toward the groups that hold it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from shelfcast.panel import Floats, Ints, ratio

CHUNK = 500
#: Nodes share shocks, so a group is worth at most 1 / this many independent nodes.
SHARED_NOISE = 0.15


@dataclass(frozen=True)
class Design:
    """Terms that all nodes share [periods, terms], then their own [nodes, periods, terms]."""

    shared: Floats
    own: Floats

    def __getitem__(self, nodes: Ints | slice) -> "Design":
        return Design(self.shared, self.own[nodes])

    def first(self, periods: int) -> "Design":
        return Design(self.shared[:periods], self.own[:, :periods])

    def times(self, coefficients: Floats) -> Floats:
        """[nodes, periods] from coefficients of [nodes, terms]."""
        shared, own = np.split(coefficients, [self.shared.shape[1]], axis=1)
        return shared @ self.shared.T + (self.own @ own[..., None])[..., 0]

    def totals(self, weights: Floats) -> Floats:
        """[nodes, terms] from weights of [nodes, periods]."""
        return np.hstack([weights @ self.shared, (weights[:, None] @ self.own)[:, 0]])


def fit(
    design: Design,
    target: Floats,
    weights: Floats,
    groupings: Sequence[tuple[Ints, Floats]],
    node_spread: Floats | None,
) -> Floats:
    """Coefficients [nodes, terms]; each node also has a free intercept, which is not returned.

    `weights` are inverse noise variances. Each grouping, widest first, comes with how far each of
    its coefficients is expected to stray from the wider one's; `node_spread` is the same for nodes;
    None leaves them with their group's.
    """
    coefficients = np.zeros((len(target), design.shared.shape[1] + design.own.shape[2]), np.float32)
    for groups, spread in groupings:
        residual = _centred(target - design.times(coefficients), weights)
        for members in _members(groups):
            worth = 1 / (1 + SHARED_NOISE * (len(members) - 1))
            group = design[members]
            gram = _pooled_gram(group, weights[members]) * worth
            moments = group.totals(weights[members] * residual[members]).sum(0) * worth
            coefficients[members] += _solve(gram, moments, spread)
    if node_spread is None:
        return coefficients
    residual = _centred(target - design.times(coefficients), weights)
    products = (design.shared[:, :, None] * design.shared[:, None]).reshape(
        len(design.shared), design.shared.shape[1] ** 2
    )
    for start in range(0, len(target), CHUNK):
        nodes = slice(start, start + CHUNK)
        moments = design[nodes].totals(weights[nodes] * residual[nodes])
        coefficients[nodes] += _solve(
            _grams(design[nodes], weights[nodes], products), moments, node_spread
        )
    return coefficients


def _members(groups: Ints) -> Iterator[Ints]:
    order = np.argsort(groups, kind="stable")
    yield from np.split(order, np.flatnonzero(np.diff(groups[order])) + 1)


def _centred(values: Floats, weights: Floats) -> Floats:
    return values - ratio((values * weights).sum(1), weights.sum(1), 0)[:, None]


def _solve(gram: Floats, moments: Floats, spread: Floats) -> Floats:
    # In units of each term's spread the prior is the identity. The extra 1e-5 covers float32 error.
    system = gram * np.outer(spread, spread)
    diagonal = np.arange(len(spread))
    system[..., diagonal, diagonal] = np.abs(system[..., diagonal, diagonal]) * (1 + 1e-5) + 1
    return np.linalg.solve(system, (moments * spread)[..., None])[..., 0] * spread


def _scaled_totals(design: Design, weights: Floats) -> Floats:
    """The outer product of a node's row with itself is what its intercept takes from its Gram."""
    return ratio(design.totals(weights), np.sqrt(weights.sum(1))[:, None], 0)


def _pooled_gram(design: Design, weights: Floats) -> Floats:
    shared = design.shared.astype(float)
    weighted = design.own * weights[..., None]
    cross = shared.T @ weighted.sum(0, float)
    own = (weighted.transpose(0, 2, 1) @ design.own).sum(0, float)
    totals = _scaled_totals(design, weights).astype(float)
    return np.asarray(
        np.block([[shared.T * weights.sum(0, float) @ shared, cross], [cross.T, own]])
        - totals.T @ totals
    )


def _grams(design: Design, weights: Floats, products: Floats) -> Floats:
    size = design.shared.shape[1]
    weighted = (design.own * weights[..., None]).transpose(0, 2, 1)
    totals = _scaled_totals(design, weights)
    grams = -totals[:, :, None] * totals[:, None]
    cross = weighted @ design.shared
    grams[:, :size, :size] += (weights @ products).reshape(len(weights), size, size)
    grams[:, size:, :size] += cross
    grams[:, :size, size:] += cross.transpose(0, 2, 1)
    grams[:, size:, size:] += weighted @ design.own
    return grams
