"""A batch's order plan as rows."""

from dataclasses import dataclass
from datetime import date

import numpy as np
import polars as pl
from numpy.typing import NDArray

from shelfcast.core.arrays import Bools, Floats, Ints
from shelfcast.loading.tables import from_arrays, from_cells, renumbered
from shelfcast.orders.policy.chain import Chain
from shelfcast.orders.policy.reviews import Placed
from shelfcast.orders.policy.today import OrderPlan

#: Quantities are rounded to this many decimals, so that three packs of 0.1 are 0.3.
DECIMALS = 6
#: A reason that is smaller than this comes from the paths' rounding.
NOISE = 0.001
_AMOUNTS = (
    "expected_demand", "safety_stock", "order_up_to", "service_level", "lead_time_days", "needed_units", "in_lots",
    "order_quantity", "transfer_quantity", "added_units", "left_out_units", "lost_to_budget_units",
    "expected_waste_units", "stockout_risk", "excess_units", "unit_cost", "moved_in_units", "moved_out_units",
    "units_at_risk", "daily_demand", "leftover_units", "days_to_clear",
)  # fmt: skip
NO_DECISIONS = pl.DataFrame(
    schema={
        **dict.fromkeys(["series_index", "extended_periods", "days_without_stock"], pl.Int32),
        **dict.fromkeys(["order_date", "arrives_on", "runs_out_in", "moved_on"], pl.Date),
        **dict.fromkeys(_AMOUNTS, pl.Float64),
    }
)
NO_MOVES = pl.DataFrame(
    schema={
        **dict.fromkeys(["giver_index", "series_index"], pl.Int32),
        **dict.fromkeys(["order_date", "arrives_on"], pl.Date),
        **dict.fromkeys(["units", "saving"], pl.Float64),
    }
)


