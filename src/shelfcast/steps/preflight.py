"""Checks on the settings that need more than their types, made before any work starts."""

import codecs
import re
from collections.abc import Iterable, Iterator
from difflib import get_close_matches
from importlib.util import find_spec
from pathlib import Path

import yaml

from shelfcast.demand.public_holidays import place_of
from shelfcast.errors import UserError, unknown
from shelfcast.forecasters.catalogue import (
    CATALOGUE,
    PRESETS,
    chosen_forecasters,
    entries_for,
    left_out_of_all,
)
from shelfcast.forecasters.own import OwnEntry
from shelfcast.inputs.clocks import checked_zone
from shelfcast.inputs.schema import INPUTS
from shelfcast.inputs.sources import source_of
from shelfcast.runtime.connections import driver_of
from shelfcast.runtime.executor import executor_for
from shelfcast.runtime.progress import say
from shelfcast.runtime.storage import is_remote
from shelfcast.settings import Formats, InputSource, Settings

#: It becomes a value in the marts and the name of a folder.
_OWN_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_-]{0,49}")
_TAKEN_NAMES = (*CATALOGUE, *PRESETS, "ensemble", "states")
#: How alike a var must be to a setting to be taken for a typo, from 0 to 1.
TYPO_LIKENESS = 0.8


def check(settings: Settings) -> None:
    problems = [
        *_own_forecasters(settings),
        *_forecasters(settings),
        *_inputs(settings),
        *_calendar(settings),
        *_transfers(settings),
        *_places(settings),
        *_extras(settings),
    ]
    if problems:
        raise UserError("\n".join(problems))
    for name in CATALOGUE.keys() & chosen_forecasters(settings):
        entry = CATALOGUE[name]
        entry.with_resources({**entry.defaults, **settings.forecaster_params.get(name, {})})
    if settings.dask_scheduler:
        executor_for(settings)


def check_names(command_line_vars: Iterable[str], project: Path, has_host: bool) -> None:
    """A var that is nearly a setting is a slip, unless it could be meant for a host project's own models."""
    files = (project / name for name in ("dbt_project.yml", "vars.yml"))
    declared = [yaml.safe_load(file.read_bytes()) or {} for file in files if file.exists()]
    shared = {name: value for each in declared for name, value in (each.get("vars") or {}).items()}
    ours, known = shared.get("shelfcast") or {}, Settings.model_fields
    problems = []
    for name in sorted({*command_line_vars, *shared, *ours} - {*known, "shelfcast"}):
        nearest = get_close_matches(name.lower(), known, n=1, cutoff=TYPO_LIKENESS)
        hint = f"Did you mean {nearest[0]!r}?" if nearest else "docs/settings.md lists them."
        message = f"Var {name!r} is not a Shelfcast setting. {hint}"
        if name in ours or (nearest and not has_host):
            problems.append(message)
        elif nearest:
            say(message)
    if problems:
        raise UserError("\n".join(problems))


def left_out(settings: Settings) -> Iterator[str]:
    if names := left_out_of_all(settings):
        libraries = " ".join(sorted({CATALOGUE[name].library or "" for name in names}))
        yield f"Left out, as not installed: {', '.join(names)}. To add them, run pip install {libraries}."


def _transfers(settings: Settings) -> Iterator[str]:
    if settings.store_transfers and "store_id" not in settings.series_keys and not settings.is_demo:
        yield "Setting store_transfers needs store_id among the series_keys. Add it, or remove the setting."


def _own_forecasters(settings: Settings) -> Iterator[str]:
    for name, path in settings.own_forecasters.items():
        if not _OWN_NAME.fullmatch(name):
            yield (
                f"Setting own_forecasters has the name {name!r}. Start it with a letter, and use up to 50 "
                "letters, digits, hyphens and underscores."
            )
        elif name.lower() in _TAKEN_NAMES:
            yield f"Setting own_forecasters has the name {name!r}, which Shelfcast uses. Choose another."
        elif absence := OwnEntry(path).absence():
            yield f"Setting own_forecasters.{name} is {path!r}, but {absence}. Correct it, or remove it."


