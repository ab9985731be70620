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
    "password": "the server did not accept its user and password",
    "does not exist": "the server has no such database or user",
    "pg_hba": "the server does not admit that user from this machine",
    "SSL": "no encrypted connection could be agreed",
    "refused|timeout|translate host|No such file|unreachable": "no server answered there",
}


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
        connection = dbapi.connect(address)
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
        raise UserError(f"{task}: the database in {variable} said: {said}") from None
    finally:
        with suppress(dbapi.Error):  # it may be lost already
            connection.close()
