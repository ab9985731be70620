"""Plans and signals, as one row for each date, scope and name."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import date
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from duckdb import DuckDBPyConnection

from shelfcast.core.fiscal import FiscalYears
from shelfcast.core.hierarchy import KEYS
from shelfcast.errors import UserError, unknown
from shelfcast.inputs.retail_periods import are_edges
from shelfcast.inputs.rows import LoadedSheet
from shelfcast.inputs.schema import plain_name
from shelfcast.inputs.trends import is_trends, signal_name, stitch
from shelfcast.inputs.values import Column
from shelfcast.runtime.sql import literal
from shelfcast.settings import DriverOptions, SignalOptions

EXTRA_COLUMNS = {
    "name": "varchar",
    "value": "double",
    "row_grain": "varchar",
    "aggregate": "varchar",
    "delay_days": "integer",
    "ends_on": "date",
}
SPECIAL_NAMES = {plain_name(n): n for n in ("price", "base_price", "is_open", "in_stock")}
#: A cautious guess at how long after its period a FRED figure comes out.
FRED_DELAY_DAYS = {"day": 7, "week": 14, "month": 45, "quarter": 60, "year": 270}
ACCUMULATING = {
    "rain", "rainfall", "showers", "snow", "snowfall", "precipitation", "sunshine", "evapotranspiration",
}  # fmt: skip
MAX_DRIVERS = 100
LONGEST_GRAIN_DAYS = 92


def driver_rows(
    session: DuckDBPyConnection,
    sheets: Sequence[LoadedSheet],
    options: Mapping[str, DriverOptions],
    fiscal: FiscalYears | None,
) -> str:
    pairs = [(sheet, column) for sheet in sheets for column in sheet.rest.values()]
    # Scenarios share the plans' options, and need not have every plan.
    if sheets[0].input_name != "scenarios":
        _check_options(sheets, options)
    pairs = [pair for pair in pairs if not _options_for(*pair, options).ignore]
    spellings: dict[str, str] = dict(SPECIAL_NAMES)
    names = [
        spellings.setdefault(plain_name(name), name)
        for name in (signal_name(sheet.sheet, column.name) for sheet, column in pairs)
    ]
    if len(set(names)) > MAX_DRIVERS:
        raise UserError(
            f"{sheets[0].sheet.file}: the {sheets[0].input_name} have {len(set(names))} numeric "
            f"columns; the limit is {MAX_DRIVERS}. Remove some, or set ignore in their options."
        )
    stamps = {sheet.query: _stamps(session, sheet) for sheet in sheets}
    queries = []
    for name in dict.fromkeys(names):
        same = [pair for pair, other in zip(pairs, names, strict=True) if other == name]
        pooled = {day for sheet, _ in same for day in stamps[sheet.query]}
        for (sheet, column), (factor, after) in zip(same, stitch(session, same), strict=True):
            given = _options_for(sheet, column, options)
            timing = _timing(
                session, sheet, column, name, given, stamps[sheet.query], pooled, fiscal
            )
            extra = {
                "name": literal(name),
                "value": f"{column.value} * {factor}",
                "row_grain": timing.row_grain,
                "aggregate": literal(given.aggregate or default_aggregate(name)),
                "delay_days": str(timing.delay_days),
                "ends_on": timing.ends_on,
            }
            day = sheet.named["date"].value
            scope = {key: literal(value) for key in KEYS if (value := getattr(given, key))}
            is_new = f"coalesce({day} > '{after}', true)" if after else "true"
            # In a plan, a row with no mark says that there is none. In a scenario it says nothing.
            has_value = (
                "true" if column.mark and sheet.input_name == "plans" else f"not {column.is_blank}"
            )
            where = f"(flaw is not null or {has_value}) and {is_new}"
            queries.append(sheet.select(extra, scope, checked=(column,), where=where))
    return " union all ".join(queries)


class _Timing(NamedTuple):
    #: SQL for what a row covers, and for its last day where the grain cannot say.
    row_grain: str
    ends_on: str
    delay_days: int


def _timing(
    session: DuckDBPyConnection,
    sheet: LoadedSheet,
    column: Column,
    name: str,
    given: DriverOptions,
    own_days: list[date],
    days_in_all_files: set[date],
    fiscal: FiscalYears | None,
) -> _Timing:
    grain = given.grain or detect_grain(
        own_days if len(own_days) >= 3 else days_in_all_files, fiscal
    )
    if grain != "day" and _lists_only_closures(session, sheet, column, name):
        grain = given.grain
    day, row_grain, ends_on = sheet.named["date"].value, grain, "null::date"
    if is_trends(sheet.sheet) and detect_grain(days_in_all_files) in ("week", None):
        row_grain, ends_on = "week", f"{day} + 6"
    if not given.grain and (months := _months_covered(own_days)):
        grain, ends_on = "year", f"last_day({day} + interval {months - 1} month)"
    stated = literal(row_grain) if row_grain else "null"
    covers = f"coalesce({sheet.named['date'].covers}, {stated})"
    return _Timing(covers, ends_on, _delay(sheet, given, grain))


def detect_grain(days: Collection[date], fiscal: FiscalYears | None = None) -> str | None:
    """What one row covers, judged by how the dates fall. None means: as a row of sales does."""
    if len(days) < 3:
        return None
    if min(later - earlier for earlier, later in pairwise(sorted(days))).days > LONGEST_GRAIN_DAYS:
        return "day" if len({day.weekday() for day in days}) > 1 else None
    if fiscal and are_edges(days, fiscal.starts_period):
        return "month"
    if are_edges(days, lambda day: day.day == 1):
        month = "calendar_month" if fiscal else "month"
        return "quarter" if len({day.month % 3 for day in days}) == 1 else month
    return "week" if len({day.weekday() for day in days}) == 1 else "day"


def _months_covered(days: Sequence[date]) -> int | None:
    """For yearly and half-yearly figures, which are stamped with their first day."""
    gaps = {12 * (b.year - a.year) + b.month - a.month for a, b in pairwise(sorted(days))}
    are_starts = all(day.day == 1 and day.month in (1, 7) for day in days)
    return min(min(gaps), 12) if gaps and are_starts else None


def default_aggregate(name: str) -> str:
    """Weather has its own rules; everything else is averaged."""
    # Open-Meteo ends a daily figure's name with how it was made, and then its unit.
    if made := re.search(r"_(max|min|sum|mean) \(.*\)$", name):
        return made[1]
    words = set(re.split(r"[^a-z]+", name.casefold()))
    if words & {"depth", "probability", "height"}:
        return "max" if "max" in words else "mean"
    for extreme in ("max", "min"):
        if (extreme in words and words & {"temperature", "temp", "wind"}) or f"t{extreme}" in words:
            return extreme
    if "gusts" in words or {"weather", "code"} <= words:
        return "max"
    return "sum" if words & ACCUMULATING else "mean"


def _delay(sheet: LoadedSheet, given: DriverOptions, grain: str | None) -> int:
    if isinstance(given, SignalOptions) and given.delay_days is not None:
        return given.delay_days
    is_fred = sheet.sheet.origin == "fred" and not set(sheet.named) & set(KEYS)
    return FRED_DELAY_DAYS[(grain or "month").removeprefix("calendar_")] if is_fred else 0


def _lists_only_closures(
    session: DuckDBPyConnection, sheet: LoadedSheet, column: Column, name: str
) -> bool:
    """A list of closed Sundays falls on one weekday, but does not close whole weeks."""
    if name not in ("is_open", "in_stock"):
        return False
    query = f"select max({column.value}) = 0 from {sheet.source(column)}"
    return bool(session.execute(query).fetchall()[0][0])


def _stamps(session: DuckDBPyConnection, sheet: LoadedSheet) -> list[date]:
    query = f"select distinct date from ({sheet.dates})"
    return [stamp for (stamp,) in session.execute(query).fetchall() if isinstance(stamp, date)]


def _labels(sheet: LoadedSheet, column: Column) -> Iterator[str]:
    """What an option may be filed under, from the widest to the narrowest."""
    path = Path(sheet.sheet.file)
    yield from (path.name.partition(".")[0], path.name)
    if column.mark:
        yield column.name.removesuffix(f": {column.mark}")
    yield column.name


def _options_for(
    sheet: LoadedSheet, column: Column, options: Mapping[str, DriverOptions]
) -> DriverOptions:
    by_label = {plain_name(label): given for label, given in options.items()}
    merged: dict[str, object] = {}
    for label in _labels(sheet, column):
        if given := by_label.get(plain_name(label)):
            merged.update(given.model_dump(exclude_unset=True))
    return SignalOptions.model_validate(merged)


def _check_options(sheets: Sequence[LoadedSheet], options: Mapping[str, DriverOptions]) -> None:
    labels = {
        plain_name(label): label
        for sheet in sheets
        for column in sheet.rest.values()
        for label in _labels(sheet, column)
    }
    for label in options:
        if plain_name(label) not in labels:
            setting = sheets[0].input_name.removesuffix("s") + "_options"
            wrong = unknown("a file or a numeric column", label, labels.values())
            raise UserError(f"Setting {setting}: {wrong}")
