"""Matches a file's header to an input's columns."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from shelfcast.core.hierarchy import KEYS
from shelfcast.errors import UserError
from shelfcast.inputs.schema import INPUTS, Kind, plain_name
from shelfcast.inputs.sheet import Sheet

ColumnMapping = Mapping[str, str | float | None]


@dataclass(frozen=True)
class Layout:
    """Where each column is in the header."""

    found: dict[str, int]
    constants: dict[str, float]
    rest: dict[str, int]
    #: For launch-relative sales: weeks after release, and the column that holds each.
    launch_weeks: dict[int, int]

    @property
    def wanted(self) -> list[int]:
        return sorted({*self.found.values(), *self.rest.values(), *self.launch_weeks.values()})


def expected_names(name: str, mapping: ColumnMapping) -> dict[str, Kind]:
    """The names by which a header row is recognised."""
    spec = INPUTS[name]
    aliases = {
        alias: spec.columns[column] for column, names in spec.aliases.items() for alias in names
    }
    mapped = {
        re.sub(r" \(\d+\)$", "", source): spec.columns.get(column, "number")
        for column, source in mapping.items()
        if isinstance(source, str)
    }
    kinds: dict[str, Any] = aliases | spec.columns | mapped
    return {plain_name(title): kind for title, kind in kinds.items()}


def inherited(name: str, sheet: Sheet, mappings: Mapping[Any, ColumnMapping]) -> ColumnMapping:
    """The input's own mapping. A key that it lacks is looked for under the name it has in the sales."""
    own, titles = mappings.get(name, {}), set(map(plain_name, sheet.header))
    spoken_for = {plain_name(str(each)) for pair in own.items() for each in pair}
    of_sales = {
        key: source
        for key, source in mappings.get("sales", {}).items()
        if key in KEYS
        and key in INPUTS[name].columns
        and plain_name(key) not in titles | spoken_for
        if isinstance(source, str) and plain_name(source) in titles - spoken_for
    }
    return {**of_sales, **own}


def check_mapping_is_used(name: str, sheets: Sequence[Sheet], mapping: ColumnMapping) -> None:
    """One file of a folder need not have every mapped column, but some file must."""
    titles = {plain_name(title) for sheet in sheets for title in sheet.header}
    for column, source in mapping.items():
        if isinstance(source, str) and titles.isdisjoint(map(plain_name, (source, column))):
            raise MissingColumn(
                name, sheets[0], column, f"the column {source!r}, which the columns setting names"
            )


def lay_out(name: str, sheet: Sheet, mapping: ColumnMapping, measure: str) -> Layout:
    spec = INPUTS[name]
    positions = {
        plain_name(title): index for index, title in enumerate(sheet.header) if title.strip()
    }

    def position(title: str) -> int | None:
        if plain_name(f"{title} (2)") in positions and plain_name(title) not in positions:
            raise UserError(
                f"{sheet.file} has several columns called {title!r}. Rename all but one, or say which is meant "
                f'in the columns setting, as "{title} (1)".'
            )
        return positions.get(plain_name(title))

    found: dict[str, int] = {}
    rest: dict[str, int] = {}
    taken = {plain_name(source) for source in mapping.values() if isinstance(source, str)}
    for column in dict.fromkeys([*spec.columns, *mapping]):
        source = mapping.get(column, None if plain_name(column) in taken else column)
        if not isinstance(source, str):
            continue
        at = position(source)
        if at is None and column in mapping and column in spec.columns:
            # A folder may mix exports; a file that uses our own name needs no mapping.
            at = position(column)
            if at is None and spec.rest != "drivers":
                raise MissingColumn(
                    name, sheet, column, f"the column {source!r}, which the columns setting names"
                )
        if at is not None:
            (found if column in spec.columns else rest)[column] = at
    if sheet.origin == "trends" and spec.rest == "drivers":
        found.setdefault("date", 0)  # it is named in the user's language
    for column, aliases in spec.aliases.items():
        known = [positions[alias] for alias in aliases if alias in positions]
        known = [at for at in known if at not in found.values()]
        if known and mapping.get(column, column) is not None:
            found.setdefault(column, known[0])
    if spec.rest:
        used = {*found.values(), *rest.values()}
        unwanted = {plain_name(column) for column, source in mapping.items() if source is None}
        for plain, index in positions.items():
            if index not in used and plain not in unwanted:
                if spec.rest == "drivers":
                    position(sheet.header[index].removesuffix(" (2)"))
                rest[sheet.header[index].strip()] = index

    constants = {
        column: value
        for column, value in mapping.items()
        if isinstance(value, int | float) and column in spec.columns
    }
    weeks = {}
    if name == "sales":
        weeks = _settle_sales_columns(sheet, found, {*found, *constants}, measure)
        if "order_discount" in found and "order_id" not in found:
            raise MissingColumn(
                name, sheet, "order_id", "an order_id column, which order_discount needs"
            )
    for column in spec.required:
        if column not in found:
            raise MissingColumn(name, sheet, column, f"a {column} column")
    if name == "receipts" and not found.keys() & {"ordered_on", "order_number"}:
        raise MissingColumn(name, sheet, "ordered_on", "an ordered_on or an order_number column")
    return Layout(found, constants, rest, weeks)


def _settle_sales_columns(
    sheet: Sheet, found: dict[str, int], present: set[str], measure: str
) -> dict[int, int]:
    """Drop the columns that this file's shape has no use for, and require the measure."""
    release = found.pop("release_date", None)
    weeks = {int(t): index for index, t in enumerate(sheet.header) if t.strip().isdecimal()}
    if "date" not in found and release is not None and weeks:
        found["date"] = release
        found.pop("units", None)
        present = present | {"units"}
    else:
        weeks = {}
    if "revenue" in present or (measure == "orders" and "units" not in present):
        found.pop("price", None)
        found.pop("line_discount", None)
        found.pop("order_discount", None)
    elif {"price", "units"} <= present:
        present = present | {"revenue"}
    needed = "order_id" if measure == "orders" else measure
    if "date" in found and needed not in present:
        raise MissingColumn(
            "sales", sheet, needed, f"a {needed} column, which measure: {measure} needs"
        )
    return weeks


class MissingColumn(UserError):
    def __init__(self, name: str, sheet: Sheet, column: str, what: str) -> None:
        own = ", ".join(title.strip() for title in sheet.header if title.strip())
        self.cause, self.column = (
            f"{sheet.file} lacks {what}. Its columns are: {own[:1500]}.",
            column,
        )
        super().__init__(
            f'{self.cause} Name the right one, as in columns: {{{name}: {{{column}: "Its Name"}}}}.'
        )
