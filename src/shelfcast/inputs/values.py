"""Types a loaded sheet's columns.

Text is parsed once for each distinct value, in Python, and joined back to the rows in SQL.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import pyarrow as pa
from duckdb import DuckDBPyConnection

from shelfcast.core.fiscal import FiscalYears
from shelfcast.inputs import calendars, dates, numbers
from shelfcast.inputs.cells import ERROR, MARKS, MERGED, SHARE
from shelfcast.inputs.fiscal_dates import Span, spans_in
from shelfcast.inputs.schema import Kind
from shelfcast.runtime.sql import literal
from shelfcast.settings import Formats

#: Numbers that need no thought: 12, 12.5 and 0.00125, but not 1.250.
PLAIN_NUMBER = r"-?\d+(\.\d{1,2}|\.\d{4,})?"
PLAIN_VOTES = 10_000
SPACES = " \t\r\n\u00a0\u200b\ufeff" + MARKS
#: A merged cell of these counts once, and not in every row under it.
AMOUNTS = ("units", "revenue", "line_discount", "on_hand", "on_order", "forecast")
_PARSED = pa.schema(
    {"text": pa.string(), "parsed": pa.string(), "is_missing": pa.bool_(), "covers": pa.string()}
)


@dataclass
class Column:
    """One column of one file, on its way from cells to values."""

    name: str
    kind: Kind
    file: str
    #: The temporary table that the file was loaded into.
    table: str
    cell: str
    cell_type: str
    texts: list[str] = field(default_factory=list)
    #: The decimal mark or the order of a date's parts, once decided.
    style: str | None = None
    #: If set, the column is 1 where its text is this, in any case, and 0 elsewhere.
    mark: str | None = None
    #: What the file calls it.
    title: str = ""
    #: Its texts that are fiscal weeks or periods.
    spans: dict[str, Span | None] = field(default_factory=dict)
    #: For stamps in UTC, SQL for each one's time of day, and for the zone of its shop.
    clock: str | None = None
    zone: str | None = None
    blank_is_zero: bool = False

    @property
    def plain_texts(self) -> list[str]:
        return [text for text in self.texts if text not in self.spans]

    @property
    def covers(self) -> str:
        """SQL for the grain of a row whose date is a fiscal week or period; null for any other."""
        return f"{self.lookup}.covers" if self.spans else "null::varchar"

    @property
    def is_parsed(self) -> bool:
        if self.kind == "date":
            return not self.cell_type.startswith(("DATE", "TIMESTAMP"))
        return self.kind == "number" and self.cell_type.startswith(("VARCHAR", "ENUM", "BLOB"))

    @property
    def lookup(self) -> str:
        return f"{self.table}_{self.cell}_{self.kind}"

    @property
    def text(self) -> str:
        """SQL for the cell as clean text. A float that is a whole number loses its `.0`."""
        text = f"{self.cell}::varchar"
        if self.cell_type in ("DOUBLE", "FLOAT") or self.cell_type.startswith("DECIMAL"):
            return rf"coalesce(nullif(regexp_replace({text}, '\.0+$', ''), 'nan'), '')"
        return (
            f"coalesce(nfc_normalize(replace(trim({text}, {literal(SPACES)}), chr(160), ' ')), '')"
        )

    @property
    def as_stamp(self) -> str:
        is_zoned = self.cell_type.endswith("TIME ZONE")
        return f"timezone('UTC', {self.cell})" if is_zoned else self.cell

    @property
    def value(self) -> str:
        if self.clock:
            stamp = f"timezone('UTC', {self._as_written} + {self.clock})"
            return f"coalesce(timezone({self.zone}, {stamp})::date, {self._as_written})"
        return (
            f"if({self.is_blank}, 0, {self._as_written})"
            if self.blank_is_zero
            else self._as_written
        )

    @property
    def _as_written(self) -> str:
        if self.mark is not None:
            return f"(lower({self.lookup}.value) = {literal(self.mark)})::integer"
        if self.kind == "text" or self.is_parsed:
            return f"{self.lookup}.value"
        if self.kind == "date":
            return f"case when isfinite({self.cell}) then {self.as_stamp}::date end"
        number = f"try_cast({self.cell} as double)"
        return f"case when isfinite({number}) then {number} end"

    @property
    def is_blank(self) -> str:
        if self.kind == "text" or self.is_parsed:
            return f"{self.lookup}.is_blank"
        return (
            f"coalesce({self.cell}::varchar = 'nan', true)"
            if self.cell_type in ("DOUBLE", "FLOAT")
            else f"({self.cell} is null)"
        )

    @property
    def is_error(self) -> str:
        """For text: whether it is what a failed formula leaves."""
        return f"{self.lookup}.is_error"

    @property
    def is_percentage(self) -> str:
        return f"coalesce(regexp_matches({self.cell}::varchar, '[%{SHARE}]'), false)"

    @property
    def join(self) -> str:
        if self.kind != "text" and not self.is_parsed:
            return ""
        return f"left join {self.lookup} on {self.cell} is not distinct from {self.lookup}.cell"

    @property
    def place(self) -> str:
        return f"{self.file}, column {self.name}"


def collect_texts(session: DuckDBPyConnection, column: Column) -> None:
    """Store the column's distinct cells, and fetch those that Python has to look at."""
    if not column.join:
        return
    text, is_error = column.text, "false"
    if column.kind == "number":
        text = f"coalesce(trim({column.cell}::varchar), '')"
        copy = "''" if column.name in AMOUNTS else f"{text}[:-2]"
        text = f"if(ends_with({text}, '{MERGED}'), {copy}, {text})"
    elif column.kind == "date":
        text = f"regexp_replace({text}, {literal(dates.CLOCK)}, '')"
    else:
        is_error = f"regexp_full_match({text}, {literal(ERROR)})"
    session.execute(f"""
        create or replace temp table {column.lookup} as
        select cell, if(is_error, '', text) as value, value = '' as is_blank, is_error
        from (
            select {column.cell} as cell, {text} as text, {is_error} as is_error
            from (select distinct {column.cell} from {column.table})
        )
    """)
    if column.kind == "text":
        return
    query = f"select distinct value from {column.lookup}"
    if column.kind == "number":
        plain = f"regexp_full_match(value, {literal(PLAIN_NUMBER)})"
        votes = f"{query} where {plain} and '.' in value order by 1 limit {PLAIN_VOTES}"
        query = f"{query} where not {plain} union ({votes})"
    column.texts = sorted(text for (text,) in session.execute(query).fetchall())


