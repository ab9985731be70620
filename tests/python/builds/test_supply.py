"""A chain whose stores sell exactly 10 a day of everything. The sales end on a Thursday.

North supplies A and B, and sells too. South supplies C. Direct buys from the suppliers.
"""

import csv
from urllib.parse import unquote

import openpyxl
import pandas as pd
import pytest
from browsing import cells, go_to, open_series, opened, read_every_page
from metrics import SERIES, metric
from support import QUICK, Project, steady_sales

pytestmark = pytest.mark.xdist_group("supply")
TODAY = pd.Timestamp("2024-03-08")
SETTINGS = {
    **QUICK,
    "series_keys": ["store_id", "product_id"],
    "review_period": 1,
    "lead_time_days": 14,
}
IRON = "=Iron/../" + "monger & sons " * 12 + "<b>"
PRODUCTS = {
    "tea": {"supplier": "Leaf"},
    "scarce": {"supplier": "Leaf"},
    "stale": {"supplier": "Leaf"},
    "nails": {"supplier": IRON},
    "screws": {"supplier": IRON, "lead_time_days": 7},
    "milk": {"supplier": "Farm", "shelf_life_days": 7, "pack_size": 100},
    "slow": {"supplier": "Snail"},
    "saffron": {"supplier": "Leaf", "pack_size": 0.1},
}


def day(ahead):
    return TODAY + pd.Timedelta(days=ahead)


@pytest.fixture(scope="module")
def chain(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("chain"))
    sold = steady_sales("2023-01-02", day(-1), ["A", "B", "C", "North", "Direct"])
    sold = sold.merge(pd.DataFrame({"product_id": [*PRODUCTS]}), how="cross")
    sold = sold[
        (sold["store_id"] == "Direct") | sold["product_id"].isin(["tea", "scarce", "stale"])
    ]
    sold = sold.assign(units=sold["units"].where(sold["product_id"] != "saffron", 0.05))
    early_line = {"date": day(1), "store_id": "A", "product_id": "tea", "units": 1}
    project.write("sales.csv", pd.concat([sold, pd.DataFrame([early_line])]))
    stores = [
        ("North", "", ""),
        ("South", "", ""),
        ("A", "North", 7),
        ("B", "North", 7),
        ("C", "South", 7),
        ("Direct", "", ""),
    ]
    project.write(
        "stores.csv", pd.DataFrame(stores, columns=["store_id", "supplied_by", "transit_time_days"])
    )
    listed = [
        {"product_id": name, "unit_cost": 1, "leadtime_wks": 1, **own}
        for name, own in PRODUCTS.items()
    ]
    project.write("products.csv", listed)
    suppliers = [
        {"supplier": IRON, "lead_time_days": 7, "min_order_value": 280},
        {"supplier": "Farm", "lead_time_days": 1, "order_days": "Tues and Sat."},
        {"supplier": "Snail", "lead_time_days": 7},
        {"supplier": "Lief", "lead_time_days": 1},
    ]
    project.write("suppliers.csv", suppliers)
    receipts = [("Snail", day(-60 - 7 * n), day(-39 - 7 * n)) for n in range(8)] + [
        ("Snail", day(-2), None)
    ]
    project.write(
        "receipts.csv", pd.DataFrame(receipts, columns=["supplier", "ordered_on", "received_on"])
    )

    stock = {
        (store, product): {"on_hand": 70}
        for store in "ABC"
        for product in ("tea", "scarce", "stale")
    }
    stock |= {("Direct", product): {"on_hand": 70} for product in PRODUCTS}
    stock |= {
        ("North", "tea"): {"on_hand": 420},
        ("North", "scarce"): {"on_hand": 105},
        ("North", "stale"): {"on_hand": 720, "counted_on": day(-31)},
        ("South", "tea"): {"on_hand": 1000},
        ("Direct", "milk"): {"on_hand": 100, "expires_on": day(0)},
        ("Direct", "saffron"): {"on_hand": 0.75},
    }
    rows = [
        {"store_id": store, "product_id": product, "order_day": 1, **own}
        for (store, product), own in stock.items()
    ]
    bins = [{"store_id": "Direct", "product_id": "tea", "on_hand": units} for units in (120, -50)]
    project.write("stock.csv", rows + bins)
    return project.build(**SETTINGS)


def by_keys(chain, columns, mart="fct_order_recommendations", store="store_id"):
    found = chain.rows(f"select {store}, product_id, {columns} from marts.{mart}")
    return {
        (store, product): rest[0] if len(rest) == 1 else tuple(rest)
        for store, product, *rest in found
    }


def test_warehouses_buy_for_their_stores_and_their_own_sales(chain):
    assert by_keys(chain, "order_quantity", "fct_warehouse_orders", "warehouse_id") == {
        ("North", "tea"): 210, ("North", "scarce"): 210, ("North", "stale"): None,
        ("South", "tea"): 0, ("South", "scarce"): None, ("South", "stale"): None,
    }  # fmt: skip


