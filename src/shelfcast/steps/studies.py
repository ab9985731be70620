"""Runs the studies that the settings list."""

import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.analysis.studies import StudyRow, run_studies
from shelfcast.forecast.fitting.fitter import ParallelFitter
from shelfcast.loading.loader import Loader
from shelfcast.loading.partitions import learned_sample
from shelfcast.loading.tables import finished, from_rows
from shelfcast.runtime.executor import executor_for
from shelfcast.runtime.turns import one_heavy_step


@one_heavy_step
def studies(session: DuckDBPyConnection, training_set: DuckDBPyRelation) -> pa.Table:
    loader = Loader(session, training_set)
    rows = []
    if loader.settings.studies:
        sample = loader.of(learned_sample(loader))
        rows = run_studies(sample, ParallelFitter(executor_for(loader.settings)))
    return finished(from_rows(StudyRow, rows))
