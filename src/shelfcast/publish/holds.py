"""Holds a release back, and lets a user accept the findings that did so."""

from textwrap import shorten
from typing import NamedTuple

from shelfcast.core.hierarchy import KEYS
from shelfcast.errors import UserError, unknown
from shelfcast.orders import run_orders
from shelfcast.publish.history import History
from shelfcast.publish.marts import Marts, Row
from shelfcast.publish.order_lines import ORDER_LINES
from shelfcast.publish.project import Project
from shelfcast.publish.report import render
from shelfcast.runtime.work_folder import held_report
from shelfcast.settings import Settings


class Acceptance(NamedTuple):
    findings: list[str]
    #: Values for some of the keys, or a series_id, if it is only for those series.
    series: dict[str, str]


def accept(marts: Marts, history: History, acceptance: Acceptance) -> list[str]:
    """Returns the lines that say what it released."""
    found = [
        row["finding"] for row in marts.rows("select finding from {fct_data_health} order by 1")
    ]
    for name in acceptance.findings:
        if name not in found:
            raise UserError(unknown("a finding of this build", name, found))
    for key in acceptance.series.keys() - {"series_id", *KEYS}:
        raise UserError(f"Argument series: {unknown('a key', key, ['series_id', *KEYS])}")

    withheld = f"from {ORDER_LINES} where withheld_for is not null"
    before = marts.rows(f"select series_id, {', '.join(KEYS)} {withheld}")
    if acceptance.series and not any(acceptance.series.items() <= row.items() for row in before):
        raise UserError(
            f"No withheld line has {acceptance.series}. Spell it as fct_order_recommendations does."
        )
    history.accept(*acceptance)
    order_again(history.project)
    [after] = marts.rows(f"select count(*) as count {withheld}")
    return [f"Accepted. The withheld lines went from {len(before):,} to {after['count']:,}."]


def order_again(project: Project) -> None:
    """Every mart that rests on the orders is a view, and so follows. By now a Dask cluster may be gone."""
    run_orders(project.session, on_cluster=False, **project.inputs_of("orders"))


def check_not_held(marts: Marts, history: History, settings: Settings) -> None:
    errors = marts.rows(
        "from {fct_data_health} where severity = 'error' order by not holds_publication, finding"
    )
    if holding := [row for row in errors if row["holds_publication"]]:
        history.log("held")
        history.store_sent()
        headline = (
            "Shelfcast held this build back. What was published before still stands, and the new marts are in "
            "the warehouse to be looked at."
        )
        lines = [headline, *map(finding_line, errors), how_to_accept(holding)]
        raise UserError("\n".join([*lines, _held_report(marts, settings, history.run_id)]))


def _held_report(marts: Marts, settings: Settings, run_id: str) -> str:
    path = held_report(marts.session, settings)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(render(marts, settings, run_id, is_held=True), encoding="utf-8")
    except OSError as error:
        return f"Its report could not be written to {path}: {error.strerror}."
    return f"To see what would have been published, open {path}."


def finding_line(row: Row) -> str:
    if row["severity"] == "error":
        return f"Error {row['finding']}: {row['message']} {shorten(row['examples'], 1000)}{_at_stake(row)} {row['fix']}"
    if row["is_fault"]:
        return f"Warning: {row['message']} {shorten(row['examples'], 400)} {row['fix']}"
    return f"Warning: {row['message'].removesuffix('.')} ({shorten(row['examples'], 400)}). {row['fix']}"


def _at_stake(row: Row) -> str:
    if not row["withheld_units"]:
        return ""
    worth = f", worth {row['withheld_value']:,.0f}" if row["withheld_value"] else ""
    return f" As they stand, they would order {row['withheld_units']:,.0f} units{worth}."


def how_to_accept(errors: list[Row]) -> str:
    names = ", ".join(row["finding"] for row in errors)
    return (
        "Correct the inputs, and run dbt build. If they are right as they are, "
        "this publishes the forecasts and the orders that they give: "
        f"dbt run-operation shelfcast.publish --args '{{accept: [{names}]}}'"
    )
