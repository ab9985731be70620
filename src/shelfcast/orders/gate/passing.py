"""Passes linked lines through the gate. The rest are planned again without what is withheld, lest it bend them."""

from collections.abc import Callable
from typing import Protocol, TypeVar

import polars as pl

from shelfcast.orders.gate.believable import doubts
from shelfcast.orders.gate.faults import MENDED, judged
from shelfcast.orders.gate.found import gathered
from shelfcast.orders.gate.withholding import withheld_orders
from shelfcast.settings import Settings


class Planned(Protocol):
    def decisions(self) -> pl.DataFrame: ...


Plan = TypeVar("Plan", bound=Planned)


def through_gate(
    rows: pl.DataFrame,
    faults: pl.DataFrame,
    acceptances: pl.DataFrame,
    settings: Settings,
    plan: Callable[[pl.DataFrame], Plan],
) -> tuple[Plan, pl.DataFrame, pl.DataFrame]:
    """The last plan, its decisions with what is withheld, and the faults that were found among the lines.

    The first plan takes everything as given, which shows what each withheld line would have been.
    """
    known = len(faults)
    withheld = _withheld(faults.clear(), rows)
    would_order = pl.repeat(None, len(rows), dtype=pl.Float64, eager=True)
    while True:
        made = plan(_as_planned(rows, withheld))
        decisions = made.decisions()
        would_order = decisions["order_quantity"].fill_null(would_order)
        if rows["is_store_counted"].any():
            lines = decisions.join(rows.drop("service_level", "unit_cost"), "series_index")
            faults = pl.concat(
                [faults, _new_faults(lines, faults, withheld, acceptances, settings)]
            )
        planned_without, withheld = withheld, _withheld(faults, rows)
        if len(withheld) == len(planned_without):
            break

    causes = withheld.select("series_index", "withheld_for", "withheld_reason")
    decisions = decisions.join(causes, "series_index", "left", maintain_order="left")
    quantity = pl.when(pl.col("withheld_for").is_not_null()).then(would_order)
    return made, decisions.with_columns(withheld_quantity=quantity), faults[known:]


def _withheld(faults: pl.DataFrame, rows: pl.DataFrame) -> pl.DataFrame:
    return withheld_orders(faults, rows).join(rows, "series_index", "semi")


def _as_planned(rows: pl.DataFrame, withheld: pl.DataFrame) -> pl.DataFrame:
    has_count, is_withheld = pl.col("on_hand").is_not_null(), pl.col("withheld_for").is_not_null()
    # An order that no longer meets its minimum cannot stand as it was.
    standing = pl.col("standing_units") * (has_count & ~is_withheld)
    value = (standing * pl.col("unit_cost")).filter(pl.col("supplied_by").is_null()).sum()
    is_short = value.over("purchase").is_between(0, pl.col("min_order_value") - 0.01, closed="none")
    return rows.join(withheld, "series_index", "left", maintain_order="left").with_columns(
        standing_units=pl.when(~is_short).then(standing),
        source_index=pl.when(~pl.col("is_planned_apart").fill_null(False)).then("source_index"),
        is_counted=has_count & ~pl.col("is_count_unusable").fill_null(False),
        is_ordered=has_count & ~is_withheld,
    )


def _new_faults(
    lines: pl.DataFrame,
    faults: pl.DataFrame,
    planned_without: pl.DataFrame,
    acceptances: pl.DataFrame,
    settings: Settings,
) -> pl.DataFrame:
    with_odd_sales = faults.filter("is_in_sales", ~pl.col("finding").is_in(MENDED))["series_index"]
    lines = lines.with_columns(has_odd_sales=pl.col("series_index").is_in(with_odd_sales.implode()))
    found = gathered(doubts(lines, settings)).join(faults, ["finding", "series_index"], "anti")
    found = judged(found.with_columns(began_on=None), lines, acceptances)

    # A warehouse is judged only once it has been planned without its doubtful stores.
    doubtful = pl.concat([faults, found]).filter("withholds_order")
    unsettled = doubtful.join(planned_without, "series_index", "anti")
    waiting = lines.join(unsettled, "series_index", "semi").select(series_index="source_index")
    return found.join(waiting, "series_index", "anti")
