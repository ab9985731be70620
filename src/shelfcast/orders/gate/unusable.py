"""Rows and cells that cannot be used. No default stands in for one: the lines that it bears on are withheld."""

from collections.abc import Iterator

import polars as pl

from shelfcast.core.hierarchy import ALL, KEYS
from shelfcast.inputs.conversions import BASE_UNIT
from shelfcast.orders.findings.finding import PLACE
from shelfcast.orders.gate.found import figure
from shelfcast.orders.network import LABEL, Network

#: A file holds two counts if this share of its rows repeat the keys of others, and those all come last.
REPEATED_SHARE = 0.4
#: A barcode as Excel rounds it.
ROUNDED_KEY = r"(?i)^\d([.,]\d+)?e\+\d\d$"


def unusable(
    network: Network, terms: pl.DataFrame, bad_plans: pl.DataFrame
) -> Iterator[pl.DataFrame]:
    """`bad_plans` are rows of the plans and overrides, with their keys and a `problem`."""
    files = network.files
    for rows, problem in (
        (files.products.select("product_id", "file", "line", "bad_terms"), pl.col("bad_terms")),
        (files.stores.select("store_id", "file", "line", "bad_terms"), pl.col("bad_terms")),
        (files.suppliers, pl.col("bad_terms")),
        (files.price_breaks, pl.col("bad_terms")),
        (files.components, pl.col("bad_terms")),
        (_repeated_parts(files.components), pl.lit("its recipe has this component twice")),
        (
            files.closure_rows.filter(pl.col("end_date") < pl.col("start_date")),
            pl.lit("it ends before it starts"),
        ),
        (
            files.other_listings,
            pl.format("it is listed in line {} too, with other terms", "first_line"),
        ),
        (_unread(network), pl.col("problem")),
        (files.deliveries.filter(pl.col("units") < 0), pl.lit("units is negative")),
    ):
        bad = rows.with_columns(problem=problem).drop_nulls("problem")
        yield rows_at_fault(bad, network, terms)
    yield _told("unusable_terms", network.touched_by(bad_plans))
    yield _told("unusable_terms", network.stock_rows.with_columns(problem="bad_terms"))

    astray = files.stores.drop_nulls("supplied_by").join(files.routes, "store_id", "anti")
    astray = astray.select(
        "store_id", "file", "line", problem=pl.format("{} is no warehouse", "supplied_by")
    )
    yield _told("unknown_warehouses", network.touched_by(astray))
    yield _repeated_stock(network)
    yield _repeated_deliveries(network)
    yield _mixed_units(network, terms)
    yield _rounded_keys(network)


def _rounded_keys(network: Network) -> pl.DataFrame:
    said = "{} has a barcode that Excel has rounded, so it may be several products. Export the barcodes as text."
    rounded = network.points.filter(pl.col("product_id").str.contains(ROUNDED_KEY))
    return rounded.select(
        "series_index",
        finding=pl.lit("unusable_terms"),
        detail="product_id",
        reason=pl.format(said, LABEL),
    )


def _unread(network: Network) -> pl.DataFrame:
    """A receipt is only evidence, and the lead time does without one."""
    outcomes = network.files.outcomes.filter(pl.col("outcome").is_in(["read", "rejected"]))
    return outcomes.filter(pl.col("input") != "receipts")


def _repeated_parts(components: pl.DataFrame) -> pl.DataFrame:
    """Two amounts of a part add up, but the same row twice is more likely a copy."""
    return components.filter(
        ~pl.struct("product_id", "component_id", "quantity").is_first_distinct()
    )


def rows_at_fault(rows: pl.DataFrame, network: Network, terms: pl.DataFrame) -> pl.DataFrame:
    """Each row's `problem`, for the lines that its keys name, or else its supplier. One that names nothing has none."""
    has_keys = pl.any_horizontal(
        False, *(pl.col(key).is_not_null() for key in KEYS if key in rows.columns)
    )
    by_keys = network.touched_by(rows.filter(has_keys))
    if "supplier" not in rows.columns:
        return _told("unusable_terms", by_keys)
    bought = terms.filter(pl.col("source_index").is_null()).select("series_index", "supplier")
    by_supplier = rows.filter(~has_keys).join(bought, "supplier")
    return _told("unusable_terms", pl.concat([by_keys, by_supplier]))


