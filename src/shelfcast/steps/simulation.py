"""Replays the stock policies for every forecaster and scenario, a batch of series at a time."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import polars as pl
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.panel import Floats, Ints
from shelfcast.planning.inventory import Ledger
from shelfcast.planning.orders import leftover_periods
from shelfcast.planning.paths import Outlook
from shelfcast.planning.replenishment import SEARCH_SERIES
from shelfcast.planning.simulation import Demand, Replay, Run
from shelfcast.progress import Progress
from shelfcast.steps import order_inputs as inputs
from shelfcast.steps.tables import from_arrays, only_row, stack, step_grid
from shelfcast.steps.training_set import Warehouse, one_heavy_step

#: Drawing paths is dear, so only the forecast and its yardstick are replayed as recommended.
RECOMMENDED_FOR = ("ensemble", "naive")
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
) -> pa.Table:
    """Without `replay_set`, only the textbook policies are replayed."""
    warehouse = Warehouse(session, training_set)
    results = [pl.DataFrame(schema=LABELS | dict.fromkeys(FIGURES, pl.Float64))]
    flows = {"period_index": pl.Int64} | dict.fromkeys(Ledger._fields, pl.Float64)
    ledgers = [pl.DataFrame(schema={**LABELS, **flows})]
    if warehouse.settings.measure != "units" or not warehouse.folds.scored:
        return stack(result=results, ledger=ledgers)

    names = only_row(replay_set) if replay_set is not None else {}
    named = {name: session.sql(f"from {names[name]}") for name in names if name != "settings"}
    loader = _Loader(session, training_set, forecasts, series_costs, named)
    count = len(warehouse.series)
    sample = np.arange(0, count, count // SEARCH_SERIES + 1)
    cells = warehouse.periods + len(warehouse.folds.origins) * warehouse.settings.horizon
    batches = list(inputs.batches(count, cells))
    with Progress("stock simulation", len(batches) + 1) as progress:
        batch = loader.load(sample)
        factors = {name: batch.replay.top_up_factors(own) for name, own in batch.forecasts.items()}
        progress.advance()
        for series in batches:
            batch = batch if len(series) == len(sample) == count else loader.load(series)
            for name, run in loader.runs(batch, factors):
                results.append(_result(batch, name, run))
                if name == "ensemble":
                    ledgers.append(_ledger(batch, name, run))
            progress.advance()
    return stack(result=results, ledger=ledgers)


@dataclass(frozen=True)
class _Batch:
    #: One row for each series, with its terms.
    rows: pl.DataFrame
    replay: Replay
    #: [origins, series, horizon] by forecaster.
    forecasts: dict[str, Floats]


@dataclass(frozen=True)
class _Loader:
    session: DuckDBPyConnection
    training_set: DuckDBPyRelation
    forecasts: DuckDBPyRelation
    series_costs: DuckDBPyRelation
    #: The relations that the `replay_set` model names.
    named: dict[str, DuckDBPyRelation]

    def load(self, series: Ints) -> _Batch:
        warehouse = Warehouse(self.session, self.training_set, series=series)
        settings, outcomes = warehouse.settings, warehouse.outcomes
        given = inputs.rows_for(self.named.get("int_series_terms", self.series_costs), series)
        rows = inputs.with_defaults(given, settings)
        names, (cube,) = warehouse.forecasts(self.forecasts, "forecast")
        forecasts = dict(zip(names, cube, strict=True))

        def grid(expression: str) -> Floats:
            return warehouse.grid("int_panel", expression, warehouse.series)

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
        return _Batch(rows, replay, forecasts)

    def runs(
        self, batch: _Batch, factors: dict[str, dict[int, float]]
    ) -> Iterator[tuple[str, Run]]:
        for name, forecasts in batch.forecasts.items():
            for run in batch.replay.textbook(forecasts, factors[name]):
                yield name, run
            if self.named and name in RECOMMENDED_FOR:
                yield name, batch.replay.recommended(list(self._outlooks(batch, name)))

    def _outlooks(self, batch: _Batch, name: str) -> Iterator[Outlook]:
        """For each review: the newest forecast by then, with the overrides made by then."""
        replay, series = batch.replay, batch.rows["series_index"].to_numpy()
        longest = replay.settings.review_period + int(replay.terms.lead_time.max())
        reviews = self.named["int_reviews"].order("review_index")
        origins = reviews.aggregate("origin_index, list(review_index order by review_index)")
        for origin, review_indices in origins.order("origin_index").fetchall():
            own = f"forecaster = '{name}' and origin_index = {origin}"
            forecast, persistence = (
                self.named[table].filter(own)
                for table in ("int_planning_forecasts", "int_error_persistence")
            )
            made = inputs.outlook_in(forecast, persistence, batch.rows, replay.settings)
            made = made._replace(
                mean=np.nan_to_num(made.mean), quantiles=np.nan_to_num(made.quantiles)
            )
            steps = min(longest, made.year)
            if replay.terms.is_by_cost.any():
                steps += leftover_periods(made.year)
            for review in review_indices:
                outlook = made.window(review - 1 - origin, steps)
                if name == "ensemble":
                    known = self.named["int_review_overrides"].filter(f"review_index = {review}")
                    final = step_grid(known, series, steps, ["final_forecast"])
                    outlook = outlook.moved_to(final[..., 0])
                yield outlook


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
