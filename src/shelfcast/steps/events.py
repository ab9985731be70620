"""Dates the holidays and retail events for every year of the calendar."""

import pyarrow as pa
from duckdb import DuckDBPyRelation

from shelfcast.demand.events import EventDay, EventRule, events_of_chain
from shelfcast.errors import UserError
from shelfcast.loading.tables import finished, from_rows, only_row, settings_in


def event_days(
    checked: DuckDBPyRelation,
    rules: DuckDBPyRelation,
    periods: DuckDBPyRelation,
    stores: DuckDBPyRelation,
) -> pa.Table:
    country = settings_in(checked).country
    span = only_row(periods.aggregate("min(period_start) as first, max(period_end) as last"))
    years = range(span["first"].year - 1, span["last"].year + 2)
    calendars = stores.select("calendar").distinct().fetchall()
    try:
        own_rules = [EventRule._make(rule) for rule in rules.fetchall()]
        days = events_of_chain(own_rules, [each for (each,) in calendars], country, years)
    except UserError as error:
        days = [EventDay(None, str(error), "error")]
    return finished(from_rows(EventDay, days))
