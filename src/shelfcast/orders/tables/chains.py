"""The chain that orders are planned for, from its rows, in batches that need nothing from each other."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from functools import cache

import numpy as np
import polars as pl
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from shelfcast.core import Calendar
from shelfcast.core.arrays import Bools, Floats, Ints
from shelfcast.loading.loader import Loader
from shelfcast.loading.tables import only_row
from shelfcast.orders.policy.chain import Chain, Timetable, Transfers
from shelfcast.orders.policy.clock import Clock
from shelfcast.orders.policy.recipes import Recipes
from shelfcast.orders.policy.stock import Stock
from shelfcast.orders.policy.views import correlation_of_stores
from shelfcast.orders.tables.outlooks import CELLS_PER_BATCH, terms_in
from shelfcast.settings import Settings

#: However few the rows, they are cut into batches of this many, so that several cores have work.
FEW_ROWS, FEW_BATCHES = 200, 8
#: No plan looks further than this, and a mistyped year must not lengthen every array.
FURTHEST_CLOSURE_DAYS = 1_000


def linked_batches(
    whole: pl.DataFrame, cells_per_row: int, settings: Settings
) -> list[pl.DataFrame]:
    """A warehouse, a recipe, a minimum, transfers or a budget keep rows together, in their order."""
    if settings.order_budget is not None or whole.is_empty():
        return [whole] if len(whole) else []

    rows = whole.select("series_index", "lead_time", unit=_linked(whole)).with_row_index()
    # A long lead time lengthens the arrays of its whole batch, so such rows go together, and last.
    is_far = pl.col("lead_time").max().over("unit") > Calendar.from_settings(settings).year
    rows = rows.with_columns(is_far=is_far).sort("is_far", "unit", "series_index")

    cells = (cells_per_row + rows["lead_time"].to_numpy().astype(int)).cumsum()
    count = max(cells[-1] // CELLS_PER_BATCH, min(len(rows) // FEW_ROWS, FEW_BATCHES - 1)) + 1
    batch = pl.Series((cells - 1) * count // cells[-1])
    rows = rows.with_columns(batch=batch).with_columns(pl.col("batch").first().over("unit"))
    return [whole[each["index"].sort()] for each in rows.partition_by("batch", "is_far")]


def _linked(rows: pl.DataFrame) -> pl.Series:
    """A number that is the same for rows which have to be planned together."""
    has_minimum = pl.col("min_order_value") > 0
    first_line = pl.when(has_minimum).then(
        pl.col("series_index").min().over("purchase", has_minimum)
    )
    first_store = pl.when(pl.col("transfer_group").is_not_null()).then(
        pl.min("series_index").over("transfer_group")
    )
    parts = pl.col("parts").list.eval(pl.element().struct.field("part_index")).fill_null([])
    pairs = rows.select(
        "series_index", other=pl.concat_list("source_index", first_line, first_store, parts)
    ).explode("other")
    pairs = pairs.filter(pl.col("other").is_in(rows["series_index"].implode()))
    ends = tuple(
        np.searchsorted(rows["series_index"].to_numpy(), each.to_numpy()) for each in pairs
    )
    graph = coo_array((np.ones(len(pairs)), ends), shape=(len(rows), len(rows)))
    return pl.Series(connected_components(graph, directed=False)[1])


def clock_for(rows: pl.DataFrame, first: date, periods: int, loader: Loader, today: int) -> Clock:
    """For orders that are placed within `periods` of `first`, with room for all that they look ahead to."""
    calendar = loader.periods_in
    weekday_sales = np.array(only_row(loader.relation("int_sales_end"))["weekday_sales"])
    slowest = pl.col("lead_periods") + pl.col("lead_days").list.max() * calendar.year / 360
    cycle = (
        rows.select((slowest + pl.col("review_period")).max().ceil()).item()
        + 2 * calendar.cycle
        + 1
    )
    tiers = 1 + rows["is_warehouse"].any()
    shut = np.diff(_closures(rows, first)).sum((1, 2)).max() / calendar.mean_days
    count = periods + int(tiers * cycle + np.ceil(shut)) + calendar.quarter + calendar.month + 1
    starts = np.array([(calendar.period_of(first, at) - first).days for at in range(count + 1)])
    return Clock(starts, first.weekday(), weekday_sales, today)


def chain_in(rows: pl.DataFrame, clock: Clock, first: date, resumes: Ints | int = 0) -> Chain:
    """The rows are in the order of their series_index, and `first` is the clock's day 0."""
    draws = rows["lead_days"].list.len().to_numpy().astype(int)[:, None]
    in_turn = np.arange(draws.max()) * draws // draws.max()
    lead_days = rows["lead_days"].explode().to_numpy()[draws.cumsum()[:, None] - draws + in_turn]
    order_days = rows.select(
        pl.col("order_days").list.contains(day).alias(str(day)) for day in range(7)
    )
    timetable = Timetable(
        rows["lead_periods"].to_numpy(),
        lead_days,
        rows["review_period"].to_numpy(),
        order_days.to_numpy(),
        np.broadcast_to(resumes, len(rows)),
        _closures(rows, first),
    )
    source = rows["source_index"].fill_null(-1).to_numpy()
    return Chain(
        clock,
        terms_in(rows),
        timetable,
        shelf_life=rows["shelf_life"].to_numpy(),
        source=np.where(source < 0, -1, np.searchsorted(rows["series_index"].to_numpy(), source)),
        purchase=rows["purchase"].rank("dense").to_numpy().astype(int) - 1,
        min_order_value=rows["min_order_value"].to_numpy(),
        unit_cost=rows["unit_cost"].to_numpy(),
        price_breaks=_side_by_side(rows["price_breaks"], pl.all(), np.inf),
        recipes=recipes_in(rows),
    )


