"""The gate's first question: did what a line rests on change in a way that shops do not?

Each line is compared with the last one that was published for it and not withheld. Prices rise, packs change and
returns restate last week, so a fact has to move a long way, or vanish. One that is given for the first time passes.
"""

from collections.abc import Iterator
from typing import NamedTuple

import polars as pl

from shelfcast.core.hierarchy import KEYS
from shelfcast.orders.gate.found import figure, see
from shelfcast.orders.network import LABEL, Network

FINDING = "input_changed"


class Fact(NamedTuple):
    column: str
    words: str
    place: str
    #: It may move by this factor, once `slack` is added to both figures. A text may change at will.
    most_times: float | None = None
    slack: float = 0
    #: Whether it bears only on what is bought from a supplier.
    is_of_purchase: bool = False


FACTS = (
    Fact("list_cost", "unit cost", "product_place", 2, is_of_purchase=True),
    Fact("exchange_rate", "exchange rate", "supplier_place", 1.5, is_of_purchase=True),
    Fact("min_stock", "min_stock", "product_place", 4, slack=6),
    Fact("max_stock", "max_stock", "product_place", 4),
    Fact("largest_part", "largest quantity in the recipe", "recipe_place", 3),
    Fact("recipe_usage", "use in bundles", "recipe_place", 3, slack=3),
    Fact("unit_price", "price", "product_place", 3),
    Fact("given_pack_size", "pack size", "product_place", 6),
    Fact("min_order", "minimum order", "product_place", 6),
    Fact("shelf_life_days", "shelf life in days", "product_place", 2.5),
    Fact("asked_service_level", "service level", "product_place", 1.5),
    Fact("stated_lead_time_days", "lead time in days", "terms_place", 2, slack=4),
    Fact("review_period", "review period", "supplier_place", 2.5),
    Fact("min_order_value", "supplier's minimum", "supplier_place", 3),
    Fact("supplier", "supplier", "product_place", is_of_purchase=True),
    Fact("listed_supplier", "listed supplier", "supplier_place", is_of_purchase=True),
    Fact("supplied_by", "warehouse", "store_place"),
)
#: Past sales may be restated by this factor, once these units are added to both figures.
MOST_RESTATED, RESTATED_UNITS = 1.25, 10
#: Shrinkage and recounts may take this share of a line's target, and orders by hand may add the other.
MOST_MISSING, MOST_EXTRA = 0.25, 0.5
#: However small the target, a count may be out by this many units.
MISCOUNTED_UNITS = 5
#: No one line would miss these, so it is the input itself that must not vanish.
WHOLE_INPUTS = ("events", "signals", "receipts", "price_breaks", "supplier_closures")


def with_facts(
    positions: pl.DataFrame, network: Network, trusted: pl.DataFrame, plans: pl.DataFrame
) -> pl.DataFrame:
    """Adds what the history stores of each line. `plans` has the last day that is `planned_until` for some keys."""
    files, shelf_life = network.files, pl.col("shelf_life")
    planned = network.touched_by(plans).group_by("series_index").agg(pl.max("planned_until"))
    dated = network.stock_rows.drop_nulls("expires_on")["series_index"].implode()
    points = network.points.select(
        "series_index",
        "series_id",
        "supplied_by",
        "usual_sales",
        "planned_lift",
        "largest_part",
        *KEYS,
    )
    bundles = network.points.select("series_index", "usual_sales")
    used = (
        network.links.filter("is_made")
        .join(bundles, "series_index")
        .group_by("part_index")
        .agg(recipe_usage=(pl.col("quantity") * pl.col("usual_sales")).sum().round(2))
    )
    return (
        positions.join(points, "series_index", maintain_order="left")
        .join(
            trusted.select("series_id", past_sales="past_sales_now"),
            "series_id",
            "left",
            maintain_order="left",
        )
        .join(planned, "series_index", "left", maintain_order="left")
        .join(
            used.rename({"part_index": "series_index"}),
            "series_index",
            "left",
            maintain_order="left",
        )
        .with_columns(
            list_cost="unit_cost",
            shelf_life_days=pl.when(shelf_life.is_finite()).then(shelf_life),
            asked_service_level="service_level",
            listed_supplier=pl.when(
                pl.col("supplier").is_in(files.suppliers["supplier"].implode())
            ).then("supplier"),
            is_perishable=shelf_life.is_finite() | pl.col("series_index").is_in(dated),
        )
    )