def _told(finding: str, rows: pl.DataFrame) -> pl.DataFrame:
    return rows.drop_nulls(["series_index", "problem"]).select(
        "series_index",
        finding=pl.lit(finding),
        detail="problem",
        reason=pl.format("{}: {}.", PLACE, "problem"),
    )


def _repeated_stock(network: Network) -> pl.DataFrame:
    """Rows with the same keys are bins, and are added up, unless they look like copies or like two counts."""
    alike = [*KEYS, "supersessions", "expires_on"]
    rows = network.stock_rows.drop_nulls("series_index").with_columns(
        is_again=pl.int_range(pl.len()).over(alike) > 0,
        is_copy=(pl.int_range(pl.len()).over(*alike, "on_hand") > 0) & (pl.col("on_hand") > 0),
        is_in_other_file=pl.col("file") != pl.col("file").first().over(alike),
        first_place=PLACE.first().over(alike),
    )
    is_again = pl.col("is_again")
    starts_again = (is_again.mean() >= REPEATED_SHARE) & (is_again == is_again.sort()).all()
    is_repeat = is_again & (
        pl.col("is_copy") | pl.col("is_in_other_file") | (starts_again & (is_again.sum() > 1))
    )
    return rows.filter(is_repeat).select(
        "series_index",
        finding=pl.lit("stock_repeated"),
        detail=pl.lit("bins"),
        is_in_count=True,
        reason=pl.format(
            "{} counts {} of {}, which {} has counted already.",
            PLACE,
            figure("on_hand"),
            LABEL,
            "first_place",
        ),
    )


def _repeated_deliveries(network: Network) -> pl.DataFrame:
    """The same row again, or an order's line that another file has too, as two exports of the open orders would."""
    coming = network.placed(network.files.deliveries).filter(pl.col("date") > network.last_sale_on)
    line = [*KEYS, "supersessions", "order_number"]
    is_copy = ~pl.struct(*line, "date", "units").is_first_distinct()
    is_in_other_file = pl.col("order_number").is_not_null() & (
        pl.col("file") != pl.col("file").first().over(line)
    )
    rows = coming.drop_nulls("series_index").with_columns(first_place=PLACE.first().over(line))
    return rows.filter(is_copy | is_in_other_file).select(
        "series_index",
        finding=pl.lit("stock_repeated"),
        detail=pl.format("delivery of {}", figure("units")),
        is_in_count=True,
        reason=pl.format(
            "{} has {} of {} on order, as {} has already.",
            PLACE,
            figure("units"),
            LABEL,
            "first_place",
        ),
    )


def _mixed_units(network: Network, terms: pl.DataFrame) -> pl.DataFrame:
    """Those that have no conversion. Sales that are all in one such unit make it the base unit."""
    files, ranges = network.files, network.ranges
    product = pl.col("product_id").fill_null(ALL)
    sold = pl.concat(
        ranges.drop_nulls("unit").select(
            "series_index",
            product,
            unit=pl.col(name).replace("", BASE_UNIT),
            place=pl.lit("the sales"),
        )
        for name in ("unit", "other_unit")
    )
    of_warehouses = sold.join(network.points.select("series_index", "source_index"), "series_index")
    of_warehouses = of_warehouses.select("product_id", "unit", "place", series_index="source_index")
    # With no pack to say how large it is, a buying unit is one more unit.
    bought = terms.filter(pl.col("buying_unit_size").is_null(), pl.col("given_pack_size").is_null())
    bought = bought.select(
        "series_index", product_id="only_product", unit="buying_unit", file=pl.lit("the products")
    )
    held = (
        rows.filter(pl.col("unit") != "").select(
            "series_index", product, pl.col("unit").str.to_lowercase(), place="file"
        )
        for rows in (
            network.stock_rows,
            network.placed(files.deliveries),
            network.placed(files.sent_orders),
            bought,
        )
    )
    units = pl.concat([sold, of_warehouses, *held], how="diagonal").drop_nulls()
    mixed = (
        units.filter(pl.col("unit").n_unique().over("series_index", "product_id") > 1)
        .unique()
        .sort("place", "unit")
    )
    in_place = pl.format("{} by {}", "unit", "place")
    return (
        mixed.group_by("series_index", "product_id", maintain_order=True)
        .agg(detail=pl.col("unit").unique().sort().str.join(", "), units=in_place.str.join(", "))
        .with_columns(
            finding=pl.lit("mixed_units"),
            reason=pl.format(
                "{} is counted in {}, with no usable conversion.", "product_id", "units"
            ),
        )
    )
