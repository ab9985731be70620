"""Orders are planned again only from the forecast that a whole build would make."""

import json
from collections.abc import Iterator
from datetime import UTC, datetime
from importlib.metadata import version
from typing import Any

from shelfcast.errors import UserError
from shelfcast.inputs.digests import changed_files
from shelfcast.inputs.schema import ORDER_INPUTS
from shelfcast.loading.tables import only_row, settings_in
from shelfcast.publish.project import Project
from shelfcast.runtime.storage import path_of
from shelfcast.settings import INPUT_NAMES, Running, Settings

#: These move neither the forecast nor what the replay has learned.
FREE_SETTINGS = {
    *Running.model_fields, "order_budget", "order_only", "data_dir", "max_data_age_days", "max_rejected_share",
    "input_models",
}  # fmt: skip


def check_forecast_stands(project: Project, settings: Settings) -> None:
    for reason in _reasons_against(project, settings):
        raise UserError(f"{reason} Nothing was changed. Run shelfcast build.")


def _reasons_against(project: Project, settings: Settings) -> Iterator[str]:
    if project.lacking({*project.models} - project.ordering):
        yield "The warehouse has no finished forecast to order from."
    session, relations = project.session, project.relations
    checked = session.sql(f"from {relations['checked_settings']}")
    if json.loads(only_row(checked)["versions"])["shelfcast"] != version("shelfcast"):
        yield "The forecast was made by another version of Shelfcast."
    then, now = _of_forecast(settings_in(checked)), _of_forecast(settings)
    if changed := [name for name in now if now[name] != then[name]]:
        yield f"The forecast was made with another {' and another '.join(changed)}. Give the vars that it had."

    folder = path_of(settings.data_dir) if settings.data_dir else None
    for name in (each for each in INPUT_NAMES if each not in ORDER_INPUTS):
        for file in changed_files(session, name, settings, folder):
            yield f"The {name.replace('_', ' ')} have changed since the forecast was made, in {file}."
    last_day = only_row(session.sql(f"from {relations['int_sales_end']}"))["last_day"]
    age, most = (datetime.now(UTC).date() - last_day).days, settings.max_data_age_days
    if most is not None and age > most:
        yield f"The forecast is too old: its sales end {age} days ago, and max_data_age_days is {most}."


def _of_forecast(settings: Settings) -> dict[str, Any]:
    of_order_inputs = {name: set(ORDER_INPUTS) for name in ("inputs", "columns")}
    left_out: dict[str, Any] = dict.fromkeys(FREE_SETTINGS, True) | of_order_inputs
    return settings.model_dump(mode="json", exclude=left_out)
