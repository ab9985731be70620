from datetime import date, timedelta

import pytest
import yaml

from shelfcast.errors import UserError
from shelfcast.inputs.guessing.proposal import propose
from shelfcast.inputs.guessing.survey import Survey
from shelfcast.settings import Formats, InputSource

WEEK_5, PERIOD_5 = date(2024, 3, 3), date(2024, 6, 2)


def read(tmp_path, text, name="sales", **given):
    (tmp_path / "file.csv").write_text(text, encoding="utf-8")
    survey = Survey.of(name, InputSource(path=str(tmp_path / "file.csv")), given)
    survey.read()
    return survey


@pytest.mark.parametrize(
    ("titles", "cells", "day"),
    [
        ("Fiscal Week", "202405", WEEK_5),
        ("Fiscal Period", "202405", PERIOD_5),
        ("Fiscal Period", "2024-05", PERIOD_5),
        ("date", "2024-P05", PERIOD_5),
        ("date", "P5 2024", PERIOD_5),
        ("date", "FY24 W05", WEEK_5),
        ("date", "FY2024 June", PERIOD_5),
        ("Fiscal Year,Fiscal Week", "2024,5", WEEK_5),
        ("FY,Week", "FY24,Wk 5", WEEK_5),
        ("Year,Period", "2024,P05", PERIOD_5),
        ("Fiscal Year,Month", "2023,January", date(2023, 12, 31)),
    ],
)
def test_fiscal_numbers_need_their_calendar(tmp_path, titles, cells, day):
    text = f"{titles},units\n{cells},1\n"
    assert read(tmp_path, text, fiscal_calendar="nrf").days() == [day]
    with pytest.raises(UserError, match=r"file\.csv, column date: .* Set fiscal_calendar"):
        read(tmp_path, text)


@pytest.mark.parametrize(
    ("titles", "cells", "day"),
    [
        ("Year,Week", "2024,5", WEEK_5),
        ("date", "2024-W05", WEEK_5),
        ("Year,ISO Week", "2024,5", date(2024, 1, 29)),
        ("date", "2024-05", date(2024, 5, 1)),
        ("Year,Month", "2024,5", date(2024, 5, 1)),
        ("Fiscal Week", "2024-03-09", date(2024, 3, 9)),
    ],
)
def test_under_a_calendar_weeks_are_its_own_unless_they_say_otherwise(tmp_path, titles, cells, day):
    assert read(tmp_path, f"{titles},units\n{cells},1\n", fiscal_calendar="nrf").days() == [day]


def test_a_column_for_each_period(tmp_path):
    survey = read(tmp_path, "store_id,FY24 P05,FY24 P06\nA,1,2\n", fiscal_calendar="nrf")
    assert survey.days() == [PERIOD_5, date(2024, 7, 7)]


def test_a_week_that_the_year_lacks_is_rejected(tmp_path):
    survey = read(tmp_path, "Fiscal Week,units\n202353,1\n202453,1\n", fiscal_calendar="nrf")
    assert survey.days() == [date(2024, 1, 28)]
    assert survey.session.sql(
        "select line from surveyed where outcome = 'rejected'"
    ).fetchall() == [(3,)]


def test_a_week_with_decimals_is_rejected_and_wide_digits_are_read(tmp_path):
    survey = read(tmp_path, "FY,Week,units\n2024,5,１２\n2024,5.2E+01,1\n", fiscal_calendar="nrf")
    assert survey.row("list(date), sum(units)") == ([WEEK_5], 12)


def test_numbers_that_could_be_either_are_refused(tmp_path):
    with pytest.raises(UserError, match="202404 could be a fiscal week or a period"):
        read(tmp_path, "date,units\n202404,1\n202405,1\n", fiscal_calendar="nrf")


def test_a_plan_covers_what_its_date_names(tmp_path):
    survey = read(tmp_path, "date,promo\n2024-P05,1\nFY24 W05,1\n", "plans", fiscal_calendar="nrf")
    assert survey.row("list(row_grain order by line)") == (["month", "week"],)


def period_totals(first, weeks, stamp):
    rows, day = [], first
    for length in weeks:
        rows.append(f"{day + timedelta(weeks=length, days=-1) if stamp == 'end' else day},1")
        day += timedelta(weeks=length)
    return "date,units\n" + "\n".join(rows)


@pytest.mark.parametrize("stamp", ["start", "end"])
@pytest.mark.parametrize(
    ("first", "weeks", "expected"),
    [
        (date(2023, 1, 29), [4, 5, 4] * 3 + [4, 5, 5] + [4, 5, 4], {"fiscal_calendar": "nrf"}),
        (
            date(2021, 1, 3),
            [4] * 26,
            {
                "fiscal_calendar": {"pattern": "13x4", "year_end_month": 12, "year_end": "nearest"},
                "week_start": "sunday",
            },
        ),
    ],
)
def test_init_proposes_the_calendar_that_the_totals_fit(tmp_path, first, weeks, expected, stamp):
    (tmp_path / "sales.csv").write_text(period_totals(first, weeks, stamp))
    proposed = yaml.safe_load("\n".join(propose(tmp_path / "sales.csv", Formats(), {}).lines))
    assert proposed.items() >= (expected | {"grain": "month"}).items()


def test_totals_of_another_calendar_are_refused(tmp_path):
    with pytest.raises(UserError, match=r"not the periods of fiscal_calendar.*5-4-4"):
        read(
            tmp_path, period_totals(date(2021, 1, 3), [5, 4, 4] * 4, "start"), fiscal_calendar="nrf"
        )
