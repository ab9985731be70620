"""Three weeks of a chain whose exports keep going wrong. Each of its series sells exactly 10 a day."""

import random
import shutil
import time

import duckdb
import openpyxl
import pandas as pd
import pytest
from browsing import read_every_page
from support import QUICK, Project, published, wait_until

pytestmark = pytest.mark.xdist_group("bad weeks")
MONDAY, DAY, WEEK = pd.Timestamp("2025-03-03"), pd.Timedelta(days=1), pd.Timedelta(weeks=1)
SETTINGS = QUICK | {"series_keys": ["store_id", "product_id"], "forecasters": ["linear"]}
KEYS = pd.MultiIndex.from_product(
    [list("ABCDEF"), [f"P{n}" for n in range(8)]], names=SETTINGS["series_keys"]
)
STATUSES = "select list(status order by started_at) from marts.fct_runs"


def sales(until):
    days = pd.DataFrame({"date": pd.date_range(MONDAY - 70 * WEEK, until, inclusive="left")})
    return days.merge(KEYS.to_frame(index=False), how="cross").assign(units=10.0)


def stock(units):
    return pd.DataFrame({"on_hand": units}, KEYS).assign(counted_on=pd.NaT, on_order=0)


def operate(project, name, **arguments):
    return project.run("run-operation", f"shelfcast.{name}", "--args", arguments, **SETTINGS)


def copy_of(project, folder):
    return Project(shutil.copytree(project.folder, folder / "copy", symlinks=True))


def health(project):
    return dict(
        project.rows("select finding, severity from marts.fct_data_health where severity != 'info'")
    )


@pytest.fixture(scope="module")
def first_week(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("first week"))
    project.write("sales/all.csv", sales(MONDAY - WEEK))
    project.write("stock.csv", stock(160).reset_index())
    return project.build(**SETTINGS)


@pytest.fixture(scope="module")
def messy_week(first_week, tmp_path_factory):
    """Every fault here can be mended, or touches only a few orders."""
    project, sold, counts = (
        copy_of(first_week, tmp_path_factory.mktemp("messy week")),
        sales(MONDAY),
        stock(150),
    )
    is_new = sold["date"] >= MONDAY - WEEK
    sold.loc[(sold["product_id"] == "P7") & (sold["date"] >= MONDAY - 3 * WEEK), "units"] /= 12
    sold.loc[(sold["product_id"] == "P6") & (sold["date"] >= MONDAY - 9 * WEEK), "product_id"] = (
        "P6 mid"
    )
    sold.loc[(sold["product_id"] == "P6 mid") & is_new, "product_id"] = "P6 new"
    sold = sold[~is_new | (sold["store_id"] != "F")]
    project.write("sales/all.csv", sold)
    project.write("sales/latest.csv", sold[sold["date"] >= MONDAY - WEEK])
    project.write("sales/typo.csv", sold.head(1).assign(date=MONDAY + 27 * DAY))

    products = pd.DataFrame({"product_id": [*KEYS.levels[1], "P6 mid", "P6 new"]}).set_index(
        "product_id"
    )
    products.loc[["P6 mid", "P6 new"], "replaces_product_id"] = ["P6", "P6 mid"]
    products.loc["P6 mid", "discontinued_on"] = products.loc["P6 new", "launched_on"] = (
        MONDAY - WEEK
    )
    products.loc["P5", "lead_time"] = 1
    project.write("products.csv", products.reset_index())
    closing = {"date": pd.date_range(MONDAY - WEEK, periods=35), "is_open": 0}
    project.write("plans/old.csv", closing | {"product_id": "P6 mid"})
    project.write(
        "plans/refit.csv",
        closing | {"date": closing["date"][14:28], "store_id": "B", "product_id": "P1"},
    )
    override = {"store_id": "B", "product_id": "P0", "date": MONDAY + 2 * WEEK, "forecast": 170}
    project.write("overrides.csv", [override | {"made_on": MONDAY}])

    counts.loc["E", "on_hand"] = 160
    counts.loc[("A", "P0")] = [200, MONDAY - 8 * DAY, 50]
    counts.loc[("A", "P1"), "counted_on"] = MONDAY - 11 * WEEK
    counts.loc[("A", "P6 new"), :] = [30, pd.NaT, 0]
    project.write("stock.csv", counts.drop(("A", "P2")).reset_index())
    arrived = [{"date": MONDAY - days * DAY, "units": 20} for days in (3, 8)]
    project.write("deliveries.csv", pd.DataFrame(arrived).assign(store_id="A", product_id="P0"))
    return project.build(**SETTINGS)


