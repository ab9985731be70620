"""The dbt-duckdb plugin that lends Python to hooks and operations, which can only run SQL."""

import gc
from typing import Any

from dbt.adapters.duckdb.plugins import BasePlugin
from duckdb import DuckDBPyConnection

from shelfcast.runtime._heartbeat import start_heartbeat
from shelfcast.runtime._plain_failures import put_failures_plainly

FUNCTION = "shelfcast_publish"
#: dbt makes thousands of objects for each node, and Python's usual 700 has it collect all the time.
OBJECTS_BETWEEN_COLLECTIONS = 50_000


class Plugin(BasePlugin):
    def initialize(self, plugin_config: dict[str, Any]) -> None:
        put_failures_plainly()  # before the warehouse is opened, which may fail

    def configure_connection(self, conn: DuckDBPyConnection) -> None:
        register(conn)
        start_heartbeat()
        gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)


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
