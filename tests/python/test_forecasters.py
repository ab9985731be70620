from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.holtwinters import Holt
from support import LAST_WEEK, Project, planted_weeks, steady_sales, write_planted

from shelfcast.backtest import Backtester, Group
from shelfcast.executor import LocalExecutor
from shelfcast.forecasters import baselines, ets, ridge
from shelfcast.forecasters.catalogue import CATALOGUE
from shelfcast.track_record import Outcomes
from shelfcast.tuning import tune, tuning_origins

SEES_PLANS = ["linear", "random_forest", "xgboost", "sarimax", "prophet", "mlp", "lstm", "lstm_rf"]


def run(name, data, origins, max_series=200, workers=1):
    groups = [Group("all", None, CATALOGUE[name].defaults)]
    return list(Backtester(data, LocalExecutor(workers), max_series).run(name, groups, origins))


@pytest.mark.parametrize("name", SEES_PLANS)
def test_a_learner_beats_naive_and_repeats_exactly(shop_data, name):
    origins = shop_data.folds.scored[-2:]
    outcomes = Outcomes(shop_data.series.actual, origins, 2, 52, 1)

    def error(folds):
        return np.abs(np.array([fold.median for fold in folds]) - outcomes.actual).mean()

    folds = run(name, shop_data, origins)
    assert {record.status for fold in folds for record in fold.log} == {"ok"}
    assert error(folds) < 0.7 * error(run("naive", shop_data, origins))
    np.testing.assert_array_equal(run(name, shop_data, origins[1:])[0].mean, folds[1].mean)


def test_seasonal_naive_repeats_last_year(shop_data):
    [fold] = run("seasonal_naive", shop_data, [100])
    np.testing.assert_array_equal(fold.mean, shop_data.series.actual[:, 49:51])


def test_damped_smoothing_matches_statsmodels():
    sales = np.random.default_rng(0).gamma(9, 5, 40)
    ours, _, _ = ets.damped_trend(
        sales[None], np.array([0.4]), np.array([0.4 * 0.2]), 0.9, np.array([45.0])
    )
    theirs = Holt(
        sales, damped_trend=True, initialization_method="known", initial_level=45, initial_trend=0
    )
    fitted = theirs.fit(
        smoothing_level=0.4, smoothing_trend=0.2, damping_trend=0.9, optimized=False
    )
    np.testing.assert_allclose(ours.ravel(), fitted.fittedvalues)


def test_tsb_by_hand():
    # The chance goes 0.5, 0.25, 0.625 and the size 4, 4, 6.
    steps, rate = ets.tsb(np.array([[0.0, 8.0]]), np.array([0.5]), np.array([2.0]), np.array([4.0]))
    assert (steps.ravel().tolist(), rate.item()) == ([2, 1], 3.75)


def test_batched_ridge_matches_scikit_learn():
    from sklearn.linear_model import Ridge

    random = np.random.default_rng(0)
    design = ridge.Design(random.normal(size=(50, 3)), random.normal(size=(4, 50, 2)))
    target, weights = random.normal(size=(4, 50)), random.random((4, 50))
    found = ridge.fit(design, target, weights, [], np.full(5, 0.5))
    for node in range(4):
        oracle = Ridge(4).fit(
            np.hstack([design.shared, design.own[node]]), target[node], weights[node]
        )
        np.testing.assert_allclose(found[node], oracle.coef_, atol=1e-4)


def test_a_failed_fit_falls_back_and_says_why(shop_data):
    demand = shop_data.panel.demand.copy()
    demand[0, :98] = np.nan
    [fold] = run(
        "sarimax", replace(shop_data, panel=replace(shop_data.panel, demand=demand)), [100]
    )
    [failure] = [record for record in fold.log if record.status != "ok"]
    assert (failure.series_index, failure.status) == (0, "fallback")
    assert "only 3 periods" in failure.reason
    assert fold.mean[0] == pytest.approx([demand[0, 98:101].mean()] * 2)


