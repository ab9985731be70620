"""Reads one input, whatever its files, into one relation."""

from collections.abc import Iterator
from pathlib import Path

from duckdb import DuckDBPyConnection

from shelfcast.errors import UserError
from shelfcast.ingest import values
from shelfcast.ingest.drivers import EXTRA_COLUMNS, driver_rows
from shelfcast.ingest.layout import ColumnMapping, expected_names, lay_out
from shelfcast.ingest.rows import SQL_TYPES, LoadedSheet
from shelfcast.ingest.sales import compact, sales_rows
from shelfcast.ingest.schema import INPUTS, Kind
from shelfcast.ingest.sheet import Sheet
from shelfcast.ingest.sources import open_sheets, source_of
from shelfcast.ingest.values import Column
from shelfcast.settings import Formats, InputName, Settings
from shelfcast.sql import literal


def read_input(
    session: DuckDBPyConnection, name: InputName, settings: Settings, folder: Path | None
) -> str:
    """A query of the input's rows. A row's `outcome` is read, rejected, skipped or notice."""
    source, mapping = source_of(name, settings), settings.columns.get(name, {})
    opened = open_sheets(session, name, source, folder, expected_names(name, mapping))
    sheets = [
        load_sheet(session, name, sheet, mapping, settings.measure, f"{name}_{number}")
        for number, sheet in enumerate(opened)
    ]
    if name == "sales" and not sheets:
        place = folder or "the inputs setting"
        raise UserError(
            f"There are no sales in {place}. Add sales.csv, sales.parquet or a folder called sales, "
            "or name another source in inputs."
        )
    queries = [message_row(name), *_empty_files(session, name, sheets)]
    if INPUTS[name].rest == "drivers":
        queries += _drop_text_columns(session, name, sheets)
    settle_values(session, sheets, source)
    if name == "sales":
        queries.append(sales_rows(session, sheets, settings))
    elif sheets and INPUTS[name].rest == "drivers":
        options = settings.signal_options if name == "signals" else settings.plan_options
        queries.append(driver_rows(session, sheets, options))
    else:
        queries += [_plain_rows(sheet) for sheet in sheets]
    rows = " union all ".join(f"({query})" for query in queries if query)
    return compact(rows, sheets) if name == "sales" else rows


def message_row(name: InputName, outcome: str = "", file: str = "", reason: str = "") -> str:
    """A row that carries only a message. With no outcome, just the input's columns."""
    spec = INPUTS[name]
    columns = {column: SQL_TYPES[kind] for column, kind in spec.columns.items()}
    if spec.rest:
        columns |= EXTRA_COLUMNS if spec.rest == "drivers" else {"attributes": "varchar"}
    return f"""
        select {literal(file)} as file, null::bigint as line, {literal(outcome)} as outcome,
            {literal(reason)} as problem, null::varchar as content,
            {", ".join(f"null::{kind} as {column}" for column, kind in columns.items())}
        where {bool(outcome)}
    """


def load_sheet(
    session: DuckDBPyConnection,
    name: str,
    sheet: Sheet,
    mapping: ColumnMapping,
    measure: str,
    table: str,
) -> LoadedSheet:
    spec = INPUTS[name]
    layout = lay_out(name, sheet, mapping, measure)
    query = sheet.load(session, table, layout.wanted)
    relation = session.sql(query)
    types = dict(zip(relation.columns, map(str, relation.types), strict=True))

    def column(title: str, kind: Kind, index: int) -> Column:
        made = Column(title, kind, sheet.file, table, f"c{index}", types[f"c{index}"])
        values.collect_texts(session, made)
        return made

    rest_kind: Kind = "number" if spec.rest == "drivers" else "text"
    return LoadedSheet(
        name,
        sheet,
        layout,
        query,
        {title: column(title, spec.columns[title], at) for title, at in layout.found.items()},
        {title: column(title, rest_kind, at) for title, at in layout.rest.items()},
        {week: column(f"week {week}", "number", at) for week, at in layout.launch_weeks.items()},
    )


def settle_values(session: DuckDBPyConnection, sheets: list[LoadedSheet], formats: Formats) -> None:
    columns = [column for sheet in sheets for column in sheet.columns]
    values.decide_styles(columns, formats)
    for column in {column.lookup: column for column in columns}.values():
        values.store_values(session, column)


def _empty_files(
    session: DuckDBPyConnection, name: InputName, sheets: list[LoadedSheet]
) -> Iterator[str]:
    empty = [s.sheet.file for s in sheets if not session.execute(f"{s.query} limit 1").fetchall()]
    if name == "sales" and len(empty) == len(sheets):
        raise UserError(f"{empty[0]} has a header but no rows. Export it again.")
    for file in empty:
        yield message_row(name, "notice", file, "The file has a header but no rows.")


def _drop_text_columns(
    session: DuckDBPyConnection, name: InputName, sheets: list[LoadedSheet]
) -> Iterator[str]:
    for sheet in sheets:
        for title, column in list(sheet.rest.items()):
            if not values.is_numeric(session, column):
                del sheet.rest[title]
                reason = f"Column {title!r} is not numeric and is not used."
                yield message_row(name, "notice", sheet.sheet.file, reason)
        if not sheet.rest:
            raise UserError(
                f"{sheet.sheet.file} has no numeric or yes/no column. Its columns are: "
                f"{', '.join(sheet.sheet.header)}. Add one, such as promo with 1 or 0."
            )


def _plain_rows(sheet: LoadedSheet) -> str:
    if INPUTS[sheet.input_name].rest is None:
        return sheet.select({})
    pairs = (f"{literal(title)}, nullif({column.text}, '')" for title, column in sheet.rest.items())
    return sheet.select({"attributes": f"json_object({', '.join(pairs)})::varchar"})
