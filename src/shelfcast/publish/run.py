"""Publishes the database if it is ready. The end-of-build hook and the operations ask this."""

from contextlib import suppress
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from typing import Any, TypedDict

import duckdb
import yaml

from shelfcast.errors import UserError
from shelfcast.inputs.sources import files_of, source_of
from shelfcast.loading.tables import only_row, settings_in
from shelfcast.orders.run import run_orders
from shelfcast.publish import rolling_back
from shelfcast.publish import workbook as purchase_orders
from shelfcast.publish.catching_up import catch_up
from shelfcast.publish.destination import DATABASE
from shelfcast.publish.documents import write_documents
from shelfcast.publish.history import History
from shelfcast.publish.holds import accept, hold
from shelfcast.publish.marts import Marts
from shelfcast.publish.overlaps import check_no_overlap
from shelfcast.publish.places import destination_of, objection
from shelfcast.publish.postgres import load_database
from shelfcast.publish.readiness import Node, Project, Result
from shelfcast.publish.refilling import Steps
from shelfcast.publish.release import write_release
from shelfcast.publish.report import render
from shelfcast.publish.run_log import status_of
from shelfcast.publish.summary import summary
from shelfcast.runtime.memory import Budget
from shelfcast.runtime.progress import Progress
from shelfcast.runtime.storage import path_of, reaching
from shelfcast.runtime.work_folder import held_report
from shelfcast.settings import INPUT_NAMES, Settings, parse_settings


class Outcome(TypedDict):
    #: As in fct_runs.
    status: str
    lines: list[str]


def publish(
    session: duckdb.DuckDBPyConnection,
    nodes: dict[str, dict[str, Any]],
    publish_dir: str | None,
    was_asked: bool,
    accepted: list[str],
) -> Outcome:
    """`was_asked` is true for the operation, and false at the end of a build. `accepted` are findings."""
    project = _project(session, nodes)
    if reason := project.unbuilt():
        return Outcome(status="partial", lines=[reason])
    checked = session.sql(f"from {project.relations['checked_settings']}")
    settings, folder = settings_in(checked), only_row(checked)["folder"]
    settings = settings.model_copy(update={"publish_dir": publish_dir or settings.publish_dir})
    tables = [
        source.table
        for name in INPUT_NAMES
        if (source := source_of(name, settings)).table and not source.connection
    ]
    if reason := project.failed(tables):
        return Outcome(status="failed", lines=[reason])
    if reason := project.stale() or _changed_input(project, settings, folder):
        return Outcome(status="partial", lines=[reason])

    history, untested = History(session, project.relations), project.untested()
    if untested and not was_asked:
        return Outcome(status="partial", lines=[untested])
    if status_of(session, history.run_id) in ("green", "withdrawn") and not was_asked:
        return Outcome(status="partial", lines=["Its forecasts were published before."])
    check_no_overlap(session, settings)
    with suppress(UserError):  # publishing meets the same trouble, and says more
        catch_up(session, settings)
    if accepted:
        accept(session, project, accepted, _steps(session, project))
    marts = Marts(session, {name: project.relations[name] for name in project.marts})
    if not history.is_published() and (why := hold(marts, project)):
        return Outcome(status="held", lines=[*why, _held_report(marts, settings, history.run_id)])
    try:
        lines = _publish(marts, history, project, settings)
    except UserError as error:
        raise UserError(
            f"The marts were built but could not be published. {error} The last set in publish_dir is as it "
            "was. To finish this one, run dbt run-operation shelfcast.publish."
        ) from None
    return Outcome(status="green", lines=[*filter(None, [untested]), *lines])


def roll_back(
    session: duckdb.DuckDBPyConnection, nodes: dict[str, dict[str, Any]], given: str
) -> Outcome:
    """It needs no finished build, so it takes its vars as they are given."""
    project, settings = _project(session, nodes), parse_settings(yaml.safe_load(given))
    lines = rolling_back.roll_back(session, project, settings, _steps(session, project))
    return Outcome(status="withdrawn", lines=lines)


def _project(session: duckdb.DuckDBPyConnection, nodes: dict[str, dict[str, Any]]) -> Project:
    recorded = session.execute("from shelfcast_setup.node_results").fetchall()
    return Project(
        {node_id: Node(**node) for node_id, node in nodes.items()},
        {node_id: Result(*rest) for node_id, *rest in recorded},
    )


def _steps(session: duckdb.DuckDBPyConnection, project: Project) -> Steps:
    """The Python models that have to run again when other orders are withheld. By then the cluster may be gone."""
    return {
        "order_plan": lambda: run_orders(
            session, session.sql(f"from {project.relations['order_set']}"), on_cluster=False
        )
    }


def _held_report(marts: Marts, settings: Settings, run_id: str) -> str:
    path = held_report(marts.session, settings)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(render(marts, settings, run_id, is_held=True), encoding="utf-8")
    except OSError as error:
        return f"Its report could not be written to {path}: {error.strerror}."
    return f"To see what would have been published, open {path}."


def _changed_input(project: Project, settings: Settings, folder: str | None) -> str | None:
    """`dbt retry` does not read a file again if a later model failed because of it."""
    now = datetime.now(UTC).replace(tzinfo=None)
    for name in INPUT_NAMES:
        source, read_at = source_of(name, settings), project.started(f"raw_{name}")
        try:
            files = files_of(name, source, path_of(folder) if folder else None)
            with reaching(folder):
                times = {file: datetime.fromtimestamp(file.stat().st_mtime, UTC) for file in files}
        except (OSError, UserError):
            continue  # A pipeline may move its files away once they have been read.
        for file, time in times.items():
            if read_at < time.replace(tzinfo=None) <= now:
                return f"{file} has changed since it was read. Run dbt build."
    return None


def _publish(marts: Marts, history: History, project: Project, settings: Settings) -> list[str]:
    run_id = history.run_id

    def write(folder: Path) -> None:
        write_release(
            marts.session, marts.relations, run_id, partial(render, marts, settings, run_id), folder
        )
        purchase_orders.write(marts, settings, folder / purchase_orders.FILE)
        write_documents(marts, settings, folder)

    def load(folder: Path) -> None:
        """After the upload, as all that can then still fail is the switch to the new release."""
        if settings.publish_connection:
            load_database(
                settings.publish_connection, settings.marts_schema, project.marts, folder / DATABASE
            )

    with Progress("history", 1):
        history.store(project.timings())
    if refusal := objection(settings):
        raise UserError(refusal)
    with Progress("publishing", 1), destination_of(settings) as destination, history.going_live():
        place = destination.publish(run_id, write, settings.kept_sets, load)
    lines = summary(marts, settings.model_copy(update={"publish_dir": place}))
    overrun = Budget.of(settings, marts.session).overrun()
    return [*filter(None, [overrun]), *lines]
