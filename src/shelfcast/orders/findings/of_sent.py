"""Findings about the orders that were sent."""

from collections.abc import Iterator

import polars as pl

from shelfcast.orders.findings.finding import Finding, for_each
from shelfcast.orders.sent.states import ON_ITS_WAY


def of_sent(lines: pl.DataFrame) -> Iterator[Finding]:
    coming = lines.filter(pl.col("state").is_in(ON_ITS_WAY))
    unmatched = coming.filter(pl.col("series_index").is_null()).drop_nulls("file")
    yield from for_each("unmatched_sent_orders", unmatched)
    overdue = coming.filter(state="overdue").group_by("order_number")
    for number, supplier, day in overdue.agg(pl.min("supplier", "expected_on")).rows():
        yield Finding(
            "overdue_orders", f"{number}{f' from {supplier}' * bool(supplier)}, due on {day}"
        )
