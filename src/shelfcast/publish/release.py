"""Writes what a release holds into its new folder."""

import json
from collections.abc import Mapping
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


def write_marts(marts: Marts, run_id: str, folder: Path) -> None:
    """Each is worked out once, into Parquet, and the database is filled from that."""
    session = marts.session
    (folder / PARQUET).mkdir(parents=True)
    with duckdb.connect(folder / DATABASE, config=_options(session)) as copy:
        copy.execute("create schema marts")
        for name, relation in marts.relations.items():
            path = literal(folder / PARQUET / f"{name}.parquet")
            session.execute(
                f"copy (from {relation}) to {path} (kv_metadata {{shelfcast_run_id: {literal(run_id)}}})"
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
        "marts": sorted(marts.relations),
    }
    (folder / FACTS).write_text(json.dumps(facts, indent=2), encoding="utf-8")


def write_documents_of(
    session: duckdb.DuckDBPyConnection, folder: Path, settings: Settings, run_id: str
) -> None:
    """The report and the orders, from the marts that are in the folder."""
    names = json.loads((folder / FACTS).read_bytes())["marts"]
    with duckdb.connect(folder / DATABASE, read_only=True, config=_options(session)) as copy:
        marts = Marts(copy, {name: f"marts.{name}" for name in names})
        (folder / REPORT).write_text(render(marts, settings, run_id), encoding="utf-8")
        workbook.write(marts, settings, folder / workbook.FILE)
        write_documents(marts, settings, folder)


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
