"""Shares out what DuckDB leaves of the memory budget. macros/hooks/limit_memory.sql sets its part."""

import sys
from dataclasses import dataclass
from functools import cache
from typing import Self

import duckdb

from shelfcast.settings import Settings

MB = 10**6
#: Python, dbt and the libraries, before any data.
AT_REST = 500 * MB
#: The most that working on one pool takes. _pools.py bounds their size.
FOR_EACH_WORKER = 600 * MB
#: The most that is spared for holding on to what has been loaded.
MOST_HELD = 500 * MB


@dataclass(frozen=True)
class Budget:
    total: int
    #: Pools that may be worked on at once.
    workers: int
    #: What may be held on to, to save reading or writing it.
    spare: int

    @classmethod
    def of(cls, settings: Settings, session: duckdb.DuckDBPyConnection) -> Self:
        query = "select parse_formatted_bytes(current_setting('memory_limit')), parse_formatted_bytes(?)"
        asked = settings.memory_budget or _duckdbs_own_default()
        [(for_duckdb, total)] = session.execute(query, [asked]).fetchall()
        left = total - AT_REST - for_duckdb
        workers = min(max(left // FOR_EACH_WORKER, 1), settings.worker_count)
        return cls(total, workers, min(max(left - workers * FOR_EACH_WORKER, 0), MOST_HELD))

    def overrun(self) -> str | None:
        """A warning, if this process has used more."""
        if sys.platform == "win32":
            return None
        import resource

        # macOS counts bytes, and Linux kilobytes.
        unit = 1 if sys.platform == "darwin" else 1024
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit
        if peak <= self.total:
            return None
        return (
            f"Warning: the build used {peak / MB:,.0f} MB, over its memory_budget of {self.total / MB:,.0f} MB. "
            "It needs about 1.5GB however small the data, and TensorFlow 1GB more. Raise memory_budget."
        )


@cache
def _duckdbs_own_default() -> str:
    """80% of the machine's memory, or of the container's."""
    with duckdb.connect() as fresh:
        return str(fresh.execute("select current_setting('memory_limit')").fetchall()[0][0])
