"""Runs the significance tests on the scored folds."""

from dataclasses import replace

import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.evidence.comparisons import Comparison, compare_forecasters, compare_with_outside
from shelfcast.runtime._pools import MOST_WITHOUT
from shelfcast.steps._warehouse.pools import learned_sample
from shelfcast.steps._warehouse.source import Warehouse
from shelfcast.steps._warehouse.tables import finished, forecasters_in, from_rows


def significance_tests(
    session: DuckDBPyConnection,
    training_set: DuckDBPyRelation,
    forecasts: DuckDBPyRelation,
    outside: DuckDBPyRelation,
) -> pa.Table:
    whole = Warehouse(session, training_set)
    # The evidence is the number of periods, so more series than this would add nothing.
    warehouse = whole.of(learned_sample(whole, most=MOST_WITHOUT))
    folds, outcomes = warehouse.folds, warehouse.outcomes
    rows = compare_with_outside(outside.pl(), outcomes.horizon)
    if folds.scored:
        names = forecasters_in(forecasts)
        [cube] = warehouse.forecasts(warehouse.query(forecasts.sql_query()), names, "forecast")
        predicted = dict(zip(names, cube[:, folds.published[:-1]], strict=True))
        rows += compare_forecasters(predicted, replace(outcomes, origins=folds.scored))
    return finished(from_rows(Comparison, rows))
