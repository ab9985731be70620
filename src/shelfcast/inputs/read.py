"""Reads one input, whatever its files, into one relation."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path

from duckdb import DuckDBPyConnection

from shelfcast.core.fiscal import FiscalYears
from shelfcast.errors import UserError
from shelfcast.inputs import values
from shelfcast.inputs.bills import with_first_lines
from shelfcast.inputs.clocks import checked_zone, set_clocks
from shelfcast.inputs.doubts import doubtful_keys
from shelfcast.inputs.drivers import EXTRA_COLUMNS, driver_rows
from shelfcast.inputs.layers import as_given
from shelfcast.inputs.layout import (
    ColumnMapping,
    Layout,
    check_mapping_is_used,
    expected_names,
    inherited,
    lay_out,
)
from shelfcast.inputs.marks import sort_out_columns
from shelfcast.inputs.meanings import check_meanings, check_statuses, unsettled
from shelfcast.inputs.reshaping import reshaped
from shelfcast.inputs.rows import SQL_TYPES, LoadedSheet
from shelfcast.inputs.sales import compact, sales_rows
from shelfcast.inputs.schema import INPUTS, Kind, plain_name
from shelfcast.inputs.sheet import FILTERED, Remark, Sheet
from shelfcast.inputs.sources import empty_folder_of, files_of, open_sheets, source_of, unread_files
from shelfcast.inputs.subtotals import mark_subtotals
from shelfcast.inputs.unread_terms import unread_terms
from shelfcast.inputs.values import Column
from shelfcast.runtime.sql import literal
from shelfcast.runtime.storage import reaching
from shelfcast.settings import Formats, InputName, InputSource, Settings


def read_input(
    session: DuckDBPyConnection, name: InputName, settings: Settings, folder: Path | None
) -> str:
    """A query of the input's rows. A row's `outcome` is read, rejected, skipped, notice or warning."""
    sheets, remarks = open_input(session, name, settings, folder)
    if name == "sales" and folder:
        remarks += [
            (str(file), Remark("unread_files", "")) for file in unread_files(settings, folder)
        ]
    queries = [message_row(name), *(_remark_row(name, *each) for each in remarks)]
    queries += [rows_of(session, sheets, settings)] if sheets else []
    rows = " union all ".join(f"({query})" for query in queries if query)
    return compact(rows, [file for file, _ in remarks], sheets) if name == "sales" else rows


def rows_of(session: DuckDBPyConnection, sheets: list[LoadedSheet], settings: Settings) -> str:
    """A query of the rows in one input's sheets."""
    name = sheets[0].input_name
    if name == "sales":
        return sales_rows(session, sheets, settings)
    if INPUTS[name].rest == "drivers":
        options = settings.signal_options if name == "signals" else settings.plan_options
        return driver_rows(session, sheets, options, FiscalYears.of(settings))
    return " union all ".join(map(_plain_rows, sheets))


