from types import SimpleNamespace

from support import make_settings

from shelfcast.core.outcomes import Outcomes
from shelfcast.forecast.backtest.backtester import fit_in_turn
from shelfcast.forecast.studies import run_studies


def test_a_study_runs_on_arrays_alone_and_finds_what_a_variant_costs(shop_data):
    """The demand that is offered as smoothed is twice the truth, which can only hurt."""
    source = SimpleNamespace(
        settings=make_settings(
            studies=["smoothing"],
            horizon=2,
            forecasters=["ets"],
            forecaster_params={"xgboost": {"trees": 10}},
        ),
        folds=shop_data.folds,
        outcomes=Outcomes(shop_data.panel.demand, shop_data.folds.origins, 2, 52, 1),
        training_set=lambda **_: shop_data,
        demand=lambda on_subseries, smoothed: shop_data.panel.demand * (2 if smoothed else 1),
    )
    assert [
        (row.forecaster, row.variant, row.verdict) for row in run_studies(source, fit_in_turn)
    ] == [
        ("xgboost", "as sold", "baseline"),
        ("xgboost", "smoothed", "hurts"),
        ("ets", "as sold", "baseline"),
        ("ets", "smoothed", "hurts"),
    ]
