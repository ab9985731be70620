"""Whatever happens to a series, at any grain, a planner finds its forecast reasonable."""

import os

import numpy as np
import pytest
from random_shop import GRAINS, RandomShop
from support import Project, loader_in

from shelfcast.core.training import Group
from shelfcast.demand.run import outliers_of
from shelfcast.forecast.backtest.backtester import Backtester, fit_in_turn
from shelfcast.forecasters.catalogue import CATALOGUE, PRESETS

#: Set SHOP_SEED to try other shops.
SEED = int(os.environ.get("SHOP_SEED", "1"))
MARTS = (
    "dim_series",
    "fct_backtests",
    "fct_data_health",
    "fct_forecasts",
    "fct_order_recommendations",
    "fct_sales",
    "fct_series_findings",
)


@pytest.fixture(
    scope="module",
    params=[pytest.param(grain, marks=pytest.mark.xdist_group(grain)) for grain in GRAINS],
)
def built(request, tmp_path_factory):
    shop, project = RandomShop(request.param, SEED), Project(tmp_path_factory.mktemp("life"))
    shop.write(project)
    quicker = {"xgboost": {"trees": 60}, "random_forest": {"trees": 10}}
    project.build_marts(
        *MARTS,
        grain=shop.grain,
        horizon=shop.horizon,
        backtest_folds=2,
        warmup_folds=2,
        forecaster_params=quicker,
    )
    return shop, project


def test_every_forecast_is_near_the_truth(built):
    shop, project = built
    silly, forecasts = {}, project.frame("from marts.fct_forecasts order by horizon")
    assert set(forecasts["store_id"]) == set(shop.stories)
    for store, rows in forecasts.groupby("store_id"):
        expected = shop.expected(store)
        size = expected.mean() or shop.usual[store].mean() / 3
        miss = np.abs(rows["forecast"] - expected).mean() / size
        if miss > shop.stories[store].tolerance:
            silly[store] = (rows["forecast"].round().tolist()[:4], expected.round().tolist()[:4])
    assert silly == {}


@pytest.mark.parametrize("store", ["out of stock", "refit"])
def test_a_store_with_nothing_on_sale_looks_to_the_learners_as_it_did_before(built, store):
    _, project = built
    (newest,) = project.rows(f"""
        select sales__store_short, sales__store_month
        from shelfcast_features.feat_origin join shelfcast_intermediate.int_nodes using (node_index)
        where store_id = '{store}' order by period_index desc limit 1
    """)
    assert newest == pytest.approx((1, 1), abs=0.3)


@pytest.mark.slow
@pytest.mark.parametrize("name", sorted(set(PRESETS["all"]) - set(PRESETS["standard"])))
def test_the_slower_forecasters_work_at_every_grain(built, name):
    shop, project = built
    if shop.grain == "week":
        pytest.skip("test_forecasters.py has them by week")
    lighter = {"max_order": 1, "epochs": 5, "trees": 10, "rows": 3000, "windows": 1000}
    params = {key: lighter.get(key, value) for key, value in CATALOGUE[name].defaults.items()}
    with project.connect() as session:
        whole = loader_in(session)
        steady = whole.series.filter(whole.series["store_id"].is_in(["steady 0", "steady 1"]))
        backtester = Backtester.of(name, whole.of(steady["series_index"].to_numpy()), fit_in_turn)
        [fold] = backtester.run([Group.of_all(params)], [whole.folds.final])
    assert {record.status for record in fold.log} == {"ok"}
    expected = np.array([shop.expected(store) for store in steady["store_id"]])
    assert np.abs(fold.forecast.mean - expected).sum() < 0.15 * expected.sum()


def test_no_stock_level_is_silly(built):
    shop, project = built
    silly, levels = (
        {},
        dict(project.rows("select store_id, order_up_to from marts.fct_order_recommendations")),
    )
    assert set(levels) == set(shop.stories)
    for store, level in levels.items():
        needed, usual = shop.expected(store)[:4].sum(), shop.usual[store].mean()
        if not 0.9 * needed <= level <= 1.5 * needed + usual / 2:
            silly[store] = (round(level), round(needed))
    assert silly == {}


def test_the_mean_lies_inside_its_own_quantiles(built):
    inside = "select distinct forecast between p10 and p90 from marts.fct_backtests where p10 is not null and p50 >= 5"
    assert built[1].rows(inside) == [(True,)]


def test_each_judgement_is_reported_and_the_steady_are_left_in_peace(built):
    shop, project = built
    found = set(project.rows("select store_id, finding from marts.fct_series_findings"))
    expected = {(store, story.finding) for store, story in shop.stories.items() if story.finding}
    assert expected - found == set()
    assert [pair for pair in found if pair[0].startswith("steady")] == []
    counted = dict(project.rows("select finding, count from marts.fct_data_health"))
    assert [counted[name] for name in ("out_of_stock_now", "shut", "delisted")] == [1, 1, 1]


def test_an_outlier_still_counts_as_sold_and_a_zero_says_why(built):
    _, project = built
    assert project.value("select max(actual) from marts.fct_sales") > 1e7
    assert project.rows("""
        select distinct store_id, availability from marts.fct_sales join marts.dim_series using (series_id)
        where availability != 'on_sale' order by 1
    """) == [("out of stock", "out_of_stock"), ("refit", "shut")]


def test_nothing_is_capped_when_the_setting_is_off(built):
    _, project = built
    with project.connect() as session:
        loader = loader_in(session)
        assert len(outliers_of(loader)) > 0
        loader.settings = loader.settings.model_copy(update={"cap_freak_values": False})
        assert len(outliers_of(loader)) == 0
