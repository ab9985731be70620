"""The pools and samples of a warehouse, and a way to work through them."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

import numpy as np
from duckdb import DuckDBPyRelation

from shelfcast.arrays import Ints
from shelfcast.progress import Progress
from shelfcast.runtime import _pools as pools
from shelfcast.runtime._threads import in_threads
from shelfcast.steps._warehouse.source import Warehouse
from shelfcast.steps._warehouse.tables import arrays

Result = TypeVar("Result")


def wide_pools(warehouse: Warehouse) -> list[Ints]:
    """Every series, in pools for the steps that load no features."""
    return _pools(warehouse, warehouse.relation("int_nodes"), pools.MOST_WITHOUT)


def learned_pools(warehouse: Warehouse) -> list[Ints]:
    """The series that have features, in pools small enough to hold those."""
    return _pools(warehouse, _learned_leaves(warehouse), pools.MOST_WITH_FEATURES)


def learned_sample(
    warehouse: Warehouse, groups: Sequence[Ints | None] = (None,), most: int | None = None
) -> Ints:
    """A pool's worth of the series that have features, with an equal share for each group."""
    sizes, chosen = _sizes(warehouse, _learned_leaves(warehouse)), []
    series, share = sizes["series_index"], (most or pools.MOST_WITH_FEATURES) // len(groups)
    if not sizes["pool_key"].any():  # too few to be split
        return series
    for group in groups:
        own = np.flatnonzero(np.isin(series, series if group is None else group))
        chosen.append(own[pools.sampled(sizes["draw"][own], sizes["cells"][own], share)])
    return np.sort(series[np.concatenate(chosen)])


def through(
    label: str, warehouse: Warehouse, batches: list[Ints], work: Callable[[Warehouse], Result]
) -> Iterator[Result]:
    """The result for each batch of series in turn, with as many under way as memory allows."""
    with Progress(label, len(batches)) as progress:
        for result in in_threads(work, map(warehouse.of, batches), warehouse.budget.workers):
            progress.advance()
            yield result


def _pools(warehouse: Warehouse, nodes: DuckDBPyRelation, most: int) -> list[Ints]:
    sizes = _sizes(warehouse, nodes)
    ranges = pools.pools(sizes["pool_key"], sizes["cells"], most)
    return [sizes["series_index"][each] for each in ranges]


def _learned_leaves(warehouse: Warehouse) -> DuckDBPyRelation:
    learned = warehouse.relation("feat_learned_nodes").select("node_index")
    return warehouse.relation("int_nodes").filter("is_leaf").join(learned, "node_index", "semi")


def _sizes(warehouse: Warehouse, nodes: DuckDBPyRelation) -> dict[str, np.ndarray]:
    cells = nodes.aggregate(f"series_index, count(*) * {warehouse.periods} as cells")
    # The end of its id is a digest that has no part in its pool.
    draw = "('0x' || series_id[-8:])::bigint / 2 ** 32 as draw"
    series = warehouse.relation("int_series").select(f"series_index, pool_key, {draw}")
    return arrays(series.join(cells, "series_index").order("series_index"))
