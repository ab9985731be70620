"""dbt with its libraries imported and the project parsed. Each test build is forked from here.

That saves half the time of a small build. It is sound because parsing reads no setting but
`marts_schema` and `inputs`. Tests of those, and of the command itself, start dbt afresh.
"""

import gc
import os
import sys
import tempfile
from importlib import import_module
from pathlib import Path

from dbt.cli.main import dbtRunner

ROOT = Path(__file__).resolve().parents[2]
SLOW_IMPORTS = (
    "shelfcast.steps.clusters",
    "shelfcast.steps.publish",
    "shelfcast.steps.simulation",
)


def parsed_project():
    with tempfile.TemporaryDirectory() as folder:
        os.environ["SHELFCAST_WAREHOUSE"] = f"{folder}/warehouse.duckdb"
        places = ["--project-dir", ROOT, "--profiles-dir", ROOT, "--target-path", folder]
        flags = ["--quiet", "--log-path", folder, "--vars", "{data_dir: data}"]
        parsed = dbtRunner().invoke(["parse", *map(str, places), *flags])
    assert parsed.success, parsed.exception
    return parsed.result


def run(command, environment, log, constants):
    for dotted, value in constants.items():
        module, _, name = dotted.rpartition(".")
        setattr(import_module(module), name, value)
    os.chdir(ROOT)
    os.environ.update(environment)
    with open(log, "w") as file:
        for stream in (1, 2):
            os.dup2(file.fileno(), stream)
    sys.exit(0 if dbtRunner(MANIFEST).invoke(command).success else 1)


MANIFEST = parsed_project()
for name in SLOW_IMPORTS:
    import_module(name)
gc.freeze()
