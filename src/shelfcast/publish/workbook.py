"""The buyer's own workbook: a sheet for each supplier, with the stock beside each order."""

import re
from collections.abc import Iterator
from itertools import groupby, islice
from pathlib import Path

from xlsxwriter import Workbook

from shelfcast.publish.cells import DAY, MONEY, TEXT, UNITS, workbook, write_cell
from shelfcast.publish.documents import caution
from shelfcast.publish.marts import Marts, Row
from shelfcast.publish.order_lines import ORDER_LINES
from shelfcast.settings import Settings

FILE = "purchase_orders.xlsx"
WITHHELD = "Withheld - do not send"
#: Excel's limits. One row is the header.
ROWS_PER_SHEET, NAME_LENGTH = 1_048_575, 31
#: What Excel forbids in a sheet's name.
FORBIDDEN = re.compile(r"[\[\]:*?/\\\x00-\x1f]")
FIGURES = {
    "order_quantity": UNITS, "pack_size": UNITS, "packs": UNITS, "unit_cost": MONEY,
    "order_value": MONEY, "arrives_on": DAY, "on_hand": UNITS, "on_order": UNITS, "runs_out_in": DAY,
    "order_date": DAY, "order_number": TEXT,
}  # fmt: skip
WHY_WITHHELD = {"withheld_reason": TEXT, "withheld_quantity": UNITS, "to_release": TEXT}
WIDTHS = {"withheld_reason": 120, "to_release": 120}


def write(marts: Marts, settings: Settings, path: Path) -> None:
    keys = list(dict.fromkeys(settings.series_keys))
    [counts] = marts.rows(f"select count(columns('_name$')) from {ORDER_LINES}")
    texts = dict.fromkeys(["supplier", *keys, *filter(counts.get, counts)], TEXT)
    columns = texts | FIGURES
    in_order = f"order by supplier nulls last, {', '.join(keys)}"
    withheld = marts.stream(f"""
        select *, '{WITHHELD}' as sheet from {ORDER_LINES} where withheld_for is not null {in_order}
    """)
    orders = f"""
        select *, supplier as sheet
        from {ORDER_LINES} where is_bought {in_order}
    """
    taken: set[str] = set()
    with workbook(path) as book:
        if note := caution(marts, settings):
            _write_sheet(
                book, "Synthetic demo" if settings.is_demo else "Old orders", {note: TEXT}, []
            )
        # First, so that nobody takes the other sheets for all that is needed.
        for name, rows in _sheets(withheld, taken):
            _write_sheet(book, name, texts | WHY_WITHHELD, rows)
        for name, rows in _sheets(marts.stream(orders), taken):
            _write_sheet(book, name, columns, rows)
        if not book.worksheets():
            _write_sheet(book, "Nothing to order", columns, [])


def sheet_name(supplier: str | None, taken: set[str]) -> str:
    """One that Excel allows, and that is not in `taken` in any case. It is added there."""
    plain = FORBIDDEN.sub(" ", supplier or "No supplier")
    name, number = _shortened(plain, NAME_LENGTH), 1
    # Excel keeps the name History for itself.
    while name.lower() in {*taken, "history"}:
        number += 1
        name = _shortened(plain, NAME_LENGTH - len(f" ({number})")) + f" ({number})"
    taken.add(name.lower())
    return name


def _shortened(name: str, length: int) -> str:
    """Excel counts UTF-16 units, and lets no name begin or end with an apostrophe."""
    cut = name.encode("utf-16-le")[: 2 * length].decode("utf-16-le", errors="ignore")
    return cut.strip("' ") or "Supplier"


def _sheets(orders: Iterator[Row], taken: set[str]) -> Iterator[tuple[str, list[Row]]]:
    for supplier, own in groupby(orders, key=lambda order: order["sheet"]):
        while rows := list(islice(own, ROWS_PER_SHEET)):
            yield sheet_name(supplier, taken), rows


def _write_sheet(book: Workbook, name: str, columns: dict[str, str], rows: list[Row]) -> None:
    sheet, bold = book.add_worksheet(name), book.add_format({"bold": True, "bottom": 1})
    sheet.freeze_panes(1, 0)
    for place, (column, number_format) in enumerate(columns.items()):
        style = book.add_format({"num_format": number_format})
        sheet.set_column(place, place, WIDTHS.get(column, 22 if number_format == TEXT else 15))
        sheet.write_string(0, place, column, bold)
        for line, row in enumerate(rows, 1):
            write_cell(sheet, line, place, row[column], style)
