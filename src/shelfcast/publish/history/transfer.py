"""The whole history as one Parquet file, for pipelines on fresh machines."""

from duckdb import DuckDBPyConnection

from shelfcast.errors import UserError
from shelfcast.publish.history.formats import TABLES, check_not_newer
from shelfcast.runtime.sql import literal, transaction


def export(session: DuckDBPyConnection, path: str) -> str:
    if _holds_history(session, path):
        [(missing,)] = session.execute(f"""
            select count(distinct run_id) from read_parquet({literal(path)}) as exported
            anti join shelfcast_history.forecasts using (run_id) where exported.record = 'forecasts'
        """).fetchall()
        if missing:
            raise UserError(
                f"{path} holds forecasts of {missing} runs that this warehouse lacks, so it was left as it is. "
                "Run shelfcast.restore_history first, or export to another path."
            )
    records = (
        f"select '{name}' as record, * from shelfcast_history.{name}"
        for name in ("format", *TABLES)
    )
    # Written beside the old one and then renamed, so that a killed export harms nothing.
    options = "format parquet, compression zstd, use_tmp_file true"
    session.execute(f"copy ({' union all by name '.join(records)}) to {literal(path)} ({options})")
    return f"Exported {_size(session)} to {path}."


def restore(session: DuckDBPyConnection, path: str, if_exists: bool) -> str:
    """It only adds rows."""
    if not _holds_history(session, path):
        if if_exists:
            return f"There is no history at {path} yet, so nothing was restored."
        raise UserError(
            f"There is no history at {path}. Correct the path, or add if_exists: true for a first run."
        )
    file = f"read_parquet({literal(path)})"
    stored = {name for (name,) in session.execute(f"select distinct record from {file}").fetchall()}
    with transaction(session):
        for name in stored & TABLES.keys():
            columns = session.table(f"shelfcast_history.{name}").columns
            session.execute(f"""
                insert into shelfcast_history.{name} by name
                select columns(lambda name: name in {columns}) from {file}
                anti join shelfcast_history.{name} using ({TABLES[name]}) where record = '{name}'
            """)
    return f"The history now holds {_size(session)}. The next build shows them."


def _holds_history(session: DuckDBPyConnection, path: str) -> bool:
    """Any other file there is an error."""
    if not session.execute(f"from glob({literal(path)})").fetchall():
        return False
    if not {"record", "version"} <= {*session.read_parquet(path).columns}:
        raise UserError(f"{path} is not a history that Shelfcast exported. Name another path.")
    [(version,)] = session.read_parquet(path).max("version").fetchall()
    check_not_newer(path, version)
    return True


def _size(session: DuckDBPyConnection) -> str:
    query = "select count(*), count(distinct run_id) from shelfcast_history.forecasts"
    [(rows, runs)] = session.execute(query).fetchall()
    return f"{rows} forecasts from {runs} runs"
