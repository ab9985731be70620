"""Finds the destination that the settings name."""

from collections.abc import Iterator
from contextlib import contextmanager

import duckdb
from filelock import Timeout

from shelfcast.errors import UserError
from shelfcast.publishing._bucket import Bucket
from shelfcast.publishing._destination import Destination
from shelfcast.publishing._folder import Folder
from shelfcast.settings import Settings
from shelfcast.storage import is_remote, path_of


@contextmanager
def destination_of(settings: Settings) -> Iterator[Destination]:
    """A failure to write, while it is open, becomes a plain message."""
    place = settings.publish_dir
    try:
        yield Bucket(place) if is_remote(place) else Folder(path_of(place))
    except Timeout:
        raise UserError(f"Another build is still publishing to {place}.") from None
    except (OSError, duckdb.IOException, duckdb.TransactionException) as error:
        raise UserError(
            f"{error}. Check that {place} can be written to, or change publish_dir."
        ) from None
