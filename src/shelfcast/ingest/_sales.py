"""What is particular to sales: launch-relative sheets, and dates far from all the others."""

import re
from collections.abc import Sequence
from datetime import date
from itertools import pairwise
from statistics import median

from duckdb import DuckDBPyConnection

from shelfcast.errors import UserError
from shelfcast.ingest.calendars import check_not_retail_periods
from shelfcast.ingest.rows import LoadedSheet
from shelfcast.ingest.schema import INPUTS, MAX_SPAN_YEARS
from shelfcast.settings import Settings
from shelfcast.sql import literal

STRAY_GAP_DAYS = 45
STRAY_GAP_IN_USUAL_GAPS = 10
EARLY_GAP_DAYS = 300
STRAY_SHARE = 0.01


def sales_rows(
    session: DuckDBPyConnection, sheets: Sequence[LoadedSheet], settings: Settings
) -> str:
    _check_exclusions(sheets, settings)
    rows = " union all ".join(query for sheet in sheets for query in _queries(sheet, settings))
    # Counting dates needs no other column, unless weeks after a release are among them.
    dates = " union all ".join(sheet.dates for sheet in sheets)
    if any(sheet.launch_weeks for sheet in sheets):
        dates = rows
    days = session.execute(
        f"select date, count(*) from ({dates}) where date is not null group by 1 order by 1"
    ).fetchall()
    if not days:
        return rows
    first, last = main_span(days, settings.as_of)
    files = sheets[0].sheet.file + (" and the files beside it" if len(sheets) > 1 else "")
    if settings.sales_grain != "day":
        check_not_retail_periods([day for day, _ in days], files)
    if settings.as_of and settings.as_of < first:
        raise UserError(
            f"Setting as_of is {settings.as_of}, before the first sale in {files} ({first}). "
            "Move it later, or remove it."
        )
    end = settings.as_of or last
    if (end - first).days > MAX_SPAN_YEARS * 366:
        raise UserError(
            f"The sales in {files} run from {first} to {end}; the limit is {MAX_SPAN_YEARS} years. "
            "Correct the wrong dates, or check date_format and as_of."
        )
    age = (date.today() - last).days
    if settings.max_data_age_days is not None and age > settings.max_data_age_days:
        raise UserError(
            f"The newest sale in {files} is from {last}, {age} days ago, and max_data_age_days is "
            f"{settings.max_data_age_days}. Check that the latest export has arrived."
        )
    if (first, last) == (days[0][0], days[-1][0]):
        return rows
    stray = f"outcome = 'read' and date not between '{first}' and '{last}'"
    return f"""
        select * replace (
            case when {stray} then 'rejected' else outcome end as outcome,
            case
                when {stray} then 'date ' || date || ' is far from the other sales, {first} to {last}'
                    || if(date > '{last}', '; if it is real, set as_of', '')
                else problem
            end as problem
        )
        from ({rows})
    """


def main_span(days: Sequence[tuple[date, int]], as_of: date | None) -> tuple[date, date]:
    """The first and last real day of sales: a few lines beyond a long silence are mistakes."""
    gaps = [(later - earlier).days for (earlier, _), (later, _) in pairwise(days)]
    if len(gaps) < 2:
        return days[0][0], days[-1][0]
    silence = max(STRAY_GAP_DAYS, STRAY_GAP_IN_USUAL_GAPS * median(gaps))
    islands = [[days[0]]]
    for gap, day in zip(gaps, days[1:], strict=True):
        if gap > silence:
            islands.append([])
        islands[-1].append(day)
    few = max(STRAY_SHARE * sum(lines for _, lines in days), 1)
    real = [
        island for island in islands if sum(lines for _, lines in island) > few and len(island) > 1
    ] or islands
    # A few early lines, such as a trial opening, do little harm unless they are most of a year adrift.
    first = real[0][0][0]
    for earlier, _ in reversed(days):
        if 0 < (first - earlier).days <= EARLY_GAP_DAYS:
            first = earlier
    vouched = [day for day, _ in days if as_of and day <= as_of]
    return first, max([real[-1][-1][0], *vouched])


def compact(rows: str, other_files: Sequence[str], sheets: Sequence[LoadedSheet]) -> str:
    """Writing is most of the cost of a large input, and it grows with the columns and their text."""
    files = ", ".join(
        map(literal, dict.fromkeys([*(sheet.sheet.file for sheet in sheets), *other_files]))
    )
    present = _present(sheets)
    columns = ", ".join(name for name in INPUTS["sales"].columns if name in present)
    return f"""
        select file::enum({files}) as file, line,
            outcome::enum('read', 'rejected', 'skipped', 'notice', 'warning', 'error') as outcome,
            problem, content, {columns}
        from ({rows})
    """


def _present(sheets: Sequence[LoadedSheet]) -> set[str]:
    names = {name for sheet in sheets for name in (*sheet.named, *sheet.layout.constants)}
    if any(sheet.launch_weeks for sheet in sheets):
        names |= {"units", "release_date"}
    return names


def _check_exclusions(sheets: Sequence[LoadedSheet], settings: Settings) -> None:
    """A rule with no column to act on would exclude nothing, and say nothing."""
    present = _present(sheets)
    for setting, is_set, columns in (
        ("exclude_channels", settings.exclude_channels, ["channel"]),
        ("max_order_value", settings.max_order_value is not None, ["revenue", "price"]),
    ):
        if is_set and present.isdisjoint(columns):
            raise UserError(
                f"Setting {setting} needs a {columns[0]} column, which {sheets[0].sheet.file} lacks. "
                "Name it in the columns setting, or remove the rule."
            )


def _queries(sheet: LoadedSheet, settings: Settings) -> list[str]:
    if sheet.launch_weeks:
        release = sheet.named["date"].value
        return [
            sheet.select(
                {},
                {"date": f"{release} + {7 * week}", "release_date": release, "units": column.value},
                checked=(column,),
                where=f"not {column.is_blank}",
            )
            for week, column in sheet.launch_weeks.items()
        ]
    needed: tuple[str, ...] = ("order_id",) if settings.measure == "orders" else (settings.measure,)
    if settings.measure == "revenue" and "revenue" not in sheet.named:
        needed = ("units", "price")
    return [sheet.select({}, _discount(sheet), needed=needed)]


def _discount(sheet: LoadedSheet) -> dict[str, str]:
    """In money, with its line's sign, so that it shrinks the line toward zero however it was written."""
    if not {"units", "price", "line_discount"} <= sheet.named.keys():
        return {}
    units, price, discount = (sheet.named[name] for name in ("units", "price", "line_discount"))
    line, size = f"({units.value} * {price.value})", f"abs({discount.value})"
    amount = f"if({discount.is_percentage}, {size} * abs({line}), {size})"
    if re.search(r"(?i)%|pct|percent", sheet.sheet.header[sheet.layout.found["line_discount"]]):
        amount = f"if({discount.is_percentage} or {size} < 1, {size}, {size} / 100) * abs({line})"
    return {
        "line_discount": f"if({size} is null, null, sign({line}) * least({amount}, abs({line})))"
    }
