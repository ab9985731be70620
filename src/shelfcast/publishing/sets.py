"""Writes a set of marts, and publishes it so that a reader sees the old set or the new, never a mix."""

import json
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

import duckdb

from shelfcast.publishing._destination import DATABASE, FACTS
from shelfcast.publishing._folder import Folder
from shelfcast.sql import identifier, literal


def publish(
    session: duckdb.DuckDBPyConnection,
    marts: Mapping[str, str],
    folder: Path,
    run_id: str,
    report: Callable[[], str],
) -> None:
    """`marts` maps each name to its relation in the warehouse."""
    publish_to_folder(folder, run_id, partial(write_set, session, marts, run_id, report))


def publish_to_folder(folder: Path, run_id: str, write: Callable[[Path], None]) -> None:
    """`write` fills a new folder with the set."""
    Folder(folder).publish(run_id, write)


def write_set(
    session: duckdb.DuckDBPyConnection,
    marts: Mapping[str, str],
    run_id: str,
    report: Callable[[], str],
    folder: Path,
) -> None:
    """The database is filled from the Parquet files, as `session` may be in a transaction."""
    (folder / "parquet").mkdir(parents=True)
    # The copy's memory comes on top of the warehouse's.
    [(memory,)] = session.execute(
        "select greatest(parse_formatted_bytes(current_setting('memory_limit')) // 2, 2e8::bigint) || ' bytes'"
    ).fetchall()
    options: dict[str, Any] = {"storage_compatibility_version": "v1.0.0", "memory_limit": memory}
    with duckdb.connect(folder / DATABASE, config=options) as copy:
        copy.execute("create schema marts")
        for name, relation in marts.items():
            path = literal(folder / "parquet" / f"{name}.parquet")
            session.execute(
                f"copy {relation} to {path} (kv_metadata {{shelfcast_run_id: {literal(run_id)}}})"
            )
            rows = f"read_parquet({path}, hive_partitioning = false)"
            copy.execute(f"create table marts.{identifier(name)} as from {rows}")
        run = f"select run_id, started_at, origin from marts.fct_runs where run_id = {literal(run_id)}"
        copy.execute(f"create table marts.published_run as {run}")
        [(_, started_at, origin)] = copy.execute(run).fetchall()
    facts = {
        "run_id": run_id,
        "started_at": f"{started_at}Z",
        "origin": str(origin),
        "marts": sorted(marts),
    }
    (folder / FACTS).write_text(json.dumps(facts, indent=2), encoding="utf-8")
    (folder / "report.html").write_text(report(), encoding="utf-8")
