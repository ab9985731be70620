"""Ridge regressions for many nodes at once, each shrunk toward the groups that hold it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.linalg import get_lapack_funcs

from shelfcast.core.arrays import Floats, Ints, cache_sized, ratio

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
    if groupings:
        # A group's Gram is the sum of its cells', where a cell is the nodes that share every group.
        cells = np.unique([groups for groups, _ in groupings], axis=1, return_inverse=True)[1]
        grams = np.stack([_pooled_gram(design[each], weights[each]) for each in _members(cells)])
    for groups, spread in groupings:
        moments = design.totals(weights * _centred(target - design.times(coefficients), weights))
        for members in _members(groups):
            worth = 1 / (1 + SHARED_NOISE * (len(members) - 1))
            gram = grams[np.unique(cells[members])].sum(0, float, keepdims=True)
            moment = moments[members].sum(0, keepdims=True)
            coefficients[members] += _solve(gram * worth, moment * worth, spread)[0]
    if node_spread is None:
        return coefficients
    residual = _centred(target - design.times(coefficients), weights)
    for nodes in cache_sized(len(target), target.shape[1] * coefficients.shape[1]):
        own = design[nodes]
        moments = own.totals(weights[nodes] * residual[nodes])
        coefficients[nodes] += _solve(_grams(own, weights[nodes]), moments, node_spread)
    return coefficients


def _members(groups: Ints) -> Iterator[Ints]:
    order = np.argsort(groups, kind="stable")
    yield from np.split(order, np.flatnonzero(np.diff(groups[order])) + 1)


def _centred(values: Floats, weights: Floats) -> Floats:
    return values - ratio((values * weights).sum(1), weights.sum(1), 0)[:, None]


def _solve(grams: Floats, moments: Floats, spread: Floats) -> Floats:
    """For a stack of systems. `grams` is used up."""
    # In units of each term's spread the prior is the identity. The extra 1e-5 covers float32 error.
    grams *= np.outer(spread, spread)
    diagonal = np.arange(len(spread))
    grams[:, diagonal, diagonal] = np.abs(grams[:, diagonal, diagonal]) * (1 + 1e-5) + 1
    solutions = (moments * spread).astype(grams.dtype)
    # NumPy's own solver knows neither that they are symmetric nor single precision.
    by_cholesky = get_lapack_funcs("posv", (grams,))
    for gram, solution in zip(grams, solutions, strict=True):
        _, found, has_failed = by_cholesky(gram.T, solution, lower=True)
        solution[:] = np.linalg.solve(gram, solution) if has_failed else found
    return solutions * spread


def _scaled_totals(design: Design, weights: Floats) -> Floats:
    """The outer product of a node's row with itself is what its intercept takes from its Gram."""
    return ratio(design.totals(weights), np.sqrt(weights.sum(1))[:, None], 0)


def _pooled_gram(design: Design, weights: Floats) -> Floats:
    shared = design.shared.astype(float)
    weighted = design.own * weights[..., None]
    cross = shared.T @ weighted.sum(0, float)
    own = (weighted.mT @ design.own).sum(0, float)
    totals = _scaled_totals(design, weights).astype(float)
    return np.asarray(
        np.block([[shared.T * weights.sum(0, float) @ shared, cross], [cross.T, own]])
        - totals.T @ totals,
        np.float32,
    )


def _grams(design: Design, weights: Floats) -> Floats:
    """[nodes, terms, terms], with each node's intercept taken out."""
    shared = np.broadcast_to(design.shared, (len(weights), *design.shared.shape))
    terms = np.concatenate([shared, design.own], axis=2)
    terms -= ratio(design.totals(weights), weights.sum(1)[:, None], 0)[:, None].astype(terms.dtype)
    terms *= np.sqrt(weights)[..., None]
    return np.asarray(terms.mT @ terms)
