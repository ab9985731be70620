"""The tables and figures of the report, read from the marts."""

from typing import Any

from shelfcast.publish.age import age_of_sales
from shelfcast.publish.headline import headline_scores
from shelfcast.publish.marts import Marts, Row
from shelfcast.publish.report.buying import buying_tables
from shelfcast.publish.report.details import ALERT_ADVICE
from shelfcast.publish.report.labels import LINES, without_folders
from shelfcast.publish.report.money import money_figures, money_tables
from shelfcast.publish.report.planning import planning_tables
from shelfcast.publish.report.scenarios import what_ifs
from shelfcast.publish.report.stock import RUNNING_OUT, TOO_LATE
from shelfcast.publish.report.totals import totals_tables
from shelfcast.settings import Settings

#: How many of its series each warning links to, and how many of each list are sure of a page of their own.
LINKED_SERIES, NAMED_ROWS = 4, 500


def page_content(marts: Marts, settings: Settings, *, is_held: bool) -> dict[str, Any]:
    [headline] = marts.rows("""
        select sum(forecast) as total, sum(final_forecast) as final_total, min(period_start) as first,
            count(distinct series_id) as series
        from {fct_forecasts}
    """)
    [buying] = marts.rows(f"select count(*) as series, count(on_hand) as counted from {LINES}")
    [changed] = marts.rows("""
        select max(previous_origin) as origin, sum(previous_final_forecast) as before, sum(final_forecast) as now
        from {fct_changes} where previous_final_forecast is not null
    """)
    tables = (
        buying_tables(marts, has_files=not is_held)
        | planning_tables(marts, settings)
        | totals_tables(marts)
        | money_tables(marts)
    )
    return {
        "is_held": is_held,
        "headline": headline,
        "age": age_of_sales(marts),
        "scores": headline_scores(marts),
        "chain": marts.rows("from {fct_accuracy_by_level} where level = 'total'"),
        "compared": marts.rows(
            "select min(series_count) as shared, max(series_forecast) as tested from {fct_leaderboard}"
        )[0],
        "is_drift_checked": bool(marts.rows("from {fct_live_accuracy} limit 1")),
        "buying": buying,
        "money": money_figures(marts),
        "changed": changed,
        "set_aside": _set_aside(marts),
        "tables": tables,
        "urgent": marts.rows(
            f"select count(*) as count, '{TOO_LATE}' as urgency from {RUNNING_OUT} where urgency = '{TOO_LATE}'"
        )[0],
        "alert_advice": ALERT_ADVICE,
        "scenarios": what_ifs(marts),
        "findings": _findings(marts, tables["notes"]["rows"]),
        "linked_series": LINKED_SERIES,
    }


def named_series(content: object) -> set[str]:
    """The ids of the series that `page_content` names first in any list."""
    if isinstance(content, dict):
        own = {content["series_id"]} if content.get("series_id") else set()
        return own | named_series(list(content.values()))
    return (
        set().union(*map(named_series, content[:NAMED_ROWS]))
        if isinstance(content, list)
        else set()
    )


def _findings(marts: Marts, notes: list[Row]) -> list[Row]:
    """Errors first, and then faults in the inputs, as those may spoil every series."""
    findings = marts.rows(
        "from {fct_data_health} order by severity != 'error', not is_fault, count desc, finding"
    )
    for finding in findings:
        finding["kind"] = finding["finding"].replace("_", " ")
        finding["examples"] = without_folders(finding["examples"] or "")
        finding["series"] = [row for row in notes if row["kind"] == finding["kind"]][:LINKED_SERIES]
    return findings


def _set_aside(marts: Marts) -> list[Row]:
    """The runs that were held or withdrawn since the publication before this one."""
    return marts.rows("""
        with earlier as (from {fct_runs} where started_at < (select max(started_at) from {fct_runs}))
        select started_at::date as day, status from earlier
        where status in ('held', 'withdrawn')
            and started_at > (select coalesce(max(started_at), '-infinity') from earlier where status = 'green')
        order by started_at
    """)
