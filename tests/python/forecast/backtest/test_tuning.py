import pytest

from shelfcast.core.outcomes import Outcomes
from shelfcast.core.training import Group
from shelfcast.forecast.backtest.backtester import Backtester
from shelfcast.forecast.backtest.tuning import tune, tuning_origins
from shelfcast.forecasters.catalogue import CATALOGUE


@pytest.mark.parametrize("search", ["tpe", "random", "grid"])
def test_tuning_starts_from_the_defaults_and_leaves_fixed_parameters(shop_data, search):
    origins = tuning_origins(shop_data.folds.first_scored, 2)
    assert max(origins) + 2 <= shop_data.folds.first_scored
    backtester = Backtester("ets", CATALOGUE["ets"], shop_data)
    outcomes = Outcomes(shop_data.panel.demand, origins, 2, 52, 1)
    trials = tune(backtester, Group("all", None, {"damping": 0.7}), outcomes, 4, search)
    assert trials[0].params == '{"damping": 0.7, "max_smoothing": 0.8}'
    assert len({trial.params for trial in trials}) == 4
    assert all('"damping": 0.7,' in trial.params for trial in trials)
    assert [trial.mase for trial in trials if trial.is_chosen] == [
        min(trial.mase for trial in trials)
    ]
