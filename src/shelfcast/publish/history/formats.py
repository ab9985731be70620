"""The history's tables, and the way from each older format to today's.

To change them, raise FORMAT, add to LAYOUT, and add the old format to tests/released.
"""

from duckdb import CatalogException, DuckDBPyConnection

from shelfcast.errors import UserError
from shelfcast.runtime.sql import transaction

FORMAT = 5
#: The stored tables, each with the columns that tell its rows apart.
TABLES = {
    "forecasts": "run_id, series_id, period_start",
    "runs": "run_id",
    "orders": "run_id, series_id",
    "acceptances": "run_id, finding, subject",
    "sent_orders": "stored_at, order_number, line_id",
}
#: It can be run on any older format.
LAYOUT = """
    create schema if not exists shelfcast_history;
    create table if not exists shelfcast_history.forecasts (
        series_id varchar, store_id varchar, region varchar, channel varchar, category varchar,
        product_id varchar, series_keys varchar, measure varchar, grain varchar, origin date,
        period_start date, horizon integer, forecast double, p05 double, p10 double, p50 double,
        p90 double, p95 double, final_forecast double, actual double, backtest_mae double,
        backtest_rmse double, run_id varchar, made_at timestamp, is_demo boolean,
        format_version integer
    );
    create table if not exists shelfcast_history.runs (
        run_id varchar, started_at timestamp, seconds double, status varchar, is_demo boolean,
        first_period date, origin date, series_count bigint, settings varchar, versions varchar,
        timings varchar
    );

    -- Format 2 has the other deciles, and can hold several runs for one series and origin.
    alter table shelfcast_history.forecasts add column if not exists p20 double;
    alter table shelfcast_history.forecasts add column if not exists p30 double;
    alter table shelfcast_history.forecasts add column if not exists p40 double;
    alter table shelfcast_history.forecasts add column if not exists p60 double;
    alter table shelfcast_history.forecasts add column if not exists p70 double;
    alter table shelfcast_history.forecasts add column if not exists p80 double;

    -- Format 3 has orders and acceptances, and what it takes to say why a forecast has changed.
    alter table shelfcast_history.forecasts add column if not exists usual_sales double;
    alter table shelfcast_history.forecasts add column if not exists plan_effect double;
    alter table shelfcast_history.runs add column if not exists last_sale_on date;
    create table if not exists shelfcast_history.orders (
        series_id varchar, store_id varchar, region varchar, channel varchar, category varchar,
        product_id varchar, grain varchar, origin date, order_quantity bigint, order_value double,
        supplier varchar, arrives_on date, withheld_for varchar, expected_demand double,
        order_up_to double, on_hand double, on_order double, counted_on date, counted_units double,
        review_period integer, lead_time integer, service_level double, pack_size bigint,
        min_order bigint, exact_order_quantity double, supplied_by varchar, transfer_quantity double,
        is_warehouse boolean, run_id varchar, made_at timestamp, is_demo boolean
    );
    create table if not exists shelfcast_history.acceptances (
        finding varchar, subject varchar, origin date, run_id varchar, accepted_at timestamp
    );

    -- Format 4 has the calendar. The default also serves rows that are restored from an older export.
    alter table shelfcast_history.forecasts add column if not exists calendar varchar default 'gregorian';
    alter table shelfcast_history.orders add column if not exists calendar varchar default 'gregorian';

    -- Format 5 has true quantities, what the gate compares, the findings that each run showed, and what was sent.
    alter table shelfcast_history.orders alter order_quantity type double;
    alter table shelfcast_history.orders alter pack_size type double;
    alter table shelfcast_history.orders alter min_order type double;
    alter table shelfcast_history.runs add column if not exists findings varchar;
    alter table shelfcast_history.orders add column if not exists unit_cost double;
    alter table shelfcast_history.orders add column if not exists unit_price double;
    alter table shelfcast_history.orders add column if not exists given_pack_size double;
    alter table shelfcast_history.orders add column if not exists min_order_value double;
    alter table shelfcast_history.orders add column if not exists stated_lead_time_days double;
    alter table shelfcast_history.orders add column if not exists shelf_life_days double;
    alter table shelfcast_history.orders add column if not exists asked_service_level double;
    alter table shelfcast_history.orders add column if not exists past_sales double;
    alter table shelfcast_history.orders add column if not exists listed_supplier varchar;
    alter table shelfcast_history.orders add column if not exists planned_until date;
    alter table shelfcast_history.orders add column if not exists is_perishable boolean;
    alter table shelfcast_history.orders add column if not exists order_number varchar;
    alter table shelfcast_history.orders add column if not exists order_date date;
    alter table shelfcast_history.orders add column if not exists list_cost double;
    alter table shelfcast_history.orders add column if not exists exchange_rate double;
    alter table shelfcast_history.orders add column if not exists min_stock double;
    alter table shelfcast_history.orders add column if not exists max_stock double;
    alter table shelfcast_history.orders add column if not exists recipe_usage double;
    alter table shelfcast_history.orders add column if not exists largest_part double;
    alter table shelfcast_history.orders add column if not exists moved_in_units double;
    alter table shelfcast_history.orders add column if not exists moved_out_units double;
    alter table shelfcast_history.orders add column if not exists moved_on date;
    alter table shelfcast_history.runs add column if not exists inputs varchar[];
    create table if not exists shelfcast_history.sent_orders (
        order_number varchar, line_id varchar, store_id varchar, region varchar, channel varchar,
        category varchar, product_id varchar, supplier varchar, status varchar, state varchar,
        ordered_on date, expected_on date, received_at_origin date, units double, received_units double,
        recommended_as varchar, recommended_run_id varchar, origin date, recommended_quantity double,
        is_demo boolean, run_id varchar, stored_at timestamp
    );
"""
#: Formats 1 and 2 stored no orders, but the last run's are still in its mart.
LAST_ORDERS = """
    insert into shelfcast_history.orders by name
    select columns(lambda name: name in [
        'series_id', 'store_id', 'region', 'channel', 'category', 'product_id', 'grain', 'origin',
        'order_quantity', 'order_value', 'supplier', 'arrives_on', 'expected_demand', 'order_up_to',
        'on_hand', 'on_order', 'review_period', 'lead_time', 'service_level', 'pack_size', 'min_order',
        'run_id', 'made_at', 'is_demo'
    ]), on_hand as counted_units, order_quantity as exact_order_quantity, false as is_warehouse
    from {mart}
    inner join (
        select distinct series_id, grain, origin, run_id, made_at, is_demo from shelfcast_history.forecasts
        where run_id = (select arg_max(run_id, started_at) from shelfcast_history.runs)
    ) using (series_id)
"""


def bring_up_to_date(session: DuckDBPyConnection, orders_mart: str) -> None:
    """Creates the history or migrates it, in one transaction."""
    stored = _first_value(session, "select max(version) from shelfcast_history.format") or 0
    check_not_newer("this warehouse", stored)
    if stored == FORMAT:
        return
    has_last_orders = stored in (1, 2) and _first_value(
        session, f"select count(*) from {orders_mart}"
    )
    with transaction(session):
        session.execute(LAYOUT)
        if has_last_orders:
            session.execute(LAST_ORDERS.format(mart=orders_mart))
        session.execute(
            f"create or replace table shelfcast_history.format as select {FORMAT} as version"
        )


def check_not_newer(place: str, version: int) -> None:
    if version > FORMAT:
        raise UserError(
            f"The forecast history in {place} has format {version}, and this Shelfcast reads format {FORMAT}. "
            "Nothing was changed. Upgrade Shelfcast."
        )


def _first_value(session: DuckDBPyConnection, query: str) -> int | None:
    """None if there is no such table."""
    try:
        return int(session.execute(query).fetchall()[0][0])
    except CatalogException:
        return None
