"""Runs Shelfcast and its peers in turn on the same folds, and prints accuracy, time and memory."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import duckdb
import psutil
from cases import CASES, STATEWIDE, Case
from scoring import origins, period_days, scores, write_panel

HERE = Path(__file__).resolve().parent
BIN = Path(sys.executable).parent
SYSTEMS = ["shelfcast", "statsforecast", "mlforecast"]
PEERS = HERE / "peers"
TINY_SAMPLE = 4


class Result(NamedTuple):
    mase: float
    wape: float
    seconds: float
    memory: float
    note: str = ""


def measured(command: list, folder: Path) -> tuple[float, float]:
    """Seconds, and the peak GB of the process and its children."""
    places = {
        "SHELFCAST_WAREHOUSE": "warehouse.duckdb",
        "DBT_TARGET_PATH": "target",
        "DBT_LOG_PATH": "logs",
    }
    environment = os.environ | {name: str(folder / place) for name, place in places.items()}
    started, peak = time.monotonic(), 0
    with (folder / "output.log").open("w") as log:
        process = psutil.Popen(command, cwd=HERE.parent, env=environment, stdout=log, stderr=log)
        while process.poll() is None:
            with suppress(psutil.NoSuchProcess):
                peak = max(
                    peak,
                    sum(
                        each.memory_info().rss
                        for each in [process, *process.children(recursive=True)]
                    ),
                )
            time.sleep(0.1)
    if process.returncode:
        sys.exit((folder / "output.log").read_text()[-3000:])
    return time.monotonic() - started, peak / 1e9


def write_inputs(case: Case, data: Path, folder: Path, suffix: str) -> None:
    (folder / "data").mkdir(parents=True, exist_ok=True)
    for name, query in case.inputs.items():
        duckdb.sql(
            f"copy ({query.replace('{data}', str(data))}) to '{folder}/data/{name}.{suffix}'"
        )


def dbt_build(case: Case, folder: Path, *flags: str) -> list:
    given = {**case.settings, "data_dir": folder / "data", "publish_dir": folder / "published"}
    return [BIN / "dbt", "build", "--vars", json.dumps(given, default=str), *flags]


def run_shelfcast(case: Case, folder: Path) -> Result:
    seconds, memory = measured(dbt_build(case, folder), folder)
    backtests = f"""
        select forecaster as system, concat_ws('|', {", ".join(case.settings["series_keys"])}) as unique_id,
            origin, period_start as ds, p50 as forecast
        from built.marts.fct_backtests"""
    found = scores(case, folder, backtests)
    mase, wape = found.pop("ensemble")
    best = min(found, key=found.get)
    note = f"best member {best} {found[best][0]:.3f}, naive {found['naive'][0]:.3f}"
    return Result(mase, wape, seconds, memory, note)


def run_peer(peer: str, case: Case, folder: Path, sample: int = 0) -> Result:
    job = {"origins": origins(case), "horizon": case.settings["horizon"], "days": period_days(case)}
    (folder / "job.json").write_text(json.dumps({**job, "sample": sample}, default=str))
    install = [BIN / "uv", "sync", "-q", "--frozen", "--compile-bytecode"]
    subprocess.run(install, cwd=PEERS, env=os.environ | {"VIRTUAL_ENV": ""}, check=True)
    seconds, memory = measured(
        [PEERS / ".venv/bin/python", PEERS / "forecast.py", peer, folder], folder
    )
    found = scores(case, folder, f"select 'peer' as system, * from '{folder}/{peer}.parquet'")
    return Result(*found["peer"], seconds, memory)


def run_sampled_ets(case: Case, folder: Path, sample: int, series: int) -> Result:
    """A tiny run measures the fixed cost, which must not be multiplied up with the rest."""
    fixed = run_peer("statsforecast", case, folder, TINY_SAMPLE).seconds
    result = run_peer("statsforecast", case, folder, sample)
    whole = fixed + (result.seconds - fixed) * (series - TINY_SAMPLE) / (sample - TINY_SAMPLE)
    return result._replace(note=f"on {sample} series; about {whole:,.0f}s for all")


def compare(name: str, folder: Path, options: argparse.Namespace) -> None:
    case = CASES[name]
    write_inputs(case, options.data, folder, "parquet")
    series = write_panel(case, folder)
    for system in options.systems:
        if system == "shelfcast":
            result = run_shelfcast(case, folder)
        elif system == "statsforecast" and TINY_SAMPLE < options.ets_series < series:
            result = run_sampled_ets(case, folder, options.ets_series, series)
        else:
            result = run_peer(system, case, folder)
        figures = f"{result.mase:7.3f}{result.wape:7.3f}{result.seconds:8.0f}{result.memory:6.1f}"
        print(f"{name:21}{series:7,} {system:14}{figures}  {result.note}", flush=True)


def time_staging(folder: Path, data: Path) -> None:
    """Reading, typing, cleaning and adding up the statewide lines from CSV, against DuckDB alone."""
    write_inputs(STATEWIDE, data, folder, "csv")
    started = time.monotonic()
    duckdb.connect(str(folder / "bare.duckdb")).execute(f"""
        create table weeks as select store_id, category, date_trunc('week', date), sum(units)
        from '{folder}/data/sales.csv' left join '{folder}/data/products.csv' using (product_id) group by all
    """).close()
    bare = time.monotonic() - started
    measured(
        dbt_build(
            STATEWIDE, folder, "--select", "+stg_sales_days", "--indirect-selection", "empty"
        ),
        folder,
    )
    results = json.loads((folder / "target/run_results.json").read_text())["results"]
    models = (
        "raw_sales",
        "raw_products",
        "checked_inputs",
        "stg_products",
        "stg_order_lines",
        "stg_supplied_keys",
        "stg_sales",
    )
    ours = sum(
        r["execution_time"] for r in results if r["unique_id"].split(".")[2].startswith(models)
    )
    print(
        f"staging: {ours:.1f}s against {bare:.1f}s for a bare read and group-by, {ours / bare:.1f} times"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "data", type=lambda path: Path(path).resolve(), help="the folder of public data"
    )
    parser.add_argument(
        "--cases", nargs="+", choices=[*CASES, "staging"], default=[*CASES, "staging"]
    )
    parser.add_argument("--systems", nargs="+", choices=SYSTEMS, default=SYSTEMS)
    parser.add_argument(
        "--ets-series", type=int, default=0, help="run AutoETS on a sample this large"
    )
    parser.add_argument("--keep", type=Path, help="a folder to leave the warehouses in")
    options = parser.parse_args()
    print(f"{'case':21}{'series':>7} {'system':14}{'MASE':>7}{'WAPE':>7}{'seconds':>8}{'GB':>6}")
    for name in options.cases:
        with tempfile.TemporaryDirectory() as scratch:
            folder = (options.keep or Path(scratch)).resolve() / name
            if name == "staging":
                time_staging(folder, options.data)
            else:
                compare(name, folder, options)


if __name__ == "__main__":
    main()
