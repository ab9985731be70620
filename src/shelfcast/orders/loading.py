"""Loads the frames that the rules of ordering work on."""

from dataclasses import replace
from datetime import date, timedelta

import polars as pl
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.core.hierarchy import KEYS
from shelfcast.forecast import FORECAST
from shelfcast.inputs.schema import RAW_SCHEMA
from shelfcast.loading.loader import Loader
from shelfcast.loading.tables import Inputs, finished, from_rows, only_row, queries_of, settings_in
from shelfcast.orders.bundles import with_bundles
from shelfcast.orders.files import RAW_INPUTS, STAGED, Files
from shelfcast.orders.gate.faults import Gate
from shelfcast.orders.network import Network
from shelfcast.orders.reach import Reach, reach_of
from shelfcast.orders.sent.lines import STORED

#: An acceptance is undone with its run.
ACCEPTANCES = """
    from shelfcast_history.acceptances
    anti join (from shelfcast_history.runs where status = 'withdrawn') using (run_id)
"""
#: Each line as it was last stored.
STORED_SENT_ORDERS = f"""
    select {", ".join(STORED)} from shelfcast_history.sent_orders where is_demo = {{is_demo}}
    qualify row_number() over (partition by order_number, line_id order by stored_at desc) = 1
    order by stored_at, order_number, line_id
"""
#: The mean over the partitions, rounded so that the order of adding them does not matter.
PERSISTENCE = f"""
    select forecaster, origin_index, periods_apart, round(avg(correlation), 6) as correlation
    from ({FORECAST.query("persistence")}) group by all
"""
#: A total that is stamped this long before a count may still cover days after it.
LONGEST_TOTAL = timedelta(weeks=6)
#: A coming price of this many times the usual one, or as much smaller, is a slip.
MOST_PRICE_TIMES = 5


def order_reach(session: DuckDBPyConnection, **inputs: DuckDBPyRelation) -> pa.Table:
    return finished(from_rows(Reach, [reach_of(load_files(session, inputs))]))


def order_loader(session: DuckDBPyConnection, inputs: Inputs) -> Loader:
    return Loader(session, inputs).also_reading(
        {"forecasts": FORECAST.query("forecasts"), "persistence": PERSISTENCE}
    )


def load_files(session: DuckDBPyConnection, inputs: Inputs) -> Files:
    queries = queries_of(inputs)
    wanted = {name: queries[name] for name in STAGED}
    wanted |= {name: f"from {RAW_SCHEMA}.{name}" for name in RAW_INPUTS}
    settings = settings_in(session.sql(queries["checked_settings"]))
    wanted["stored_sent_orders"] = STORED_SENT_ORDERS.format(is_demo=settings.is_demo)
    return Files.of(
        settings, {name: frame_of(session.sql(query)) for name, query in wanted.items()}
    )


def load_gate(loader: Loader) -> Gate:
    points = loader.relation("int_stock_points").join(
        loader.relation("int_series_facts"), "series_index", "left"
    )
    ranges = loader.relation("int_series_products").filter("is_stocked")
    network = Network(
        files=load_files(loader.session, loader.queries),
        points=frame_of(points.order("series_index")),
        ranges=frame_of(ranges.select("* exclude (is_own, is_stocked, product_name, store_name)")),
        period_starts=loader.dates[: loader.periods].tolist(),
        last_sale_on=only_row(loader.relation("int_sales_end"))["last_day"],
    )
    if not network.unplaced_stock.is_empty():
        keys = ", ".join(dict.fromkeys(loader.settings.series_keys))
        outside = f"date < '{network.period_starts[0]}' or date >= '{loader.dates[loader.periods]}'"
        sold = (
            loader.relation("stg_sales")
            .filter(outside)
            .aggregate(f"{keys}, max(date) as last_sold_on")
        )
        network = replace(network, sold_in_part_periods=frame_of(sold))
    return Gate(
        with_bundles(network),
        frame_of(loader.relation("int_sales_faults")),
        frame_of(loader.session.sql(ACCEPTANCES)),
    )


def load_last(loader: Loader, network: Network, model: str) -> pl.DataFrame:
    """int_last_published or int_last_trusted. What a part has `sold_since` includes what went into bundles."""
    rows = frame_of(loader.relation(model))
    if "series_index" not in rows.columns:
        rows = rows.join(network.points.select("series_id", "series_index"), "series_id", "left")
    return network.with_usage(rows, "sold_since", in_warehouses=True)


def load_published(loader: Loader, arriving_from: date) -> pl.DataFrame:
    lines = loader.relation("int_published_orders").filter(f"arrives_on >= '{arriving_from}'")
    return frame_of(lines)


def load_sales_since_counts(loader: Loader, network: Network) -> pl.DataFrame:
    """None unless a count is older than the last sale, as reading the lines is slow."""
    oldest = min(
        network.stock_rows["counted_on"].drop_nulls().unique(), default=network.last_sale_on
    )
    is_needed = f"date >= '{oldest - LONGEST_TOTAL}'" if oldest < network.last_sale_on else "false"
    query = f"""
        select {", ".join(KEYS)}, date, sales_grain, sum(units)::double as units
        from ({loader.queries["stg_sales"]}) join ({loader.queries["int_sales_grains"]}) using (channel)
        where {is_needed} group by all order by all
    """
    return frame_of(loader.session.sql(query))


def load_plan_ends(loader: Loader) -> pl.DataFrame:
    """The last day that the plans give for each set of keys."""
    return frame_of(
        loader.session.sql(f"""
        select {", ".join(KEYS)}, max(date) as planned_until from ({loader.queries["stg_drivers"]})
        where input = 'plans' and exists (from {RAW_SCHEMA}.stock) group by all
    """)
    )


def load_bad_plans(loader: Loader, network: Network) -> pl.DataFrame:
    """The rows of the plans and overrides that are still to come, and cannot be used."""
    keys = ", ".join(f"nullif({key}, '') as {key}" for key in KEYS)
    is_coming = f"coalesce(date > '{network.origin}', true)"
    return frame_of(
        loader.session.sql(f"""
        with prices as (
            select *, median(value) filter (value > 0) over (partition by name, {", ".join(KEYS)}) as usual
            from ({loader.queries["stg_drivers"]})
            where input = 'plans' and name in ('price', 'base_price') and exists (from {RAW_SCHEMA}.stock)
        )
        select file, line, {keys}, format('{{}} is {{:g}}, and is usually {{:g}}', name, value, usual) as problem
        from prices
        where {is_coming} and value not between usual / {MOST_PRICE_TIMES} and usual * {MOST_PRICE_TIMES}
        union all
        select file, line, {keys}, problem from {RAW_SCHEMA}.plans where outcome = 'rejected' and {is_coming}
        union all
        select file, line, {keys}, coalesce(problem, 'forecast is negative') from {RAW_SCHEMA}.overrides
        where (outcome = 'rejected' or forecast < 0) and {is_coming}
        order by all
    """)
    )


def frame_of(relation: DuckDBPyRelation) -> pl.DataFrame:
    return pl.DataFrame(relation.pl())
