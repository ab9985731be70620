"""The terms on which each stock point is ordered.

A stock row's terms win over its product's, those over its supplier's, and those over the settings. A
series of many products takes the longest lead time and the highest service level. It has no pack, and a
supplier only if they all share one. A warehouse takes its stores' terms in the same way.
"""

import json
from datetime import timedelta
from hashlib import md5

import polars as pl

from shelfcast.orders.cells import BY_COST, duration
from shelfcast.orders.costs import given_costs, weighed_costs
from shelfcast.orders.lead_times import real_lead_times
from shelfcast.orders.network import Network
from shelfcast.orders.transfers import groups_of
from shelfcast.settings import Settings

#: Goods that are sold by weight, and have no pack, are ordered to this much of a unit.
FINEST_WEIGHT = 0.01
#: A last day that is further off than this, such as 9999-12-31, is as good as none.
FURTHEST_END = timedelta(days=40 * 365)
USUAL_SERVICE_LEVEL = 0.95
#: Goods that keep for longer than half a year have no waste to weigh against lost sales.
LONGEST_FRESH_DAYS = 182
COSTS = ("shortage_cost", "holding_cost", "unit_cost")


def terms_of(network: Network) -> pl.DataFrame:
    """A row for each stock point, in their order."""
    of_stock = _of_stock_rows(network.stock_rows)
    of_series = _overruled(_of_products(network), of_stock)
    of_warehouses = _overruled(_of_stores(of_series), of_stock)
    stated = pl.concat(
        [of_series.drop("source_index", "mean_demand"), of_warehouses], how="diagonal_relaxed"
    )
    stated = _with_suppliers(_without_suppliers_of_bundles(stated, network), network)
    stated = stated.join(real_lead_times(stated, network), "series_index", "left")
    terms = _with_buying_terms(_as_ordered(stated, network), network)
    return terms.join(groups_of(network), "series_index", "left", maintain_order="left")


def weighted_mean(value: pl.Expr, weight: pl.Expr) -> pl.Expr:
    """A plain one where the weights are all zero."""
    known = weight.filter(value.is_not_null()).sum()
    mean = pl.when(known != 0).then((value * weight).sum() / known).otherwise(value.mean())
    return mean.round_sig_figs(10)


def _of_products(network: Network) -> pl.DataFrame:
    files, settings = network.files, network.files.settings
    suppliers = files.suppliers.select("supplier", suppliers_lead_time="lead_time")
    stocked = network.current_ranges.join(suppliers, "supplier", "left")
    stocked = stocked.sort("series_index", "product_id").with_columns(
        **given_costs(settings),
        # A supplier's counts only for the products that have none of their own.
        suppliers_lead_time=pl.when(pl.col("lead_time").is_null()).then("suppliers_lead_time"),
    )
    is_one_product = pl.len() == 1
    by_series = stocked.group_by("series_index").agg(
        _longest("lead_time", "suppliers_lead_time"),
        *(weighted_mean(pl.col(name), pl.col("units_sold")).alias(name) for name in COSTS),
        only_product=pl.when(is_one_product).then(pl.col("product_id").first()),
        supplier=pl.when(pl.col("supplier").n_unique() == 1).then(pl.col("supplier").first()),
        pack_size=pl.when(is_one_product).then(pl.col("pack_size").first()),
        min_order=pl.when(is_one_product).then(pl.col("min_order").first()).fill_null(0),
        service_level=pl.col("service_level").max(),
        is_held_at_rate=pl.col("is_held_at_rate").all(),
        has_margin=(pl.col("margin") > 0).fill_null(False).all(),
        min_stock=pl.col("min_stock").sum(),
        max_stock=pl.when(pl.col("max_stock").null_count() == 0).then(pl.col("max_stock").sum()),
        is_reordered=(pl.col("reorder") != 0).fill_null(True).any(),
        shelf_life_days=_if_all_have("shelf_life_days").min(),
        last_day_on_sale=_if_all_have("discontinued_on").max() - timedelta(1),
    )
    series = network.points.join(by_series, "series_index", maintain_order="left")
    series = series.join(
        files.stores.select("store_id", "closed_on"), "store_id", "left", maintain_order="left"
    )
    return series.with_columns(
        pl.coalesce("service_level", _usual_service_level(settings)),
        pl.min_horizontal("last_day_on_sale", "closed_on"),
        capacity=pl.when("is_held_at_rate")
        .then(0.0)
        .otherwise(pl.coalesce(settings.capacity, "mean_demand")),
    ).select(
        *by_series.columns, "capacity", "source_index", "mean_demand", "is_whole", "is_by_weight"
    )


