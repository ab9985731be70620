"""What dbt's hooks and operations call. Each is given dbt's `nodes`, and most return the lines to show."""

from typing import Any, NamedTuple

import yaml
from duckdb import DuckDBPyConnection

from shelfcast.errors import UserError
from shelfcast.publish import history, rolling_back
from shelfcast.publish.holds import Acceptance
from shelfcast.publish.project import FAILED, GOOD, Project, is_ours, name_of, names_of
from shelfcast.publish.run import NotReady, run_publication
from shelfcast.publish.standing import check_forecast_stands
from shelfcast.settings import parse_settings

Nodes = dict[str, dict[str, Any]]


class Command(NamedTuple):
    #: Such as build or run.
    name: str
    run_id: str
    started_at: str
    is_demo: bool


def before_command(
    session: DuckDBPyConnection, nodes: Nodes, selected: list[str], given: str
) -> list[str]:
    """Returns the marts that will be missing or outdated when the command ends."""
    project = _opened(session, nodes) if any(map(is_ours, selected)) else Project.of(session, nodes)
    selected = selected or project.unfinished()  # dbt retry does not say what it will run
    if project.is_ordering(selected):
        check_forecast_stands(project, parse_settings(yaml.safe_load(given)))
    project.forget(selected)
    return [name_of(each) for each in project.lacking(project.models) if each not in selected]


def after_command(
    session: DuckDBPyConnection,
    nodes: Nodes,
    results: dict[str, tuple[str, float]],
    command: dict[str, Any],
) -> list[str]:
    """Publishes after a build or a retry in which nothing failed, so that the exit code says whether it did."""
    project, asked = Project.of(session, nodes), Command(**command)
    project.record(results)
    ran_ours = any(map(is_ours, results))
    if asked.name != "retry" and not (asked.name in ("build", "run") and ran_ours):
        return []
    try:
        _check_command(
            project, asked, {node_id: status for node_id, (status, _) in results.items()}
        )
        return run_publication(project, publish_dir=None, acceptance=None)
    except NotReady as reason:
        if not ran_ours:
            return []
        history.log_unfinished(session, *asked[1:], reason.status, project.timings())
        lines = [
            f"Shelfcast: nothing was published or added to the history after this {reason.status} build."
        ]
        lines += reason.args
        is_whole = asked.name == "build" and (
            results.keys() >= {*project.models} or project.is_ordering(results)
        )
        if is_whole and all(status in GOOD for status, _ in results.values()):
            raise UserError("\n".join(lines)) from None
        return lines


def publish(
    session: DuckDBPyConnection,
    nodes: Nodes,
    publish_dir: str | None,
    accepted: list[str],
    series: object,
) -> list[str]:
    if not isinstance(series, dict):
        raise UserError(
            "Argument series must give keys and their values, as in series: {product_id: P07}."
        )
    project, series = _opened(session, nodes), {key: str(value) for key, value in series.items()}
    try:
        return [
            *filter(None, [_untested(project)]),
            *run_publication(
                project, publish_dir, Acceptance(accepted, series) if accepted else None
            ),
        ]
    except NotReady as reason:
        raise UserError(f"Nothing was published. {reason}") from None


def roll_back(session: DuckDBPyConnection, nodes: Nodes, given: str) -> list[str]:
    """It needs no finished build, so it takes its vars as they are given."""
    return rolling_back.roll_back(_opened(session, nodes), parse_settings(yaml.safe_load(given)))


def export_history(session: DuckDBPyConnection, nodes: Nodes, path: str) -> list[str]:
    return [history.export(_opened(session, nodes).session, path)]


def restore_history(
    session: DuckDBPyConnection, nodes: Nodes, path: str, if_exists: bool
) -> list[str]:
    return [history.restore(_opened(session, nodes).session, path, if_exists)]


def _opened(session: DuckDBPyConnection, nodes: Nodes) -> Project:
    project = Project.of(session, nodes)
    history.bring_up_to_date(session, project.relations["fct_order_recommendations"])
    return project


def _check_command(project: Project, command: Command, statuses: dict[str, str]) -> None:
    if theirs := [
        each for each, status in statuses.items() if status in FAILED and not is_ours(each)
    ]:
        raise NotReady(
            f"These failed in your own project: {names_of(theirs)}. To build only Shelfcast, what it reads and "
            "what reads it, run shelfcast build, or give dbt --select +package:shelfcast+.",
            status="failed",
        )
    if not {*statuses.values()} <= {*GOOD}:
        raise NotReady(status="failed")
    if command.name == "run":
        raise NotReady("Test it, then run dbt run-operation shelfcast.publish.")
    if project.lacking(project.models):
        return  # the publication says which
    if untested := _untested(project):
        raise NotReady(untested)
    if history.History(project).status in ("green", "withdrawn"):
        raise NotReady("Its forecasts were published before.")


def _untested(project: Project) -> str | None:
    tests = project.lacking(each for each in project.nodes if each.startswith("test.shelfcast."))
    return (
        f"These tests have not run since their models were built: {names_of(tests)}."
        if tests
        else None
    )
