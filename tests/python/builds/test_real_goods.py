"""Two stores and their warehouse. A store orders weekly and is served at once, and the warehouse waits two weeks."""

import shutil

import openpyxl
import pandas as pd
import pytest
from support import QUICK, Project

pytestmark = pytest.mark.xdist_group("real goods")
SETTINGS = QUICK | {"series_keys": ["store_id", "product_id"], "review_period": 1}
WEEKS = pd.date_range("2023-01-02", periods=61, freq="7D")
#: Gifts are made up in the stores, and kits at the warehouse.
RECIPES = pd.DataFrame(
    [("gift", "tea", 2), ("gift", "mug", 1), ("kit", "box", 1)],
    columns=["product_id", "component_id", "quantity"],
)


def export(project, weeks_later=0, recipes=RECIPES, rate=0.5):
    sold = [
        ("tea", "Green tea", 5, "case"),
        ("gift", None, 10, None),
        ("kit", None, 10, None),
        ("jam", None, 3, None),
    ]
    sales = pd.DataFrame(sold, columns=["product_id", "product_name", "units", "unit"])
    for other in ({"store_id": ["A", "B"]}, {"date": WEEKS[: 60 + weeks_later]}):
        sales = sales.merge(pd.DataFrame(other), how="cross")
    project.write("sales.csv", sales)
    project.write("units_of_measure.csv", [{"unit": "case", "base_units": 6}])
    project.write("components.csv", recipes)
    stores = {"store_id": ["A", "B", "DC"], "supplied_by": ["DC", "DC", None], "transit_time": 0}
    project.write(
        "stores.csv", stores | {"store_name": ["Quay", None, "Depot"], "address": "1 Dock Road"}
    )
    products = {
        "product_id": ["tea", "mug", "box"],
        "supplier": ["Leaf", "Pots", "Pots"],
        "unit_cost": 4,
    }
    project.write(
        "products.csv",
        products
        | {"buying_unit": ["case", None, None], "supplier_product_id": ["017", None, None]},
    )
    project.write("suppliers.csv", [{"supplier": "Leaf", "currency": "USD", "exchange_rate": rate}])
    weekly = {"tea": 50, "mug": 10, "kit": 10}
    stock = [
        (store, name, units * (2 - weeks_later), None)
        for store in "AB"
        for name, units in weekly.items()
    ]
    stock += [("DC", name, 0, None) for name in ("tea", "mug", "kit", "box")] + [
        ("A", "jam", 2, "crate")
    ]
    project.write(
        "stock.csv",
        pd.DataFrame(stock, columns=["store_id", "product_id", "on_hand", "unit"]).assign(
            on_order=0
        ),
    )
    return project


@pytest.fixture(scope="module")
def chain(tmp_path_factory):
    return export(Project(tmp_path_factory.mktemp("goods"))).build(**SETTINGS)


def test_the_warehouse_buys_the_parts_for_the_week_after_its_stores_run_out(chain):
    bought = chain.rows(
        "select product_id, order_quantity from marts.fct_warehouse_orders where order_quantity > 0"
    )
    assert dict(bought) == {"tea": pytest.approx(100, abs=12), "mug": 20, "box": 20}


def test_the_reasons_say_what_is_for_which_bundle(chain):
    assert chain.rows("""
        select reason, for_product_id, round(units) from marts.fct_order_reasons
        where store_id = 'A' and product_id = 'tea' and reason like '%demand' order by 1
    """) == [("bundle_demand", "gift", 20), ("demand", None, 30)]


def test_a_unit_with_no_conversion_withholds_its_product(chain):
    assert chain.rows(
        "select product_id, withheld_for from marts.fct_order_recommendations where withheld_for is not null"
    ) == [("jam", "mixed_units")]


def test_the_supplier_gets_its_own_code_unit_and_money(chain):
    [path] = (chain.folder / "published/purchase_orders").glob("Leaf*")
    rows = [
        [cell for cell in row if cell is not None]
        for row in openpyxl.load_workbook(path, data_only=True).active.values
    ]
    assert all(
        each in rows
        for each in (["Store", "Depot"], ["Address", "1 Dock Road"], ["Currency", "USD"])
    )
    [(units, ours)] = chain.rows(
        "select order_quantity, order_value from marts.fct_warehouse_orders where product_id = 'tea'"
    )
    [line] = [row for row in rows if row[:1] == ["tea"]]
    assert line[:4] + line[5:] == [
        "tea",
        "Green tea",
        "017",
        "case",
        units / 6,
        6,
        units,
        4,
        4 * units,
    ]
    assert ours == 2 * units
    assert "A Quay / tea Green tea" in (chain.folder / "published/report.html").read_text()


def test_next_week_a_wild_recipe_or_rate_is_caught_and_parts_that_went_into_bundles_are_not_missed(
    chain, tmp_path
):
    project = Project(shutil.copytree(chain.folder, tmp_path / "shop", symlinks=True))
    export(project, 1, RECIPES.assign(quantity=[2, 1, 100]), rate=5).build(**SETTINGS)
    assert project.rows("""
        select distinct product_id, store_id from marts.fct_series_findings where finding = 'input_changed' order by all
    """) == [("box", "DC"), ("kit", "DC"), ("tea", "DC")]
    assert (
        project.value(
            "select count(order_quantity) from marts.fct_warehouse_orders where product_id = 'box'"
        )
        == 0
    )
