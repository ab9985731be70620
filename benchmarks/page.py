"""The page of results, whose tables are each marked by a comment with their label."""

import re
from typing import NamedTuple

from builds import ROOT

PAGE = ROOT / "docs/benchmarks.md"


class Row(NamedTuple):
    table: str
    cells: list[str]

    def __str__(self) -> str:
        return f"| {' | '.join(self.cells)} |"

    def write(self) -> None:
        """In place of the row with the same first cell, or else at the table's end."""
        page = PAGE.read_text(encoding="utf-8")
        found = re.search(f"<!-- measured: {self.table} -->\n((?:\\|.*\n)+)", page)
        by_first_cell = {line.split("|")[1].strip(): line for line in found[1].splitlines()}
        by_first_cell[self.cells[0]] = str(self)
        table = "".join(f"{line}\n" for line in by_first_cell.values())
        PAGE.write_text(page[: found.start(1)] + table + page[found.end(1) :], encoding="utf-8")
