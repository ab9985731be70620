"""What leaves the buyer's desk: purchase orders, pick lists, and a flat file for an ERP. None shows our stock."""

import csv
import re
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from itertools import groupby
from operator import itemgetter
from pathlib import Path

from shelfcast.inputs.order_forms import KEY_TITLES
from shelfcast.publish.forms import write_form
from shelfcast.publish.marts import Marts, Row
from shelfcast.publish.order_lines import ORDER_LINES
from shelfcast.settings import Settings

PURCHASE_ORDERS, PICK_LISTS, FLAT_FILE = "purchase_orders", "pick_lists", "order_lines.csv"
#: Each file's name ends in its number: a date, and twelve characters.
OWN_DOCUMENTS = f"*{'[0-9]' * 6}-{'?' * 12}.xlsx"
#: A spreadsheet would run a cell that starts with one of these.
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
#: Two names of this many letters, at four bytes each, still fit in a file's name.
NAME_LENGTH = 24
SYNTHETIC = "Synthetic demo data. Do not send."
#: An order is old if its date is this long ago. Monthly sales may take a month more to come.
OLD_ORDER = timedelta(days=14)

#: Every line to be bought or moved. The lines of one warehouse and store are one pick list.
_LINES = f"""select * rename (units_in_pack as pack_size) from (
    select
        if(is_bought, 'purchase', 'transfer') as kind,
        order_number as number,
        if(is_bought, supplier, supplied_by) as source,
        store_id as destination,
        region, channel, category, product_id, order_date, arrives_on,
        if(is_bought, order_quantity, transfer_quantity) as quantity,
        if(is_bought and buying_unit_size != 1, buying_unit_size, pack_size) as units_in_pack,
        round(quantity / units_in_pack) as pack_count,
        -- An order is in its supplier's money.
        if(is_bought, round(unit_cost / coalesce(exchange_rate, 1), 6), null) as price,
        if(exchange_rate is null and is_bought, order_value, round(round(quantity * price, 8), 2)) as value,
        if(is_bought, currency, null) as currency,
        if(is_bought, supplier_product_id, null) as supplier_product_id,
        if(is_bought and (buying_unit_size is distinct from 1 or pack_size = 1), buying_unit, null) as buying_unit,
        product_name, store_name, address
    from {ORDER_LINES} left join (select store_id, address from {{dim_stores}}) using (store_id)
    where is_bought or transfer_quantity > 0

    union all by name

    select 'transfer' as kind, order_number as number, from_store_id as source, to_store_id as destination,
        region, channel, category, product_id, order_date, arrives_on, units as quantity, 1 as units_in_pack,
        units as pack_count, product_name, store_name, address
    from {{fct_store_transfers}}
    join (select series_id as to_series_id, product_name, store_name from {{dim_series_groups}}) using (to_series_id)
    left join (select store_id as to_store_id, address from {{dim_stores}}) using (to_store_id)
) order by kind, source, destination, number, region, channel, category, product_id
"""
#: The flat file has each of these only if some line does.
_IF_ANY = ("currency", "product_name", "store_name", "supplier_product_id", "buying_unit")


FOLDERS = {"purchase": PURCHASE_ORDERS, "transfer": PICK_LISTS}


def write_documents(marts: Marts, settings: Settings, folder: Path) -> None:
    keys = [key for key in KEY_TITLES if key in settings.series_keys]
    note = caution(marts, settings)
    for name in FOLDERS.values():
        (folder / name).mkdir()
    for _, group in groupby(marts.stream(_LINES), itemgetter("kind", "number")):
        lines = list(group)
        # With no supplier there is nobody to send it to. The workbook and the flat file have those lines.
        if lines[0]["source"] is not None:
            write_form(folder / path_of(lines[0]), lines, keys, note)
    [counts] = marts.rows(f"select count(columns({list(_IF_ANY)})) from ({_LINES})")
    further = [name for name in _IF_ANY if counts[name]]
    _write_flat(folder / FLAT_FILE, marts.stream(_LINES), keys, further, note)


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


def paths_of_documents(marts: Marts) -> dict[str, str]:
    """By their numbers."""
    heads = marts.rows(
        f"select distinct kind, number, source, destination from ({_LINES}) where source is not null"
    )
    return {head["number"]: path_of(head) for head in heads}


def path_of(line: Row) -> str:
    """Within a published release. The number makes it unique, so the names need only be safe."""
    names = (
        re.sub(r"[\W_]+", " ", name or "")[:NAME_LENGTH].strip()
        for name in (line["source"], line["destination"])
    )
    name = " ".join(filter(None, [" to ".join(filter(None, names)), line["number"]]))
    return f"{FOLDERS[line['kind']]}/{name}.xlsx"


def _write_flat(
    path: Path, lines: Iterator[Row], keys: list[str], further: list[str], note: str | None
) -> None:
    columns = ["kind", "number", "order_date", "arrives_on", "source", "destination", *keys]
    columns += ["quantity", "pack_size", "price", "value", *further]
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
