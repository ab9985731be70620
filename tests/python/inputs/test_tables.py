"""Partitioned folders, Delta and Iceberg tables, and a database other than PostgreSQL."""

import sqlite3
from contextlib import closing
from datetime import date

import duckdb
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import yaml
from deltalake import DeltaTable, write_deltalake
from pyiceberg.catalog.memory import InMemoryCatalog
from support import ROOT, make_settings

from shelfcast.errors import UserError
from shelfcast.inputs.read import read_input
from shelfcast.publish.database import load_database, loaded_run
from shelfcast.runtime.connections import _completed

SALES = pa.table(
    {"date": [date(2024, 1, day) for day in range(1, 9)], "units": list(range(11, 19))}
)


def read(folder, wanted="sum(units)", name="sales", **settings):
    with duckdb.connect() as session:
        query = read_input(session, name, make_settings(**settings), folder)
        return session.sql(
            f"select {wanted} from ({query}) where outcome = 'read' order by all"
        ).fetchall()


@pytest.mark.parametrize("name", ["part-{}.parquet", "00000{}_0", "part-{}.csv"])
def test_the_parts_of_a_partition_are_one_export(tmp_path, name):
    partition = tmp_path / "sales/store_id=S1"
    (partition / "_temporary").mkdir(parents=True)
    for path in (
        partition / name.format(0),
        partition / name.format(1),
        partition / "_temporary/part-9.parquet",
    ):
        SALES.to_pandas().to_csv(path, index=False) if path.suffix == ".csv" else pq.write_table(
            SALES, path
        )
    for marker in ("store_id=S1_$folder$", "_committed_1", ".part-0.crc"):
        (tmp_path / "sales" / marker).touch()
    assert read(tmp_path, "min(store_id), sum(units)") == [("S1", 2 * 116)]


def test_only_the_current_rows_of_a_delta_table(tmp_path):
    write_deltalake(tmp_path / "sales", SALES)
    write_deltalake(tmp_path / "sales", SALES, mode="overwrite")
    DeltaTable(tmp_path / "sales").delete("units = 11")
    assert read(tmp_path) == [(105,)]


def test_only_the_current_rows_of_an_iceberg_table(tmp_path):
    catalog = InMemoryCatalog("lake", warehouse=str(tmp_path))
    catalog.create_namespace("shop")
    table = catalog.create_table("shop.sales", SALES.schema, location=str(tmp_path / "sales"))
    table.append(SALES)
    table.overwrite(SALES.slice(1))
    assert read(None, inputs={"sales": table.metadata_location}) == [(105,)]
    with pytest.raises(UserError, match="its catalog and table"):
        read(tmp_path)
    (tmp_path / "sales/metadata/version-hint.text").write_text(
        table.metadata_location.rpartition("/")[2]
    )
    assert read(tmp_path) == [(105,)]


@pytest.fixture
def sql(tmp_path, monkeypatch):
    monkeypatch.setenv("SHOPIFY_DATABASE", f"sqlite://{tmp_path}/shop.db")
    with closing(sqlite3.connect(tmp_path / "shop.db", isolation_level=None)) as connection:
        yield connection


def test_a_sqlite_table_or_query_is_read_and_never_written(sql):
    sql.execute('create table "Till Lines" (date, units)')
    sql.executemany(
        'insert into "Till Lines" values (?, ?)', [("2024-01-02", 1)] * 2000 + [("2024-01-03", 0.5)]
    )
    for source in (
        {"table": '"Till Lines"'},
        {"query": 'select * from "Till Lines"; -- all of them'},
    ):
        assert read(None, inputs={"sales": {"connection": "SHOPIFY_DATABASE", **source}}) == [
            (2000.5,)
        ]
    with pytest.raises(UserError, match="readonly"):
        read(
            None,
            inputs={
                "sales": {"connection": "SHOPIFY_DATABASE", "query": 'delete from "Till Lines"'}
            },
        )


def test_a_driver_that_is_not_installed_is_named_without_the_address(monkeypatch):
    monkeypatch.setenv("SHOP", "nosuchdriver://ann:tangerine@127.0.0.1/shop")
    with pytest.raises(UserError, match="driver is not installed") as stop:
        read(None, inputs={"sales": {"connection": "SHOP", "table": "lines"}})
    assert "tangerine" not in str(stop.value)


def test_an_at_sign_among_an_addresss_options():
    address = "postgresql://ann:pw@127.0.0.1/shop?application_name=a@b"
    assert _completed(address).startswith(f"{address}&client_encoding=")


def test_marts_are_loaded_into_sqlite_and_no_other_table_is_touched(sql, tmp_path):
    def release(run, name="fct_forecasts"):
        with duckdb.connect(tmp_path / f"{run}.duckdb") as files:
            files.execute(f"""create schema marts;
                create table marts.{name} as select date '2024-01-01' as day, {run}.5::double as forecast;
                create table marts.published_run as select '{run}' as run_id, false as is_demo""")
        load_database("SHOPIFY_DATABASE", "marts", {}, tmp_path / f"{run}.duckdb")

    release(1)
    sql.executescript(
        "create view mine as select * from fct_forecasts; create table fct_sales (own)"
    )
    release(2)
    with pytest.raises(UserError, match="fct_sales that Shelfcast did not make"):
        release(3, "fct_sales")
    assert sql.execute("select * from mine").fetchall() == [("2024-01-01", 2.5)]
    assert loaded_run(make_settings(publish_connection="SHOPIFY_DATABASE"))["run_id"] == "2"


def test_the_example_for_fivetrans_shopify_tables(sql):
    sql.executescript("""
        create table "order" (id, created_at, processed_at, cancelled_at, financial_status, test, _fivetran_deleted);
        insert into "order" values
            (1, '2024-01-03 02:00:00', null, null, 'partially_refunded', 0, 0),
            (2, '2024-01-03 15:00:00', null, '2024-01-04', 'refunded', 0, 0),
            (3, '2024-01-03 15:00:00', null, null, 'paid', 1, 0);
        create table order_line (id, order_id, sku, name, quantity, price, total_discount, gift_card);
        insert into order_line values
            (10, 1, 'MUG', 'Mug', 3, 8, 3, 0), (11, 1, 'GIFT', 'Card', 1, 50, 0, 1),
            (20, 2, 'MUG', 'Mug', 5, 8, 0, 0), (30, 3, 'MUG', 'Mug', 7, 8, 0, 0);
        create table refund (id, order_id, created_at);
        insert into refund values (1, 1, '2024-01-09 16:00:00'), (2, 2, '2024-01-04 16:00:00');
        create table order_line_refund (refund_id, order_line_id, quantity, subtotal);
        insert into order_line_refund values (1, 10, 1, 7), (2, 20, 5, 40);
        create table inventory_item (id, sku, _fivetran_deleted);
        insert into inventory_item values (1, 'MUG', 0);
        create table inventory_quantity (inventory_item_id, inventory_level_id, name, quantity, updated_at);
        insert into inventory_quantity values
            (1, 1, 'available', 99, '2024-01-01'), (1, 1, 'available', 6, '2024-01-09'),
            (1, 2, 'available', 4, '2024-01-09'), (1, 1, 'committed', 2, '2024-01-09'),
            (1, 1, 'incoming', 12, '2024-01-09');
    """)
    example = yaml.safe_load((ROOT / "examples/fivetran_shopify.yml").read_text())
    assert read(None, "date, units, revenue", **example) == [
        (date(2024, 1, 2), 3, 21),
        (date(2024, 1, 9), -1, -7),
    ]
    assert read(None, "product_id, on_hand, on_order", "stock", **example) == [("MUG", 10, 12)]
