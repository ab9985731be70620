"""Whole builds by day and by month, read as a planner would."""

import numpy as np
import pandas as pd
import pytest
from browsing import read_every_page
from support import QUICK, Project, steady_sales


@pytest.mark.slow
def test_days_with_a_suppliers_own_days_and_a_launch_that_has_no_count(tmp_path):
    """Today is a Monday. Ten sell a day, and an order takes a day to come."""
    project, sold = Project(tmp_path), steady_sales("2023-01-02", "2024-03-03", ["A"])
    project.write(
        "sales.csv", pd.concat(sold.assign(product_id=name) for name in ("bread", "fish"))
    )
    products = {"product_id": ["bread", "fish", "buns"], "supplier": ["Baker", "Boat", "Baker"]}
    project.write(
        "products.csv",
        products
        | {"launched_on": [None, None, "2024-03-05"], "like_product_id": [None, None, "bread"]},
    )
    project.write(
        "suppliers.csv", {"supplier": ["Baker", "Boat"], "order_days": ["Mon, Thu", "wednesday"]}
    )
    project.write("stock.csv", {"product_id": ["bread", "fish"], "on_hand": [10, 30]})
    project.build(
        **QUICK, series_keys=["product_id"], grain="day", horizon=8, review_period=1, lead_time=1
    )
    assert project.rows("""
        select product_id, dayname(order_date), order_quantity from marts.fct_order_schedule order by order_date
    """) == [
        ("bread", "Monday", 30),
        ("fish", "Wednesday", 70),
        ("bread", "Thursday", 40),
        ("bread", "Monday", 30),
    ]
    pages = read_every_page(tmp_path / "published/report.html")
    assert (
        "1 launch has to be ordered now, but has no stock count and so no order." in pages["Today"]
    )


@pytest.mark.slow
def test_months_with_no_stock_say_nothing_of_orders_or_of_days(tmp_path):
    project, sold = (
        Project(tmp_path),
        steady_sales("2019-01-01", "2024-10-01", ["Gifts"], every="MS"),
    )
    gifts = sold.assign(units=np.where(sold["date"].dt.month == 12, 900, 100))
    tiny = sold.assign(store_id="Tiny", units=np.where(sold["date"] == "2024-06-01", 3, 0.2))
    project.write("sales.csv", pd.concat([gifts, tiny]))
    project.build(**QUICK | {"backtest_folds": 6}, grain="month", horizon=3, country="US")
    findings = dict(project.rows("select finding, examples from marts.fct_data_health"))
    assert findings["recurring_peak"] == "Gifts / All (in December)"
    assert not [name for name in findings if "service" in name or name == "freak_value"]
    pages = read_every_page(tmp_path / "published/report.html")
    assert "Stock" not in pages
    assert "only a level to aim for" in pages["Orders"]
