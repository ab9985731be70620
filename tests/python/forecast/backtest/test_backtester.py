from dataclasses import replace

import numpy as np
import pytest
from support import backtest

from shelfcast.core import LEVELS, Forecast
from shelfcast.forecasters import baselines, sarimax


def test_a_failed_fit_falls_back_and_says_why(shop_data):
    demand = shop_data.panel.demand.copy()
    demand[0, :98] = np.nan
    [fold] = backtest(
        "sarimax", replace(shop_data, panel=replace(shop_data.panel, demand=demand)), [100]
    )
    [failure] = [record for record in fold.log if record.status != "ok"]
    assert (failure.series_index, failure.status) == (0, "fallback")
    assert "only 3 periods" in failure.reason
    assert fold.forecast.mean[0] == pytest.approx([demand[0, 98:101].mean()] * 2)


def test_a_failed_fit_leaves_the_other_series_their_own_quantiles(shop_data, monkeypatch):
    def banded(history, params, explain):
        if (history.demand == shop_data.history(100).demand[0]).all():
            raise ValueError("too hard")
        five = np.full((1, history.horizon), 5.0)
        return Forecast(five, five, quantiles=five[..., None] + np.arange(len(LEVELS)))

    monkeypatch.setattr(sarimax, "forecast", banded)
    [fold] = backtest("sarimax", shop_data, [100])
    assert fold.forecast.has_quantiles[:12].tolist() == [False] + [True] * 11


def test_a_wild_forecast_falls_back(shop_data, monkeypatch):
    real = baselines.mean
    monkeypatch.setattr(
        baselines, "mean", lambda *given: replace(real(*given), mean=real(*given).mean * 1e6)
    )
    [fold] = backtest("mean", shop_data, [100])
    assert sum(record.status == "fallback" for record in fold.log) == 12
    assert fold.forecast.mean[:12].max() < 1000  # the rest belong to a store that has not opened


def test_only_the_biggest_series_are_fitted_one_by_one(shop_data):
    [fold] = backtest("sarimax", shop_data, [100], max_series=2)
    biggest = np.argsort(-shop_data.panel.demand[:12, 49:101].sum(1))[:2]
    assert set(np.flatnonzero(np.isfinite(fold.forecast.mean[:, 0]))) == set(biggest)
    assert sum(record.status == "skipped" for record in fold.log) == 10


def test_a_sliding_window_forgets(shop_data):
    [fold] = backtest("mean", replace(shop_data, window=5), [100])
    np.testing.assert_allclose(
        fold.forecast.mean[:, 0], shop_data.panel.demand[:, 96:101].mean(1), rtol=1e-6
    )
