"""Fills a table again with the query that dbt built it with, when what it reads has changed."""

from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from graphlib import TopologicalSorter

from duckdb import DuckDBPyConnection

from shelfcast.publish.readiness import Project

#: By the name of a Python model, what gives its rows.
Steps = Mapping[str, Callable[[], object]]


def refill(session: DuckDBPyConnection, relation: str, where: str = "true") -> None:
    """A view has no stored query, and needs nothing."""
    stored = "select query from shelfcast_setup.model_queries where relation = ?"
    for (query,) in session.execute(stored, [relation]).fetchall():
        session.execute(f"delete from {relation} where {where}")
        session.execute(f"insert into {relation} by name select * from (\n{query}\n) where {where}")


def refill_from(
    session: DuckDBPyConnection, project: Project, names: Collection[str], steps: Steps
) -> None:
    """These models, and all of Shelfcast's that are built from them."""
    ours = {node_id: node for node_id, node in project.nodes.items() if node.is_ours}
    changed = {node_id for node_id, node in ours.items() if node.name in names}
    parents = {node_id: ours.keys() & node.parents for node_id, node in ours.items()}
    for node_id in TopologicalSorter(parents).static_order():
        if node_id in changed or parents[node_id] & changed:
            changed.add(node_id)
            name, relation = ours[node_id].name, ours[node_id].relation or ""
            if name in steps:
                _replace(session, relation, steps[name]())
            else:
                refill(session, relation)


def _replace(session: DuckDBPyConnection, relation: str, rows: object) -> None:
    session.register("new_rows", rows)
    session.execute(f"delete from {relation}; insert into {relation} by name from new_rows")
    session.unregister("new_rows")


@contextmanager
def transaction(session: DuckDBPyConnection) -> Iterator[None]:
    session.begin()
    try:
        yield
    except BaseException:
        session.rollback()
        raise
    session.commit()
