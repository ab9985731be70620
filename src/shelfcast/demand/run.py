"""The Python models of this stage: each loads its inputs, asks one of the other modules, and returns rows."""

from functools import partial
from typing import NamedTuple

import numpy as np
import polars as pl
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.core import Calendar, Hierarchy
from shelfcast.core.arrays import Bools, Floats
from shelfcast.core.training import Caps
from shelfcast.demand.events import EventDay, EventRule, events_of_chain
from shelfcast.demand.faults.missing_sales import find_missing_sales
from shelfcast.demand.faults.series import SeriesSales, find_faults
from shelfcast.demand.outliers import find_outliers
from shelfcast.demand.screening import Span, reasons_to_drop
from shelfcast.errors import UserError
from shelfcast.loading.loader import Loader
from shelfcast.loading.outputs import Layout, Outputs, typed
from shelfcast.loading.partitions import wide_partitions
from shelfcast.loading.tables import (
    arrays,
    as_tables,
    columns_of,
    finished,
    from_arrays,
    from_rows,
    only_row,
    settings_in,
)
from shelfcast.loading.tasks import through
from shelfcast.runtime.turns import one_heavy_step

#: With older sales the judgements would be the same, and slower.
YEARS_JUDGED = 3
#: Drivers are compared with each other on this many rows.
SAMPLE_ROWS = 300_000


class Touched(NamedTuple):
    series_index: int
    finding: str
    first_index: int
    key: str | None
    member: str | None
    multiple: float | None
    successor: str | None


class Screened(NamedTuple):
    role: str
    name: str
    column_name: str
    marks_promotion: bool
    dropped_because: str | None


CHECKS = Layout(
    "shelfcast_features",
    {
        "outliers": typed(pl.Int32, *Caps._fields) | typed(pl.Float32, "capped_to"),
        "sales_faults": columns_of(Touched),
    },
)


def event_days(session: DuckDBPyConnection, **inputs: DuckDBPyRelation) -> pa.Table:
    """The holidays and retail events of every year of the calendar."""
    rules, periods, stores = (
        inputs[name] for name in ("stg_event_rules", "int_periods", "int_store_calendars")
    )
    country = settings_in(inputs["checked_settings"]).country
    span = only_row(periods.aggregate("min(period_start) as first, max(period_end) as last"))
    years = range(span["first"].year - 1, span["last"].year + 2)
    calendars = stores.select("calendar").distinct().fetchall()
    try:
        own_rules = [EventRule._make(rule) for rule in rules.fetchall()]
        days = events_of_chain(own_rules, [each for (each,) in calendars], country, years)
    except UserError as error:
        days = [EventDay(None, str(error), "error")]
    return finished(from_rows(EventDay, days))


def screen_drivers(session: DuckDBPyConnection, **inputs: DuckDBPyRelation) -> pa.Table:
    """Plans are known in advance. Signals are judged only on what the first scored fold knew."""
    drivers, values, folds = (
        inputs["int_drivers"],
        inputs["int_subseries_drivers"],
        inputs["int_folds"],
    )
    cutoff = only_row(folds.filter("role != 'warmup'").aggregate("min(origin_index) as at"))["at"]
    end = only_row(
        inputs["int_periods"].filter("not is_past_horizon").aggregate("max(period_index) as at")
    )
    values = values.filter(f"period_index <= {end['at']}")
    started = inputs["int_subseries"].filter(f"first_index <= {cutoff}").select("subseries_index")
    known = {"plan": values, "event": values, "signal": values.filter(f"period_index <= {cutoff}")}
    screened = (row for role in known for row in _of_role(role, drivers, known[role], started))
    return finished(from_rows(Screened, screened))


def _of_role(
    role: str, drivers: DuckDBPyRelation, values: DuckDBPyRelation, subseries: DuckDBPyRelation
) -> list[Screened]:
    own = drivers.filter(f"role = '{role}'").order("column_name")
    rows = own.select("name, column_name, marks_promotion").fetchall()
    sample = (
        values.join(subseries, "subseries_index")
        .order("subseries_index, period_index")
        .limit(SAMPLE_ROWS)
    )
    spans = {column: _span(values, column) for _, column, _ in rows}
    reasons = reasons_to_drop(role, {column: name for name, column, _ in rows}, spans, sample.pl)
    return [
        Screened(role, name, column, marks, reasons.get(column)) for name, column, marks in rows
    ]


def _span(values: DuckDBPyRelation, column: str) -> Span:
    [row] = values.aggregate(f"min({column}), max({column}), count({column}) < count(*)").fetchall()
    return Span(*row)


def missing_sales(session: DuckDBPyConnection, **inputs: DuckDBPyRelation) -> pa.Table:
    calendar = Calendar.from_settings(settings_in(inputs["checked_settings"]))
    found = find_missing_sales(*outlet_grids(inputs["int_outlet_periods"]), calendar)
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
def check_sales(session: DuckDBPyConnection, **inputs: DuckDBPyRelation) -> pa.Table:
    loader, outputs = Loader(session, inputs), Outputs(session)
    with outputs.replacing(CHECKS):
        outputs.add(as_tables(outliers=[outliers_of(loader)], sales_faults=[_faults_of(loader)]))
    return outputs.listing()


def outliers_of(loader: Loader) -> pl.DataFrame:
    partitions = wide_partitions(loader) if loader.settings.cap_freak_values else []
    return from_arrays(Caps.joined(list(through("outliers", loader, partitions, _caps)))._asdict())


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


def _faults_of(loader: Loader) -> pl.DataFrame:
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
    return from_rows(Touched, touched)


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
