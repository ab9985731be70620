"""Today is day 1, a Monday. An order takes two weeks."""

import polars as pl
import pytest
from networks import WEEKS, day, network_of, positions_in, sent_of, table

from shelfcast.orders.gate.changes import with_facts
from shelfcast.orders.gate.found import gathered
from shelfcast.orders.gate.open_orders import open_order_faults
from shelfcast.orders.sent.lines import STORED
from shelfcast.orders.sent.numbers import with_numbers
from shelfcast.orders.sent.reviews import with_commitments

OURS = "240701-0123456789AB"
PRODUCTS = [
    {"product_id": name, "supplier": supplier} for name, supplier in zip("abc", "XXY", strict=True)
]


def line(product="a", units=100, sent=-6, due=8, **more):
    keys = {"store_id": "A", "product_id": product, "order_number": "PO1"}
    return keys | {"units": units, "ordered_on": day(sent), "expected_on": due and day(due)} | more


def shop(*sent, on_order=None, on_hand=50, **given):
    stock = [
        {"store_id": "A", "product_id": name, "on_hand": on_hand, "on_order": on_order}
        for name in "abc"
    ]
    given = {"stock": stock, "products": PRODUCTS} | given
    return network_of([{name: 1} for name in "abc"], sent_orders=sent, **given)


def published(sent=1, **quantities):
    run = {"run_id": "r", "origin": WEEKS[-1], "made_at": day(sent), "last_sale_on": day(sent - 1)}
    order = {
        "order_date": day(sent),
        "arrives_on": day(sent + 14),
        "document": OURS,
        "on_hand": 50,
        "on_order": 0,
    }
    return [
        run
        | order
        | {"series_id": name, "quantity": units, "order_quantity": units, "order_up_to": 50 + units}
        for name, units in quantities.items()
    ]


def on_order(network, **given):
    return positions_in(network, sent_of(network, **given))["on_order"][0]


def last_count(units, sold=10):
    return [
        {"series_index": 0, "earlier_origin": WEEKS[-2], "earlier_units": units, "sold_since": sold}
    ]


@pytest.mark.parametrize(
    ("lines", "listed", "expected"),
    [
        ([line()], None, 100),
        ([line(due=None)], None, 100),
        ([line()], 100, 100),
        ([line()], 40, 40),  # the rest has come
        ([line()], 0, 100),  # it cannot be among none
        ([line(), line(sent=0, due=15, units=70, order_number="PO2")], 100, 170),
        ([line(sent=1, due=15)], 30, 130),
        ([line(sent=1, due=15)], 100, 100),  # keyed in, and the stock exported again
        ([line(sent=-20, due=-6)], None, 0),
        ([line(sent=-20, due=-6, status="Late")], None, 100),
        ([line(sent=-20, due=-6, status="late")], 100, 100),
        ([line(status="Cancelled")], None, 0),
        ([line(status="Draft")], None, 0),
        ([line(status="Fully received")], None, 0),
        ([line(status="Part-received", received_units=60)], None, 40),
        ([line(), line()], None, 100),
        ([line(), line(file="copy.csv")], None, 100),
        ([line(), line(units=20)], None, 120),
        ([line(order_number=OURS), line(sent=-5, file="erp.csv", received_units=30)], None, 70),
    ],
)
def test_a_sent_line_is_on_order_exactly_once(lines, listed, expected):
    assert on_order(shop(*lines, on_order=listed)) == expected


def test_the_same_units_as_were_on_order_before_it_was_sent_are_not_that_order():
    before = [row | {"on_order": 100} for row in published(a=100)]
    assert (
        on_order(shop(line(sent=1, due=15, order_number=OURS), on_order=100), published=before)
        == 200
    )


def test_a_delivery_that_lists_it_is_not_added_to():
    coming = [{"store_id": "A", "product_id": "a", "date": day(9), "units": 100}]
    assert on_order(shop(line(), deliveries=coming)) == 100


def test_a_receipt_that_names_it_reduces_it_and_teaches_its_lead_time():
    receipts = [{"order_number": "PO1", "product_id": "a", "received_on": day(-2), "units": 75}]
    network = shop(line(supplier="X"), receipts=receipts)
    assert on_order(network) == 25
    assert network.files.receipts.select("supplier", "days_taken").rows() == [("X", 4)]


@pytest.mark.parametrize(
    ("due", "on_hand", "state"),
    [
        (-3, 140, "received"),
        (-3, 40, "overdue"),
        (3, 140, "received"),
        (3, 40, "due"),
        (9, 40, "sent"),
    ],
)
def test_the_counts_tell_whether_it_has_come(due, on_hand, state):
    sent = sent_of(shop(line(sent=-13, due=due), on_hand=on_hand), last=last_count(50))
    assert sent["state"].to_list() == [state]


def stored_after(network, **given):
    return sent_of(network, **given).select(list(STORED)).to_dicts()


