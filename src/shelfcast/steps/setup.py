"""Checks the settings and says where the inputs are."""

import json
from pathlib import Path
from typing import Any, NamedTuple

import pyarrow as pa
import yaml
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from shelfcast.errors import UserError
from shelfcast.ingest.demo import write_demo
from shelfcast.progress import say
from shelfcast.runtime._heartbeat import start_heartbeat
from shelfcast.runtime._plain_failures import put_failures_plainly
from shelfcast.runtime._work_folder import warehouse_file
from shelfcast.settings import parse_settings
from shelfcast.steps import preflight
from shelfcast.steps._warehouse.tables import finished, from_rows, only_row, settings_in

#: Settings that came after the first release, so a project may have a var of its own by that name.
_LATER_SETTINGS = (
    "own_forecasters", "hold_on", "kept_sets", "order_budget", "lead_time_days", "fiscal_calendar", "total_levels",
    "define_metrics",
)  # fmt: skip


class SettingsCheck(NamedTuple):
    settings: str | None
    problem: str | None


class InputFolder(NamedTuple):
    settings: str
    folder: str | None


def check_settings(declared: DuckDBPyRelation) -> pa.Table:
    # In case the profile lacks the plugin.
    start_heartbeat()
    put_failures_plainly()
    row = only_row(declared)
    for warning in preflight.misspelt(json.loads(row["command_line_vars"])):
        say(warning)
    try:
        settings = parse_settings(_without_misfits(yaml.safe_load(row["declared"])))
        preflight.check(settings)
    except UserError as error:
        return finished(from_rows(SettingsCheck, [SettingsCheck(None, str(error))]))
    for notice in preflight.left_out(settings):
        say(notice)
    checked = SettingsCheck(settings.model_dump_json(exclude_unset=True), None)
    return finished(from_rows(SettingsCheck, [checked]))


def input_folder(
    session: DuckDBPyConnection,
    checked: DuckDBPyRelation,
    demo_stores: DuckDBPyRelation,
    demo_products: DuckDBPyRelation,
) -> pa.Table:
    """The user's folder, or one beside the warehouse that is filled with the demo's files."""
    settings = settings_in(checked)
    folder = settings.data_dir
    if settings.is_demo:
        demo = (warehouse_file(session) or Path("memory")).parent / "shelfcast_demo"
        write_demo(demo, demo_stores.pl(), demo_products.pl())
        folder = str(demo)
        say(f"No data_dir is set, so this is the synthetic demo. Its files are in {folder}.")
    row = InputFolder(settings.model_dump_json(exclude_unset=True), folder)
    return finished(from_rows(InputFolder, [row]))


def _without_misfits(declared: dict[str, Any]) -> dict[str, Any]:
    fitting = dict(declared)
    for name in declared.keys() & _LATER_SETTINGS:
        try:
            parse_settings({name: declared[name]})
        except UserError as error:
            # The macros take a calendar with a pattern for ours, so it has to be right.
            if isinstance(declared[name], dict) and "pattern" in declared[name]:
                raise
            say(
                f"Warning: the var {name} was left out, in case it is not meant for Shelfcast. {error}"
            )
            del fitting[name]
    return fitting
