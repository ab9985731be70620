"""A and B are in the north, and C is in the south. Everything sells 70 a week, costs 10 and sells for 20."""

import shutil

import numpy as np
import pandas as pd
import pytest
from support import QUICK, Project

pytestmark = pytest.mark.xdist_group("stock")
MONDAY = pd.Timestamp("2024-03-04")
WEEKS = pd.date_range(end=MONDAY - pd.Timedelta(weeks=1), periods=80, freq="7D")
SETTINGS = QUICK | {
    "series_keys": ["store_id", "product_id"],
    "forecasters": ["linear"],
    "store_transfers": {"within": "Region", "days": 2, "cost_per_unit": 0.1},
}
STOCK = pd.DataFrame(
    [("A", "tea", 150), ("B", "tea", 3000), ("C", "tea", 3000), ("A", "jam", 0), ("A", "old", 40), ("A", "new", 25),
     ("A", "hat", 500), ("A", "cap", 600), ("A", "oil", 300)],
    columns=["store_id", "product_id", "on_hand"],
)  # fmt: skip


@pytest.fixture(scope="module")
def chain(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("stock"))
    sales = STOCK.query("product_id != 'new'").merge(pd.DataFrame({"date": WEEKS}), how="cross")
    # Hats have an elasticity of -3.
    is_hat = sales["product_id"] == "hat"
    sales["price"] = 20 * np.where(is_hat, np.resize([1, 1, 1, 0.8, 1, 1, 0.7, 1], len(sales)), 1)
    sales["units"] = (70 * (sales["price"] / 20) ** -3).round()
    sales = sales[(sales["product_id"] != "old") | (sales["date"] < WEEKS[30])]
    project.write("sales.csv", sales[["date", "store_id", "product_id", "units"]])
    ahead = pd.DataFrame(
        {"date": pd.date_range(MONDAY, periods=12, freq="7D"), "product_id": "hat", "price": 20}
    )
    project.write("plans.csv", pd.concat([sales.loc[is_hat, ahead.columns], ahead]))
    project.write("stores.csv", {"store_id": list("ABC"), "region": ["North", "North", "South"]})
    products = (
        STOCK[["product_id"]].drop_duplicates().assign(unit_cost=10, unit_price=20, supplier="Acme")
    )
    products.loc[products["product_id"].isin(["hat", "cap"]), "discontinued_on"] = (
        MONDAY + pd.Timedelta(weeks=4)
    )
    project.write("products.csv", products)
    project.write("stock.csv", STOCK)
    return project.build(**SETTINGS)


def test_each_holding_has_a_verdict_and_one_action_and_the_most_money_is_first(chain):
    assert chain.rows(
        "select store_id || ' ' || product_id, stock_status, action from marts.fct_stock_health order by place"
    ) == [
        ("C tea", "excess", "stop_ordering"),
        ("B tea", "excess", "move"),
        ("A cap", "excess", "write_off"),
        ("A hat", "excess", "mark_down"),
        ("A jam", "out", "chase"),
        ("A old", "dead", "write_off"),
        ("A new", "dead", "write_off"),
        ("A oil", "healthy", None),
        ("A tea", "healthy", None),
    ]


def test_a_markdown_is_suggested_only_where_prices_have_varied(chain):
    """At 15% off 456 of the 500 hats sell, and at 20% off all do, for 400 full prices in place of 280."""
    cap, hat = chain.rows("""
        select leftover_value, markdown, markdown_gain, markdown_note from marts.fct_stock_health
        where leftover_units > 0 order by product_id
    """)
    assert cap[:3] == (pytest.approx(3200, abs=50), None, None)
    assert "not varied enough" in cap[3]
    assert hat[1:3] == (0.2, pytest.approx(2400, rel=0.15))


def test_the_money_follows_the_stock_through_the_horizon(chain):
    assert chain.rows("""
        select round(stock_value, -2), round(cash_due, -2) from marts.fct_stock_outlook
        where product_id = 'jam' order by period_start
    """) == [(0, 0), (0, 0), (700, 1400), (0, 0)]
    assert (
        f"{STOCK['on_hand'].sum() * 10:,}</strong>in stock now"
        in (chain.folder / "published/report.html").read_text()
    )


def test_a_move_that_was_sent_is_remembered_by_both_stores(chain, tmp_path):
    tea = """select on_hand, on_order, order_quantity from marts.fct_order_recommendations
        where product_id = 'tea' order by store_id"""
    [(giver, taker, units)] = chain.rows(
        "select from_store_id, to_store_id, units from marts.fct_store_transfers"
    )
    assert (giver, taker, units) == ("B", "A", pytest.approx(130, abs=4))

    project = Project(shutil.copytree(chain.folder, tmp_path / "shop", symlinks=True))
    shutil.copytree(project.folder / "published/pick_lists", project.folder / "data/sent_orders")
    project.build("--select", "tag:shelfcast_order", **SETTINGS)
    assert project.rows("from marts.fct_store_transfers") == []
    assert project.rows(tea) == [(150, units, 0), (3000 - units, 0, 0), (3000, 0, 0)]
