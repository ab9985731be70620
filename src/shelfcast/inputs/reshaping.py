"""Turns the shapes that spreadsheets have into one row for each date, with a date column."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from duckdb import DuckDBPyConnection

from shelfcast.errors import UserError
from shelfcast.inputs import dates
from shelfcast.inputs.cells import MARKS, unmarked
from shelfcast.inputs.fiscal_dates import is_label
from shelfcast.inputs.layout import ColumnMapping
from shelfcast.inputs.schema import INPUTS, plain_name
from shelfcast.inputs.sheet import Sheet, extended
from shelfcast.runtime.sql import literal

YEARS = ("year", "yr", "isoyear", "jahr", "année", "año", "ano", "jaar")
WEEKS = (
    "week",
    "wk",
    "weekno",
    "weeknum",
    "weeknumber",
    "isoweek",
    "kw",
    "woche",
    "semaine",
    "semana",
)
MONTHS = ("month", "mth", "monthno", "monthnumber", "monthname", "monat", "mois", "mes", "maand")
#: Their numbers are read by the fiscal calendar.
_FISCAL_YEARS = ("fiscalyear", "fiscalyr", "fy", "financialyear", "retailyear")
_FISCAL_WEEKS = ("fiscalweek", "fiscalwk", "fiscalweeknumber", "fw", "financialweek", "retailweek")
_PERIODS = (
    "fiscalperiod",
    "fiscalmonth",
    "fp",
    "financialperiod",
    "retailperiod",
    "period",
    "pd",
    "periodno",
)
#: The inputs that may have a column for each period, and what their cells then hold.
PIVOTED = {"deliveries": "units", "overrides": "forecast", "outside_forecasts": "forecast"}
MEASURE_NAMES = (
    r"(?i)(net |gross )?"
    r"(units|qty|quantity|volume|revenue|sales|value|margin|stock|forecast|budget|actuals?)"
)
#: The first number in a text, unless it has decimals.
_WHOLE_NUMBER = r"^\D*(\d+)[.,]?(?:$|[^\d.,])"
WEEK_TITLE = re.compile(r"(?i)(?:w|wk|week|kw)\.? ?(\d{1,2})")
#: A period, and the column of each of its measures.
_Span = tuple[str, dict[str, int]]


def reshaped(sheet: Sheet, name: str, mapping: ColumnMapping, measure: str) -> Sheet:
    """Titles that it has several times are numbered, as in `Status (2)`."""
    dated = _dated(sheet, name, mapping, measure)
    names = list(map(plain_name, dated.header))
    header = [
        f"{title.strip()} ({names[: place + 1].count(plain)})"
        if plain and names.count(plain) > 1
        else title
        for place, (title, plain) in enumerate(zip(dated.header, names, strict=True))
    ]
    return replace(dated, header=header)


def _dated(sheet: Sheet, name: str, mapping: ColumnMapping, measure: str) -> Sheet:
    """The sheet itself, if it has a date column already or no way to make one."""
    if "date" not in INPUTS[name].columns:
        return sheet
    titles = [plain_name(title) for title in sheet.header]
    given = plain_name(str(mapping.get("date") or "date"))
    has_date = given in titles or "date" in titles
    if (not has_date or given in (*WEEKS, *MONTHS, *_FISCAL_WEEKS, *_PERIODS)) and (
        parts := _date_parts(titles, given)
    ):
        return _with_date(sheet, parts)
    amount = measure if name == "sales" else PIVOTED.get(name)
    if has_date or amount not in INPUTS[name].columns:
        return sheet
    if len(periods := _period_titles(sheet.header, sheet.titles)) > 1:
        return _unpivoted(
            sheet, [(period, {str(amount): place}) for place, period in periods.items()]
        )
    if len(spans := _measures_under_periods(sheet)) > 1:
        return _unpivoted(sheet, spans)
    return sheet


class _Parts(NamedTuple):
    #: The columns of the year, the week or month, and perhaps the day.
    places: list[int]
    #: What stands before the second one's number: W for a week, and P for a fiscal period.
    letter: str
    is_fiscal: bool


def _date_parts(titles: list[str], given: str) -> _Parts | None:
    """`given` is the title that the columns setting has for the date."""

    def place(names: Sequence[str]) -> int | None:
        return next((at for at, title in enumerate(titles) if title in names), None)

    year, fiscal_year, day = place(YEARS), place(_FISCAL_YEARS), place(("day",))
    week, month = place(WEEKS), place(MONTHS)
    if year is not None and given not in (*_FISCAL_WEEKS, *_PERIODS):
        if month is not None and (day is not None or week is None or given in MONTHS):
            return _Parts([year, month] + ([] if day is None else [day]), "", is_fiscal=False)
        if week is not None:
            return _Parts([year, week], "W", is_fiscal=False)
    year = year if fiscal_year is None else fiscal_year
    units = [(_FISCAL_WEEKS, "W"), (WEEKS, "W"), (_PERIODS, "P"), (MONTHS, "P")]
    for names, letter in sorted(units, key=lambda unit: given not in unit[0]):
        if year is not None and (part := place(names)) is not None:
            return _Parts([year, part], letter, is_fiscal=True)
    return None


def _with_date(sheet: Sheet, parts: _Parts) -> Sheet:
    places = parts.places
    year, period, *day = (
        rf"regexp_replace(trim(c{place}::varchar, {literal(MARKS + ' ')}), '\.0$', '')"
        for place in places
    )
    if parts.is_fiscal:
        year = f"'FY' || regexp_replace({year}, '(?i)^fy ?', '')"
    joined = f"concat_ws(' ', {', '.join([year, period, *day])})"
    if parts.letter:
        number = f"nullif(regexp_extract({period}, {literal(_WHOLE_NUMBER)}, 1), '')"
        joined = f"coalesce({year} || '-{parts.letter}' || {number}, {joined})"
    # A week or month that is a whole date already needs no year.
    day_text = f"if(regexp_matches({period}, '(?i)[0-9]{{4}}|fy'), {period}, {joined})"

    header = ["" if place in places else title for place, title in enumerate(sheet.header)]
    facts = sheet.facts | {"date": " and ".join(sheet.header[place] for place in places)}
    return extended(replace(sheet, header=header, facts=facts), {"date": day_text}, places)


def _period_titles(row: Sequence[str], rows_above: Sequence[Sequence[str]]) -> dict[int, str]:
    """By column. A month or week with no year takes the one above it, or to the left of that."""
    above, year, found = rows_above[-1] if rows_above else [], "", {}
    for place, title in enumerate(unmarked(each).strip() for each in row):
        if place < len(above) and re.fullmatch(
            r"(?i)(19|20)\d\d|fy ?\d{2,4}", unmarked(above[place]).strip()
        ):
            year = unmarked(above[place]).strip()
        week, without_clock = WEEK_TITLE.fullmatch(title), re.sub(dates.CLOCK, "", title)
        if dates.readings(without_clock) or dates.lacks_year(title) or is_label(title):
            found[place] = without_clock
        elif week or dates.month_named(title) or is_label(f"{year} {title}"):
            found[place] = f"{year}-W{week[1]}" if week and year else f"{title} {year}".strip()
    return found


def _measures_under_periods(sheet: Sheet) -> list[_Span]:
    """Each period's title stands over the first of its measures, or over all. The first period's are the measures."""
    periods = _period_titles(sheet.titles[-1], sheet.titles[:-1]) if sheet.titles else {}
    spans: list[_Span] = []
    for place, title in enumerate(map(str.strip, sheet.header)):
        if place in periods and not (spans and spans[-1][0] == periods[place]):
            spans.append((periods[place], {}))
        if spans and title and (len(spans) == 1 or title in spans[0][1]):
            spans[-1][1].setdefault(title, place)
    return spans if all(own.keys() == spans[0][1].keys() for _, own in spans) else []


def _unpivoted(sheet: Sheet, spans: list[_Span]) -> Sheet:
    at, measures = len(sheet.header), list(spans[0][1])
    places = {place for _, own in spans for place in own.values()}
    # A further column that is named like a measure would be the total of the others.
    totals = ("units", "revenue", "total", "grandtotal", *map(plain_name, measures))
    header = [
        "" if place in places or plain_name(title) in totals else title
        for place, title in enumerate(sheet.header)
    ]

    def load(session: DuckDBPyConnection, table: str, wanted: Sequence[int]) -> str:
        others = [place for place, title in enumerate(header) if title.strip()]
        query = sheet.load(session, f"{table}_wide", sorted([*others, *places]))
        _check_one_measure(session, query, sheet, sorted(set(others) - set(wanted)))
        lists = [
            [literal(period) for period, _ in spans],
            *([f"c{own[measure]}" for _, own in spans] for measure in measures),
        ]
        unnested = (
            f"unnest([{', '.join(each)}]) as c{place}" for place, each in enumerate(lists, at)
        )
        is_filled = (
            f"trim(c{place}::varchar) not in ('', '-')" for place in range(at + 1, at + len(lists))
        )
        session.execute(f"""
            create temp table {table} as
            from (select * exclude ({", ".join(f"c{place}" for place in places)}), {", ".join(unnested)} from ({query}))
            where {" or ".join(is_filled)}
        """)
        return f"select * from {table}"

    facts = sheet.facts | {
        "shape": f"a column of {' and '.join(measures)} for each of {len(spans)} periods"
    }
    return replace(sheet, header=[*header, "date", *measures], load=load, facts=facts)


def _check_one_measure(
    session: DuckDBPyConnection, query: str, sheet: Sheet, unused: list[int]
) -> None:
    for place in unused:
        named = f"regexp_full_match(trim(c{place}::varchar), {literal(MEASURE_NAMES)})"
        found = session.execute(
            f"select distinct c{place} from ({query}) where flaw is null and {named} order by 1"
        ).fetchall()
        if len(found) > 1:
            raise UserError(
                f"{sheet.file} has rows of {found[0][0]} and of {found[1][0]} (column "
                f"{sheet.header[place]}), which would be added up. Keep the rows of one of them, with keep in inputs."
            )
