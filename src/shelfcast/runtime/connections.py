"""Connections through ADBC drivers. An address comes from an environment variable, and is never shown."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import duckdb
from pyarrow import ArrowException

from shelfcast.errors import UserError
from shelfcast.runtime.sql import identifier

#: A driver may quote a malformed address, password and all, so only these causes are passed on.
CAUSES = {
    "[Cc]ould not load|dlopen": "its driver is not installed",
    "root certificate": "the root certificate that it needs is missing or unreadable; see sslrootcert",
    "certificate": "the server's certificate was not accepted",
    "password": "the server did not accept its user and password",
    "does not exist": "the server has no such database or user",
    "pg_hba": "the server does not admit that user from this machine",
    "SSL": "no encrypted connection could be agreed",
    "unable to open database": "there is no such file",
    "refused|timeout|translate host|No such file|unreachable": "no server answered there",
}
#: Without one, a server that never answers holds the build for good.
CONNECT_SECONDS = 15


def driver_of(variable: str) -> str:
    """The scheme of its address. PostgreSQL's may be a list of keywords, with none."""
    scheme = re.match(r"([a-z][\w+]*)://", os.environ.get(variable, ""))
    return "postgresql" if scheme is None or scheme[1] == "postgres" else scheme[1]


def quoted(name: str, variable: str) -> str:
    if driver_of(variable) in ("bigquery", "databricks", "mysql"):
        return "`" + name.replace("`", "``") + "`"
    return identifier(name)


@contextmanager
def transaction(variable: str, task: str, *, read_only: bool = False) -> Iterator[Any]:
    """A cursor whose work is committed only if the body ends well. `task` begins any message."""
    from adbc_driver_manager import dbapi  # an optional extra

    address = os.environ.get(variable)
    if not address:
        raise UserError(
            f"{task}: the environment variable {variable} is not set. Set it to an address such as "
            "postgresql://user:password@host/database."
        )
    try:
        connection = _connect(driver_of(variable), address, read_only)
    except dbapi.Error as error:
        causes = (cause for sign, cause in CAUSES.items() if re.search(sign, str(error)))
        raise UserError(
            f"{task}: the address in {variable} gave no connection, as "
            f"{next(causes, 'it could not be used')}. Correct that variable, or start the server."
        ) from None
    try:
        with connection.cursor() as cursor:
            if read_only and driver_of(variable) == "postgresql":
                cursor.execute("set transaction read only")
            yield cursor
        # It fails if the connection was lost, so a stream that merely stops cannot pass.
        connection.commit()
    except (dbapi.Error, ArrowException, OSError, duckdb.InvalidInputException) as error:
        said = " ".join(str(error).partition("Query was")[0].split())[:400]
        advice = " If its text has no declared encoding, set encoding." * (
            "invalid byte sequence" in said
        )
        raise UserError(f"{task}: the database in {variable} said: {said}{advice}") from None
    finally:
        with suppress(dbapi.Error):  # it may be lost already
            connection.close()


def _connect(driver: str, address: str, read_only: bool) -> Any:
    from adbc_driver_manager import dbapi

    if driver == "postgresql":
        address = _completed(address)
    elif driver == "sqlite":
        address = f"file:{address.removeprefix('sqlite://')}" + "?mode=ro" * read_only
    if not find_spec(package := f"adbc_driver_{driver}"):
        return dbapi.connect(driver, address)
    own = import_module(f"{package}.dbapi")
    return (
        own.connect(address)
        if driver in ("postgresql", "sqlite")
        else own.connect(db_kwargs={"uri": address})
    )


def _completed(address: str) -> str:
    """The driver takes all text for UTF-8, whatever the database holds."""
    options = ["client_encoding=UTF8"]
    if "connect_timeout" not in address and "PGCONNECT_TIMEOUT" not in os.environ:
        options.append(f"connect_timeout={CONNECT_SECONDS}")
    if not address.startswith(("postgresql://", "postgres://")):
        return " ".join([address, *options])
    has_options = "?" in re.sub(r"^\w+://[^@/]*@", "", address)
    return f"{address.rstrip('?&')}{'&' if has_options and address[-1] != '?' else '?'}{'&'.join(options)}"
