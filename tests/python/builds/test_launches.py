"""Launches and what-ifs, in a shop whose curve, sizes and effects are known."""

import numpy as np
import pandas as pd
import pytest
from support import QUICK, Project

pytestmark = pytest.mark.xdist_group("launches")
TODAY = pd.Timestamp("2024-01-01")
WEEKS = pd.date_range(end=TODAY - pd.Timedelta(weeks=1), periods=70, freq="7D")
STORES = {"Big": 2, "Small": 1}
CURVE = np.array([1, 2, 1.5, 1, 0.5, 0.25])
BRANDS = {"Plain": 40, "Star": 120}
#: A promotion doubles a cereal's sales and takes a quarter from the other's.
LIFT, STOLEN = 2, 0.75


def week(ahead):
    return TODAY + pd.Timedelta(weeks=ahead)


def styles(random):
    """Each brand launches a coat every other week."""
    products, sales = [], []
    for number, launch in enumerate(WEEKS):
        brand, size = list(BRANDS.items())[number % 2]
        products.append(
            {
                "product_id": f"coat {number}",
                "category": "Coats",
                "brand": brand,
                "launched_on": launch,
            }
        )
        appeal = size * random.lognormal(0, 0.15)
        sales += [
            (day, store, f"coat {number}", round(appeal * scale * share))
            for store, scale in STORES.items()
            for day, share in zip(WEEKS[number:], CURVE, strict=False)
        ]
    return products, sales


def cereals(random):
    sales, plans = [], []
    for store, scale in STORES.items():
        for day, promoted in zip(WEEKS, random.random((len(WEEKS), 2)) < 0.3, strict=True):
            for name, own, other in zip(("oats", "bran"), promoted, promoted[::-1], strict=True):
                units = 100 * scale * LIFT**own * STOLEN**other * random.lognormal(0, 0.02)
                sales.append((day, store, name, round(units)))
                plans.append((day, store, name, int(own)))
    return sales, plans


@pytest.fixture(scope="module")
def fashion(tmp_path_factory):
    project, random = Project(tmp_path_factory.mktemp("fashion")), np.random.default_rng(0)
    (products, of_styles), (of_cereals, plans) = styles(random), cereals(random)
    products += [
        {"product_id": name, "category": "Cereal", "unit_price": 4, "unit_cost": 3}
        for name in ("oats", "bran")
    ]
    coming = {
        "new plain": {"brand": "Plain", "launched_on": week(1)},
        "new star": {"brand": "Star", "launched_on": week(1)},
        "listed": {},
        "late": {"launched_on": week(-1)},
        "far off": {"launched_on": week(30)},
        "muesli": {"category": "Cereal", "like_product_id": "oats"},
        "granola": {"category": "Cereal", "like_product_id": "muesli"},
        "typo": {"like_product_id": "nothing"},
        "hen": {"like_product_id": "egg"},
        "egg": {"like_product_id": "hen"},
    }
    products += [
        {"product_id": name, "category": "Coats", "launched_on": TODAY} | own
        for name, own in coming.items()
    ]
    project.write("products.csv", products)
    keys = ["date", "store_id", "product_id"]
    project.write("sales.csv", pd.DataFrame(of_styles + of_cereals, columns=[*keys, "units"]))
    plans += [(week(2), "Big", "bran", 1), (week(2), None, "muesli", 1)]
    project.write("plans.csv", pd.DataFrame(plans, columns=[*keys, "promo"]))
    project.write(
        "stores.csv", [{"store_id": "Opening", "opened_on": week(1), "like_store_id": "Small"}]
    )
    project.write(
        "stock.csv", [{"store_id": "Small", "product_id": "listed", "on_hand": 0, "lead_time": 0}]
    )
    oats = {"date": week(1), "store_id": "Big", "product_id": "oats"}
    project.write(
        "scenarios.csv",
        [
            oats | {"scenario": "flyer", "promo": 1},
            oats | {"scenario": "wild", "promo": 50},
            oats | {"scenario": "untried", "radio": 1},
            oats | {"scenario": "typo", "store_id": "Bog", "promo": 1},
            oats | {"scenario": "shut", "product_id": None, "is_open": 0},
            oats | {"scenario": "launch", "product_id": "muesli", "promo": 1},
            oats | {"scenario": "as is", "date": week(2), "product_id": "bran", "promo": 1},
        ],
    )
    return project.build(
        series_keys=["store_id", "product_id"], forecasters=["ets", "linear", "xgboost"],
        forecaster_params={"xgboost": {"trees": 40}}, backtest_folds=2, warmup_folds=1,
    )  # fmt: skip


def ahead(project, store, product, column="forecast", mart="fct_forecasts"):
    own = f"store_id = '{store}' and product_id = '{product}'"
    return np.ravel(project.rows(f"select {column} from marts.{mart} where {own} order by horizon"))


def under(project, scenario, store, product, column="forecast / plan_forecast"):
    mart = f"fct_scenario_forecasts semi join (select '{scenario}' as scenario) using (scenario)"
    return ahead(project, store, product, column, mart)


@pytest.mark.parametrize("store", STORES)
@pytest.mark.parametrize("brand", BRANDS)
def test_a_launch_has_its_brands_size_and_its_categorys_curve(fashion, store, brand):
    expected = BRANDS[brand] * STORES[store] * np.array([0, *CURVE[:3]])
    assert ahead(fashion, store, f"new {brand.lower()}") == pytest.approx(expected, rel=0.15)