def test_stores_get_what_can_be_sent(chain):
    found = by_keys(chain, "supplied_by, order_quantity, transfer_quantity")
    assert found["A", "tea"] == ("North", 70, 70)
    assert found["A", "scarce"] == ("North", 70, 35)
    assert found["A", "stale"] == ("North", 70, None)
    assert found["North", "tea"] == ("North", 0, 0)
    assert found["Direct", "tea"] == (None, 70, None)
    risks = by_keys(chain, "stockout_risk")
    assert (risks["A", "tea"], risks["A", "scarce"]) == (0, 1)


def test_suppliers_terms(chain):
    found = by_keys(
        chain, "exact_order_quantity, order_date, lead_time_days, stated_lead_time_days"
    )
    assert found["Direct", "milk"] == (100, day(1).date(), 1, 1)
    assert found["Direct", "slow"] == (70, TODAY.date(), 21, 7)
    assert found["Direct", "saffron"][0] == 0.3
    assert chain.rows("""
        select line_count, order_value, min_order_value, added_value, status
        from marts.fct_supplier_orders where supplier like '=Iron%'
    """) == [(2, 280, 280, 140, "to_send")]


def test_the_days_already_sold_are_not_projected_again(chain):
    found = chain.rows("""
        select product_id, demand_units, expected_expired_units, closing_stock from marts.fct_stock_projection
        where store_id = 'Direct' and product_id in ('milk', 'tea') and horizon = 1 order by 1
    """)
    assert found == [("milk", 30, 90, 0), ("tea", 30, 0, 110)]


def test_every_order_is_explained_scheduled_and_stored(chain):
    found = chain.frame("""
        with orders as (
            from marts.fct_order_recommendations union all by name from marts.fct_warehouse_orders
        )
        select orders.exact_order_quantity as ordered, explained, coalesce(scheduled.order_quantity, 0) as scheduled,
            stored.exact_order_quantity as stored
        from orders
        left join (select series_id, sum(units) as explained from marts.fct_order_reasons group by 1) using (series_id)
        left join marts.fct_order_schedule as scheduled using (series_id, order_date)
        left join marts.fct_order_history as stored using (series_id)
    """).dropna(subset="ordered")
    assert len(found) == 23
    for column in ("explained", "scheduled", "stored"):
        assert found[column].tolist() == pytest.approx(found["ordered"].tolist(), abs=0.005)


@pytest.mark.parametrize(
    ("finding", "example"),
    [
        ("lead_time_differs", "Snail takes 21 days on average and up to 21, where 7 are stated"),
        ("unread_terms", "stock.csv: order_day looks like order_days in suppliers"),
        ("unmatched_suppliers", "Lief"),
        ("warehouse_not_counted", "South / scarce"),
        ("warehouse_short", "North / scarce can send 70 of 140"),
        ("heavy_waste", "Direct / milk"),
        ("stock_stale", "has a count from 2024-02-06"),
    ],
)
def test_findings(chain, finding, example):
    assert example in chain.value(
        f"select examples from marts.fct_data_health where finding = '{finding}'"
    )


def test_the_replay_has_the_warehouses_the_waste_and_a_moving_average(chain):
    costs = chain.frame("from marts.fct_inventory_costs where forecaster != 'naive'").set_index(
        "policy"
    )
    ours = costs.loc["recommended"]
    assert (ours["warehouse_fill_rate"], ours["fill_rate"]) == pytest.approx((1, 1), abs=0.01)
    assert ours["waste_cost"] == ours["expired_units"] > 200
    assert costs.loc["moving_average", "cover_factor"] == 1


def test_only_purchases_are_in_the_workbook(chain):
    book = openpyxl.load_workbook(chain.folder / "published/purchase_orders.xlsx")
    lines = {row[1:4] for row in book["Leaf"].iter_rows(min_row=2, values_only=True)}
    assert {store for store, *_ in lines} == {"Direct", "North"}
    assert {("North", "tea", 210), ("Direct", "saffron", 0.3)} <= lines


def sheet_of(path):
    """What is printed of it."""
    return [list(row[:-2]) for row in openpyxl.load_workbook(path, data_only=True).active.values]


def test_a_purchase_order_is_fit_to_send(chain):
    [path] = (chain.folder / "published/purchase_orders").glob("Iron*")
    number = chain.value(
        "select order_number from marts.fct_supplier_orders where supplier like '=Iron%'"
    )
    rows = sheet_of(path)
    assert {label: value for label, value, *_ in rows[2:7]} == {
        "Number": number, "Supplier": IRON, "Deliver to": "Direct", "Date": TODAY, "Deliver by": day(7),
    }  # fmt: skip
    assert openpyxl.load_workbook(path).active["B4"].data_type == "s"
    assert rows[8] == [
        "Product",
        "Deliver by",
        "Packs",
        "Pack size",
        "Quantity",
        "Unit cost",
        "Value",
    ]
    assert [row[0] for row in rows[9:]] == ["nails", "screws", None, "Total"]
    assert rows[-1][-1] == 280


