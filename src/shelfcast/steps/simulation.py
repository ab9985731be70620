"""Simulates both stock policies for every forecaster and scenario."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.inventory import Costs, Ledger, performance
from shelfcast.panel import Floats, Ints, mean_of_known
from shelfcast.progress import Progress
from shelfcast.replenishment import Simulation, order_up_to, top_up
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
    # These give the columns their types when there is nothing to simulate.
    none, nothing = np.empty(0, int), Simulation(Ledger(*np.empty((5, 0, 1))), np.empty(0), np.nan)
    blank = ("", "", Scenario(review_period=1, lead_time=0))
    results, ledgers = (
        [_result(blank, nothing, none, np.empty(0))],
        [_ledger(blank, nothing, none, range(1))],
    )
    if settings.measure != "units" or not folds.scored:
        return stack(result=results, ledger=ledgers)

    names, (cube,) = warehouse.forecasts(forecasts, "forecast")
    periods = range(folds.first_scored + 1, folds.final + 1)
    own = arrays(series_costs.order("series_index"))
    capacity = np.nan_to_num(mean_of_known(warehouse.outcomes.sales[:, : periods.start])).clip(0)
    if settings.capacity is not None:
        capacity = np.full_like(capacity, settings.capacity)
    costs = Costs(own["shortage_cost"], own["holding_cost"], capacity)
    with Progress("stock simulation", len(names)) as progress:
        for name, predicted in zip(names, cube, strict=True):
            covered = np.flatnonzero(
                np.isfinite(predicted[folds.origins.index(folds.first_scored) : -1, :, 0]).all(0)
            )
            for policy, scenario, simulation in _runs(predicted, warehouse, periods, costs):
                results.append(_result((name, policy, scenario), simulation, covered, capacity))
                if name == "ensemble":
                    ledgers.append(_ledger((name, policy, scenario), simulation, covered, periods))
            progress.advance()
    return stack(result=results, ledger=ledgers)


def _runs(
    predicted: Floats, warehouse: Warehouse, periods: range, costs: Costs
) -> Iterator[tuple[str, Scenario, Simulation]]:
    settings, outcomes = warehouse.settings, warehouse.outcomes
    main = Scenario(review_period=settings.review_period, lead_time=settings.lead_time)
    scenarios = dict.fromkeys([main, *settings.inventory_scenarios])
    for scenario in scenarios:
        yield (
            "order_up_to",
            scenario,
            order_up_to(predicted, outcomes, periods, scenario, settings.service_level),
        )
    for every in dict.fromkeys(scenario.review_period for scenario in scenarios):
        yield (
            "top_up",
            Scenario(review_period=every, lead_time=0),
            top_up(predicted, outcomes, periods, every, costs),
        )


def _labels(run: tuple[str, str, Scenario]) -> dict[str, object]:
    return {"forecaster": run[0], "policy": run[1], **run[2].model_dump()}


def _result(
    run: tuple[str, str, Scenario], simulation: Simulation, series: Ints, capacity: Floats
) -> pa.Table:
    figures = performance(simulation.ledger, run[2].review_period, run[2].lead_time, capacity)
    figures |= {
        "safety_stock": simulation.safety_stock,
        "top_up_factor": np.full(len(capacity), simulation.factor),
    }
    return from_arrays(
        {
            **_labels(run),
            "series_index": series,
            **{name: each[series] for name, each in figures.items()},
        }
    )


def _ledger(
    run: tuple[str, str, Scenario], simulation: Simulation, series: Ints, periods: range
) -> pa.Table:
    cells = {
        "series_index": series.repeat(len(periods)),
        "period_index": np.tile(periods, len(series)),
    }
    flows = {name: each[series] for name, each in simulation.ledger._asdict().items()}
    return from_arrays({**_labels(run), **cells, **flows})