@pytest.fixture(scope="module")
def orders(messy_week):
    return (
        messy_week.frame("from marts.fct_order_recommendations")
        .set_index(SETTINGS["series_keys"])
        .sort_index()
    )


def test_each_fault_is_named_and_what_follows_from_it_is_not(first_week, messy_week):
    assert health(first_week).keys() <= {"service_level_exceeded"}
    assert health(messy_week).items() - health(first_week).items() == {
        ("overlapping_files", "warning"), ("stray_date", "warning"), ("incomplete_period", "warning"),
        ("unit_change", "error"), ("stock_stale", "error"), ("stock_missing", "error"),
        ("overdue_deliveries", "warning"), ("plans_end_too_soon", "warning"),
    }  # fmt: skip
    log = messy_week.log
    assert "typo.csv, line 2: date 2025-03-30" in log
    assert "F has 0 lines for the week of 2025-02-24, and usually has 56" in log
    assert log.index("P7 has sold 1/12 of its usual since the week of 2025-02-10") < log.index(
        "Shelfcast forecast"
    )
    assert "The sales end on 2025-03-02" in log
    assert messy_week.value("select count(*) from marts.fct_alerts") == 0


def test_an_order_is_right_or_withheld_for_its_own_reason(orders):
    expected = {(store, "P7"): "unit_change" for store in "ABCDF"}
    expected |= {("E", product): "stock_stale" for product in orders.loc["E"].index}
    expected |= {("A", "P1"): "stock_stale", ("A", "P2"): "stock_missing"}
    assert orders["withheld_for"].dropna().to_dict() == expected
    assert orders["order_quantity"].isna().equals(orders["withheld_for"].notna())
    # Four weeks need 280, and 150 are on hand.
    for store in "CDF":
        assert orders.loc[store, "order_quantity"][:5].tolist() == pytest.approx([130] * 5, abs=2)


def test_a_count_is_brought_forward(orders):
    """A week's sales of 70 came after it, and one of the two deliveries."""
    assert orders.loc[("A", "P0"), ["on_hand", "on_order"]].tolist() == [200 - 70 + 20, 50 - 20]


def test_a_successor_takes_over_the_history_and_the_stock_of_its_whole_line(messy_week, orders):
    assert messy_week.rows("""
        select product_id, min(history_periods), round(avg(forecast))
        from marts.dim_series join marts.fct_forecasts using (series_id, product_id)
        where product_id like 'P6%' and dim_series.store_id = 'A' group by 1
    """) == [("P6 new", 70, 70)]
    assert orders.loc[("A", "P6 new"), "on_hand"] == 150 + 30


def test_what_changed_and_why(messy_week):
    changes = messy_week.frame("from marts.fct_changes").set_index(SETTINGS["series_keys"])
    for series, cause, units in [
        (("C", "P0"), "stock", 10), (("B", "P0"), "override", 100), (("B", "P1"), "plan", -140),
        (("C", "P5"), "setting", -70),
    ]:  # fmt: skip
        assert changes.loc[series, "main_cause"] == cause
        assert changes.loc[series, f"by_{cause}"] == pytest.approx(units, rel=0.1)
    assert changes.loc[[("C", "P7"), ("C", "P6 new")], "main_cause"].tolist() == [
        "sales",
        "new_series",
    ]
    figures = ["previous_forecast", "forecast", "previous_order_quantity", "order_quantity"]
    assert changes.loc[("C", "P0"), figures].tolist() == pytest.approx([210, 210, 120, 130], abs=2)


