"""What analysts and planners read, on a shop whose true effects are known."""

import json

import pytest
import yaml
from support import ELASTICITY, HOSTILE, ROOT, UPLIFT, Project


def test_a_planted_uplift_and_elasticity_are_recovered(shop):
    assert shop.value(
        "select avg(uplift) from marts.fct_plan_effects where label = 'promo'"
    ) == pytest.approx(UPLIFT, abs=0.06)
    assert shop.value("select avg(elasticity) from marts.fct_plan_effects") == pytest.approx(
        ELASTICITY, abs=0.15
    )


def test_the_drivers_study_tells_a_useful_signal_from_noise(shop):
    verdicts = dict(
        shop.rows("select variant, verdict from marts.fct_studies where study = 'drivers'")
    )
    assert verdicts["plans"] == verdicts["signal: buzz"] == "helps"
    assert verdicts["signal: noise"] == "no clear difference"


def test_the_other_studies_compare_their_variants(shop):
    variants = shop.rows(
        "select distinct variant from marts.fct_studies where study != 'drivers' and gain != 0"
    )
    assert sorted(variants) == [("by cluster",), ("by region",), ("smoothed",)]


def test_redundant_signals_are_dropped_with_a_reason(shop):
    assert dict(
        shop.rows("select name, dropped_because from marts.dim_drivers where not is_used")
    ) == {
        "echo": "Spearman correlation of 1.00 with buzz",
        "flat": "constant",
    }


def test_importance_finds_the_plans_and_the_signal(shop):
    shares = dict(shop.rows("select feature, importance from marts.fct_feature_importance"))
    assert shares["signal__buzz"] > 3 * shares.get("signal__noise", 0)
    assert (
        shop.value(
            "select arg_max(feature_group, importance) from marts.fct_feature_group_importance"
        )
        == "plans"
    )


def test_the_parts_of_a_forecast_follow_the_plans(shop):
    parts = shop.frame("""
        select components.*, plan__promo, price
        from marts.fct_forecast_components as components
        join shelfcast_intermediate.int_series using (series_id)
        join shelfcast_intermediate.int_periods using (period_start)
        join shelfcast_intermediate.int_panel using (period_index)
        where node_index = series_index and store_id != 'S8' -- which has yet to open
    """)
    # Neither plans nor signals may be left in the base, so it hardly moves from one week to the next.
    by_series = parts.groupby("series_id")[["base", "forecast"]]
    swings = (by_series.max() / by_series.min() - 1).mean()
    assert swings["base"] < 0.1 < 0.3 < swings["forecast"]
    planted = (1 + UPLIFT) ** parts["plan__promo"] * parts["price"] ** ELASTICITY
    assert (parts["price_and_promotion"] / parts["base"]).corr(planted) > 0.9


def test_the_ensemble_is_clearly_better_than_naive(shop):
    assert shop.rows("""
        select distinct verdict from marts.fct_significance_tests
        where forecaster = 'ensemble' and other_forecaster = 'naive'
    """) == [("ensemble is better",)]


def test_an_outside_forecast_counts_only_if_made_in_time(shop):
    assert shop.rows("select distinct mae, point_count from marts.fct_outside_accuracy") == [
        (100, 30)
    ]
    assert shop.rows("select point_count, verdict from marts.fct_outside_comparison") == [
        (12 * 16, "ensemble is better")
    ]


def test_segments_add_up_to_the_leaderboard(shop):
    whole = shop.value("select mae from marts.fct_leaderboard where forecaster = 'ensemble'")
    segments = dict(
        shop.rows("""
        select segment, sum(mae * point_count) / sum(point_count) from marts.fct_accuracy_by_segment
        where forecaster = 'ensemble' group by 1
    """)
    )
    assert segments == pytest.approx(
        dict.fromkeys(
            ["fold", "store_id", "region", "category", "cluster", "event", "promotion", "age"],
            whole,
        )
    )


def test_the_chains_interval_is_narrower_than_the_sum_of_the_series(shop):
    chain = shop.value("select sum(p90 - p10) from marts.fct_forecast_totals where level = 'total'")
    assert 0 < chain < 0.8 * shop.value("select sum(p90 - p10) from marts.fct_forecasts")


def test_each_override_is_applied_or_says_why_not(shop):
    assert dict(shop.rows("select reason, status from marts.fct_overrides")) == {
        "first guess": "superseded",
        "second guess": "applied",
        "late": "made too late",
        "typo": "matches no series",
        "wild": "applied",
    }
    assert shop.value("select value_added from marts.fct_overrides where reason = 'wild'") < -8000
    changed = shop.frame("from marts.fct_forecasts where final_forecast != forecast")
    assert sorted(changed["category"]) == ["Bakery", "Dairy"]
    assert changed["final_forecast"].tolist() == pytest.approx(
        (4000 * changed["forecast"] / changed["forecast"].sum()).tolist()
    )


def test_orders_use_the_final_forecast_and_the_stock(shop):
    orders = shop.frame("from marts.fct_order_recommendations where category = 'Dairy'").set_index(
        "store_id"
    )
    first = orders.loc["S1"]
    assert first["expected_demand"] > 2_000
    # Its 150 units are gone before the order arrives, and the sales lost meanwhile need no stock.
    assert 0 < first["order_quantity"] < first["order_up_to"] - 1_700
    assert first["safety_stock"] > 0
    assert first["stockout_risk"] > 0.99  # 150 in stock, and an override of thousands
    assert orders.loc["S2", ["on_hand", "lead_time"]].tolist() == [0, 1]
    assert orders.loc["S3", ["order_quantity", "stockout_risk"]].tolist() == [0, 0]
    assert orders["order_quantity"].isna()["007"]
    findings = {name for (name,) in shop.rows("select finding from marts.fct_data_health")}
    assert {
        "negative_stock",
        "unmatched_stock",
        "unused_overrides",
        "forecast_extended",
    } <= findings


