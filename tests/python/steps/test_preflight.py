import re

import pytest
import yaml
from support import QUICK, ROOT, Project, make_settings, steady_sales

from shelfcast.errors import UserError
from shelfcast.forecasters import catalogue, entry
from shelfcast.steps import preflight


@pytest.mark.parametrize(
    ("given", "named"),
    [
        ({"horizon": 0}, "horizon is 0"),
        ({"horizon": True}, "valid integer"),
        ({"horizon": "4.5"}, "valid integer"),
        ({"order_budget": "5k"}, "order_budget is '5k'"),
        ({"order_budget": "5,000"}, "order_budget is '5,000'"),
        ({"order_budget": "NaN"}, "order_budget is 'NaN'"),
        ({"lead_time_days": "ten"}, "lead_time_days is 'ten'"),
        ({"fiscal_calendar": "retail"}, "it should be nrf"),
        ({"exclude_statuses": "void, lost"}, "valid list"),
        ({"own_forecasters": ["a"]}, "give each name a function"),
        ({"marts_schema": "shelfcast_history"}, "other schemas"),
        ({"grain": "weekly"}, "'day', 'week' or 'month'"),
        ({"series_keys": ["store"]}, "'store_id'"),
        ({"backtest_window": "sliding"}, "number of periods"),
        ({"forecasters": ["xgbost"]}, "Did you mean 'xgboost'"),
        ({"forecaster_params": {"xgboost": {"depth": 3}}}, "max_depth"),
        ({"forecaster_params": {"lstm": {"layers": 9}}}, "from 1 to 3"),
        ({"columns": {"sales": {"qty": "Q"}}}, "units"),
        ({"inputs": {"sales": {"sheeet": "a"}}}, "inputs.sales.sheeet"),
        ({"own_forecasters": {"../up": "os:getcwd"}}, "Start it with a letter"),
        ({"own_forecasters": {"Ensemble": "os:getcwd"}}, "Choose another"),
        ({"own_forecasters": {"ours": "no_such.models:flat"}}, "there is no module no_such.models"),
        ({"own_forecasters": {"ours": "os:flat"}}, "has no function flat"),
        ({"country": "Germany?"}, "ISO code"),
        ({"data_dir": "no/such/folder"}, "not a folder"),
    ],
)
def test_a_wrong_setting_is_named_with_what_is_allowed(given, named):
    with pytest.raises(UserError, match=re.escape(named)):
        preflight.check(make_settings(**given))


@pytest.mark.parametrize(
    ("given", "meant"),
    [
        ({"order_budget": "5000"}, {"order_budget": 5000}),
        ({"horizon": " 8 ", "kept_sets": 3.0}, {"horizon": 8, "kept_sets": 3}),
        ({"fiscal_calendar": "NRF"}, {"fiscal_calendar": "nrf", "week_start": "sunday"}),
        ({"grain": "Day", "series_keys": ["Store_ID"]}, {"grain": "day", "series_keys": ["store_id"]}),
        ({"service_level": {"A": "98%"}}, {"service_level": {"A": 0.98}}),
        ({"total_levels": "Brand"}, {"total_levels": ["Brand"]}),
        ({"smooth_spikes": "True"}, {"smooth_spikes": True}),
        ({"data_dir": "Data 2"}, {"data_dir": "Data 2"}),
    ],
)  # fmt: skip
def test_a_setting_is_taken_by_its_plain_meaning(given, meant):
    assert make_settings(**given).model_dump(exclude_unset=True) == meant


@pytest.fixture
def without_tensorflow(monkeypatch):
    monkeypatch.setattr(entry, "find_spec", lambda name: None if name == "tensorflow" else name)


@pytest.mark.parametrize("asked", ["lstm", ["all", "lstm_rf"]])
def test_a_missing_forecaster_that_is_named_stops_the_build(without_tensorflow, asked):
    with pytest.raises(UserError, match="pip install tensorflow"):
        preflight.check(make_settings(forecasters=asked))


def test_all_is_what_is_installed_and_says_what_is_not(without_tensorflow):
    settings = make_settings(forecasters="all")
    preflight.check(settings)
    assert set(catalogue.PRESETS["all"]) - set(catalogue.running_forecasters(settings)) == {
        "lstm",
        "lstm_rf",
    }
    assert list(preflight.left_out(settings)) == [
        "Left out, as not installed: lstm, lstm_rf. To add them, run pip install tensorflow."
    ]
    assert list(preflight.left_out(make_settings())) == []


def test_a_misspelt_var_stops_the_build_unless_it_may_be_the_hosts(tmp_path, monkeypatch):
    said = []
    monkeypatch.setattr(preflight, "say", said.append)
    names = ["horizn", "horizon", "their_own_var"]
    preflight.check_names(names, tmp_path, has_host=True)
    assert said == ["Var 'horizn' is not a Shelfcast setting. Did you mean 'horizon'?"]
    with pytest.raises(UserError, match="Did you mean 'horizon'"):
        preflight.check_names(names, tmp_path, has_host=False)
    (tmp_path / "dbt_project.yml").write_text("vars: {shelfcast: {budget: 5}}")
    with pytest.raises(UserError, match="'budget' is not a Shelfcast setting"):
        preflight.check_names([], tmp_path, has_host=True)


@pytest.mark.parametrize(
    "path", sorted((ROOT / "examples").glob("*.yml")), ids=lambda path: path.name
)
def test_the_examples_are_valid_settings(path):
    given = yaml.safe_load(path.read_text())
    assert make_settings(**given).inputs.keys() == given["inputs"].keys()


@pytest.mark.parametrize(
    ("settings", "named"),
    [
        ({"week_start": "mon'day"}, "Setting week_start"),
        ({"measure": "revenue"}, "lacks a revenue column"),
        ({"grain": "day"}, "totals for each week"),
    ],
)
def test_a_build_stops_before_fitting_with_one_plain_message(tmp_path, settings, named):
    project = Project(tmp_path)
    project.write("sales.csv", steady_sales("2023-01-02", "2023-06-26", every="7D"))
    assert not project.run("build", **QUICK, **settings)
    assert named in project.log
    assert "Traceback" not in project.log
    assert re.search(r"SKIP relation \S+\.forecast ", project.log)
    assert "ERROR=1 " in project.log


def test_sql_goes_by_the_plain_meaning_too_and_a_file_of_bad_rows_stops(tmp_path):
    project = Project(tmp_path)
    project.write("sales.csv", steady_sales("2023-01-02", "2023-06-26"))
    selection = "--select", "+int_periods", "--indirect-selection", "empty"
    project.build(*selection, fiscal_calendar="NRF", horizon="3")
    assert project.rows("""
        select distinct dayname(period_start), count(*) filter (is_future and not is_past_horizon) over ()
        from shelfcast_intermediate.int_periods
    """) == [("Sunday", 3)]
    project.write("receipts.csv", {"ordered_on": ["lately"], "received_on": "2023-01-09"})
    assert not project.run("build", "--select", "raw_terms")
    assert "1 of the 1 rows of receipts cannot be read, which is more than half" in project.log
