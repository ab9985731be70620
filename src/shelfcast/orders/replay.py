"""Replays the stock policies through the scored folds, and learns from that how to correct today's orders."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
import polars as pl
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.core.arrays import Ints
from shelfcast.forecasters.catalogue import REPLAYED, is_fully_scored
from shelfcast.loading.loader import Loader
from shelfcast.loading.outputs import Outputs
from shelfcast.loading.tables import arrays, as_tables, forecasters_in, from_arrays
from shelfcast.loading.tasks import run_tasks
from shelfcast.orders.loading import load_gate, order_loader
from shelfcast.orders.outputs import FIGURES, REPLAY
from shelfcast.orders.policy.corrections import Correction
from shelfcast.orders.policy.moving_average import ByMovingAverage, Tuning
from shelfcast.orders.policy.replay import Result, padded
from shelfcast.orders.policy.rules import ByForecast
from shelfcast.orders.tables.batches import Batch, load_batch
from shelfcast.orders.tables.chains import linked_batches, with_transfers
from shelfcast.orders.terms import terms_of
from shelfcast.runtime.turns import one_heavy_step
from shelfcast.runtime.work_folder import Tables

MOVING_AVERAGE, WITH_TRANSFERS = "moving_average", "with_transfers"
#: The policies learn from an even sample of this many series.
SEARCH_SERIES = 5_000
#: These span fill rates from about a half to nearly all.
OTHER_COVERS = (0.7, 1.2, 2.0, 3.5)


@one_heavy_step
def run_replay(session: DuckDBPyConnection, **inputs: DuckDBPyRelation) -> pa.Table:
    loader = order_loader(session, inputs)
    outputs = Outputs(session)
    with outputs.noting_problems(), outputs.replacing(REPLAY):
        if (
            loader.settings.measure == "units"
            and loader.folds.scored
            and len(series := _never_slow(loader))
        ):
            outputs.add_each(_replayed(loader, series))
    return outputs.listing()


def _replayed(loader: Loader, series: Ints) -> Iterator[Tables]:
    gate, is_own = load_gate(loader), pl.col("series_index").is_in(series)
    terms = terms_of(gate.network)
    # Sales that are at fault must not move the other series' orders.
    sound = np.setdiff1d(series, gate.series_with_bad_sales())
    sound = sound if len(sound) else series
    sample = sound[:: len(sound) // SEARCH_SERIES + 1]
    policies = _Policies.learned_from(
        loader.of(sample),
        terms.filter(pl.col("series_index").is_in(sample)),
        has_stock=len(gate.network.files.stock) > 0,
    )

    is_part = ~pl.col("is_series") & ~pl.col("is_warehouse")
    sources = terms.filter(is_own | is_part)["source_index"].implode()
    rows = terms.filter(is_own | is_part | pl.col("series_index").is_in(sources))
    cells = loader.periods + len(loader.folds.origins) * loader.settings.horizon
    batches = linked_batches(rows, cells // 2, loader.settings)
    tasks = [
        (each["series_index"].to_numpy(), partial(policies.replay, each))
        for each in batches
        if each["is_series"].any()
    ]
    return run_tasks("stock simulation", loader, tasks)


def _never_slow(loader: Loader) -> Ints:
    """Policies are compared by forecaster, so the slow movers, which few forecast, are left out."""
    slow = loader.relation("feat_activity").filter(
        f"is_slow_mover and period_index in {loader.folds.scored}"
    )
    series = loader.relation("int_series").select("series_index as node_index")
    return arrays(series.join(slow, "node_index", "anti").order("node_index"))["node_index"]


@dataclass(frozen=True)
class _Policies:
    """What is learned once, from an even sample of the series."""

    #: By forecaster, and then by review period.
    top_up_factors: dict[str, dict[int, float]]
    #: By forecaster, and then by the period of the review. The last is today's.
    corrections: dict[str, dict[int, Correction]]
    moving_average: Tuning
    #: Only a chain that orders from here is shown the moving average at equal service.
    has_stock: bool

    @classmethod
    def learned_from(cls, loader: Loader, rows: pl.DataFrame, *, has_stock: bool) -> "_Policies":
        made = forecasters_in(loader.relation("forecasts"))
        sample = load_batch(
            loader, rows, [name for name in made if is_fully_scored(name, loader.settings)]
        )
        reviews = range(sample.replay.periods.start, loader.periods + 1)
        every = max(loader.settings.review_period, loader.periods_in.cycle)
        return cls(
            {name: sample.replay.top_up_factors(own) for name, own in sample.forecasts.items()},
            {
                name: sample.track_record(name).corrections(reviews, every)
                for name in REPLAYED
                if name in sample.forecasts
            },
            sample.replay.moving_average(),
            has_stock,
        )

    def replay(self, rows: pl.DataFrame, partition: Loader) -> Tables:
        batch = load_batch(partition, rows, list(self.top_up_factors))
        runs = [
            (name, batch.replay.result(run))
            for name, own in batch.forecasts.items()
            for run in batch.replay.textbook(own, self.top_up_factors[name])
        ]
        runs += self._on_own_terms(batch) if self.corrections else []
        return partition.handed_in(
            as_tables(
                results=[_result(batch, name, run) for name, run in runs],
                ledger=[
                    _ledger(batch, name, run)
                    for name, run in runs
                    if name == "ensemble" and run.policy != WITH_TRANSFERS
                ],
                corrections=self._for_today(batch),
                covers=self._with_other_covers(batch)
                if self.corrections and self.has_stock
                else [],
            )
        )

    def _on_own_terms(self, batch: Batch) -> Iterator[tuple[str, Result]]:
        """The policies that keep to the chain's own terms, each with its forecaster."""
        chain, replay, draws = batch.chain, batch.replay, batch.lead_time_draws
        for name, own in self.corrections.items():
            result = replay.through(
                chain, "recommended", ByForecast(chain, batch.views_of(name, own)), draws
            )
            result.figures["service_level"] = chain.terms.service_level
            yield name, result
            moving = with_transfers(chain, batch.rows, replay.settings)
            if name == "ensemble" and replay.settings.store_transfers and self.has_stock:
                if moving is not chain:
                    result = replay.through(
                        moving, "", ByForecast(moving, batch.views_of(name, own)), draws
                    )
                    result.figures["service_level"] = chain.terms.service_level
                yield name, result._replace(policy=WITH_TRANSFERS)
        result = _by_moving_average(batch, self.moving_average)
        result.figures["average_window"], result.figures["cover_factor"] = (
            np.full(len(chain), each, float) for each in self.moving_average
        )
        yield MOVING_AVERAGE, result

    def _with_other_covers(self, batch: Batch) -> Iterator[pl.DataFrame]:
        """The moving average with less stock and with more, so that it can be compared at equal service."""
        for cover in OTHER_COVERS:
            result = _by_moving_average(batch, self.moving_average._replace(cover=cover))
            rows = _result(batch, MOVING_AVERAGE, result)
            yield rows.select(
                "series_index",
                "is_warehouse",
                "lost_units",
                "average_stock",
                "stock_value",
                cover=pl.lit(cover),
            )

    def _for_today(self, batch: Batch) -> Iterator[pl.DataFrame]:
        if "ensemble" in self.corrections:
            origin, record = batch.partition.periods - 1, batch.track_record("ensemble")
            today = self.corrections["ensemble"][origin + 1]
            yield batch.rows.select(
                "series_index",
                bias=today.bias,
                spread=pl.Series(today.spread * record.steadiness(origin)),
                stretch=pl.Series(record.stretch_at(origin + 1, today)),
            )


