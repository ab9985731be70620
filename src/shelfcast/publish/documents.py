"""What leaves the buyer's desk: purchase orders, pick lists, and a flat file for an ERP. None shows our stock."""

import csv
import re
from collections.abc import Iterator, Mapping
from datetime import UTC, datetime, timedelta
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import NamedTuple

from shelfcast.publish.cells import DAY, MONEY, TEXT, UNITS, workbook, write_cell
from shelfcast.publish.marts import Marts, Row
from shelfcast.publish.order_lines import ORDER_LINES
from shelfcast.settings import Settings

PURCHASE_ORDERS, PICK_LISTS, FLAT_FILE = "purchase_orders", "pick_lists", "order_lines.csv"
#: Each file's name ends in its number: a date, and twelve characters.
OWN_DOCUMENTS = f"*{'[0-9]' * 6}-{'?' * 12}.xlsx"
KEY_TITLES = {
    "region": "Region",
    "channel": "Channel",
    "category": "Category",
    "product_id": "Product",
}
#: A spreadsheet would run a cell that starts with one of these.
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
#: Two names of this many letters, at four bytes each, still fit in a file's name.
NAME_LENGTH = 24
SYNTHETIC = "Synthetic demo data. Do not send."
#: An order is old if its date is this long ago. Monthly sales may take a month more to come.
OLD_ORDER = timedelta(days=14)

#: Every line to be bought or moved. The lines of one warehouse and store are one pick list.
_LINES = f"""
    select
        if(is_bought, 'purchase', 'transfer') as kind,
        if(
            is_bought, order_number,
            strftime(order_date, '%y%m%d-T') || upper(md5(to_json([supplied_by, store_id]))[:11])
        ) as number,
        if(is_bought, supplier, supplied_by) as source,
        store_id as destination,
        region, channel, category, product_id, order_date, arrives_on,
        if(is_bought, order_quantity, transfer_quantity) as quantity,
        pack_size as pack_size,
        round(quantity / pack_size) as pack_count,
        if(is_bought, round(unit_cost, 4), null) as price,
        if(is_bought, order_value, null) as value
    from {ORDER_LINES}
    where is_bought or transfer_quantity > 0
    order by kind, source, destination, number, region, channel, category, product_id
"""


class Form(NamedTuple):
    title: str
    folder: str
    source: str
    #: Its columns after the keys: a title and a number format for each.
    figures: Mapping[str, tuple[str, str]]


_QUANTITIES = {
    "pack_count": ("Packs", UNITS),
    "pack_size": ("Pack size", UNITS),
    "quantity": ("Quantity", UNITS),
}
_PRICES = {"price": ("Unit cost", "#,##0.00##"), "value": ("Value", MONEY)}
FORMS = {
    "purchase": Form(
        "Purchase order",
        PURCHASE_ORDERS,
        "Supplier",
        {"arrives_on": ("Deliver by", DAY)} | _QUANTITIES | _PRICES,
    ),
    "transfer": Form("Pick list", PICK_LISTS, "Warehouse", _QUANTITIES),
}


def write_documents(marts: Marts, settings: Settings, folder: Path) -> None:
    keys = [key for key in KEY_TITLES if key in settings.series_keys]
    note = caution(marts, settings)
    for form in FORMS.values():
        (folder / form.folder).mkdir()
    for _, group in groupby(marts.stream(_LINES), itemgetter("kind", "number")):
        lines = list(group)
        # With no supplier there is nobody to send it to. The workbook and the flat file have those lines.
        if lines[0]["source"] is not None:
            _write_form(folder / path_of(lines[0]), lines, keys, note)
    _write_flat(folder / FLAT_FILE, marts.stream(_LINES), keys, note)


def caution(marts: Marts, settings: Settings) -> str | None:
    """What every order has to say on its face, if anything."""
    if settings.is_demo:
        return SYNTHETIC
    [found] = marts.rows(f"select max(order_date) as day from ({_LINES})")
    if found["day"] and (age := datetime.now(UTC).date() - found["day"]) > OLD_ORDER + timedelta(
        31
    ) * (settings.grain == "month"):
        return f"This was due to be sent by {found['day']}, {age.days:,} days before it was made from old sales."
    return None


