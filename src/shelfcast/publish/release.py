"""Writes the marts and the report of one run into a new folder."""

import json
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import duckdb

from shelfcast.publish.destination import DATABASE, FACTS, PARQUET, REPORT
from shelfcast.runtime.sql import identifier, literal


def write_release(
    session: duckdb.DuckDBPyConnection,
    marts: Mapping[str, str],
    run_id: str,
    report: Callable[[], str],
    folder: Path,
) -> None:
    """The database is filled from the Parquet files, as `session` may be in a transaction."""
    (folder / PARQUET).mkdir(parents=True)
    # The copy's memory comes on top of the database's.
    [(memory,)] = session.execute(
        "select greatest(parse_formatted_bytes(current_setting('memory_limit')) // 2, 2e8::bigint) || ' bytes'"
    ).fetchall()
    options: dict[str, Any] = {"storage_compatibility_version": "v1.0.0", "memory_limit": memory}
    with duckdb.connect(folder / DATABASE, config=options) as copy:
        copy.execute("create schema marts")
        for name, relation in marts.items():
            path = literal(folder / PARQUET / f"{name}.parquet")
            session.execute(
                f"copy {relation} to {path} (kv_metadata {{shelfcast_run_id: {literal(run_id)}}})"
            )
            rows = f"read_parquet({path}, hive_partitioning = false)"
            copy.execute(f"create table marts.{identifier(name)} as from {rows}")
        copy.execute(f"""
            create table marts.published_run as
            select run_id, started_at, origin, is_demo, {literal(folder.name)} as set_name
            from marts.fct_runs where run_id = {literal(run_id)}
        """)
        [(_, started_at, origin, is_demo, _)] = copy.execute("from marts.published_run").fetchall()
    facts = {
        "run_id": run_id,
        "started_at": f"{started_at}Z",
        "origin": str(origin),
        "is_demo": is_demo,
        "marts": sorted(marts),
    }
    (folder / FACTS).write_text(json.dumps(facts, indent=2), encoding="utf-8")
    (folder / REPORT).write_text(report(), encoding="utf-8")
