"""Finds the freak values of every series and part."""

import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.preparing._freaks import Caps, find_freaks
from shelfcast.runtime._turns import one_heavy_step
from shelfcast.steps._warehouse.pools import wide_pools
from shelfcast.steps._warehouse.source import Warehouse
from shelfcast.steps._warehouse.tables import finished, from_arrays
from shelfcast.steps._warehouse.tasks import through


@one_heavy_step
def freak_values(session: DuckDBPyConnection, demand_set: DuckDBPyRelation) -> pa.Table:
    warehouse = Warehouse(session, demand_set)
    pools = wide_pools(warehouse) if warehouse.settings.cap_freak_values else []
    caps = Caps.joined(list(through("freak values", warehouse, pools, _caps)))
    return finished(from_arrays(caps._asdict()))


def _caps(pool: Warehouse) -> Caps:
    demand = pool.grid("int_panel", "demand", pool.nodes)
    is_planned = pool.grid("feat_planned", "is_planned", pool.nodes) > 0
    caps = find_freaks(
        demand, is_planned, pool.calendar, pool.settings.grain, pool.periods_in.fiscal
    )
    return caps._replace(node_index=pool.nodes["node_index"].to_numpy()[caps.node_index])