def test_a_pick_list_has_what_can_be_sent(chain):
    [path] = (chain.folder / "published/pick_lists").glob("North to A *")
    assert sheet_of(path)[9:] == [
        ["scarce", 35, 1, 35],
        ["tea", 70, 1, 70],
        [None] * 4,
        ["Total", 105, None, 105],
    ]


def test_the_flat_file_has_every_line_and_no_formula(chain):
    with (chain.folder / "published/order_lines.csv").open(newline="") as file:
        lines = list(csv.DictReader(file))
    bought = [line for line in lines if line["kind"] == "purchase"]
    assert sum(float(line["value"]) for line in bought) == pytest.approx(
        chain.value("select sum(order_value) from marts.fct_supplier_orders")
    )
    assert {line["source"] for line in lines} == {
        f"'{IRON}",
        "Farm",
        "Leaf",
        "Snail",
        "North",
        "South",
    }


@pytest.mark.slow
def test_a_buyer_finds_filters_sorts_and_explains_the_orders(chain):
    published = chain.folder / "published"
    with opened(published / "report.html") as page:
        go_to(page, "Orders")
        lines = page.locator("#lines-section")
        lines.get_by_role("combobox", name="Supplier").select_option("Leaf")
        lines.get_by_role("button", name="Order", exact=True).click()
        lines.get_by_role("button", name="Order", exact=True).press("Enter")
        page.reload()
        assert [row[3] for row in cells(lines)] == ["0.3", "70", "70", "70", "210", "210"]
        assert cells(lines, "tfoot")[0][3:5] == ["630.3", "630.30"]
        links = page.locator("main a:visible:not([href^='#'])").evaluate_all(
            "(all) => all.map((a) => a.getAttribute('href'))"
        )
        assert len(links) == 10
        assert all((published / unquote(link)).is_file() for link in links)

        open_series(page, "Direct/milk")
        assert (
            "Order 100 from Farm on 2024-03-09, to arrive on 2024-03-10."
            in page.locator("#series").inner_text()
        )
        reasons = page.get_by_role("table", name="Reasons")
        assert sum(int(units) for _, units in cells(reasons)) == 100
        assert ["Stock that will go out of date first", "90"] in cells(reasons)

        go_to(page, "This week")
        page.locator(".attention li", has_text="will probably run out").get_by_text(
            "See all"
        ).click()
        advice = {
            row[0]: row[-1] for row in cells(page.get_by_role("table", name="What runs out first"))
        }
        assert len(advice) > 4
        assert advice["Direct / slow"].startswith("Nothing is on its way")
        assert advice["A / scarce"].startswith("Its warehouse")
    assert (
        "1 series has an old stock count, so its order is withheld."
        in read_every_page(published / "report.html")["This week"]
    )


def test_accepting_a_warehouses_count_plans_its_order_and_its_transfers(chain):
    """Of 720, it has sold 300 itself since."""
    assert chain.run("run-operation", "publish", "--args", "{accept: [stock_stale]}", **SETTINGS), (
        chain.log
    )
    orders = by_keys(chain, "on_hand, order_quantity", "fct_warehouse_orders", "warehouse_id")
    assert orders["North", "stale"] == (420, 210)
    assert by_keys(chain, "transfer_quantity")["A", "stale"] == 70


def test_a_third_tier_is_a_plain_error(tmp_path):
    project = Project(tmp_path)
    project.write("sales.csv", steady_sales("2024-01-01", "2024-03-03"))
    project.write(
        "stores.csv", {"store_id": ["A", "Hub", "Port"], "supplied_by": ["Hub", "Port", ""]}
    )
    assert not project.run(
        "build", "--select", "+stg_supply_routes", "--indirect-selection", "empty"
    )
    assert "line 3: Hub is supplied by Port, and itself supplies A" in project.log


def test_metrics_count_each_purchase_once_and_all_the_waste(chain):
    bought = chain.rows("""
        select destination, sum(order_value) from marts.fct_supplier_orders where status = 'to_send' group by 1
    """)
    by_day = metric(chain, "order_value", f"{SERIES}store_code", "metric_time__day")
    assert {store for store, _ in bought} >= {"North", "Direct"}
    first_days = chain.rows(
        "select distinct destination, order_date from marts.fct_supplier_orders"
    )
    for store, value in bought:
        today = sum(
            by_day.get((store, pd.Timestamp(day)), 0) for own, day in first_days if own == store
        )
        assert today == pytest.approx(value)
    expired = chain.value("""
        select expired_units from marts.fct_inventory_costs where forecaster = 'ensemble' and policy = 'recommended'
    """)
    assert metric(chain, "waste", f"{SERIES}product_code")["milk"] == pytest.approx(expired)
    assert expired > 0
