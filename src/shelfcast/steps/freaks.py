"""Finds the freak values of every series and part."""

import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.forecasting.freaks import Caps, find_freaks
from shelfcast.progress import Progress
from shelfcast.steps.tables import finished, from_arrays
from shelfcast.steps.training_set import Warehouse, one_heavy_step


@one_heavy_step
def freak_values(session: DuckDBPyConnection, demand_set: DuckDBPyRelation) -> pa.Table:
    warehouse, caps = Warehouse(session, demand_set), Caps.joined([])
    if warehouse.settings.cap_freak_values:
        demand = warehouse.grid("int_panel", "demand", warehouse.nodes)
        is_planned = warehouse.grid("feat_planned", "is_planned", warehouse.nodes) > 0
        with Progress("freak values", 1):
            caps = find_freaks(demand, is_planned, warehouse.calendar, warehouse.settings.grain)
    return finished(from_arrays(caps._asdict()))
