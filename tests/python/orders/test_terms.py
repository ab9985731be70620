import pytest
from networks import day, network_of

from shelfcast.orders.cells import weekdays_in
from shelfcast.orders.terms import terms_of

EACH_ALONE = [{name: 1} for name in "abcd"]


def test_a_stock_row_wins_over_the_product_over_the_supplier_over_the_setting():
    network = network_of(
        EACH_ALONE,
        {"lead_time": 1},
        stock=[{"store_id": "A", "product_id": "a", "on_hand": 0, "lead_time": 4}],
        products=[
            {"product_id": name, "supplier": "Acme", "lead_time": weeks}
            for name, weeks in (("a", 3), ("b", 3), ("c", None))
        ],
        suppliers=[{"supplier": "Acme", "lead_time_days": 14}],
    )
    assert terms_of(network)["stated_lead_time_days"].to_list() == [28, 21, 14, 7]


def test_a_series_of_many_products_has_the_longest_wait_the_mean_cost_and_no_pack():
    products = [
        {"product_id": "a", "lead_time": 1, "unit_cost": 1, "pack_size": 6, "supplier": "Acme"},
        {"product_id": "b", "lead_time": 5, "unit_cost": 5, "pack_size": 6, "supplier": "Other"},
    ]
    terms = terms_of(network_of([{"a": 30, "b": 10}], products=products))
    assert terms.select("lead_time", "unit_cost", "pack_size", "supplier").row() == (5, 2, 1, None)


@pytest.mark.parametrize(("receipts", "days"), [(5, {7}), (6, {10, 20})])
def test_six_receipts_replace_the_stated_lead_time(receipts, days):
    received = [
        {
            "product_id": "a",
            "ordered_on": day(-30 * n),
            "received_on": day(-30 * n + 10 + n % 2 * 10),
        }
        for n in range(1, receipts + 1)
    ]
    network = network_of(
        [{"a": 1}], products=[{"product_id": "a", "lead_time_days": 7}], receipts=received
    )
    assert set(terms_of(network)["lead_days"][0]) == days


@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("Mon, Thu", [0, 3]),
        ("fri - mon", [0, 4, 5, 6]),
        ("Weekdays", [0, 1, 2, 3, 4]),
        ("T", None),
        ("soon", None),
    ],
)
def test_order_days(text, days):
    assert weekdays_in(text) == days


def test_a_last_remainder_does_not_set_the_lead_time():
    received = [
        {
            "product_id": "a",
            "ordered_on": day(-80 - 30 * n),
            "received_on": day(-80 - 30 * n + took),
            "units": units,
        }
        for n in range(8)
        for took, units in ((14, 139), (63, 1))
    ]
    assert set(terms_of(network_of([{"a": 1}], receipts=received))["lead_days"][0]) == {14}


def test_a_product_that_has_ended_sets_no_terms():
    products = [
        {"product_id": "a", "lead_time": 1, "supplier": "Acme"},
        {"product_id": "b", "lead_time": 9, "supplier": "Gone", "discontinued_on": day(-300)},
    ]
    assert terms_of(network_of([{"a": 1, "b": 9}], products=products)).select(
        "lead_time", "supplier"
    ).row() == (1, "Acme")


def test_costs_come_from_what_was_given_and_say_when_they_are_not_money():
    products = [
        {"product_id": "a", "unit_cost": 10.4, "unit_price": 15.4},
        {"product_id": "b", "unit_cost": 10.4, "unit_price": 8, "holding_cost": 2},
    ]
    terms = terms_of(network_of(EACH_ALONE[:3], products=products))
    assert terms.select("shortage_cost", "holding_cost", "capacity").rows()[:2] == [
        (5, 0.05, 0),
        (0, 2, 10),
    ]
    assert (
        terms["has_shortage_cost"].to_list()
        == terms["has_holding_cost"].to_list()
        == [True, True, False]
    )


@pytest.mark.parametrize(
    ("settings", "levels"), [({}, [None, 0.95, 0.95]), ({"service_level": 0.9}, [0.9] * 3)]
)
def test_fresh_goods_with_a_margin_go_by_cost_unless_a_level_is_asked_for(settings, levels):
    products = [
        {"product_id": name, "unit_cost": 1, "unit_price": price, "shelf_life_days": days}
        for name, price, days in (("a", 2, 5), ("b", None, 5), ("c", 2, 700))
    ]
    assert (
        terms_of(network_of(EACH_ALONE[:3], settings, products=products))["service_level"].to_list()
        == levels
    )
