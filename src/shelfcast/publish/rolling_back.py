"""Withdraws the published run, and brings back the release before it.

The history changes first and the release on show last. So wherever this is killed, each place holds one
whole release, and running it again finishes the same roll-back.
"""

from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from duckdb import DuckDBPyConnection

from shelfcast.errors import UserError
from shelfcast.publish.catching_up import catch_up
from shelfcast.publish.destination import DATABASE, Release
from shelfcast.publish.holds import JUDGES
from shelfcast.publish.places import destination_of
from shelfcast.publish.postgres import load_database
from shelfcast.publish.readiness import Project
from shelfcast.publish.refilling import Steps, refill_from, transaction
from shelfcast.publish.run_log import runs_that_are
from shelfcast.runtime.storage import local_copy
from shelfcast.settings import Settings

#: The models that show which runs count, or compare this one with them.
OF_THE_HISTORY = (
    "fct_runs",
    "fct_forecast_history",
    "fct_order_history",
    "int_previous_runs",
    *JUDGES,
)


def roll_back(
    session: DuckDBPyConnection, project: Project, settings: Settings, steps: Steps
) -> list[str]:
    """The lines to show."""
    catch_up(session, settings, with_roll_back=False)
    with destination_of(settings) as destination:
        undone, restored = destination.roll_back(
            runs_that_are(session, "withdrawn", "unpublished"),
            partial(_withdraw, session, project, settings, steps),
        )
    return [
        f"Run {undone.run_id} is withdrawn. It stays in the history, and no longer counts. "
        "Any orders that were sent from it have to be cancelled with their suppliers.",
        f"{settings.publish_dir} has run {restored.run_id} again, with the origin {restored.facts['origin']}. "
        "Its orders may have been sent already.",
    ]


def _withdraw(
    session: DuckDBPyConnection,
    project: Project,
    settings: Settings,
    steps: Steps,
    current: Release,
    earlier: Release,
) -> None:
    with transaction(session):
        query = "update shelfcast_history.runs set status = 'withdrawn' where run_id = ?"
        session.execute(query, [current.run_id])
        if not (project.unbuilt() or project.stale()):
            refill_from(session, project, OF_THE_HISTORY, steps)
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
