"""What each kind of zero means, for categories whose products come and go and shops that shut."""

import numpy as np
import pandas as pd
import pytest
from support import Project

TODAY = pd.Timestamp("2024-01-01")
DAYS = pd.date_range(end=TODAY - pd.Timedelta(days=1), periods=7 * 80)
pytestmark = pytest.mark.xdist_group("availability")
MARTS = (
    "dim_series",
    "fct_candidate_forecasts",
    "fct_forecasts",
    "fct_outside_comparison",
    "fct_sales",
    "fct_series_findings",
)


def write_second_opinions(project):
    """Overrides and outside forecasts that are finer than the series, in days or in keys."""
    week, tea = pd.date_range(TODAY, periods=7), {"store_id": "A", "category": "Tea"}
    overrides = [
        *({"store_id": "A", "category": "Dresses", "date": day} for day in week),
        *({"store_id": "No Sundays", "date": day} for day in week[:2]),
        {"store_id": "Slow", "date": week[3]},
        tea | {"product_id": "green", "date": week[0]},
        *(
            tea | {"product_id": name, "date": TODAY + pd.Timedelta(weeks=1)}
            for name in ("green", "black")
        ),
    ]
    project.write("overrides.csv", pd.DataFrame(overrides).assign(forecast=100, made_on=DAYS[-1]))
    days = DAYS[-59:]
    wednesdays = days - pd.to_timedelta((days.day_of_week + 4) % 7 + 1, unit="D")
    issued = {"on Wednesdays": wednesdays, "every day": days - pd.Timedelta(days=1)}
    outside = (
        pd.DataFrame({"forecaster": name, "date": days, "made_on": made_on, "forecast": 40, **tea})
        for name, made_on in issued.items()
    )
    project.write("outside_forecasts.csv", pd.concat(outside))


@pytest.fixture(scope="module")
def shops(tmp_path_factory):
    project, sales, products = Project(tmp_path_factory.mktemp("shops")), [], []

    def sell(store, category, product, days, units=10):
        keys = {"store_id": store, "category": category, "product_id": product}
        sales.append(pd.DataFrame({"date": days, **keys, "units": units}))

    # A style is launched each week and sells for eight: always 560 a week in all.
    for week in range(-7, 80):
        launch = DAYS[0] + pd.Timedelta(weeks=week)
        end = launch + pd.Timedelta(weeks=8)
        sell("A", "Dresses", f"style {week}", DAYS[(launch <= DAYS) & (end > DAYS)])
        products.append((f"style {week}", end))
    sell("A", "Tea", "green", DAYS)
    sell("A", "Tea", "black", DAYS, 30)
    products += [("green", None), ("black", TODAY + pd.Timedelta(weeks=2))]
    sell("Saturdays", "Tea", "green", DAYS[DAYS.day_of_week == 5], 500)
    sell("No Sundays", "Tea", "green", DAYS[DAYS.day_of_week != 6])
    is_sale = np.random.default_rng(0).random(len(DAYS)) < 0.04
    sell("Slow", "Tea", "green", DAYS[is_sale & (TODAY - pd.Timedelta(weeks=5) > DAYS)], 1)
    project.write("sales.csv", pd.concat(sales))
    project.write("products.csv", pd.DataFrame(products, columns=["product_id", "discontinued_on"]))
    planned = pd.date_range(DAYS[0], TODAY + pd.Timedelta(weeks=4))
    project.write(
        "plans.csv", {"date": planned, "store_id": "Saturdays", "is_open": planned.day_of_week == 5}
    )
    project.write(
        "signals.csv", {"date": DAYS, "store_id": "No Sundays", "is_open": DAYS.day_of_week != 6}
    )
    project.write("stores.csv", [{"store_id": "Slow", "Country": "gb-sct"}])
    write_second_opinions(project)
    return project.build_marts(
        *MARTS, forecasters=["ets", "linear"], backtest_folds=2, warmup_folds=1
    )


@pytest.mark.parametrize("forecaster", ["ets", "linear", "ensemble"])
@pytest.mark.parametrize(
    ("store", "category", "expected"),
    [
        ("A", "Dresses", [560] * 4),
        ("A", "Tea", [280, 280, 70, 70]),
        ("Saturdays", "Tea", [500] * 4),
        ("No Sundays", "Tea", [60] * 4),
    ],
)
def test_the_forecast_follows_the_range_and_the_opening(
    shops, forecaster, store, category, expected
):
    found = shops.rows(f"""
        select forecast from marts.fct_candidate_forecasts
        where forecaster = '{forecaster}' and store_id = '{store}' and category = '{category}'
        order by horizon
    """)
    assert np.ravel(found) == pytest.approx(expected, rel=0.03)


def test_a_slow_movers_gap_is_not_a_stop(shops):
    assert (
        shops.value("select min(forecast) from marts.fct_forecasts where store_id = 'Slow'") > 0.05
    )
    assert shops.rows("select distinct status from marts.dim_series") == [("active",)]


def test_the_planner_is_told_of_the_allowance_and_nothing_was_shut(shops):
    assert shops.rows(
        "select category from marts.fct_series_findings where finding = 'new_parts_expected'"
    ) == [("Dresses",)]
    assert shops.rows("select distinct availability from marts.fct_sales") == [("on_sale",)]


def test_overrides_add_up_and_the_model_fills_what_they_leave(shops):
    changed = shops.rows("""
        select store_id, category, horizon, final_forecast from marts.fct_forecasts
        where final_forecast != forecast
    """)
    # Saturdays are busy in this chain, so Monday and Tuesday are 2 x 130 of its week's 1,400.
    assert {row[:3]: row[3] for row in changed} == pytest.approx(
        {
            ("A", "Dresses", 1): 700,
            ("No Sundays", "Tea", 1): 200 + 60 * (1 - 260 / 1400),
            ("Slow", "Tea", 1): 100,
            ("A", "Tea", 1): 100 + 210,
            ("A", "Tea", 2): 200,
        },
        rel=0.01,
    )


def test_a_perfect_daily_forecast_is_scored_on_whole_weeks_at_its_real_horizon(shops):
    assert shops.rows("""
        select forecaster, outside_wape, point_count, left_out_count, round(outside_horizon, 2)
        from marts.fct_outside_comparison order by 1
    """) == [("every day", 0, 8, 1, 0.57), ("on Wednesdays", 0, 8, 1, 1)]


def test_a_stores_own_holidays_reach_that_store_alone(shops):
    assert shops.rows("""
        select distinct store_id from shelfcast_intermediate.int_driver_rows where name = 'Boxing Day'
    """) == [("Slow",)]
