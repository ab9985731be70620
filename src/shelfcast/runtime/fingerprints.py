"""A digest of all that a fit depends on. Two fits with the same one give the same numbers."""

import json
import platform
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any

import numpy as np
import xxhash
from numpy.typing import NDArray

import shelfcast
from shelfcast.core import Features, Panel
from shelfcast.core.arrays import Ints
from shelfcast.core.families import about
from shelfcast.core.panel import WhatIfs

LIBRARIES = (
    "numpy", "scipy", "polars", "pandas", "scikit-learn", "statsmodels", "prophet", "keras",
    "xgboost", "xgboost-cpu", "tensorflow", "tensorflow-cpu", "chronos-forecasting", "torch", "transformers",
)  # fmt: skip


def fingerprint(*facts: object) -> str:
    """Of facts that JSON can hold, and of the code and libraries in use."""
    code = [installation(), platform.python_version(), platform.machine()]
    return xxhash.xxh3_128_hexdigest(json.dumps([code, *facts], sort_keys=True).encode())


def of_history(history: Panel, nodes: Ints, *, with_blanks: bool = False) -> str:
    """Of `history.take(nodes)`, without its what-ifs, and without making that copy.

    It is taken from the very arrays that the forecaster gets, so whatever changes those changes it,
    and nothing else does: not a setting, a later sale, or the number that a node is given. Nor, unless
    `with_blanks`, does a new feature that is blank here, such as an event that is still to come.
    """
    digest = xxhash.xxh3_128()
    origin, target = history.origin, history.target
    shared = [history.calendar, *filter(None, [history.recurring_days])]
    if not with_blanks:
        origin, target = (each.without_blanks(nodes) for each in (origin, target))
        shared = [each.columns(np.asarray(each.values.any(0))) for each in shared]

    def add(values: NDArray[Any]) -> None:
        digest.update(f"{values.shape}{values.dtype}".encode())
        digest.update(_bytes(values))

    def add_by_node(features: Features) -> None:
        for node in nodes.tolist() if features.names else ():
            digest.update(_bytes(features.values[node]))

    add(history.dates.astype(np.int64))
    for by_node in (history.demand, history.level, history.attributes.values, history.is_planned):
        add(np.empty(0) if by_node is None else by_node[nodes])
    for codes in history.keys[nodes].T:
        add(np.unique(codes, return_inverse=True)[1])
    add_by_node(origin)
    add_by_node(target[:, :-1])
    # No forecaster reads the period after the horizon, whose plans may come later.
    last = Features(target.names, target.values[nodes, -1])
    add(last.where(lambda name: not about(name).reads_next_period).values)
    for features in shared:
        add(features.values)
    names = [each.names for each in (origin, target, history.attributes, *shared)]
    return fingerprint(digest.hexdigest(), names, history.year, history.horizon, history.measure)


def of_what_ifs(what_ifs: WhatIfs | None, nodes: Ints) -> str | None:
    if what_ifs is None:
        return None
    own = what_ifs.take(np.isin(what_ifs.node, nodes))
    values = xxhash.xxh3_128_hexdigest(_bytes(own.target.values))
    return fingerprint(values, own.target.names, np.searchsorted(nodes, own.node).tolist())


def _bytes(values: NDArray[Any]) -> memoryview:
    return np.ascontiguousarray(values).data


@cache
def installation() -> dict[str, str]:
    """The version of each library that is there. Shelfcast's is its source, which a checkout changes unnumbered."""
    digest = xxhash.xxh3_128()
    for path in sorted(Path(shelfcast.__file__).parent.rglob("*.py")):
        digest.update(path.read_bytes())
    versions = {name: found for name in LIBRARIES if (found := _version(name))}
    return {"shelfcast": digest.hexdigest(), **versions}


def _version(library: str) -> str | None:
    try:
        return version(library)
    except PackageNotFoundError:
        return None
