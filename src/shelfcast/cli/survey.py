"""Reads files as a build would under the guessed settings. `inspect` and `init --from` share this."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

import duckdb

from shelfcast.cli.guessing import Guess, guess_mapping, known_names, samples_of
from shelfcast.errors import UserError
from shelfcast.ingest.read import open_input, rows_of
from shelfcast.ingest.reshaping import reshaped
from shelfcast.ingest.rows import LoadedSheet
from shelfcast.ingest.schema import INPUTS, plain_name
from shelfcast.ingest.sheet import Remark, Sheet
from shelfcast.ingest.sources import open_sheets
from shelfcast.settings import InputName, InputSource, parse_settings


class Reading(NamedTuple):
    sheets: list[LoadedSheet]
    remarks: list[tuple[str, Remark]]
    #: The name of a table of its rows.
    table: str


@dataclass
class Survey:
    """One input."""

    session: duckdb.DuckDBPyConnection
    name: InputName
    source: InputSource
    first_sheet: Sheet
    guesses: dict[str, Guess]
    #: Our names for the columns that it has, or is guessed to have.
    present: set[str] = field(default_factory=set)
    #: The further settings that it is read under.
    given: dict[str, Any] = field(default_factory=dict)

    @classmethod
    def of(
        cls, name: InputName, source: InputSource, given: dict[str, Any] | None = None
    ) -> "Survey":
        with duckdb.connect() as scratch:
            sheets = open_sheets(scratch, name, source, None, known_names(name))
            first = next(sheets)
            sheet = reshaped(first, name, {}, "units")
            guesses = guess_mapping(name, samples_of(scratch, sheet, "sample"))
        titles = set(map(plain_name, sheet.header))
        present = {column for column in INPUTS[name].columns if plain_name(column) in titles}
        return cls(
            duckdb.connect(), name, source, sheet, guesses, present | set(guesses), given or {}
        )

    @property
    def mapping(self) -> dict[str, Any]:
        return {column: guess.source for column, guess in self.guesses.items()}

    @property
    def measure(self) -> str:
        return "revenue" if "revenue" in self.present and "units" not in self.present else "units"

    def read(self) -> Reading:
        own = {"inputs": {self.name: self.source}, "columns": {self.name: self.mapping}}
        settings = parse_settings(self.given | own | {"measure": self.measure})
        sheets, remarks = open_input(self.session, self.name, settings, None)
        rows = rows_of(self.session, sheets, settings)
        self.session.execute(f"create temp table surveyed as {rows}")
        return Reading(sheets, remarks, "surveyed")

    def row(self, columns: str) -> tuple[Any, ...]:
        """Figures over the rows that were read."""
        return self.session.execute(
            f"select {columns} from surveyed where outcome = 'read'"
        ).fetchall()[0]

    def days(self) -> list[date]:
        return sorted(self.row("coalesce(list(distinct date), [])")[0])

    def checks(self, reading: Reading) -> Iterator[str]:
        """What to hold against the spreadsheet, and whatever a build would remark on."""
        counts = self.session.execute(
            "select outcome, count(*) from surveyed group by 1 order by 1"
        )
        yield "Rows: " + (
            ", ".join(f"{n:,} {outcome}" for outcome, n in counts.fetchall()) or "none"
        )
        if self.name == "sales" and (days := self.days()):
            [total] = self.row(f"sum({self.measure}::decimal(18, 4))::double")
            amount = f"{total or 0:,.2f}".removesuffix(".00")
            yield f"Total {self.measure}: {amount}, from {days[0]} to {days[-1]}. Check both against your own."
        faults = "select file, line, problem from surveyed where problem is not null and outcome != 'skipped'"
        for file, line, problem in self.session.execute(
            f"{faults} order by all limit 5"
        ).fetchall():
            yield f"  {Path(file).name}, line {line}: {problem}"
        for file, remark in reading.remarks:
            advice = " Set encoding, such as cp1251." * (remark.finding == "doubtful_encoding")
            yield f"{'Warning' if remark.finding else 'Note'}: {Path(file).name}: {remark.text}{advice}"


def checked_encoding(encoding: str | None) -> str | None:
    try:
        "".encode(encoding or "utf-8")
    except LookupError:
        raise UserError(
            f"{encoding!r} is not an encoding. Use a name like utf-8 or cp1252."
        ) from None
    return encoding
