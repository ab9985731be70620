"""Replays the stock policies for every forecaster and scenario, a batch of series at a time."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import polars as pl
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.arrays import Floats, Ints
from shelfcast.planning._policies import RECOMMENDED_FOR, Review, replay_policies, steps_seen
from shelfcast.planning._reviews import Ledger
from shelfcast.planning.paths import Persistence
from shelfcast.planning.replenishment import SEARCH_SERIES
from shelfcast.planning.simulation import Demand, Replay, Run
from shelfcast.runtime._turns import one_heavy_step
from shelfcast.runtime._work_folder import Rows, gathered
from shelfcast.steps._warehouse import order_inputs as inputs
from shelfcast.steps._warehouse.pools import through
from shelfcast.steps._warehouse.query import Query
from shelfcast.steps._warehouse.source import Warehouse
from shelfcast.steps._warehouse.tables import (
    arrays,
    forecasters_in,
    from_arrays,
    only_row,
    stack,
)

LABELS = {
    "series_index": pl.Int64, "forecaster": pl.String, "policy": pl.String,
    "review_period": pl.Int64, "lead_time": pl.Int64,
}  # fmt: skip
FIGURES = (
    "demand_units", "sold_units", "lost_units", "excess_units", "fill_rate", "cycle_count",
    "cycle_service_level", "orders_placed", "average_stock", "turnover", "service_level",
    "safety_stock", "top_up_factor",
)  # fmt: skip


@one_heavy_step
def simulate(
    session: DuckDBPyConnection,
    training_set: DuckDBPyRelation,
    forecasts: DuckDBPyRelation,
    series_costs: DuckDBPyRelation,
    replay_set: DuckDBPyRelation | None = None,
) -> Rows:
    """Without `replay_set`, only the textbook policies are replayed."""
    warehouse = Warehouse(session, training_set)
    results = [pl.DataFrame(schema=LABELS | dict.fromkeys(FIGURES, pl.Float64))]
    flows = {"period_index": pl.Int64} | dict.fromkeys(Ledger._fields, pl.Float64)
    ledgers = [pl.DataFrame(schema={**LABELS, **flows})]
    is_wanted = warehouse.settings.measure == "units" and warehouse.folds.scored
    series = _never_slow(warehouse) if is_wanted else np.empty(0, int)
    if not len(series):
        return stack(result=results, ledger=ledgers)

    named = only_row(replay_set) if replay_set is not None else {}
    queries = {name: f"select * from {named[name]}" for name in named if name != "settings"}
    terms = queries.get("int_series_terms", series_costs.sql_query())
    reviews = _reviews(session, queries) if queries else {}
    loader = _Loader(forecasts.sql_query(), forecasters_in(forecasts), terms, queries, reviews)
    sample = loader.load(warehouse.of(series[:: len(series) // SEARCH_SERIES + 1]))
    factors = {name: sample.replay.top_up_factors(own) for name, own in sample.forecasts.items()}

    def replay(pool: Warehouse) -> pa.Table:
        batch = loader.load(pool)
        reviews = {name: loader.reviews_of(name, batch) for name in loader.reviews}
        runs = list(replay_policies(batch.replay, batch.forecasts, factors, reviews))
        return stack(
            result=results + [_result(batch, name, run) for name, run in runs],
            ledger=ledgers
            + [_ledger(batch, name, run) for name, run in runs if name == "ensemble"],
        )

    cells = warehouse.periods + len(warehouse.folds.origins) * warehouse.settings.horizon
    batches = inputs.batches(series, cells // 2, warehouse.budget.workers)
    return gathered(session, through("stock simulation", warehouse, batches, replay))


def _never_slow(warehouse: Warehouse) -> Ints:
    """Policies are compared by forecaster, so the slow movers, which few forecast, are left out."""
    slow = warehouse.relation("feat_activity").filter(
        f"is_slow_mover and period_index in {warehouse.folds.scored}"
    )
    series = warehouse.relation("int_series").select("series_index as node_index")
    return arrays(series.join(slow, "node_index", "anti").order("node_index"))["node_index"]


class _Reviews(NamedTuple):
    """The reviews that use one forecaster's forecast from one origin."""

    origin: int
    indices: list[int]
    steps: int
    persistence: Persistence


