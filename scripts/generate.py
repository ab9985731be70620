"""Copies what the Python and the dbt YAML declare into the dbt macros and the manual. `make generate` runs it."""

import json
import re
import textwrap
from collections.abc import Iterable
from pathlib import Path
from typing import get_args

import yaml
from pydantic.fields import FieldInfo

from shelfcast.core import Calendar
from shelfcast.core.calendar import PERIODS_IN_YEAR, Window
from shelfcast.core.families import FAMILIES
from shelfcast.core.hierarchy import IMPLIED_BY, KEYS
from shelfcast.forecast.backtest.tuning import TUNING_FOLDS
from shelfcast.inputs.schema import READ_BY
from shelfcast.settings import SECTIONS, Running

ROOT = Path(__file__).resolve().parents[1]
#: Like the settings for running, these say where and when, and are no cause of a change in a forecast.
SOURCES = ("data_dir", "inputs", "input_models", "as_of", "max_data_age_days", "max_rejected_share")
YEARS: dict[str, int] = {
    **{str(grain): year for grain, year in PERIODS_IN_YEAR.items()},
    "13x4": 13,
}
#: The sections of docs/marts.md, and the folders of models/marts that each lists.
READERS = {
    "everyone": ["core"],
    "planners": ["forecasts"],
    "buyers": ["planning"],
    "analysts": ["accuracy", "evidence", "clusters"],
    "operators": ["health", "history", "fitting"],
}
#: The rows of docs/benchmarks.md that the README repeats, with wins and losses, and the measure of each.
HEADLINES = {
    "Rossmann, weekly": "MASE",
    "Walmart, store × department": "MASE",
    "Frat, store × product": "MASE",
    "Pasta, weekly": "MASE",
    "Olist, 7 categories": "MAPE",
}


def generated_files() -> dict[Path, str]:
    """What each file should hold."""
    settings_tables = {
        section.__name__: _settings_table(section.model_fields) for section in SECTIONS
    }
    return {
        **_macro("setting_defaults", "settings.py", _setting_defaults()),
        **_macro(
            "calendars",
            "core/calendar.py",
            {name: _spans(Calendar(year)) for name, year in YEARS.items()},
        ),
        **_macro("tuning_folds", "forecast/backtest/tuning.py", TUNING_FOLDS),
        **_macro("read_by", "inputs/schema.py", READ_BY),
        **_macro(
            "mart_names",
            "models/marts",
            sorted(path.stem for path in ROOT.glob("models/marts/*/*.sql")),
        ),
        **_macro(
            "operating_settings", "settings.py", [*Running.model_fields, *SOURCES, "order_only"]
        ),
        **_macro("all_keys", "core/hierarchy.py", list(KEYS)),
        **_macro("implied_by", "core/hierarchy.py", IMPLIED_BY),
        **_page("docs/settings.md", settings_tables),
        **_page(
            "docs/marts.md", {reader: _marts_table(folders) for reader, folders in READERS.items()}
        ),
        **_page("docs/python.md", {"families": _families_table()}),
        **_page("README.md", {"figures": _headline_figures()}),
    }


def _page(name: str, blocks: dict[str, str]) -> dict[Path, str]:
    """The page, with new text between each `<!-- generated: LABEL -->` and its `<!-- end -->`."""
    text = (ROOT / name).read_text(encoding="utf-8")
    for label, block in blocks.items():
        start = f"<!-- generated: {label} -->\n"
        found = re.search(f"{start}(.*?)<!-- end -->", text, re.DOTALL)
        if found is None:
            raise SystemExit(f"{name} has no place for its {label} table. Add {start}<!-- end -->")
        text = text[: found.start(1)] + block + text[found.end(1) :]
    return {ROOT / name: text}


def _macro(name: str, source: str, value: object) -> dict[Path, str]:
    """A file with one macro, which returns the value. Jinja reads JSON, but for its null."""
    literal = textwrap.indent(
        json.dumps(value, indent=4).replace(": null", ": none"), "    "
    ).lstrip()
    text = (
        f"{{# Written by `make generate` from {source}. #}}\n"
        f"{{% macro {name}() %}}\n"
        f"    {{{{ return({literal}) }}}}\n"
        "{% endmacro %}\n"
    )
    return {ROOT / f"macros/generated/{name}.sql": text}


def _setting_defaults() -> dict[str, object]:
    return {
        name: field.default for section in SECTIONS for name, field in section.model_fields.items()
    }


def _spans(calendar: Calendar) -> dict[str, dict[str, int]]:
    return {
        "spans": {
            span: getattr(calendar, span)
            for span in ("cycle", "month", "quarter", "half_year", "year")
        },
        "windows": {span: calendar.window(span) for span in get_args(Window)},
    }


def _settings_table(fields: dict[str, FieldInfo]) -> str:
    rows = (
        [f"`{name}`", _shown_default(field), field.description or ""]
        for name, field in fields.items()
    )
    return _table(["Var", "Default", "Meaning"], rows)


def _shown_default(field: FieldInfo) -> str:
    if field.default in (None, [], {}):
        extra = field.json_schema_extra
        return str(extra["unset"]) if isinstance(extra, dict) else ""
    return "`" + json.dumps(field.default).replace('"', "") + "`"


def _headline_figures() -> str:
    """Each from the first row of that name, which is that of an accuracy table."""
    page, rows = (ROOT / "docs/benchmarks.md").read_text(encoding="utf-8"), []
    for data, measure in HEADLINES.items():
        row = next(line for line in page.splitlines() if line.startswith(f"| {data} |"))
        _, _, ours, _, others, *_ = row.strip("| ").split(" | ")
        rows.append([data, measure, ours.split(" / ")[0], re.split(" / |; ", others)[0]])
    return _table(["Data", "Measure", "Shelfcast", "The best other"], rows)


def _families_table() -> str:
    rows = ([f"`{name}`", each.known, each.group, each.meaning] for name, each in FAMILIES.items())
    return _table(["Family", "Known", "Group", "Meaning"], rows)


def _marts_table(folders: list[str]) -> str:
    rows = []
    for folder in folders:
        for path in sorted((ROOT / "models/marts" / folder).glob("[!_]*.yml")):
            [mart] = yaml.safe_load(path.read_text(encoding="utf-8"))["models"]
            columns = ", ".join(f"`{column}`" for column in mart["config"]["meta"]["grain"])
            # The description states the grain too, which has its own column here.
            about = re.sub(r"One row per [^.]*\.", "", mart["description"])
            rows.append([f"`{mart['name']}`", " ".join(about.split()), columns])
    return _table(["Mart", "What it holds", "One row per"], rows)


def _table(headings: list[str], rows: Iterable[list[str]]) -> str:
    header, *lines = (f"| {' | '.join(cells)} |\n" for cells in (headings, *rows))
    return header + "|---" * len(headings) + "|\n" + "".join(lines)


if __name__ == "__main__":
    for path, text in generated_files().items():
        path.write_text(text, encoding="utf-8")
