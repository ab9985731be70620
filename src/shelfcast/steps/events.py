"""Dates the holidays and retail events for every year of the calendar."""

import pyarrow as pa
from duckdb import DuckDBPyRelation

from shelfcast.errors import UserError
from shelfcast.forecasting.events import EventDay, EventRule, public_holidays, retail_events
from shelfcast.steps.tables import finished, from_rows, only_row, settings_in


def event_days(
    checked: DuckDBPyRelation, rules: DuckDBPyRelation, periods: DuckDBPyRelation
) -> pa.Table:
    country = settings_in(checked).country
    span = only_row(periods.aggregate("min(period_start) as first, max(period_end) as last"))
    years = range(span["first"].year - 1, span["last"].year + 2)
    days = public_holidays(country, years) if country else []
    try:
        days += retail_events(map(EventRule._make, rules.fetchall()), country, years)
    except UserError as error:
        days = [EventDay(span["first"], str(error), "error")]
    return finished(from_rows(EventDay, days))
