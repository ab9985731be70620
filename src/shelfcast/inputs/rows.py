"""The query that gives one file's typed rows, each with its outcome."""

from collections.abc import Iterator
from dataclasses import dataclass

from shelfcast.core.hierarchy import KEYS
from shelfcast.inputs.cells import UNCALCULATED
from shelfcast.inputs.layout import Layout
from shelfcast.inputs.schema import INPUTS, Kind
from shelfcast.inputs.sheet import FILTERED, SUMMARY, Sheet
from shelfcast.inputs.values import Column
from shelfcast.runtime.sql import literal

SQL_TYPES: dict[Kind, str] = {"text": "varchar", "date": "date", "number": "double"}
TOTALS_LABEL = (
    r"(?i)^[^\pL\pN]*((grand |sub-?|overall )?(totals?|totale?s|totaa?l[et]?|sum|summe|summa|gesamt\w*)\b"
    "|итого|всего|разом|合计|合計|总计|합계)"
)
LARGEST_NUMBER = 1e13
#: Eleven digits or more: a UPC or EAN. Shorter slips are left to the cap on outliers.
LEAST_BARCODE = 1e10
_IS_LEFT_OUT = f"coalesce(flaw in ({literal(FILTERED)}, {literal(SUMMARY)}), false)"
LOOKUPS_AND_SALES = ("sales", "stores", "products")


@dataclass
class LoadedSheet:
    """A sheet in a temporary table, with its columns under their new names."""

    input_name: str
    sheet: Sheet
    layout: Layout
    query: str
    named: dict[str, Column]
    rest: dict[str, Column]
    launch_weeks: dict[int, Column]
    #: SQL that is true of a dated row that only adds up others, or that is left out on purpose.
    is_subtotal: str = _IS_LEFT_OUT

    @property
    def columns(self) -> list[Column]:
        return [*self.named.values(), *self.rest.values(), *self.launch_weeks.values()]

    @property
    def dates(self) -> str:
        day = self.named["date"]
        return f"select {day.value} as date from ({self.query}) {day.join} where not {_IS_LEFT_OUT}"

    def source(self, *more: Column) -> str:
        joins = dict.fromkeys(column.join for column in (*self.named.values(), *more))
        return f"({self.query}) {' '.join(joins)}"

    def select(
        self,
        extra: dict[str, str],
        replaced: dict[str, str] | None = None,
        checked: tuple[Column, ...] = (),
        needed: tuple[str, ...] = (),
        where: str = "true",
    ) -> str:
        """`checked` are further columns in use; `needed` are further ones that cannot be blank."""
        spec = INPUTS[self.input_name]
        values = {
            **{name: f"null::{SQL_TYPES[kind]}" for name, kind in spec.columns.items()},
            **{
                name: f"{literal(value)}::{SQL_TYPES[spec.columns[name]]}"
                for name, value in self.layout.constants.items()
            },
            **{name: column.value for name, column in self.named.items()},
            **(replaced or {}),
            **extra,
        }
        in_use = [*self.named.values(), *checked]
        vital = [column for column in in_use if column.name not in spec.dispensable]
        reason = self._first_fault(vital, needed)
        remark = self._first_fault(in_use, needed) if spec.dispensable else reason
        content = f"concat_ws(' | ', {', '.join(column.text for column in in_use)})"
        return f"""
            select {self.sheet.file_column or literal(self.sheet.file)} as file, line,
                case
                    when {self.is_subtotal} then 'skipped'
                    when {reason} is null then 'read'
                    when {self._is_summary(in_use, content)} then 'skipped'
                    else 'rejected'
                end as outcome,
                {remark} as problem,
                case when {reason} is not null then left({content}, 500) end as content,
                {", ".join(f"{value} as {name}" for name, value in values.items())}
            from {self.source(*checked)}
            where {where}
        """

    def _first_fault(self, columns: list[Column], needed: tuple[str, ...]) -> str:
        return f"case when flaw is not null then flaw {' '.join(self._faults(columns, needed))} end"

    def _faults(self, in_use: list[Column], needed: tuple[str, ...]) -> Iterator[str]:
        spec = INPUTS[self.input_name]
        required = {*spec.required, *needed} - {*spec.blank_is_zero}
        for column in in_use:
            name = literal(column.name)
            if "sheet" in self.sheet.facts:
                cause = (
                    " is a formula with no stored result; open the workbook in Excel, and save it"
                )
                yield f"when {column.cell} = {literal(UNCALCULATED)} then {name} || {literal(cause)}"
            # Where a blank key means everywhere, a failed lookup must not pass for one.
            if (
                column.name in KEYS
                and column.kind == "text"
                and self.input_name not in LOOKUPS_AND_SALES
            ):
                yield f"when {column.is_error} then {name} || ' is ' || {column.text} || ', a failed formula'"
            if (
                column.name in required
                and self.named.get(column.name) is column
                and not column.blank_is_zero
            ):
                hint = "; if that means none, set blank_is_zero under its inputs" * (
                    column.name == "on_hand"
                )
                yield f"when {column.is_blank} then {name} || ' is blank{hint}'"
            if column.kind != "text":
                yield (
                    f"when {column.value} is null and not {column.is_blank} then "
                    f"{name} || ' ''' || left({column.text}, 60) || ''' is not a {column.kind}'"
                )
            if column.kind == "number":
                yield f"when abs({column.value}) >= {LARGEST_NUMBER} then {name} || ' is too large'"
        if self.input_name == "sales" and (units := self.named.get("units")):
            yield f"when abs({units.value}) >= {LEAST_BARCODE} then 'units ' || {units.text} || ' looks like a barcode'"
            if price := self.named.get("price"):
                yield f"when abs({units.value} * {price.value}) >= {LARGEST_NUMBER} then 'units x price is too large'"

    def _is_summary(self, in_use: list[Column], content: str) -> str:
        """Totals rows, blank rows and footers: no data is lost by leaving them out."""
        day = self.named.get("date") or self.named.get("start_date")
        if day is None:
            return f"regexp_full_match({content}, '[ |]*')"
        texts = [column.text for column in in_use if column.kind != "number"]
        labelled = " or ".join(f"regexp_matches({text}, {literal(TOTALS_LABEL)})" for text in texts)
        keys = [self.named[key].is_blank for key in KEYS if key in self.named]
        amounts = [f"{column.value} is null" for column in in_use if column.kind == "number"]
        no_keys, no_amounts = (" and ".join(parts) or "true" for parts in (keys, amounts))
        last_dated = (
            f"(select max(line) from ({self.query}) {day.join} where {day.value} is not null)"
        )
        is_footer = f"{no_amounts} and not regexp_matches({day.text}, '^[0-9]')"
        # A bill's own line, above those of its products.
        of_a_line = [self.named.get(name) for name in ("product_id", "units")]
        is_bill = " and ".join(
            each.is_blank if each and "order_id" in self.named else "false" for each in of_a_line
        )
        return f"""{is_bill} or {day.value} is null and (
            {labelled}
            or regexp_full_match({content}, '[ |]*')
            or line > {last_dated} and ({is_footer} or {day.is_blank} and {no_keys})
        )"""
