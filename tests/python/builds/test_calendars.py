"""A chain on the NRF calendar, with departments and banners. Each of its series sells 10 a day."""

import json
import re
import shutil
from datetime import date

import pandas as pd
import pytest
from browsing import cells, go_to, opened, read_every_page
from metrics import DAY, SERIES, metric
from support import HOSTILE, QUICK, Project

pytestmark = pytest.mark.xdist_group("calendars")
SETTINGS = QUICK | {
    "fiscal_calendar": "nrf",
    "series_keys": ["store_id", "product_id"],
    "total_levels": ["department", "Banner"],
}
DEPARTMENTS = {"P0": "Fresh", "P1": "Fresh", "P2": HOSTILE, "P3": HOSTILE, "P4": None}


def sales(until):
    days = pd.DataFrame({"date": pd.date_range("2022-01-30", until)})
    keys = pd.MultiIndex.from_product([list("ABC"), DEPARTMENTS], names=SETTINGS["series_keys"])
    return days.merge(keys.to_frame(index=False), how="cross").assign(units=10)


@pytest.fixture(scope="module")
def weekly(tmp_path_factory):
    """Two of the five weeks of fiscal January 2023 have been sold."""
    project = Project(tmp_path_factory.mktemp("weekly"))
    project.write("sales.csv", sales("2024-01-13"))
    listed = {
        "product_id": list(DEPARTMENTS),
        "category": "Food",
        "Department": list(DEPARTMENTS.values()),
    }
    project.write("products.csv", listed)
    project.write("stores.csv", {"store_id": list("ABC"), "banner": ["City", "City", "Mega"]})
    project.write(
        "stock.csv", sales("2022-01-30").drop(columns=["date", "units"]).assign(on_hand=150)
    )
    overrides = [
        {
            "date": "FY24 P01",
            "department": "Fresh",
            "banner": "City",
            "forecast": 1600,
            "reason": "Sale",
        },
        {"date": "FY23 W52", "banner": "Mega", "forecast": 500},
        {"date": "FY23 W52", "department": "Frseh", "forecast": 1},
        # It was made in the first of its four weeks, and counts for all four.
        {"date": "FY24 P01", "banner": "Mega", "forecast": 2000, "made_on": "2024-02-06"},
    ]
    project.write("overrides.csv", pd.DataFrame(overrides).fillna({"made_on": "2024-01-01"}))
    project.write(
        "events.csv",
        {"name": ["Fair", "Typo"], "start_date": "2023-06-01", "department": ["Fresh", "x"]},
    )
    return project.build(**SETTINGS, horizon=8)


def test_the_calendar(weekly):
    assert weekly.rows("""
        select fiscal_year, fiscal_quarter, fiscal_period, fiscal_week, fiscal_period_name, same_day_last_year
        from marts.dim_calendar where date_day in ('2024-02-03', '2024-12-25') order by date_day
    """) == [
        (2023, 4, 12, 53, "FY2023 P12", date(2023, 2, 4)),
        (2024, 4, 11, 47, "FY2024 P11", date(2023, 12, 27)),
    ]


def test_a_periods_landing_is_what_was_sold_and_what_is_forecast(weekly):
    assert weekly.rows("""
        select fiscal_period_name, days_sold, days_forecast, sold, round(forecast), round(landing)
        from marts.fct_fiscal_periods where store_id = 'A' and product_id = 'P0' and fiscal_period_end > '2023-12-01'
        order by 1
    """) == [
        ("FY2023 P11", 35, 0, 350, None, 350),
        ("FY2023 P12", 14, 21, 140, 210, 350),
        ("FY2024 P01", 0, 28, 0, 280, 400),
        ("FY2024 P02", 0, 7, 0, 70, None),
    ]


def test_totals_and_accuracy_by_the_chains_own_levels(weekly):
    totals = """select level, member, round(forecast) from marts.fct_forecast_totals
        where horizon = 1 and level in ('department', 'Banner') and p10 <= p90"""
    assert set(weekly.rows(totals)) == {
        ("department", "Fresh", 420), ("department", HOSTILE, 420), ("department", "Unknown", 210),
        ("Banner", "City", 700), ("Banner", "Mega", 350),
    }  # fmt: skip
    scored = dict(weekly.rows("select level, member_count from marts.fct_accuracy_by_level"))
    assert (scored["department"], scored["Banner"]) == (3, 2)
    assert (
        weekly.value(
            "select count(*) from marts.dim_products where (attributes ->> 'Department') = 'Fresh'"
        )
        == 2
    )
    found = dict(weekly.rows("select finding, examples from marts.fct_data_health"))
    assert found["unmatched_event_levels"].startswith("Typo")


def test_a_level_that_no_lookup_has_stops_the_build(weekly, tmp_path):
    project = Project(shutil.copytree(weekly.folder, tmp_path / "copy", symlinks=True))
    settings = SETTINGS | {"total_levels": ["department", "Banner", "colour", "store_id"]}
    assert not project.run("run", "--select", "int_series_levels", **settings)
    assert re.findall(r"total_levels has (\w+)", project.log)[-1:] == ["colour"]
    assert "has store_id" not in project.log


