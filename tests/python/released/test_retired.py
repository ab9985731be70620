"""Each retired name, called as its release would have, on a case worked by hand."""

import pkgutil
from dataclasses import replace
from types import SimpleNamespace

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pytest
from support import make_settings, noisy_outcomes, panel_of, training_set_of

from shelfcast.backtesting._training import Group
from shelfcast.combining._launches.facts import Facts
from shelfcast.core._outcomes import Outcomes
from shelfcast.forecasters.catalogue import CATALOGUE
from shelfcast.ingest.read import load_sheet
from shelfcast.runtime._cache import Kept
from shelfcast.runtime._executor import LocalExecutor
from shelfcast.runtime._transport import Held

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")
EVERYTHING = Group("all", None, {})


def old(name):
    module, _, attribute = name.rpartition(".")
    return pkgutil.resolve_name(f"shelfcast.{module}:{attribute}")


@pytest.fixture
def steady():
    """Two series that sell 10 and 20 every week."""
    return training_set_of(
        panel_of(np.repeat([[10.0], [20.0]], 60, 1), "week", 2), [55, 57, 59], 57
    )


def test_blends_start_from_the_priors_and_move_to_the_better_member():
    outcomes = noisy_outcomes()
    forecasts = np.stack([np.full(outcomes.actual.shape, level) for level in (100.0, 150.0)])
    first, *_, last = old("ensemble.blends")(forecasts, forecasts, np.array([0.24, 0.74]), outcomes)
    assert isinstance(first, old("ensemble.Blend"))
    assert (first.fold, first.segment, first.for_mean.tolist()) == (0, "regular", [0.25, 0.75])
    assert last.for_median[0] > 0.99


def test_combine():
    forecasts = np.array([[10.0, 20], [np.nan, np.nan], [30, 60]])
    assert old("ensemble.combine")(forecasts, weights=np.array([0.75, 0, 0.25])).tolist() == [
        15,
        30,
    ]


def test_a_weighted_mean_of_what_is_known():
    values = np.array([[1.0, np.nan, 4]])
    assert old("panel.mean_of_known")(values, weights=np.array([2, 5, 1])) == 2
    assert old("panel.mean_of_known")(values) == 2.5


def test_the_risk_of_a_stock_out():
    """The stock is two standard deviations, of 5 x 2, above the demand."""
    risk = old("replenishment.stockout_risk")(*np.array([[120.0], [100], [5], [4]]))
    assert risk == pytest.approx(0.02275, abs=1e-5)


def test_redundant_on_pandas_and_on_polars():
    values = pd.DataFrame({"a": range(12), "b": np.arange(12) ** 2, "c": [0, 1] * 6})
    nodes, expected = pd.Series([7] * 12), {"b": "Spearman correlation of 1.00 with A"}
    assert old("screening.redundant")(values, nodes=nodes, labels=["A", "B", "C"]) == expected
    table = pl.from_pandas(values.assign(part=nodes))
    assert old("screening.redundant")(table, node="part", labels={"a": "A", "b": "B"}) == expected


def test_trading_from_five_arrays():
    """It is inactive, and so sells only where it is listed."""
    opening, listed = np.array([[1, 1, 0.5]]), np.array([[False, False, True]])
    trading = old("training.Trading")(np.ones((1, 1)), opening, listed, *np.ones((2, 1, 1), bool))
    assert trading.exposure(0, 2).tolist() == [[0, 0.5]]


def test_suggested_columns():
    found = old("inspection.suggest_mapping")(
        "sales", ["Sold At", "store_id", "Bottles Sold", "Shop"]
    )
    assert found == {"date": "Sold At", "units": "Bottles Sold"}


def test_a_text_file_or_workbook_is_one_sheet(tmp_path):
    (tmp_path / "a.csv").write_bytes("date;units;кафе\n2024-01-01;5;x\n".encode("cp1251"))
    pd.DataFrame({"date": ["2024-01-01"], "units": [5]}).to_excel(tmp_path / "a.xlsx", index=False)
    open_text, header = old("ingest.text_files.open_text"), ["date", "units", "кафе"]
    sheet = open_text(tmp_path / "a.csv", encoding="cp1251", expected={"date"}, scratch=tmp_path)
    [later] = open_text(
        tmp_path / "a.csv", given="cp1251", expected={"date": "date"}, scratch=tmp_path
    )
    assert sheet.header == later.header == header
    assert (
        old("ingest.workbooks.open_workbook")(tmp_path / "a.xlsx", None, {"date"}).header
        == header[:2]
    )

    with duckdb.connect() as session:
        loaded = load_sheet(session, "sales", sheet, {}, "units", "sheet")
        row = f"""select '{sheet.file}' as file, 2 as line, 'read' as outcome, '' as problem, '' as content,
            1 as date, 5 as units, 0 as other"""
        for arguments in ([[loaded]], [[], [loaded]]):
            assert session.sql(old("ingest.sales.compact")(row, *arguments)).columns[-2:] == [
                "date",
                "units",
            ]


