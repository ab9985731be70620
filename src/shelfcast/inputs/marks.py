"""Columns of plans and signals that are not numbers: marks such as `x`, keys, and plain text."""

import re
from collections.abc import Collection, Iterator
from dataclasses import replace

from duckdb import DuckDBPyConnection

from shelfcast.core.hierarchy import KEYS
from shelfcast.errors import UserError
from shelfcast.inputs import numbers, values
from shelfcast.inputs.drivers import SPECIAL_NAMES
from shelfcast.inputs.rows import LoadedSheet
from shelfcast.inputs.schema import plain_name
from shelfcast.inputs.sheet import Remark
from shelfcast.inputs.values import Column

#: A column with more kinds of mark than this holds notes.
MOST_MARKS = 12
ENDING = "(id|code|no|nr|num|number|name)?"
KEY_NAMES = {
    "store_id": re.compile(f"(store|shop|branch|outlet|site|location|filiale){ENDING}"),
    "product_id": re.compile(f"(product|item|sku|upc|ean|gtin|barcode|article|artikel){ENDING}"),
    "category": re.compile(f"(category|department|dept|productgroup){ENDING}"),
    "region": re.compile(f"(region|state|province){ENDING}"),
}


def sort_out_columns(
    session: DuckDBPyConnection, sheet: LoadedSheet, kept: Collection[str]
) -> Iterator[Remark]:
    """Leaves in `sheet.rest` only what can be a driver. The user has said that `kept` are not keys."""
    for title, column in list(sheet.rest.items()):
        key = next(
            (key for key, names in KEY_NAMES.items() if names.fullmatch(plain_name(title))), None
        )
        if key and title not in kept:
            del sheet.rest[title]
            yield _of_key(session, sheet, column, key)
        elif not values.is_numeric(session, column) and plain_name(title) not in SPECIAL_NAMES:
            del sheet.rest[title]
            flags = _flags(session, column) if sheet.input_name != "signals" else {}
            sheet.rest |= flags
            if flags:
                yield Remark(
                    None, f"Column {title!r} holds marks, and became the flags {', '.join(flags)}."
                )
            else:
                yield Remark(None, f"Column {title!r} is not numeric and is not used.")
    if not sheet.rest:
        raise UserError(
            f"{sheet.sheet.file} has no numeric or yes/no column. Its columns are: "
            f"{', '.join(sheet.sheet.header)}. Add one, such as promo with 1 or 0."
        )


def _of_key(session: DuckDBPyConnection, sheet: LoadedSheet, column: Column, key: str) -> Remark:
    if key in sheet.named:
        return Remark(None, f"Column {column.name!r} looks like a second {key}, and is not used.")
    scope = ", ".join(sheet.named[name].cell for name in ("date", *KEYS) if name in sheet.named)
    tells_apart = (
        f"select 1 from ({sheet.query}) group by {scope} having count(distinct {column.cell}) > 1"
    )
    fix = f'columns: {{{sheet.input_name}: {{{key}: "{column.name}"}}}}'
    if session.execute(f"{tells_apart} limit 1").fetchall():
        raise UserError(
            f"{sheet.sheet.file} has rows that only the column {column.name!r} tells apart, but that is "
            f"not one of the keys, so they would be pooled. If it holds your {key}, say so with {fix}. "
            f'Otherwise split the file, or pool them with {{"{column.name}": null}} there.'
        )
    return Remark(
        "unmapped_keys",
        f"Column {column.name!r} is ignored, so every row applies to every {key}. Use {fix}.",
    )


def _flags(session: DuckDBPyConnection, column: Column) -> dict[str, Column]:
    as_text = replace(column, kind="text", texts=[])
    values.collect_texts(session, as_text)
    kinds = f"select distinct lower(value) from {as_text.lookup} order by 1 limit {MOST_MARKS + 20}"
    marks = [
        mark
        for (mark,) in session.execute(kinds).fetchall()
        if mark not in numbers.MISSING and "0" not in numbers.readings(mark).values()
    ]
    if len(marks) > MOST_MARKS or not column.is_parsed:
        return {}
    names = {mark: f"{column.name}: {mark}" for mark in marks}
    return {name: replace(as_text, name=name, mark=mark) for mark, name in names.items()}
