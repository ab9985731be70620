import numpy as np
import pytest
from statsmodels.tsa.holtwinters import Holt
from support import backtest

from shelfcast.core.outcomes import Outcomes
from shelfcast.forecasters import ets
from shelfcast.forecasters.linear import ridge

SEES_PLANS = [
    "linear",
    "random_forest",
    "xgboost",
    "prophet",
    *(pytest.param(name, marks=pytest.mark.slow) for name in ("sarimax", "mlp", "lstm", "lstm_rf")),
]


@pytest.mark.parametrize("name", SEES_PLANS)
def test_a_learner_beats_naive_and_repeats_exactly(shop_data, name):
    origins = shop_data.folds.scored[-2:]
    outcomes = Outcomes(shop_data.panel.demand, origins, 2, 52, 1)

    def error(folds):
        misses = np.abs(np.array([fold.forecast.median for fold in folds]) - outcomes.actual)
        return misses[~np.isnan(outcomes.actual)].mean()

    folds = backtest(name, shop_data, origins)
    assert {record.status for fold in folds for record in fold.log} == {"ok"}
    assert error(folds) < 0.7 * error(backtest("naive", shop_data, origins))
    np.testing.assert_array_equal(
        backtest(name, shop_data, origins[1:])[0].forecast.mean, folds[1].forecast.mean
    )


def test_seasonal_naive_repeats_last_year(shop_data):
    [fold] = backtest("seasonal_naive", shop_data, [100])
    np.testing.assert_array_equal(fold.forecast.mean, shop_data.panel.demand[:, 49:51])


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
