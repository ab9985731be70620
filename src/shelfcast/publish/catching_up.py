"""Finishes a publication that was cut off. It goes to the database, then to the files, and then into the history."""

from collections.abc import Collection

from duckdb import DuckDBPyConnection

from shelfcast.publish.database import loaded_run
from shelfcast.publish.destination import Destination, Release
from shelfcast.publish.history import runs_that_are, set_status
from shelfcast.publish.places import destination_of
from shelfcast.runtime.progress import say
from shelfcast.settings import Settings


def catch_up(
    session: DuckDBPyConnection, settings: Settings, *, with_roll_back: bool = True
) -> None:
    """`with_roll_back` finishes one of those too."""
    withdrawn = runs_that_are(session, "withdrawn") if with_roll_back else set()
    with destination_of(settings) as destination:
        loaded = loaded_run(settings)
        if _owed(destination, loaded, withdrawn):
            with destination.alone():
                # Another publisher may have been just about to finish.
                if owed := _owed(destination, loaded_run(settings), withdrawn):
                    destination.show(owed.path)
                    say(
                        f"Run {owed.run_id} was only in the database, and is now in {destination.root} too."
                    )
        current = destination.current()
    # Whatever a reader has seen counts, even if its files are lost.
    seen = [loaded.get("run_id"), current and current.run_id]
    for run_id in runs_that_are(session, "unpublished").intersection(seen):
        set_status(session, run_id, "green")


def _owed(
    destination: Destination, loaded: dict[str, object], withdrawn: Collection[str]
) -> Release | None:
    """The release that the database has, if it was about to be shown."""
    found = (
        Release.at(destination.releases / str(loaded["set_name"]))
        if loaded.get("set_name")
        else None
    )
    lineage = destination.lineage() if found else []
    if found is None or found in lineage[:1]:
        return None
    real = [each.path.name for each in lineage if not each.is_demo]
    follows = found.facts["lineage"][1:2] == real[:1]
    is_rolled_back_to = found in lineage and lineage[0].run_id in withdrawn
    return found if follows or is_rolled_back_to else None
