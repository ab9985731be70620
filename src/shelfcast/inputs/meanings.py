"""Columns that change what a quantity means. None of them is passed over in silence."""

import re
from collections.abc import Iterable, Iterator

from duckdb import DuckDBPyConnection

from shelfcast.errors import UserError
from shelfcast.inputs import numbers
from shelfcast.inputs.layers import text_at
from shelfcast.inputs.layout import ColumnMapping, Layout
from shelfcast.inputs.schema import INPUTS, plain_name
from shelfcast.inputs.sheet import Sheet
from shelfcast.inputs.sources import source_of
from shelfcast.inputs.vocabulary import rank_of, says, simplified
from shelfcast.settings import Settings

#: Our columns that do, and what other titles for them hold, besides those in the vocabulary.
TITLES = {
    "cancelled_on": r"^(date)?(cancel+(ed|ation)|void(ed)?)(at|on|date|time)?$",
    "status": "status",
    "order_discount": "^(order|total|cart)discounts?(amount)?$",
    "line_discount": "^(line|item|lineitem)?discounts?(amount|pct|percent)?$",
    "reserved": "reserved|committed|allocated",
    "on_order": "incoming|onorder|intransit|inbound",
    "received_units": "^(qty|quantity|units)?(received|delivered)(qty|quantity|units)?$",
    "cancelled_units": "^(qty|quantity|units)cancel+ed$|^cancel+ed(qty|quantity|units)$",
    "unit": "uom$|^(usage|stock|base)unit$",
}
#: No more of a column's values than this are looked at.
MOST_VALUES = 1_000


def meaning_of(title: str, input_name: str) -> str | None:
    for column, pattern in TITLES.items():
        is_named = re.search(pattern, simplified(title)) or rank_of(title, column) is not None
        if is_named and column in INPUTS[input_name].columns:
            return column
    return None


def telling(column: str, values: Iterable[str], excluded: Iterable[str]) -> Iterator[str]:
    """Those values which would change a quantity, if they stood in our column."""
    statuses = {each.strip().lower() for each in excluded}
    for value in values:
        amounts = numbers.readings(value).values()
        if column == "status":
            is_telling = (
                value.lower() in statuses
                or says(value, "cancelled")
                or rank_of(value, "draft") is not None
            )
        elif column == "unit":
            is_telling = not amounts and rank_of(value, "single") is None
        else:
            is_telling = (
                any(map(float, amounts))
                if amounts
                else column == "cancelled_on" and bool(value.strip("0-/.: "))
            )
        if is_telling and value.casefold() not in numbers.MISSING:
            yield value


def unsettled(
    name: str, sheet: Sheet, layout: Layout, mapping: ColumnMapping, ruled: Iterable[str]
) -> dict[int, str]:
    """By place, the meaning of each such column that is not read, set aside or `ruled` by keep or drop."""
    settled = {
        plain_name(each)
        for each in (*ruled, *(key for key, source in mapping.items() if source is None))
    }
    # A discount matters only where the revenue is worked out from a price.
    settled |= set() if "price" in layout.found else {"linediscount", "orderdiscount"}
    return {
        place: meaning
        for place, title in enumerate(sheet.header)
        if place not in layout.wanted and (meaning := meaning_of(title, name))
        if settled.isdisjoint(map(plain_name, (title, meaning)))
    }


def check_meanings(
    session: DuckDBPyConnection,
    name: str,
    sheet: Sheet,
    query: str,
    columns: dict[int, str],
    settings: Settings,
) -> None:
    for place, meaning in columns.items():
        for value in telling(meaning, _values(session, query, place), settings.exclude_statuses):
            title = sheet.header[place].strip()
            use = f'columns: {{{name}: {{{meaning}: "{title}"}}}}'
            if meaning == "status":
                use += f' and exclude_statuses, or with drop: {{"{title}": "{value}"}} under inputs.{name}'
            raise UserError(
                f"{sheet.file} has the column {title!r}, with values such as {value!r}. It looks like {meaning}, "
                f"which changes what its rows count for, but it is not read. Use it with {use}, or set it aside "
                f'with columns: {{{name}: {{"{title}": null}}}}.'
            )


def check_statuses(
    session: DuckDBPyConnection, sheet: Sheet, query: str, place: int, settings: Settings
) -> None:
    """A sale whose status says in other words that it was cancelled must not count unseen."""
    title, source = sheet.header[place].strip(), source_of("sales", settings)
    is_ruled = plain_name(title) in map(plain_name, [*source.keep, *source.drop])
    if is_ruled or not settings.exclude_statuses:
        return
    # Whoever took one of the usual words off the list has chosen to count it.
    settled = {
        each.strip().lower() for each in (*settings.exclude_statuses, *Settings().exclude_statuses)
    }
    for value in _values(session, query, place):
        if says(value, "cancelled") and value.lower() not in settled:
            raise UserError(
                f"{sheet.file} has lines whose {title} is {value!r}, and they would count as sold. Add that to "
                f'exclude_statuses, or list all that count with keep: {{"{title}": [...]}} under inputs.sales.'
            )


def _values(session: DuckDBPyConnection, query: str, place: int) -> list[str]:
    cells = f"(select distinct c{place} from ({query}) where flaw is null)"
    found = session.execute(f"select {text_at(place)} from {cells} order by 1 limit {MOST_VALUES}")
    return [each for (each,) in found.fetchall() if each]
