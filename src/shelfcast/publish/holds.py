"""Holds a release back, and lets a user accept the findings that did so."""

from collections.abc import Sequence
from textwrap import shorten

from duckdb import DuckDBPyConnection

from shelfcast.errors import UserError, unknown
from shelfcast.publish.marts import Marts, Row
from shelfcast.publish.readiness import Project
from shelfcast.publish.refilling import Steps, refill, refill_from, transaction
from shelfcast.publish.run_log import log_run

#: The models that read the acceptances.
JUDGES = ("int_faults", "fct_data_health")


def accept(
    session: DuckDBPyConnection, project: Project, findings: Sequence[str], steps: Steps
) -> None:
    """The marts become what they would have been had these been accepted before the build."""
    at = project.relations
    found = [
        name
        for (name,) in session.execute(f"select finding from {at['fct_data_health']}").fetchall()
    ]
    for name in findings:
        if name not in found:
            raise UserError(unknown("a finding of this build", name, sorted(found)))
    with transaction(session):
        session.execute(
            f"""
            insert into shelfcast_history.acceptances by name
            with subjects as (
                select finding, subject from {at["int_faults"]}
                union
                select finding, examples from {at["fct_data_health"]} anti join {at["int_faults"]} using (finding)
            )
            select subjects.*, origin, run_id, make_timestamp(epoch_us(now())) as accepted_at
            from subjects cross join {at["int_run_facts"]}
            anti join shelfcast_history.acceptances using (run_id, finding, subject)
            where list_contains(?, finding)
            """,
            [findings],
        )
        refill_from(session, project, JUDGES, steps)


def hold(marts: Marts, project: Project) -> list[str]:
    """If the release has to be held, logs the run so, and returns the lines that say why."""
    errors = marts.rows(
        "from {fct_data_health} where severity = 'error' order by not holds_publication, finding"
    )
    holding = [row for row in errors if row["holds_publication"]]
    if not holding:
        return []
    with transaction(marts.session):
        log_run(marts.session, project.relations["int_run_facts"], "held", project.timings())
        refill(marts.session, project.relations["fct_runs"])
    headline = (
        "Shelfcast held this build back. What was published before still stands, and the new marts are in "
        "the warehouse to be looked at."
    )
    return [headline, *map(finding_line, errors), how_to_accept(holding)]


def finding_line(row: Row) -> str:
    if row["severity"] == "error":
        return f"Error {row['finding']}: {row['message']} {shorten(row['examples'], 1000)} {row['fix']}"
    if row["is_fault"]:
        return f"Warning: {row['message']} {shorten(row['examples'], 400)} {row['fix']}"
    return f"Warning: {row['message'].removesuffix('.')} ({shorten(row['examples'], 400)}). {row['fix']}"


def how_to_accept(errors: list[Row]) -> str:
    names = ", ".join(row["finding"] for row in errors)
    return (
        "Correct the inputs, and run dbt build. If they are right as they are, "
        "this publishes the forecasts and the orders that they give: "
        f"dbt run-operation shelfcast.publish --args '{{accept: [{names}]}}'"
    )