def paths_of_documents(marts: Marts) -> dict[tuple[str, str | None, str | None], str]:
    """By their kind, source and destination."""
    heads = marts.rows(
        f"select distinct kind, number, source, destination from ({_LINES}) where source is not null"
    )
    return {(head["kind"], head["source"], head["destination"]): path_of(head) for head in heads}


def path_of(line: Row) -> str:
    """Within a published release. The number makes it unique, so the names need only be safe."""
    names = (
        re.sub(r"[\W_]+", " ", name or "")[:NAME_LENGTH].strip()
        for name in (line["source"], line["destination"])
    )
    name = " ".join(filter(None, [" to ".join(filter(None, names)), line["number"]]))
    return f"{FORMS[line['kind']].folder}/{name}.xlsx"


def _write_form(path: Path, lines: list[Row], keys: list[str], note: str | None) -> None:
    first, form = lines[0], FORMS[lines[0]["kind"]]
    columns = {key: (KEY_TITLES[key], TEXT) for key in keys} | dict(form.figures)
    head = {
        "Number": first["number"],
        form.source: first["source"],
        "Deliver to": first["destination"],
        "Date": first["order_date"],
        "Deliver by": max(line["arrives_on"] for line in lines),
    }
    with workbook(path, is_small=True) as book:
        sheet, top = book.add_worksheet(form.title), len(head) + 3
        bold, left = (
            book.add_format({"bold": True}),
            book.add_format({"num_format": DAY, "align": "left"}),
        )
        sheet.write_string(0, 0, form.title, book.add_format({"bold": True, "font_size": 16}))
        write_cell(sheet, 1, 0, note, bold)
        for line, (label, value) in enumerate(head.items(), 2):
            write_cell(sheet, line, 0, label if value else None, bold)
            write_cell(sheet, line, 1, value, left)

        for place, (column, (title, number_format)) in enumerate(columns.items()):
            look = {
                "num_format": number_format,
                "align": "left" if number_format == TEXT else "right",
            }
            values = [line[column] for line in lines]
            widest = max(len(str(each)) for each in values) if number_format == TEXT else 0
            sheet.set_column(place, place, min(max(widest + 2, 13), 60))
            write_cell(
                sheet, top, place, title, book.add_format(look | {"bold": True, "bottom": 1})
            )
            style = book.add_format(look)
            for line, value in enumerate(values, top + 1):
                write_cell(sheet, line, place, value, style)
            total = _total(column, values) if place else "Total"
            write_cell(
                sheet,
                top + len(lines) + 1,
                place,
                total,
                book.add_format(look | {"bold": True, "top": 1}),
            )
        sheet.repeat_rows(top)
        sheet.fit_to_pages(1, 0)


def _total(column: str, values: list[float | None]) -> float | None:
    """None unless the column adds up and every line has a figure."""
    known = [value for value in values if value is not None]
    is_summed = column in ("pack_count", "quantity", "value") and len(known) == len(values)
    return round(sum(known), 6) if is_summed else None


def _write_flat(path: Path, lines: Iterator[Row], keys: list[str], note: str | None) -> None:
    columns = ["kind", "number", "order_date", "arrives_on", "source", "destination", *keys]
    columns += ["quantity", "pack_size", "price", "value"]
    if note:
        columns, lines = [*columns, "note"], (line | {"note": note} for line in lines)
    with path.open("w", encoding="utf-8", newline="") as file:
        rows = csv.writer(file)
        rows.writerow(columns)
        rows.writerows([_plain(line[column]) for column in columns] for line in lines)


def _plain(value: object) -> object:
    if isinstance(value, str) and value.startswith(FORMULA_STARTS):
        return f"'{value}"
    return int(value) if isinstance(value, float) and value.is_integer() else value
