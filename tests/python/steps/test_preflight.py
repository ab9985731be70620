import re

import duckdb
import pytest
import yaml
from support import QUICK, ROOT, Project, make_settings, steady_sales

from shelfcast.errors import UserError
from shelfcast.forecasters import _entry, catalogue
from shelfcast.steps import preflight, setup


@pytest.mark.parametrize(
    ("given", "named"),
    [
        ({"horizon": 0}, "horizon is 0"),
        ({"horizon": "4"}, "valid integer"),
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


@pytest.mark.parametrize("theirs", [["a", "b"], {"team": "planning"}, "yes"])
def test_a_projects_own_var_with_a_newer_settings_name_is_left_out(theirs, monkeypatch):
    said = []
    monkeypatch.setattr(setup, "say", said.append)
    declared = yaml.dump({"own_forecasters": theirs, "horizon": 3})
    row = duckdb.sql("select ? as declared, '[]' as command_line_vars", params=[declared])
    assert setup.check_settings(row).to_pylist() == [{"settings": '{"horizon":3}', "problem": None}]
    assert "the var own_forecasters was left out" in said[0]


@pytest.fixture
def without_tensorflow(monkeypatch):
    monkeypatch.setattr(_entry, "find_spec", lambda name: None if name == "tensorflow" else name)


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


def test_a_misspelt_var_is_pointed_out():
    [warning] = preflight.misspelt(["horizn", "horizon", "their_own_var"])
    assert "Did you mean 'horizon'" in warning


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
    assert re.search(r"SKIP relation \S+int_member_outputs", project.log)
    assert "ERROR=1 " in project.log