def test_linear_by_its_first_name_for_the_history(steady):
    defaults = CATALOGUE["linear"].defaults
    found = old("forecasters.linear.forecast")(
        everything=steady.history(59), params=defaults, explain=False
    )
    assert found.mean.ravel() == pytest.approx([10, 10, 20, 20], rel=0.01)


def test_rows_and_the_lock():
    assert old("steps.tuning.Member")(3, "North")._asdict() == {
        "series_index": 3,
        "tuning_group": "North",
    }
    assert (
        old("steps.significance.TestRow")(
            "t", "a", "b", 9, 1, 2, 0.1, 3, 0.2, "same"
        ).adjusted_p_value
        == 0.2
    )
    assert old("steps.studies.Variant")("plans", "history", None, []).compared_with == "history"
    assert old("steps.training_set.one_heavy_step")(lambda units: 2 * units)(4) == 8


def test_groups_and_tuning_from_a_warehouse(steady):
    warehouse = SimpleNamespace(
        settings=make_settings(horizon=2, workers=1, forecaster_params={"ets": {"damping": 0.7}}),
        series=pl.DataFrame({"region": ["South", "North"]}),
        folds=steady.folds,
        outcomes=Outcomes(steady.panel.demand + np.arange(60) % 2, steady.folds.origins, 2, 52, 1),
        training_set=lambda **_: steady,
    )
    labels = old("steps.groups.group_labels")("region", warehouse=warehouse)
    north, south = old("steps.groups.groups_of")("ets", labels, warehouse=warehouse)
    assert (north.series.tolist(), south.params) == ([1], {"damping": 0.7})
    backtester = old("steps.groups.backtester_for")("ets", warehouse=warehouse)
    [trial] = old("steps.groups.tune_groups")(
        "ets", backtester, [north], warehouse=warehouse, trials=1
    )
    # It misses by 1 every other week, and naive every week.
    assert (trial.tuning_group, trial.mase) == ("North", pytest.approx(0.5, abs=0.01))
    outcomes = replace(warehouse.outcomes, origins=[53, 55])
    assert (
        old("forecasting.tuning.tune")("ets", backtester, north, outcomes, 1, "tpe")[0].mase
        == trial.mase
    )


def test_the_backtester_with_its_own_executor_and_kept_fits(steady, tmp_path):
    for missed in (1, 0):
        kept = Kept(tmp_path)
        backtester = old("backtest.Backtester")(steady, LocalExecutor(1), 200, kept)
        [fold] = old("forecasting.extension.guide_of")(backtester).run(
            "naive", [EVERYTHING], [57], label="old"
        )
        assert (fold.origin, fold.mean.tolist(), len(kept.missed)) == (
            57,
            [[10, 10], [20, 20]],
            missed,
        )
        assert fold.effects.tolist() == np.zeros((2, 2, 4)).tolist()
    assert old("forecasting.states.states_at")(steady, 57, kept=kept).tolist() == [0, 0]


def test_a_job_and_its_fits_as_arrays(steady):
    job = old("forecasting.fits.Job")("mean", [Held(steady.history(59))], {}, True)
    [fit] = old("forecasting.fits.unpacked")(
        old("forecasting.fits.packed")(old("forecasting.fits.run_job")(job))
    )
    assert fit.values[1, 0].tolist() == [20, 20, 0, 0, 0, 0]
    assert fit.unexplained().values.shape == (2, 2, 2)


