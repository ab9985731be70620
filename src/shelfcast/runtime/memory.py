"""Shares out the memory budget between DuckDB, the workers and what is held on to."""

import sys
from dataclasses import dataclass
from functools import cache
from typing import Self

import duckdb

from shelfcast.runtime.sql import literal
from shelfcast.settings import Settings

MB = 10**6
#: Python, dbt and the libraries, before any data.
AT_REST = 500 * MB
#: The most that working on one partition takes. loading/partitions.py bounds their size.
FOR_EACH_WORKER = 600 * MB
#: The most that is spared for holding on to what has been loaded.
MOST_HELD = 500 * MB
#: With less than this, even a small build cannot hold DuckDB's buffers.
LEAST_FOR_DUCKDB = 300 * MB


def limit_memory(session: duckdb.DuckDBPyConnection, settings: Settings) -> None:
    """DuckDB gets its own setting, or the profile's, and at most a third of the budget."""
    limit = _in_bytes(session, settings.memory_limit or _limit_of(session))
    if settings.memory_budget or not settings.memory_limit:
        limit = min(limit, max(_total(session, settings) // 3, LEAST_FOR_DUCKDB))
    session.execute(f"set global memory_limit = '{limit} bytes'")


@dataclass(frozen=True)
class Budget:
    total: int
    #: Partitions that may be worked on at once.
    workers: int
    #: What may be held on to, to save reading or writing it.
    spare: int

    @classmethod
    def of(cls, settings: Settings, session: duckdb.DuckDBPyConnection) -> Self:
        total = _total(session, settings)
        left = total - AT_REST - _in_bytes(session, _limit_of(session))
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
        return _limit_of(fresh)


def _total(session: duckdb.DuckDBPyConnection, settings: Settings) -> int:
    return _in_bytes(session, settings.memory_budget or _duckdbs_own_default())


def _limit_of(session: duckdb.DuckDBPyConnection) -> str:
    return str(session.execute("select current_setting('memory_limit')").fetchall()[0][0])


def _in_bytes(session: duckdb.DuckDBPyConnection, size: str) -> int:
    return int(session.execute(f"select parse_formatted_bytes({literal(size)})").fetchall()[0][0])
