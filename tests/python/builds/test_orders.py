"""What a buyer gets, in a shop where every product sells exactly 70 a week unless it is named so."""

import openpyxl
import pandas as pd
import pytest
from support import Project

TODAY = pd.Timestamp("2023-12-11")
WEEKS = pd.date_range(end=TODAY - pd.Timedelta(weeks=1), periods=150, freq="7D")
pytestmark = pytest.mark.xdist_group("orders")
PRODUCTS = {
    "007": {"supplier": "=Acme", "pack_size": 48, "unit_cost": 2.5},
    "=1+1": {"supplier": "=Acme"},
    "restated": {"supplier": "Old", "pack_size": 48, "lead_time": 9},
    "bad pack": {"pack_size": 0},
    "wordy": {"lead_time": "two weeks", "service_level": "high"},
    "dated": {},
    "partly dated": {},
    "overdue": {},
    "christmas": {"lead_time": 5},
    "overridden": {},
    "ending": {"discontinued_on": TODAY + pd.Timedelta(weeks=2)},
    "ended by mistake": {"discontinued_on": TODAY - pd.Timedelta(weeks=50)},
    "launched by mistake": {"launched_on": TODAY + pd.Timedelta(weeks=40)},
    "sold out": {},
    "own level": {"service_level": "99%"},
    "cheapest": {"service_level": "Cost"},
    "tiny": {"unit_price": 0.01},
}


def week(ahead):
    return TODAY + pd.Timedelta(weeks=ahead)


@pytest.fixture(scope="module")
def buyer(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("buyer"))
    sales = pd.DataFrame({"date": WEEKS}).merge(
        pd.DataFrame({"product_id": [*PRODUCTS]}), how="cross"
    )
    is_christmas = (sales["product_id"] == "christmas") & (sales["date"].dt.month == 12)
    is_sold_out = (sales["product_id"] == "sold out") & (sales["date"] == WEEKS[-2])
    project.write("sales.csv", sales.assign(units=70 + 280 * is_christmas - 70 * is_sold_out))
    project.write("signals.csv", sales.assign(in_stock=~is_sold_out))
    project.write("products.csv", [{"product_id": name, **own} for name, own in PRODUCTS.items()])
    stock = {name: {"product_id": name, "on_hand": 150} for name in PRODUCTS}
    stock["restated"] |= {"supplier": "New", "pack_size": 100, "lead_time": 2}
    stock["dated"]["on_order"] = 40
    stock["partly dated"]["on_order"] = 100
    project.write("stock.csv", list(stock.values()))
    deliveries = [
        ("dated", week(1), 40), ("partly dated", week(1), 40), ("overdue", week(-1), 40),
        ("unknown", week(1), 40), ("wordy", "soon", 40),
    ]  # fmt: skip
    project.write(
        "deliveries.csv", pd.DataFrame(deliveries, columns=["product_id", "date", "units"])
    )
    overrides = [
        ("overridden", week(3)),
        ("ending", week(3)),
        ("overridden", week(-2)),
        ("overridden", week(-4)),
    ]
    overrides = pd.DataFrame(overrides, columns=["product_id", "date"])
    project.write(
        "overrides.csv", overrides.assign(forecast=200, made_on=[week(-3)] * 3 + [week(-7)])
    )
    return project.build(
        series_keys=["product_id"], horizon=2, backtest_folds=4, warmup_folds=1,
        forecasters=["ets", "linear"], service_level={"A": 0.98, "C": 0.8}, unit_price=10,
    )  # fmt: skip


@pytest.fixture(scope="module")
def orders(buyer):
    return buyer.frame("from marts.fct_order_recommendations").set_index("product_id")


@pytest.mark.parametrize(
    ("product", "units"),
    [
        ("007", 144), ("restated", 200), ("dated", 90),
        ("partly dated", 30), ("overdue", 130), ("overridden", 260), ("ending", 0),
        ("sold out", 130), ("cheapest", 130),
    ],
)  # fmt: skip
def test_order_quantities(orders, product, units):
    assert orders.loc[product, "order_quantity"] == pytest.approx(units, abs=4)


def test_january_is_not_ordered_at_decembers_rate(buyer, orders):
    assert orders.loc["christmas", "order_quantity"] == pytest.approx(140, rel=0.25)
    assert orders.loc["christmas", "extended_periods"] == 5
    for mart in ("forecasts", "backtests", "forecast_history", "candidate_forecasts"):
        assert buyer.value(f"select max(horizon) from marts.fct_{mart}") == 2


def test_a_products_own_service_level_wins_over_its_class(buyer, orders):
    classes = dict(buyer.rows("select product_id, abc_class from marts.dim_series"))
    assert (classes["christmas"], classes["tiny"]) == ("A", "C")
    levels = orders.loc[["christmas", "tiny", "own level"], "service_level"]
    assert levels.tolist() == [0.98, 0.8, 0.99]


def test_what_is_on_order_arrives_once(buyer, orders):
    arriving = buyer.rows("""
        select arriving_units from marts.fct_stock_projection
        where product_id = 'partly dated' order by period_start
    """)
    assert arriving == [(30,), (70,), (0,), (0,)]
    assert orders.loc["partly dated", "on_order"] == 100


def test_bad_terms_are_named_by_file_and_line(buyer, orders):
    assert orders["withheld_quantity"].dropna().to_dict() == pytest.approx(
        {"bad pack": 130, "wordy": 130, "ended by mistake": 0, "launched by mistake": 0}, abs=4
    )
    found = dict(buyer.rows("select finding, examples from marts.fct_data_health"))
    assert "products.csv, line 5: pack_size is 0" in found["unusable_terms"]
    assert "line 6: lead_time 'two weeks' is not a number" in found["unusable_terms"]
    assert "line 6: service_level is high" in found["unusable_terms"]
    lines = [
        found[name] for name in ("overdue_deliveries", "unmatched_deliveries", "rejected_rows")
    ]
    assert [line.rpartition("/")[2] for line in lines] == [
        f"deliveries.csv, line {n}" for n in (4, 5, 6)
    ]


def test_the_replay_keeps_each_series_terms_and_sees_only_earlier_overrides(buyer):
    ledger = buyer.frame("""
        from marts.fct_inventory_ledger join marts.dim_series using (series_id)
        where policy = 'recommended' order by period_start
    """).groupby("product_id")
    assert set(ledger.get_group("007")["ordered_units"]) in ({0, 144}, {0, 96, 144})
    assert set(ledger.get_group("christmas")["lead_time"]) == {5}
    assert ledger.get_group("sold out")["demand_units"].tolist() == pytest.approx([70] * 8, abs=1)
    # Of the two past overrides, only one was made before the order for its week.
    ordered = ledger.get_group("overridden")["ordered_units"].tolist()[::2]
    assert ordered == pytest.approx([140, 270, 140, 140], abs=4)


def test_the_workbook_has_a_sheet_for_each_supplier_and_text_stays_text(buyer):
    book = openpyxl.load_workbook(buyer.folder / "published/purchase_orders.xlsx")
    assert book.sheetnames == [
        "Old orders",
        "Withheld - do not send",
        "=Acme",
        "New",
        "No supplier",
    ]
    header, first, second = book["=Acme"].iter_rows()
    row = {title.value: cell.value for title, cell in zip(header, first, strict=True)}
    assert (row["product_id"], row["packs"], row["order_value"]) == ("007", 3, 360)
    assert row["arrives_on"] == week(2)
    assert [(cell.value, cell.data_type) for cell in second[:2]] == [("=Acme", "s"), ("=1+1", "s")]
