"""Checks each mart against what its YAML states."""

from collections.abc import Iterator, Mapping
from typing import Any

from duckdb import DuckDBPyConnection


def check_marts(session: DuckDBPyConnection, marts: Mapping[str, Mapping[str, Any]]) -> list[str]:
    """A sentence for each rule that is broken."""
    return [
        f"{name} {fault}." for name, mart in marts.items() for fault in _faults(session, **mart)
    ]


def _faults(
    session: DuckDBPyConnection,
    relation: str,
    grain: list[str],
    required: list[str],
    rules: Mapping[str, str] | None = None,
) -> Iterator[str]:
    """In one pass, as a mart may be a view of many rows. A rule that is null for a row is not broken."""
    conditions = {f"{column} is required": f"{column} is not null" for column in required} | dict(
        rules or {}
    )
    counts = ", ".join(f"count(*) filter (not ({each}))" for each in conditions.values())
    key = ", ".join(grain)
    [(alike, *broken)] = session.execute(
        f"select count(*) - count(distinct hash({key})), {counts} from {relation}"
    ).fetchall()
    # Digests take less memory than the keys, but two may be alike by chance.
    repeated = f"select {key} from {relation} group by all having count(*) > 1 limit 1"
    for row in session.execute(repeated).fetchall() if alike else ():
        yield f"has several rows for {key}: {', '.join(map(str, row))}"
    for rule, count in zip(conditions, broken, strict=True):
        if count:
            yield f"breaks the rule {rule!r} in {count:,} rows"
