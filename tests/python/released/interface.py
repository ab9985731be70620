"""Describes what this checkout offers to users. At a release, record it for later ones to keep:

python tests/python/released/interface.py > tests/released/COMMIT/interface.yml
"""

import contextlib
import inspect
import io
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
    print(yaml.safe_dump({"names": names()}, sort_keys=False), end="")
