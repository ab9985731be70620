"""Reads files as a build would under the guessed settings. `inspect` and `init --from` share this."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

import duckdb
from jinja2 import Template

from shelfcast.errors import UserError
from shelfcast.inputs.decoding import Undecodable
from shelfcast.inputs.guessing import row_rules
from shelfcast.inputs.guessing.columns import Guess, Guesser, known_names
from shelfcast.inputs.guessing.row_rules import Rule
from shelfcast.inputs.guessing.samples import Sample, samples_of
from shelfcast.inputs.layers import as_given
from shelfcast.inputs.layout import expected_names
from shelfcast.inputs.read import open_input, rows_of
from shelfcast.inputs.reshaping import reshaped
from shelfcast.inputs.rows import LoadedSheet
from shelfcast.inputs.schema import INPUTS
from shelfcast.inputs.sheet import FILTERED, Remark, Sheet
from shelfcast.inputs.sources import open_sheets
from shelfcast.runtime.package import dbt_package
from shelfcast.runtime.sql import literal
from shelfcast.settings import InputName, InputSource, Settings, parse_settings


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
    #: The guesses about its rows, and what the user is asked to check.
    rules: list[Rule] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    #: All its columns, and those that are ours by our names for them.
    samples: list[Sample] = field(default_factory=list)
    columns: dict[str, Sample] = field(default_factory=dict)

    @classmethod
    def of(
        cls,
        name: InputName,
        source: InputSource,
        given: dict[str, Any],
        matched: Mapping[str, Guess] | None = None,
    ) -> "Survey":
        try:
            return cls._of(name, source, given, matched or {})
        except Undecodable as error:
            if source.encoding:
                raise
            rule = row_rules.encoding(error.path)
        survey = cls._of(
            name, source.model_copy(update={rule.name: rule.value}), given, matched or {}
        )
        return replace(
            survey, rules=[rule, *survey.rules], doubts=[str(rule.doubt), *survey.doubts]
        )

    @classmethod
    def _of(
        cls,
        name: InputName,
        source: InputSource,
        given: dict[str, Any],
        matched: Mapping[str, Guess],
    ) -> "Survey":
        """Which rows count is settled first, as the columns are judged by those."""
        chosen = given.get("columns", {}).get(name, {})
        fixed = {
            **matched,
            **{column: Guess(own, "as you gave it", True) for column, own in chosen.items()},
        }
        with duckdb.connect() as scratch:
            sheets = open_sheets(
                scratch, name, source, None, known_names(name) | expected_names(name, chosen)
            )
            opened = next(sheets)

            def look(under: InputSource, table: str) -> tuple[Sheet, list[Sample], Guesser]:
                sheet = reshaped(as_given(opened, under), name, chosen, "units")
                samples = samples_of(scratch, sheet, table)
                return sheet, samples, Guesser(name, samples, fixed)

            sheet, samples, guesser = look(source, "sample")
            found = [*row_rules.filters(samples, name, guesser.sample_of("status"))]
            if row_rules.starts_with_heading(scratch, "sample"):
                found += row_rules.headings(scratch, opened, _present(name, guesser))
            rules = [rule for rule in found if not getattr(source, rule.name)]
            if rules:
                source = source.model_copy(update={rule.name: rule.value for rule in rules})
                sheet, samples, guesser = look(source, "counted")

        columns = {
            column: own for column in INPUTS[name].columns if (own := guesser.sample_of(column))
        }
        if name == "sales" and "status" in columns:
            rules += row_rules.statuses(columns["status"])
        if "on_hand" in columns:
            rules += row_rules.blanks(columns["on_hand"], columns.get("product_id"))
            source = source.model_copy(update={rule.name: rule.value for rule in rules})
        doubts = [*filter(None, (rule.doubt for rule in rules)), *guesser.doubts.values()]
        if name == "sales" and (measure := columns.get("units") or columns.get("revenue")):
            doubts += row_rules.doubts_about_returns(samples, measure)
        present = _present(name, guesser)
        return cls(
            duckdb.connect(),
            name,
            source,
            sheet,
            guesser.guesses,
            present,
            given,
            rules,
            doubts,
            samples,
            columns,
        )

    @property
    def mapping(self) -> dict[str, Any]:
        return {column: guess.source for column, guess in self.guesses.items()}

    @property
    def measure(self) -> str:
        return "revenue" if "revenue" in self.present and "units" not in self.present else "units"

    def read(self, *lookups: "Survey") -> Reading:
        """`surveyed` then has every row, and `kept` those that a build would keep."""
        own = {
            "inputs": {each.name: each.source for each in (*lookups, self)},
            "columns": {each.name: each.mapping for each in (*lookups, self)},
            "measure": self.measure,
        }
        general = {
            rule.name: rule.value for rule in self.rules if rule.name in Settings.model_fields
        }
        settings = parse_settings(general | self.given | own)
        sheets, remarks = open_input(self.session, self.name, settings, None)
        rows = rows_of(self.session, sheets, settings)
        self.session.execute(f"create temp table surveyed as {rows}")
        kept = (
            _kept_sales(settings)
            if self.name == "sales"
            else "from surveyed where outcome = 'read'"
        )
        self.session.execute(f"create temp table kept as {kept}")
        return Reading(sheets, remarks, "surveyed")

    def row(self, columns: str) -> tuple[Any, ...]:
        """Figures over the rows that a build would keep."""
        return self.session.execute(f"select {columns} from kept").fetchall()[0]

    def days(self) -> list[date]:
        return sorted(self.row("coalesce(list(distinct date), [])")[0])

    def checks(self, reading: Reading) -> Iterator[str]:
        """What to hold against the spreadsheet, and whatever a build would remark on."""
        yield "Rows: " + (
            ", ".join(f"{count:,} {fate}" for fate, count in self._counts()) or "none"
        )
        if self.name == "sales" and (days := self.days()):
            sums = self.row(
                "sum(units::decimal(18, 4))::double, sum(revenue::decimal(18, 4))::double"
            )
            totals = {
                name: f"{total:,.2f}".removesuffix(".00")
                for name, total in zip(("units", "revenue"), sums, strict=True)
                if total is not None
            }
            main = f"Total {self.measure}: {totals.pop(self.measure, 0)}, from {days[0]} to {days[-1]}."
            others = (f"Total {name}: {total}." for name, total in totals.items())
            yield " ".join([main, *others, "Check these against your own."])
        faults = "select distinct file, line, problem from surveyed where problem is not null and outcome != 'skipped'"
        for file, line, problem in self.session.execute(
            f"{faults} order by all limit 5"
        ).fetchall():
            yield f"  {Path(file).name}, line {line}: {problem}"
        for file, remark in reading.remarks:
            yield f"{'Warning' if remark.finding else 'Note'}: {Path(file).name}: {remark.text}"

    def _counts(self) -> list[tuple[str, int]]:
        """A file's row can become several, one for each plan or period. It counts once, by its worst."""
        return self.session.execute(f"""
            select
                case
                    when is_rejected then 'rejected' when is_kept then 'read'
                    when is_read then 'left out as cancelled or repeated'
                    when is_filtered then 'left out by keep or drop' else 'skipped'
                end as fate,
                count(*) as count
            from (
                select file, line, bool_or(outcome = 'rejected') as is_rejected, bool_or(outcome = 'read') as is_read,
                    bool_or(problem = {literal(FILTERED)}) as is_filtered
                from surveyed group by all
            )
            left join (select distinct file, line, true as is_kept from kept) using (file, line)
            group by fate order by fate != 'read', fate
        """).fetchall()


def _present(name: InputName, guesser: Guesser) -> set[str]:
    constants = {
        column for column, guess in guesser.guesses.items() if isinstance(guess.source, int)
    }
    return constants | {column for column in INPUTS[name].columns if guesser.sample_of(column)}


def _kept_sales(settings: Settings) -> str:
    """Without duplicates and excluded statuses, as the build's own model finds them."""
    model = (dbt_package() / "models/staging/stg_order_lines.sql").read_text(encoding="utf-8")
    order_lines = Template(model).render(
        superseded=lambda _: "(from surveyed where outcome = 'read')"
    )
    excluded = ", ".join(literal(each.lower()) for each in settings.exclude_statuses)
    return f"""
        select lines.* replace (coalesce(revenue, units * price - coalesce(line_discount, 0)) as revenue)
        from surveyed as lines left join ({order_lines}) as orders using (file, line)
        where outcome = 'read' and is_duplicate is not true
            and lower(coalesce(orders.status, lines.status, '')) not in ({excluded})
    """


def checked_encoding(encoding: str | None) -> str | None:
    try:
        "".encode(encoding or "utf-8")
    except LookupError:
        raise UserError(
            f"{encoding!r} is not an encoding. Use a name like utf-8 or cp1252."
        ) from None
    return encoding
