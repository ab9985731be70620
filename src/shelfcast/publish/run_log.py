"""The stored row of a run that was built in full."""

import json
from collections.abc import Mapping

from duckdb import DuckDBPyConnection

from shelfcast.runtime.sql import literal


def log_run(
    session: DuckDBPyConnection, run_facts: str, status: str, timings: Mapping[str, float]
) -> None:
    """`run_facts` is the relation of int_run_facts."""
    session.execute(f"""
        delete from shelfcast_history.runs where run_id = (select run_id from {run_facts});
        insert into shelfcast_history.runs by name
        select *, {literal(status)} as status, {literal(json.dumps(timings))} as timings,
            epoch(make_timestamp(epoch_us(now())) - started_at) as seconds
        from {run_facts};
    """)


def status_of(session: DuckDBPyConnection, run_id: str) -> str | None:
    query = "select max(status) from shelfcast_history.runs where run_id = ?"
    status: str | None = session.execute(query, [run_id]).fetchall()[0][0]
    return status


def runs_that_are(session: DuckDBPyConnection, *statuses: str) -> set[str]:
    query = f"select run_id from shelfcast_history.runs where status in ({', '.join(map(literal, statuses))})"
    return {run_id for (run_id,) in session.execute(query).fetchall()}
