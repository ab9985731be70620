"""Reads Shelfcast's own purchase orders and pick lists, as a buyer has left them."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import Any
from zipfile import BadZipFile

from duckdb import DuckDBPyConnection

from shelfcast.errors import UserError
from shelfcast.inputs.cells import text_of
from shelfcast.inputs.sheet import NumberedRow, Sheet, load_rows

PURCHASE_ORDER, PICK_LIST = "Purchase order", "Pick list"
#: The labels above the lines, and the titles of the lines' columns, by what they hold.
HEAD = {
    "order_number": "Number",
    "store_id": "Deliver to",
    "ordered_on": "Date",
    "expected_on": "Deliver by",
    "status": "Status",
}
SOURCE_LABELS = {PURCHASE_ORDER: "Supplier", PICK_LIST: "From"}
KEY_TITLES = {
    "region": "Region",
    "channel": "Channel",
    "category": "Category",
    "product_id": "Product",
}
TITLES = KEY_TITLES | {
    "expected_on": "Deliver by",
    "pack_count": "Packs",
    "pack_size": "Pack size",
    "units": "Quantity",
    "received_units": "Received",
    "status": "Status",
}
TOTAL = "Total"
COLUMNS = [*HEAD, "supplier", *KEY_TITLES, "units", "received_units"]
#: A form of a hundred thousand lines is smaller than this. A larger workbook is an export.
MOST_BYTES = 10_000_000


def rows_of_form(path: Path, label: str) -> list[NumberedRow]:
    """With COLUMNS, and then `label`. It is empty if the file is no such form."""
    if path.suffix.lower() not in (".xlsx", ".xlsm") or path.stat().st_size > MOST_BYTES:
        return []
    with suppress(BadZipFile, KeyError):  # the reader of any workbook words that
        for sheet in _workbook(path).worksheets:
            form = _Form(path, sheet)
            if form.is_ours:
                return [
                    (line, [*(row.get(name, "") for name in COLUMNS), label])
                    for line, row in form.lines(label)
                ]
    return []


def sheet_of_forms(rows: Sequence[NumberedRow]) -> Sheet:
    """All as one, since a folder may hold thousands."""
    header, last = [*COLUMNS, "document"], len(COLUMNS)

    def load(session: DuckDBPyConnection, table: str, wanted: Sequence[int]) -> str:
        query = load_rows(session, table, [*wanted, last], header, rows)
        return f"select * rename (c{last} as document) from ({query})"

    return Sheet("the saved orders", header, load, file_column="document")


@dataclass(frozen=True)
class _Form:
    path: Path
    #: With its formulas, and not their results.
    sheet: Any

    @cached_property
    def head(self) -> dict[str, Any]:
        """The cell beside each label."""
        above = self.sheet.iter_rows(max_row=self.title_row - 1)
        return {
            _text(cell.value): cell.offset(column=1) for row in above for cell in row if cell.value
        }

    @cached_property
    def title_row(self) -> int:
        """0 if there is none."""
        cells = (cell for row in self.sheet.iter_rows(max_row=50) for cell in row)
        return next((cell.row for cell in cells if _text(cell.value) == TITLES["units"]), 0)

    @property
    def is_ours(self) -> bool:
        return self.title_row > 1 and not self.head.keys().isdisjoint(SOURCE_LABELS)

    def lines(self, label: str) -> Iterator[tuple[int, dict[str, str]]]:
        """The first has no keys and no units. It records the order, even if every line has been deleted."""
        names = HEAD | {"supplier": next(filter(self.head.get, SOURCE_LABELS.values()), "")}
        cells = {name: self.head.get(title) for name, title in names.items()}
        own_day = cells.pop("expected_on")
        head = {name: self._shown(cell) for name, cell in cells.items()}
        if not head["order_number"] or not head["ordered_on"]:
            raise UserError(f"{label} has lost its Number or its Date. Type it in again.")
        rows = list(self._rows())
        # The order's own day follows its lines', unless the buyer has typed another.
        days = [self._shown(cells.get("expected_on")) for _, cells in rows]
        typed_day = "" if own_day is None or _is_formula(own_day) else _text(own_day.value)
        is_redated = typed_day not in ("", max(days, default=""))
        head["expected_on"] = typed_day or max(days, default="")

        yield self.title_row, head | {"units": "0"}
        for line, cells in rows:
            typed = {name: self._shown(cell) for name, cell in cells.items() if name in COLUMNS}
            if is_redated:
                typed.pop("expected_on", None)
            filled = {name: text for name, text in typed.items() if text}
            yield line, head | filled | {"units": self._units(cells)}

    def _rows(self) -> Iterator[tuple[int, dict[str, Any]]]:
        """Lines may have been added below the total."""
        titles, *below = self.sheet.iter_rows(min_row=self.title_row)
        named = {title: name for name, title in TITLES.items()}
        for row in below:
            cells = {
                named[_text(title.value)]: cell
                for title, cell in zip(titles, row, strict=True)
                if _text(title.value) in named
            }
            is_filled = any(
                _text(cells[name].value) for name in ("units", *KEY_TITLES) if name in cells
            )
            if is_filled and _text(row[0].value) != TOTAL:
                yield row[0].row, cells

    def _units(self, cells: dict[str, Any]) -> str:
        if any(cells[name].font.strike for name in ("units", *KEY_TITLES) if name in cells):
            return "0"
        units, packs, size = (
            cells[name].value if name in cells else ""
            for name in ("units", "pack_count", "pack_size")
        )
        # The packs are a formula, so a figure there has been typed, unless no formula is left at all.
        is_typed = self._has_formulas and isinstance(packs, int | float)
        if is_typed and isinstance(size, int | float) and units != round(float(packs) * size, 6):
            return f"{packs:g} packs of {size:g}, but a quantity of {_text(units) or 'none'}"
        return self._shown(cells["units"])

    def _shown(self, cell: Any) -> str:
        """A formula with no stored result is left as it was typed, which no reader takes for a figure."""
        if cell is None:
            return ""
        result = self._results[cell.coordinate].value if _is_formula(cell) else None
        return _text(cell.value if result is None else result)

    @cached_property
    def _has_formulas(self) -> bool:
        return any(_is_formula(cell) for row in self.sheet.iter_rows() for cell in row)

    @cached_property
    def _results(self) -> Any:
        return _workbook(self.path, data_only=True)[self.sheet.title]


def _workbook(path: Path, *, data_only: bool = False) -> Any:
    import openpyxl  # only it sees a line that is struck through, and most builds have no forms

    return openpyxl.load_workbook(path, data_only=data_only)


def _is_formula(cell: Any) -> bool:
    return bool(cell.data_type == "f")


def _text(value: object) -> str:
    if isinstance(value, date):
        return f"{value:%Y-%m-%d}"
    return "" if value is None else text_of(value).strip()
