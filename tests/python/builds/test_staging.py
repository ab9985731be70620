"""Cleaning rules, the panel and the features, on till lines small enough to work by hand."""

import pandas as pd
import pytest
from support import QUICK, Project, steady_sales

from shelfcast.inputs.guessing.survey import Survey
from shelfcast.settings import InputSource

COLUMNS = [
    "date",
    "order_id",
    "line_id",
    "store_id",
    "channel",
    "status",
    "product_id",
    "units",
    "revenue",
]
SPECIAL = [
    ("2021-01-05", "cancelled", 1, "A", "shop", "Cancelled", "p", 100, 1),
    ("2021-01-05", "cancelled", 2, None, None, None, "p", 100, 1),
    ("2021-01-05", "inherits", 1, "A", "shop", "paid", "p", 1, 1),
    ("2021-01-05", "inherits", 2, None, None, None, "p", 1, 1),
    ("2021-01-05", "inherits", 2, None, None, None, "p", 1, 1),
    ("2021-01-05", "wholesale", 1, "A", "shop", "paid", "p", 50, 600),
    ("2021-01-05", "wholesale", 2, "A", "shop", "paid", "p", 50, 600),
    ("2021-01-06", None, None, "A", "staff", None, "p", 9, 1),
    ("2021-01-06", None, None, "A", "shop", None, "p", -5, -1),
    ("2021-01-06", None, None, "A", "shop", None, "unlisted", 3, 1),
    ("2021-01-06", None, None, "A", "shop", None, "unlisted", 3, 1),
    ("2021-01-06", None, None, "Training", "shop", None, "p", 7, 1),
    ("2021-02-30", None, None, "A", "shop", None, "p", 4, 1),
]


@pytest.fixture(scope="module")
def tills(tmp_path_factory):
    """Products p and q sell 10 and 30 a day from a Wednesday to a Tuesday. Store B stops early."""
    project = Project(tmp_path_factory.mktemp("tills"))
    days = steady_sales("2020-09-02", "2021-06-29").assign(channel="shop", revenue=1)
    days = days[(days["store_id"] == "A") | (days["date"] < "2020-11-02")]
    days = days[days["date"] != "2021-03-10"]
    lines = pd.concat([days.assign(product_id="p"), days.assign(product_id="q", units=30)])
    project.write("sales/steady.csv", lines)
    project.write(
        "sales/special.csv", pd.DataFrame(SPECIAL, columns=COLUMNS).astype({"line_id": "Int64"})
    )
    project.write(
        "products.csv", {"product_id": ["p", "q", "q"], "category": ["Tea", "Tea", "Other"]}
    )
    project.write(
        "plans/prices.csv",
        {
            "date": ["2019-01-01", "2020-01-01", "2021-02-04"],
            "product_id": ["p", "q", "p"],
            "price": [7, 14, 14],
        },
    )
    project.write(
        "plans/closed.csv",
        {"date": pd.date_range("2021-07-05", periods=7), "store_id": "A", "is_open": "no"},
    )
    project.write(
        "events.csv",
        {"name": ["Town's fair"], "start_date": ["2021-04-07"], "end_date": ["2021-04-08"]},
    )
    months = pd.date_range("2020-06-01", periods=13, freq="MS")
    project.write("signals/fred.csv", {"DATE": months, "UNRATE": months.month})
    project.write(
        "signals/stock.csv",
        {"date": pd.date_range("2021-05-03", periods=7), "store_id": "A", "in_stock": 0},
    )
    for copy in ("late", "late (1)"):
        project.write(f"sales/{copy}.csv", lines.tail(1).assign(date="2021-06-29", store_id="A"))
    inputs = {"sales": {"drop": {"store_id": "training"}}}
    return project.build(**QUICK, inputs=inputs, exclude_channels=["Staff"], max_order_value=1000)


def tea(project, columns, table="shelfcast_intermediate.int_panel"):
    return (
        project.frame(f"""
        select period_start, {columns} from {table}
        join shelfcast_intermediate.int_periods using (period_index)
        where node_index = (select series_index from shelfcast_intermediate.int_series
            where store_id = 'A' and category = 'Tea')
    """)
        .set_index("period_start")
        .sort_index()
    )


def test_every_line_is_kept_excluded_or_rejected(tills):
    assert tills.rows(
        "from marts.fct_sales_reconciliation where outcome != 'kept' order by all"
    ) == [
        ("excluded", "channel", 1, 9),
        ("excluded", "duplicate", 1, 1),
        ("excluded", "order_value", 2, 100),
        ("excluded", "overlapping_files", 2, 60),
        ("excluded", "row_filter", 1, 7),
        ("excluded", "status", 2, 200),
        ("rejected", None, 1, 4),
    ]
    assert tills.rows("select line, reason from marts.fct_rejected_rows") == [
        (14, "date '2021-02-30' is not a date")
    ]


