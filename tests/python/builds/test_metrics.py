"""The metrics against the marts, and inside a host. The tests of supply and calendars check more."""

import json
import subprocess

import pytest
import yaml
from metrics import SERIES, metric
from support import BIN

from shelfcast.cli.scaffold import init

STORE = f"{SERIES}store_code"
#: Its names are the plain ones that Shelfcast could have taken.
HOST = yaml.safe_load("""
models:
  - name: days
    time_spine: {standard_granularity_column: day, custom_granularities: [{name: fiscal_period}]}
    columns: [{name: day, granularity: day}, {name: fiscal_period}]
semantic_models:
  - name: sales
    model: ref('days')
    defaults: {agg_time_dimension: day_sold}
    entities:
      - {name: sale, type: primary}
      - {name: store_id, type: foreign}
      - {name: product, type: foreign}
      - {name: region, type: foreign}
    dimensions: [{name: day_sold, type: time, type_params: {time_granularity: day}}]
    measures: [{name: sales, agg: sum}, {name: order_value, agg: sum}]
metrics:
  - {name: sales, label: Sales, type: simple, type_params: {measure: sales}}
""")


@pytest.mark.parametrize(
    ("name", "column"), [("wape", "wape"), ("bias", "bias"), ("coverage", "coverage_80")]
)
def test_a_score_is_the_marts_own_for_the_chain_and_for_each_store(shop, name, column):
    scores = f"select {{}} {column} from marts.{{}} where forecaster = 'ensemble'"
    assert metric(shop, name) == pytest.approx(shop.value(scores.format("", "fct_leaderboard")))
    by_store = scores.format("member,", "fct_accuracy_by_segment") + " and segment = 'store_id'"
    assert metric(shop, name, STORE) == pytest.approx(dict(shop.rows(by_store)))


def test_amounts_are_the_marts_totals(shop):
    assert metric(shop, "sales") == shop.value("select sum(actual) from marts.fct_sales")
    for name in ("forecast", "final_forecast"):
        totals = f"select member, sum({name}) from marts.fct_forecast_totals where level = 'store_id' group by 1"
        assert metric(shop, name, STORE) == pytest.approx(dict(shop.rows(totals)))


def test_the_fill_rate_is_that_of_the_recommended_orders(shop):
    replayed = """select fill_rate from marts.fct_inventory_costs
        where forecaster = 'ensemble' and policy = 'recommended'"""
    assert metric(shop, "fill_rate") == pytest.approx(shop.value(replayed))


@pytest.mark.parametrize(("given", "has_ours"), [(None, False), ("without_time_spine", True)])
def test_a_host_keeps_its_own_time_spine_and_metrics(tmp_path, given, has_ours):
    project = {
        "name": "theirs",
        "profile": "theirs",
        "flags": {"send_anonymous_usage_stats": False},
        "vars": {"shelfcast": {"define_metrics": given} if given else {}},
    }
    files = {
        "dbt_project.yml": yaml.dump(project),
        "profiles.yml": "theirs: {target: dev, outputs: {dev: {type: duckdb}}}",
        "models/days.sql": "select current_date as day",
        "models/days.yml": yaml.dump(HOST),
    }
    (tmp_path / "models").mkdir()
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    list(init(tmp_path, None))
    command = [BIN / "dbt", "parse", "--warn-error", "--target-path", "target"]
    parsed = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert parsed.returncode == 0, parsed.stdout

    found = json.loads((tmp_path / "target/semantic_manifest.json").read_text())
    spines = found["project_configuration"]["time_spines"]
    assert [spine["node_relation"]["alias"] for spine in spines] == ["days"]
    names = {each["name"] for each in found["metrics"]}
    assert "sales" in names
    assert ("shelfcast_wape" in names) == has_ours
