"""Withdraws the published run, and brings back the release before it.

The history changes first and the release on show last. So wherever this is killed, each place holds one
whole release, and running it again finishes the same roll-back.
"""

from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from shelfcast.errors import UserError
from shelfcast.publish.catching_up import catch_up
from shelfcast.publish.database import load_database
from shelfcast.publish.destination import DATABASE, Release
from shelfcast.publish.history import runs_that_are, set_status
from shelfcast.publish.holds import order_again
from shelfcast.publish.places import destination_of
from shelfcast.publish.project import Project
from shelfcast.runtime.storage import local_copy
from shelfcast.settings import Settings


def roll_back(project: Project, settings: Settings) -> list[str]:
    """The lines to show."""
    session = project.session
    catch_up(session, settings, with_roll_back=False)
    with destination_of(settings) as destination:
        undone, restored = destination.roll_back(
            runs_that_are(session, "withdrawn", "unpublished"),
            partial(_withdraw, project, settings),
        )
    return [
        f"Run {undone.run_id} is withdrawn. It stays in the history, and no longer counts. "
        "Any orders that were sent from it have to be cancelled with their suppliers.",
        f"{settings.publish_dir} has run {restored.run_id} again, with the origin {restored.facts['origin']}. "
        "Its orders may have been sent already.",
    ]


def _withdraw(project: Project, settings: Settings, current: Release, earlier: Release) -> None:
    set_status(project.session, current.run_id, "withdrawn")
    if not project.lacking(project.models):
        order_again(project)  # without that run's acceptances
    if not settings.publish_connection:
        return
    try:
        with (
            TemporaryDirectory() as scratch,
            local_copy(earlier.path / DATABASE, Path(scratch)) as file,
        ):
            load_database(settings.publish_connection, settings.marts_schema, project.marts, file)
    except UserError as error:
        raise UserError(
            f"{error} The history no longer counts run {current.run_id}. To finish, roll back again."
        ) from None
