"""Runs the significance tests on the scored folds."""

from dataclasses import replace

import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.evidence.comparisons import Comparison, compare_forecasters, compare_with_outside
from shelfcast.steps.tables import finished, from_rows
from shelfcast.steps.training_set import Warehouse


def significance_tests(
    session: DuckDBPyConnection,
    training_set: DuckDBPyRelation,
    forecasts: DuckDBPyRelation,
    outside: DuckDBPyRelation,
) -> pa.Table:
    warehouse = Warehouse(session, training_set)
    folds, outcomes = warehouse.folds, warehouse.outcomes
    rows = compare_with_outside(outside.pl(), outcomes.horizon)
    if folds.scored:
        names, (cube,) = warehouse.forecasts(forecasts, "forecast")
        predicted = dict(zip(names, cube[:, folds.published[:-1]], strict=True))
        rows += compare_forecasters(predicted, replace(outcomes, origins=folds.scored))
    return finished(from_rows(Comparison, rows))
