"""Connections to PostgreSQL. An address comes from an environment variable, and is never shown."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from pyarrow import ArrowException

from shelfcast.errors import UserError

#: libpq may quote a malformed address, password and all, so only these causes are passed on.
CAUSES = {
    "root certificate": "the root certificate that it needs is missing or unreadable; see sslrootcert",
    "certificate": "the server's certificate was not accepted",
    "password": "the server did not accept its user and password",
    "does not exist": "the server has no such database or user",
    "pg_hba": "the server does not admit that user from this machine",
    "SSL": "no encrypted connection could be agreed",
    "refused|timeout|translate host|No such file|unreachable": "no server answered there",
}
#: Without one, a server that never answers holds the build for good.
CONNECT_SECONDS = 15


@contextmanager
def transaction(variable: str, task: str) -> Iterator[Any]:
    """A cursor whose work is committed only if the body ends well. `task` begins any message."""
    from adbc_driver_postgresql import dbapi  # an optional extra

    address = os.environ.get(variable)
    if not address:
        raise UserError(
            f"{task}: the environment variable {variable} is not set. Set it to an address such as "
            "postgresql://user:password@host/database."
        )
    try:
        connection = dbapi.connect(_completed(address))
    except dbapi.Error as error:
        causes = (cause for sign, cause in CAUSES.items() if re.search(sign, str(error)))
        raise UserError(
            f"{task}: the address in {variable} gave no connection, as "
            f"{next(causes, 'it could not be used')}. Correct that variable, or start the server."
        ) from None
    try:
        with connection.cursor() as cursor:
            yield cursor
        connection.commit()
    except (dbapi.Error, ArrowException, OSError) as error:
        said = " ".join(str(error).partition("Query was")[0].split())[:400]
        advice = " If its text has no declared encoding, set encoding." * (
            "invalid byte sequence" in said
        )
        raise UserError(f"{task}: the database in {variable} said: {said}{advice}") from None
    finally:
        with suppress(dbapi.Error):  # it may be lost already
            connection.close()


def _completed(address: str) -> str:
    """The driver takes all text for UTF-8, whatever the database holds."""
    options = ["client_encoding=UTF8"]
    if "connect_timeout" not in address and "PGCONNECT_TIMEOUT" not in os.environ:
        options.append(f"connect_timeout={CONNECT_SECONDS}")
    if not address.startswith(("postgresql://", "postgres://")):
        return " ".join([address, *options])
    has_options = "?" in address.rpartition("@")[2]
    return f"{address.rstrip('?&')}{'&' if has_options and address[-1] != '?' else '?'}{'&'.join(options)}"