@pytest.mark.slow
def test_a_buyer_sees_what_is_withheld(messy_week, orders):
    book = openpyxl.load_workbook(messy_week.folder / "published/purchase_orders.xlsx")
    _old_orders, withheld, sent = book.worksheets
    assert (withheld.title, withheld.max_row - 1) == (
        "Withheld - do not send",
        orders["withheld_for"].count(),
    )
    assert sent.max_row - 1 == (orders["order_quantity"] > 0).sum()
    pages = read_every_page(messy_week.folder / "published/report.html")
    assert "15 series have no order, because something that it rests on" in pages["Orders"]
    assert (
        "What changed since the last publication\n\nFor the weeks that both cover"
        in pages["Changes"]
    )


def test_accepting_a_fault_releases_its_orders_alone(messy_week, tmp_path):
    project = copy_of(messy_week, tmp_path)
    assert not operate(project, "publish", accept=["stock_stael"])
    assert "Did you mean 'stock_stale'" in project.log
    assert operate(project, "publish", accept="stock_stale"), project.log
    for mart in ("fct_order_recommendations", "fct_order_history"):
        assert duckdb.sql(f"""
            select count(withheld_for), max(order_quantity) filter (store_id = 'E' and product_id = 'P0')
            from '{project.folder}/published/parquet/{mart}.parquet'
        """).fetchall() == [(7, pytest.approx(120, abs=2))]


def in_grams(until):
    sold = sales(until)
    sold.loc[(sold["product_id"] == "P7") & (sold["date"] >= MONDAY - 3 * WEEK), "units"] *= 1000
    return sold


def kill_some(project, name, whole_sets, **arguments):
    """At random moments after dbt has started up, until one has got through."""
    moments, before = random.Random(0), published(project)
    for attempt in range(1, 30):
        process = project.fork(
            "run-operation", f"shelfcast.{name}", "--args", arguments, **SETTINGS
        )
        wait_until(lambda: "Found" in (project.folder / "dbt.log").read_text(), process)
        time.sleep(attempt * moments.uniform(0.3, 0.6))
        process.kill()
        process.join()
        assert published(project) in whole_sets
        if published(project) != before:
            return
    pytest.fail(f"{name} never finished")


@pytest.mark.slow
def test_a_hold_is_accepted_remembered_and_undone(first_week, tmp_path):
    project = copy_of(first_week, tmp_path)
    project.write("sales/all.csv", in_grams(MONDAY))
    project.write("stock.csv", stock(150).reset_index())
    assert not project.run("build", **SETTINGS)
    assert "--args '{accept: [unit_change]}'" in project.log
    assert not operate(project, "publish")
    first, held = (
        published(project),
        project.value("select run_id from marts.fct_runs where status = 'held'"),
    )
    assert first == published(first_week)
    held_report = project.folder / "warehouse.work/held_report.html"
    assert f"open {held_report}" in project.log
    assert "This build was held back" in held_report.read_text()
    assert "6 series seem to be sold in another unit" in read_every_page(held_report)["This week"]

    kill_some(project, "publish", {first, held}, accept=["unit_change"])
    assert operate(project, "publish"), project.log
    assert project.value("select count(order_quantity) from marts.fct_order_history") == 2 * 48

    project.write("sales/all.csv", in_grams(MONDAY + WEEK))
    project.write("stock.csv", stock(140).reset_index())
    project.build(**SETTINGS, hold_on=["unit_change", "plan_jump"])
    assert "error" not in health(project).values()

    kill_some(project, "roll_back", {published(project), held})
    assert operate(project, "roll_back"), project.log
    assert (published(project), project.value(STATUSES)) == (
        first,
        ["green", "withdrawn", "withdrawn"],
    )
    assert health(project)["unit_change"] == "error"
    assert project.rows("""
        select (select count(*) from marts.fct_order_history), (select count(*) from shelfcast_history.orders)
    """) == [(48, 3 * 48)]
    assert not operate(project, "roll_back")
    assert "keeps no set from before" in project.log


