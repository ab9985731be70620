"""The partitions and samples of a database."""

from collections.abc import Sequence

import numpy as np
from duckdb import DuckDBPyRelation

from shelfcast.core.arrays import Ints
from shelfcast.loading.loader import Loader
from shelfcast.loading.once import for_all_series
from shelfcast.loading.tables import arrays, only_row
from shelfcast.runtime import partitions as partitions


@for_all_series
def wide_partitions(loader: Loader) -> list[Ints]:
    """Every series, in partitions for the steps that load no features."""
    nodes = loader.relation("int_nodes").select("series_index, first_index")
    return _partitions(
        _sizes(loader, nodes, f"first_index <= {_first_origin(loader)}"), partitions.MOST_WITHOUT
    )


@for_all_series
def learned_partitions(loader: Loader) -> list[Ints]:
    """The series that have features, in partitions small enough to hold those."""
    return _partitions(_learned_sizes(loader), partitions.MOST_WITH_FEATURES)


@for_all_series
def biggest_partition(loader: Loader) -> list[Ints]:
    """The one partition of a forecaster that fits only the biggest series, one by one."""
    if len(learned := learned_partitions(loader)) == 1:
        return learned
    # Twice as many as will be fitted, since these sizes still have their outliers in.
    most = 2 * loader.settings.max_series_per_forecaster
    return [np.unique(fitted_at(loader, f"size_rank <= {most}")[0])]


def fitted_at(loader: Loader, condition: str = "true") -> tuple[Ints, Ints]:
    """Pairs of a series and an origin at which the learners forecast it."""
    series = loader.relation("int_series").select("series_index as node_index")
    at_origins = loader.relation("feat_activity").filter(
        f"in_scope and not is_slow_mover and period_index in {loader.folds.origins} and {condition}"
    )
    pairs = arrays(at_origins.join(series, "node_index").select("node_index, period_index"))
    return pairs["node_index"], pairs["period_index"]


def learned_sample(
    loader: Loader, groups: Sequence[Ints | None] = (None,), most: int | None = None
) -> Ints:
    """A partition's worth of the series that have features, with an equal share for each group."""
    found, chosen = _learned_sizes(loader), []
    series, share = found["series_index"], (most or partitions.MOST_WITH_FEATURES) // len(groups)
    if not found["partition_key"].any():  # too few to be split
        return series
    for group in groups:
        own = np.flatnonzero(np.isin(series, series if group is None else group))
        sizes = partitions.Sizes(found["cells"][own], found["early_cells"][own])
        chosen.append(own[sizes.sample(found["draw"][own], share)])
    return np.sort(series[np.concatenate(chosen)])


def _partitions(found: dict[str, np.ndarray], most: int) -> list[Ints]:
    ranges = partitions.Sizes(found["cells"], found["early_cells"]).partitions(
        found["partition_key"], most
    )
    return [found["series_index"][each] for each in ranges]


def _learned_sizes(loader: Loader) -> dict[str, np.ndarray]:
    learned, first = (
        loader.relation("feat_learned_nodes").select("node_index"),
        _first_origin(loader),
    )
    leaves = loader.relation("int_nodes").filter("is_leaf").join(learned, "node_index", "semi")
    slow = loader.rows("feat_activity").where(f"period_index = {first} and is_slow_mover")
    was_learned = (
        f"first_index <= {first} and series_index not in (select node_index from ({slow.text}))"
    )
    return _sizes(loader, leaves, was_learned)


def _first_origin(loader: Loader) -> int:
    return int(only_row(loader.relation("int_folds").aggregate("min(origin_index) as at"))["at"])


def _sizes(loader: Loader, nodes: DuckDBPyRelation, is_early: str) -> dict[str, np.ndarray]:
    periods = loader.periods
    cells = nodes.select(f"series_index, {is_early} as is_early").aggregate(
        f"series_index, count(*) * {periods} as cells, count(*) filter (is_early) * {periods} as early_cells"
    )
    # The end of its id is a digest that has no part in its partition.
    draw = "('0x' || series_id[-8:])::bigint / 2 ** 32 as draw"
    series = loader.relation("int_series").select(f"series_index, partition_key, {draw}")
    return arrays(series.join(cells, "series_index").order("series_index"))