def open_input(
    session: DuckDBPyConnection, name: InputName, settings: Settings, folder: Path | None
) -> tuple[list[LoadedSheet], list[tuple[str, Remark]]]:
    """Its sheets with their values settled, and what is to be said of each file."""
    source, mapping = source_of(name, settings), settings.columns.get(name, {})
    fiscal = FiscalYears.of(settings)
    if name == "stock" and (blank := _blank_files(name, source, folder)):
        return [], [(file, Remark(None, "The file is empty.")) for file in blank]
    sheets, opened = [], []
    for number, sheet in enumerate(
        open_sheets(session, name, source, folder, expected_names(name, mapping))
    ):
        sheet = sheet if sheet.file_column else as_given(sheet, source)
        own = {**_levels_in(name, settings), **inherited(name, sheet, settings.columns)}
        shaped = reshaped(sheet, name, own, settings.measure)
        sheets.append(load_sheet(session, name, shaped, own, settings, f"{name}_{number}"))
        opened.append(sheet)
    if not sheets:
        if name == "sales":
            raise UserError(
                f"There are no sales in {folder or 'the inputs setting'}. Add sales.csv, sales.parquet or "
                "a folder called sales, or name another source in inputs."
            )
        if name == "sent_orders" and (place := empty_folder_of(name, source, folder)):
            return [], [(str(place), Remark(None, "The folder is empty, so nothing was sent."))]
        absent = Remark(
            "unread_files", f"The columns setting maps {name}, but there is no such input."
        )
        return [], [(name, absent)] if mapping else []
    check_mapping_is_used(name, [*opened, *(each.sheet for each in sheets)], mapping)

    if source.keep:
        _check_some_are_kept(session, name, sheets, source)
    remarks = [*_empty_files(session, name, sheets)]
    for each in sheets:
        found = [*each.sheet.remarks, *unread_terms(each, mapping)]
        if INPUTS[name].rest == "drivers":
            found += sort_out_columns(session, each, mapping)
        remarks += [(each.sheet.file, remark) for remark in found]
    settle_values(session, sheets, source, fiscal)
    zones_of_stores = cache(
        lambda: {} if name == "stores" else _zones_of_stores(session, settings, folder)
    )
    for each in sheets:
        set_clocks(session, each, source.time_zone, zones_of_stores)
        _check_readable(session, each)
        remarks += [
            (each.sheet.file, remark) for remark in mark_subtotals(session, each, settings.measure)
        ]
    return sheets, remarks + [
        (sheets[0].sheet.file, remark) for remark in doubtful_keys(session, sheets)
    ]


def _zones_of_stores(
    session: DuckDBPyConnection, settings: Settings, folder: Path | None
) -> dict[str, str]:
    """By each store's key, in lower case."""
    with session.cursor() as apart:
        return {
            store: checked_zone(zone, f"{sheet.sheet.file}, line {line}")
            for sheet in open_input(apart, "stores", settings, folder)[0]
            for title, column in sheet.rest.items()
            if plain_name(title) == "timezone"
            for line, store, zone in apart.execute(
                f"select line, lower({sheet.named['store_id'].text}), {column.text} from ({sheet.query})"
            ).fetchall()
            if zone
        }


def _levels_in(name: InputName, settings: Settings) -> ColumnMapping:
    """The attributes by which a row of this input may say where it applies."""
    spec = INPUTS[name]
    taken = set(map(plain_name, spec.columns))
    levels = settings.total_levels if spec.names_levels else []
    return {level: level for level in levels if plain_name(level) not in taken}


def message_row(
    name: InputName, outcome: str = "", file: str = "", reason: str = "", content: str | None = None
) -> str:
    """A row that carries only a message. With no outcome, just the input's columns."""
    spec = INPUTS[name]
    columns = {column: SQL_TYPES[kind] for column, kind in spec.columns.items()}
    if name == "sales":
        columns["fault"] = "varchar"
    columns |= EXTRA_COLUMNS if spec.rest == "drivers" else dict.fromkeys(spec.extras, "varchar")
    return f"""
        select {literal(file)} as file, null::bigint as line, {literal(outcome)} as outcome,
            {literal(reason)} as problem, {literal(content) if content else "null"}::varchar as content,
            {", ".join(f"null::{kind} as {column}" for column, kind in columns.items())}
        where {bool(outcome)}
    """


def _remark_row(name: InputName, file: str, remark: Remark) -> str:
    return message_row(
        name, "warning" if remark.finding else "notice", file, remark.text, remark.finding
    )


def load_sheet(
    session: DuckDBPyConnection,
    name: InputName,
    sheet: Sheet,
    mapping: ColumnMapping,
    settings: Settings,
    table: str,
) -> LoadedSheet:
    spec, source = INPUTS[name], source_of(name, settings)
    layout = lay_out(name, sheet, mapping, settings.measure)
    unread = unsettled(name, sheet, layout, mapping, [*source.keep, *source.drop])
    query = sheet.load(session, table, sorted({*layout.wanted, *unread}))
    check_meanings(session, name, sheet, query, unread, settings)
    if name == "sales" and "status" in layout.found:
        check_statuses(session, sheet, query, layout.found["status"], settings)
    query = with_first_lines(session, query, table, layout)
    relation = session.sql(query)
    types = dict(zip(relation.columns, map(str, relation.types), strict=True))

    def column(title: str, kind: Kind, index: int) -> Column:
        made = Column(title, kind, sheet.file, table, f"c{index}", types[f"c{index}"])
        # A date may have been made from several columns.
        made.title = (title == "date" and sheet.facts.get("date")) or sheet.header[index]
        # These sources write numbers in one way, whatever the user's own files do.
        made.style = (
            "." if kind == "number" and made.is_parsed and _is_download(sheet, layout) else None
        )
        made.blank_is_zero = source.blank_is_zero and kind == "number" and title in spec.required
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


