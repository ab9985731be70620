from dataclasses import replace

import numpy as np
import polars as pl
import pytest
from networks import day, network_of, positions_in, sent_of, table

from shelfcast.core import Calendar
from shelfcast.core.hierarchy import KEYS
from shelfcast.orders.gate.astray import astray
from shelfcast.orders.gate.believable import _too_much, record_of
from shelfcast.orders.gate.found import gathered
from shelfcast.orders.gate.misdated import misdated
from shelfcast.orders.gate.places import with_places
from shelfcast.orders.gate.unusable import unusable
from shelfcast.orders.terms import terms_of

NO_BAD_PLANS = table("stock").select("file", "line", "problem", "product_id")


def faults(**given):
    network = network_of([{name: 1} for name in "abc"], **given)
    found = gathered(unusable(network, terms_of(network), NO_BAD_PLANS))
    return {
        ("abc"[series], finding)
        for series, finding in found.select("series_index", "finding").rows()
    }


def counts(*rows):
    return [{"store_id": "A", "product_id": name, "on_hand": units} for name, units in rows]


@pytest.mark.parametrize(
    ("given", "touched"),
    [
        ({"products": [{"product_id": "a", "unit_cost": -1}, {"product_id": "b", "unit_cost": 0}]}, "a"),
        ({"products": [{"product_id": "c", "supplier": "X"}], "suppliers": [{"supplier": "X", "lead_time": -1}]}, "c"),
        ({"deliveries": [{"product_id": "b", "outcome": "rejected", "problem": "date is blank"}]}, "b"),
        ({"stores": [{"store_id": "A", "transit_time": -1}]}, "abc"),
        ({"products": [{"product_id": "a", "min_stock": 9, "max_stock": 5}, {"product_id": "b", "max_stock": 0}]}, "a"),
        ({"products": [{"product_id": "a", "pack_size": 10, "buying_unit": "box", "buying_unit_size": 4}]}, "a"),
        ({"components": [{"product_id": "a", "component_id": "b", "quantity": -1}]}, "a"),
        (
            {
                "products": [{"product_id": "b", "unit_cost": 10}],
                "price_breaks": [{"product_id": "b", "min_units": 5, "unit_cost": 0.9}],
            },
            "b",
        ),
        (
            {
                "products": [{"product_id": "a", "supplier": "X"}, {"product_id": "b", "supplier": "Y"}],
                "suppliers": [{"supplier": "X", "currency": "USD"}],
            },
            "a",
        ),
        ({"suppliers": [{"supplier": "Unused", "lead_time": -1}]}, ""),
    ],
)  # fmt: skip
def test_what_cannot_be_used_touches_only_its_own_lines(given, touched):
    assert faults(**given) == {(name, "unusable_terms") for name in touched}


@pytest.mark.parametrize(
    ("stock", "touched"),
    [
        (counts(("a", 5), ("a", 9), ("b", 5), ("c", 0), ("c", 0)), ""),
        (counts(("a", 5), ("a", 5), ("b", 5)), "a"),
        (counts(("a", 5), ("b", 5), ("a", 4), ("b", 3)), "ab"),
        ([*counts(("a", 5)), counts(("a", 4))[0] | {"file": "older.csv"}], "a"),
    ],
)
def test_bins_add_up_but_copies_and_second_counts_do_not(stock, touched):
    assert faults(stock=stock) == {(name, "stock_repeated") for name in touched}


def test_the_record_leaves_out_one_huge_sale():
    sales = np.array(
        [[10.0] * 27 + [900, 20, 10], [np.nan] * 26 + [5, 5, 0, 0], [7] * 27 + [0] * 3]
    )
    record = record_of(sales, np.array([3, 2, 60]), Calendar(52))
    assert record["most_sold"].to_list() == [50, 10, 378]
    assert record.select("largest_lately", "is_young", "is_steady", "quiet_periods").rows() == [
        (900, False, True, 0),
        (5, True, False, 2),
        (7, False, True, 3),
    ]


def test_a_series_has_one_row_for_each_finding():
    rows = pl.DataFrame(
        {"finding": "x", "series_index": 0, "reason": ["A.", "B.", None], "detail": ["b", "a", "c"]}
    )
    assert gathered([rows]).select("reason", "detail").rows() == [("A. B.", "a; b")]


def test_a_store_whose_warehouse_is_unknown_does_not_turn_to_a_supplier():
    found = faults(stores=[{"store_id": "A", "supplied_by": "Dpeot"}])
    assert found == {(name, "unknown_warehouses") for name in "abc"}


def test_a_barcode_that_excel_rounded_is_not_ordered():
    network = network_of([{"4.00638E+12": 1}, {"4006381333931": 1}])
    found = gathered(unusable(network, terms_of(network), NO_BAD_PLANS))
    assert found.select("series_index", "finding").rows() == [(0, "unusable_terms")]


def delivery(**keys):
    return {"store_id": "A", "date": day(3), "units": 40, **keys}


