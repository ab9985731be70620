"""Decides which plans, events and signals become features."""

from typing import NamedTuple

import pyarrow as pa
from duckdb import DuckDBPyRelation

from shelfcast.demand.screening import Span, reasons_to_drop
from shelfcast.loading.tables import finished, from_rows, only_row

SAMPLE_ROWS = 300_000


class Screened(NamedTuple):
    role: str
    name: str
    column_name: str
    marks_promotion: bool
    dropped_because: str | None


def screen(
    drivers: DuckDBPyRelation,
    values: DuckDBPyRelation,
    parts: DuckDBPyRelation,
    folds: DuckDBPyRelation,
    periods: DuckDBPyRelation,
) -> pa.Table:
    """Plans are known in advance. Signals are judged only on what the first scored fold knew."""
    cutoff = only_row(folds.filter("role != 'warmup'").aggregate("min(origin_index) as at"))["at"]
    end = only_row(periods.filter("not is_past_horizon").aggregate("max(period_index) as at"))
    values = values.filter(f"period_index <= {end['at']}")
    started = parts.filter(f"first_index <= {cutoff}").select("part_index")
    known = {"plan": values, "event": values, "signal": values.filter(f"period_index <= {cutoff}")}
    screened = (row for role in known for row in _of_role(role, drivers, known[role], started))
    return finished(from_rows(Screened, screened))


def _of_role(
    role: str, drivers: DuckDBPyRelation, values: DuckDBPyRelation, parts: DuckDBPyRelation
) -> list[Screened]:
    own = drivers.filter(f"role = '{role}'").order("column_name")
    rows = own.select("name, column_name, marks_promotion").fetchall()
    sample = values.join(parts, "part_index").order("part_index, period_index").limit(SAMPLE_ROWS)
    spans = {column: _span(values, column) for _, column, _ in rows}
    reasons = reasons_to_drop(role, {column: name for name, column, _ in rows}, spans, sample.pl)
    return [
        Screened(role, name, column, marks, reasons.get(column)) for name, column, marks in rows
    ]


def _span(values: DuckDBPyRelation, column: str) -> Span:
    [row] = values.aggregate(f"min({column}), max({column}), count({column}) < count(*)").fetchall()
    return Span(*row)
