"""A chain with under a year of sales, on the eve of its first Christmas. One of its stores has gone."""

import numpy as np
import pandas as pd
import pytest
from support import Project

pytestmark = pytest.mark.xdist_group("patterns")

TODAY = pd.Timestamp("2023-12-04")
WEEKS = pd.date_range(end=TODAY + pd.Timedelta(weeks=3), periods=52, freq="7D")
AGO = (TODAY - WEEKS).days // 7
BRANDS = {"big": 1000, "mid": 400, "own": 300, "tiny": 30}
PROMOTIONS = ["onpromotion", "Promo2", "MarkDown1", "isDeal", "store display"]
OTHER_PLANS = ["ideal_temp", "dealer_visits", "coffer"]


def juice(random):
    """A promotion doubles a brand, and two fifths of the gain come from the others."""
    for store in range(10):
        for week, ago in zip(WEEKS, AGO, strict=True):
            promoted = random.choice([*BRANDS, "none", "none"]) if ago > 0 else "none"
            gain = BRANDS.get(promoted, 0)
            for brand, size in BRANDS.items():
                units = 2 * size if brand == promoted else size * (1 - 0.4 * gain / (1730 - gain))
                yield (
                    week,
                    f"J{store}",
                    "Juice",
                    brand,
                    round(units * random.normal(1, 0.05)),
                    int(brand == promoted),
                )


def slow_sellers(random):
    for store, since in (("Open", 0), ("Gone", 4)):
        for product in range(20):
            for week in WEEKS[(since < AGO) & (random.random(len(WEEKS)) < 0.5)]:
                yield week, store, "Spices", f"spice {product}", 1, 0


def gifts(random):
    for week, ago in zip(WEEKS, AGO, strict=True):
        yield week, "Open", "Gifts", "crackers", round(random.normal(300 if ago <= 5 else 50, 3)), 0


@pytest.fixture(scope="module")
def chain(tmp_path_factory):
    project, random = Project(tmp_path_factory.mktemp("patterns")), np.random.default_rng(0)
    columns = ["date", "store_id", "category", "product_id", "units", "promo"]
    rows = pd.DataFrame([*juice(random), *slow_sellers(random), *gifts(random)], columns=columns)
    project.write("sales.csv", rows[rows["date"] < TODAY].drop(columns="promo"))
    project.write("plans/juice.csv", rows[rows["category"] == "Juice"].drop(columns="units"))
    project.write("plans/names.csv", {"date": WEEKS} | dict.fromkeys(PROMOTIONS + OTHER_PLANS, 0))
    tried = [(brand, TODAY, brand, 1) for brand in ("big", "tiny")]
    project.write(
        "scenarios.csv", pd.DataFrame(tried, columns=["scenario", "date", "product_id", "promo"])
    )
    events = [
        ("Fair", "Open", "2023-03-04"),
        ("Fair", "Open", "2023-12-09"),
        ("Once", None, "2023-05-01"),
    ]
    project.write("events.csv", pd.DataFrame(events, columns=["name", "store_id", "start_date"]))
    return project.build_marts(
        "fct_data_health",
        "fct_forecasts",
        "fct_scenario_forecasts",
        "fct_series_findings",
        series_keys=["store_id", "product_id"],
        forecasters=["linear", "ets"],
        backtest_folds=2,
        warmup_folds=1,
    )


def test_a_store_that_has_stopped_takes_its_slow_sellers_with_it(chain):
    spices = "select store_id, avg(forecast) from marts.fct_forecasts where product_id like 'spice%' group by 1"
    assert dict(chain.rows(spices)) == {"Gone": 0, "Open": pytest.approx(0.5, abs=0.1)}
    reasons = chain.rows(
        "select store_id, reason from marts.fct_series_findings where finding = 'stopped_selling'"
    )
    assert [store for store, _ in reasons] == ["Gone"] * 20
    assert reasons[0][1].endswith("and Gone as a whole has stopped selling.")


@pytest.mark.parametrize(("brand", "least", "most"), [("big", 0.3, 0.5), ("tiny", 0.1, 0.9)])
def test_substitutes_lose_in_step_with_the_gain(chain, brand, least, most):
    [(gained, lost)] = chain.rows(f"""
        select sum(units_change) filter (product_id = '{brand}'), -sum(units_change) filter (product_id != '{brand}')
        from marts.fct_scenario_forecasts where scenario = '{brand}' and horizon = 1
    """)
    assert gained == pytest.approx(10 * BRANDS[brand], rel=0.2)
    assert least < lost / gained < most


def test_it_says_that_no_christmas_has_been_seen(chain):
    [(severity, examples)] = chain.rows(
        "select severity, examples from marts.fct_data_health where finding = 'unseen_holidays'"
    )
    assert (severity, examples.split("; ")[0]) == ("warning", "Christmas Eve")
    assert (
        chain.value("select count from marts.fct_data_health where finding = 'unseen_season'") == 4
    )
    assert chain.rows("""
        select product_id, finding from marts.fct_series_findings where finding in ('level_shift', 'shift_or_season')
        and product_id = 'crackers'
    """) == [("crackers", "shift_or_season")]


def test_a_promotion_is_known_by_a_whole_word_of_its_name(chain):
    marked = chain.rows(
        "select lower(name) from shelfcast_intermediate.int_drivers where marks_promotion"
    )
    assert {name.replace("_", " ") for (name,) in marked} == {"promo", *map(str.lower, PROMOTIONS)}


def test_an_event_that_comes_again_is_an_occasion(chain):
    [(label, days)] = chain.rows("from shelfcast_intermediate.int_recurring_events")
    assert (label, list(map(str, days))) == ("Fair", ["2023-03-04", "2023-12-09"])
