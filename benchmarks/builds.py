"""Runs Shelfcast, or a peer, as a process of its own, and measures it."""

import json
import os
import re
import sys
import time
from collections import Counter
from contextlib import suppress
from datetime import datetime
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import duckdb
import psutil
from cases import Case

from shelfcast.forecast.run import forecast_loader
from shelfcast.loading.loader import Loader

ROOT, BIN = Path(__file__).resolve().parents[1], Path(sys.executable).parent
#: The models, or folders of them, in each stage. dbt is alone while it starts, parses and schedules.
STAGES = {
    "dbt alone": (),
    "Inputs": ("setup", "inputs", "staging"),
    "Features": ("demand", "features"),
    "Forecast": ("forecast",),
    "Orders": ("orders",),
    "The rest": (),
    "Publishing": ("shelfcast-on-run-end-0",),
}
STAGE_OF = {name: stage for stage, names in STAGES.items() for name in names}


class Cost(NamedTuple):
    seconds: float
    #: The peak of the process and its children.
    gigabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:,.0f} s, {self.gigabytes:.1f} GB"


def measured(command: list, folder: Path) -> Cost:
    places = {
        "SHELFCAST_WAREHOUSE": "warehouse.duckdb",
        "DBT_TARGET_PATH": "target",
        "DBT_LOG_PATH": "logs",
    }
    environment = os.environ | {name: str(folder / place) for name, place in places.items()}
    folder.mkdir(parents=True, exist_ok=True)
    started, peak = time.monotonic(), 0
    with (folder / "output.log").open("w") as log:
        process = psutil.Popen(command, cwd=ROOT, env=environment, stdout=log, stderr=log)
        while process.poll() is None:
            with suppress(psutil.NoSuchProcess):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(each.memory_info().rss for each in family))
            time.sleep(0.2)
    if process.returncode:
        sys.exit((folder / "output.log").read_text()[-3000:])
    return Cost(time.monotonic() - started, peak / 1e9)


def reading(query: str, data: Path) -> str:
    """The query, on the files in `data`. A missing one stops the run with its name."""
    for name in re.findall(r"\{data\}/([^']+)", query):
        if not any(data.glob(name)):
            sys.exit(f"{data / name} is missing. benchmarks/README.md says how to make it.")
    return query.replace("{data}", str(data).replace("'", "''"))


def write_inputs(case: Case, data: Path, folder: Path, suffix: str = "parquet") -> None:
    (folder / "data").mkdir(parents=True, exist_ok=True)
    for name, query in case.inputs.items():
        with duckdb.connect() as session:
            session.execute(f"copy ({reading(query, data)}) to '{folder}/data/{name}.{suffix}'")


def build(case: Case, folder: Path, *flags: str) -> Cost:
    return dbt(case, folder, "build", *flags)


def dbt(case: Case, folder: Path, *command: str) -> Cost:
    """On the inputs that are in the folder. With none, it is the demo."""
    given = {**case.settings, "publish_dir": folder / "published"}
    if case.inputs:
        given["data_dir"] = folder / "data"
    return measured([BIN / "dbt", *command, "--vars", json.dumps(given, default=str)], folder)


def seconds_by_stage(folder: Path, cost: Cost) -> dict[str, float]:
    """Of the last build. Steps that ran side by side share that time equally."""
    nodes = json.loads((folder / "target/manifest.json").read_text())["nodes"]
    changes = []
    for result in json.loads((folder / "target/run_results.json").read_text())["results"]:
        if result["timing"] and (node := nodes.get(result["unique_id"])):
            stage = STAGE_OF.get(node["name"]) or STAGE_OF.get(node["fqn"][1], "The rest")
            changes.append((result["timing"][0]["started_at"], stage, 1))
            changes.append((result["timing"][-1]["completed_at"], stage, -1))
    seconds, running = dict.fromkeys(STAGES, 0.0), Counter()
    for (moment, stage, change), (until, *_) in pairwise(sorted(changes)):
        running[stage] += change
        span = (datetime.fromisoformat(until) - datetime.fromisoformat(moment)).total_seconds()
        for each in running.elements():
            seconds[each] += span / running.total()
    return seconds | {"dbt alone": cost.seconds - sum(seconds.values())}


def loader_in(session: duckdb.DuckDBPyConnection) -> Loader:
    """It can read any model that has been built."""
    models = session.execute("""select table_name, 'from ' || table_schema || '.' || table_name
        from information_schema.tables where table_schema not in ('shelfcast_raw', 'shelfcast_history')""")
    return forecast_loader(session, dict(models.fetchall()))


def mart(folder: Path, name: str) -> str:
    return f"'{folder}/published/parquet/{name}.parquet'"
