"""Decides which plans, events and signals become features."""

from typing import NamedTuple

import pyarrow as pa
from duckdb import DuckDBPyRelation

from shelfcast.screening import redundant
from shelfcast.steps.tables import from_rows, only_row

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
) -> pa.Table:
    """Plans are known in advance. Signals are judged only on what the first scored fold knew."""
    cutoff = only_row(folds.filter("role != 'warmup'").aggregate("min(origin_index) as at"))["at"]
    started = parts.filter(f"first_index <= {cutoff}").select("part_index")
    screened = []
    for role in ("plan", "event", "signal"):
        own = drivers.filter(f"role = '{role}'").order("column_name")
        rows = own.select("name, column_name, marks_promotion").fetchall()
        known = values.filter(f"period_index <= {cutoff}") if role == "signal" else values
        reasons = {}
        for _, column, _ in rows:
            span = only_row(
                known.aggregate(
                    f"min({column}) as low, max({column}) as high, count({column}) < count(*) as has_gaps"
                )
            )
            if span["low"] is None:
                reasons[column] = "no values for any series" + (
                    " by the first scored origin" if role == "signal" else ""
                )
            elif (
                span["low"] == span["high"]
                and (role == "signal" or not span["has_gaps"])
                and "__" in column
            ):
                reasons[column] = "constant"
        # Price and base price are close by nature; the discount is their difference.
        free = {
            column: name for name, column, _ in rows if column not in reasons and "__" in column
        }
        if len(free) > 1:
            sample = (
                known.join(started, "part_index")
                .order("part_index, period_index")
                .limit(SAMPLE_ROWS)
                .df()
            )
            reasons |= redundant(sample[list(free)], sample["part_index"], list(free.values()))
        screened += [
            Screened(role, name, column, marks, reasons.get(column)) for name, column, marks in rows
        ]
    return from_rows(Screened, screened)