@dataclass(frozen=True)
class OrderRows:
    """Only the rows that are ordered have more than their targets."""

    plan: OrderPlan
    chain: Chain
    rows: pl.DataFrame
    #: The date of the chain's day 0.
    first: date
    #: The periods of the forecast that are still to come, and those that are over.
    horizon: int
    periods_over: int

    def decisions(self) -> pl.DataFrame:
        ordered = self._quantities().select(pl.when(self.rows["is_ordered"]).then(pl.all()))
        table = self._targets().hstack(ordered).with_columns(self.rows["series_index"])
        return table.select(NO_DECISIONS.columns).cast(NO_DECISIONS.schema).fill_nan(None)

    def reasons(self) -> pl.DataFrame:
        ordered, is_made = self.plan.decision.ordered, self.rows["is_made"].to_numpy()
        reasons = self.plan.reasons | {
            "in_warehouse_order": -ordered * (self._is_own & ~is_made),
            "made_from_parts": -ordered * is_made,
        }
        tables = []
        for bundle, part, units in self.plan.for_bundles:
            reasons["demand"] = reasons["demand"] - np.bincount(part, units, len(ordered))
            columns = {
                "series_index": part,
                "for_index": self.rows["series_index"].to_numpy()[bundle],
                "units": units.round(DECIMALS),
            }
            rows = from_arrays(columns, reason="bundle_demand", place=1)
            tables.append(rows.filter(self._is_ordered[part] & (units > 0)))
        for place, (name, units) in enumerate(reasons.items(), 1):
            units = units.round(DECIMALS) * (abs(units) > NOISE)
            [own] = np.nonzero(self._is_ordered & ((units != 0) | (name == "demand")))
            tables.append(
                from_arrays({"series_index": own, "units": units[own]}, reason=name, place=place)
            )
        return self._with_own_indices(tables)

    def projection(self) -> pl.DataFrame:
        grids = self.plan.prospect.projection._asdict()
        del grids["risk_so_far"]
        grids["opening_stock"] = np.where(self._is_held[:, None], grids["opening_stock"], np.nan)
        cells = from_cells(grids).with_columns(pl.col("horizon") + self.periods_over)
        return self._with_own_indices([cells])

    def course(self) -> pl.DataFrame:
        grids = self.plan.course._asdict()
        grids["closing_stock"] = np.where(self._is_held[:, None], grids["closing_stock"], np.nan)
        return self._with_own_indices(
            [from_cells(grids).with_columns(pl.col("horizon") + self.periods_over)]
        )

    def moves(self) -> pl.DataFrame:
        moves, rows, today = self.plan.decision.moves, self.rows, self.chain.clock.today
        is_money = (rows["has_holding_cost"] & rows["has_shortage_cost"]).to_numpy()
        days = np.full(len(moves.units), today)
        columns = {
            "giver_index": rows["series_index"].to_numpy()[moves.giver],
            "series_index": rows["series_index"].to_numpy()[moves.taker],
            "order_date": self._dates(days),
            "arrives_on": self._dates(days + self.chain.transfers.days),
            "units": moves.units,
            "saving": np.where(is_money[moves.giver], moves.saving.round(2), np.nan),
        }
        return from_arrays(columns).cast(NO_MOVES.schema)

    def schedule(self) -> pl.DataFrame:
        tables = [pl.DataFrame(schema={"series_index": pl.Int64})]
        for placed in self.plan.schedule:
            ordered, sent = self._as_shown(placed.ordered, placed.sent, placed.rows)
            columns = {
                "series_index": placed.rows,
                "order_date": self._dates(placed.day),
                "arrives_on": self._dates(placed.arrives),
                "order_quantity": ordered.round(DECIMALS),
                "transfer_quantity": sent.round(DECIMALS),
                "unit_cost": self._cost_of(placed),
            }
            tables.append(
                from_arrays(columns).filter(
                    self._is_ordered[placed.rows], pl.col("order_quantity") > 0
                )
            )
        return self._with_own_indices(tables)

    def _cost_of(self, placed: Placed) -> Floats:
        units = np.zeros(len(self.chain))
        units[placed.rows] = placed.ordered
        return np.asarray(self.chain.cost_at(units)[placed.rows])

    def _targets(self) -> pl.DataFrame:
        review, proposal = self.plan.decision.review, self.plan.decision.proposal
        usual = review.cycle.usual()
        cycle_days = (usual.next_arrives - usual.arrives)[:, 0]
        return from_arrays(
            {
                "expected_demand": proposal.expected_demand,
                "safety_stock": proposal.order_up_to - proposal.expected_demand,
                "order_up_to": proposal.order_up_to,
                "service_level": proposal.service_level,
                "daily_demand": self.plan.holdings.daily_demand,
                "moved_on": self._dates(np.full(len(self.chain), self.chain.clock.today)),
                "unit_cost": self.chain.cost_at(self.plan.decision.ordered),
                "extended_periods": (
                    self.chain.clock.period_of(usual.ends[:, 0] - 1) + 1 - self.horizon
                ).clip(0),
                "order_date": self._dates(review.order_day),
                "arrives_on": self._dates(usual.arrives[:, 0]),
                "lead_time_days": review.cycle.arrives.mean(1) - review.order_day,
                "days_without_stock": (cycle_days - self.chain.shelf_life).clip(0),
            }
        )

    def _quantities(self) -> pl.DataFrame:
        decision, proposal, prospect = (
            self.plan.decision,
            self.plan.decision.proposal,
            self.plan.prospect,
        )
        position = decision.review.stock.on_hand + proposal.on_order
        ordered, sent = self._as_shown(decision.ordered, decision.sent, np.arange(len(self.chain)))
        is_rounded = (
            decision.is_open & (decision.lots.limited == decision.lots.in_packs) & ~self._is_own
        )
        amounts = {
            "needed_units": proposal.needed_units,
            "in_lots": np.where(is_rounded, decision.in_lots, np.nan),
            "order_quantity": ordered,
            "transfer_quantity": sent,
            "added_units": decision.at_minimums - decision.at_breaks,
            "left_out_units": decision.at_minimums - decision.ordered,
            "lost_to_budget_units": proposal.sales_from(decision.at_minimums)
            - proposal.sales_from(decision.ordered),
            "expected_waste_units": proposal.waste_from(decision.ordered),
            "moved_in_units": decision.moves.into(len(self.chain)),
            "moved_out_units": decision.moves.out_of(len(self.chain)),
            "units_at_risk": proposal.lost_before_arrival,
            "leftover_units": self.plan.holdings.leftover_units,
            "days_to_clear": self.plan.holdings.days_to_clear,
            "stockout_risk": prospect.stockout_risk,
            "excess_units": np.maximum(
                position - proposal.order_up_to - self.chain.terms.min_stock, 0
            ),
        }
        period = pl.Series(prospect.runs_out_step - 1).fill_nan(None).cast(pl.Int64)
        runs_out_in = pl.Series(self._dates(self.chain.clock.starts)).gather(period)
        table = from_arrays({name: each.round(DECIMALS) for name, each in amounts.items()})
        return table.with_columns(runs_out_in=pl.when(~self.rows["is_made"]).then(runs_out_in))

    def _as_shown(self, ordered: Floats, sent: Floats, rows: Ints) -> tuple[Floats, Floats]:
        """Only a warehouse that was counted can say what it sends."""
        is_sent = (self.chain.source >= 0) & self.rows["is_counted"].to_numpy()[self.chain.source]
        is_placed = ~self._is_own[rows]
        return ordered * is_placed, np.where(is_sent[rows], sent * is_placed, np.nan)

    @property
    def _is_own(self) -> Bools:
        """What a warehouse sells itself is in the warehouse's order, and a bundle is in its parts'."""
        return (self.rows["is_warehouse_sales"] | self.rows["is_made"]).to_numpy()

    @property
    def _is_held(self) -> Bools:
        """A bundle is made as it is needed, so its stock is not followed."""
        return np.asarray(self._is_ordered & ~self.rows["is_made"].to_numpy())

    @property
    def _is_ordered(self) -> Bools:
        return self.rows["is_ordered"].to_numpy()

    def _with_own_indices(self, tables: list[pl.DataFrame]) -> pl.DataFrame:
        return renumbered(
            pl.concat(tables, how="diagonal_relaxed"), self.rows["series_index"].to_numpy()
        )

    def _dates(self, days: Ints) -> NDArray[np.datetime64]:
        return np.datetime64(self.first, "D") + days