def test_overrides_and_events_can_name_them(weekly):
    assert weekly.rows("""
        select store_id, list(distinct product_id order by product_id), min(period_start), count(distinct period_start),
            list(distinct round(final_forecast))
        from marts.fct_forecasts where abs(final_forecast - forecast) > 1 group by 1 order by 1
    """) == [
        ("A", ["P0", "P1"], date(2024, 2, 4), 4, [100]),
        ("B", ["P0", "P1"], date(2024, 2, 4), 4, [100]),
        ("C", list(DEPARTMENTS), date(2024, 1, 21), 5, [100]),
    ]
    assert weekly.rows("select status, series_count from marts.fct_overrides order by line") == [
        ("applied", 4), ("applied", 5), ("matches no series", None), ("applied", 5),
    ]  # fmt: skip
    unused = "select count from marts.fct_data_health where finding = 'unused_overrides'"
    assert weekly.value(unused) == 1
    assert weekly.rows("select name, product_id from shelfcast_staging.stg_events order by 2") == [
        ("Fair", "P0"), ("Fair", "P1"),
    ]  # fmt: skip


@pytest.mark.slow
def test_the_report_filters_by_them_and_shows_the_landing(weekly):
    report = weekly.folder / "published/report.html"
    assert "FY2023 P12" in read_every_page(report)["This week"]
    with opened(report) as page:
        assert cells(page.locator("#landing-section table"))[0][2:5] == ["2,100", "3,300", "5,400"]
        page.get_by_role("link", name=f"department: {HOSTILE}").click()
        assert page.locator("#series h2").first.inner_text() == f"department: {HOSTILE}"
        assert cells(page.locator("#series table").first)[0][:3] == [
            "2024-01-14",
            "FY2023 P12",
            "420",
        ]
        go_to(page, "Orders")
        lines = page.locator("#lines-section")
        lines.get_by_label("department").select_option("Fresh")
        lines.get_by_label("Banner").select_option("Mega")
        assert sorted(row[0] for row in cells(lines.locator("table"))) == ["C / P0", "C / P1"]


def test_a_period_is_forecast_by_its_length_and_scored_under_its_own_calendar(weekly, tmp_path):
    """The stored month of October 2023 starts on the same day as the fiscal one, and is longer."""
    project = Project(shutil.copytree(weekly.folder, tmp_path / "copy", symlinks=True))
    with project.connect(read_only=False) as warehouse:
        warehouse.execute("""
            update shelfcast_history.forecasts set grain = 'month', origin = '2023-09-01',
                period_start = date '2023-09-01' + to_months(horizon),
                series_id = md5(to_json([store_id, null, null, 'Food', null])::varchar)[:16];
            delete from shelfcast_history.forecasts where product_id != 'P0';
            update shelfcast_history.runs set origin = '2023-09-01'""")
    project.write("sales.csv", sales("2023-11-01"))
    project.write("stock.csv", [{"store_id": "A", "category": "Food", "on_hand": 1000}])
    weeks = [
        {
            "date": "FY24 W01",
            "store_id": "A",
            "department": "Fresh",
            "forecast": 340,
            "made_on": "2023-10-01",
        }
    ]
    project.write("overrides.csv", weeks)
    by_period = {
        "grain": "month",
        "series_keys": ["store_id", "category"],
        "forecasters": ["ets", "linear"],
    }
    project.build(**SETTINGS | by_period, review_period=1, lead_time=1)

    ahead = project.frame(
        "from marts.fct_candidate_forecasts where store_id = 'A' order by horizon"
    )
    for _, rows in ahead.groupby("forecaster"):
        assert [str(day.date()) for day in rows["period_start"]] == [
            "2023-10-29",
            "2023-11-26",
            "2023-12-31",
            "2024-02-04",
        ]
        assert rows["forecast"].tolist() == pytest.approx([1400, 1750, 1750, 1400], rel=0.01)
    # One week of two fifths of the category was 140.
    overridden = (
        "select final_forecast from marts.fct_forecasts where store_id = 'A' and horizon = 4"
    )
    assert project.value(overridden) == pytest.approx(1600, rel=0.01)
    [(arrives_on, demand)] = project.rows(
        "select arrives_on, expected_demand from marts.fct_order_recommendations where store_id = 'A'"
    )
    assert (arrives_on, demand) == (date(2023, 11, 26), pytest.approx((24 + 35) * 50, rel=0.01))
    assert project.rows("select calendar, count(actual) from marts.fct_forecast_history group by 1 order by 1") == [
        ("4-5-4 from sunday, nearest in month 1", 0), ("gregorian", 0),
    ]  # fmt: skip
    assert (
        project.value("select examples from marts.fct_data_health where finding = 'mixed_totals'")
        == "department"
    )
    assert json.loads(project.value("select levels from marts.fct_overrides")) == {
        "department": "Fresh"
    }


def test_metrics_by_level_and_by_fiscal_period(weekly):
    by_level = metric(weekly, "forecast", f"{SERIES}level_1", f"{SERIES}level_2")
    assert by_level["Fresh", "City"] == pytest.approx(2 * 2 * 8 * 70, rel=1e-3)
    by_period = metric(weekly, "sales", f"{DAY}fiscal_period_name", f"{SERIES}product_code")
    assert (by_period["FY2023 P11", "P0"], by_period["FY2023 P12", "P0"]) == (3 * 350, 3 * 140)
