"""The dashboards' bundle and its server. `make test-dashboards` runs those that need Superset."""

import os
import socket
import subprocess
from argparse import Namespace

import duckdb
import pytest
import serve
import servers
import yaml
from support import QUICK, ROOT, Project


def parts(files, kind):
    return {name: yaml.safe_load(text) for name, text in files.items() if name.startswith(kind)}


@pytest.fixture
def files(shop):
    return serve.bundle(Namespace(published=shop.folder / "published", connection=None))


def test_every_dataset_has_the_columns_and_metrics_that_it_lists(shop, files):
    with duckdb.connect(shop.folder / "published/shelfcast.duckdb", read_only=True) as marts:
        for name, dataset in parts(files, "datasets/").items():
            rows = marts.sql(dataset["sql"])
            assert {each["column_name"] for each in dataset["columns"]} <= set(rows.columns), name
            for metric in dataset["metrics"]:
                assert len(rows.aggregate(metric["expression"]).fetchall()) == 1


def test_tables_are_paged_in_the_browser(files):
    """On the server, Superset sorts each page apart, and searches only the starts of names."""
    assert not [
        name
        for name, chart in parts(files, "charts/").items()
        if "server_pagination" in chart["params"]
    ]


def test_only_the_filters_that_the_chain_has_are_shown(files):
    filters = parts(files, "dashboards/forecast")["dashboards/forecast.yaml"]["metadata"][
        "native_filter_configuration"
    ]
    assert [each["name"] for each in filters] == ["Region", "Store", "Category", "Series"]
    assert {len(each["cascadeParentIds"]) for each in filters} == {3}


def test_drift_is_listed_worst_first(shop, files):
    dataset, chart = (
        yaml.safe_load(files[f"{kind}/alerts.yaml"]) for kind in ("datasets/shelfcast", "charts")
    )
    alerts = """(select series_id, 'Too low.' as message, 1 as allowed_value, if(store_id = 'S2', -9, 2) as live_value
        from marts.dim_series where category = 'Dairy' and store_id in ('S1', 'S2'))"""
    order = [yaml.safe_load(each) for each in chart["params"]["order_by_cols"]]
    by = ", ".join(f"{column} {'asc' if is_rising else 'desc'}" for column, is_rising in order)
    listed = shop.rows(
        f"select store from ({dataset['sql'].replace('marts.fct_alerts', alerts)}) order by {by}"
    )
    assert listed[:2] == [("S2",), ("S1",)]


def test_a_port_in_use_is_refused_with_the_way_to_choose_another():
    with (
        socket.create_server(("127.0.0.1", 0)) as taken,
        pytest.raises(SystemExit, match="PORT=8089"),
    ):
        serve.listening_on(taken.getsockname()[1])


@pytest.mark.superset
def test_the_demo_on_postgresql_in_a_browser(tmp_path):
    with servers.postgres() as address:
        project = Project(tmp_path, environment={"SHOP": address})
        project.build(
            **QUICK, data_dir=None, publish_connection="SHOP", total_levels=["store_type"]
        )
        command = ["make", "check-dashboards", "CONNECTION=SHOP", f"PORT={servers.free_port()}"]
        subprocess.run(command, cwd=ROOT, env=os.environ | {"SHOP": address}, check=True)