def test_the_total_that_init_gives_is_what_a_build_keeps(tills):
    """It proposes no rule on channels or on the value of an order."""
    survey = Survey.of(
        "sales",
        InputSource(path=str(tills.folder / "data/sales"), drop={"store_id": "training"}),
        {},
    )
    survey.read()
    assert [survey.row("count(*), sum(units)")] == tills.rows("""
        select sum(row_count), sum(units) from marts.fct_sales_reconciliation
        where outcome = 'kept' or excluded_by in ('channel', 'order_value')
    """)


def test_weeks_are_whole_and_returns_net_in_their_own(tills):
    actual = tea(tills, "actual")["actual"].dropna()
    assert (str(actual.index[0].date()), str(actual.index[-1].date())) == (
        "2020-09-07",
        "2021-06-21",
    )
    assert actual["2020-12-28"] == 280  # ISO week 53
    assert actual["2021-01-04"] == 280 + 2 - 5


def test_identical_lines_without_ids_are_two_sales_and_an_unlisted_product_is_unknown(tills):
    assert (
        tills.value(
            "select sum(actual) from marts.fct_sales join marts.dim_series using (series_id) where category = 'Unknown'"
        )
        == 6
    )


def test_prices_carry_forward_and_are_weighted_by_earlier_sales(tills):
    price = tea(tills, "price")["price"]
    assert price["2020-12-07"] == pytest.approx(0.25 * 7 + 0.75 * 14)
    assert price["2021-02-01"] == pytest.approx(0.25 * (3 * 7 + 4 * 14) / 7 + 0.75 * 14)
    assert price["2021-07-19"] == pytest.approx(14)


def test_a_signal_arrives_only_once_published(tills):
    rate = tea(tills, "signal__unrate")["signal__unrate"]
    # January's figure comes out 45 days after the 31st, on 17 March.
    assert (rate["2021-03-08"], rate["2021-03-15"]) == (12, 1)


def test_an_event_counts_in_the_week_that_holds_it(tills):
    unconstrained = tea(tills, "event__town_s_fair as fair")["fair"]
    assert unconstrained[unconstrained > 0].to_dict() == {
        pd.Timestamp("2021-04-05"): pytest.approx(2 / 7)
    }


def test_a_stock_out_teaches_nothing_and_a_closure_forecasts_zero(tills):
    week = tea(tills, "actual, demand").loc["2021-05-03"]
    assert week["actual"] == 280
    assert pd.isna(week["demand"])
    forecasts = "select forecast from marts.fct_candidate_forecasts "
    forecasts += (
        "where forecaster = 'naive' and store_id = 'A' and category = 'Tea' order by horizon"
    )
    assert tills.rows(forecasts) == [(280,), (0,), (280,), (280,)]


def test_a_series_is_inactive_after_half_a_year(tills):
    assert tills.rows("""
        select status, sum(p95) from marts.dim_series join marts.fct_forecasts using (series_id)
        where dim_series.store_id = 'B' group by 1
    """) == [("inactive", 0)]


def test_data_health_counts_what_is_wrong(tills):
    warnings = dict(
        tills.rows("select finding, count from marts.fct_data_health where severity = 'warning'")
    )
    assert warnings == {
        "rejected_rows": 1,
        "duplicate_lines": 1,
        "overlapping_files": 2,
        "duplicate_lookup_keys": 1,
        "unmatched_products": 2,
        "store_gone_quiet": 1,
        "missing_day": 1,
        "plans_end_too_soon": 2,
        "rough_intervals": 3,
    }
    assert "Warning: 1 row could not be read (" in tills.log


def test_features_match_pandas(shop):
    rows = shop.frame("""
        select * from shelfcast_intermediate.int_panel
        join shelfcast_features.feat_origin using (node_index, period_index)
        join (select * rename (demand as smoothed_demand) from shelfcast_features.feat_smoothed)
            using (node_index, period_index)
        join shelfcast_features.feat_target using (node_index, period_index)
        where node_index = 3 order by period_index
    """)
    sales, level = rows["actual"], rows["level"]
    before = sales.shift().rolling(8)
    for found, expected in [
        (level, sales.rolling(13, 1).mean()),
        (rows["sales__lag_2"] * level, sales.shift(2)),
        (rows["sales__mean_month"] * level, sales.rolling(4, 1).mean()),
        (rows["sales__median_quarter"] * level, sales.rolling(13, 1).median()),
        (rows["last_year__same"], sales.shift(52)),
        (rows["smoothed_demand"], sales.clip(upper=before.mean() + 3 * before.std())),
    ]:
        assert found.tolist() == pytest.approx(expected.tolist(), rel=1e-5, nan_ok=True)
    assert (rows["smoothed_demand"] < sales).any()
