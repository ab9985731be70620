"""Which lines the faults withhold, and whether they hold the whole release."""

import polars as pl

from shelfcast.orders.gate import believable, changes
from shelfcast.orders.gate.faults import SPOILS_SALES

#: A whole release, or a warehouse's order, is held back if faults touch more than this share of it.
MOST_AT_FAULT = 0.2
SEVERITIES = pl.Enum(["error", "warning", "info"])
#: A line is withheld for the fault that says most about the cause. These say least.
_VAGUENESS = pl.col("finding").replace_strict(
    {changes.FINDING: 1, believable.FINDING: 2}, default=0
)


def withheld_orders(faults: pl.DataFrame, points: pl.DataFrame) -> pl.DataFrame:
    """A row for each stock point that gets no order. If its need is in doubt, it is left out of its warehouse's."""
    withholding = faults.filter("withholds_order").sort(_VAGUENESS, "finding", "reason")
    own = withholding.group_by("series_index").agg(
        withheld_for=pl.first("finding"),
        withheld_reason=pl.first("reason"),
        is_planned_apart=(pl.col("is_in_sales") | ~pl.col("is_in_count")).any(),
        is_count_unusable=pl.any("is_in_count"),
    )

    # A warehouse leaves out the stores that are planned apart, unless that is too much to leave out.
    stores = points.select("series_index", "source_index", "usual_sales").drop_nulls("source_index")
    stores = stores.join(own, "series_index", "left").sort("withheld_for", "series_index")
    is_apart, usual = pl.col("is_planned_apart").fill_null(False), pl.col("usual_sales")
    of_warehouses = (
        stores.drop("series_index")
        .group_by(series_index="source_index")
        .agg(
            pl.col("withheld_for", "withheld_reason").filter(is_apart).first(),
            is_too_much=is_apart.all()
            | (usual.filter(is_apart).sum() > MOST_AT_FAULT * usual.sum()),
        )
    )
    of_warehouses = (
        of_warehouses.filter("is_too_much").drop("is_too_much").join(own, "series_index", "anti")
    )
    return pl.concat(
        [own, of_warehouses.with_columns(is_planned_apart=False, is_count_unusable=False)]
    )


def fault_summaries(
    faults: pl.DataFrame, points: pl.DataFrame, lines: pl.DataFrame
) -> pl.DataFrame:
    """A row for each kind, with whether it holds the publication unless `hold_on` says otherwise."""
    # A fault can shrink a forecast as well as swell it, so the usual sales are weighed too.
    sizes = pl.col("final_forecast", "usual_sales")
    shares = points.drop_nulls("final_forecast").select(
        "series_index", (sizes / sizes.sum()).fill_nan(0)
    )
    # Beside a new fault, one that has been accepted is no news.
    news = faults.filter(~pl.col("is_accepted") | pl.col("is_accepted").all().over("finding"))
    withheld = lines.select("series_index", "withheld_quantity", "unit_cost")
    # Restated sales have moved the forecast and the usual sales alike, so they are weighed as they were.
    is_change = pl.col("finding") == changes.FINDING
    summed = (
        news.join(shares, "series_index", "left")
        .join(withheld, "series_index", "left")
        .group_by("finding")
        .agg(
            sizes.filter(SPOILS_SALES, ~is_change).sum(),
            pl.col("earlier_share").filter(~pl.col("is_accepted")).sum(),
            pl.col("severity").cast(SEVERITIES).min().cast(pl.String),
            pl.col("is_accepted").all(),
            pl.col("withholds_order").any(),
            count=pl.len(),
            withheld_units=pl.sum("withheld_quantity"),
            withheld_value=(pl.col("withheld_quantity") * pl.col("unit_cost"))
            .sum()
            .replace(0, None),
            examples=pl.col("reason").unique().sort().head(5).str.join(" "),
        )
    )
    is_jump = (pl.col("finding") == "plan_jump") & (pl.col("severity") == "error")
    holds = (pl.max_horizontal(sizes, "earlier_share") > MOST_AT_FAULT) | is_jump
    return summed.with_columns(holds_by_default=holds).drop(
        "final_forecast", "usual_sales", "earlier_share"
    )
