"""Replays the stock policies for every forecaster and scenario, a batch of series at a time."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import polars as pl
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.core.arrays import Ints
from shelfcast.loading.loader import Loader
from shelfcast.loading.tables import arrays, forecasters_in, from_arrays, queries_in, stack
from shelfcast.loading.tasks import through
from shelfcast.orders.policy.corrections import Correction
from shelfcast.orders.policy.ledger import Ledger
from shelfcast.orders.policy.moving_average import ByMovingAverage, Tuning
from shelfcast.orders.policy.replay import Result, padded
from shelfcast.orders.policy.rules import RECOMMENDED_FOR, ByForecast
from shelfcast.orders.policy.textbook import SEARCH_SERIES
from shelfcast.orders.tables.batches import Batch, Loader
from shelfcast.orders.tables.chains import linked_batches
from shelfcast.runtime.turns import one_heavy_step
from shelfcast.runtime.work_folder import Part, Rows, gathered

LABELS = {
    "series_index": pl.Int64, "forecaster": pl.String, "policy": pl.String,
    "review_period": pl.Int64, "lead_time": pl.Int64,
}  # fmt: skip
FIGURES = (
    "demand_units", "sold_units", "lost_units", "excess_units", "fill_rate", "cycle_count",
    "cycle_service_level", "orders_placed", "average_stock", "turnover", "service_level",
    "safety_stock", "top_up_factor", "expired_units", "average_window", "cover_factor",
)  # fmt: skip
FLOWS = (*Ledger._fields, "expired")
NO_RESULTS = pl.DataFrame(schema=LABELS | dict.fromkeys(FIGURES, pl.Float64))
NO_LEDGERS = pl.DataFrame(
    schema=LABELS | {"period_index": pl.Int64} | dict.fromkeys(FLOWS, pl.Float64)
)
NO_CORRECTIONS = pl.DataFrame(
    schema={"series_index": pl.Int64, "bias": pl.Float64, "spread": pl.Float64}
)
MOVING_AVERAGE = "moving_average"
#: By forecaster, and then by the period of the review.
Corrections = dict[str, dict[int, Correction]]


@one_heavy_step
def simulate(
    session: DuckDBPyConnection,
    training_set: DuckDBPyRelation,
    forecasts: DuckDBPyRelation,
    replay_set: DuckDBPyRelation,
) -> Rows:
    loader = Loader(session, training_set)
    settings = loader.settings
    is_wanted = settings.measure == "units" and loader.folds.scored
    series = _never_slow(loader) if is_wanted else np.empty(0, int)
    if not len(series):
        return stack(result=[NO_RESULTS], ledger=[NO_LEDGERS], correction=[NO_CORRECTIONS])

    queries = queries_in(replay_set) | {"int_forecasts": forecasts.sql_query()}
    loader = Loader(queries, forecasters_in(forecasts))
    sample = loader.load(loader.of(_to_learn_from(series, session, queries)))
    factors = {name: sample.replay.top_up_factors(own) for name, own in sample.forecasts.items()}
    tuning = sample.replay.moving_average()
    # The last is today's.
    reviews = range(sample.replay.periods.start, loader.periods + 1)
    every = max(settings.review_period, loader.periods_in.cycle)
    corrections = {
        name: sample.track_record(name).corrections(reviews, every)
        for name in RECOMMENDED_FOR
        if name in sample.forecasts
    }

    cells = loader.periods + len(loader.folds.origins) * settings.horizon
    batches = linked_batches(session, queries["int_series_terms"], series, cells // 2, settings)
    replay = partial(_replay, loader, factors, corrections, tuning)
    return gathered(session, through("stock simulation", loader, batches, replay, queries.values()))


def _replay(
    loader: Loader,
    factors: dict[str, dict[int, float]],
    corrections: Corrections,
    tuning: Tuning,
    partition: Loader,
) -> Part:
    batch = loader.load(partition)
    runs = [
        (name, batch.replay.result(run))
        for name, own in batch.forecasts.items()
        for run in batch.replay.textbook(own, factors[name])
    ]
    runs += _through_chain(batch, corrections, tuning) if corrections else []
    results = [_result(batch, name, run) for name, run in runs]
    ledgers = [_ledger(batch, name, run) for name, run in runs if name == "ensemble"]
    today = _for_today(batch, corrections)
    return partition.part(
        stack(result=[NO_RESULTS, *results], ledger=[NO_LEDGERS, *ledgers], correction=[today])
    )


def _never_slow(loader: Loader) -> Ints:
    """Policies are compared by forecaster, so the slow movers, which few forecast, are left out."""
    slow = loader.relation("feat_activity").filter(
        f"is_slow_mover and period_index in {loader.folds.scored}"
    )
    series = loader.relation("int_series").select("series_index as node_index")
    return arrays(series.join(slow, "node_index", "anti").order("node_index"))["node_index"]


def _to_learn_from(series: Ints, session: DuckDBPyConnection, queries: dict[str, str]) -> Ints:
    """An even sample. Sales that are at fault must not move the other series' orders."""
    withheld = session.sql(queries["int_withheld_orders"])
    faulty = arrays(withheld.filter("has_bad_sales").select("series_index"))
    sound = np.setdiff1d(series, faulty["series_index"])
    series = sound if len(sound) else series
    return series[:: len(series) // SEARCH_SERIES + 1]


def _through_chain(
    batch: Batch, corrections: Corrections, tuning: Tuning
) -> Iterator[tuple[str, Result]]:
    """The policies that keep to the chain's own terms, each with its forecaster."""
    chain, replay = batch.chain, batch.replay
    for name, own in corrections.items():
        result = replay.through(
            chain,
            "recommended",
            ByForecast(chain, batch.views_of(name, own)),
            batch.lead_time_draws,
        )
        result.figures["service_level"] = chain.terms.service_level
        yield name, result
    rule = ByMovingAverage(
        chain, padded(replay.sales_seen, len(chain)), replay.periods.start, tuning
    )
    result = replay.through(chain, MOVING_AVERAGE, rule, batch.lead_time_draws)
    result.figures["average_window"], result.figures["cover_factor"] = (
        np.full(len(chain), each, float) for each in tuning
    )
    yield MOVING_AVERAGE, result


def _for_today(batch: Batch, corrections: Corrections) -> pl.DataFrame:
    if "ensemble" not in corrections:
        return NO_CORRECTIONS
    today = corrections["ensemble"][batch.partition.periods]
    spread = today.spread * batch.track_record("ensemble").steadiness(batch.partition.periods - 1)
    return batch.rows.select("series_index", bias=today.bias, spread=pl.Series(spread)).cast(
        NO_CORRECTIONS.schema
    )


def _result(batch: Batch, forecaster: str, result: Result) -> pl.DataFrame:
    rows, figures = (
        _reported(batch, forecaster, result),
        result.figures | {"expired_units": result.expired.sum(1)},
    )
    columns = from_arrays({name: figures[name][rows] for name in FIGURES if name in figures})
    return _labels(batch, forecaster, result, rows).hstack(columns)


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
    """The series that were forecast throughout, and any warehouses."""
    own = batch.forecasts["ensemble" if forecaster == MOVING_AVERAGE else forecaster]
    return np.concatenate(
        [batch.replay.series_of(own), np.arange(own.shape[1], len(result.expired))]
    )


def _labels(batch: Batch, forecaster: str, result: Result, rows: Ints) -> pl.DataFrame:
    columns = {
        "series_index": batch.rows["series_index"].to_numpy()[rows],
        **{name: result.figures[name][rows] for name in ("review_period", "lead_time")},
    }
    return from_arrays(columns, forecaster=forecaster, policy=result.policy)
