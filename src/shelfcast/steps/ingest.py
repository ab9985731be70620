"""Reads an input. A fault in it comes back as a row, for SQL to raise without a stack trace."""

from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.errors import UserError
from shelfcast.inputs.read import message_row, read_input
from shelfcast.loading.tables import only_row, settings_in
from shelfcast.runtime.storage import path_of
from shelfcast.settings import InputName


def ingest(
    name: InputName, session: DuckDBPyConnection, checked: DuckDBPyRelation
) -> DuckDBPyRelation:
    folder = only_row(checked)["folder"]
    settings = settings_in(checked)
    try:
        query = read_input(session, name, settings, path_of(folder) if folder else None)
    except UserError as error:
        query = message_row(name, "error", reason=str(error))
    return session.sql(query)