@pytest.mark.parametrize(
    ("given", "touched"),
    [
        ({"deliveries": [delivery(product_id="7")]}, {0}),
        ({"deliveries": [delivery(product_id="P1")]}, {1}),
        ({"deliveries": [delivery(product_id="P-10", store_id="A.")]}, {2}),
        ({"deliveries": [delivery(product_id="P-10", store_id=None)]}, {2}),
        ({"deliveries": [delivery(product_id="P-10", store_id="Depot")]}, {2}),
        ({"deliveries": [delivery(product_id="P-10", store_id="B")], "stores": [{"store_id": "B"}]}, set()),
        ({"deliveries": [delivery(product_id="7", date=day(-9)), delivery(product_id="P-100")]}, set()),
        ({"deliveries": [delivery(product_id="7")], "products": [{"product_id": "7"}, {"product_id": "007"}]}, set()),
        ({"products": [{"product_id": "7", "pack_size": 12}]}, {0}),
        ({"stock": counts(("7", 5))}, {0}),
        ({"sent_orders": [delivery(product_id="7", order_number="1", ordered_on=day(0), expected_on=day(9))]}, {0}),
        ({"products": [{"product_id": "007", "supplier": "Zeta Ltd."}], "suppliers": [{"supplier": "Zeta Ltd"}]}, {0}),
    ],
)  # fmt: skip
def test_a_row_that_just_misses_a_line_withholds_it(given, touched):
    network = network_of([{"007": 1}, {"P-01": 1}, {"P-10": 1}], **given)
    found = gathered(astray(network, terms_of(network), sent_of(network)))
    assert set(found["series_index"]) == touched


@pytest.mark.parametrize(
    ("lift", "target", "is_doubted"), [(0, 2000, True), (1600, 2000, False), (20_000, 20_400, True)]
)
def test_a_promotion_explains_a_large_order_but_not_one_of_any_size(lift, target, is_doubted):
    """It sells 100 a week, so plans may add 800 in four weeks, and the limit is 2.5 * (400 + 800 + 100) + 12."""
    line = dict.fromkeys(KEYS, "a") | dict.fromkeys(("receipt_place", "largest_override"))
    line |= dict.fromkeys(("is_young", "has_odd_sales", "is_steady"), False)
    line |= dict.fromkeys(("series_index", "on_hand", "on_order"), 0)
    line |= dict.fromkeys(
        ("order_up_to", "needed_units", "expected_demand", "model_demand", "overridden_demand"),
        target,
    )
    line |= {"most_sold": 400, "most_lately": 400, "largest_sale": 100, "largest_lately": 100}
    line |= {"believed_lift": lift, "protection_interval": 4, "lead_days": [14]}
    assert len(_too_much(pl.DataFrame([line]))) == is_doubted


def test_stock_of_what_sold_only_in_a_part_of_a_week_is_not_called_unmatched():
    network = network_of([{"a": 1}], stock=counts(("a", 5), ("early", 5), ("typo", 5)))
    sold = pl.DataFrame({"store_id": "A", "product_id": "early", "last_sold_on": day(-212)})
    unplaced = replace(network, sold_in_part_periods=sold).unplaced_stock
    assert unplaced.select("product_id", "last_sold_on").rows() == [
        ("early", day(-212)),
        ("typo", None),
    ]


@pytest.mark.parametrize(
    ("first", "second", "is_repeat"),
    [
        ({}, {}, True),
        ({"order_number": "1"}, {"order_number": "1", "date": day(9), "file": "newer.csv"}, True),
        ({"order_number": "1"}, {"order_number": "2"}, False),
        ({"order_number": "1"}, {"order_number": "1", "date": day(9)}, False),
        ({}, {"units": 41}, False),
    ],
)
def test_a_delivery_that_is_listed_twice_withholds_its_line(first, second, is_repeat):
    found = faults(deliveries=[delivery(product_id="a") | each for each in (first, second)])
    assert found == ({("a", "stock_repeated")} if is_repeat else set())


def receipts(days):
    return [
        {"product_id": "a", "ordered_on": day(-30 * n), "received_on": day(-30 * n + days)}
        for n in range(1, 7)
    ]


def sent(ordered, expected):
    return [
        delivery(
            product_id="a", order_number="1", ordered_on=day(ordered), expected_on=day(expected)
        )
    ]


def closure(first, last):
    return [{"supplier": "X", "start_date": day(first), "end_date": day(last)}]


@pytest.mark.parametrize(
    ("name", "right", "wrong"),
    [
        (
            "deliveries",
            [delivery(product_id="a", date=day(200))],
            [delivery(product_id="a", date=day(368))],
        ),
        ("sent_orders", sent(5, 19), sent(120, 134)),
        ("sent_orders", sent(0, 200), sent(0, 379)),
        ("supplier_closures", closure(-500, -9) + closure(10, 90), closure(10, 385)),
        ("receipts", receipts(2), receipts(0)),
    ],
)
def test_a_date_that_cannot_be_right_withholds_its_line(name, right, wrong):
    for rows, touched in ((right, []), (wrong, [0])):
        network = network_of(
            [{"a": 1}, {"b": 1}], products=[{"product_id": "a", "supplier": "X"}], **{name: rows}
        )
        keys = network.points.select("series_index", *KEYS)
        positions = with_places(positions_in(network), network).join(keys, "series_index")
        found = misdated(network, positions.with_columns(past_sales=130), sent_of(network))
        assert gathered(found)["series_index"].to_list() == touched
