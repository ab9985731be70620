import pandas as pd
import pytest
from hypothesis import settings
from support import HOSTILE, LAST_WEEK, Project, planted_training_set, planted_weeks, write_planted

#: The folders whose tests need no warehouse.
MATHEMATICS = ("core", "demand", "backtest", "ensemble", "orders", "analysis")

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Tests that share a build run in one process, so that it is built once."""
    for item in items:
        if {"shop", "tills"} & set(item.fixturenames):
            assert item.path.parent.name not in MATHEMATICS, f"{item.nodeid} needs a warehouse"
            item.add_marker(pytest.mark.xdist_group("builds"))


@pytest.fixture(scope="session")
def shop_settings():
    return {
        "horizon": 2,
        "backtest_folds": 8,
        "warmup_folds": 2,
        "forecasters": ["ets", "linear", "xgboost"],
        "own_forecasters": {name: f"own_models:{name}" for name in ("newest", "banded", "broken")},
        "forecaster_params": {"xgboost": {"trees": 60}, "newest": {"note": HOSTILE}},
        "inventory_scenarios": [{"review_period": 1, "lead_time": 1}],
        "country": "US",
        "one_off_cost": 7000,
        "shortage_cost": 10,
        "holding_cost": 1,
        "unit_price": 10,
        "max_cost_share": 0.05,
        "full_evidence": True,
    }


@pytest.fixture(scope="session")
def shop(tmp_path_factory, shop_settings):
    """One full build that uses every input."""
    fewer_trials = {"shelfcast.forecast.studies.GROUPING_TRIALS": 2}
    project = Project(tmp_path_factory.mktemp("shop"), constants=fewer_trials)
    weeks = planted_weeks()
    write_planted(project, weeks)
    stores = {"store_id": ["S1", "S2", "S2", "S8"], "region": ["North", "South", "East", "North"]}
    project.write("stores.csv", stores | {"opened_on": [None, None, None, "2024-01-08"]})
    project.write("scenarios.csv", [{"scenario": HOSTILE, "date": "2024-01-08", "price": 9.5}])
    project.write(
        "stock.csv",
        {
            "store_id": ["S1", "S2", "S3", "nowhere", HOSTILE],
            "category": "Dairy",
            "on_hand": [100, -5, 90_000, 1, 900],
            "on_order": [50, 0, 0, 0, 0],
            "lead_time": [None, 1, None, None, None],
        },
    )
    project.write(
        "overrides.csv",
        pd.DataFrame(
            [
                ("S1", None, "2024-01-03", 900, "2023-12-01", "first guess"),
                ("S1", None, "2024-01-03", 4000, "2023-12-20", "second guess"),
                ("S2", "Dairy", "2023-12-18", 1, "2023-12-19", "late"),
                ("S9", None, "2024-01-08", 1, "2023-12-20", "typo"),
                ("S3", "Dairy", "2023-12-11", 9000, "2023-12-01", "wild"),
            ],
            columns=["store_id", "category", "date", "forecast", "made_on", "reason"],
        ),
    )
    recent = weeks[weeks["date"].between("2023-06-01", LAST_WEEK)].assign(forecaster="spreadsheet")
    in_time = recent.assign(
        forecast=recent["units"] + 100, made_on=recent["date"] - pd.Timedelta(days=1)
    )
    too_late = recent.assign(forecast=recent["units"], made_on=recent["date"])
    project.write("outside_forecasts.csv", pd.concat([in_time, too_late]))
    return project.build(**shop_settings, studies=["drivers", "grouping", "smoothing"])


@pytest.fixture(scope="session")
def shop_data():
    return planted_training_set()
