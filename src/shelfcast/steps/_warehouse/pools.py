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
from shelfcast.steps._warehouse.tables import arrays, only_row

Result = TypeVar("Result")


def wide_pools(warehouse: Warehouse) -> list[Ints]:
    """Every series, in pools for the steps that load no features."""
    nodes = warehouse.relation("int_nodes").select("series_index, first_index")
    return _pools(
        _sizes(warehouse, nodes, f"first_index <= {_first_origin(warehouse)}"), pools.MOST_WITHOUT
    )


def learned_pools(warehouse: Warehouse) -> list[Ints]:
    """The series that have features, in pools small enough to hold those."""
    return _pools(_learned_sizes(warehouse), pools.MOST_WITH_FEATURES)


def learned_sample(
    warehouse: Warehouse, groups: Sequence[Ints | None] = (None,), most: int | None = None
) -> Ints:
    """A pool's worth of the series that have features, with an equal share for each group."""
    found, chosen = _learned_sizes(warehouse), []
    series, share = found["series_index"], (most or pools.MOST_WITH_FEATURES) // len(groups)
    if not found["pool_key"].any():  # too few to be split
        return series
    for group in groups:
        own = np.flatnonzero(np.isin(series, series if group is None else group))
        sizes = pools.Sizes(found["cells"][own], found["early_cells"][own])
        chosen.append(own[sizes.sample(found["draw"][own], share)])
    return np.sort(series[np.concatenate(chosen)])


def through(
    label: str, warehouse: Warehouse, batches: list[Ints], work: Callable[[Warehouse], Result]
) -> Iterator[Result]:
    """The result for each batch of series in turn, with as many under way as memory allows."""
    with Progress(label, len(batches)) as progress:
        for result in in_threads(work, map(warehouse.of, batches), warehouse.budget.workers):
            progress.advance()
            yield result


def _pools(found: dict[str, np.ndarray], most: int) -> list[Ints]:
    ranges = pools.Sizes(found["cells"], found["early_cells"]).pools(found["pool_key"], most)
    return [found["series_index"][each] for each in ranges]


def _learned_sizes(warehouse: Warehouse) -> dict[str, np.ndarray]:
    learned, first = (
        warehouse.relation("feat_learned_nodes").select("node_index"),
        _first_origin(warehouse),
    )
    leaves = warehouse.relation("int_nodes").filter("is_leaf").join(learned, "node_index", "semi")
    slow = warehouse.rows("feat_activity").where(f"period_index = {first} and is_slow_mover")
    was_learned = (
        f"first_index <= {first} and series_index not in (select node_index from ({slow.text}))"
    )
    return _sizes(warehouse, leaves, was_learned)


def _first_origin(warehouse: Warehouse) -> int:
    return int(only_row(warehouse.relation("int_folds").aggregate("min(origin_index) as at"))["at"])


def _sizes(warehouse: Warehouse, nodes: DuckDBPyRelation, is_early: str) -> dict[str, np.ndarray]:
    periods = warehouse.periods
    cells = nodes.select(f"series_index, {is_early} as is_early").aggregate(
        f"series_index, count(*) * {periods} as cells, count(*) filter (is_early) * {periods} as early_cells"
    )
    # The end of its id is a digest that has no part in its pool.
    draw = "('0x' || series_id[-8:])::bigint / 2 ** 32 as draw"
    series = warehouse.relation("int_series").select(f"series_index, pool_key, {draw}")
    return arrays(series.join(cells, "series_index").order("series_index"))
