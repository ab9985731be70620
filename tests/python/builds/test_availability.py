"""What each kind of zero means, for categories whose products come and go and shops that shut."""

import numpy as np
import pandas as pd
import pytest
from support import Project

TODAY = pd.Timestamp("2024-01-01")
DAYS = pd.date_range(end=TODAY - pd.Timedelta(days=1), periods=7 * 80)
pytestmark = pytest.mark.xdist_group("availability")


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
    return project.build(forecasters=["ets", "linear"], backtest_folds=2, warmup_folds=1)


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
