"""Excel workbooks: which of their sheets hold the data."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from duckdb import DuckDBPyConnection

from shelfcast.errors import UserError, unknown
from shelfcast.inputs import dates
from shelfcast.inputs.cells import unmarked
from shelfcast.inputs.downloads import is_open_meteo, origin_of
from shelfcast.inputs.grids import Grid, read_grids
from shelfcast.inputs.header import Expected, find_header
from shelfcast.inputs.schema import HEADER_SEARCH_ROWS, plain_name
from shelfcast.inputs.sheet import Remark, Sheet, load_rows
from shelfcast.inputs.weather import weather_sections

#: Two sheets are not parts of one table if they share more of their dates and keys than this.
MOST_OVERLAP = 0.1
YEAR = re.compile(r"(19|20)\d\d|(?i:fy) ?\d\d")


@dataclass(frozen=True)
class _Table:
    grid: Grid
    above: int
    header: list[str]
    #: The plain names in its header that are expected, and those of them that are not numbers.
    known: set[str]
    keys: set[str]

    @classmethod
    def of(cls, grid: Grid, expected: Expected, path: Path) -> "_Table":
        top = [[unmarked(cell) for cell in row] for row in grid.rows[:HEADER_SEARCH_ROWS]]
        above, titles = find_header(top, expected, str(path))
        header = titles[: max(place for place, title in enumerate(titles) if title.strip()) + 1]
        known = expected.keys() & map(plain_name, header)
        return cls(
            grid, above, header, known, {name for name in known if expected[name] != "number"}
        )

    def identities(self, keys: set[str]) -> set[int]:
        """One for each row: its keys, and the periods in the header if it has a column for each."""
        places = [list(map(plain_name, self.header)).index(key) for key in sorted(keys)]
        periods = tuple(title for title in self.header if dates.readings(title))
        if any(map(dates.month_named, self.header)):
            periods += (str(self.grid.rows[: self.above]),)
        rows = (row for row in self.grid.rows[self.above + 1 :] if any(row))
        return {
            hash((periods, *(unmarked(row[place]) for place in places if place < len(row))))
            for row in rows
        }


def open_workbook(
    path: Path, name: str | None, expected: Expected, scratch: Path
) -> Iterator[Sheet]:
    grids, strays = read_grids(path, scratch)
    if name is not None and name not in (names := [grid.name for grid in grids]):
        raise UserError(f"{path}: {unknown('one of its sheets', name, names)}")
    for grid in grids:
        if name in (None, grid.name) and grid.rows and is_open_meteo(",".join(grid.rows[0])):
            yield from weather_sections(enumerate(grid.rows, start=1), path)
            return
    tables = [
        _Table.of(grid, expected, path)
        for grid in grids
        if name in (None, grid.name)
        and any("".join(row).strip() for row in grid.rows[:HEADER_SEARCH_ROWS])
    ]
    candidates = [table for table in tables if table.grid.is_visible or name]
    if not candidates:
        raise UserError(f"{path} is empty. Export it again, or remove it.")
    chosen = _parts_of_one_table(candidates, path)
    remarks = [
        Remark(
            "unread_sheets" if len(table.known) > 1 else None,
            f"The sheet {table.grid.name!r} was not read.",
        )
        for table in tables
        if all(table is not each for each in chosen)
    ]
    if strays:
        remarks.append(Remark(None, f"{strays} cells far from the table were left out."))
    for table in chosen:
        label = f"{path} [{table.grid.name}]" if len(chosen) > 1 else str(path)
        yield replace(_sheet(table, label), remarks=remarks if table is chosen[0] else [])


def _parts_of_one_table(tables: list[_Table], path: Path) -> list[_Table]:
    """The sheet with the most known columns, and those that carry it on, such as one for each year."""
    best = max(tables, key=lambda table: len(table.known))
    chosen = [best]
    for table in tables:
        is_twin = len(table.known) == len(best.known)
        are_years = all(YEAR.search(each.grid.name) for each in (best, table))
        has_amounts = bool(table.known - table.keys) == bool(best.known - best.keys)
        is_alike = table.keys == best.keys or (are_years and table.keys & best.keys)
        if table is best or not (is_twin or (is_alike and has_amounts)):
            continue
        if is_alike and best.keys and not any(_overlap(table, other) for other in chosen):
            chosen.append(table)
        elif is_twin:
            raise UserError(
                f"{path} has several sheets that could hold the data: {best.grid.name}, "
                f"{table.grid.name}. Their rows overlap or differ in kind, so they cannot be read "
                "as one. Name one in the inputs setting, as {path: FILE, sheet: NAME}."
            )
    return [table for table in tables if any(table is each for each in chosen)]


def _overlap(one: _Table, other: _Table) -> bool:
    ours, theirs = (table.identities(one.keys & other.keys) for table in (one, other))
    return len(ours & theirs) > MOST_OVERLAP * min(len(ours), len(theirs))


def _sheet(found: _Table, label: str) -> Sheet:
    header, above, rows = found.header, found.above, found.grid.rows

    def load(session: DuckDBPyConnection, table: str, wanted: Sequence[int]) -> str:
        # A cell beside the table is a note, and cannot have shifted the others as in a CSV file.
        cut = (row[: len(header)] + [""] * (len(header) - len(row)) for row in rows[above + 1 :])
        return load_rows(
            session, table, wanted, header, enumerate(cut, start=above + 2), rows[: above + 1]
        )

    facts = {"sheet": found.grid.name, "header row": str(above + 1)}
    return Sheet(label, header, load, facts, rows[:above], origin_of(header))