def changes(
    positions: pl.DataFrame, network: Network, trusted: pl.DataFrame, inputs: list[str]
) -> Iterator[pl.DataFrame]:
    """`positions` have their facts, `trusted` are the rows of int_last_trusted, and `inputs` those that have files."""
    trusted = trusted.drop_nulls("run_id")
    of_series = pl.col("past_sales").filter(~pl.col("is_warehouse"))
    trusted = trusted.with_columns(
        earlier_share=pl.when(~pl.col("is_warehouse"))
        .then(pl.col("past_sales") / of_series.sum())
        .fill_nan(0)
    )
    # A bundle whose recipe has gone may have no count.
    both = positions.with_columns(pl.col("max_stock").replace(float("inf"), None)).join(
        trusted, "series_id", suffix="_then"
    )
    both = both.filter(pl.coalesce("on_hand", "largest_part_then").is_not_null())
    checks = [
        *(_of_fact(both, fact) for fact in FACTS),
        *(_of_input(both, name) for name in WHOLE_INPUTS if name not in inputs),
        _of_sales(both),
        _of_plans(both, network),
        _of_stock(both, network),
    ]
    for found in (*checks, _of_vanished(trusted, network)):
        yield found.with_columns(finding=pl.lit(FINDING))


def _of_fact(both: pl.DataFrame, fact: Fact) -> pl.DataFrame:
    now, then = pl.col(fact.column), pl.col(f"{fact.column}_then")
    has_moved = pl.lit(False)
    if fact.most_times:
        is_far = _is_far(now + fact.slack, then + fact.slack, fact.most_times)
        has_moved = is_far & (now + fact.slack > 0)
        now, then = (figure(each if fact.slack else each.replace(0, None)) for each in (now, then))
    # With no service level a line is ordered by cost, which is a choice and no gap.
    has_vanished = now.is_null() & (fact.column != "asked_service_level")
    applies = pl.col("supplied_by").is_null() | (not fact.is_of_purchase)
    # A bundle is not ordered, so only its recipe matters.
    applies &= ~pl.col("is_made") | (fact.place == "recipe_place")
    shown = now.fill_null("not given")
    return both.filter(applies, then.is_not_null(), has_vanished | has_moved).select(
        "series_index",
        detail=pl.format(f"{fact.column} {{}}", shown),
        reason=pl.format(
            f"The {fact.words} of {{}} was {{}}, and is now {{}}.{{}}",
            LABEL,
            then,
            shown,
            see(fact.place),
        ),
    )


def _of_input(both: pl.DataFrame, name: str) -> pl.DataFrame:
    return both.filter(pl.col("inputs").list.contains(name)).select(
        "series_index",
        detail=pl.lit(f"no {name}"),
        reason=pl.lit(f"The last publication had the input {name}, and its files have gone."),
    )


def _of_sales(both: pl.DataFrame) -> pl.DataFrame:
    now, then = pl.col("past_sales_again").fill_null(0), pl.col("past_sales_then")
    is_restated = _is_far(
        now.clip(0) + RESTATED_UNITS, then.clip(0) + RESTATED_UNITS, MOST_RESTATED
    )
    return both.filter(is_restated).select(
        "series_index",
        "earlier_share",
        is_in_sales=True,
        detail=pl.format("sales before {}", "origin"),
        reason=pl.format(
            "The sales gave {} units for {} in the quarter before {}, and now give {}.",
            *(figure(then, 0), LABEL, "origin", figure(now, 0)),
        ),
    )


