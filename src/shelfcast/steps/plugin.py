"""The dbt-duckdb plugin that lends Python to hooks and operations, which can only run SQL."""

from dbt.adapters.duckdb.plugins import BasePlugin
from duckdb import DuckDBPyConnection

from shelfcast.steps.heartbeat import start_heartbeat

FUNCTION = "shelfcast_publish"


class Plugin(BasePlugin):
    def configure_connection(self, conn: DuckDBPyConnection) -> None:
        register(conn)
        start_heartbeat()


def register(owner: DuckDBPyConnection) -> bool:
    """Whether the function was new. It lasts as long as the connection that made it."""

    def run(request: str) -> str:
        # Imported here, so that dbt's other commands start as quickly as ever.
        from shelfcast.steps.publish import answer

        with owner.cursor() as session:
            return answer(session, request)

    if owner.execute("from duckdb_functions() where function_name = ?", [FUNCTION]).fetchall():
        return False
    owner.create_function(FUNCTION, run, side_effects=True)
    return True
