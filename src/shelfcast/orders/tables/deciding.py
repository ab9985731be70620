"""Gives the policy today's forecast and stock, a batch of stock points at a time."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import partial

import numpy as np
import polars as pl

from shelfcast.core import LEVELS
from shelfcast.core.arrays import Floats
from shelfcast.core.hierarchy import KEYS
from shelfcast.loading.loader import Loader
from shelfcast.loading.tables import as_tables
from shelfcast.loading.tasks import run_tasks
from shelfcast.orders.network import Network
from shelfcast.orders.policy.corrections import corrected
from shelfcast.orders.policy.paths import Persistence
from shelfcast.orders.policy.today import order_today
from shelfcast.orders.policy.views import View
from shelfcast.orders.tables import chains, outlooks
from shelfcast.orders.tables.lines import NO_DECISIONS, OrderRows
from shelfcast.runtime.work_folder import Tables


def decide_orders(
    loader: Loader,
    network: Network,
    positions: pl.DataFrame,
    corrections: pl.DataFrame,
    write: Callable[[Tables], None],
) -> pl.DataFrame:
    """A line for each stock point that is forecast. Its reasons, projection and later orders go to `write`."""
    decided = [NO_DECISIONS]
    if loader.settings.measure == "units":
        decider = _Decider.of(loader, network.last_sale_on)
        rows = _to_decide(positions).join(
            corrections, "series_index", "left", maintain_order="left"
        )
        batches = chains.linked_batches(rows, decider.steps * len(LEVELS), loader.settings)
        tasks = [
            (each["series_index"].to_numpy(), partial(decider.decide, each)) for each in batches
        ]
        for decisions, details in run_tasks("orders", loader, tasks):
            decided.append(decisions)
            write(details)
    return _lines(pl.concat(decided), positions, network)


def _to_decide(positions: pl.DataFrame) -> pl.DataFrame:
    """A store whose sales are at fault is planned apart, so that it misleads no warehouse."""
    has_count = pl.col("on_hand").is_not_null()
    return positions.with_columns(
        supplying_index=pl.when(~pl.col("has_bad_sales").fill_null(False)).then("source_index"),
        is_counted=has_count & ~pl.col("is_count_unusable").fill_null(False),
        is_ordered=has_count & pl.col("withheld_for").is_null(),
    )


def _lines(decisions: pl.DataFrame, positions: pl.DataFrame, network: Network) -> pl.DataFrame:
    keys = network.points.select("series_index", *KEYS, "supplied_by")
    lines = decisions.join(positions.drop("service_level"), "series_index").join(
        keys, "series_index"
    )
    return lines.sort("series_index").with_columns(
        pl.col("order_quantity", "pack_size", "min_order").ceil().cast(pl.Int64),
        exact_order_quantity="order_quantity",
        exact_pack_size="pack_size",
        order_value=pl.col("order_quantity") * pl.col("unit_cost"),
    )


@dataclass(frozen=True)
class _Decider:
    """It may be sent to a worker, so it holds no connection."""

    #: Picks out the rows of the real forecast.
    is_final: str
    persistence: Persistence
    steps: int
    last_sale_on: date

    @classmethod
    def of(cls, loader: Loader, last_sale_on: date) -> "_Decider":
        is_final = f"forecaster = 'ensemble' and origin_index = {loader.folds.final}"
        persistence = outlooks.persistence_in(loader.relation("persistence").filter(is_final))
        steps = outlooks.longest_step(loader.relation("forecasts").filter(is_final))
        return cls(is_final, persistence, steps, last_sale_on)

    def decide(self, rows: pl.DataFrame, batch: Loader) -> tuple[pl.DataFrame, Tables]:
        settings, forecasts = batch.settings, batch.rows("forecasts").where(self.is_final)
        outlook = outlooks.outlook_in(forecasts, self.steps, self.persistence, rows, settings)
        is_forecast = pl.Series(np.isfinite(outlook.mean).all(1))
        their_warehouses = rows.filter(is_forecast)["source_index"].implode()
        wanted = np.flatnonzero(is_forecast | rows["series_index"].is_in(their_warehouses))
        if not len(wanted):
            return NO_DECISIONS, {}
        rows, outlook = (
            rows[wanted].with_columns(source_index="supplying_index"),
            outlooks.filled(outlook).take(wanted),
        )
        learned = corrected(
            outlook, *(rows[name].fill_null(1).to_numpy() for name in ("bias", "spread"))
        )
        # An override is the planner's own figure, which the model's record says nothing of.
        overrides = self._overrides(batch, rows, outlook.mean)

        first = batch.dates[batch.periods].item()
        clock = chains.clock_for(
            rows, first, settings.horizon, batch, (self.last_sale_on - first).days + 1
        )
        chain = chains.chain_in(rows, clock)
        correlation = chains.correlations_in(batch, rows, chain, "ensemble")(batch.periods - 1)
        view = View(learned.moved_to(overrides), 0, correlation, outlook.moved_to(overrides))
        is_counted, is_ordered = rows["is_counted"].to_numpy(), rows["is_ordered"].to_numpy()
        stock = chains.stock_in(rows, chain, is_counted)
        plan = order_today(
            chain, view, stock, is_counted, is_ordered, settings.horizon, settings.order_budget
        )

        made = OrderRows(plan, chain, rows, first, settings.horizon)
        details = as_tables(
            reasons=[made.reasons()], projection=[made.projection()], schedule=[made.schedule()]
        )
        return made.decisions(), batch.handed_in(details)

    def _overrides(self, batch: Loader, rows: pl.DataFrame, means: Floats) -> Floats:
        """[rows, steps] NaN where there is none."""
        applied = batch.rows("int_override_shares").where("is_applied and horizon >= 1")
        final = applied.by_step(rows["series_index"].to_numpy(), self.steps, ["final_forecast"])[
            ..., 0
        ]
        return np.where(final == means, np.nan, final)
