"""Lends Python to the on-run-end hook, which can only run SQL, as a DuckDB function."""

import json
import platform
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

import duckdb
import pyarrow as pa
from dbt.adapters.duckdb.connections import DuckDBConnectionManager

from shelfcast.progress import Progress
from shelfcast.publishing import publish, purchase_orders
from shelfcast.publishing.marts import Marts
from shelfcast.publishing.purchase_orders import write_purchase_orders
from shelfcast.publishing.report import render
from shelfcast.publishing.summary import summary
from shelfcast.settings import Settings
from shelfcast.steps.tables import finished, from_rows, settings_in

FUNCTION = "shelfcast_publish"
LIBRARIES = (
    "shelfcast",
    "dbt-core",
    "dbt-duckdb",
    "duckdb",
    "numpy",
    "scikit-learn",
    "statsmodels",
)
#: A function lasts only as long as the connection that made it, and a model's own closes with it.
_owners: list[Any] = []


class Versions(NamedTuple):
    versions: str


def register_publisher(checked: duckdb.DuckDBPyRelation) -> pa.Table:
    settings, environment = settings_in(checked), DuckDBConnectionManager.env()

    def run(request: str) -> str:
        handle = environment.handle()
        try:
            return json.dumps(_publish(handle.cursor(), settings, **json.loads(request)))
        finally:
            handle.close()

    while _owners:  # an earlier invocation in the same process
        owner = _owners.pop()
        owner.cursor().remove_function(FUNCTION)
        owner.close()
    _owners.append(environment.handle())
    _owners[0].cursor().create_function(FUNCTION, run, side_effects=True)
    versions = {"python": platform.python_version(), **{name: version(name) for name in LIBRARIES}}
    return finished(from_rows(Versions, [Versions(json.dumps(versions))]))


def _publish(
    session: duckdb.DuckDBPyConnection, settings: Settings, run_id: str, marts: dict[str, str]
) -> dict[str, object]:
    built, folder = Marts(session, marts), Path(settings.publish_dir).expanduser()
    try:
        with Progress("publishing", 1):
            documents = {purchase_orders.FILE: partial(write_purchase_orders, built, settings)}
            report = partial(render, built, settings, run_id)
            publish(session, marts, folder, run_id, report, documents)
    except (OSError, duckdb.IOException) as error:
        problem = (
            f"The marts were built but could not be published to {folder}: {error}. The last published "
            "set is as it was. Check the folder's permissions and free space, or change publish_dir."
        )
        return {"summary": [], "problem": problem}
    return {"summary": list(summary(built, settings)), "problem": None}
