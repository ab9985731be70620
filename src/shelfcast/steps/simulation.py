"""Simulates the stock policies for every forecaster and scenario."""

import numpy as np
import polars as pl
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.panel import Floats, Ints
from shelfcast.planning.inventory import Costs, Ledger
from shelfcast.planning.replenishment import Simulation
from shelfcast.planning.simulation import (
    Run,
    capacities,
    replay_policies,
    replayed_periods,
    replayed_series,
)
from shelfcast.progress import Progress
from shelfcast.settings import Scenario
from shelfcast.steps.tables import arrays, from_arrays, stack
from shelfcast.steps.training_set import Warehouse, one_heavy_step


@one_heavy_step
def simulate(
    session: DuckDBPyConnection,
    training_set: DuckDBPyRelation,
    forecasts: DuckDBPyRelation,
    series_costs: DuckDBPyRelation,
) -> pa.Table:
    warehouse = Warehouse(session, training_set)
    settings, folds = warehouse.settings, warehouse.folds
    if settings.measure != "units" or not folds.scored:
        return _nothing()
    names, (cube,) = warehouse.forecasts(forecasts, "forecast")
    own = arrays(series_costs.order("series_index"))
    capacity = capacities(warehouse.outcomes, folds, settings)
    costs = Costs(own["shortage_cost"], own["holding_cost"], capacity)
    outcomes, fair, results, ledgers = warehouse.outcomes, warehouse.fair_outcomes, [], []
    with Progress("stock simulation", len(names)) as progress:
        for name, predicted in zip(names, cube, strict=True):
            series = replayed_series(predicted, folds)
            for run in replay_policies(predicted, outcomes, fair, folds, costs, settings):
                results.append(_result(name, run, series, capacity))
                if name == "ensemble":
                    ledgers.append(_ledger(name, run, series, replayed_periods(folds)))
            progress.advance()
    return stack(result=results, ledger=ledgers)


def _nothing() -> pa.Table:
    """No rows, but every column with its type."""
    simulation = Simulation(Ledger(*np.empty((5, 0, 1))), np.empty(0), np.nan)
    run, series = Run("", Scenario(review_period=1, lead_time=0), simulation), np.empty(0, int)
    return stack(
        result=[_result("", run, series, np.empty(0))], ledger=[_ledger("", run, series, range(1))]
    )


def _result(forecaster: str, run: Run, series: Ints, capacity: Floats) -> pl.DataFrame:
    figures = {name: each[series] for name, each in run.figures(capacity).items()}
    return from_arrays({"series_index": series, **figures}, **_labels(forecaster, run))


def _ledger(forecaster: str, run: Run, series: Ints, periods: range) -> pl.DataFrame:
    cells = pl.DataFrame({"series_index": series}).join(
        pl.DataFrame({"period_index": periods}), how="cross", maintain_order="left_right"
    )
    flows = {name: each[series] for name, each in run.simulation.ledger._asdict().items()}
    return cells.hstack(from_arrays(flows, **_labels(forecaster, run)))


def _labels(forecaster: str, run: Run) -> dict[str, str | int]:
    return {"forecaster": forecaster, "policy": run.policy, **run.scenario.model_dump()}
