"""dbt's graph, and how each node's last run ended, whichever command ran it.

dbt does all the running. This only remembers, so that publishing is decided alike after one build, a
retry, or an orchestrator's separate steps.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Self

import pyarrow as pa
from duckdb import DuckDBPyConnection

TABLE = "shelfcast_setup.node_statuses"
GOOD = ("success", "pass", "warn", "no-op", "reused")
FAILED = ("error", "fail", "runtime error")
#: Models quicker than this are left out of a run's timings.
LEAST_TIMED_S = 0.5


@dataclass(frozen=True)
class Node:
    relation: str | None
    parents: list[str]
    #: Whether `shelfcast order` runs it.
    is_of_ordering: bool = False
    #: For a mart: what it and each of its columns hold, and the columns that make a row.
    description: str = ""
    columns: dict[str, str] = field(default_factory=dict)
    grain: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Project:
    session: DuckDBPyConnection
    #: By an id such as model.shelfcast.fct_sales. The host project's are there too.
    nodes: Mapping[str, Node]

    @classmethod
    def of(cls, session: DuckDBPyConnection, nodes: Mapping[str, dict[str, Any]]) -> Self:
        session.execute(f"""
            create schema if not exists shelfcast_setup;
            create table if not exists {TABLE} (node_id varchar, status varchar, seconds double);
        """)
        return cls(session, {node_id: Node(**node) for node_id, node in nodes.items()})

    @cached_property
    def models(self) -> list[str]:
        return [node_id for node_id in self.nodes if node_id.startswith("model.shelfcast.")]

    @cached_property
    def relations(self) -> dict[str, str]:
        return {name_of(each): self.nodes[each].relation or "" for each in self.models}

    @cached_property
    def marts(self) -> dict[str, Node]:
        return {name_of(each): self.nodes[each] for each in self.models if self.nodes[each].grain}

    @cached_property
    def ordering(self) -> set[str]:
        return {each for each in self.models if self.nodes[each].is_of_ordering}

    def is_ordering(self, selected: Iterable[str]) -> bool:
        return {*selected} & {*self.models} == self.ordering

    def inputs_of(self, model: str) -> dict[str, str]:
        """A query of each model that it refers to."""
        parents = map(name_of, self.nodes[f"model.shelfcast.{model}"].parents)
        return {name: f"select * from {self.relations[name]}" for name in parents}

    def forget(self, selected: Collection[str]) -> None:
        """They are about to run, which outdates all that was made from them. If they are killed, it stays so."""
        children = defaultdict(list)
        for node_id, node in self.nodes.items():
            for parent in node.parents:
                children[parent].append(node_id)
        outdated = _reached(selected, children)
        # Ordering again leaves the forecast standing. It stops by itself if what it reads would move that.
        if {*selected} & {*self.models} <= self.ordering and self.ordering & {*selected}:
            readers = {child for each in selected for child in children[each]}
            redone = {
                *selected,
                *self.ordering,
                *(each for each in readers if each.startswith("test.")),
            }
            outdated = [each for each in outdated if each in redone or not is_ours(each)]
        self.session.register("outdated", pa.table({"id": pa.array(outdated, pa.string())}))
        self.session.execute(f"delete from {TABLE} where node_id in (from outdated)")

    def record(self, results: Mapping[str, tuple[str, float]]) -> None:
        self.forget(results)
        statuses, seconds = zip(*results.values(), strict=True)
        self.session.register(
            "results", pa.table({"id": list(results), "status": statuses, "seconds": seconds})
        )
        self.session.execute(f"insert into {TABLE} from results")

    def lacking(self, node_ids: Iterable[str]) -> list[str]:
        """Those that have not ended well since their parents last ran."""
        done = self._that_are(GOOD)
        return [node_id for node_id in node_ids if node_id not in done]

    def unfinished(self) -> list[str]:
        """Those that failed, or were skipped for it."""
        return sorted(self._that_are((*FAILED, "skipped")))

    def failures(self, input_tables: Collection[str]) -> list[str]:
        """Anyone's counts if it is in or on Shelfcast's models, or what they were built from."""
        named = (node_id for node_id, node in self.nodes.items() if _is_among(node, input_tables))
        parents = {node_id: node.parents for node_id, node in self.nodes.items()}
        sources = {*_reached([*self.models, *named], parents)}

        def bears_on_us(node_id: str) -> bool:
            read = sources if node_id.startswith("test.") else {*self.models}
            return node_id in sources or not read.isdisjoint(parents.get(node_id, ()))

        return sorted(filter(bears_on_us, self._that_are(FAILED)))

    def timings(self) -> dict[str, float]:
        rows = self.session.execute(
            f"select node_id, seconds from {TABLE} where seconds >= {LEAST_TIMED_S}"
        )
        return {
            name_of(each): round(seconds, 1)
            for each, seconds in rows.fetchall()
            if each in self.models
        }

    def _that_are(self, statuses: tuple[str, ...]) -> set[str]:
        rows = self.session.execute(f"select node_id from {TABLE} where status in {statuses}")
        return {node_id for (node_id,) in rows.fetchall()}


def name_of(node_id: str) -> str:
    return node_id.split(".")[2]


def is_ours(node_id: str) -> bool:
    return node_id.split(".")[1] == "shelfcast"


def names_of(node_ids: Collection[str], most: int = 3) -> str:
    names = sorted(map(name_of, node_ids))
    return ", ".join(names[:most]) + f" and {len(names) - most} more" * (len(names) > most)


def _reached(starts: Iterable[str], edges: Mapping[str, list[str]]) -> list[str]:
    found, waiting = set(), list(starts)
    while waiting:
        if (node_id := waiting.pop()) not in found:
            found.add(node_id)
            waiting += edges.get(node_id, [])
    return list(found)


def _is_among(node: Node, tables: Collection[str]) -> bool:
    """A table may be named with or without its database, and with or without quotes."""

    def plain(name: str) -> str:
        return "." + name.replace('"', "").lower()

    return any(plain(node.relation or "").endswith(plain(table)) for table in tables)
