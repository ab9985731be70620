"""`shelfcast inspect`: reads a file as a build would, and says what it found."""

import codecs
import json
from collections.abc import Iterator, Sequence
from dataclasses import replace

import duckdb

from shelfcast.errors import UserError
from shelfcast.ingest.layout import expected_names
from shelfcast.ingest.read import load_sheet, settle_values
from shelfcast.ingest.rows import LoadedSheet
from shelfcast.ingest.schema import INPUTS, plain_name
from shelfcast.ingest.sources import open_sheets
from shelfcast.settings import InputSource

#: What exports call each column, the likeliest first. These only suggest; a build never guesses.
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


def inspect(source: InputSource, name: str) -> Iterator[str]:
    try:
        codecs.lookup(source.encoding or "utf-8")
    except LookupError:
        raise UserError(
            f"{source.encoding!r} is not an encoding. Use a name like utf-8 or cp1252."
        ) from None
    aliases = {plain_name(alias) for names in ALIASES.values() for alias in names.split(",")}
    with duckdb.connect() as session:
        sheets = open_sheets(session, name, source, None, expected_names(name, {}) | aliases)
        for number, sheet in enumerate(sheets):
            mapping = suggest_mapping(name, sheet.header)
            yield f"{sheet.file}, read as {name}"
            yield from (f"  {fact}: {value}" for fact, value in sheet.facts.items())
            present = {*map(plain_name, sheet.header), *mapping}
            measure = "revenue" if "revenue" in present and "units" not in present else "units"
            if mapping or measure != "units":
                yield "Suggested settings:"
                yield from [f"  measure: {measure}"] * (measure != "units")
            if mapping:
                yield f"  columns:\n    {name}:"
                yield from (
                    f"      {ours}: {json.dumps(theirs, ensure_ascii=False)}"
                    for ours, theirs in mapping.items()
                )
            loaded = load_sheet(session, name, sheet, mapping, measure, f"sheet_{number}")
            others, loaded = list(loaded.rest), replace(loaded, rest={})
            settle_values(session, [loaded], source)
            yield from _describe(session, loaded, (measure,) if name == "sales" else ())
            if others:
                yield f"Other columns, taken as {INPUTS[name].rest}: {', '.join(others)}"


def _describe(
    session: duckdb.DuckDBPyConnection, sheet: LoadedSheet, needed: tuple[str, ...]
) -> Iterator[str]:
    rows = session.sql(sheet.select({}, needed=needed))
    counts = rows.aggregate("outcome, count(*)").order("1").fetchall()
    yield "Rows: " + (", ".join(f"{count:,} {outcome}" for outcome, count in counts) or "none")
    read = rows.filter("outcome = 'read'")
    for name, column in sheet.named.items():
        total = f"sum({name}::decimal(18, 4))::double" if column.kind == "number" else "null"
        [(low, high, distinct, amount)] = read.aggregate(
            f"min({name}), max({name}), count(distinct {name}), {total}"
        ).fetchall()
        facts = (
            f"{distinct:,} values, {low!r} to {high!r}"
            if column.kind == "text"
            else f"{low} to {high}"
        )
        yield f"  {name} ({column.kind}): {facts}" + (
            "" if amount is None else f", total {amount:,}"
        )
    for line, problem in (
        rows.filter("outcome = 'rejected'")
        .order("line")
        .select("line, problem")
        .limit(5)
        .fetchall()
    ):
        yield f"  rejected line {line}: {problem}"
