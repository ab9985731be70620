"""What comes before any work: checks on the settings and the places, and the demo's files."""

import json
import platform
from contextlib import suppress
from datetime import date, timedelta
from importlib.metadata import version
from pathlib import Path

import yaml
from dbt.flags import get_flags
from duckdb import DuckDBPyConnection

from shelfcast.core.fiscal import FiscalYears
from shelfcast.errors import UserError
from shelfcast.inputs.demo import write_demo
from shelfcast.publish.catching_up import catch_up
from shelfcast.publish.overlaps import check_no_overlap
from shelfcast.publish.places import objection
from shelfcast.runtime.progress import say
from shelfcast.runtime.work_folder import demo_folder
from shelfcast.settings import parse_settings
from shelfcast.steps import preflight

LIBRARIES = (
    "shelfcast", "dbt-core", "dbt-duckdb", "duckdb", "numpy", "scikit-learn", "statsmodels",
)  # fmt: skip


def start(
    session: DuckDBPyConnection,
    given: str,
    input_models: dict[str, str],
    command_line_vars: list[str],
    has_host: bool,
) -> dict[str, object]:
    """The row of checked_settings. `has_host` says that the project has models besides Shelfcast's."""
    preflight.check_names(command_line_vars, Path(get_flags().PROJECT_DIR), has_host)
    settings = parse_settings(yaml.safe_load(given) | {"input_models": input_models})
    preflight.check(settings)
    check_no_overlap(session, settings)
    refusal = None
    # A destination that is down now may be back by the end, and the build can be published later.
    with suppress(UserError):
        catch_up(session, settings)
    with suppress(UserError):
        refusal = objection(settings)
    if refusal:
        raise UserError(refusal)
    for notice in preflight.left_out(settings):
        say(notice)

    folder = settings.data_dir
    if settings.is_demo:
        folder = str(demo_folder(session))
        write_demo(Path(folder), settings.as_of or date.today() - timedelta(1))
        say(f"No data_dir is set, so this is the synthetic demo. Its files are in {folder}.")
    versions = {"python": platform.python_version(), **{name: version(name) for name in LIBRARIES}}
    if fiscal := FiscalYears.of(settings):
        session.execute(fiscal.sql_functions())
    return {
        "settings": settings.model_dump_json(),
        "folder": folder,
        "versions": json.dumps(versions),
        "hold_on": settings.hold_on,
    }