def settle_values(
    session: DuckDBPyConnection,
    sheets: list[LoadedSheet],
    formats: Formats,
    fiscal: FiscalYears | None,
) -> None:
    columns = [column for sheet in sheets for column in sheet.columns]
    values.decide_styles(columns, formats, fiscal)
    for column in {column.lookup: column for column in columns}.values():
        values.store_values(session, column)


def _check_readable(session: DuckDBPyConnection, sheet: LoadedSheet) -> None:
    """A row is kept without a dispensable cell. If several are wrong, and most, it is the column that is at fault."""
    for name in INPUTS[sheet.input_name].dispensable:
        column = sheet.named.get(name)
        if column is None or column.kind == "text":
            continue
        is_wrong = f"{column.value} is null"
        [(wrong, filled, first)] = session.execute(f"""
            select count(*) filter ({is_wrong}), count(*), min((line, {column.text})) filter ({is_wrong})
            from ({sheet.query}) {column.join} where flaw is null and not {column.is_blank}
        """).fetchall()
        if wrong > max(filled / 2, 1):
            line, text = first
            raise UserError(
                f"{column.place} cannot be read: in line {line}, {text[:60]!r} is not a {column.kind}. "
                f"Correct the column, or set columns.{sheet.input_name}.{name} to null to do without it."
            )


def _is_download(sheet: Sheet, layout: Layout) -> bool:
    """A user's own file may have a header like FRED's, but it has keys or a measure too."""
    return sheet.origin == "open_meteo" or (
        sheet.origin is not None
        and set(layout.found) == {"date"}
        and sheet.facts.get("separator") == "','"
    )


def _blank_files(name: InputName, source: InputSource, folder: Path | None) -> list[str]:
    """All of an input's files, if none has a single byte."""
    files = files_of(name, source, folder)
    with reaching(files[0] if files else None):
        return (
            []
            if any(file.is_dir() or file.stat().st_size for file in files)
            else list(map(str, files))
        )


def _check_some_are_kept(
    session: DuckDBPyConnection, name: InputName, sheets: list[LoadedSheet], source: InputSource
) -> None:
    flaws = " union ".join(f"select distinct flaw from ({each.query})" for each in sheets)
    found = {flaw for (flaw,) in session.execute(flaws).fetchall()}
    if FILTERED in found and None not in found:
        raise UserError(
            f"No row of {sheets[0].sheet.file} has the values in inputs.{name}.keep, {source.keep}. "
            "Spell them as the file does."
        )


def _empty_files(
    session: DuckDBPyConnection, name: InputName, sheets: list[LoadedSheet]
) -> Iterator[tuple[str, Remark]]:
    empty = [s.sheet.file for s in sheets if not session.execute(f"{s.query} limit 1").fetchall()]
    if name == "sales" and len(empty) == len(sheets):
        raise UserError(f"{empty[0]} has a header but no rows. Export it again.")
    for file in empty:
        yield file, Remark(None, "The file has a header but no rows.")


def _plain_rows(sheet: LoadedSheet) -> str:
    pairs = (f"{literal(title)}, nullif({column.text}, '')" for title, column in sheet.rest.items())
    extras = {"attributes": f"json_object({', '.join(pairs)})::varchar"}
    if "date" in sheet.named:
        extras["row_grain"] = sheet.named["date"].covers
    return sheet.select({name: extras[name] for name in INPUTS[sheet.input_name].extras})
