import numpy as np
import pytest
from support import Project, steady_sales

QUICKER = {
    "sarimax": {"max_order": 1},
    "lstm": {"epochs": 10},
    "lstm_rf": {"epochs": 5, "trees": 10},
}


@pytest.mark.parametrize(
    ("grain", "first", "last"),
    [("day", "2023-03-01", "2023-06-30"), ("month", "2019-01-01", "2023-06-30")],
)
def test_all_twelve_work_at_other_grains(tmp_path, grain, first, last):
    sales = steady_sales(first, last)
    shape = 1 + 0.5 * (sales["date"].dt.day_of_week == 5) + 0.3 * (sales["date"].dt.month == 12)
    project = Project(tmp_path)
    project.write("sales.csv", sales.assign(units=np.random.default_rng(0).poisson(200 * shape)))
    marts = ("fct_fit_log", "fct_leaderboard", "fct_sarimax_diagnostics")
    project.build_marts(
        *marts,
        grain=grain,
        horizon=7,
        forecasters="all",
        backtest_folds=1,
        warmup_folds=0,
        forecaster_params=QUICKER,
    )
    assert project.rows("select distinct status from marts.fct_fit_log") == [("ok",)]
    assert project.value("select count(*) from marts.fct_leaderboard where wape < 0.15") == 13
    assert project.value("select count(ljung_box_p_value) from marts.fct_sarimax_diagnostics") == 2
