"""Decides which plans, events and signals become features."""

from typing import NamedTuple

import pyarrow as pa
from duckdb import DuckDBPyRelation

from shelfcast.forecasting.screening import Span, is_price, redundant, uninformative
from shelfcast.steps.tables import finished, from_rows, only_row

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
    periods: DuckDBPyRelation | None = None,
) -> pa.Table:
    """Plans are known in advance. Signals are judged only on what the first scored fold knew."""
    cutoff = only_row(folds.filter("role != 'warmup'").aggregate("min(origin_index) as at"))["at"]
    if periods is not None:
        end = only_row(periods.filter("not is_past_horizon").aggregate("max(period_index) as at"))
        values = values.filter(f"period_index <= {end['at']}")
    started = parts.filter(f"first_index <= {cutoff}").select("part_index")
    screened = []
    for role in ("plan", "event", "signal"):
        own = drivers.filter(f"role = '{role}'").order("column_name")
        rows = own.select("name, column_name, marks_promotion").fetchall()
        known = values.filter(f"period_index <= {cutoff}") if role == "signal" else values
        reasons = {
            column: reason
            for _, column, _ in rows
            if (reason := uninformative(role, column, _span(known, column)))
        }
        labels = {
            column: name
            for name, column, _ in rows
            if column not in reasons and not is_price(column)
        }
        if len(labels) > 1:
            sample = known.join(started, "part_index").order("part_index, period_index")
            reasons |= redundant(sample.limit(SAMPLE_ROWS).pl(), "part_index", labels)
        screened += [
            Screened(role, name, column, marks, reasons.get(column)) for name, column, marks in rows
        ]
    return finished(from_rows(Screened, screened))


def _span(values: DuckDBPyRelation, column: str) -> Span:
    [row] = values.aggregate(f"min({column}), max({column}), count({column}) < count(*)").fetchall()
    return Span(*row)
