"""A table that the report's script can filter, sort and total."""

from collections.abc import Mapping
from typing import Any, Literal

from shelfcast.publish.marts import Marts

#: A table holds its first rows up to this many, and says so if there are more.
MOST_ROWS = 10_000
#: Far more decimals than are shown, so that the script's rounding is the only one that counts.
DECIMALS = 6
#: `series` links to the row's series, and `file` to its `path`.
#: `units`, `exact`, `money`, `change` and `gain` are totalled. A `gain` is a change in money.
Kind = Literal[
    "series", "file", "code", "text", "words", "date", "units", "exact", "money", "change", "gain", "level", "percent",
    "growth",
]  # fmt: skip
Table = dict[str, Any]


def table(
    marts: Marts,
    query: str,
    order: str,
    columns: Mapping[str, tuple[str, Kind]],
    choices: tuple[str, ...] = (),
) -> Table:
    """`columns` have a title and a kind. `choices` are those that a list lets the reader filter by."""
    extra = {"series": ["series_id"], "file": ["path"]}
    keys = [*columns, *(key for _, kind in columns.values() for key in extra.get(kind, []))]
    rows = marts.rows(f"select {', '.join(keys)} from ({query}) order by {order} limit {MOST_ROWS}")
    count = (
        len(rows)
        if len(rows) < MOST_ROWS
        else marts.rows(f"select count(*) as count from ({query})")[0]["count"]
    )
    # A column with nothing in it, such as a value with no costs given, would only take up room.
    shown = [
        {"key": key, "title": title, "kind": kind, "isChoice": key in choices}
        for key, (title, kind) in columns.items()
        if any(row[key] is not None for row in rows)
    ]
    return {"columns": shown, "keys": keys, "rows": rows, "count": count}


def compact(whole: Table) -> Table:
    """With each row as a list in the order of `keys`."""

    def short(value: object) -> object:
        return round(value, DECIMALS) if isinstance(value, float) else value

    return whole | {"rows": [[short(row[key]) for key in whole["keys"]] for row in whole["rows"]]}
