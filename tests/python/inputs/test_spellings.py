import duckdb

from shelfcast.inputs.spellings import match_spellings


def test_keys_match_across_files_unless_one_file_has_both():
    session = duckdb.connect().execute("""
        create schema shelfcast_raw;
        create table shelfcast_raw.sales as from (
            values ('1.csv', 'Tea bag'), ('2.csv', 'TEABAG'), ('1.csv', 'ab'), ('1.csv', 'AB')
        ) as rows(file, product_id);
        create table shelfcast_raw.products as from (
            values ('p.csv', 'tea  BAG', 'ZETA'), ('p.csv', 'Ab', 'Other')
        ) as rows(file, product_id, supplier);
        create table shelfcast_raw.suppliers as select 's.csv' as file, 'Zeta' as supplier;
    """)
    for name in ("sales", "products", "suppliers"):
        match_spellings(session, name)

    def values(column, name):
        return {
            each
            for (each,) in session.execute(f"select {column} from shelfcast_raw.{name}").fetchall()
        }

    assert values("product_id", "sales") == {"Tea bag", "ab", "AB"}
    assert values("product_id", "products") == {"Tea bag", "Ab"}
    assert values("supplier", "suppliers") == {"ZETA"}
