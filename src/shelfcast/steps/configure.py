"""Gives the macros the settings as Python has read them, so that both go by the same values."""

from typing import Any

import yaml
from duckdb import DuckDBPyConnection

from shelfcast.core.fiscal import FiscalYears
from shelfcast.runtime.memory import limit_memory
from shelfcast.settings import parse_settings


def configure(session: DuckDBPyConnection, given: str) -> dict[str, Any]:
    settings = parse_settings(yaml.safe_load(given))
    limit_memory(session, settings)
    fiscal = FiscalYears.of(settings)
    return settings.model_dump(mode="json") | {"fiscal": fiscal and fiscal.for_macros()}
