import duckdb
import pytest

from shelfcast.runtime.replica import Replica


def test_a_worker_reads_what_a_query_needs_under_the_same_names_and_no_more(tmp_path):
    folder = tmp_path / "o'dd [name]=1"
    folder.mkdir()
    query = 'select sum(doubled) from "our shop".later.twice'
    with duckdb.connect(str(tmp_path / "our shop.duckdb")) as session:
        session.execute("""
            create schema early; create schema later;
            create table early.sales as select range as units from range(5);
            create table early.sales_of_others as select 1 as units;
            create view early.sold as from "our shop".early.sales where units > 1;
            create view later.twice as select 2 * units as doubled from "our shop".early.sold;
        """)
        replica = Replica.of(session, [query], folder)
    assert [path.name for path in folder.iterdir()] == ["early.sales.parquet"]
    with replica.connect() as worker:
        assert worker.execute(query).fetchall() == [(2 * (2 + 3 + 4),)]
        with pytest.raises(duckdb.CatalogException):
            worker.execute("from early.sales_of_others")
