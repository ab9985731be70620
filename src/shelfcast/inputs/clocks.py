"""Puts stamps that are in UTC on the day that the shop's own clock showed."""

import re
from collections.abc import Callable
from datetime import time
from zoneinfo import available_timezones

from duckdb import DuckDBPyConnection

from shelfcast.errors import UserError, unknown
from shelfcast.inputs.rows import LoadedSheet
from shelfcast.inputs.values import Column
from shelfcast.runtime.sql import literal

ZONED = "TIMESTAMP WITH TIME ZONE"
CLOCK = r"(?i)[T\s](\d\d?):(\d\d)(?::\d\d(?:[.,]\d+)?)?\s*([ap]m)?"
IN_UTC, IN_LOCAL_TIME = rf"{CLOCK}\s*(z|utc|gmt|[+-]00:?(00)?)\s*$", rf"{CLOCK}\s*[+-](0[1-9]|1\d)"
#: A shop whose stamps all lie between these hours of UTC has the same day, unless it trades only by night.
DAYTIME = (time(7), time(21))
#: Dates that were stored as midnight in Asia or Australia have one or two times of day, from this on.
EASTERN_MIDNIGHT = time(13)


def set_clocks(
    session: DuckDBPyConnection,
    sheet: LoadedSheet,
    time_zone: str | None,
    zones_of_stores: Callable[[], dict[str, str]],
) -> None:
    """Sets `clock` and `zone` of each column of stamps in UTC. Those that are all at midnight are dates."""
    for column in sheet.named.values():
        if column.kind != "date" or not (clock := _clock_in_utc(session, column)):
            continue
        zone = literal(own) if (own := time_zone or sheet.sheet.time_zone) else "null::varchar"
        if "store_id" in sheet.named and (zones := zones_of_stores()):
            stores, theirs = (", ".join(map(literal, each)) for each in (zones, zones.values()))
            zone = f"coalesce(map([{stores}], [{theirs}])[lower({sheet.named['store_id'].text})], {zone})"
        found = session.execute(
            f"select distinct {clock}, {zone} is null from ({sheet.query})"
        ).fetchall()
        if any(each not in (None, time()) for each, _ in found):
            _check_unambiguous(
                {each for each, is_unzoned in found if each is not None and is_unzoned}, column
            )
            column.clock, column.zone = clock, f"coalesce({zone}, 'UTC')"


def checked_zone(name: str, place: str) -> str:
    if name not in (zones := available_timezones()):
        hint = unknown("a time zone", name, sorted(zones)).partition(" Choose from")[0]
        raise UserError(f"{place}: {hint} Use a name such as America/Chicago.")
    return name


def _clock_in_utc(session: DuckDBPyConnection, column: Column) -> str | None:
    """SQL for each cell's time of day, to the minute."""
    is_said = re.search(r"(?i)(?<![a-z])(utc|gmt)\W*$", column.title)
    if column.cell_type == ZONED or (is_said and column.cell_type.startswith("TIMESTAMP")):
        return f"date_trunc('minute', {column.as_stamp})::time"
    if not column.is_parsed:
        return None

    def has(pattern: str) -> bool:
        query = f"from {column.lookup} where regexp_matches(cell::varchar, ?) limit 1"
        return bool(session.execute(query, [pattern]).fetchall())

    # Beside other offsets, +00:00 is a local one, as in a British winter.
    if not (is_said or has(IN_UTC)) or has(IN_LOCAL_TIME):
        return None
    hour, minute, half = (
        f"regexp_extract({column.cell}::varchar, {literal(CLOCK)}, {part})" for part in (1, 2, 3)
    )
    hour = f"try_cast({hour} as integer)"
    of_day = f"if({half} = '', {hour}, {hour} % 12 + 12 * (lower({half}) = 'pm')::integer)"
    return f"try_cast({of_day} || ':' || {minute} as time)"


def _check_unambiguous(times: set[time], column: Column) -> None:
    first, last = DAYTIME
    if len(times) <= 2:
        last = EASTERN_MIDNIGHT
    if doubtful := sorted(each for each in times if not first <= each < last):
        raise UserError(
            f"{column.file}, column {column.title}, has stamps in UTC at such times as {doubtful[-1]:%H:%M}, so "
            "their day depends on the shop's clock. Set time_zone, such as America/Chicago or UTC, or give each "
            "store a time_zone in stores."
        )
