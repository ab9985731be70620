"""The gate's second question: is a line believable by itself? It needs no earlier run."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import polars as pl

from shelfcast.core import Calendar
from shelfcast.core.arrays import Floats, Ints, ratio, running_totals
from shelfcast.orders.gate.found import figure, see
from shelfcast.orders.lead_times import LEVELS
from shelfcast.orders.network import LABEL
from shelfcast.settings import Settings

FINDING = "implausible_order"
#: With one cause behind it, a line may be stocked to this many times the most that has sold in such a span.
TIMES_RECORD = 1.75
#: Lumpy sales need more. With no one cause it may have this many times that record and its largest sale together.
TIMES_WITH_LARGEST = 2.5
#: Plans and events may add this many times its largest sale to each period.
MOST_LIFT = 2
#: So few units are never worth doubting.
SPARE_UNITS = 12
#: A steady seller's sale of the last month is huge if it is this many times the last quarter's record.
HUGE_TIMES = 2
#: Packs and minimums may add half a year's sales, or a gross if that is more.
MOST_YEARS_ADDED, GROSS = 0.5, 144
#: No more than this share of an order may be expected to go to waste.
MOST_WASTE = 0.5
#: A cost of over this many times the price is in the wrong unit.
TIMES_PRICE = 3
#: A steady seller sold in this share of the periods of its last half year.
STEADY_SHARE = 0.9
YEARS_OF_RECORD = 2
_LOT = pl.concat_str(
    pl.format("packs of {}", figure("pack_size")),
    pl.format("a minimum of {}", figure(pl.col("min_order").replace(0, None))),
    pl.format("a min_stock of {}", figure(pl.col("min_stock").replace(0, None))),
    pl.format("the supplier's minimum of {}", figure(pl.col("min_order_value").replace(0, None))),
    separator=" and ",
    ignore_nulls=True,
)


class _Cause(NamedTuple):
    holds: pl.Expr
    sentence: pl.Expr


def protection_interval(calendar: Calendar) -> pl.Expr:
    """The periods that a line's stock has to last, from its terms. The one slowest delivery is left out, and so is
    any of a closure past a quarter, as either may be a slip.
    """
    without_slowest = (
        (len(LEVELS) * (1 - 1.5 / pl.col("receipt_count"))).cast(pl.Int64).fill_null(0)
    )
    lead = (
        pl.col("lead_periods") + pl.col("lead_days").list.get(without_slowest) / calendar.mean_days
    )
    until_order_day = calendar.cycle * (pl.col("order_days").list.len() > 0)
    shut = (pl.col("closed_days") / calendar.mean_days).clip(0, calendar.quarter)
    own = lead + pl.col("review_period") + until_order_day + shut
    # A warehouse's has to last through its stores' too.
    group = pl.coalesce("source_index", "series_index")
    of_stores = own.filter(~pl.col("is_warehouse")).max().over(group).fill_null(0)
    return (own + of_stores * pl.col("is_warehouse")).ceil().cast(pl.Int64).clip(1)


def record_of(sales: Floats, spans: Ints, calendar: Calendar) -> pl.DataFrame:
    """What each row has sold. `sales` is [rows, periods], with NaN where it was not on sale."""
    sales = sales[:, -YEARS_OF_RECORD * calendar.year :]
    known, periods = np.nan_to_num(sales).clip(0), sales.shape[1]
    has_sold = known > 0
    end = periods - has_sold[:, ::-1].argmax(1)
    edges = np.column_stack([(end - calendar.half_year).clip(0), end])
    units, selling, on_sale = (
        np.diff(np.take_along_axis(running_totals(each), edges, 1))[:, 0]
        for each in (known, has_sold, np.isfinite(sales))
    )
    return pl.DataFrame(
        {
            "most_sold": _most_in_a_span(known, spans),
            "largest_sale": known.max(1),
            "most_lately": _most_in_a_span(known[:, -calendar.quarter :], spans),
            "largest_lately": known[:, -calendar.month :].max(1),
            "is_young": ~has_sold[:, : max(periods - calendar.quarter, 0)].any(1),
            "usual_rate": ratio(units, on_sale, 0),
            "is_steady": (on_sale > calendar.quarter) & (selling >= STEADY_SHARE * on_sale),
            "quiet_periods": ((sales == 0) & (np.arange(periods) >= end[:, None])).sum(1),
        }
    )


def doubts(lines: pl.DataFrame, settings: Settings) -> Iterator[pl.DataFrame]:
    """`lines` have their terms, their record and their decisions."""
    ordered = lines.filter(pl.col("order_quantity") > 0)
    bought = ordered.filter(pl.col("supplied_by").is_null())
    for found in (
        _too_much(ordered),
        _too_big_a_lot(ordered, settings),
        _wasted(ordered),
        _too_dear(bought),
        _run_out(lines, settings),
    ):
        yield found.with_columns(finding=pl.lit(FINDING))

    needs_cost = (pl.col("min_order_value") > 0) | (settings.order_budget is not None)
    yield bought.filter(needs_cost, pl.col("unit_cost").is_null()).select(
        "series_index",
        finding=pl.lit("orders_not_valued"),
        detail=pl.lit("no cost"),
        reason=pl.format(
            "{} has no unit_cost, which a minimum or the budget needs.{}",
            LABEL,
            see("product_place"),
        ),
    )


def _too_much(lines: pl.DataFrame) -> pl.DataFrame:
    position = pl.col("on_hand") + pl.col("on_order").fill_null(0)
    led_to = pl.min_horizontal("order_up_to", position + pl.col("needed_units"))
    # A launch has only its like items to go by, and its forecast comes from those.
    of_likes = pl.when("is_young").then("model_demand")
    # A promotion or a peak explains a large order, but not one of any size.
    lift = pl.min_horizontal(
        "believed_lift", MOST_LIFT * pl.col("largest_sale") * pl.col("protection_interval")
    )
    believed = pl.max_horizontal(pl.col("most_sold") + lift, of_likes)
    latest, lately = (
        pl.col("lead_days").list.last(),
        pl.col("most_lately") + lift,
    )

    def is_over(record: pl.Expr) -> pl.Expr:
        return led_to > TIMES_RECORD * record + SPARE_UNITS

    # If its sales have a fault with a name of its own, that explains a large order.
    is_own_doing = ~pl.col("has_odd_sales")
    overridden_by = pl.col("overridden_demand") - pl.col("model_demand")
    of_override = pl.format(" of {}", figure("largest_override", 0)).fill_null("")
    causes = [
        _Cause(
            is_over(believed) & (overridden_by > believed * (TIMES_RECORD - 1)),
            pl.format("An override{} raised it. See the overrides input.", of_override),
        ),
        _Cause(
            is_over(believed) & (latest > 2 * pl.col("lead_days").list.median()),
            pl.format("One delivery took {} days.{}", latest, see("receipt_place")),
        ),
        _Cause(
            is_over(lately)
            & is_own_doing
            & pl.col("is_steady")
            & (pl.col("largest_lately") > HUGE_TIMES * lately + SPARE_UNITS),
            pl.format(
                "It has just had one sale of {}, far above its last quarter.",
                figure("largest_lately", 0),
            ),
        ),
    ]
    cause = pl.coalesce(pl.when(each.holds).then(each.sentence) for each in causes)
    # With no one cause, an acceptance lasts until the stock has about doubled or halved.
    size = pl.format("stock near {}", figure(2 ** led_to.log(2).round(), 0))
    is_beyond_any_lump = (
        led_to > TIMES_WITH_LARGEST * (believed + pl.col("largest_sale")) + SPARE_UNITS
    )
    return lines.filter(cause.is_not_null() | (is_beyond_any_lump & is_own_doing)).select(
        "series_index",
        detail=pl.coalesce(cause.str.split(" See ").list.first(), size),
        reason=pl.format(
            "{} would be stocked up to {}, and has otherwise sold at most {} in such a span. {}",
            *(
                LABEL,
                figure(led_to, 0),
                figure("most_sold", 0),
                pl.coalesce(cause, pl.format("Its forecast is {}.", figure("expected_demand", 0))),
            ),
        ),
    )


def _too_big_a_lot(lines: pl.DataFrame, settings: Settings) -> pl.DataFrame:
    rate = pl.max_horizontal(
        "usual_rate", pl.col("expected_demand") / pl.col("protection_interval")
    )
    most_added = (rate * MOST_YEARS_ADDED * Calendar.from_settings(settings).year).clip(GROSS)
    return lines.filter(pl.col("order_quantity") - pl.col("needed_units") > most_added).select(
        "series_index",
        detail=_LOT,
        reason=pl.format(
            "{} needs {}, but {} make the order {}, which is over half a year's sales.{}",
            *(LABEL, figure("needed_units"), _LOT, figure("order_quantity"), see("terms_place")),
        ),
    )


def _wasted(lines: pl.DataFrame) -> pl.DataFrame:
    waste, units = pl.col("expected_waste_units"), pl.col("order_quantity")
    return lines.filter(waste > MOST_WASTE * units, waste > SPARE_UNITS).select(
        "series_index",
        detail=pl.format("waste with {}", _LOT),
        reason=pl.format(
            "Of the {} for {}, about {} would not sell before it expires or ends.{}",
            *(figure(units), LABEL, figure(waste, 0), see("terms_place")),
        ),
    )


def _too_dear(lines: pl.DataFrame) -> pl.DataFrame:
    cost, price = figure("unit_cost"), figure("unit_price")
    return lines.filter(pl.col("unit_cost") > TIMES_PRICE * pl.col("unit_price")).select(
        "series_index",
        detail=pl.format("cost {}", cost),
        reason=pl.format(
            "{} costs {}, and sells for {}.{}", LABEL, cost, price, see("product_place")
        ),
    )


def _run_out(lines: pl.DataFrame, settings: Settings) -> pl.DataFrame:
    """With nothing to sell, its silence says nothing of its demand, and a forecast of none would keep it so."""
    calendar, usual = Calendar.from_settings(settings), pl.col("usual_rate")
    has_nothing = pl.col("is_store_counted") & (pl.sum_horizontal("on_hand", "on_order") <= 0)
    is_given_up = pl.col("model_demand") < usual * pl.col("protection_interval") / 2
    is_quiet = pl.col("quiet_periods").is_between(2 * calendar.cycle, calendar.quarter)
    is_open_ended = pl.col("periods_left").is_infinite() & pl.col("largest_override").is_null()
    is_on_shelf = ~pl.any_horizontal("is_warehouse", "is_warehouse_sales", "is_made") & pl.col(
        "is_reordered"
    )
    return lines.filter(
        "is_steady", is_on_shelf, has_nothing, is_quiet, is_given_up, is_open_ended
    ).select(
        "series_index",
        detail=pl.format("stopped at {}", figure(usual, 0)),
        reason=pl.format(
            f"{{}} sold {{}} a {settings.period_word}, then nothing for {{}} {settings.period_word}s, and has no "
            "stock. If it ran out, flag that with in_stock. If it has ended, give discontinued_on.",
            *(LABEL, figure(usual, 0), "quiet_periods"),
        ),
    )


def _most_in_a_span(sales: Floats, spans: Ints) -> Floats:
    """[rows] One huge sale is no guide to the next span, so the largest counts as the second largest."""
    second = np.sort(np.pad(sales, ((0, 0), (1, 0))))[:, -2]
    so_far, most = running_totals(np.minimum(sales, second[:, None])), np.zeros(len(sales))
    for span in np.unique(spans).tolist():
        rows, seen = spans == span, min(span, sales.shape[1])
        most[rows] = (so_far[rows, seen:] - so_far[rows, :-seen]).max(1) * span / seen
    return most
