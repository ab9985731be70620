"""Writes what a release holds into its new folder."""

import json
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import duckdb
import yaml

from shelfcast.publish import workbook
from shelfcast.publish.destination import DATABASE, FACTS, PARQUET, REPORT, SOURCES
from shelfcast.publish.documents import write_documents
from shelfcast.publish.marts import Marts
from shelfcast.publish.project import Node
from shelfcast.publish.report import render
from shelfcast.runtime.sql import identifier, literal
from shelfcast.settings import Settings


@contextmanager
def writing_marts(marts: Marts, run_id: str, folder: Path) -> Iterator[Marts]:
    """Each is worked out once, into Parquet. The caller reads those files while the database is filled from them."""
    (folder / PARQUET).mkdir(parents=True)
    files = {}
    for name, relation in marts.relations.items():
        path = literal(folder / PARQUET / f"{name}.parquet")
        marts.session.execute(
            f"copy (from {relation}) to {path} (kv_metadata {{shelfcast_run_id: {literal(run_id)}}})"
        )
        files[name] = f"read_parquet({path}, hive_partitioning = false)"
    with (
        duckdb.connect(folder / DATABASE, config=_options(marts.session)) as copy,
        copy.cursor() as reader,
        ThreadPoolExecutor(1) as background,
    ):
        for name, rows in files.items():
            reader.execute(f"create temp view {identifier(name)} as from {rows}")
        filling = background.submit(_fill, copy, files, run_id, folder)
        yield Marts(reader, {name: identifier(name) for name in files})
        filling.result()


def _fill(
    copy: duckdb.DuckDBPyConnection, files: Mapping[str, str], run_id: str, folder: Path
) -> None:
    copy.execute("create schema marts")
    for name, rows in files.items():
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
        "marts": sorted(files),
    }
    (folder / FACTS).write_text(json.dumps(facts, indent=2), encoding="utf-8")


def write_documents_of(marts: Marts, folder: Path, settings: Settings, run_id: str) -> None:
    """The report is last, as its queries would compete with those that fill the database."""
    write_documents(marts, settings, folder)
    workbook.write(marts, settings, folder / workbook.FILE)
    (folder / REPORT).write_text(render(marts, settings, run_id), encoding="utf-8")


def _options(session: duckdb.DuckDBPyConnection) -> dict[str, Any]:
    # The copy's memory comes on top of the database's.
    [(memory,)] = session.execute(
        "select greatest(parse_formatted_bytes(current_setting('memory_limit')) // 2, 2e8::bigint) || ' bytes'"
    ).fetchall()
    return {"storage_compatibility_version": "v1.0.0", "memory_limit": memory}


def write_sources(marts: Mapping[str, Node], schema: str, folder: Path) -> None:
    """The marts as dbt sources, for a project on the database that they are loaded into."""
    tables = [
        {
            "name": name,
            "description": " ".join(mart.description.split()),
            "columns": [
                {"name": column, "description": " ".join(text.split())}
                for column, text in mart.columns.items()
            ],
        }
        for name, mart in sorted(marts.items())
    ]
    source = {
        "name": "shelfcast",
        "schema": schema,
        "quoting": {"schema": True, "identifier": True},
        "tables": tables,
    }
    dumper = getattr(yaml, "CSafeDumper", yaml.SafeDumper)
    text = yaml.dump(
        {"version": 2, "sources": [source]},
        Dumper=dumper,
        sort_keys=False,
        allow_unicode=True,
        width=120,
    )
    (folder / SOURCES).write_text(text, encoding="utf-8")