def test_the_ensemble_as_arrays(steady):
    """Two members with one prior say 8 and 12 at first. The second series is a slow mover."""
    outcomes = Outcomes(steady.panel.demand, steady.folds.origins, 2, 52, 1)
    means = np.stack([np.full((3, 2, 2), level) for level in (8.0, 12.0)])
    members = old("forecasting.assembly.Members")(
        ["naive", "mean"], means, means, np.ones((2, 2, 2, 4))
    )
    found = old("forecasting.assembly.assemble")(members, outcomes, np.zeros((3, 2), int))
    assert (found.mean[0, 0, 0], found.disagreement[0, 0, 0], found.effects[0, 0, 0]) == (10, 2, 1)
    assert found.weights[0] == ("naive", 55, "regular", 2, 0.5, 0.5)
    assert found.final_weights.tolist() == [[0.5, 0.5]] * 2

    guide = np.full((3, 2, 3), 8.0)
    further = old("forecasting.extension.extended")(found, guide, guide)
    assert further.mean[0, 0] == pytest.approx([10, 10, 8 * (20 + 8) / (16 + 8)])

    slow = training_set_of(steady.panel, steady.folds.origins, is_slow_mover=[False, True])
    filled = old("forecasting.slow_movers.with_slow_movers")(found, slow, [2, 2, 2])
    assert filled.mean[-1, :, 0] == pytest.approx([10, 20], rel=0.01)


def test_a_planned_series_is_kept_apart():
    """The second series starts next week, and is like the first, which sells 10."""
    data = training_set_of(panel_of(np.repeat([[10.0], [np.nan]], 60, 1), "week", 2), [59])
    mean, none, zeros = np.array([[[10.0, 10], [np.nan, np.nan]]]), np.full(2, -1), np.zeros(2, int)
    ensemble = old("forecasting.assembly.Ensemble")(
        mean, mean, 0 * mean, np.zeros((2, 2, 4)), [], np.ones((1, 2))
    )
    facts = Facts(
        np.array([-1, 60]),
        zeros > 0,
        np.arange(2),
        zeros,
        zeros,
        none,
        none,
        zeros * np.nan,
        np.array([-1, 0]),
        none,
    )
    found = old("forecasting.launches.with_launches")(
        ensemble, data, facts, Outcomes(data.panel.demand, [59], 2, 52, 1)
    )
    [planned] = found.planned
    assert (planned.series.tolist(), planned.mean[0]) == ([1], pytest.approx([10, 10], rel=0.01))
    np.testing.assert_array_equal(found.ensemble.mean, mean)


def test_what_read_a_warehouse(shop):
    with shop.connect() as session:
        training_set = session.sql("from shelfcast_features.training_set")
        warehouse = old("steps.training_set.Warehouse")(session, training_set)
        demand = warehouse.demand(warehouse.nodes.to_pandas().iloc[[3, 1]], False)
        np.testing.assert_array_equal(
            demand, warehouse.demand(on_parts=False, smoothed=False)[[3, 1]]
        )
        assert demand[0, -1] == shop.value(
            "select arg_max(actual, period_index) from shelfcast_intermediate.int_panel where node_index = 3"
        )

        parameters = session.sql("from shelfcast_intermediate.int_parameters")
        rows = old("steps.forecast.forecast")("naive", session, training_set, parameters)
        session.register("made", rows)
        forecasts = session.sql("select *, 'naive' as forecaster from made where kind = 'forecast'")
        names, cube = warehouse.forecasts(forecasts, "mean")
        assert (names, cube[0, 0, -1, 3].tolist()) == (["naive"], [demand[0, -1]] * 2)
        assert len(old("steps.forecast.forecast")("mlp", session, training_set, parameters)) == 0

        means = np.nan_to_num(cube[0, 0])
        ensemble = old("forecasting.assembly.Ensemble")(
            means, means, 0 * means, np.zeros((*means.shape[1:], 4)), [], None
        )
        launches = old("steps.launches.launched")(ensemble, warehouse, warehouse.fair_outcomes)
        planned = old("steps.launches.planned_rows")(
            launches, warehouse, warehouse.outcomes.is_whole()
        )
        opening = warehouse.series.filter(store_id="S8")["series_index"]
        assert set(planned["series_index"]) == set(opening)
        assert set(
            old("steps.launches.planned_what_ifs")(launches, warehouse)["node_index"]
        ) == set(opening)

        relations = {
            name: f"marts.{name}"
            for (name,) in session.sql(
                "select table_name from duckdb_tables() where schema_name = 'marts'"
            ).fetchall()
        }
        charts = old("report.content.chart_data")(
            old("marts.Marts")(session, relations), warehouse.settings
        )
        assert list(map(str, charts["future"])) == ["2024-01-01", "2024-01-08"]
