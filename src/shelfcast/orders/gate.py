"""The faults of this week's files, and the orders that they withhold."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import polars as pl

from shelfcast.loading.outputs import Columns
from shelfcast.orders.network import LABEL, Network
from shelfcast.orders.stock_faults import stock_faults

#: A whole release, or a warehouse's order, is held back if faults of the sales touch more than this share of it.
MOST_AT_FAULT = 0.2
#: A jump is a forecast this many times the last, or as much smaller. The units added keep tiny totals from it.
JUMP_TIMES, JUMP_ADDED_UNITS = 3, 10
#: These are mended, so they withhold nothing. Nor does a fault that names no series.
MENDED = ("incomplete_period",)
SEVERITIES = pl.Enum(["error", "warning", "info"])
FAULT_COLUMNS: Columns = {
    "finding": pl.String, "series_index": pl.Int32, "first_index": pl.Int32, "subject": pl.String, "reason": pl.String,
    "is_in_sales": pl.Boolean, "is_accepted": pl.Boolean, "withholds_order": pl.Boolean, "severity": pl.String,
}  # fmt: skip
_SPOILS_SALES = pl.col("withholds_order") & pl.col("is_in_sales")


class _OfRun(NamedTuple):
    finding: str
    reason: str
    is_accepted: bool
    severity: str


@dataclass(frozen=True)
class Gate:
    network: Network
    #: The rows of int_sales_faults.
    sales_faults: pl.DataFrame
    #: The `finding`, `subject` and `origin` of each that still holds.
    acceptances: pl.DataFrame

    def faults(self, last: pl.DataFrame) -> pl.DataFrame:
        """With FAULT_COLUMNS. `last` is what the last published run stored: the rows of int_last_published."""
        renumbered = self.sales_faults.filter(finding="renumbered")
        of_stock = stock_faults(self.network, last, renumbered).with_columns(is_in_sales=False)
        of_inputs = pl.concat([self._of_sales(), self._judged(of_stock)])
        of_run = pl.DataFrame(
            [*self._jump(last, of_inputs), *self._no_new_period(last)], _OfRun._fields, orient="row"
        )
        of_run = of_run.with_columns(subject="reason", is_in_sales=False, withholds_order=False)
        return pl.concat([of_inputs, of_run], how="diagonal_relaxed").cast(pl.Schema(FAULT_COLUMNS))

    def series_with_bad_sales(self) -> pl.Series:
        return self._of_sales().filter(_SPOILS_SALES)["series_index"]

    def _of_sales(self) -> pl.DataFrame:
        return self._judged(self.sales_faults.with_columns(is_in_sales=True))

    def _judged(self, found: pl.DataFrame) -> pl.DataFrame:
        """An acceptance covers what had begun by then, and no later fault of the same kind."""
        ids = self.network.points.select("series_index", "series_id")
        accepted = self.acceptances.group_by("finding", "subject").agg(
            accepted_at=pl.col("origin").max()
        )
        faults = found.join(ids, "series_index", "left").with_columns(
            subject=pl.coalesce("series_id", "reason")
        )
        faults = faults.join(accepted, ["finding", "subject"], "left")
        began_on = pl.lit(pl.Series(self.network.period_starts)).gather("first_index")
        is_accepted = pl.col("accepted_at").is_not_null() & (
            pl.col("accepted_at") >= began_on
        ).fill_null(True)
        withholds = pl.col("series_index").is_not_null() & ~pl.col("finding").is_in(MENDED)
        faults = faults.with_columns(
            is_accepted=is_accepted,
            withholds_order=withholds & ~is_accepted,
            severity=pl.when(is_accepted)
            .then(pl.lit("info"))
            .when(withholds)
            .then(pl.lit("error"))
            .fill_null("warning"),
        )
        return faults.select(list(FAULT_COLUMNS)).cast(pl.Schema(FAULT_COLUMNS))

    def _jump(self, last: pl.DataFrame, faults: pl.DataFrame) -> Iterator[_OfRun]:
        """If it is gone without the series whose sales are at fault, it only follows from that fault."""
        shared = (
            last.drop_nulls("shared_forecast")
            .join(self.network.points, "series_index")
            .sort("series_index")
        )
        if not _is_jump(shared):
            return
        causes = faults.filter("is_in_sales", ~pl.col("finding").is_in(MENDED))
        by_series = causes.group_by("series_index").agg(pl.col("is_accepted").all())
        without_accepted = shared.join(by_series.filter("is_accepted"), "series_index", "anti")
        follows = not _is_jump(shared.join(causes, "series_index", "anti"))
        first, end, now, before, mover = shared.select(
            pl.min("first_shared"),
            pl.max("last_shared"),
            pl.sum("shared_forecast", "previous_forecast"),
            LABEL.get((pl.col("shared_forecast") - pl.col("previous_forecast")).abs().arg_max()),
        ).row()
        reason = (
            f"The forecast for {first} to {end} is {now:,.0f}, and the last publication had {before:,.0f}. "
            f"{mover} moved most."
        )
        is_accepted = not _is_jump(without_accepted) or reason in self.acceptances["subject"]
        yield _OfRun(
            "plan_jump", reason, is_accepted, "info" if is_accepted or follows else "error"
        )

    def _no_new_period(self, last: pl.DataFrame) -> Iterator[_OfRun]:
        network, settings = self.network, self.network.files.settings
        newest = last.select(pl.max("newest_origin")).item()
        if newest and newest >= network.origin and not settings.is_demo:
            reason = (
                f"The sales end on {network.last_sale_on}, so the last whole {settings.period_word} is that of "
                f"{network.origin}. A forecast made after the {settings.period_word} of {newest} has been published."
            )
            is_accepted = reason in self.acceptances["subject"]
            yield _OfRun("no_new_period", reason, is_accepted, "info" if is_accepted else "warning")


def withheld_orders(faults: pl.DataFrame, points: pl.DataFrame) -> pl.DataFrame:
    """A row for each stock point that gets no order."""
    cause = (
        pl.col("finding").first().alias("withheld_for"),
        pl.col("reason").first().alias("withheld_reason"),
    )
    withholding = faults.filter("withholds_order").sort("finding", "reason")
    own = withholding.group_by("series_index").agg(
        *cause, has_bad_sales=pl.any("is_in_sales"), is_count_unusable=True
    )

    # A warehouse leaves out the stores whose sales are at fault, unless that is too much to leave out.
    stores = (
        points.drop_nulls("source_index")
        .join(own, "series_index", "left")
        .sort("withheld_for", "series_index")
    )
    is_bad, usual = pl.col("has_bad_sales").fill_null(False), pl.col("usual_sales")
    of_warehouses = (
        stores.drop("series_index")
        .group_by(series_index="source_index")
        .agg(
            pl.col("withheld_for", "withheld_reason").filter(is_bad).first(),
            is_too_much=is_bad.all() | (usual.filter(is_bad).sum() > MOST_AT_FAULT * usual.sum()),
        )
    )
    of_warehouses = (
        of_warehouses.filter("is_too_much").drop("is_too_much").join(own, "series_index", "anti")
    )
    return pl.concat(
        [own, of_warehouses.with_columns(has_bad_sales=False, is_count_unusable=False)]
    )


def fault_summaries(faults: pl.DataFrame, points: pl.DataFrame) -> pl.DataFrame:
    """A row for each kind, with whether it holds the publication unless `hold_on` says otherwise."""
    # A fault can shrink a forecast as well as swell it, so the usual sales are weighed too.
    sizes = pl.col("final_forecast", "usual_sales")
    shares = points.drop_nulls("final_forecast").select(
        "series_index", (sizes / sizes.sum()).fill_nan(0)
    )
    # Beside a new fault, one that has been accepted is no news.
    news = faults.filter(~pl.col("is_accepted") | pl.col("is_accepted").all().over("finding"))
    summed = (
        news.join(shares, "series_index", "left")
        .group_by("finding")
        .agg(
            sizes.filter(_SPOILS_SALES).sum(),
            pl.col("severity").cast(SEVERITIES).min().cast(pl.String),
            pl.col("is_accepted").all(),
            pl.col("withholds_order").any(),
            count=pl.len(),
            examples=pl.col("reason").unique().sort().head(5).str.join(" "),
        )
    )
    is_jump = (pl.col("finding") == "plan_jump") & (pl.col("severity") == "error")
    holds = (pl.max_horizontal(sizes) > MOST_AT_FAULT) | is_jump
    return summed.with_columns(holds_by_default=holds).drop("final_forecast", "usual_sales")


def _is_jump(shared: pl.DataFrame) -> bool:
    """A return to the sales that the last run itself knew as usual corrects that run, and is no jump."""
    totals = shared.select(
        pl.sum("shared_forecast", "previous_forecast", "previous_usual_sales")
    ).row()
    now, before, usual = (math.log(each + JUMP_ADDED_UNITS) for each in totals)
    return abs(now - before) > math.log(JUMP_TIMES) and abs(now - usual) > abs(before - usual)