def _of_stock_rows(rows: pl.DataFrame) -> pl.DataFrame:
    # A predecessor's terms give way to the series' own.
    newest = rows.filter(
        pl.col("supersessions") == pl.col("supersessions").min().over("series_index")
    )
    is_one_product = pl.col("product_id").drop_nulls().n_unique() <= 1
    # A product's bins share its limits.
    limits = pl.col("min_stock", "max_stock")
    of_products = newest.group_by("series_index", "product_id").agg(limits.max())
    of_series = of_products.group_by("series_index").agg(
        pl.when(limits.count() > 0).then(limits.sum())
    )
    terms = newest.group_by("series_index").agg(
        _longest("lead_time"),
        _shared("supplier"),
        pl.col("service_level").max(),
        pl.when(is_one_product).then(pl.col("pack_size", "min_order").max()),
    )
    return terms.join(of_series, "series_index")


def _of_stores(of_series: pl.DataFrame) -> pl.DataFrame:
    by_warehouse = (
        of_series.drop_nulls("source_index")
        .drop("series_index")
        .group_by(series_index="source_index")
    )
    return by_warehouse.agg(
        _longest("lead_time", "suppliers_lead_time"),
        _shared("only_product"),
        _shared("supplier"),
        *(weighted_mean(pl.col(name), pl.col("mean_demand").clip(0)).alias(name) for name in COSTS),
        pl.col("pack_size", "min_order", "service_level", "is_by_weight", "is_reordered").max(),
        pl.lit(None, pl.Float64).alias("min_stock"),
        pl.lit(None, pl.Float64).alias("max_stock"),
        pl.col("shelf_life_days", "is_whole").min(),
        pl.col("capacity").sum().round(6),
        _if_all_have("last_day_on_sale").max(),
    )


def _overruled(terms: pl.DataFrame, of_stock: pl.DataFrame) -> pl.DataFrame:
    names = of_stock.drop("series_index").columns
    both = terms.join(of_stock, "series_index", "left", suffix="_of_stock", maintain_order="left")
    is_as_products_say = (
        pl.col("lead_time_of_stock").is_null() & pl.col("supplier_of_stock").is_null()
    )
    return both.with_columns(
        *(pl.coalesce(f"{name}_of_stock", name).alias(name) for name in names),
        pl.when(is_as_products_say).then("suppliers_lead_time"),
    ).select(terms.columns)


def _without_suppliers_of_bundles(stated: pl.DataFrame, network: Network) -> pl.DataFrame:
    """A bundle is made up at once, and in any number."""
    is_made = pl.col("series_index").is_in(
        network.points.filter("is_made")["series_index"].implode()
    )
    bought = pl.col(
        "supplier", "only_product", "suppliers_lead_time", "pack_size", "min_order", "unit_cost"
    )
    at_once = duration(pl.lit(0), pl.lit(0), network.files.calendar)
    return stated.with_columns(
        pl.when(~is_made).then(bought).name.keep(),
        lead_time=pl.when(is_made).then(at_once).otherwise("lead_time"),
    )


def _with_buying_terms(terms: pl.DataFrame, network: Network) -> pl.DataFrame:
    """Those of a product hold only while it is bought from its own supplier."""
    files, is_bought = network.files, pl.col("source_index").is_null()
    breaks = (
        files.price_breaks.filter(pl.col("bad_terms").is_null())
        .group_by("product_id")
        .agg(price_breaks=pl.struct("min_units", "unit_cost"))
    )
    of_products = files.products.join(breaks, "product_id", "left").select(
        "supplier",
        "supplier_product_id",
        "buying_unit",
        "buying_unit_size",
        "price_breaks",
        only_product="product_id",
    )
    closures = files.closures.group_by("supplier").agg(closures=pl.struct("start", "stop"))
    rows = terms.join(
        of_products, ["only_product", "supplier"], "left", nulls_equal=True, maintain_order="left"
    )
    return rows.join(closures, "supplier", "left", maintain_order="left").with_columns(
        pl.when(is_bought).then(pl.col("price_breaks", "closures")).name.keep()
    )


def _with_suppliers(stated: pl.DataFrame, network: Network) -> pl.DataFrame:
    own, theirs = pl.col("lead_time"), pl.col("suppliers_lead_time")
    is_theirs_longer = theirs.struct.field("length") > own.struct.field("length")
    suppliers = network.files.suppliers.select(
        "supplier",
        "review_period",
        "order_days",
        "min_order_value",
        "currency",
        "exchange_rate",
        agreed="lead_time",
    )
    return stated.join(suppliers, "supplier", "left").with_columns(
        lead_time=pl.coalesce(
            pl.when(is_theirs_longer).then(theirs),
            own,
            theirs,
            "agreed",
            network.files.usual_lead_time,
        )
    )


