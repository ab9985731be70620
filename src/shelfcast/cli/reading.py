"""The commands that read files themselves: query, init and inspect."""

import argparse
from collections.abc import Iterable
from typing import Any

from shelfcast.cli.querying import query
from shelfcast.cli.scaffold import init
from shelfcast.errors import UserError, unknown
from shelfcast.inputs.clocks import checked_zone
from shelfcast.inputs.guessing.inspection import inspect
from shelfcast.inputs.guessing.proposal import propose
from shelfcast.inputs.guessing.survey import checked_encoding
from shelfcast.inputs.schema import INPUTS
from shelfcast.settings import Formats, InputSource


def lines_of(arguments: argparse.Namespace) -> Iterable[str]:
    if arguments.command == "query":
        return query(arguments.sql, arguments.published)
    formats = Formats(**{name: getattr(arguments, name) for name in Formats.model_fields})
    checked_encoding(formats.encoding)
    checked_zone(formats.time_zone or "UTC", "--time-zone")
    if arguments.command == "init":
        for name, _ in arguments.files:
            if name not in INPUTS:
                raise UserError(f"--file: {unknown('an input', name, INPUTS)}")
        given = _given(arguments, "sales")
        return init(
            arguments.folder,
            arguments.start and propose(arguments.start, formats, given, arguments.files),
        )
    given = _given(arguments, arguments.input)
    chosen = formats.model_dump() | given["inputs"][arguments.input]
    return inspect(
        InputSource(path=str(arguments.file), sheet=arguments.sheet, **chosen),
        arguments.input,
        given,
    )


def _given(arguments: argparse.Namespace, name: str) -> dict[str, Any]:
    """The flags as settings. Those that name no input are for the one called `name`."""
    rules: dict[str, Any] = {"headings": arguments.headings} if arguments.headings else {}
    for rule in ("keep", "drop"):
        for title, value in getattr(arguments, rule):
            rules.setdefault(rule, {}).setdefault(title, []).append(value)
    columns: dict[str, dict[str, str | int | None]] = {}
    for ours, theirs in arguments.column:
        prefix, _, column = ours.rpartition(".")
        if (owner := prefix or name) not in INPUTS:
            raise UserError(f"--column {ours}: {unknown('an input', owner, INPUTS)}")
        if column not in INPUTS[owner].columns:
            raise UserError(
                f"--column {ours}: {unknown(f'a column of {owner}', column, INPUTS[owner].columns)}"
            )
        columns.setdefault(owner, {})[column] = (
            int(theirs) if theirs.isdecimal() else theirs or None
        )
    calendar = {each: getattr(arguments, each) for each in ("fiscal_calendar", "week_start")}
    return {"inputs": {name: rules}, "columns": columns} | {
        key: value for key, value in calendar.items() if value
    }
