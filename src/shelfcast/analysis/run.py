"""Runs the significance tests on the scored folds."""

from dataclasses import replace

import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.analysis.comparisons import Comparison, compare_forecasters, compare_with_outside
from shelfcast.loading.loader import Loader
from shelfcast.loading.partitions import learned_sample
from shelfcast.loading.tables import finished, forecasters_in, from_rows
from shelfcast.runtime.partitions import MOST_WITHOUT


def significance_tests(
    session: DuckDBPyConnection,
    training_set: DuckDBPyRelation,
    forecasts: DuckDBPyRelation,
    outside: DuckDBPyRelation,
) -> pa.Table:
    whole = Loader(session, training_set)
    # The evidence is the number of periods, so more series than this would add nothing.
    loader = whole.of(learned_sample(whole, most=MOST_WITHOUT))
    folds, outcomes = loader.folds, loader.outcomes
    rows = compare_with_outside(outside.pl(), outcomes.horizon)
    if folds.scored:
        names = forecasters_in(forecasts)
        [cube] = loader.forecasts(loader.query(forecasts.sql_query()), names, "forecast")
        predicted = dict(zip(names, cube[:, folds.published[:-1]], strict=True))
        rows += compare_forecasters(predicted, replace(outcomes, origins=folds.scored))
    return finished(from_rows(Comparison, rows))
