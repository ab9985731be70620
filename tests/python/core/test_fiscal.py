from datetime import date, timedelta
from itertools import pairwise

import duckdb
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from pandas.tseries.offsets import FY5253
from support import make_settings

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


@settings(max_examples=8)
@given(CALENDARS)
@example(FiscalYears(NRF, "sunday"))
def test_what_sql_looks_up_agrees_with_the_rule(fiscal):
    rows = duckdb.connect().execute(f"""
        create schema shelfcast_setup; {fiscal.sql_functions()}
        select day, shelfcast_setup.fiscal_month(day) as month, shelfcast_setup.fiscal_month_start(month)
        from (select date '2022-06-01' + unnest(range(0, 2600, 17))::integer as day)
    """)
    for day, month, start in rows.fetchall():
        year, period, _ = fiscal.place_of(day)
        assert (*divmod(month, fiscal.periods), start) == (
            year,
            period - 1,
            fiscal.period_starting(year, period),
        )


@pytest.mark.parametrize(
    ("grain", "first"),
    [("day", date(2025, 1, 3)), ("week", date(2025, 1, 13)), ("month", date(2025, 3, 1))],
)
def test_without_one_periods_are_the_usual_ones(grain, first):
    day = date(2024, 12, 31) if grain == "day" else date(2024, 12, 29)
    assert Calendar.from_settings(make_settings(grain=grain)).period_of(day, 3) == first
