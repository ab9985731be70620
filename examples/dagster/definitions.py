"""Shelfcast in Dagster: its models are assets, its findings are checks, and a hold fails the run.

Copy this file into a dbt project that uses Shelfcast. Run `dbt parse` there, and then
`dagster job execute -f definitions.py -j weekly_forecast`.
"""

import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import dagster as dg
import duckdb
from dagster_dbt import (
    DagsterDbtTranslator,
    DbtCliResource,
    DbtProject,
    build_dbt_asset_selection,
    dbt_assets,
)

PROJECT = DbtProject(Path(__file__).parent)
#: As in the project's profile and vars.
WAREHOUSE = PROJECT.project_dir / os.getenv("SHELFCAST_WAREHOUSE", "shelfcast.duckdb")
MARTS = "marts"
DATA_HEALTH = dg.AssetKey([MARTS, "fct_data_health"])
#: Each of these findings has a check of its own. Add any other that you want to follow.
FINDINGS = (
    "overlapping_files",
    "stray_date",
    "incomplete_period",
    "unit_change",
    "renumbered",
    "stock_missing",
    "stock_stale",
    "unusable_terms",
    "open_orders_unknown",
    "input_changed",
    "implausible_order",
    "plan_jump",
    "no_new_period",
)
THE_REST = "other_findings"


class ByStage(DagsterDbtTranslator):
    """Groups the assets by their top folder, so that the marts are a group."""

    def get_group_name(self, dbt_resource_props: Mapping[str, Any]) -> str | None:
        _package, *folders, _name = dbt_resource_props["fqn"]
        return folders[0] if folders else None


@dbt_assets(
    manifest=PROJECT.manifest_path, select="+package:shelfcast+", dagster_dbt_translator=ByStage()
)
def models(context: dg.AssetExecutionContext, dbt: DbtCliResource) -> Iterator[Any]:
    build = dbt.cli(["build"], context=context, raise_on_error=False)
    yield from build.stream()
    # A held build has made its marts. It is left to fail in the checks, which say why.
    if (error := build.get_error()) and not was_held(build.target_path):
        raise error


@dg.multi_asset_check(
    specs=[
        dg.AssetCheckSpec(name, asset=DATA_HEALTH, blocking=True) for name in (*FINDINGS, THE_REST)
    ]
)
def findings() -> Iterator[dg.AssetCheckResult]:
    """A finding that holds the publication is an error, and any other is a warning."""
    found = query(f"""
        select finding, holds_publication, concat_ws(' ', message, examples, fix)
        from {MARTS}.fct_data_health where severity != 'info'
    """)
    for check in (*FINDINGS, THE_REST):
        own = [row for row in found if check == (row[0] if row[0] in FINDINGS else THE_REST)]
        holds = any(holds_publication for _, holds_publication, _ in own)
        yield dg.AssetCheckResult(
            asset_key=DATA_HEALTH,
            check_name=check,
            passed=not own,
            severity=dg.AssetCheckSeverity.ERROR if holds else dg.AssetCheckSeverity.WARN,
            metadata={finding: text for finding, _, text in own},
        )


def was_held(target: Path) -> bool:
    results = target / "run_results.json"
    return results.exists() and "Shelfcast held this build back" in results.read_text("utf-8")


def query(sql: str) -> list[tuple[Any, ...]]:
    # The warehouse, as a held build's marts are not published.
    with duckdb.connect(WAREHOUSE, read_only=True) as warehouse:
        return warehouse.execute(sql).fetchall()


weekly_forecast = dg.define_asset_job("weekly_forecast", selection=[models])
#: What `shelfcast order` does.
order_again = dg.define_asset_job(
    "order_again", selection=build_dbt_asset_selection([models], "tag:shelfcast_order")
)
defs = dg.Definitions(
    assets=[models],
    asset_checks=[findings],
    jobs=[weekly_forecast, order_again],
    schedules=[dg.ScheduleDefinition(job=weekly_forecast, cron_schedule="0 5 * * 1")],
    resources={"dbt": DbtCliResource(PROJECT)},
)
