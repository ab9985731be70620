import re
from datetime import date, timedelta
from itertools import pairwise
from types import SimpleNamespace

import duckdb
import jinja2
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from pandas.tseries.offsets import FY5253
from support import ROOT, make_settings

from shelfcast.core import Calendar
from shelfcast.core.fiscal import PATTERNS, FiscalYears
from shelfcast.settings import NRF, WEEKDAYS, FiscalCalendar

DAY = timedelta(1)
RULES = st.builds(
    FiscalCalendar,
    pattern=st.sampled_from(list(PATTERNS)),
    year_end_month=st.integers(1, 12),
    year_end=st.sampled_from(["nearest", "last"]),
)
CALENDARS = st.builds(FiscalYears, RULES, st.sampled_from(WEEKDAYS))


def test_the_nrf_years():
    nrf = FiscalYears.of(make_settings(fiscal_calendar="nrf"))
    assert [year for year in range(2005, 2030) if nrf.week_starting(year, 53)] == [
        2006,
        2012,
        2017,
        2023,
        2028,
    ]
    assert (nrf.first_day(2024), nrf.first_day(2025) - DAY) == (date(2024, 2, 4), date(2025, 2, 1))
    assert (nrf.first_day(2026), nrf.first_day(2027) - DAY) == (date(2026, 2, 1), date(2027, 1, 30))
    assert nrf.place_of(date(2024, 2, 3)) == (2023, 12, 53)


@given(CALENDARS, st.integers(1990, 2060))
def test_a_year_ends_where_pandas_says(fiscal, year):
    last_weekday = (WEEKDAYS.index(fiscal.week_start) - 1) % 7
    theirs = FY5253(
        weekday=last_weekday,
        startingMonth=fiscal.rule.year_end_month,
        variation=fiscal.rule.year_end,
    )
    first = fiscal.first_day(year)
    assert theirs.rollforward(first).date() + DAY == fiscal.first_day(year + 1)
    assert (first + timedelta(170)).year == year or (first + timedelta(195)).year == year


@given(CALENDARS, st.integers(1990, 2060))
def test_periods_tile_the_days(fiscal, year):
    starts = [fiscal.period_starting(year, period + 1) for period in range(fiscal.periods + 1)]
    weeks = [(later - earlier).days / 7 for earlier, later in pairwise(starts)]
    *usual, last = PATTERNS[fiscal.rule.pattern]
    assert weeks == [*usual, last + bool(fiscal.week_starting(year, 53))]
    for period, (first, after) in enumerate(pairwise(starts), start=1):
        assert fiscal.place_of(first)[:2] == fiscal.place_of(after - DAY)[:2] == (year, period)


def macros_under(**given):
    """The project's own macros, without dbt. `return` works there as it does here."""

    class Returned(Exception):
        pass

    def leave(value):
        raise Returned(value)

    def returning(macro):
        def call(*arguments, **named):
            try:
                return macro(*arguments, **named)
            except Returned as returned:
                return returned.args[0]

        return call

    shared = {"setting": given.get, "return": leave}
    environment = jinja2.Environment(extensions=["jinja2.ext.do"])
    for name in ("fiscal_calendar", "periods", "generated/fiscal_rules"):
        text = (ROOT / f"macros/{name}.sql").read_text()
        for found in re.finditer(r"(?s){% macro (\w+).*?endmacro %}", text):
            module = environment.from_string(found[0]).make_module(shared, shared=True)
            shared[found[1]] = returning(getattr(module, found[1]))
    return SimpleNamespace(**shared)


@settings(max_examples=16)
@given(CALENDARS, st.integers(-30, 30))
@example(FiscalYears(NRF, "sunday"), 1)
def test_sql_and_python_agree(fiscal, later):
    sql = macros_under(
        grain="month", week_start=fiscal.week_start, fiscal_calendar=fiscal.rule.model_dump()
    )
    rows = duckdb.sql(f"""
        select day, {sql.fiscal_year_of("day")}, {sql.month_number("day")} % {fiscal.periods} + 1,
            {sql.fiscal_week_of("day")}, {sql.period_of("day")} as first, {sql.add_periods("first", later)}
        from (select date '2022-06-01' + unnest(range(0, 2600, 3))::integer as day)
    """).fetchall()
    months = Calendar.of("month", fiscal)
    assert rows == [
        (day, *fiscal.place_of(day), months.period_of(day), months.period_of(day, later))
        for day, *_ in rows
    ]


@pytest.mark.parametrize(
    ("grain", "first"),
    [("day", date(2025, 1, 3)), ("week", date(2025, 1, 13)), ("month", date(2025, 3, 1))],
)
def test_without_one_periods_are_the_usual_ones(grain, first):
    day = date(2024, 12, 31) if grain == "day" else date(2024, 12, 29)
    assert Calendar.from_settings(make_settings(grain=grain)).period_of(day, 3) == first