def test_a_young_style_keeps_its_own_size_and_follows_the_curve_down(fashion):
    second_week = fashion.value("""
        select max(actual) from marts.fct_sales join marts.dim_series using (series_id)
        where store_id = 'Big' and product_id = 'coat 68'
    """)
    assert ahead(fashion, "Big", "coat 68") == pytest.approx(second_week * CURVE[2:] / 2, rel=0.2)


def test_a_likeness_gives_its_size_and_the_launch_keeps_its_own_plans(fashion):
    muesli = ahead(fashion, "Small", "muesli")
    assert muesli[0] == pytest.approx(100 * (0.7 + 0.3 * STOLEN), rel=0.15)
    assert muesli / muesli[0] == pytest.approx([1, 1, LIFT, 1], rel=0.1)
    assert ahead(fashion, "Opening", "oats") == pytest.approx(
        ahead(fashion, "Small", "oats") * [0, 1, 1, 1], rel=0.05
    )


def test_where_each_launch_goes_and_what_is_said_of_it(fashion):
    stores = dict(
        fashion.rows("""
        select product_id, list(store_id order by store_id) from marts.dim_series
        where status = 'planned' group by 1
    """)
    )
    assert (stores["listed"], stores["new star"]) == (["Small"], ["Big", "Opening", "Small"])
    assert "far off" not in stores
    found = fashion.frame("from marts.fct_series_findings where store_id = 'Big'")
    reasons = found.set_index(["finding", "product_id"])["reason"]
    assert (
        "has not sold yet. In its place, the forecast follows product oats"
        in reasons["likeness_replaced", "granola"]
    )
    assert "neither the sales nor the lookup" in reasons["likeness_replaced", "typo"]
    assert "circle" in reasons["likeness_replaced", "hen"]
    assert "2023-12-25" in reasons["late_launch", "late"]


def test_a_launch_gets_a_first_order_and_a_total_as_unsure_as_itself(fashion):
    [(units, expected)] = fashion.rows(
        "select order_quantity, expected_demand from marts.fct_order_recommendations where product_id = 'listed'"
    )
    assert units > expected > 0
    assert (
        fashion.value(
            "select p90 from marts.fct_forecast_totals where member = 'listed' and horizon = 2"
        )
        >= 0.99 * ahead(fashion, "Small", "listed", "p90")[1]
    )


def test_forecasts_before_a_launch_are_scored_by_age_and_nowhere_else(fashion):
    [(wape, count)] = fashion.rows(
        "select wape, series_count from marts.fct_accuracy_by_segment where member = '0: before launch'"
    )
    assert (wape < 0.2, count) == (True, 2 * 9)  # eight coats and the late one, in both stores
    assert (
        fashion.rows(
            "from marts.fct_backtests join marts.dim_series using (series_id) where origin < first_period"
        )
        == []
    )


def test_a_scenario_moves_what_it_names_and_its_neighbour_and_no_other_store(fashion):
    assert under(fashion, "flyer", "Big", "oats") == pytest.approx([1, LIFT, 1, 1], rel=0.1)
    assert under(fashion, "flyer", "Big", "bran")[1] == pytest.approx(STOLEN, abs=0.08)
    assert under(fashion, "launch", "Big", "muesli") == pytest.approx([1, LIFT, 1, 1], rel=0.1)
    moved = fashion.rows("""
        select distinct scenario, store_id from marts.fct_scenario_forecasts where forecast != plan_forecast
    """)
    assert set(moved) == {(name, "Big") for name in ("flyer", "wild", "shut", "launch")}


def test_a_change_in_money_by_hand(fashion):
    units, revenue, margin = (
        under(fashion, "flyer", "Big", "oats", f"{name}_change")
        for name in ("units", "revenue", "margin")
    )
    assert (revenue, margin) == (pytest.approx(4 * units), pytest.approx(units))


def test_a_closure_loses_the_week(fashion):
    assert fashion.value("""
        select max(forecast) from marts.fct_scenario_forecasts
        where scenario = 'shut' and store_id = 'Big' and horizon = 2
    """) == pytest.approx(0, abs=0.01)


def test_what_the_past_cannot_speak_for_is_flagged_and_held_back(fashion):
    flagged = fashion.rows(
        "select distinct scenario from marts.fct_scenario_forecasts where is_outside_history"
    )
    assert sorted(flagged) == [("untried",), ("wild",)]
    assert under(fashion, "wild", "Big", "oats")[1] < 2 * LIFT
    found = dict(fashion.rows("select finding, examples from marts.fct_data_health"))
    assert found["unmatched_scenarios"].endswith("scenarios.csv, line 5")


def test_a_launch_in_a_new_store_keeps_its_own_date_and_products(tmp_path):
    project = Project(tmp_path)
    project.write(
        "sales.csv",
        [{"date": day, "store_id": "Old", "product_id": "oats", "units": 9} for day in WEEKS],
    )
    products = {
        "product_id": ["oats", "hamper"],
        "category": ["Cereal", "Gifts"],
        "launched_on": [None, week(2)],
    }
    project.write("products.csv", products)
    project.write("stores.csv", [{"store_id": "New", "opened_on": week(1), "like_store_id": "Old"}])
    project.build_marts("int_launches", **QUICK)
    assert project.rows("""
        select int_series.category, first_day::varchar, only_product_id
        from shelfcast_intermediate.int_launches
        join shelfcast_intermediate.int_series using (series_index) where store_id = 'New' order by all
    """) == [("Cereal", "2024-01-08", "oats"), ("Gifts", "2024-01-15", "hamper")]
