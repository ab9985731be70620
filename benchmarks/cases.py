"""The benchmark cases. Queries read the public data, whose folder replaces `{data}`."""

from dataclasses import dataclass, replace
from datetime import date


@dataclass(frozen=True)
class Case:
    inputs: dict[str, str]
    settings: dict[str, object]


def settings(keys: str, as_of: date, horizon: int, folds: int, **more: object) -> dict[str, object]:
    return {
        "series_keys": keys.split(),
        "as_of": as_of,
        "horizon": horizon,
        "backtest_folds": folds,
        **more,
    }


FRAT_ROWS = """(
    select WEEK_END_DATE as date, STORE_NUM::varchar as store_id, UPC::varchar as product_id,
        UNITS as units, SPEND as revenue, PRICE as price, BASE_PRICE as base_price,
        FEATURE as feature, DISPLAY as display, TPR_ONLY as tpr_only
    from '{data}/frat/transactions.parquet')"""
FRAT = {
    "sales": f"select date, store_id, product_id, units, revenue from {FRAT_ROWS}",
    # A product is on sale from its first week to its last, whether or not it sold in between.
    "plans": f"""
        with shelves as (
            select store_id, product_id, min(date) as first, max(date) as last
            from {FRAT_ROWS} group by all
        ),
        weeks as (from shelves cross join (select distinct date from {FRAT_ROWS}))
        select weeks.date, store_id, product_id, (weeks.date between first and last)::integer as is_open,
            if(sold.date = weeks.date, sold.price, sold.base_price) as price, sold.base_price,
            if(sold.date = weeks.date, columns(['feature', 'display', 'tpr_only']), 0)
        from weeks asof left join {FRAT_ROWS} as sold using (store_id, product_id, date)""",
    "products": "select UPC::varchar as product_id, CATEGORY as category from '{data}/frat/products.csv'",
    "stores": """
        select distinct on (STORE_ID) STORE_ID::varchar as store_id, ADDRESS_STATE_PROV_CODE as region,
            SEG_VALUE_NAME as store_type
        from '{data}/frat/stores.csv' order by STORE_ID, store_type""",
}
FRAT_OPTIONS = {"week_start": "thursday", "country": "US", "missing_periods": "unknown"}


def rossmann(stores: int) -> dict[str, str]:
    """The source lists open days only."""
    source = "'{data}/rossmann/open_days.parquet'"
    days = f"""
        from (select Date, max(Promo) as chain_promo from {source} where Date >= '2013-01-07' group by Date)
        cross join (select distinct Store from {source} where Store <= {stores})
        left join {source} using (Date, Store)
        select Date as date, Store::varchar as store_id"""
    return {
        "sales": f"{days}, ifnull(Sales, 0) as revenue",
        "plans": f"""{days}, (Sales is not null)::integer as is_open, chain_promo as promo,
            ifnull(SchoolHoliday::integer, 0) as school_holiday""",
        "stores": "select Store::varchar as store_id, StoreType as store_type from '{data}/rossmann/stores.csv'",
    }


def iowa(stores: str) -> dict[str, str]:
    lines = "'{data}/iowa/sales_*.parquet'"
    ranked = f"""select store_number, row_number() over (order by sum(sale_dollars) desc) as place
        from {lines} group by 1"""
    return {
        "sales": f"""
            select date, store_number as store_id, item_number as product_id,
                bottles_sold as units, sale_dollars as revenue
            from {lines} where store_number in (select store_number from ({ranked}) where {stores})""",
        "products": """select "Item Number"::varchar as product_id, "Category Name" as category
            from '{data}/iowa/products.csv'""",
    }


OLIST = {
    "sales": """select order_approved_at::date as date, category, 1 as units
        from '{data}/olist/item_payments.parquet' where date >= '2016-12-26' and category is not null"""
}
REVENUE = {"measure": "revenue", "country": "DE"}
IOWA_END, ROSSMANN_END = date(2022, 10, 30), date(2015, 7, 26)
STATEWIDE = Case(iowa("true"), settings("store_id category", IOWA_END, 4, 2, country="US"))

CASES = {
    "frat_category": Case(
        FRAT, settings("store_id category", date(2012, 1, 4), 4, 13, **FRAT_OPTIONS)
    ),
    "frat_product": Case(
        FRAT, settings("store_id product_id", date(2012, 1, 4), 4, 13, **FRAT_OPTIONS)
    ),
    "olist_all_categories": Case(
        OLIST, settings("category", date(2018, 8, 12), 4, 8, country="BR")
    ),
    "rossmann_weekly": Case(rossmann(1115), settings("store_id", ROSSMANN_END, 13, 8, **REVENUE)),
    "iowa_statewide": STATEWIDE,
    "iowa_tenth": replace(STATEWIDE, inputs=iowa("place % 10 = 5")),
    # Awkward shapes, cut from the same data.
    "long_horizon": Case(rossmann(100), settings("store_id", ROSSMANN_END, 39, 1, **REVENUE)),
    "holiday_weeks": Case(
        iowa("place <= 40"), settings("category", date(2022, 1, 9), 4, 3, country="US")
    ),
    "few_daily_series": Case(
        {"sales": rossmann(3)["sales"]},
        settings("store_id", ROSSMANN_END, 28, 6, grain="day", **REVENUE),
    ),
    "mostly_zeros": Case(
        iowa("place in (300, 600, 900)"),
        settings("store_id product_id", IOWA_END, 4, 4, country="US"),
    ),
}