def _by_moving_average(batch: Batch, tuning: Tuning) -> Result:
    chain, replay = batch.chain, batch.replay
    rule = ByMovingAverage(
        chain, padded(replay.sales_seen, len(chain)), replay.periods.start, tuning
    )
    return replay.through(chain, MOVING_AVERAGE, rule, batch.lead_time_draws)


def _result(batch: Batch, forecaster: str, result: Result) -> pl.DataFrame:
    reported, figures = (
        _reported(batch, forecaster, result),
        result.figures | {"expired_units": result.expired.sum(1)},
    )
    transfers = batch.replay.settings.store_transfers
    per_unit = transfers.cost_per_unit if transfers else 0
    columns, terms = (
        from_arrays({name: figures[name][reported] for name in FIGURES if name in figures}),
        batch.rows[reported],
    )
    return (
        _labels(batch, forecaster, result, reported)
        .hstack(columns)
        .with_columns(
            terms["is_warehouse"],
            # A warehouse's own shortfall costs nothing until a store loses a sale for it.
            lost_sales_cost=pl.when(terms["has_shortage_cost"]).then(
                pl.col("lost_units") * terms["shortage_cost"] * ~terms["is_warehouse"]
            ),
            holding_cost=pl.when(terms["has_holding_cost"]).then(
                pl.col("excess_units") * terms["holding_cost"]
            ),
            waste_cost=pl.when(terms["has_write_off"]).then(
                pl.col("expired_units") * terms["write_off"]
            ),
            stock_value=pl.col("average_stock") * terms["unit_cost"],
            transfer_cost=pl.col("moved_units") * per_unit
            if result.policy == WITH_TRANSFERS
            else None,
            revenue=pl.col("sold_units") * terms["unit_price"],
        )
    )


def _ledger(batch: Batch, forecaster: str, result: Result) -> pl.DataFrame:
    rows = _reported(batch, forecaster, result)
    cells = _labels(batch, forecaster, result, rows).join(
        pl.DataFrame({"period_index": batch.replay.periods}),
        how="cross",
        maintain_order="left_right",
    )
    flows = result.ledger._asdict() | {"expired": result.expired}
    return cells.hstack(from_arrays({name: each[rows] for name, each in flows.items()}))


def _reported(batch: Batch, forecaster: str, result: Result) -> Ints:
    """The series that were forecast throughout, and any parts and warehouses. A bundle is counted in its parts."""
    own = batch.forecasts["ensemble" if forecaster == MOVING_AVERAGE else forecaster]
    rows = np.concatenate(
        [batch.replay.series_of(own), np.arange(own.shape[1], len(result.expired))]
    )
    return np.asarray(rows[~batch.rows["is_made"].to_numpy()[rows]])


def _labels(batch: Batch, forecaster: str, result: Result, rows: Ints) -> pl.DataFrame:
    columns = {
        "series_index": batch.rows["series_index"].to_numpy()[rows],
        **{name: result.figures[name][rows] for name in ("review_period", "lead_time")},
    }
    return from_arrays(columns, forecaster=forecaster, policy=result.policy)
