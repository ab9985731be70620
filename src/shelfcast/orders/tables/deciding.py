"""Gives the policy today's forecast and stock, a batch of stock points at a time, and its lines to the gate."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import partial

import numpy as np
import polars as pl

from shelfcast.core import LEVELS
from shelfcast.core.arrays import Floats, sum_by
from shelfcast.loading.loader import Loader
from shelfcast.loading.tables import as_tables
from shelfcast.loading.tasks import run_tasks
from shelfcast.orders.gate.believable import protection_interval, record_of
from shelfcast.orders.gate.faults import Gate
from shelfcast.orders.gate.passing import through_gate
from shelfcast.orders.network import Network
from shelfcast.orders.policy.corrections import corrected
from shelfcast.orders.policy.paths import Outlook, Persistence
from shelfcast.orders.policy.recipes import passed_down
from shelfcast.orders.policy.reviews import Commitments
from shelfcast.orders.policy.today import order_today
from shelfcast.orders.policy.views import View
from shelfcast.orders.tables import chains, outlooks
from shelfcast.orders.tables.lines import NO_DECISIONS, NO_MOVES, OrderRows
from shelfcast.runtime.work_folder import Tables

_NOTHING_WITHHELD = pl.DataFrame(
    schema={
        "withheld_for": pl.String,
        "withheld_reason": pl.String,
        "withheld_quantity": pl.Float64,
    }
)


def decide_orders(
    loader: Loader,
    gate: Gate,
    positions: pl.DataFrame,
    corrections: pl.DataFrame,
    faults: pl.DataFrame,
    write: Callable[[Tables], None],
) -> tuple[pl.DataFrame, pl.DataFrame, pl.DataFrame]:
    """A line for each stock point that is forecast, the moves, and the faults with those of the lines added.

    Each line's reasons, projection and later orders go to `write`.
    """
    decisions, moves, faults = _in_batches(loader, gate, positions, corrections, faults, write)
    lines = decisions.join(
        positions.drop("service_level", "unit_cost"), "series_index", maintain_order="left"
    )
    # The first rounding only takes off the error of the product, which could tip a half cent.
    value = (
        (pl.col("order_quantity") * pl.col("unit_cost"))
        .round(8)
        .round(2, mode="half_away_from_zero")
    )
    # A line that stands keeps its dates, and so its order keeps its number.
    dates = {name: pl.coalesce(f"standing_{name}", name) for name in ("order_date", "arrives_on")}
    limits = (
        pl.col("max_stock").replace(float("inf"), None),
        pl.col("is_reordered") & ~pl.col("is_made"),
    )
    return lines.with_columns(*limits, order_value=value, **dates), moves, faults


def _in_batches(
    loader: Loader,
    gate: Gate,
    positions: pl.DataFrame,
    corrections: pl.DataFrame,
    faults: pl.DataFrame,
    write: Callable[[Tables], None],
) -> tuple[pl.DataFrame, pl.DataFrame, pl.DataFrame]:
    """The batches are a copy of all the positions, which is let go on return."""
    decided, found, moves = [NO_DECISIONS.hstack(_NOTHING_WITHHELD)], [faults], [NO_MOVES]
    if loader.settings.measure == "units":
        decider = _Decider.of(loader, gate, positions)
        rows = _to_decide(positions, gate.network).join(
            corrections, "series_index", "left", maintain_order="left"
        )
        tasks = [
            (
                each["series_index"].to_numpy(),
                partial(decider.decide, each, faults.join(each, "series_index", "semi")),
            )
            for each in chains.linked_batches(rows, decider.steps * len(LEVELS), loader.settings)
        ]
        for decisions, doubts, own_moves, details in run_tasks("orders", loader, tasks):
            decided.append(decisions)
            found.append(doubts)
            moves.append(own_moves)
            write(details)
    return (
        pl.concat(decided, how="diagonal_relaxed").sort("series_index"),
        pl.concat(moves),
        pl.concat(found),
    )


def _to_decide(positions: pl.DataFrame, network: Network) -> pl.DataFrame:
    """An order that cannot be repeated before its series ends weighs a lost sale against a write-off."""
    is_last = pl.col("periods_left") <= pl.col("lead_time") + pl.col("review_period")
    calendar, today = network.files.calendar, pl.lit(network.today)
    usual_end = today + pl.duration(
        days=(pl.col("lead_time") + pl.col("review_period")) * calendar.mean_days
    )
    # A closure that has begun by then is waited out.
    closures = network.files.closures.with_columns(
        days=(pl.col("stop") - pl.max_horizontal("start", today)).dt.total_days().clip(0)
    )
    met = positions.select("series_index", "supplier", end=usual_end).join(closures, "supplier")
    shut = (
        met.filter(pl.col("start") <= pl.col("end"))
        .group_by("series_index")
        .agg(closed_days=pl.sum("days"))
    )
    positions = positions.join(shut, "series_index", "left", maintain_order="left").with_columns(
        pl.col("closed_days").fill_null(0) * pl.col("source_index").is_null()
    )
    return positions.with_columns(
        service_level=pl.when(~is_last).then("service_level"),
        protection_interval=protection_interval(calendar),
        is_store_counted=pl.col("on_hand").count().over("store_id") > 0,
    )


@dataclass(frozen=True)
class _Decider:
    """It may be sent to a worker, so it holds no connection."""

    #: Picks out the rows of the real forecast.
    is_final: str
    persistence: Persistence
    steps: int
    today: date
    #: What is left of it.
    budget: float | None
    acceptances: pl.DataFrame

    @classmethod
    def of(cls, loader: Loader, gate: Gate, rows: pl.DataFrame) -> "_Decider":
        is_final = f"forecaster = 'ensemble' and origin_index = {loader.folds.final}"
        persistence = outlooks.persistence_in(loader.relation("persistence").filter(is_final))
        steps = outlooks.longest_step(loader.relation("forecasts").filter(is_final))
        budget = loader.settings.order_budget
        left = budget and max(budget - float(rows["committed_value"].sum()), 0)
        return cls(is_final, persistence, steps, gate.network.today, left, gate.acceptances)

    def decide(
        self, rows: pl.DataFrame, faults: pl.DataFrame, batch: Loader
    ) -> tuple[pl.DataFrame, pl.DataFrame, pl.DataFrame, Tables]:
        settings, forecasts = batch.settings, batch.rows("forecasts").where(self.is_final)
        outlook = outlooks.outlook_in(forecasts, self.steps, self.persistence, rows, settings)
        is_forecast = pl.Series(np.isfinite(outlook.mean).all(1))
        is_needed = is_forecast | rows["recipe_usage"].is_not_null()
        their_warehouses = rows.filter(is_needed)["source_index"].implode()
        wanted = np.flatnonzero(is_needed | rows["series_index"].is_in(their_warehouses))
        if not len(wanted):
            return NO_DECISIONS, faults.clear(), NO_MOVES, {}
        rows, outlook = rows[wanted], outlooks.filled(outlook).take(wanted)
        overrides = self._overrides(batch, rows, outlook.mean)
        if rows["is_store_counted"].any():
            rows = rows.hstack(_evidence(batch, rows, outlook.mean, overrides))

        plan = partial(self._plan, batch, outlook, overrides)
        made, decisions, doubts = through_gate(rows, faults, self.acceptances, settings, plan)
        details = as_tables(
            reasons=[made.reasons()],
            projection=[made.projection()],
            schedule=[made.schedule()],
            course=[made.course()],
        )
        return decisions, doubts, made.moves(), batch.handed_in(details)

    def _plan(
        self, batch: Loader, outlook: Outlook, overrides: Floats, rows: pl.DataFrame
    ) -> OrderRows:
        calendar = batch.periods_in
        first = calendar.period_of(self.today)
        over = calendar.periods_between(batch.dates[batch.periods].item(), first)
        horizon = max(batch.settings.horizon - over, 1)
        clock = chains.clock_for(rows, first, horizon, batch, (self.today - first).days)
        resumes = chains.days_from(rows["resumes_on"], first)
        chain = chains.chain_in(
            rows.with_columns(pl.col("periods_left") - over), clock, first, resumes
        )
        chain = chains.with_transfers(chain, rows, batch.settings, first)
        learned = corrected(
            outlook, *(rows[name].fill_null(1).to_numpy() for name in ("bias", "spread"))
        )
        correlation = chains.correlations_in(batch, rows, chain, "ensemble")(batch.periods - 1)
        # An override is the planner's own figure, which the model's record says nothing of.
        view = View(
            learned.moved_to(overrides),
            -over,
            correlation,
            outlook.moved_to(overrides),
            rows["stretch"].fill_null(1).to_numpy(),
        )
        is_counted, is_ordered = rows["is_counted"].to_numpy(), rows["is_ordered"].to_numpy()
        stock = chains.stock_in(rows, chain, is_counted)
        given = Commitments(
            *(rows[name].to_numpy() for name in ("forgone_units", "standing_units", "is_ordered"))
        )
        plan = order_today(chain, view, stock, is_counted, is_ordered, horizon, self.budget, given)
        return OrderRows(plan, chain, rows, first, horizon, over)

    def _overrides(self, batch: Loader, rows: pl.DataFrame, means: Floats) -> Floats:
        """[rows, steps] NaN where there is none."""
        applied = batch.rows("int_override_shares").where("is_applied and horizon >= 1")
        final = applied.by_step(rows["series_index"].to_numpy(), self.steps, ["final_forecast"])[
            ..., 0
        ]
        return np.where(final == means, np.nan, final)


def _evidence(batch: Loader, rows: pl.DataFrame, means: Floats, overrides: Floats) -> pl.DataFrame:
    """What the gate judges each row by. A part has its bundles' sales and forecasts, and a warehouse its stores'."""
    indices, spans = rows["series_index"].to_numpy(), rows["protection_interval"].to_numpy()
    series, stores = (
        np.flatnonzero(rows["is_series"]),
        np.flatnonzero(rows["source_index"].is_not_null()),
    )
    sources = np.searchsorted(indices, rows["source_index"].drop_nulls().to_numpy())

    recipes, is_warehouse = chains.recipes_in(rows), rows["is_warehouse"].to_numpy()[:, None]

    def with_stores(amounts: Floats) -> Floats:
        if recipes:
            amounts = np.where(
                is_warehouse, amounts, passed_down(recipes, amounts, np.zeros(len(rows)))[0]
            )
        return amounts + sum_by(np.nan_to_num(amounts[stores]), sources, len(rows))

    def over_span(amounts: Floats) -> Floats:
        is_inside = np.arange(amounts.shape[1]) < spans[:, None]
        return np.asarray((with_stores(amounts) * is_inside).sum(1) * spans / is_inside.sum(1))

    sales = np.zeros((len(rows), batch.periods), np.float32)
    sales[series] = batch.unconstrained.sales[np.searchsorted(batch.indices, indices[series])]
    return record_of(with_stores(sales), spans, batch.periods_in).with_columns(
        model_demand=over_span(means),
        overridden_demand=over_span(np.where(np.isnan(overrides), means, overrides)),
        largest_override=pl.Series(np.fmax.reduce(overrides, 1)).fill_nan(None),
        believed_lift=with_stores(rows["planned_lift"].fill_null(0).to_numpy()[:, None])[:, 0],
    )
