"""Lets a whole build publish even if its profile lacks the plugin, and notes the versions in use.

This is the one use of dbt-duckdb's connection manager, which is not public. pyproject.toml bounds
its version, and tests/python/builds/test_install.py builds with such a profile.
"""

import json
import platform
from importlib.metadata import version
from typing import Any, NamedTuple

import duckdb
import pyarrow as pa
from dbt.adapters.duckdb.connections import DuckDBConnectionManager

from shelfcast.steps._warehouse.tables import finished, from_rows
from shelfcast.steps.plugin import register

LIBRARIES = (
    "shelfcast",
    "dbt-core",
    "dbt-duckdb",
    "duckdb",
    "numpy",
    "scikit-learn",
    "statsmodels",
)
#: A model's own connection closes with it, so the function needs one that is kept open.
_owners: list[Any] = []


class Versions(NamedTuple):
    versions: str


def register_publisher(checked: duckdb.DuckDBPyRelation) -> pa.Table:
    handle = DuckDBConnectionManager.env().handle()
    if register(handle.cursor()):
        _owners.append(handle)
    else:
        handle.close()
    versions = {"python": platform.python_version(), **{name: version(name) for name in LIBRARIES}}
    return finished(from_rows(Versions, [Versions(json.dumps(versions))]))
