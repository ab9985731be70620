"""Everything that is not a plan is changed after an origin. No forecast up to it may move."""

import numpy as np
import pandas as pd
from support import LAST_WEEK, Project, planted_weeks

from shelfcast.ingest.schema import INPUTS

ORIGIN = LAST_WEEK - pd.Timedelta(weeks=6)
SETTINGS = {
    "horizon": 2,
    "backtest_folds": 5,
    "warmup_folds": 1,
    "forecasters": ["ets", "linear", "xgboost"],
    "forecaster_params": {"xgboost": {"trees": 30}},
    "max_order_value": 1e9,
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
    }  # fmt: skip
    assert {*changes, "units", "revenue", "price", "date", "release_date"} == set(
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


def test_nothing_after_an_origin_changes_what_was_forecast_there(tmp_path):
    query = f"""
        select series_id, forecaster, origin, period_start, columns('^(forecast|p[0-9]+)$')
        from marts.fct_backtests where origin <= '{ORIGIN}' order by all
    """
    seen = []
    for name, tables in (("plain", inputs()), ("changed", changed_afterwards(inputs()))):
        project = Project(tmp_path / name)
        for table, rows in tables.items():
            project.write(f"{table}.csv", rows)
        project.build(
            "--select",
            "+fct_backtests",
            "--indirect-selection",
            "empty",
            sales_grain="week",
            **SETTINGS,
        )
        seen.append(project.frame(query))
        assert not (project.folder / "published").exists()
    assert seen[0]["origin"].max() == ORIGIN
    # Sums over more series round differently, in the last digit of a single-precision number.
    pd.testing.assert_frame_equal(*seen, rtol=1e-6, atol=1e-3)
