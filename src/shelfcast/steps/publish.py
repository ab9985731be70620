"""Publishes the warehouse if it is ready. The end-of-build hook and the operations ask this."""

import json
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from typing import NamedTuple

import duckdb
from pydantic import BaseModel

from shelfcast.errors import UserError
from shelfcast.ingest.sources import files_of, source_of
from shelfcast.progress import Progress
from shelfcast.publishing import purchase_orders
from shelfcast.publishing._destination import DATABASE, Destination
from shelfcast.publishing._documents import write_documents
from shelfcast.publishing._holds import accept, hold
from shelfcast.publishing._places import destination_of
from shelfcast.publishing._refilling import Steps
from shelfcast.publishing._rolling_back import roll_back
from shelfcast.publishing._run_log import status_of
from shelfcast.publishing.database import load_database
from shelfcast.publishing.history import History
from shelfcast.publishing.marts import Marts
from shelfcast.publishing.readiness import Node, Project, Result
from shelfcast.publishing.report import render
from shelfcast.publishing.sets import write_set
from shelfcast.publishing.summary import summary
from shelfcast.runtime._memory import Budget
from shelfcast.runtime._work_folder import work_folder
from shelfcast.settings import INPUT_NAMES, Settings, parse_settings
from shelfcast.steps._ordering import plan_orders
from shelfcast.steps._warehouse.tables import only_row, settings_in
from shelfcast.storage import path_of, reaching


class Request(BaseModel):
    nodes: dict[str, Node]
    #: By the publish operation, and not only by the end of a build.
    was_asked: bool
    publish_dir: str | None
    #: The findings to publish in spite of.
    accept: list[str] = []
    #: The settings that say what to roll back, if that is asked for instead.
    roll_back: dict[str, object] | None = None


class Outcome(NamedTuple):
    #: As in fct_runs.
    status: str
    lines: list[str]


def answer(session: duckdb.DuckDBPyConnection, request: str) -> str:
    asked = Request.model_validate_json(request)
    recorded = session.execute("from shelfcast_setup.node_results").fetchall()
    project = Project(asked.nodes, {node_id: Result(*rest) for node_id, *rest in recorded})
    try:
        if asked.roll_back is None:
            outcome = _attempt(session, project, asked)
        else:
            outcome = Outcome(
                "withdrawn",
                roll_back(
                    session, project, parse_settings(asked.roll_back), _steps(session, project)
                ),
            )
    except UserError as error:
        outcome = Outcome("unpublished", [str(error)])
    return json.dumps(outcome._asdict())


def _attempt(session: duckdb.DuckDBPyConnection, project: Project, request: Request) -> Outcome:
    if reason := project.unbuilt():
        return Outcome("partial", [reason])
    place = session.sql(f"from {project.relations['input_folder']}")
    settings, folder = settings_in(place), only_row(place)["folder"]
    if request.publish_dir:
        settings = settings.model_copy(update={"publish_dir": request.publish_dir})
    tables = [
        source.table
        for name in INPUT_NAMES
        if (source := source_of(name, settings)).table and not source.connection
    ]
    if reason := project.failed(tables):
        return Outcome("failed", [reason])
    if reason := project.stale() or _changed_input(project, settings, folder):
        return Outcome("partial", [reason])

    history, untested = History(session, project.relations), project.untested()
    if untested and not request.was_asked:
        return Outcome("partial", [untested])
    if status_of(session, history.run_id) in ("green", "withdrawn") and not request.was_asked:
        return Outcome("partial", ["Its forecasts were published before."])
    if request.accept:
        accept(session, project, request.accept, _steps(session, project))
    marts = Marts(session, {name: project.relations[name] for name in project.marts})
    try:
        with destination_of(settings) as destination:
            if not history.is_published() and (why := hold(marts, project, destination)):
                return Outcome("held", [*why, _held_report(marts, settings, history.run_id)])
            outcome = _publish(marts, history, project, settings, destination)
    except UserError as error:
        raise UserError(
            f"The marts were built but could not be published. {error} The last set in publish_dir is as it "
            "was. To finish this one, run dbt run-operation shelfcast.publish."
        ) from None
    return outcome._replace(lines=[*filter(None, [untested]), *outcome.lines])


def _steps(session: duckdb.DuckDBPyConnection, project: Project) -> Steps:
    """The Python models that have to run again when other orders are withheld. By then the cluster may be gone."""
    return {
        "order_plan": lambda: plan_orders(
            session, session.sql(f"from {project.relations['order_set']}"), on_cluster=False
        )
    }


def _held_report(marts: Marts, settings: Settings, run_id: str) -> str:
    """Beside the warehouse, where no buyer looks for orders."""
    path = work_folder(marts.session, settings) / "held_report.html"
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


def _publish(
    marts: Marts, history: History, project: Project, settings: Settings, destination: Destination
) -> Outcome:
    run_id = history.run_id

    def write(folder: Path) -> None:
        write_set(
            marts.session, marts.relations, run_id, partial(render, marts, settings, run_id), folder
        )
        purchase_orders.write(marts, settings, folder / purchase_orders.FILE)
        write_documents(marts, settings, folder)

    def load(folder: Path) -> None:
        """After the upload, as all that can then still fail is the switch to the new set."""
        if settings.publish_connection:
            load_database(
                settings.publish_connection, settings.marts_schema, project.marts, folder / DATABASE
            )

    with Progress("history", 1):
        history.store(project.timings())
    with Progress("publishing", 1), history.going_live():
        place = destination.publish(run_id, write, settings.kept_sets, load)
    lines = summary(marts, settings.model_copy(update={"publish_dir": place}))
    overrun = Budget.of(settings, marts.session).overrun()
    return Outcome("green", [*filter(None, [overrun]), *lines])
