"""Everything sells 70 a week. An order takes two weeks and lasts one, so 150 in stock calls for 60."""

import shutil

import openpyxl
import pandas as pd
import pytest
from support import QUICK, Project

pytestmark = pytest.mark.xdist_group("sending")
MONDAY = pd.Timestamp("2024-03-04")
SETTINGS = QUICK | {"series_keys": ["store_id", "product_id"], "review_period": 1}
PRODUCTS = pd.DataFrame(
    {
        "product_id": ["jam", "oil", "tea"],
        "supplier": ["Acme", "Bolt", "Acme"],
        "unit_cost": 2.6,
        "unit_price": 5.6,
    }
)


def export(project, on_hand, weeks_later=0, **stock):
    weeks = pd.date_range(MONDAY - pd.Timedelta(weeks=60), periods=60 + weeks_later, freq="7D")
    keys = PRODUCTS[["product_id"]].assign(store_id="S")
    project.write(
        "sales.csv", keys.merge(pd.DataFrame({"date": weeks}), how="cross").assign(units=70)
    )
    project.write("products.csv", PRODUCTS)
    project.write("stock.csv", keys.assign(on_hand=on_hand, **stock))
    return project


def order(project, **settings):
    return project.build("--select", "tag:shelfcast_order", **SETTINGS | settings)


def quantities(project):
    return [
        units
        for (units,) in project.rows(
            "select order_quantity from marts.fct_order_recommendations order by product_id"
        )
    ]


def numbers(project):
    return dict(project.rows("select supplier, order_number from marts.fct_supplier_orders"))


def copy(project, tmp_path):
    return Project(shutil.copytree(project.folder, tmp_path / "shop", symlinks=True))


@pytest.fixture(scope="module")
def monday(tmp_path_factory):
    return export(Project(tmp_path_factory.mktemp("monday")), 150).build(**SETTINGS)


@pytest.fixture(scope="module")
def sent(monday, tmp_path_factory):
    """The buyer deletes the jam, raises the tea to 100 and files the order."""
    project = copy(monday, tmp_path_factory.mktemp("sent"))
    [path] = (project.folder / "published/purchase_orders").glob("Acme*")
    book = openpyxl.load_workbook(path)
    book.active["E11"] = 100
    book.active.delete_rows(10)
    (project.folder / "data/sent_orders").mkdir()
    book.save(project.folder / "data/sent_orders" / path.name)
    return order(project)


def test_it_is_recorded_and_not_offered_again_and_other_orders_keep_their_numbers(monday, sent):
    assert quantities(sent) == [0, 60, 0]
    assert numbers(sent) == {"Bolt": numbers(monday)["Bolt"]}
    assert sent.rows(
        "select order_quantity, sent_quantity from marts.fct_order_history order by product_id"
    ) == [
        (60, 0),
        (60, None),
        (60, 100),
    ]
    assert "You changed it." in (sent.folder / "published/report.html").read_text()


def test_a_struck_out_line_comes_back_only_if_it_would_now_run_out(sent, tmp_path):
    project = export(copy(sent, tmp_path), [120, 150, 150])
    assert quantities(order(project)) == [70, 60, 0]


def test_the_edits_are_scored_once_the_sales_are_in_though_the_file_has_gone(sent, tmp_path):
    project = export(copy(sent, tmp_path), [0, 0, 40], weeks_later=3)
    shutil.rmtree(project.folder / "data/sent_orders")
    project.build(**SETTINGS)
    # A lost sale costs 3, and a week in stock 2.6 * 0.25 / 52.
    assert project.rows(
        "select product_id, state, sales_saved, stock_added, value_added from marts.fct_sent_orders order by 1"
    ) == [("jam", "struck_out", -60, 0, -180), ("tea", "received", 0, 40, -0.5)]


def test_the_flat_file_can_be_filed_whole_and_thursdays_count_then_orders_nothing(monday, tmp_path):
    project = export(copy(monday, tmp_path), 120, counted_on="2024-03-06")
    shutil.copy(
        project.folder / "published/order_lines.csv", project.folder / "data/sent_orders.csv"
    )
    assert quantities(order(project)) == [0, 0, 0]
    assert (
        project.value("select max(order_date)::varchar from marts.fct_order_recommendations")
        == "2024-03-07"
    )


def test_with_no_word_nothing_is_bought_twice_until_an_empty_folder_says_that_none_was_sent(
    monday, tmp_path
):
    project = export(copy(monday, tmp_path), 80, weeks_later=1).build(**SETTINGS)
    assert quantities(project) == [None] * 3
    assert "open_orders_unknown" in project.log
    (project.folder / "data/sent_orders").mkdir()
    assert quantities(order(project)) == [70] * 3


def test_one_supplier_is_planned_again_with_this_mornings_override(monday, tmp_path):
    project = export(copy(monday, tmp_path), 145)
    project.write(
        "overrides.csv", [{"product_id": "oil", "date": MONDAY, "made_on": MONDAY, "forecast": 50}]
    )
    project.environment["SHELFCAST_ORDER_ONLY"] = '{"supplier": ["Bolt"]}'
    assert quantities(order(project)) == [60, 45, 60]
    assert numbers(project)["Acme"] == numbers(monday)["Acme"]


@pytest.mark.parametrize(
    ("change", "settings", "said"),
    [
        (lambda project: export(project, 80, weeks_later=1), {}, "The sales have changed"),
        (lambda project: None, {"horizon": 6}, "another horizon"),
        (lambda project: None, {"max_data_age_days": 9}, "The forecast is too old"),
        (lambda project: project.write("products.csv", PRODUCTS.assign(discontinued_on=MONDAY)), {}, "forecast would"),
        (lambda project: project.write("products.csv", PRODUCTS.assign(lead_time=20)), {}, "forecast reaches only"),
    ],
)  # fmt: skip
def test_it_says_when_only_a_whole_build_will_do(monday, tmp_path, change, settings, said):
    project = copy(monday, tmp_path)
    change(project)
    assert not project.run("build", "--select", "tag:shelfcast_order", **SETTINGS | settings)
    assert said in project.log
    assert "Traceback" not in project.log
