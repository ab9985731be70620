"""Describes what this checkout offers to users. At a release, record it for later ones to keep:

python tests/python/released/interface.py > tests/released/COMMIT/interface.yml
"""

import ast
import contextlib
import inspect
import io
import pkgutil
import re
from pathlib import Path
from typing import Literal, get_args, get_origin

import yaml
from pydantic import BaseModel

import shelfcast
from shelfcast.cli import main
from shelfcast.forecasters.catalogue import CATALOGUE, PRESETS
from shelfcast.ingest.schema import INPUTS
from shelfcast.settings import Settings

PACKAGE = Path(shelfcast.__file__).parent
ROOT = PACKAGE.parents[1]
#: What the docs tell the author of a new forecaster to use.
NAMED_IN_DOCS = [
    "shelfcast.cli:main",
    "shelfcast.forecasters.catalogue:Entry",
    "shelfcast.forecasters.forest:forecast",
    "shelfcast.forecasters.protocol:Forecast",
    "shelfcast.forecasters.protocol:Forecaster.__call__",
    "shelfcast.forecasters.tabular:forecast_with",
    "shelfcast.panel:Panel",
    "shelfcast.panel:Panel.until",
]


def names():
    """Lists that may only grow."""
    return {
        "vars": sorted(_options(Settings)),
        "forecasters": sorted([*CATALOGUE, *PRESETS]),
        "forecaster_params": sorted(
            f"{name}.{parameter}"
            for name, entry in CATALOGUE.items()
            for parameter in entry.parameters
        ),
        "input_columns": sorted(
            f"{name}.{column} {kind}"
            for name, spec in INPUTS.items()
            for column, kind in spec.columns.items()
        ),
        "models": _stems("models/**/*.sql", "python_models/**/*.py", "seeds/*.csv"),
        "analyses": _stems("analyses/*.sql"),
        "mart_columns": sorted(_mart_columns()),
        "commands": sorted(_commands()),
    }


def import_paths():
    files = (path.relative_to(PACKAGE.parent) for path in PACKAGE.rglob("*.py"))
    return sorted(".".join(file.with_suffix("").parts).removesuffix(".__init__") for file in files)


def called_by_models():
    for path in ROOT.glob("python_models/**/*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom):
                yield from (f"{node.module}:{alias.name}" for alias in node.names)


def arguments_of(name):
    """In order. An optional one ends in `=`, and a keyword-only one starts with `*`."""
    parameters = inspect.signature(pkgutil.resolve_name(name)).parameters.values()
    return [
        ("*" if each.kind is each.KEYWORD_ONLY else "")
        + each.name
        + ("" if each.default is each.empty else "=")
        for each in parameters
    ]


def _options(model, prefix=""):
    """Each var, each option inside one, and each word that they may be."""
    for name, field in model.model_fields.items():
        yield prefix + name
        yield from _inside(field.annotation, prefix + name)


def _inside(annotation, name):
    if get_origin(annotation) is Literal:
        yield from (f"{name}={word}" for word in get_args(annotation))
    elif inspect.isclass(annotation) and issubclass(annotation, BaseModel):
        yield from _options(annotation, f"{name}.")
    else:
        for member in get_args(annotation):
            yield from _inside(member, name)


def _stems(*patterns):
    return sorted(path.stem for pattern in patterns for path in ROOT.glob(pattern))


def _mart_columns():
    """Contracts are enforced, so what the YAML says is what a build makes."""
    for path in ROOT.glob("models/marts/**/*.yml"):
        for mart in yaml.safe_load(path.read_text()).get("models", []):
            for column in mart["columns"]:
                yield f"{mart['name']}.{column['name']} {column['data_type']}"


def _commands():
    commands = re.search(r"\{(.*?)\}", _help())[1].split(",")
    for words in ([], *([command] for command in commands)):
        command = " ".join(["shelfcast", *words])
        yield command
        flags = set(re.findall(r"--[a-z-]+", _help(*words)))
        yield from (f"{command} {flag}" for flag in flags)


def _help(*command):
    with contextlib.redirect_stdout(io.StringIO()) as shown, contextlib.suppress(SystemExit):
        main([*command, "--help"])
    return shown.getvalue()


if __name__ == "__main__":
    callables = sorted({*called_by_models(), *NAMED_IN_DOCS})
    record = {
        "names": names(),
        "import_paths": import_paths(),
        "signatures": {name: arguments_of(name) for name in callables},
    }
    print(yaml.safe_dump(record, sort_keys=False), end="")
