"""A batch's plan as the rows of the `order_plan` model."""

from datetime import date

import numpy as np
import polars as pl
from numpy.typing import NDArray

from shelfcast.core.arrays import Bools, Ints
from shelfcast.loading.tables import from_arrays
from shelfcast.orders.policy.chain import Chain
from shelfcast.orders.policy.projection import Projection
from shelfcast.orders.policy.today import OrderPlan

#: Quantities are rounded to this many decimals, so that three packs of 0.1 are 0.3.
DECIMALS = 6
#: A reason that is smaller than this comes from the paths' rounding.
NOISE = 0.001
_SCHEDULED = {
    "order_date": pl.Date,
    "arrives_on": pl.Date,
    "order_quantity": pl.Float64,
    "transfer_quantity": pl.Float64,
}
_AMOUNTS = (
    "expected_demand", "safety_stock", "order_up_to", "service_level", "lead_time_days", "needed_units", "in_lots",
    "order_quantity", "transfer_quantity", "added_units", "left_out_units", "lost_to_budget_units",
    "expected_waste_units", "stockout_risk", "runs_out_step", "excess_units",
)  # fmt: skip
NO_ORDERS = pl.DataFrame(
    schema={
        **dict.fromkeys(["series_index", "extended_periods", "days_without_stock"], pl.Int64),
        **dict.fromkeys(["order_date", "arrives_on"], pl.Date),
        **dict.fromkeys(_AMOUNTS, pl.Float64),
        **{f"projected_{name}": pl.List(pl.Float64) for name in Projection._fields},
        "reasons": pl.List(pl.Struct({"reason": pl.String, "units": pl.Float64})),
        "schedule": pl.List(pl.Struct(_SCHEDULED)),
    }
)


def order_rows(
    plan: OrderPlan, chain: Chain, rows: pl.DataFrame, first: date, horizon: int
) -> pl.DataFrame:
    """`first` is the date of the chain's day 0. Only the rows that are ordered have more than their targets."""
    # What a warehouse sells itself is in the warehouse's order, and is not ordered again.
    is_own = rows["is_warehouse_sales"].to_numpy()
    is_sent = (chain.source >= 0) & rows["is_counted"].to_numpy()[chain.source]
    from_stock = pl.concat(
        [
            _orders(plan, is_own, is_sent),
            _projection(plan.prospect.projection),
            _reasons(plan, is_own),
            _schedule(plan, is_own, is_sent, first),
        ],
        how="horizontal",
    )
    table = _targets(plan, chain, first, horizon).hstack(
        from_stock.select(pl.when(rows["is_ordered"]).then(pl.all()))
    )
    return table.with_columns(rows["series_index"]).select(NO_ORDERS.columns).cast(NO_ORDERS.schema)


def _targets(plan: OrderPlan, chain: Chain, first: date, horizon: int) -> pl.DataFrame:
    review, proposal = plan.decision.review, plan.decision.proposal
    usual = review.cycle.usual()
    cycle_days = (usual.next_arrives - usual.arrives)[:, 0]
    return from_arrays(
        {
            "expected_demand": proposal.expected_demand,
            "safety_stock": proposal.order_up_to - proposal.expected_demand,
            "order_up_to": proposal.order_up_to,
            "service_level": proposal.service_level,
            "extended_periods": (chain.clock.period_of(usual.ends[:, 0] - 1) + 1 - horizon).clip(0),
            "order_date": _dates(review.order_day, first),
            "arrives_on": _dates(usual.arrives[:, 0], first),
            "lead_time_days": review.cycle.arrives.mean(1) - review.order_day,
            "days_without_stock": (cycle_days - chain.shelf_life).clip(0),
        }
    )


def _orders(plan: OrderPlan, is_own: Bools, is_sent: Bools) -> pl.DataFrame:
    decision, proposal = plan.decision, plan.decision.proposal
    position = decision.review.stock.on_hand + proposal.on_order
    amounts = {
        "needed_units": proposal.needed_units,
        "in_lots": np.where(decision.is_due, decision.in_lots, np.nan),
        "order_quantity": decision.ordered * ~is_own,
        "transfer_quantity": np.where(is_sent, decision.sent * ~is_own, np.nan),
        "added_units": decision.at_minimums - decision.in_lots,
        "left_out_units": decision.at_minimums - decision.ordered,
        "lost_to_budget_units": proposal.sales_from(decision.at_minimums)
        - proposal.sales_from(decision.ordered),
        "expected_waste_units": proposal.waste_from(decision.ordered),
        "stockout_risk": plan.prospect.stockout_risk,
        "runs_out_step": plan.prospect.runs_out_step,
        "excess_units": np.maximum(position - proposal.order_up_to, 0),
    }
    return from_arrays({name: each.round(DECIMALS) for name, each in amounts.items()})


def _projection(projection: Projection) -> pl.DataFrame:
    lengths = pl.Series(np.isfinite(projection.opening_stock).sum(1))
    lists = pl.DataFrame(
        pl.Series(f"projected_{name}", values).arr.to_list()
        for name, values in projection._asdict().items()
    )
    return lists.select(pl.all().list.head(pl.lit(lengths)))


def _reasons(plan: OrderPlan, is_own: Bools) -> pl.DataFrame:
    reasons = plan.reasons | {"in_warehouse_order": -plan.decision.ordered * is_own}
    units = from_arrays(
        {name: each.round(DECIMALS) * (abs(each) > NOISE) for name, each in reasons.items()}
    )
    return units.select(
        reasons=pl.concat_list(pl.struct(reason=pl.lit(name), units=name) for name in reasons)
    )


def _schedule(plan: OrderPlan, is_own: Bools, is_sent: Bools, first: date) -> pl.DataFrame:
    tables = [pl.DataFrame(schema={"row": pl.Int64, **_SCHEDULED})]
    for placed in plan.schedule:
        columns = {
            "row": placed.rows,
            "order_date": _dates(placed.day, first),
            "arrives_on": _dates(placed.arrives, first),
            "order_quantity": (placed.ordered * ~is_own[placed.rows]).round(DECIMALS),
            "transfer_quantity": np.where(
                is_sent[placed.rows], placed.sent.round(DECIMALS), np.nan
            ),
        }
        tables.append(from_arrays(columns).filter(pl.col("order_quantity") > 0).fill_nan(None))
    listed = pl.concat(tables).group_by("row").agg(schedule=pl.struct(*_SCHEDULED))
    everyone = pl.DataFrame({"row": np.arange(len(is_own))})
    return everyone.join(listed, "row", "left", maintain_order="left").select("schedule")


def _dates(days: Ints, first: date) -> NDArray[np.datetime64]:
    return np.datetime64(first, "D") + days
