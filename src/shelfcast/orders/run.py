"""Plans today's orders from the final forecast and the stock."""

import itertools
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

import numpy as np
import polars as pl
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.core import LEVELS
from shelfcast.loading.loader import Loader
from shelfcast.loading.tables import finished, only_row, queries_in
from shelfcast.loading.tasks import through
from shelfcast.orders.policy.corrections import corrected
from shelfcast.orders.policy.paths import Persistence
from shelfcast.orders.policy.today import order_today
from shelfcast.orders.policy.views import View
from shelfcast.orders.tables import chains
from shelfcast.orders.tables import outlooks as inputs
from shelfcast.orders.tables.lines import NO_ORDERS, order_rows
from shelfcast.runtime.turns import one_heavy_step
from shelfcast.runtime.work_folder import Part, Rows, gathered


@one_heavy_step
def run_orders(
    session: DuckDBPyConnection, order_set: DuckDBPyRelation, *, on_cluster: bool = True
) -> Rows:
    """One row for each stock point, with its reasons, projection and later orders in lists."""
    queries = queries_in(order_set)
    loader = Loader(session, session.sql(queries["training_set"]))
    if not on_cluster:
        loader = loader.without_cluster(loader.budget.workers)
    settings = loader.settings
    if settings.measure != "units":
        return finished(NO_ORDERS)
    persistence = session.sql(queries["int_error_persistence"]).filter(
        "forecaster = 'ensemble' and role = 'final'"
    )
    planner = _Planner(
        queries,
        inputs.persistence_in(persistence),
        inputs.longest_step(session.sql(queries["int_order_forecasts"])),
        # Read here, as an acceptance changes it in a transaction that the batches' connections cannot see.
        pl.DataFrame(session.sql(queries["int_withheld_orders"]).pl()),
        **only_row(session.sql(queries["int_sales_end"])),
    )
    cells = planner.steps * len(LEVELS)
    batches = chains.linked_batches(session, queries["int_series_stock"], None, cells, settings)
    tables = through("orders", loader, batches, planner.plan, queries.values())
    return gathered(session, itertools.chain([finished(NO_ORDERS)], tables))


@dataclass(frozen=True)
class _Planner:
    queries: Mapping[str, str]
    persistence: Persistence
    steps: int
    withheld: pl.DataFrame
    last_day: date
    weekday_sales: list[float]

    def plan(self, partition: Loader) -> Part:
        settings, forecasts = (
            partition.settings,
            partition.query(self.queries["int_order_forecasts"]),
        )
        rows = self._rows(partition)
        outlook = inputs.outlook_in(forecasts, self.steps, self.persistence, rows, settings)
        final = forecasts.by_step(rows["series_index"].to_numpy(), self.steps, ["final_forecast"])[
            ..., 0
        ]
        is_forecast = pl.Series(np.isfinite(outlook.mean).all(1))
        is_planned = is_forecast | rows["series_index"].is_in(
            rows.filter(is_forecast)["warehouse_index"].implode()
        )
        if not is_planned.any():
            return finished(NO_ORDERS)
        planned = np.flatnonzero(is_planned)
        rows, outlook, final = rows[planned], inputs.filled(outlook).take(planned), final[planned]
        # An override is the planner's own figure, which the model's record says nothing of.
        overrides = np.where(final == outlook.mean, np.nan, final)
        learned = corrected(
            outlook, *(rows[name].fill_null(1).to_numpy() for name in ("bias", "spread"))
        )

        first = partition.dates[partition.periods].item()
        today = (self.last_day - first).days + 1
        clock = chains.clock_for(
            rows, first, settings.horizon, settings, np.array(self.weekday_sales), today
        )
        chain = chains.chain_in(rows, clock)
        backtests = partition.query(self.queries["int_forecasts"])
        correlation = chains.correlations_in(partition, backtests, rows, chain, "ensemble")(
            partition.periods - 1
        )
        is_counted, is_ordered = rows["is_counted"].to_numpy(), rows["is_ordered"].to_numpy()
        view = View(learned.moved_to(overrides), 0, correlation, outlook.moved_to(overrides))
        stock = chains.stock_in(rows, chain, is_counted)
        plan = order_today(
            chain, view, stock, is_counted, is_ordered, settings.horizon, settings.order_budget
        )
        return partition.part(finished(order_rows(plan, chain, rows, first, settings.horizon)))

    def _rows(self, partition: Loader) -> pl.DataFrame:
        """A store whose sales are at fault is planned apart, so that it misleads no warehouse."""
        given = partition.frame(self.queries["int_series_stock"])
        rows = given.join(self.withheld, "series_index", "left", maintain_order="left")
        replayed = self.queries["stock_simulation"]
        learned = f"select series_index, bias, spread from ({replayed}) where kind = 'correction'"
        rows = rows.join(partition.frame(learned), "series_index", "left", maintain_order="left")
        has_count = pl.col("on_hand").is_not_null()
        return rows.with_columns(
            warehouse_index="source_index",
            source_index=pl.when(~pl.col("has_bad_sales").fill_null(False)).then("source_index"),
            is_counted=has_count & ~pl.col("is_count_unusable").fill_null(False),
            is_ordered=has_count & pl.col("withheld_for").is_null(),
        )
