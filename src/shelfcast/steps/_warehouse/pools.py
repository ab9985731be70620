"""The pools and samples of a warehouse."""

from collections.abc import Sequence

import numpy as np
from duckdb import DuckDBPyRelation

from shelfcast.arrays import Ints
from shelfcast.runtime import _pools as pools
from shelfcast.steps._warehouse.once import for_all_series
from shelfcast.steps._warehouse.source import Warehouse
from shelfcast.steps._warehouse.tables import arrays, only_row


@for_all_series
def wide_pools(warehouse: Warehouse) -> list[Ints]:
    """Every series, in pools for the steps that load no features."""
    nodes = warehouse.relation("int_nodes").select("series_index, first_index")
    return _pools(
        _sizes(warehouse, nodes, f"first_index <= {_first_origin(warehouse)}"), pools.MOST_WITHOUT
    )


@for_all_series
def learned_pools(warehouse: Warehouse) -> list[Ints]:
    """The series that have features, in pools small enough to hold those."""
    return _pools(_learned_sizes(warehouse), pools.MOST_WITH_FEATURES)


@for_all_series
def biggest_pool(warehouse: Warehouse) -> list[Ints]:
    """The one pool of a forecaster that fits only the biggest series, one by one."""
    if len(learned := learned_pools(warehouse)) == 1:
        return learned
    # Twice as many as will be fitted, since these sizes still have their freak values in.
    most = 2 * warehouse.settings.max_series_per_forecaster
    return [np.unique(fitted_at(warehouse, f"size_rank <= {most}")[0])]


def fitted_at(warehouse: Warehouse, condition: str = "true") -> tuple[Ints, Ints]:
    """Pairs of a series and an origin at which the learners forecast it."""
    series = warehouse.relation("int_series").select("series_index as node_index")
    at_origins = warehouse.relation("feat_activity").filter(
        f"in_scope and not is_slow_mover and period_index in {warehouse.folds.origins} and {condition}"
    )
    pairs = arrays(at_origins.join(series, "node_index").select("node_index, period_index"))
    return pairs["node_index"], pairs["period_index"]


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