def test_a_better_forecast_saves_money_in_every_scenario(shop):
    savings = shop.rows(
        "select saving_over_naive > 0 from marts.fct_inventory_costs where forecaster = 'ensemble'"
    )
    assert savings == [(True,)] * 5


@pytest.fixture(scope="module")
def documented(shop, shop_settings):
    project = Project(shop.folder)  # so that the shop keeps its build's log
    assert project.run("docs", "generate", **shop_settings), project.log
    return json.loads((shop.folder / "target/manifest.json").read_text())["nodes"].values()


def test_every_model_is_described_and_every_mart_is_contracted_and_tested(documented):
    models = [node for node in documented if node["resource_type"] == "model"]
    [tested] = (
        node["depends_on"]["nodes"]
        for node in documented
        if node["name"] == "marts_keep_their_rules"
    )
    assert [node["name"] for node in models if not node["description"]] == []
    for mart in (node for node in models if node["fqn"][1] == "marts"):
        assert mart["contract"]["enforced"]
        assert "One row per" in " ".join(mart["description"].split())
        assert all(column["description"] for column in mart["columns"].values())
        assert mart["unique_id"] in tested
        assert mart["config"]["meta"]["grain"]


def test_any_mart_can_be_built_with_its_parents_alone(documented):
    """A model must hide no parent, and a test with several must wait for them all."""
    relations = {
        node["relation_name"]: node["unique_id"] for node in documented if node["relation_name"]
    }
    for node in documented:
        parents = set(node["depends_on"].get("nodes", []))
        named = {
            each for name, each in relations.items() if name in (node.get("compiled_code") or "")
        }
        assert named - {node["unique_id"]} <= parents, node["name"]
        if node["resource_type"] == "test" and len(parents) > 1:
            assert "once_built" in node["raw_code"] or "is_current" in node["raw_code"], node[
                "name"
            ]


def test_each_stage_reads_only_itself_and_those_before_it(documented):
    models = {node["unique_id"]: node for node in documented if node["resource_type"] == "model"}
    configured = yaml.safe_load((ROOT / "dbt_project.yml").read_text())["models"]["shelfcast"]
    stages = [name for name in configured if not name.startswith("+")]
    backwards = [
        (node["name"], models[parent]["name"])
        for node in models.values()
        for parent in models.keys() & node["depends_on"]["nodes"]
        if stages.index(models[parent]["fqn"][1]) > stages.index(node["fqn"][1])
    ]
    assert backwards == []


def test_a_forecaster_of_ones_own_is_a_member_like_any_other(shop):
    """It repeats the newest week, as naive does."""
    same = "select * exclude (forecaster) from marts.fct_backtests where forecaster = '{}' order by all"
    assert shop.rows(same.format("newest")) == shop.rows(same.format("naive")) != []
    assert (
        shop.value(
            "select min(forecast_weight) from marts.fct_ensemble_weights where forecaster = 'newest'"
        )
        > 0
    )
    assert shop.rows(
        "select parameter, value, value_text from marts.fct_forecaster_parameters where forecaster = 'newest'"
    ) == [("note", None, HOSTILE)]


def test_its_own_quantiles_are_published_and_its_failure_is_explained(shop):
    assert shop.rows("""
        select distinct round(p10 / forecast, 2), round(p90 / forecast, 2)
        from marts.fct_candidate_forecasts where forecaster = 'banded'
    """) == [(0.6, 1.4)]
    assert "Your forecaster broken failed: KeyError: 'depth' (own_models.py, line" in shop.log
    assert (
        shop.value("select examples from marts.fct_data_health where finding = 'fit_fallbacks'")
        == "broken"
    )


@pytest.mark.parametrize("name", sorted(path.stem for path in (ROOT / "analyses").glob("*.sql")))
def test_each_analysis_has_an_answer(shop, documented, name):
    [query] = [node["compiled_code"] for node in documented if node["name"] == name]
    assert shop.rows(query)


def test_costs_match_the_worked_example(shop):
    """4,403 lost units at 10, 8,255 above capacity at 1 and 7,000 once are over 5% of 64,231 units sold at 10."""
    [compiled] = (shop.folder / "target/compiled").rglob("fct_inventory_costs.sql")
    with shop.connect() as session:
        session.execute("""create temp table worked as from shelfcast_orders.results limit 0;
            insert into worked (series_index, forecaster, policy, lost_sales_cost, holding_cost, revenue, is_warehouse)
            values (0, 'ensemble', 'top_up', 44030, 8255, 642310, false),
                (0, 'naive', 'top_up', 50000, 10000, 1400000, false)""")
        query = compiled.read_text().replace('"warehouse"."shelfcast_orders"."results"', "worked")
        costs = session.sql(query).select(
            "total_cost, allowed_cost, forecasting_pays, saving_over_naive"
        )
        assert costs.order("total_cost").fetchall() == [
            (59285, 32115.5, False, 7715),
            (67000, 70000, True, 0),
        ]
