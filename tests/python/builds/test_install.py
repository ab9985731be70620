"""Shelfcast installed elsewhere: from a wheel, from git, and inside someone else's project."""

import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import duckdb
import pytest
import yaml
from support import BIN, QUICK, ROOT
from tutorial import follow_tutorial

pytestmark = pytest.mark.slow

#: What a plain install does not bring.
EXTRAS = ("tensorflow", "keras", "dask", "distributed", "torch", "transformers", "chronos")
PLUGIN = "plugins: [{module: shelfcast.steps.plugin}]"
HOST_FILES = {
    "dbt_project.yml": "name: theirs\nprofile: theirs\n"
    + yaml.dump(
        {
            "flags": {"send_anonymous_usage_stats": False},
            "vars": {
                "horizon": "next spring",
                "shelfcast": {
                    **QUICK,
                    "horizon": 3,
                    "marts_schema": "forecasts",
                    "inputs": {"sales": {"model": "stg_sales"}},
                },
            },
        }
    ),
    "profiles.yml": "theirs: {target: dev, outputs: {dev: {type: duckdb, path: theirs.duckdb, threads: 4}}}",
    "tests/unrelated.sql": "select * from {{ ref('theirs', 'dim_stores') }} where {{ env_var('UNRELATED', 'false') }}",
    "tests/theirs.sql": "select * from {{ ref('fct_forecasts') }} where forecast > {{ env_var('MOST', 1000) }}",
    "macros/theirs.sql": "{% macro setting(name) %}'their macro'{% endmacro %}"
    "{% macro ratio(a, b) %}broken{% endmacro %}",
    "models/stg_sales.sql": "select range::date as date, 'A' as store_id, 5 as units "
    "from range(date '2023-01-02', date '2023-07-03', interval 1 day)",
    "models/dim_stores.sql": "{{ config(schema='core') }} select {{ setting('x') }} as a, '{{ var('horizon') }}' as b",
}


def run(*command, cwd):
    own = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith(("DBT_", "SHELFCAST_", "PYTHONPATH"))
    }
    own["DBT_LOG_LEVEL_FILE"] = "none"  # which saves time
    done = subprocess.run(command, cwd=cwd, env=own, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout[-4000:] + done.stderr[-2000:]
    return done.stdout


def install(source, folder):
    """A new environment with its own Shelfcast. It borrows what that needs, to need no network."""
    run(sys.executable, "-m", "venv", "--without-pip", "env", cwd=folder)
    packages = next((folder / "env/lib").glob("python*/site-packages"))
    borrowed = folder / "borrowed"
    borrowed.mkdir()
    for package in Path(sysconfig.get_path("purelib")).iterdir():
        if not package.name.startswith(EXTRAS):
            (borrowed / package.name).symlink_to(package)
    (packages / "borrowed.pth").write_text(str(borrowed))
    options = ["--no-deps", "--no-build-isolation", "--no-cache", "--python", "env/bin/python"]
    run(BIN / "uv", "pip", "install", *options, source, cwd=folder)
    return folder / "env/bin/shelfcast", [folder / "env/bin/python", BIN / "dbt"]


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The working tree as a git repository, so that what is tested is what is here now."""
    copy = tmp_path_factory.mktemp("source") / "shelfcast"
    ignored = [line.rstrip("/") for line in (ROOT / ".gitignore").read_text().split()]
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".git", *ignored))
    run("git", "init", "-q", cwd=copy)
    run("git", "add", ".", cwd=copy)
    run(
        "git",
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@example.com",
        "commit",
        "-qm",
        "All",
        cwd=copy,
    )
    return copy


def test_the_tutorial_from_a_wheel(repository, tmp_path):
    run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path, cwd=repository)
    shelfcast, _ = install(next(tmp_path.glob("*.whl")), tmp_path)
    follow_tutorial(repository, {"shelfcast": [shelfcast], "python": [sys.executable]}, run)
    package = repository.parent / "grocer/dbt_packages/shelfcast"
    assert package.resolve().is_relative_to(tmp_path.resolve())


def test_from_git_inside_a_teams_own_project(repository, tmp_path):
    shelfcast, dbt = install(f"git+{repository.as_uri()}", tmp_path)
    folder = tmp_path / "theirs"
    for name, text in HOST_FILES.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    assert PLUGIN in run(shelfcast, "init", cwd=folder)
    assert {name: (folder / name).read_text() for name in HOST_FILES} == HOST_FILES
    with pytest.raises(AssertionError, match="Shelfcast needs its plugin"):
        run(*dbt, "build", cwd=folder)
    (folder / "profiles.yml").write_text(
        HOST_FILES["profiles.yml"].replace("threads", f"{PLUGIN}, threads")
    )
    with pytest.raises(AssertionError, match="failed in your own project: unrelated"):
        run("env", "UNRELATED=true", *dbt, "build", cwd=folder)
    assert not (folder / "published").exists()
    assert "cycles" not in run(
        "env", "UNRELATED=true", shelfcast, "build", "--no-partial-parse", cwd=folder
    )
    with (folder / "profiles.yml").open("w") as profiles:
        own = HOST_FILES["profiles.yml"].replace("threads", f"{PLUGIN}, threads")
        profiles.write(
            own.replace(
                "outputs: {",
                "outputs: {published: {type: duckdb, path: published/shelfcast.duckdb}, ",
            )
        )
    listed = [
        "ls",
        "-t",
        "published",
        "-s",
        "fct_forecasts",
        "--output",
        "json",
        "--output-keys",
        "relation_name",
    ]
    assert r"\"shelfcast\".\"marts\".\"fct_forecasts\"" in run(
        *dbt, *listed, "--target-path", "other", cwd=folder
    )
    with duckdb.connect(str(folder / "theirs.duckdb"), read_only=True) as warehouse:
        assert warehouse.sql("from main_core.dim_stores").fetchall() == [
            ("their macro", "next spring")
        ]
        assert (
            warehouse.sql("select round(forecast) from forecasts.fct_forecasts").fetchall()
            == [(35,)] * 3
        )
    assert (folder / "published/parquet/fct_forecasts.parquet").exists()

    [source] = yaml.safe_load((folder / "published/sources.yml").read_text())["sources"]
    described = {table["name"]: table["description"] for table in source["tables"]}
    assert source["schema"] == "forecasts"
    assert described["fct_forecasts"]

    before = (folder / "published/run.json").read_text()
    with pytest.raises(AssertionError, match="theirs"):
        run("env", "MOST=1", *dbt, "test", "--select", "theirs", cwd=folder)
    with pytest.raises(AssertionError, match="bear on its inputs or marts: theirs"):
        run(*dbt, "run-operation", "shelfcast.publish", cwd=folder)
    assert (folder / "published/run.json").read_text() == before