def test_a_wild_forecast_falls_back(shop_data, monkeypatch):
    real = baselines.mean
    monkeypatch.setattr(
        baselines, "mean", lambda *given: replace(real(*given), mean=real(*given).mean * 1e6)
    )
    [fold] = run("mean", shop_data, [100])
    assert sum(record.status == "fallback" for record in fold.log) == 12
    assert fold.mean.max() < 1000


def test_only_the_biggest_series_are_fitted_one_by_one(shop_data):
    [fold] = run("sarimax", shop_data, [100], max_series=2, workers=2)
    biggest = np.argsort(-shop_data.series.actual[:, 49:101].sum(1))[:2]
    assert set(np.flatnonzero(np.isfinite(fold.mean[:, 0]))) == set(biggest)
    assert sum(record.status == "skipped" for record in fold.log) == 10


def test_a_sliding_window_forgets(shop_data):
    [fold] = run("mean", replace(shop_data, window=5), [100])
    np.testing.assert_allclose(
        fold.mean[:, 0], shop_data.series.actual[:, 96:101].mean(1), rtol=1e-6
    )


@pytest.mark.parametrize("search", ["tpe", "random", "grid"])
def test_tuning_starts_from_the_defaults_and_leaves_fixed_parameters(shop_data, search):
    origins = tuning_origins(shop_data.folds.first_scored, 2)
    assert max(origins) + 2 <= shop_data.folds.first_scored
    backtester = Backtester(shop_data, LocalExecutor(1), 200)
    outcomes = Outcomes(shop_data.series.actual, origins, 2, 52, 1)
    trials = tune("ets", backtester, Group("all", None, {"damping": 0.7}), outcomes, 4, search)
    assert trials[0].params == '{"damping": 0.7, "max_smoothing": 0.8}'
    assert len({trial.params for trial in trials}) == 4
    assert all('"damping": 0.7,' in trial.params for trial in trials)
    assert [trial.mase for trial in trials if trial.is_chosen] == [
        min(trial.mase for trial in trials)
    ]


def test_nothing_after_an_origin_changes_what_was_forecast_there(shop, shop_settings, tmp_path):
    origin, weeks = LAST_WEEK - pd.Timedelta(weeks=10), planted_weeks()
    later = weeks["date"] > origin
    weeks.loc[later, ["units", "buzz", "noise"]] *= 5
    newcomer = weeks[later & (weeks["store_id"] == "S1")].assign(store_id="Newcomer")
    changed = Project(tmp_path)
    write_planted(changed, pd.concat([weeks, newcomer]))
    changed.write("stores.csv", pd.read_csv(shop.folder / "data/stores.csv"))
    changed.build("--select", "+fct_backtests", "--indirect-selection", "empty", **shop_settings)
    query = f"""select series_id, forecaster, origin, period_start, round(forecast, 2), round(p10, 2), round(p50, 2)
        from marts.fct_backtests where origin <= '{origin}' order by all"""
    assert changed.rows(query) == shop.rows(query) != []
    assert not (tmp_path / "published").exists()


@pytest.mark.parametrize(
    ("grain", "first", "last"),
    [("day", "2023-03-01", "2023-06-30"), ("month", "2019-01-01", "2023-06-30")],
)
def test_all_twelve_work_at_other_grains(tmp_path, grain, first, last):
    sales = steady_sales(first, last)
    shape = 1 + 0.5 * (sales["date"].dt.day_of_week == 5) + 0.3 * (sales["date"].dt.month == 12)
    project = Project(tmp_path)
    project.write("sales.csv", sales.assign(units=np.random.default_rng(0).poisson(200 * shape)))
    project.build(grain=grain, horizon=7, forecasters="all", backtest_folds=1, warmup_folds=0)
    assert project.rows("select distinct status from marts.fct_fit_log") == [("ok",)]
    assert project.value("select count(*) from marts.fct_leaderboard where wape < 0.15") == 13
    assert project.value("select count(ljung_box_p_value) from marts.fct_sarimax_diagnostics") == 2
