"""Everything that is not a plan is changed after an origin. No forecast up to it may move."""

import numpy as np
import pandas as pd
from support import LAST_WEEK, Project, planted_weeks

from shelfcast.inputs.schema import INPUTS

ORIGIN = LAST_WEEK - pd.Timedelta(weeks=6)
SETTINGS = {
    "horizon": 2,
    "backtest_folds": 5,
    "warmup_folds": 1,
    "forecasters": ["ets", "linear", "xgboost"],
    "forecaster_params": {"xgboost": {"trees": 30}},
    "max_order_value": 1e9,
    # There are just so many series, so those that come later are the first slow movers.
    "min_learned_series": 12,
}
CHAIN_SETTINGS = {
    "series_keys": ["store_id", "product_id"],
    "horizon": 2,
    "backtest_folds": 3,
    "warmup_folds": 1,
    "forecasters": ["linear", "xgboost"],
    "forecaster_params": {"xgboost": {"trees": 10, "rows": 3000}},
    "min_learned_series": 100,
}
SMALL_PARTITIONS = {
    "shelfcast.runtime.partitions.MOST_WITH_FEATURES": 8_000,
    "shelfcast.runtime.partitions.MOST_WITHOUT": 35_000,
}


def inputs():
    weeks = planted_weeks()
    weeks = weeks.assign(product_id=weeks["category"] + " line", region="North", channel="shop")
    weeks = pd.concat(
        [weeks, weeks.assign(product_id=weeks["category"] + " other")], ignore_index=True
    )
    past = weeks[weeks["date"] <= LAST_WEEK]
    keys = ["date", "store_id", "product_id"]
    sales = past[[*keys, "category", "region", "channel", "units", "price"]].assign(
        revenue=past["units"] * past["price"],
        line_discount=0.0,
        order_discount=0.0,
        cancelled_on=None,
        status="paid",
        order_id=past.index,
        line_id=1,
    )
    random = np.random.default_rng(0)
    flags = {name: (random.random(len(past)) > 0.03) * 1 for name in ("is_open", "in_stock")}
    opened = {"store_id": ["S1", "S2"], "opened_on": [LAST_WEEK - pd.Timedelta(weeks=3), None]}
    return {
        "sales": sales,
        "signals": past[[*keys, "buzz", "noise"]].assign(**flags),
        "plans": weeks[[*keys, "promo", "price"]],
        "stores": pd.DataFrame(opened),
    }


def changed_afterwards(tables):
    sales, signals = tables["sales"].copy(), tables["signals"].copy()
    later = sales["date"] > ORIGIN
    factor = np.random.default_rng(1).choice([0, 1, 5, 1000], len(sales))
    for column in ("units", "revenue", "price"):
        sales[column] = sales[column].where(~later, sales[column] * factor)
    changes = {
        "line_discount": 3, "region": "South", "channel": "web", "line_id": 2, "order_id": 0,
        "status": "cancelled", "category": "Other", "store_id": "Newcomer", "product_id": "new",
        "store_name": "Renamed", "product_name": "Renamed", "order_discount": 2, "cancelled_on": "2024-01-01",
    }  # fmt: skip
    assert {*changes, "units", "revenue", "price", "date", "release_date", "unit"} == set(
        INPUTS["sales"].columns
    )
    for number, (column, value) in enumerate(changes.items()):
        sales.loc[later & (sales.index % 23 == number), column] = value
    later = signals["date"] > ORIGIN
    signals.loc[later, ["buzz", "noise"]] *= 5
    signals.loc[later, ["is_open", "in_stock"]] = 1 - signals.loc[later, ["is_open", "in_stock"]]
    recent = (
        tables["sales"].tail(3).assign(forecast=1, made_on=ORIGIN, forecaster="theirs", on_hand=5)
    )
    beside = dict.fromkeys(["overrides", "outside_forecasts", "stock", "deliveries"], recent)
    beside["scenarios"] = tables["plans"].tail(50).assign(scenario="dear", price=30)
    return {**tables, "sales": sales, "signals": signals, **beside}


def chain(is_changed):
    """1,100 series, of which 220 sell often. A product is launched just before the origin.

    When changed, some slow movers take off after it and a store opens, which would fill further partitions.
    """
    weeks, random = (
        pd.date_range(end=LAST_WEEK + pd.Timedelta(weeks=2), periods=62, freq="7D"),
        np.random.default_rng(0),
    )
    cells = pd.MultiIndex.from_product(
        [range(24), range(50), weeks], names=["store_id", "product_id", "date"]
    )
    cells = cells.to_frame(index=False).assign(promo=(random.random(len(cells)) < 0.2) * 1)
    store, product, is_later = cells["store_id"], cells["product_id"], cells["date"] > ORIGIN
    units = random.poisson(np.where(product < 10, 20, 0.15) * (1 + cells["promo"]))
    units *= (store < 22) & ((product != 9) | (cells["date"] >= ORIGIN - pd.Timedelta(weeks=1)))
    if is_changed:
        units += 500 * (is_later & ((store >= 22) | (product == 20)))
    products = pd.DataFrame({"product_id": range(50), "category": np.arange(50) % 7})
    products.loc[9, "launched_on"] = ORIGIN - pd.Timedelta(weeks=1)
    sales = cells.drop(columns="promo").assign(units=units)
    return {
        "sales": sales[(units > 0) & (sales["date"] <= LAST_WEEK)],
        "plans": cells,
        "products": products,
    }


def assert_the_same_until_the_origin(folder, plain, changed, settings, constants):
    seen = []
    for name, tables in (("plain", plain), ("changed", changed)):
        project = Project(folder / name, constants=constants)
        for table, rows in tables.items():
            project.write(f"{table}.csv", rows)
        project.build(
            "--select",
            "+fct_backtests",
            "--indirect-selection",
            "empty",
            sales_grain="week",
            **settings,
        )
        seen.append(
            project.frame("""
                select series_id, forecaster, origin, period_start, columns('^(forecast|p[0-9]+)$')
                from marts.fct_backtests order by origin, series_id, forecaster, period_start
            """)
        )
        assert not (project.folder / "published").exists()
    before = [each[each["origin"] <= ORIGIN] for each in seen]
    assert before[0]["origin"].max() == ORIGIN
    # Sums over more series round differently, in the last digit of a single-precision number.
    pd.testing.assert_frame_equal(*before, rtol=1e-6, atol=1e-3)
    assert seen[1]["forecast"].sum() > 1.1 * seen[0]["forecast"].sum()
    return project


def test_nothing_after_an_origin_changes_what_was_forecast_there(tmp_path):
    changed = assert_the_same_until_the_origin(
        tmp_path, inputs(), changed_afterwards(inputs()), SETTINGS, {}
    )
    assert changed.value("select bool_or(is_slow_mover) from shelfcast_features.feat_activity")


def test_nor_in_a_chain_with_partitions_slow_movers_and_a_launch(tmp_path):
    changed = assert_the_same_until_the_origin(
        tmp_path, chain(False), chain(True), CHAIN_SETTINGS, SMALL_PARTITIONS
    )
    assert changed.value("select count(*) from shelfcast_forecast.calibration") > 1
