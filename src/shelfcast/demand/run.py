"""Looks for faults of the export in the newest sales."""

from functools import partial
from typing import NamedTuple

import numpy as np
import polars as pl
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.core import Calendar, Hierarchy
from shelfcast.core.arrays import Bools, Floats
from shelfcast.demand.faults.missing_sales import find_missing_sales
from shelfcast.demand.faults.series import SeriesSales, find_faults
from shelfcast.loading.loader import Loader
from shelfcast.loading.partitions import wide_partitions
from shelfcast.loading.tables import arrays, finished, from_arrays, from_rows, settings_in
from shelfcast.loading.tasks import through
from shelfcast.runtime.turns import one_heavy_step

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
    loader = Loader(session, demand_set)
    first = max(loader.periods - YEARS_JUDGED * loader.periods_in.year, 0)
    load = partial(series_sales, periods=range(first, loader.periods))
    batches = through("faults", loader, wide_partitions(loader), load)
    faults = find_faults(
        batches, hierarchy_of(loader), loader.settings.series_keys, loader.periods_in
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


def hierarchy_of(loader: Loader) -> Hierarchy:
    return Hierarchy(pl.DataFrame(loader.relation("int_series").order("series_index").pl()))


def series_sales(partition: Loader, periods: range) -> SeriesSales:
    def in_periods(table: str, column: str) -> Floats:
        return partition.grid(table, column, partition.series)[:, periods.start : periods.stop]

    def in_newest(condition: str) -> Bools:
        rows = partition.rows("int_panel").where(f"period_index = {periods[-1]} and {condition}")
        return np.isin(partition.indices, rows.frame("node_index", partition.indices)["node_index"])

    lately = max(periods.stop - 2 * partition.periods_in.window("month"), 0)
    dated = (
        partition.rows("int_launches")
        .where(f"start >= {lately}")
        .frame("series_index", partition.indices)
    )
    return SeriesSales(
        partition.indices,
        in_periods("int_panel", "demand"),
        is_planned=in_periods("feat_planned", "is_planned") > 0,
        is_off_sale=in_newest("availability in ('shut', 'out_of_stock', 'delisted')"),
        is_launch=in_newest("is_listed_open") | np.isin(partition.indices, dated["series_index"]),
    )
