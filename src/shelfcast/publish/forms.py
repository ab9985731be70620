"""A purchase order or a pick list, whose totals follow a buyer's edits. inputs/order_forms.py reads it back."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from xlsxwriter import Workbook
from xlsxwriter.utility import xl_range, xl_rowcol_to_cell
from xlsxwriter.worksheet import Worksheet

from shelfcast.inputs.order_forms import (
    HEAD,
    PICK_LIST,
    PURCHASE_ORDER,
    SOURCE_LABELS,
    TITLES,
    TOTAL,
)
from shelfcast.publish.cells import DAY, MONEY, TEXT, UNITS, workbook, write_cell
from shelfcast.publish.marts import Row


class Column(NamedTuple):
    title: str
    number_format: str
    #: It names the other cells of its line, as in `{quantity}`.
    formula: str | None = None
    is_totalled: bool = False


_QUANTITIES = {
    "pack_count": Column(TITLES["pack_count"], UNITS, "={quantity}/{pack_size}", is_totalled=True),
    "pack_size": Column(TITLES["pack_size"], UNITS),
    "quantity": Column(TITLES["units"], UNITS, is_totalled=True),
}
_PRICES = {
    "price": Column("Unit cost", "#,##0.00##"),
    "value": Column("Value", MONEY, "=ROUND({quantity}*{price},2)", is_totalled=True),
}
FIGURES = {
    PURCHASE_ORDER: {"arrives_on": Column(TITLES["expected_on"], DAY)} | _QUANTITIES | _PRICES,
    PICK_LIST: _QUANTITIES,
}
#: Each is left out if no line has one.
TEXTS = {
    "product_name": "Name",
    "supplier_product_id": "Your code",
    "buying_unit": "Unit of a pack",
}
STATUSES = ["late", "part received", "received", "cancelled"]
#: The first row of the head, counted from 0.
HEAD_ROW = 2


def write_form(path: Path, lines: list[Row], keys: list[str], note: str | None) -> None:
    first = lines[0]
    title = PURCHASE_ORDER if first["kind"] == "purchase" else PICK_LIST
    head = {
        HEAD["order_number"]: first["number"],
        SOURCE_LABELS[title]: first["source"],
        HEAD["store_id"]: first["destination"],
        "Store": first["store_name"],
        "Address": first["address"],
        "Currency": first["currency"],
        HEAD["ordered_on"]: first["order_date"],
        HEAD["expected_on"]: max(line["arrives_on"] for line in lines),
    }
    head = {label: value for label, value in head.items() if value}
    texts = {key: TITLES[key] for key in keys} | TEXTS
    columns = {
        name: Column(each, TEXT)
        for name, each in texts.items()
        if any(line[name] for line in lines)
    }
    columns |= FIGURES[title]
    with workbook(path, is_small=True) as book:
        form = _Form(book, book.add_worksheet(title), columns, lines, HEAD_ROW + len(head) + 1)
        form.write(0, 0, title, bold=True, font_size=16)
        form.write(1, 0, note, bold=True)
        form.write_head(head)
        for place, name in enumerate(columns):
            form.write_column(place, name)
        form.write_margin()
        form.sheet.repeat_rows(form.top)
        form.sheet.print_area(0, 0, form.total_row, len(columns) - 1)
        form.sheet.fit_to_pages(1, 0)
        if columns.keys() & TEXTS:
            form.sheet.set_landscape()


@dataclass(frozen=True)
class _Form:
    book: Workbook
    sheet: Worksheet
    columns: dict[str, Column]
    lines: Sequence[Row]
    #: The row of the titles.
    top: int

    @property
    def total_row(self) -> int:
        """There is a blank row above it, so that a line which is inserted anywhere is within the sums."""
        return self.top + len(self.lines) + 2

    def write(
        self, row: int, place: int, value: object, formula: str | None = None, **look: Any
    ) -> None:
        write_cell(self.sheet, row, place, value, self.book.add_format(look), formula)

    def write_head(self, head: dict[str, object]) -> None:
        for row, (label, value) in enumerate(head.items(), HEAD_ROW):
            follows_lines = label == HEAD["expected_on"] and "arrives_on" in self.columns
            formula = f"=MAX({self._whole('arrives_on')})" if follows_lines else None
            self.write(row, 0, label, bold=True)
            self.write(row, 1, value, formula, num_format=DAY, align="left")

    def write_column(self, place: int, name: str) -> None:
        column, values = self.columns[name], [line[name] for line in self.lines]
        is_text = column.number_format == TEXT
        look = {"num_format": column.number_format, "align": "left" if is_text else "right"}
        style, widest = self.book.add_format(look), max(len(str(each)) for each in values) * is_text
        self.sheet.set_column(place, place, min(max(widest + 2, 13), 60), style)
        self.write(self.top, place, column.title, bold=True, bottom=1, **look)
        for row, value in enumerate(values, self.top + 1):
            formula = column.formula and column.formula.format_map(self._cells(row))
            write_cell(self.sheet, row, place, value, style, formula)
        if not place:
            self.write(self.total_row, place, TOTAL, bold=True, top=1)
        elif column.is_totalled and None not in values:
            total = round(sum(values), 6)
            self.write(
                self.total_row, place, total, f"=SUM({self._whole(name)})", bold=True, top=1, **look
            )
        if column.formula:
            refusal = {"error_message": "This follows the Quantity. Change that instead."}
            self._allow(
                self.top + 1,
                self.total_row - 2,
                place,
                validate="custom",
                value="=FALSE",
                **refusal,
            )

    def write_margin(self) -> None:
        """For what the buyer learns after sending. It is not printed."""
        place = len(self.columns) + 1
        self.sheet.set_column(place, place + 1, 14)
        self.write(HEAD_ROW, place, HEAD["status"], bold=True, font_color="gray")
        self.write(
            self.top, place, TITLES["received_units"], bold=True, bottom=1, font_color="gray"
        )
        self._allow(HEAD_ROW, HEAD_ROW, place + 1, validate="list", source=STATUSES)

    def _allow(self, first: int, last: int, place: int, **rule: object) -> None:
        self.sheet.data_validation(first, place, last, place, rule)

    def _cells(self, row: int) -> dict[str, str]:
        return {name: xl_rowcol_to_cell(row, place) for place, name in enumerate(self.columns)}

    def _whole(self, name: str) -> str:
        place = list(self.columns).index(name)
        return str(xl_range(self.top, place, self.total_row - 1, place))