def test_one_arrival_is_not_put_down_to_a_second_order_by_ordering_again():
    lines = line(sent=-13, due=-3), line(order_number="PO2")
    stored = stored_after(shop(*lines, on_hand=140), last=last_count(50))
    assert on_order(shop(*lines, on_hand=140, stored=stored), last=last_count(50)) == 100


def test_it_survives_its_file_and_follows_a_later_edit():
    stored = stored_after(shop(line(), line("b")))
    assert on_order(shop(stored=stored)) == 100
    assert on_order(shop(line(units=60), stored=stored)) == 60
    assert on_order(shop(line("b"), stored=stored)) == 0


@pytest.mark.parametrize("number", [OURS, "ERP-7"])
def test_edits_are_found_against_the_order_that_it_answers(number):
    lines = [
        line(name, units, 1, 15, order_number=number) for name, units in (("a", 170), ("c", 5))
    ]
    sent = sent_of(shop(*lines), published(a=130, b=40))
    assert sent.select("line_id", "recommended_quantity", "units").sort("line_id").rows() == [
        ("a", 130, 170),
        ("b", 40, 0),
        ("c", 0, 5),
    ]


def commitments(network, earlier):
    sent, plans = sent_of(network, earlier), table("published").select(planned_until="origin")
    trusted = table("published").select("series_id", past_sales_now="quantity")
    network.points.insert_column(0, pl.Series("planned_lift", [0.0] * 3))
    positions = with_facts(positions_in(network, sent), network, trusted, plans)
    return with_commitments(positions, sent, table("published", earlier), network)


@pytest.mark.parametrize(
    ("terms", "resumes"),
    [({}, 8), ({"review_period": 4}, 29), ({"review_period": 1, "order_days": "Mon, Thu"}, 2)],
)
def test_the_whole_supplier_waits_for_its_next_review(terms, resumes):
    network = shop(line(sent=1, due=15, order_number=OURS), suppliers=[{"supplier": "X", **terms}])
    found = commitments(network, published(a=100, b=40))
    assert found["resumes_on"].to_list() == [day(resumes), day(resumes), None]
    assert found["forgone_units"].to_list() == [0, 40, 0]


def test_a_small_order_by_hand_is_not_the_review():
    found = commitments(shop(line("b", 3, sent=1, due=15)), published(a=100))
    assert found["resumes_on"].to_list() == [None, day(8), None]


def test_a_cancelled_order_is_offered_again():
    network = shop(line(sent=1, due=15, order_number=OURS, status="cancelled"))
    assert commitments(network, published(a=100, b=40))["resumes_on"].null_count() == 3


def test_other_suppliers_stand_as_they_were_published():
    found = commitments(shop(settings={"order_only": {"supplier": "Y"}}), published(a=100, c=9))
    assert found["standing_units"].to_list() == [100, 0, None]


def faults(network, earlier=()):
    found = open_order_faults(sent_of(network, earlier), table("published", earlier), network)
    return gathered(found).select("series_index", "finding").rows()


@pytest.mark.parametrize(
    ("given", "sent", "is_withheld"),
    [
        ({}, -6, True),
        ({}, 1, False),
        ({}, -14, False),
        ({"on_order": 0}, -6, False),
        ({"deliveries": [{"outcome": "notice"}]}, -6, False),
    ],
)
def test_with_no_word_an_earlier_order_that_may_be_coming_withholds_its_line(
    given, sent, is_withheld
):
    assert (
        faults(shop(**given), published(sent, a=100)) == [(0, "open_orders_unknown")] * is_withheld
    )


@pytest.mark.parametrize(
    "lines",
    [
        [line(status="ask Sales")],
        [line(status="partial")],
        [line(), line(units=90, file="copy.csv")],
        [line("A1", order_number=OURS)],
    ],
)
def test_a_line_that_cannot_be_understood_withholds_its_series(lines):
    assert faults(shop(*lines), published(-6, a=100)) == [(0, "unusable_terms")]


def test_a_number_stands_for_one_order():
    def number(taken=(), **changes):
        row = {
            "series_index": 0,
            "series_id": "a",
            "store_id": "A",
            "supplier": "X",
            "order_date": day(1),
        }
        row |= {"order_quantity": 5.0, "transfer_quantity": 5.0, "unit_cost": 2.0} | changes
        lines = pl.DataFrame([row]).with_columns(supplied_by=pl.lit(None, pl.String))
        return with_numbers(lines, pl.DataFrame({"order_number": list(taken)}))["order_number"][0]

    changes = {
        "series_id": "b",
        "store_id": "B",
        "supplier": "Y",
        "order_date": day(2),
        "order_quantity": 6.0,
    }
    others = [number(**{name: value}) for name, value in changes.items()]
    assert number() == number()
    assert len({number(), number(taken=[number()]), *others}) == 7