def _forecasters(settings: Settings) -> Iterator[str]:
    entries = entries_for(settings)
    for name in chosen_forecasters(settings):
        if name not in entries:
            allowed = [*entries, *PRESETS]
            yield f"Setting forecasters: {unknown('a forecaster or preset', name, allowed)}"
        elif not entries[name].is_installed:
            library = CATALOGUE[name].distribution or CATALOGUE[name].library
            yield (
                f"Forecaster {name} needs {library}, which is not installed. "
                f"Run pip install {library}, or leave {name} out of the forecasters setting."
            )
    for name, params in settings.forecaster_params.items():
        if name in settings.own_forecasters:
            continue
        if name not in entries:
            yield f"Setting forecaster_params: {unknown('a forecaster', name, entries)}"
            continue
        known = CATALOGUE[name].parameters
        for parameter, value in params.items():
            if parameter not in known:
                wrong = unknown("one of its parameters", parameter, known)
                yield f"Setting forecaster_params.{name}: {wrong}"
            elif need := known[parameter].unmet_need(value):
                yield f"Setting forecaster_params.{name}.{parameter} is {value!r}, not {need}."


def _inputs(settings: Settings) -> Iterator[str]:
    formats: list[Formats] = [settings]
    for name, source in settings.inputs.items():
        if isinstance(source, InputSource):
            formats.append(source)
            if sum(map(bool, (source.path, source.model, source.table, source.query))) > 1:
                yield f"Setting inputs.{name} must give only one of path, model, table and query."
            if bool(source.connection) != bool(
                source.query or (source.connection and source.table)
            ):
                yield f"Setting inputs.{name} needs a connection and a table or query together."
            if (source.database or source.catalog) and not source.table:
                yield f"Setting inputs.{name} gives a database or a catalog but no table. Add the table."
    for given in formats:
        if given.date_format and "%" not in given.date_format:
            yield f"Setting date_format is {given.date_format!r}; write it like '%d/%m/%Y'."
        if given.time_zone:
            checked_zone(given.time_zone, "Setting time_zone")
        try:
            codecs.lookup(given.encoding or "utf-8")
        except LookupError:
            yield f"Setting encoding is {given.encoding!r}; use a name like utf-8 or cp1252."
    for name, mapping in settings.columns.items():
        spec = INPUTS[name]
        for column, theirs in mapping.items():
            is_known = column in spec.columns or (
                spec.names_levels and column in settings.total_levels
            )
            if not is_known and spec.rest is None and theirs is not None:
                yield f"Setting columns.{name}: {unknown('a column', column, spec.columns)}"


def _calendar(settings: Settings) -> Iterator[str]:
    if settings.fiscal_calendar == "nrf" and settings.week_start != "sunday":
        yield (
            f"Setting week_start is {settings.week_start}, but the weeks of the nrf calendar start on Sunday. "
            "Remove week_start, or give fiscal_calendar as {pattern: 4-5-4, year_end_month: 1, year_end: nearest}."
        )


def _places(settings: Settings) -> Iterator[str]:
    if settings.country is not None:
        try:
            place_of(settings.country)
        except UserError as error:
            yield f"Setting country: {error}"
    folder = settings.data_dir
    if folder is not None and not is_remote(folder) and not Path(folder).expanduser().is_dir():
        yield f"Setting data_dir is {folder!r}, which is not a folder. Correct the path."
    if Path(settings.publish_dir).expanduser().is_file():
        yield f"Setting publish_dir is {settings.publish_dir!r}, which is a file. Name a folder."
    if settings.marts_schema.lower().startswith("shelfcast_"):
        yield f"Setting marts_schema is {settings.marts_schema!r}, but such names are for Shelfcast's other schemas."


def _extras(settings: Settings) -> Iterator[str]:
    sources = [source_of(name, settings) for name in settings.inputs]
    places = [
        settings.data_dir,
        settings.publish_dir,
        *(path for each in sources for path in each.paths),
    ]
    connections = [settings.publish_connection, *(source.connection for source in sources)]
    drivers = set(map(driver_of, filter(None, connections)))
    for extra, what, is_needed, modules in (
        ("s3", "An s3:// address", any(map(is_remote, places)), ("s3fs", "upath")),
        ("postgres", "A connection", "postgresql" in drivers, ("adbc_driver_postgresql",)),
        ("sqlite", "A connection", "sqlite" in drivers, ("adbc_driver_sqlite",)),
        ("adbc", "A connection", bool(drivers), ("adbc_driver_manager",)),
    ):
        if is_needed and not all(map(find_spec, modules)):
            yield f"{what} needs the {extra} extra. Install Shelfcast as 'shelfcast[{extra}]'."
            return
