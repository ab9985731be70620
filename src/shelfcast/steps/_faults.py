"""Looks for faults of the export in the newest sales."""

from functools import partial
from typing import NamedTuple

import numpy as np
import polars as pl
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.arrays import Bools, Floats
from shelfcast.core import Calendar, Hierarchy
from shelfcast.preparing._faults.missing_sales import find_missing_sales
from shelfcast.preparing._faults.series import SeriesSales, find_faults
from shelfcast.runtime._turns import one_heavy_step
from shelfcast.steps._warehouse.pools import wide_pools
from shelfcast.steps._warehouse.source import Warehouse
from shelfcast.steps._warehouse.tables import arrays, finished, from_arrays, from_rows, settings_in
from shelfcast.steps._warehouse.tasks import through

#: With older sales the judgements would be the same, and slower.
YEARS_JUDGED = 3


class Touched(NamedTuple):
    series_index: int
    finding: str
    first_index: int
    key: str | None
    member: str | None
    multiple: float | None
    successor: str | None


def missing_sales(outlet_periods: DuckDBPyRelation, checked: DuckDBPyRelation) -> pa.Table:
    calendar = Calendar.from_settings(settings_in(checked))
    found = find_missing_sales(*outlet_grids(outlet_periods), calendar)
    outlet, period = missing = np.nonzero(found.is_missing)
    columns = {
        "outlet_index": outlet,
        "period_index": period,
        "usual_lines": found.usual_lines[missing],
    }
    return finished(from_arrays(columns))


def outlet_grids(outlet_periods: DuckDBPyRelation) -> tuple[Floats, Floats]:
    """[outlets, periods] the lines, and the share that was open."""
    rows = arrays(outlet_periods.select("outlet_index, period_index, line_count, open_share"))
    cells = rows["outlet_index"], rows["period_index"]
    lines, open_share = np.full((2, *(each.max() + 1 for each in cells)), np.nan)
    lines[cells], open_share[cells] = rows["line_count"], rows["open_share"]
    return lines, open_share


@one_heavy_step
def sales_faults(session: DuckDBPyConnection, demand_set: DuckDBPyRelation) -> pa.Table:
    warehouse = Warehouse(session, demand_set)
    first = max(warehouse.periods - YEARS_JUDGED * warehouse.periods_in.year, 0)
    load = partial(series_sales, periods=range(first, warehouse.periods))
    batches = through("faults", warehouse, wide_pools(warehouse), load)
    faults = find_faults(
        batches, hierarchy_of(warehouse), warehouse.settings.series_keys, warehouse.periods_in
    )
    touched = (
        Touched(
            int(series),
            each.finding,
            first + each.first_period,
            each.key,
            each.member,
            each.multiple,
            each.successor,
        )
        for each in faults
        for series in each.series
    )
    return finished(from_rows(Touched, touched))


def hierarchy_of(warehouse: Warehouse) -> Hierarchy:
    return Hierarchy(pl.DataFrame(warehouse.relation("int_series").order("series_index").pl()))


def series_sales(pool: Warehouse, periods: range) -> SeriesSales:
    def in_periods(table: str, column: str) -> Floats:
        return pool.grid(table, column, pool.series)[:, periods.start : periods.stop]

    def in_newest(condition: str) -> Bools:
        rows = pool.rows("int_panel").where(f"period_index = {periods[-1]} and {condition}")
        return np.isin(pool.indices, rows.frame("node_index", pool.indices)["node_index"])

    lately = max(periods.stop - 2 * pool.periods_in.window("month"), 0)
    dated = (
        pool.rows("int_launches").where(f"start >= {lately}").frame("series_index", pool.indices)
    )
    return SeriesSales(
        pool.indices,
        in_periods("int_panel", "demand"),
        is_planned=in_periods("feat_planned", "is_planned") > 0,
        is_off_sale=in_newest("availability in ('shut', 'out_of_stock', 'delisted')"),
        is_launch=in_newest("is_listed_open") | np.isin(pool.indices, dated["series_index"]),
    )
