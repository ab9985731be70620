"""What is particular to sales: launch-relative sheets, stray dates and repeated lines."""

import re
from collections.abc import Callable, Sequence
from datetime import date

from duckdb import DuckDBPyConnection

from shelfcast.core.fiscal import FiscalYears
from shelfcast.errors import UserError
from shelfcast.inputs.repeats import TABLE, find_repeats
from shelfcast.inputs.retail_periods import check_calendar
from shelfcast.inputs.rows import LoadedSheet
from shelfcast.inputs.schema import INPUTS, MAX_SPAN_YEARS
from shelfcast.inputs.stray_dates import real_span
from shelfcast.inputs.values import Column
from shelfcast.runtime.sql import literal
from shelfcast.settings import Settings

#: A sales row's `fault` is the finding that it falls under, if any.
NO_FAULT = {"fault": "null::varchar"}
#: No later stage meets these columns.
FOLDED_INTO = {"cancelled_on": "status", "order_discount": "line_discount"}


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
    first, last = real_span(days, settings, date.today())
    files = sheets[0].sheet.file + (" and the files beside it" if len(sheets) > 1 else "")
    fiscal = FiscalYears.of(settings)
    # A total that is said to be a fiscal period's may be stamped with any day of it.
    if settings.sales_grain != "day" and not (fiscal and settings.sales_grain):
        check_calendar([day for day, _ in days], files, fiscal)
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
    if (first, last) != (days[0][0], days[-1][0]):
        rows = _without_strays(rows, first, last)
    return _without_repeats(rows) if find_repeats(session, sheets, rows) else rows


def _without_strays(rows: str, first: date, last: date) -> str:
    reason = f"""'date ' || date || ' is far from the other sales, {first} to {last}'
        || if(date > '{last}', '; if it is real, set as_of', '')"""
    return _marked(
        rows, f"date not between '{first}' and '{last}'", "stray_date", "'rejected'", reason
    )


def _without_repeats(rows: str) -> str:
    """A line that may be no repeat is marked, and still read."""
    joined = f"from ({rows}) left join {TABLE} using (file, line, date)"
    outcome = "if(is_certain, 'skipped', 'read')"
    marked = _marked(joined, "reason is not null", "overlapping_files", outcome, "reason")
    return f"select * exclude (is_certain, reason) from ({marked})"


def _marked(rows: str, condition: str, finding: str, outcome: str, reason: str) -> str:
    values = {"fault": literal(finding), "outcome": outcome, "problem": reason}
    replaced = (
        f"if(outcome = 'read' and {condition}, {value}, {column}) as {column}"
        for column, value in values.items()
    )
    return f"select * replace ({', '.join(replaced)}) from ({rows})"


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
            problem, columns('^(content|fault)$'), {columns}
        from ({rows})
    """


def _present(sheets: Sequence[LoadedSheet]) -> set[str]:
    names = {name for sheet in sheets for name in (*sheet.named, *sheet.layout.constants)}
    if any(sheet.launch_weeks for sheet in sheets):
        names |= {"units", "release_date"}
    return {FOLDED_INTO.get(name, name) for name in names}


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
                NO_FAULT,
                {"date": f"{release} + {7 * week}", "release_date": release, "units": column.value},
                checked=(column,),
                where=f"not {column.is_blank}",
            )
            for week, column in sheet.launch_weeks.items()
        ]
    needed: tuple[str, ...] = ("order_id",) if settings.measure == "orders" else (settings.measure,)
    if settings.measure == "revenue" and "revenue" not in sheet.named:
        needed = ("units", "price")
    return [sheet.select(NO_FAULT, _discounts(sheet) | _status(sheet, settings), needed=needed)]


def _status(sheet: LoadedSheet, settings: Settings) -> dict[str, str]:
    if "cancelled_on" not in sheet.named or not settings.exclude_statuses:
        return {}
    own = sheet.named["status"].value if "status" in sheet.named else "''"
    return {
        "status": f"if({sheet.named['cancelled_on'].is_blank}, {own}, {literal(settings.exclude_statuses[0])})"
    }


def _discounts(sheet: LoadedSheet) -> dict[str, str]:
    """In money, with its line's sign, so that it shrinks the line toward zero however it was written."""
    named = sheet.named
    if not (
        {"units", "price"} <= named.keys() and named.keys() & {"line_discount", "order_discount"}
    ):
        return {}
    line = f"({named['units'].value} * {named['price'].value})"
    amount = _in_money(named["line_discount"], f"abs({line})") if "line_discount" in named else "0"
    if "order_discount" in named:
        keys = (named[key].value for key in ("order_id", "date", "store_id") if key in named)
        order = f"over (partition by {', '.join(keys)})"
        value = f"sum(abs({line})) {order}"
        whole = _in_money(named["order_discount"], value, lambda cell: f"max({cell}) {order}")
        left = f"greatest({whole} - sum({amount}) {order}, 0)"
        amount = f"{amount} + coalesce({left} * abs({line}) / nullif({value}, 0), 0)"
    return {"line_discount": f"sign({line}) * least({amount}, abs({line}))"}


def _in_money(discount: Column, value: str, read: Callable[[str], str] = str) -> str:
    """It is a share of `value` if its cell or its title says so."""
    size, is_share = read(f"coalesce(abs({discount.value}), 0)"), read(discount.is_percentage)
    if re.search(r"(?i)%|pct|percent", discount.title):
        return f"if({is_share} or {size} < 1, {size}, {size} / 100) * {value}"
    return f"if({is_share}, {size} * {value}, {size})"