def _of_plans(both: pl.DataFrame, network: Network) -> pl.DataFrame:
    """Only if the days that they have lost are ones that the order has to serve."""
    today, then = network.last_sale_on, pl.col("planned_until_then")
    now = pl.col("planned_until").fill_null(today).clip(today)
    periods_served = pl.col("lead_time") + pl.col("review_period") - 1
    days_served = periods_served * network.files.calendar.mean_days
    is_cut = (now < then) & ((now - today).dt.total_days() < days_served)
    shown = pl.format("end on {}", "planned_until").fill_null("are gone")
    return both.filter(is_cut).select(
        "series_index",
        detail=pl.format("plans to {}", then),
        reason=pl.format("The plans of {} ran to {}, and now {}.", LABEL, then, shown),
    )


def _of_stock(both: pl.DataFrame, network: Network) -> pl.DataFrame:
    """The stock on hand and on order, against the last one less the sales since."""
    calendar, target = network.files.calendar, pl.col("order_up_to")
    now = pl.col("on_hand") + pl.col("on_order").fill_null(0)
    then = pl.col("on_hand_then") + pl.col("on_order_then").fill_null(0)
    sold, ordered = (
        pl.col("sold_since").fill_null(0),
        pl.max_horizontal("order_quantity", "newly_sent", 0),
    )
    stores = both.select("source_index", "transfer_quantity").drop_nulls()
    shipments = stores.group_by(series_index="source_index").agg(
        shipped=pl.sum("transfer_quantity")
    )

    # Sales are summed by whole periods, and a count within one is out by its share of that.
    periods_begun = calendar.periods_between(network.origin, network.yesterday)
    in_a_period = pl.col("expected_demand") / (pl.col("lead_time") + pl.col("review_period"))
    leeway = MISCOUNTED_UNITS + in_a_period * pl.max_horizontal(
        ~pl.col("is_at_period_end"), periods_begun
    )
    least = (
        then
        - sold
        - pl.sum_horizontal("shipped", "lapsed_units")
        - pl.max_horizontal("moved_out_units", "newly_given", 0)
    )
    most = (
        (then - sold * ~pl.col("is_warehouse")).clip(0)
        + ordered
        + pl.col("moved_in_units").fill_null(0)
    )
    is_too_low = ~pl.col("is_perishable_then") & (
        now < pl.min_horizontal(least, target) - MOST_MISSING * target - leeway
    )
    # Over a longer gap, there is no telling what was bought.
    is_recent = network.origin_index - pl.col("origin_index") <= calendar.cycle
    is_too_high = is_recent & (least < target) & (now > most + MOST_EXTRA * target + leeway)
    rows = both.join(shipments, "series_index", "left")
    return rows.filter(
        ~pl.col("is_warehouse_sales"), ~pl.col("is_made"), is_too_low | is_too_high
    ).select(
        "series_index",
        is_in_count=True,
        detail=pl.format("stock {}", figure(now)),
        reason=pl.format(
            "{} had {} on hand and on order, was to order {} and has sold {} since, but now has {}.{}",
            *(LABEL, *map(figure, (then, ordered, sold, now)), see("stock_place")),
        ),
    )


def _of_vanished(trusted: pl.DataFrame, network: Network) -> pl.DataFrame:
    """A series that is still counted, and has no line now because all of its sales have gone."""
    keys = list(dict.fromkeys(network.files.settings.series_keys))
    unmatched = network.with_implied_keys(
        network.stock_rows.filter(pl.col("series_index").is_null())
    )
    gone = (
        trusted.filter(pl.col("past_sales") > 0)
        .join(network.points, "series_id", "anti")
        .join(unmatched, keys, "semi")
    )
    reason = pl.format(
        "{} is still in the stock, but all of its sales have gone from the export.", LABEL
    )
    return gone.select("earlier_share", is_in_sales=True, reason=reason)


def _is_far(now: pl.Expr, then: pl.Expr, most_times: float) -> pl.Expr:
    return (now > then * most_times) | (then > now * most_times)
