"""Whether the warehouse may be published, judged by how and when each dbt node last ran.

Each check gives its reason for refusing, or None.
"""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import NamedTuple

FAILED, PASSED = ("error", "fail", "runtime error"), ("pass", "warn")
#: Models quicker than this are left out of a run's timings.
LEAST_TIMED_S = 0.5


@dataclass(frozen=True)
class Node:
    name: str
    #: dbt's resource type, or `ephemeral` for a model that is never built.
    kind: str
    is_ours: bool
    is_mart: bool
    relation: str | None
    parents: list[str]
    #: For a mart: what it and each of its columns hold, and the columns that make a row.
    description: str = ""
    columns: dict[str, str] = field(default_factory=dict)
    grain: list[str] = field(default_factory=list)


class Result(NamedTuple):
    status: str
    started_at: datetime
    finished_at: datetime


@dataclass(frozen=True)
class Project:
    """Both are by node id, and hold the host project's nodes too."""

    nodes: Mapping[str, Node]
    results: Mapping[str, Result]

    @cached_property
    def relations(self) -> dict[str, str]:
        return {node.name: node.relation or "" for node in self._models.values()}

    @cached_property
    def marts(self) -> dict[str, Node]:
        return {node.name: node for node in self._models.values() if node.is_mart}

    def started(self, model: str) -> datetime:
        [node_id] = (node_id for node_id, node in self._models.items() if node.name == model)
        return self.results[node_id].started_at

    def timings(self) -> dict[str, float]:
        spans = {node.name: self.results[node_id] for node_id, node in self._models.items()}
        seconds = {name: (end - start).total_seconds() for name, (_, start, end) in spans.items()}
        return {name: round(each, 1) for name, each in seconds.items() if each >= LEAST_TIMED_S}

    def unbuilt(self) -> str | None:
        unbuilt = [node_id for node_id in self._models if self._status(node_id) != "success"]
        if not unbuilt:
            return None
        return f"These models have not been built, or did not finish: {self._names(unbuilt)}. Run dbt build."

    def failed(self, input_tables: Collection[str]) -> str | None:
        """Anyone's failure counts if it is on Shelfcast's models, or on what they were built from."""
        named = (node_id for node_id, node in self.nodes.items() if _is_among(node, input_tables))
        lineage = self._with_ancestors([*self._models, *named])
        failed = []
        for node_id in self.results.keys() & self.nodes.keys():
            node = self.nodes[node_id]
            read = lineage if node.kind == "test" else self._models
            touches = node_id in lineage or any(parent in read for parent in node.parents)
            # A failure from before its subject was rebuilt says nothing of the new one.
            is_current = node_id in lineage or not self._newer_parents(node_id)
            if self._status(node_id) in FAILED and touches and is_current:
                failed.append(node_id)
        for node_id, result in self.results.items():
            if node_id.startswith("unit_test.shelfcast.") and result.status in FAILED:
                return (
                    f"The unit test {node_id.rpartition('.')[2]} failed. Run dbt test to see why."
                )
        if not failed:
            return None
        return f"These failed, and bear on its inputs or marts: {self._names(failed)}. Fix them, and run them again."

    def stale(self) -> str | None:
        for node_id, node in self._models.items():
            if newer := self._newer_parents(node_id):
                return (
                    f"{node.name} is older than {self._names(newer)}, which it was built from. "
                    "Run dbt build."
                )
        return None

    def untested(self) -> str | None:
        untested = [
            node_id
            for node_id, node in self.nodes.items()
            if node.is_ours and node.kind == "test"
            if self._status(node_id) not in PASSED or self._newer_parents(node_id)
        ]
        return (
            f"{len(untested)} tests have not run since their models were built."
            if untested
            else None
        )

    @cached_property
    def _models(self) -> dict[str, Node]:
        return {
            node_id: node
            for node_id, node in self.nodes.items()
            if node.is_ours and node.kind == "model"
        }

    def _status(self, node_id: str) -> str | None:
        return self.results[node_id].status if node_id in self.results else None

    def _newer_parents(self, node_id: str) -> list[str]:
        """Those that began to be rebuilt after it began."""
        started = self.results[node_id].started_at
        ran = (
            each
            for each in self.nodes[node_id].parents
            if self._status(each) not in (None, "skipped")
        )
        return [parent for parent in ran if self.results[parent].started_at > started]

    def _with_ancestors(self, node_ids: Iterable[str]) -> set[str]:
        found, waiting = set(), list(node_ids)
        while waiting:
            node_id = waiting.pop()
            if node_id not in found and node_id in self.nodes:
                found.add(node_id)
                waiting += self.nodes[node_id].parents
        return found

    def _names(self, node_ids: Collection[str], most: int = 3) -> str:
        names = sorted(self.nodes[node_id].name for node_id in node_ids)
        more = f" and {len(names) - most} more" if len(names) > most else ""
        return ", ".join(names[:most]) + more


def _is_among(node: Node, tables: Collection[str]) -> bool:
    """A table may be named with or without its database, and with or without quotes."""

    def plain(name: str) -> str:
        return "." + name.replace('"', "").lower()

    return any(plain(node.relation or "").endswith(plain(table)) for table in tables)
