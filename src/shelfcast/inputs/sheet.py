"""One file or table, opened: its header, and a way to load chosen columns."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Literal, NamedTuple, Protocol

import pyarrow as pa
from duckdb import DuckDBPyConnection

from shelfcast.inputs.cells import MERGED

BATCH_ROWS = 100_000
NumberedRow = tuple[int, Sequence[str]]
Origin = Literal["fred", "trends", "open_meteo"]
#: The `flaw` of a row that is left out on purpose: by `keep` or `drop`, or as a heading or a total.
FILTERED, SUMMARY = "row_filter", "summary_row"


class Remark(NamedTuple):
    """Something about a file that does not stop it being read."""

    #: The warning in int_input_findings that it falls under; None if it is only information.
    finding: str | None
    text: str


class Loader(Protocol):
    def __call__(self, session: DuckDBPyConnection, table: str, wanted: Sequence[int]) -> str:
        """Fill a temporary table, and return a query of `line`, `flaw` and `c<index>` columns."""


@dataclass(frozen=True)
class Sheet:
    file: str
    header: list[str]
    load: Loader
    #: How the file was understood, for `shelfcast inspect`.
    facts: dict[str, str] = field(default_factory=dict)
    #: The rows above the header.
    titles: Sequence[Sequence[str]] = ()
    #: The outside source that wrote it, if it is one whose habits are known.
    origin: Origin | None = None
    remarks: Sequence[Remark] = ()
    #: If it gathers several files, the column of its query that names each row's own.
    file_column: str | None = None
    #: The clock that its source shows stamps on, if that is not UTC.
    time_zone: str | None = None


def extended(sheet: Sheet, columns: Mapping[str, str], needed: Collection[int] = ()) -> Sheet:
    """With further columns, by title. Their SQL may read the `needed` ones."""
    width = len(sheet.header)

    def load(session: DuckDBPyConnection, table: str, wanted: Sequence[int]) -> str:
        own = sorted({*needed, *(place for place in wanted if place < width)})
        query = sheet.load(session, f"{table}_own", own or [0])
        added = "".join(f", {sql} as c{place}" for place, sql in enumerate(columns.values(), width))
        session.execute(f"create temp table {table} as select *{added} from ({query})")
        session.execute(f"drop table {table}_own")
        return f"select * from {table}"

    return replace(sheet, header=[*sheet.header, *columns], load=load)


def load_rows(
    session: DuckDBPyConnection,
    table: str,
    wanted: Sequence[int],
    header: Sequence[str],
    rows: Iterable[NumberedRow],
    top: Iterable[Sequence[str]] = (),
) -> str:
    """The careful way in, for rows that Python has split. Each page of a report repeats the rows at its `top`."""
    fields = [("line", pa.int64()), ("flaw", pa.string())]
    schema = pa.schema([*fields, *((f"c{index}", pa.string()) for index in wanted)])
    definition = "".join(f", c{index} varchar" for index in wanted)
    session.execute(f"create temp table {table} (line bigint, flaw varchar{definition})")
    records = _records(rows, header, wanted, {_gist(row) for row in (header, *top)})
    while batch := list(islice(records, BATCH_ROWS)):
        columns = [list(column) for column in zip(*batch, strict=True)]
        session.from_arrow(pa.table(columns, schema=schema)).insert_into(table)
    return f"select * from {table}"


def _records(
    rows: Iterable[NumberedRow], header: Sequence[str], wanted: Sequence[int], repeated: set[str]
) -> Iterator[tuple[object, ...]]:
    names = [name.strip() for name in header]
    width = max(index for index, name in enumerate(names) if name) + 1
    for line, cells in rows:
        gist = _gist(cells)
        if not gist or gist in repeated:
            continue
        flaw = None
        # Spreadsheets drop trailing empty cells, but a row that ends before a column in use has
        # more likely lost a field, which shifts the others.
        if "".join(cells[len(names) :]).strip() or len(cells) <= max(wanted):
            flaw = f"has {len(cells)} fields where the header has {width}"
        yield (line, flaw, *(cells[index] if index < len(cells) else None for index in wanted))


def _gist(cells: Sequence[str]) -> str:
    return "".join("".join(cells).lower().split()).replace(MERGED, "").lstrip("\ufeff")
