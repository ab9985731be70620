"""Reads the finished marts, wherever the project put them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from duckdb import DuckDBPyConnection

Row = dict[str, Any]
ROWS_AT_ONCE = 10_000


@dataclass(frozen=True)
class Marts:
    session: DuckDBPyConnection
    relations: Mapping[str, str]

    def rows(self, query: str) -> list[Row]:
        """Run a query that names marts as `{fct_sales}`."""
        return list(self.stream(query))

    def stream(self, query: str) -> Iterator[Row]:
        """The same, a few rows at a time. No other query may run until it ends."""
        result = self.session.execute(query.format_map(self.relations))
        names = [column[0] for column in result.description]
        while rows := result.fetchmany(ROWS_AT_ONCE):
            yield from (dict(zip(names, row, strict=True)) for row in rows)