def _reviews(session: DuckDBPyConnection, queries: dict[str, str]) -> dict[str, list[_Reviews]]:
    """By forecaster, in time order."""
    reviews, forecasts, persistence = (
        session.sql(queries[name])
        for name in ("int_reviews", "int_planning_forecasts", "int_error_persistence")
    )
    by_origin = reviews.aggregate("origin_index, list(review_index order by review_index)")
    longest = forecasts.aggregate("forecaster, origin_index, max(horizon)").fetchall()
    steps = {(name, origin): step for name, origin, step in longest}
    found: dict[str, list[_Reviews]] = {name: [] for name in RECOMMENDED_FOR}
    for origin, indices in by_origin.order("origin_index").fetchall():
        for name, own in found.items():
            rows = persistence.filter(f"forecaster = '{name}' and origin_index = {origin}")
            curve = inputs.persistence_in(rows)
            own.append(_Reviews(origin, indices, steps.get((name, origin), 1), curve))
    return found


@dataclass(frozen=True)
class _Batch:
    session: DuckDBPyConnection
    #: One row for each series, with its terms.
    rows: pl.DataFrame
    replay: Replay
    #: [origins, series, horizon] by forecaster.
    forecasts: dict[str, Floats]


@dataclass(frozen=True)
class _Loader:
    """It holds queries, as each batch has a connection of its own."""

    forecasts: str
    names: list[str]
    terms: str
    #: The relations that the `replay_set` model names.
    named: dict[str, str]
    reviews: dict[str, list[_Reviews]]

    def load(self, warehouse: Warehouse) -> _Batch:
        settings, outcomes = warehouse.settings, warehouse.outcomes
        given = warehouse.query(self.terms).frame("series_index", warehouse.indices)
        rows = inputs.with_defaults(given, settings)
        [cube] = warehouse.forecasts(warehouse.query(self.forecasts), self.names, "forecast")
        forecasts = dict(zip(self.names, cube, strict=True))

        def grid(expression: str) -> Floats:
            return warehouse.grid("int_panel", expression, warehouse.series, usual=1)

        in_stock = grid(
            "case availability when 'on_sale' then in_stock when 'out_of_stock' then 0 else 1 end"
        )
        # A line that has stopped selling cannot run out, and would flatter the service level.
        is_on_sale = grid("availability = 'on_sale'") > 0
        is_on_sale &= ~warehouse.series_trading.is_inactive
        stand_in = forecasts.get("ensemble", np.full(outcomes.actual.shape, np.nan))
        demand = Demand.of(outcomes, in_stock, is_on_sale, stand_in)
        terms = inputs.terms_in(rows)
        replay = Replay(outcomes, warehouse.fair_outcomes, demand, warehouse.folds, terms, settings)
        return _Batch(warehouse.session, rows, replay, forecasts)

    def reviews_of(self, name: str, batch: _Batch) -> Iterator[Review]:
        series, settings = batch.rows["series_index"].to_numpy(), batch.replay.settings
        forecasts, overrides = (
            Query(batch.session, self.named[table])
            for table in ("int_planning_forecasts", "int_review_overrides")
        )
        for origin, review_indices, reach, persistence in self.reviews[name]:
            rows = forecasts.where(f"forecaster = '{name}' and origin_index = {origin}")
            made = inputs.outlook_in(rows, reach, persistence, batch.rows, settings)
            made = made._replace(
                mean=np.nan_to_num(made.mean), quantiles=np.nan_to_num(made.quantiles)
            )
            for review in review_indices:
                final = None
                if name == "ensemble":
                    known = overrides.where(f"review_index = {review}")
                    final = known.by_step(
                        series, steps_seen(batch.replay, made.year), ["final_forecast"]
                    )[..., 0]
                yield Review(made, review - 1 - origin, final)


def _result(batch: _Batch, forecaster: str, run: Run) -> pl.DataFrame:
    series, figures = batch.replay.series_of(batch.forecasts[forecaster]), batch.replay.figures(run)
    columns = from_arrays({name: figures[name][series] for name in FIGURES})
    return _labels(batch, forecaster, run, series).hstack(columns)


def _ledger(batch: _Batch, forecaster: str, run: Run) -> pl.DataFrame:
    series = batch.replay.series_of(batch.forecasts[forecaster])
    cells = _labels(batch, forecaster, run, series).join(
        pl.DataFrame({"period_index": batch.replay.periods}),
        how="cross",
        maintain_order="left_right",
    )
    flows = {name: each[series] for name, each in run.simulation.ledger._asdict().items()}
    return cells.hstack(from_arrays(flows))


def _labels(batch: _Batch, forecaster: str, run: Run, series: Ints) -> pl.DataFrame:
    columns = {
        "series_index": batch.rows["series_index"].to_numpy()[series],
        "lead_time": run.lead_time[series],
    }
    return from_arrays(
        columns, forecaster=forecaster, policy=run.policy, review_period=run.review_period
    )
