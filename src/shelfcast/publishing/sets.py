"""Publishes a set of marts so that a reader sees the old set or the new one, never a mix.

Each set is written whole into a folder of its own. One symbolic link then changes, by rename.
"""

import json
import os
import shutil
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

import duckdb
from filelock import FileLock

from shelfcast.sql import identifier, literal

DATABASE = "shelfcast.duckdb"
SETS, CURRENT, LOCK = ".sets", ".current", ".lock"
#: Long enough for another publisher to write a large set.
LOCK_WAIT_S = 300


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
    (folder / SETS).mkdir(parents=True, exist_ok=True)
    # Two warehouses may share a folder. The lock dies with its process, whatever is in its file.
    with FileLock(folder / LOCK, timeout=LOCK_WAIT_S):
        # The set before this one is kept, for readers who are part of the way through it.
        previous = (folder / CURRENT).resolve()
        for stale in (folder / SETS).iterdir():
            if stale.resolve() != previous:
                shutil.rmtree(stale, ignore_errors=True)
        # The same run may be published again.
        new = folder / SETS / (run_id + "-again" * (previous.name == run_id))
        write(new)
        _switch_to(new, folder)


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
    (folder / "run.json").write_text(json.dumps(facts, indent=2), encoding="utf-8")
    (folder / "report.html").write_text(report(), encoding="utf-8")


def _switch_to(new: Path, folder: Path) -> None:
    try:
        _link(folder / CURRENT, new.relative_to(folder), is_folder=True)
    except OSError:
        # No symbolic links here, as on some Windows set-ups: each file is still replaced whole.
        (folder / "parquet").mkdir(exist_ok=True)
        for file in sorted(new.rglob("*.*"), key=lambda path: path.name == "run.json"):
            file.replace(folder / file.relative_to(new))
        return
    for entry in new.iterdir():
        _link(folder / entry.name, Path(CURRENT, entry.name), is_folder=entry.is_dir())


def _link(path: Path, target: Path, *, is_folder: bool) -> None:
    pending = path.with_name(".pending")
    pending.unlink(missing_ok=True)
    os.symlink(target, pending, target_is_directory=is_folder)
    if path.is_dir() and not path.is_symlink():
        # A copy of the folder that followed the links, or someone's own files: set aside, not deleted.
        path.rename(path.with_name(f"{path.name}.before-{os.getpid()}"))
    pending.replace(path)