def test_a_rerun_whose_whole_history_is_in_another_unit_is_held(first_week, tmp_path):
    """Even on a fresh machine, which has only the history."""
    project = copy_of(first_week, tmp_path)
    shutil.rmtree(project.folder / "published")
    project.write("sales/all.csv", sales(MONDAY - 4 * DAY).assign(units=120))
    project.write("stock.csv", stock(150).reset_index()[:0])
    assert not project.run("build", **SETTINGS)
    assert "Error stock_missing: 48 series" in project.log
    assert "is 161,280, and the last publication had 13,440" in project.log
    assert health(project).items() >= {
        ("plan_jump", "error"),
        ("no_new_period", "warning"),
        ("stock_missing", "error"),
    }
    assert project.rows("select finding from marts.fct_data_health where holds_publication") == [
        ("plan_jump",)
    ]


def test_a_corrected_build_undoes_a_stray_date_that_an_earlier_release_published(
    first_week, tmp_path
):
    """That run's origin was four weeks on, and it stored zeros for them. It kept no orders."""
    project = copy_of(first_week, tmp_path)
    with duckdb.connect(project.folder / "warehouse.duckdb") as warehouse:
        warehouse.execute("""
            use shelfcast_history;
            insert into runs select * replace ('bad' as run_id, origin + 35 as origin,
                started_at + interval 1 second as started_at) from runs;
            update forecasts set actual = if(horizon = 1, 70, 0);
            insert into forecasts select * replace ('bad' as run_id, origin + 35 as origin, null as actual,
                period_start + 35 as period_start, 0 as forecast, made_at + interval 1 second as made_at)
            from forecasts;
            drop table orders; drop table acceptances; alter table runs drop last_sale_on;
            alter table forecasts drop usual_sales; alter table forecasts drop plan_effect;
            update format set version = 2;
        """)
    project.write("sales/all.csv", sales(MONDAY))
    project.write("stock.csv", stock(160).reset_index())
    project.build(**SETTINGS)
    assert project.value(STATUSES) == ["green", "withdrawn", "green"]
    assert project.rows("""
        select origin::varchar, bool_and(was_live), count(actual), min(actual)
        from marts.fct_forecast_history group by 1 order by 1
    """) == [("2025-02-17", True, 48, 70), ("2025-02-24", True, 0, None)]
    assert project.value("select count(*) from marts.fct_alerts") == 0
    # The last run's orders were taken from its mart.
    assert (
        project.value(
            "select count(order_quantity) from shelfcast_history.orders where run_id = 'bad'"
        )
        == 48
    )


def test_a_name_in_hold_on_that_is_no_finding_stops_the_build(first_week, tmp_path):
    project = copy_of(first_week, tmp_path)
    assert not project.run("run", "--select", "checked_settings", **SETTINGS, hold_on="Plan_Jmup")
    assert "Setting hold_on has Plan_Jmup, which is no finding" in project.log


def test_the_demo_leaves_real_orders_and_marts_alone(first_week, tmp_path):
    project = copy_of(first_week, tmp_path)
    assert not project.run("build", data_dir=None)
    assert "has real forecasts and orders" in project.log
    assert published(project) == published(first_week)
    assert project.value("select count(*) from marts.fct_order_recommendations") == 48


def test_a_loop_of_successors_is_a_plain_error(tmp_path):
    project = Project(tmp_path)
    project.write("sales.csv", sales(MONDAY))
    project.write(
        "stores.csv", {"store_id": list("ABCD"), "replaces_store_id": ["C", "A", "B", None]}
    )
    assert not project.run(
        "build", "--select", "+stg_successors", "--indirect-selection", "cautious"
    )
    assert (
        "line 3: replaces_store_id leads round in a loop: A is replaced by B is replaced by C"
        in project.log
    )