def is_numeric(session: DuckDBPyConnection, column: Column) -> bool:
    """Whether a column of unknown purpose holds numbers, by most of its filled cells."""
    if not column.is_parsed:
        return (
            not column.cell_type.startswith(("DATE", "TIME", "STRUCT", "MAP"))
            and "[" not in column.cell_type
        )
    missing = [text for text in column.texts if text.casefold() in numbers.MISSING]
    words = [text for text in column.texts if not numbers.readings(text) and text not in missing]
    [(wordy, filled)] = session.execute(
        f"""select count(*) filter (list_contains($words, value)), count(*)
        from {column.table} {column.join} where not list_contains($missing, value)""",
        {"words": words[:1000] or [""], "missing": missing or [""]},
    ).fetchall()
    return len(words) <= 1000 and bool(wordy <= filled / 2)


def decide_styles(columns: Sequence[Column], formats: Formats, fiscal: FiscalYears | None) -> None:
    """Settle each column by its own values, else by its file's, else by the whole input's."""
    numeric = [column for column in columns if column.kind == "number" and column.is_parsed]
    evidence = [(column, numbers.MarkEvidence.of(column.texts)) for column in numeric]
    for column, own in evidence:
        in_file = [found for other, found in evidence if other.file == column.file]
        anywhere = [found for _, found in evidence]
        column.style = (
            column.style
            or formats.decimal_mark
            or numbers.decide_mark(own, in_file, anywhere, place=column.place)
        )
    dated = [column for column in columns if column.kind == "date" and column.is_parsed]
    for column in dated:
        column.spans = spans_in(
            _dates_in(column), column.title, fiscal, formats.date_format, column.place
        )
        # A column that may be left blank is not worth stopping for: its rows are reported.
        if column.name in ("date", "start_date", "made_on"):
            calendars.check_years(_dates_in(column), formats.date_format, column.place)
        calendars.check_not_half_converted(column.plain_texts, column.place)
    if formats.date_format:
        for column in dated:
            column.style = formats.date_format
        return
    orders = [(column, dates.likely_orders(column.plain_texts, column.place)) for column in dated]
    for column in dated:
        column.style = dates.decide_order(
            column.plain_texts,
            [found for other, found in orders if other.file == column.file],
            [found for _, found in orders],
            place=column.place,
        )


def store_values(session: DuckDBPyConnection, column: Column) -> None:
    """Replace the text in the column's lookup with the parsed value."""
    if column.style is None:
        return
    plain_texts = column.plain_texts
    rows: list[tuple[object, ...]] = [
        (text, found, _is_missing(text, column.kind), None)
        for text, found in zip(
            plain_texts, _parse(plain_texts, column.kind, column.style), strict=True
        )
    ]
    rows += [
        (text, span and span.first_day.isoformat(), False, span and span.unit)
        for text, span in column.spans.items()
    ]
    parsed = pa.Table.from_pylist(
        [dict(zip(_PARSED.names, row, strict=True)) for row in rows], _PARSED
    )
    value = "if(is_missing, null, parsed::date)"
    if column.kind == "number":
        plain = "true" if column.style == "." else "'.' not in value"
        number = f"try_cast(case when text is not null then parsed when {plain} then value end as double)"
        value = f"case when isfinite({number}) then {number} end"
    session.register("parsed_texts", parsed)
    session.execute(f"""
        create or replace temp table {column.lookup} as
        select cell, {value} as value, coalesce(is_missing, false) as is_blank, covers
        from {column.lookup} left join parsed_texts on value = text
    """)
    session.unregister("parsed_texts")


def _is_missing(text: str, kind: Kind) -> bool:
    return text.casefold() in numbers.MISSING or (
        kind == "date" and bool(dates.ZERO.fullmatch(text))
    )


def _dates_in(column: Column) -> list[str]:
    return [text for text in column.texts if not _is_missing(text, "date")]


def _parse(texts: Iterable[str], kind: Kind, style: str) -> list[str | None]:
    if kind == "number":
        return [numbers.readings(text).get(style) for text in texts]
    if style in dates.ORDERS:
        days = [dates.readings(text).get(style) for text in texts]
    else:
        days = [dates.read_as(text, style) for text in texts]
    return [day.isoformat() if day else None for day in days]
