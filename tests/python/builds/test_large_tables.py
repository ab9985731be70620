"""SQL that behaves differently once a table has millions of rows."""

import shutil

import duckdb

#: About this many scored forecasts fill the memory limits that are tried.
SCORED_ROWS = 1_000_000


def test_forecasts_are_scored_whatever_share_of_them_fits_in_memory(shop, tmp_path):
    scored = shop.value("select count(*) from shelfcast_intermediate.int_scored_errors")
    copies = SCORED_ROWS // scored
    with duckdb.connect(shutil.copy(shop.folder / "warehouse.duckdb", tmp_path)) as session:
        session.execute("use shelfcast_intermediate")
        for table in ("shelfcast_forecast.forecasts", "int_series_sales", "int_naive_errors"):
            session.execute(f"""
                insert into {table} select original.* replace (series_index + 1000 * copy as series_index)
                from {table} as original, range(1, {copies}) as copies(copy)
            """)
        for megabytes in (300, 400, 500):
            session.execute(f"checkpoint; set memory_limit = '{megabytes}MB'")
            for model in ("int_backtest_periods", "int_scored_periods", "int_scored_errors"):
                [file] = (shop.folder / "target/compiled").rglob(f"{model}.sql")
                session.execute(f"create or replace table {model} as {file.read_text()}")
            found = session.sql("select count(*) from int_scored_errors").fetchall()
            assert found == [(scored * copies,)]
