import duckdb
import pytest
from support import make_settings

from shelfcast.inputs.schema import RAW_SCHEMA
from shelfcast.steps.read import read_inputs

SALES = "date,product_id,units,price,unit\n"
SALES += "2024-01-01,tea,2,24,Box\n2024-01-02,ham,500,0.02,g\n2024-01-03,jam,1,9,crate\n"
UNITS = "unit,product_id,base_units\nbox,,6\nBOX,Tea,12\nkg,ham,1\ncrate,,0\n"


@pytest.fixture
def read(tmp_path):
    def read(**files):
        for name, text in ({"sales": SALES, "units_of_measure": UNITS} | files).items():
            (tmp_path / f"{name}.csv").write_text(text)
        session = duckdb.connect()
        session.execute(f"create schema {RAW_SCHEMA}; use {RAW_SCHEMA}")
        checked = session.sql(
            "select ? as settings, ? as folder",
            params=[make_settings().model_dump_json(), str(tmp_path)],
        )
        listings = [read_inputs(session, model, checked) for model in ("raw_sales", "raw_terms")]
        return session, [
            each for listing in listings for each in listing["problem"].to_pylist() if each
        ]

    return read


def test_quantities_are_in_base_units_and_the_money_is_unchanged(read):
    session, _ = read(
        stock="product_id,on_hand,on_order,unit\njam,2,1,box\ntea,5,0,pcs\nham,3,0,Kilos\n"
    )
    assert session.sql("select units, units * price, unit from sales order by line").fetchall() == [
        (24, 48, ""),
        (0.5, 10, ""),
        (1, 9, "crate"),
    ]
    assert session.sql("select on_hand, on_order from stock order by line").fetchall() == [
        (12, 6),
        (5, 0),
        (3, 0),
    ]


def test_costs_breaks_and_minimums_are_in_our_own_money(read):
    session, _ = read(
        products="product_id,supplier,unit_cost,buying_unit\ntea,B,4,box\njam,C,4,\n",
        suppliers="supplier,currency,exchange_rate,min_order_value\nA,USD,0.5,\nB,usd,,100\nC,,,100\n",
        price_breaks="product_id,min_units,unit_cost\ntea,100,3\n",
    )
    assert session.sql(
        "select unit_cost, buying_unit_size from products order by line"
    ).fetchall() == [(2, 12), (4, None)]
    assert session.sql("select min_order_value from suppliers order by line").fetchall() == [
        (None,),
        (50,),
        (100,),
    ]
    assert session.sql("select unit_cost from price_breaks").fetchall() == [(1.5,)]


def test_a_loop_is_named(read):
    _, [problem] = read(
        components="product_id,component_id,quantity\na,b,1\nb,tea,1\nb,c,1\nc,A,1\n"
    )
    assert (
        "components.csv, line 2: b is made of c, which is made of a, which is made of b." in problem
    )


def test_a_term_in_the_wrong_place_is_not_passed_over(read):
    session, _ = read(suppliers="supplier,closed_from,Min Stock\nA,2024-02-01,5\n")
    assert session.sql(
        "select problem from suppliers where outcome = 'warning' order by 1"
    ).fetchall() == [
        ("Min Stock looks like min_stock in products or stock",),
        ("closed_from looks like it belongs in the input supplier_closures",),
    ]
