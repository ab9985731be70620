"""The readers with the arguments of 446fbad too, when a file held one sheet and `expected` was a set."""

import tempfile
from collections.abc import Iterator, Mapping, Sequence, Set
from datetime import date
from pathlib import Path
from typing import Any

from shelfcast.cli._samples import Sample
from shelfcast.cli._vocabulary import words_for
from shelfcast.cli.guessing import Guess, Guesser
from shelfcast.ingest import _sales, _text_files, _workbooks
from shelfcast.ingest._retail_periods import check_calendar
from shelfcast.ingest.header import Expected
from shelfcast.ingest.rows import LoadedSheet
from shelfcast.ingest.schema import INPUTS, plain_name
from shelfcast.ingest.sheet import Sheet

#: What exports call each column, the likeliest first, as that release knew them.
ALIASES = {
    "date": "created at, sold at, order date, sale date, transaction date, invoice date, "
    "week end date, timestamp, datetime, datum, fecha, time, day, week, month, observation date",
    "store_id": "store, store number, store num, store code, store name, location, shop, branch, outlet, site, filiale",
    "product_id": "sku, lineitem sku, upc, ean, item number, item id, stock code, "
    "product, item, lineitem name, artikel",
    "category": "category name, product category, product type, department, dept, family, warengruppe",
    "channel": "sales channel, source",
    "region": "state, province, area",
    "units": "quantity, qty, lineitem quantity, units sold, quantity sold, bottles sold, pieces, menge",
    "revenue": "net sales, sales, sale dollars, spend, amount, line total, turnover, gross sales, umsatz",
    "price": "unit price, lineitem price",
    "line_discount": "lineitem discount",
    "order_id": "order, order number, transaction id, receipt, invoice, invoice no",
    "status": "financial status, order status",
    "on_hand": "stock, quantity, qty, inventory",
}  # fmt: skip


def suggest_mapping(name: str, header: Sequence[str]) -> dict[str, str]:
    titles = {plain_name(title): title.strip() for title in header}
    free = {
        plain: title
        for plain, title in titles.items()
        if plain not in map(plain_name, INPUTS[name].columns)
    }
    mapping = {}
    for column in INPUTS[name].columns:
        aliases = map(plain_name, ALIASES.get(column, "").split(","))
        if plain_name(column) not in titles and (
            alias := next((a for a in aliases if a and a in free), None)
        ):
            mapping[column] = free.pop(alias)
    # Shopify calls the order number Name. Without it, later lines lose their store and status.
    if mapping.get("units") == "Lineitem quantity" and "name" in free:
        mapping.setdefault("order_id", free["name"])
    return mapping


def open_text(
    path: Path,
    encoding: str | None = None,
    expected: Expected | Set[str] = frozenset(),
    scratch: Path = Path(),
    *,
    given: str | None = None,
) -> Sheet | Iterator[Sheet]:
    sheets = _text_files.open_text(path, given or encoding, _with_kinds(expected), scratch)
    if isinstance(expected, Mapping):
        return sheets
    first: Sheet = next(sheets)
    return first


def open_workbook(
    path: Path, name: str | None, expected: Expected | Set[str], scratch: Path | None = None
) -> Sheet | Iterator[Sheet]:
    if scratch is not None:
        return _workbooks.open_workbook(path, name, _with_kinds(expected), scratch)
    with tempfile.TemporaryDirectory() as folder:
        return next(_workbooks.open_workbook(path, name, _with_kinds(expected), Path(folder)))


def compact(
    rows: str, other_files: Sequence[Any] = (), sheets: Sequence[LoadedSheet] | None = None
) -> str:
    """With two arguments, the second is the sheets."""
    if sheets is None:
        return _sales.compact(rows, [], other_files)
    return _sales.compact(rows, other_files, sheets)


def _with_kinds(expected: Expected | Set[str]) -> Expected:
    return expected if isinstance(expected, Mapping) else dict.fromkeys(expected, "text")


def check_not_retail_periods(days: Sequence[date], files: str) -> None:
    check_calendar(days, files, None)


def guess_mapping(name: str, samples: list[Sample]) -> dict[str, Guess]:
    """Only for the columns that the file does not have under their own names."""
    return Guesser(name, samples, {}).guesses


#: What exports call each column, the likeliest first.
GUESSED_ALIASES = {
    column: ", ".join(words)
    for spec in INPUTS.values()
    for column in spec.columns
    if (words := words_for(column))
}
