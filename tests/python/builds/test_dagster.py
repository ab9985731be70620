"""The Dagster example, run for real on a good week and then on one that is held."""

import os
import runpy
import shutil

import pytest
import yaml
from dagster import AssetCheckSeverity, AssetKey
from support import BIN, QUICK, ROOT, Project, published, steady_sales

from shelfcast.cli.scaffold import init

pytestmark = pytest.mark.slow


@pytest.fixture
def project(tmp_path, monkeypatch):
    list(init(tmp_path, None))
    settings = yaml.safe_load((tmp_path / "dbt_project.yml").read_text())
    settings["vars"]["shelfcast"] = QUICK | {"data_dir": "data"}
    (tmp_path / "dbt_project.yml").write_text(yaml.dump(settings))
    shutil.copy(ROOT / "examples/dagster/definitions.py", tmp_path)
    monkeypatch.setenv("PATH", f"{BIN}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("DBT_LOG_LEVEL_FILE", "none")  # which saves time
    monkeypatch.chdir(tmp_path)
    assert os.system("dbt parse --quiet") == 0
    return Project(tmp_path)


def test_marts_are_assets_findings_are_checks_and_a_hold_fails_the_run(project):
    definitions = runpy.run_path(str(project.folder / "definitions.py"))["defs"]
    job = definitions.resolve_job_def("weekly_forecast")

    def run(last_day, units):
        project.write("sales.csv", steady_sales("2023-01-02", last_day, units=units))
        result = job.execute_in_process(raise_on_error=False)
        made = {event.asset_key for event in result.get_asset_materialization_events()}
        assert AssetKey(["marts", "fct_forecasts"]) in made
        checks = {each.check_name: each for each in result.get_asset_check_evaluations()}
        return result.success, checks

    succeeded, checks = run("2023-07-02", units=10)
    assert succeeded
    assert checks["plan_jump"].passed

    project.write("stock.csv", [{"store_id": "A", "on_hand": 150, "on_order": 0}])
    assert definitions.resolve_job_def("order_again").execute_in_process().success
    assert ",130," in (project.folder / "published/order_lines.csv").read_text()
    first = published(project)

    succeeded, checks = run("2023-07-09", units=120)
    assert not succeeded
    jump = checks["plan_jump"]
    assert (jump.passed, jump.severity) == (False, AssetCheckSeverity.ERROR)
    assert "is 5,040, and the last publication had 420" in jump.metadata["plan_jump"].value
    assert published(project) == first
