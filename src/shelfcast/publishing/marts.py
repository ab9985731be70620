"""Reads the finished marts, wherever the project put them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from duckdb import DuckDBPyConnection

Row = dict[str, Any]


@dataclass(frozen=True)
class Marts:
    session: DuckDBPyConnection
    relations: Mapping[str, str]

    def rows(self, query: str) -> list[Row]:
        """Run a query that names marts as `{fct_sales}`."""
        result = self.session.execute(query.format_map(self.relations))
        names = [column[0] for column in result.description]
        return [dict(zip(names, row, strict=True)) for row in result.fetchall()]