def with_transfers(
    chain: Chain, rows: pl.DataFrame, settings: Settings, first: date | None = None
) -> Chain:
    """With `first`, the clock's day 0, the rows say what they have moved lately."""
    if not (given := settings.store_transfers) or not rows["transfer_group"].count():
        return chain
    transfers = Transfers.none(len(rows))._replace(
        group=rows["transfer_group"].fill_null(-1).to_numpy(),
        days=given.days,
        cost_per_unit=given.cost_per_unit,
    )
    if first:
        gives, takes = (days_from(rows[name], first) for name in ("gives_from", "takes_from"))
        transfers = transfers._replace(gives_from=gives, takes_from=takes)
    return replace(chain, transfers=transfers)


def days_from(days: pl.Series, first: date) -> Ints:
    """0 for a day that is past, or null."""
    return (days.fill_null(first) - first).dt.total_days().clip(0).to_numpy()


def recipes_in(rows: pl.DataFrame) -> tuple[Recipes, ...]:
    indices = rows["series_index"]
    links = (
        rows.select("depth", "parts").with_row_index().drop_nulls().explode("parts").unnest("parts")
    )
    links = links.filter(pl.col("part_index").is_in(indices.implode())).sort(
        "depth", "index", "part_index"
    )
    return tuple(
        Recipes(
            layer["index"].to_numpy().astype(int),
            np.searchsorted(indices.to_numpy(), layer["part_index"].to_numpy()),
            layer["quantity"].to_numpy(),
        )
        for layer in links.partition_by("depth")
    )


def _closures(rows: pl.DataFrame, first: date) -> Ints:
    days = (pl.all() - first).dt.total_days().clip(0, FURTHEST_CLOSURE_DAYS)
    return _side_by_side(rows["closures"], days, 0).astype(int)


def _side_by_side(pairs: pl.Series, figures: pl.Expr, otherwise: float) -> Floats:
    """[rows, the longest list, 2] from lists of structs with two fields."""
    lengths = pairs.list.len().fill_null(0).to_numpy()
    grid = np.full((len(pairs), lengths.max(initial=0), 2), otherwise, float)
    listed = pairs.drop_nulls().explode().drop_nulls().struct.unnest()
    grid[np.arange(grid.shape[1]) < lengths[:, None]] = listed.select(figures).to_numpy()
    return grid


def stock_in(rows: pl.DataFrame, chain: Chain, is_counted: Bools) -> Stock:
    """What is on order with no date arrives evenly over the lead time, a lot in each period."""
    clock = chain.clock
    on_hand, in_date, undated = (
        rows[name].fill_null(0).cast(pl.Float64).to_numpy() * is_counted
        for name in ("on_hand", "in_date", "undated_units")
    )
    stock = Stock.of(on_hand, clock.starts[-1] - clock.today)._replace(
        in_date=np.maximum(in_date, on_hand)
    )
    lots = rows.with_row_index().filter(is_counted).select("index", "lots").drop_nulls()
    lots = lots.explode("lots").drop_nulls().unnest("lots")
    for events, day in (
        (stock.arriving, pl.col("arrives")),
        (stock.expiring, pl.col("expires") - 1),
    ):
        due = lots.filter(day < len(events)).select(day.cast(pl.Int64), "index", "units")
        days, own, units = (column.to_numpy() for column in due)
        np.add.at(events, (days, own), units)

    lot_count = np.maximum(chain.terms.lead_time, 1)
    for period in range(lot_count[undated > 0].max(initial=0)):
        arrival = np.full(len(chain), max(clock.starts[period] - clock.today, 0))
        stock.expect(
            undated / lot_count * (period < lot_count), arrival, arrival + chain.shelf_life
        )
    return stock


def correlations_in(
    partition: Loader, rows: pl.DataFrame, chain: Chain, name: str
) -> Callable[[int], Floats]:
    """From the index of a period to what was known of each warehouse's stores when it ended."""
    if not rows["is_series"].gather(chain.stores).any():
        return lambda _: np.zeros(len(chain))
    outcomes, [[made]] = (
        partition.unconstrained,
        partition.forecasts(partition.rows("forecasts"), [name], "forecast"),
    )
    selling = chain.stores[rows["is_series"].to_numpy()[chain.stores]]
    stores = np.searchsorted(partition.indices, rows["series_index"].to_numpy()[selling])
    errors = (outcomes.actual - made)[:, stores]

    @cache
    def known_by(period: int) -> Floats:
        known = np.where(outcomes.known_by(period), errors, np.nan)
        return correlation_of_stores(known, chain.source[selling], len(chain))

    return known_by
