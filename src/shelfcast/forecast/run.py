"""A whole forecast run, from top to bottom. Each step needs something of all the series from the one before."""

import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.demand.run import CHECKS
from shelfcast.forecast.combining import combine_members
from shelfcast.forecast.fitting.fitter import ParallelFitter
from shelfcast.forecast.fitting.stage import fit_members
from shelfcast.forecast.outputs import FORECAST, MEMBERS, SUMS
from shelfcast.forecast.studies import StudyRow, run_studies
from shelfcast.forecast.totals import add_up_totals
from shelfcast.forecast.tuning import tune_members
from shelfcast.loading.loader import Loader
from shelfcast.loading.outputs import Outputs
from shelfcast.loading.partitions import learned_sample
from shelfcast.loading.tables import Inputs, as_tables, from_rows
from shelfcast.runtime.executor import executor_for
from shelfcast.runtime.turns import one_heavy_step


@one_heavy_step
def run_forecast(session: DuckDBPyConnection, **inputs: DuckDBPyRelation) -> pa.Table:
    loader, outputs = forecast_loader(session, inputs), Outputs(session)
    with outputs.noting_problems():
        # Each member is tuned, and then forecasts every series from every origin.
        with outputs.replacing(MEMBERS):
            tuning = tune_members(loader)
            outputs.add(tuning.tables())
            outputs.add_each(fit_members(loader, tuning.groups()))

        # The ensemble weighs them, carries on past the horizon, and adds launches and quantiles.
        with outputs.replacing(FORECAST):
            made = {name: MEMBERS.query(name) for name in ("members", "extensions", "states")}
            outputs.add_each(combine_members(loader.also_reading(made)))

        # The totals get quantiles of their own. The studies try other set-ups.
        with outputs.replacing(SUMS):
            outputs.add_each(
                add_up_totals(loader.also_reading({"forecasts": FORECAST.query("forecasts")}))
            )
            outputs.add(as_tables(studies=[from_rows(StudyRow, _studies(loader))]))
    return outputs.listing()


def forecast_loader(session: DuckDBPyConnection, inputs: Inputs) -> Loader:
    return Loader(session, inputs).also_reading({"outliers": CHECKS.query("outliers")})


def _studies(loader: Loader) -> list[StudyRow]:
    if not loader.settings.studies:
        return []
    return run_studies(
        loader.of(learned_sample(loader)), ParallelFitter(executor_for(loader.settings))
    )
