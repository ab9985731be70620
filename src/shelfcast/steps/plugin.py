"""The dbt-duckdb plugin that lends Python to hooks and operations, which can only run SQL."""

import atexit
import gc
import json
from pkgutil import resolve_name
from typing import Any

from dbt.adapters.duckdb.plugins import BasePlugin
from duckdb import DuckDBPyConnection

from shelfcast.errors import UserError
from shelfcast.runtime.heartbeat import start_heartbeat
from shelfcast.runtime.plain_failures import put_failures_plainly

#: What macros/python.sql may call. Each is imported only then, so that dbt's other commands start quickly.
FUNCTIONS = {
    "configure": "shelfcast.steps.configure:configure",
    "start": "shelfcast.steps.setup:start",
    **{
        name: f"shelfcast.publish.commands:{name}"
        for name in (
            "before_command",
            "after_command",
            "publish",
            "roll_back",
            "export_history",
            "restore_history",
        )
    },
    "check_marts": "shelfcast.publish.checks:check_marts",
}
#: dbt makes thousands of objects for each node, and Python's usual 700 has it collect all the time.
OBJECTS_BETWEEN_COLLECTIONS = 50_000


class Plugin(BasePlugin):
    def initialize(self, plugin_config: dict[str, Any]) -> None:
        put_failures_plainly()  # before the warehouse is opened, which may fail
        atexit.register(gc.freeze)  # or Python spends a second tidying what it is about to drop

    def configure_connection(self, conn: DuckDBPyConnection) -> None:
        def call(name: str, arguments: str) -> str:
            """A user's mistake comes back as text, since an exception would print a stack trace."""
            try:
                with conn.cursor() as session:
                    answer = resolve_name(FUNCTIONS[name])(session, **json.loads(arguments))
            except UserError as error:
                return json.dumps({"problem": str(error)})
            return json.dumps({"answer": answer})

        if not conn.execute("from duckdb_functions() where function_name = 'shelfcast'").fetchall():
            conn.create_function("shelfcast", call, side_effects=True)
        start_heartbeat()
        gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
