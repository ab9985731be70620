"""Asks MetricFlow for a project's metrics, and runs its SQL on the warehouse."""

from functools import cache
from types import SimpleNamespace

from metricflow.engine.metricflow_engine import MetricFlowEngine, MetricFlowQueryRequest
from metricflow.protocols.sql_client import SqlEngine
from metricflow.sql.render.duckdb_renderer import DuckDbSqlPlanRenderer
from metricflow_semantics.model.dbt_manifest_parser import (
    parse_manifest_from_dbt_generated_manifest,
)
from metricflow_semantics.model.semantic_manifest_lookup import SemanticManifestLookup

SERIES, DAY = "shelfcast_series__", "shelfcast_day__"
DIALECT = SimpleNamespace(
    sql_engine_type=SqlEngine.DUCKDB, sql_plan_renderer=DuckDbSqlPlanRenderer()
)


@cache
def engine_of(folder):
    text = (folder / "target/semantic_manifest.json").read_text()
    manifest = parse_manifest_from_dbt_generated_manifest(text)
    return MetricFlowEngine(SemanticManifestLookup(manifest), DIALECT)


def metric(project, name, *groups):
    """Its value for each member of the groups that has one. With no groups, just its value."""
    request = MetricFlowQueryRequest.create(
        metric_names=[f"shelfcast_{name}"], group_by_names=groups
    )
    query = engine_of(project.folder).explain(request).sql_statement.sql
    rows = project.rows(f"select {', '.join([*groups, f'shelfcast_{name}'])} from ({query})")
    if not groups:
        return rows[0][0]
    return {
        tuple(keys) if len(keys) > 1 else keys[0]: value
        for *keys, value in rows
        if value is not None
    }
