"""Finds the destination that the settings name, and says if it is no place to publish to."""

from collections.abc import Iterator
from contextlib import contextmanager

import duckdb
from filelock import Timeout

from shelfcast.errors import UserError
from shelfcast.publish.bucket import Bucket
from shelfcast.publish.database import loaded_run
from shelfcast.publish.destination import Destination
from shelfcast.publish.folder import Folder
from shelfcast.runtime.storage import is_remote, path_of, reaching
from shelfcast.settings import Settings


@contextmanager
def destination_of(settings: Settings) -> Iterator[Destination]:
    """A failure to write, while it is open, becomes a plain message."""
    place = settings.publish_dir
    try:
        with reaching(place):
            yield Bucket(place) if is_remote(place) else Folder(path_of(place))
    except Timeout:
        raise UserError(f"Another build is still publishing to {place}.") from None
    except (OSError, duckdb.IOException, duckdb.TransactionException) as error:
        raise UserError(
            f"{error}. Check that {place} can be written to, or change publish_dir."
        ) from None


def objection(settings: Settings) -> str | None:
    """What publishing would replace, and must not."""
    with destination_of(settings) as destination:
        if theirs := destination.in_the_way():
            return (
                f"Publishing would replace {', '.join(map(str, theirs))}, which Shelfcast did not make. "
                "Set publish_dir to a folder of its own, or move that away."
            )
        if not settings.is_demo:
            return None
        if (current := destination.current()) and not current.is_demo:
            return _not_for_the_demo(settings.publish_dir, "give it another publish_dir")
    if (loaded := loaded_run(settings)) and not loaded.get("is_demo"):
        place = f"the database in {settings.publish_connection}"
        return _not_for_the_demo(place, "give it another marts_schema")
    return None


def _not_for_the_demo(place: str, way_out: str) -> str:
    return (
        f"No data_dir is set, so this would be the synthetic demo, but {place} has real forecasts and orders. "
        f"They were left as they are. Give the vars of your own build or, to run the demo, {way_out}."
    )
