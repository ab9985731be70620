"""The faults of this week's files, and which of them have been accepted."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import polars as pl

from shelfcast.loading.outputs import Columns, typed
from shelfcast.orders.gate import changes
from shelfcast.orders.gate.counts import count_faults
from shelfcast.orders.gate.found import FOUND, gathered
from shelfcast.orders.network import LABEL, Network

#: A jump is a forecast this many times the last, or as much smaller. The units added keep tiny totals from it.
JUMP_TIMES, JUMP_ADDED_UNITS = 3, 10
#: These are mended, so they withhold nothing. Nor does a fault that names no series.
MENDED = ("incomplete_period",)
FAULT_COLUMNS: Columns = (
    FOUND | typed(pl.String, "subject severity") | typed(pl.Boolean, "is_accepted withholds_order")
)
SPOILS_SALES = pl.col("withholds_order") & pl.col("is_in_sales")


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

    def faults(self, last: pl.DataFrame, others: Iterable[pl.DataFrame]) -> pl.DataFrame:
        """With FAULT_COLUMNS. `last` has the rows of int_last_published, and `others` are further checks' faults."""
        of_orders = gathered([])
        if self.network.files.settings.measure == "units":
            of_counts = gathered(
                [count_faults(self.network, last, self.sales_faults.filter(finding="renumbered"))]
            )
            of_orders = gathered(
                [of_counts, *(self._unexplained(gathered([each]), of_counts) for each in others)]
            )
        of_inputs = self._with_parts(pl.concat([self._of_sales(), self._judged(of_orders)]))
        of_run = pl.DataFrame(
            [*self._jump(last, of_inputs), *self._no_new_period(last)], _OfRun._fields, orient="row"
        )
        of_run = of_run.with_columns(subject="reason", is_in_sales=False, withholds_order=False)
        return pl.concat([of_inputs, of_run], how="diagonal_relaxed").cast(pl.Schema(FAULT_COLUMNS))

    def series_with_bad_sales(self) -> pl.Series:
        return self._of_sales().filter(SPOILS_SALES)["series_index"]

    def _with_parts(self, faults: pl.DataFrame) -> pl.DataFrame:
        """A doubt about a bundle is one about its parts. They share its subject, and so its acceptance."""
        of_bundles = faults.filter("withholds_order", ~pl.col("is_in_count").fill_null(False))
        of_parts = of_bundles.join(self.network.usage, "series_index").with_columns(
            series_index="part_index", is_in_sales=False, earlier_share=None
        )
        alike = ["finding", "series_index"]
        of_parts = (
            of_parts.sort("subject")
            .unique(alike, keep="first")
            .join(faults.filter("withholds_order"), alike, "anti")
        )
        own = faults.join(of_parts, alike, "anti")
        return pl.concat([own, of_parts.select(faults.columns)], how="vertical_relaxed")

    def _of_sales(self) -> pl.DataFrame:
        return self._judged(gathered([self.sales_faults.with_columns(is_in_sales=True)]))

    def _unexplained(self, found: pl.DataFrame, of_counts: pl.DataFrame) -> pl.DataFrame:
        """Without the changes in sales or stock that only follow from a fault which has a name of its own."""
        series, is_change = pl.col("series_index"), pl.col("finding") == changes.FINDING
        with_bad_sales = self.sales_faults["series_index"].drop_nulls().cast(pl.Int32).implode()
        above = self.network.points.filter(series.is_in(with_bad_sales))["source_index"].implode()
        of_sales = series.is_in(with_bad_sales) | series.is_in(above)
        of_count = series.is_in(of_counts["series_index"].implode())
        follows = of_sales & (pl.col("is_in_sales") | pl.col("is_in_count")) | of_count & pl.col(
            "is_in_count"
        )
        return found.filter(~(is_change & follows).fill_null(False))

    def _judged(self, found: pl.DataFrame) -> pl.DataFrame:
        began_on = pl.lit(pl.Series(self.network.period_starts)).gather("first_index")
        return judged(found.with_columns(began_on=began_on), self.network.points, self.acceptances)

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
        knows_what_was_sent = len(network.files.rows_of("sent_orders")) > 0
        if newest and newest >= network.origin and not (settings.is_demo or knows_what_was_sent):
            reason = (
                f"The sales end on {network.last_sale_on}, so the last whole {settings.period_word} is that of "
                f"{network.origin}. A forecast made after the {settings.period_word} of {newest} has been published."
            )
            is_accepted = reason in self.acceptances["subject"]
            yield _OfRun("no_new_period", reason, is_accepted, "info" if is_accepted else "warning")


def judged(found: pl.DataFrame, points: pl.DataFrame, acceptances: pl.DataFrame) -> pl.DataFrame:
    """An acceptance covers the same detail, or else what had begun by then. `found` has a `began_on`."""
    accepted = acceptances.group_by("finding", "subject").agg(accepted_at=pl.col("origin").max())
    of_series = pl.concat_str("series_id", "detail", separator=" ", ignore_nulls=True)
    faults = found.join(
        points.select("series_index", "series_id"), "series_index", "left", maintain_order="left"
    )
    faults = faults.with_columns(
        subject=pl.when(pl.col("series_id").is_null()).then("reason").otherwise(of_series)
    )
    faults = faults.join(accepted, ["finding", "subject"], "left", maintain_order="left")

    is_accepted = pl.col("accepted_at").is_not_null() & (
        pl.col("accepted_at") >= pl.col("began_on")
    ).fill_null(True)
    withholds = pl.col("series_index").is_not_null() & ~pl.col("finding").is_in(MENDED)
    is_error = withholds | (pl.col("finding") == changes.FINDING)
    faults = faults.with_columns(
        is_accepted=is_accepted,
        withholds_order=withholds & ~is_accepted,
        severity=pl.when(is_accepted)
        .then(pl.lit("info"))
        .when(is_error)
        .then(pl.lit("error"))
        .fill_null("warning"),
    )
    return faults.select(list(FAULT_COLUMNS)).cast(pl.Schema(FAULT_COLUMNS))


def _is_jump(shared: pl.DataFrame) -> bool:
    """A return to the sales that the last run itself knew as usual corrects that run, and is no jump."""
    totals = shared.select(
        pl.sum("shared_forecast", "previous_forecast", "previous_usual_sales")
    ).row()
    now, before, usual = (math.log(each + JUMP_ADDED_UNITS) for each in totals)
    return abs(now - before) > math.log(JUMP_TIMES) and abs(now - usual) > abs(before - usual)
