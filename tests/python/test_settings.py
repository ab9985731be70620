import re

import pytest
import yaml
from support import QUICK, ROOT, Project, make_settings, steady_sales

from shelfcast import preflight
from shelfcast.errors import UserError
from shelfcast.settings import Settings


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
        ({"country": "Germany?"}, "ISO code"),
        ({"data_dir": "no/such/folder"}, "not a folder"),
    ],
)
def test_a_wrong_setting_is_named_with_what_is_allowed(given, named):
    with pytest.raises(UserError, match=re.escape(named)):
        preflight.check(make_settings(**given))


def test_a_missing_library_is_named_with_its_install_command(monkeypatch):
    monkeypatch.setattr(preflight, "find_spec", lambda name: None if name == "tensorflow" else name)
    preflight.check(make_settings())
    with pytest.raises(UserError, match=re.escape("pip install '.[lstm]'")):
        preflight.check(make_settings(forecasters=["lstm"]))


def test_a_misspelt_var_is_pointed_out():
    [warning] = preflight.misspelt(["horizn", "horizon", "their_own_var"])
    assert "Did you mean 'horizon'" in warning


@pytest.mark.parametrize(
    "path", sorted((ROOT / "examples").glob("*.yml")), ids=lambda path: path.name
)
def test_the_examples_are_valid_settings(path):
    given = yaml.safe_load(path.read_text())
    assert make_settings(**given).inputs.keys() == given["inputs"].keys()


def test_every_setting_is_documented():
    page = (ROOT / "docs/settings.md").read_text()
    public = set(Settings.model_fields) - {"is_demo", "input_models"}
    assert {name for name in public if f"`{name}`" not in page} == set()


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
    assert re.search(r"SKIP relation \S+forecast_naive", project.log)
    assert "ERROR=1 " in project.log