def _as_ordered(stated: pl.DataFrame, network: Network) -> pl.DataFrame:
    """A warehouse's stores leave their suppliers' terms to it, but order no less often than it does."""
    settings, calendar = network.files.settings, network.files.calendar
    points = network.points.drop("is_whole", "is_by_weight").join(
        stated, "series_index", maintain_order="left"
    )
    of_warehouses = stated.select(
        source_index="series_index", warehouses_review_period="review_period"
    )
    points = points.join(of_warehouses, "source_index", "left", maintain_order="left")
    points = points.join(network.files.routes, "store_id", "left", maintain_order="left")

    is_bought = pl.col("supplied_by").is_null()
    stated_time = pl.when(is_bought).then("lead_time").otherwise("transit_time").struct
    real_days = pl.when(is_bought).then("real_days")
    lead_periods = pl.when(real_days.is_null()).then(stated_time.field("periods")).otherwise(0)
    lead_days = pl.coalesce(real_days, pl.concat_list(stated_time.field("days")))
    no_pack = pl.when("is_by_weight").then(FINEST_WEIGHT).otherwise(1.0)
    return points.select(
        *(
            "series_index",
            "source_index",
            "is_warehouse",
            "is_warehouse_sales",
            "supplier",
            "only_product",
        ),
        *("unit_cost", "unit_price", "capacity", "is_whole", "currency", "exchange_rate"),
        *("is_series", "is_made", "parts", "depth"),
        **weighed_costs(calendar),
        given_pack_size="pack_size",
        stated_lead_time_days=stated_time.field("length"),
        receipt_count=pl.when(is_bought).then("receipt_count"),
        lead_periods=lead_periods,
        lead_days=lead_days,
        lead_time=(lead_periods + lead_days.list.mean() / calendar.mean_days - 1e-9)
        .ceil()
        .cast(pl.Int64),
        review_period=pl.when(is_bought)
        .then(pl.col("review_period").fill_null(settings.review_period))
        .otherwise(pl.min_horizontal("warehouses_review_period", settings.review_period)),
        order_days=pl.when(is_bought).then("order_days").fill_null([]),
        pack_size=pl.when(~pl.col("is_warehouse_sales")).then("pack_size").fill_null(no_pack),
        min_order=pl.when(is_bought).then("min_order").fill_null(0),
        min_order_value=pl.when(is_bought).then("min_order_value").fill_null(0),
        min_stock=pl.when(~pl.col("is_warehouse_sales")).then("min_stock").fill_null(0),
        max_stock=pl.when(~pl.col("is_warehouse_sales")).then("max_stock").fill_null(float("inf")),
        # A store goes on drawing on its warehouse until that is empty.
        is_reordered=pl.col("is_reordered") | ~is_bought | pl.col("is_made"),
        purchase=_purchases(points),
        service_level=pl.col("service_level").replace(BY_COST, None),
        shelf_life=pl.col("shelf_life_days").fill_null(float("inf")),
        periods_left=_periods_left(points["last_day_on_sale"], network),
    )


def _purchases(points: pl.DataFrame) -> pl.Series:
    """A digest that tells apart the orders to one supplier for one destination."""
    pairs = points.select("supplier", "store_id")
    distinct = pairs.unique()
    texts = (
        json.dumps(pair, separators=(",", ":"), ensure_ascii=False) for pair in distinct.rows()
    )
    digests = pl.Series(
        [int(md5(text.encode()).hexdigest()[:12], 16) for text in texts], dtype=pl.Int64
    )
    numbered = distinct.with_columns(purchase=digests)
    return pairs.join(numbered, pairs.columns, "left", nulls_equal=True, maintain_order="left")[
        "purchase"
    ]


def _periods_left(last_days: pl.Series, network: Network) -> pl.Series:
    calendar, origin = network.files.calendar, network.origin
    days = last_days.drop_nulls().unique()
    left = [calendar.periods_between(origin, min(day, origin + FURTHEST_END)) for day in days]
    return last_days.replace_strict(days, left, default=float("inf"), return_dtype=pl.Float64)


def _usual_service_level(settings: Settings) -> pl.Expr:
    level = settings.service_level
    if level is None:
        is_fresh = pl.col("shelf_life_days") <= LONGEST_FRESH_DAYS
        return pl.when(is_fresh, "has_margin").then(BY_COST).otherwise(USUAL_SERVICE_LEVEL)
    if isinstance(level, dict):
        return pl.col("abc_class").replace_strict(
            level, default=USUAL_SERVICE_LEVEL, return_dtype=pl.Float64
        )
    return pl.lit(BY_COST if level == "cost" else level)


def _longest(*durations: str) -> pl.Expr:
    return pl.col(*durations).drop_nulls().sort().last()


def _shared(name: str) -> pl.Expr:
    """The one value of those rows that have any."""
    return pl.when(pl.col(name).drop_nulls().n_unique() == 1).then(pl.col(name).min())


def _if_all_have(name: str) -> pl.Expr:
    return pl.col(name).filter(pl.col(name).null_count() == 0)
