"""The one shape that every stage's findings have."""

from collections.abc import Iterator
from typing import NamedTuple

import polars as pl

#: Where a row of an input came from.
PLACE = pl.format("{}, line {}", "file", "line")


class Finding(NamedTuple):
    finding: str
    #: An example to show, and how many things it stands for.
    subject: str | None = None
    size: int = 1
    #: For one about a series.
    series_index: int | None = None
    reason: str | None = None
    first_index: int | None = None
    last_index: int | None = None
    period_count: int | None = None


def for_each(finding: str, rows: pl.DataFrame, subject: pl.Expr | str = PLACE) -> Iterator[Finding]:
    return (Finding(finding, each) for each in rows.select(subject).to_series())


def of_series(finding: str, series_index: int, reason: str, periods: range) -> Finding:
    return Finding(finding, None, 1, series_index, reason, periods[0], periods[-1], len(periods))
