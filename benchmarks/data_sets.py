"""Each public data set as Shelfcast's inputs. In the queries, its folder replaces `{data}`."""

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


#: Frat has no stock or suppliers. These are synthetic: one warehouse, and terms for each manufacturer.
FRAT_CHAIN = FRAT | {
    "stores": f"""
        select *, 'DC' as supplied_by, 1 as transit_time from ({FRAT["stores"]})
        union all by name select 'DC' as store_id""",
    "products": f"""
        select * from ({FRAT["products"]})
        join (select UPC::varchar as product_id, MANUFACTURER as supplier from '{{data}}/frat/products.csv')
            using (product_id)
        join (select product_id, round(0.7 * median(base_price), 2) as unit_cost from {FRAT_ROWS} group by all)
            using (product_id)""",
    "suppliers": """
        select supplier, 7 * (1 + row_number() over (order by supplier) % 3) as lead_time_days, 5000 as min_order_value
        from (select distinct MANUFACTURER as supplier from '{data}/frat/products.csv')""",
    "stock": f"""
        select coalesce(store_id, 'DC') as store_id, product_id, round(sum(units) / 4) as on_hand
        from {FRAT_ROWS} where date > '2011-11-09' group by grouping sets ((store_id, product_id), product_id)""",
}


def rossmann(stores: int = 1115, since: str = "2013-01-07") -> dict[str, str]:
    """The source lists open days only."""
    source = "'{data}/rossmann/open_days.parquet'"
    days = f"""
        from (select Date, max(Promo) as chain_promo from {source} where Date >= '{since}' group by Date)
        cross join (select distinct Store from {source} where Store <= {stores})
        left join {source} using (Date, Store)
        select Date as date, Store::varchar as store_id"""
    return {
        "sales": f"{days}, ifnull(Sales, 0) as revenue",
        "plans": f"""{days}, (Sales is not null)::integer as is_open, chain_promo as promo,
            ifnull(SchoolHoliday::integer, 0) as school_holiday""",
        "stores": """select Store::varchar as store_id, StoreType as store_type, Assortment as assortment
            from '{data}/rossmann/stores.csv'""",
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
PASTA = {"sales": "from '{data}/pasta/sales.parquet'"}
WALMART = {
    # As in fev-bench, a series needs two horizons of sales and a week more.
    "sales": """
        select Date as date, Store::varchar as store_id, Dept::varchar as category, Weekly_Sales as revenue
        from '{data}/walmart/sales.parquet'
        semi join (
            select Store, Dept from '{data}/walmart/sales.parquet' group by all having count(*) > 2 * 39
        ) using (Store, Dept)""",
    "plans": """select Store::varchar as store_id, IsHoliday::integer as is_holiday, * exclude (Store, IsHoliday)
        from '{data}/walmart/features.parquet'""",
    "stores": """select Store::varchar as store_id, Type as store_type, Size as size
        from '{data}/walmart/stores.parquet'""",
}


def frat_stores(*stores: int, with_plans: bool) -> dict[str, str]:
    chosen = f"where store_id::integer in {stores}"
    inputs = FRAT | {name: f"from ({FRAT[name]}) {chosen}" for name in ("sales", "plans")}
    return {name: query for name, query in inputs.items() if with_plans or name != "plans"}


def m5(file: str, rows: str) -> dict[str, str]:
    """The source has zeros from before a product was on sale, which are left out."""
    source = f"(from '{{data}}/m5/{file}.parquet' where {rows})"
    starts = f"(select store_id, product_id, min(date) as start from {source} where units > 0 group by all)"
    return {
        "sales": f"""select * exclude (start) from {source} join {starts} using (store_id, product_id)
            where date >= start""",
        "plans": f"from '{{data}}/m5/weekly_prices.parquet' semi join {starts} using (store_id, product_id)",
        "products": "select product_id, department as category from '{data}/m5/products.parquet'",
    }


ONLINE_RETAIL = {
    "sales": "select date, 'Web' as store_id, product_id, units, revenue from '{data}/online_retail/sales.parquet'"
}
