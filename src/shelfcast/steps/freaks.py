"""Finds the outliers of every series and part."""

import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.demand.outliers import Caps, find_outliers
from shelfcast.loading.loader import Loader
from shelfcast.loading.partitions import wide_partitions
from shelfcast.loading.tables import finished, from_arrays
from shelfcast.loading.tasks import through
from shelfcast.runtime.turns import one_heavy_step


@one_heavy_step
def outlier_values(session: DuckDBPyConnection, demand_set: DuckDBPyRelation) -> pa.Table:
    loader = Loader(session, demand_set)
    partitions = wide_partitions(loader) if loader.settings.cap_freak_values else []
    caps = Caps.joined(list(through("freak values", loader, partitions, _caps)))
    return finished(from_arrays(caps._asdict()))


def _caps(partition: Loader) -> Caps:
    demand = partition.grid("int_panel", "demand", partition.nodes)
    is_planned = partition.grid("feat_planned", "is_planned", partition.nodes) > 0
    caps = find_outliers(
        demand,
        is_planned,
        partition.calendar,
        partition.settings.grain,
        partition.periods_in.fiscal,
    )
    return caps._replace(node_index=partition.nodes["node_index"].to_numpy()[caps.node_index])
