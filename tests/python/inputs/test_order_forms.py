from datetime import date

import openpyxl
import pytest
from openpyxl.styles import Font

from shelfcast.errors import UserError
from shelfcast.inputs.order_forms import COLUMNS, rows_of_form
from shelfcast.publish.forms import TEXTS, write_form

HEAD = {
    "kind": "purchase",
    "number": "N1",
    "source": "=Acme",
    "destination": "S",
    "order_date": date(2025, 3, 3),
}
LINES = [
    HEAD
    | dict.fromkeys([*TEXTS, "store_name", "address", "currency"])
    | {"product_id": name, "arrives_on": date(2025, 3, day), "quantity": units}
    | {"pack_size": 12, "pack_count": units / 12, "price": 2.5, "value": units * 2.5}
    for name, day, units in (("007", 10, 24), ("tea", 17, 120))
]


@pytest.fixture
def path(tmp_path):
    write_form(tmp_path / "order.xlsx", LINES, ["product_id"], None)
    return tmp_path / "order.xlsx"


def read(path, *columns, struck=None, data_only=False, **cells):
    """The titles are in row 9, and the columns are Product, Deliver by, Packs, Pack size and Quantity."""
    book = openpyxl.load_workbook(path, data_only=data_only)
    for address, value in cells.items():
        book.active[address] = value
    if struck:
        book.active[struck].font = Font(strike=True)
    book.save(path)
    rows = [dict(zip(COLUMNS, row, strict=False)) for _, row in rows_of_form(path, "order")[1:]]
    return [" ".join(row[name] for name in columns or ("product_id", "units")) for row in rows]


def test_the_totals_are_formulas_with_their_values_stored(path):
    formulas, values = (
        openpyxl.load_workbook(path, data_only=each).active for each in (False, True)
    )
    assert [formulas[at].value for at in ("G10", "G13")] == ["=ROUND(E10*F10,2)", "=SUM(G9:G12)"]
    assert [values[at].value for at in ("G10", "G13", "C13")] == [60, 360, 12]
    assert (formulas["B4"].value, formulas["B4"].data_type) == ("=Acme", "s")


@pytest.mark.parametrize(
    ("edits", "expected"),
    [
        ({}, ["007 24", "tea 120"]),
        ({"E11": 180}, ["007 24", "tea 180"]),
        ({"E11": 180, "data_only": True}, ["007 24", "tea 180"]),
        ({"E10": None}, ["007 ", "tea 120"]),
        ({"struck": "A10"}, ["007 0", "tea 120"]),
        ({"A12": "jam", "E12": 6, "A15": 42, "E15": " 7"}, ["007 24", "tea 120", "jam 6", "42 7"]),
        ({"C11": 15}, ["007 24", "tea 15 packs of 12, but a quantity of 120"]),
        ({"E11": "=120+60"}, ["007 24", "tea =120+60"]),
    ],
)
def test_lines_can_be_changed_struck_out_and_added(path, edits, expected):
    assert read(path, **edits) == expected


@pytest.mark.parametrize(
    ("edits", "days"),
    [({}, (10, 17)), ({"data_only": True}, (10, 17)), ({"B11": date(2025, 3, 20)}, (10, 20)),
     ({"B7": date(2025, 3, 28)}, (28, 28))],
)  # fmt: skip
def test_a_new_day_can_be_given_to_a_line_or_to_the_order(path, edits, days):
    assert read(path, "expected_on", **edits) == [f"2025-03-{day}" for day in days]


def test_the_margin_says_what_became_of_it(path):
    found = read(path, "status", "received_units", J3="part received", I11=60)
    assert found == ["part received ", "part received 60"]


def test_one_that_has_lost_its_number_is_refused(path):
    with pytest.raises(UserError, match="order has lost its Number"):
        read(path, B3=None)
