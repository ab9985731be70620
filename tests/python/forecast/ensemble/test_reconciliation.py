from dataclasses import replace

import numpy as np
import pytest
from support import panel_of, training_set_of

from shelfcast.core import Forecast
from shelfcast.core.outcomes import Outcomes
from shelfcast.core.panel import afresh
from shelfcast.forecast.ensemble.reconciliation import Totals, reconcile, scaled

ORIGINS, HORIZON = list(range(171, 204, 4)), 4
RATES = 0.4 * (1 + 0.35 * np.sin(np.arange(208) * 2 * np.pi / 26))
REGULAR = 0


def sparse_chain(sold=None):
    """600 series with a season that none of them shows, and one that sells 100 every week."""
    if sold is None:
        sold = np.random.default_rng(0).poisson(RATES[:204], (601, 204)) * 1.0
        sold[REGULAR] = 100
    keys = np.array([[0, series, series % 3] for series in range(601)])
    panel = replace(panel_of(sold, "week", HORIZON), keys=keys)
    return training_set_of(panel, ORIGINS), Outcomes(panel.demand, ORIGINS, HORIZON, 52, 1)


def forecasts_of(rates):
    means = [np.tile(rates[origin + 1 :][:HORIZON], (601, 1)) for origin in ORIGINS]
    for mean in means:
        mean[REGULAR] = 100
    return [Forecast(mean, mean) for mean in means]


def test_the_shares_match_hierarchicalforecast():
    from hierarchicalforecast.methods import TopDown

    series = np.random.default_rng(0).uniform(1, 5, (5, 2))
    store, of_stores, of_chain = (
        np.array([0, 0, 1, 1, 1]),
        np.array([[9.0, 4], [7, 12]]),
        [[20, 13]],
    )
    found = Forecast(series, series)
    for total, direct in ((store, of_stores), (store * 0, np.array(of_chain))):
        totals = Totals(np.arange(5), total, direct)
        found = scaled(found, totals, direct / totals.sums(found.mean))

    summing = np.vstack([np.ones(5), store == 0, store == 1, np.eye(5)])
    levels = {"chain": np.array([0]), "store": np.array([1, 2]), "series": np.arange(3, 8)}
    theirs = TopDown("forecast_proportions").fit_predict(
        S=summing, y_hat=np.vstack([of_chain, of_stores, series]), tags=levels
    )
    assert found.mean == pytest.approx(theirs["mean"][3:])


def test_sparse_series_get_the_season_of_their_total_and_a_regular_one_is_left():
    first, *_, final = reconcile(forecasts_of(np.full(208, 0.4)), *sparse_chain(), afresh)
    assert (first.mean[1:] == 0.4).all()
    assert RATES[204:].mean() < 0.34
    assert final.mean[1:].mean(0) == pytest.approx(RATES[204:], abs=0.035)
    assert (final.mean[REGULAR] == 100).all()


def test_forecasts_that_were_right_stay_as_they_are():
    final = reconcile(forecasts_of(RATES), *sparse_chain(), afresh)[-1]
    assert final.mean[1:].mean(0) == pytest.approx(RATES[204:], rel=0.02)


def test_later_sales_move_no_earlier_forecast():
    data, outcomes = sparse_chain()
    sold, flat = data.panel.demand.copy(), forecasts_of(np.full(208, 0.4))
    sold[:, ORIGINS[5] + 1 :] *= 3
    before, after = (
        reconcile(flat, data, outcomes, afresh),
        reconcile(flat, *sparse_chain(sold), afresh),
    )
    assert (before[5].mean == after[5].mean).all()
    assert (before[7].mean != after[7].mean).any()
