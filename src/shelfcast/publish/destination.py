"""What every place that releases are published to does alike: it keeps several, and shows one.

A release's run.json has its `lineage`: its own name, and then those of the releases that were on show
before it. Only those can come back. Any other was never finished, or has been rolled back.
"""

import json
import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable
from contextlib import AbstractContextManager
from datetime import UTC, datetime
from fnmatch import fnmatch
from pathlib import Path
from typing import Any, NamedTuple, Self

from shelfcast.errors import UserError
from shelfcast.publish import documents, workbook
from shelfcast.runtime.progress import say

FACTS, DATABASE, REPORT, PARQUET = "run.json", "shelfcast.duckdb", "report.html", "parquet"
SOURCES = "sources.yml"
#: All that a release holds. Anything else in it is someone's own, and is never pruned.
OWN_FILES = (
    FACTS,
    DATABASE,
    f"{DATABASE}.*",
    REPORT,
    SOURCES,
    workbook.FILE,
    documents.FLAT_FILE,
    f"{PARQUET}/*.parquet",
    *(f"{name}/{documents.OWN_DOCUMENTS}" for name in documents.FOLDERS.values()),
)
#: A release is named for its time and its run.
OWN_NAME = re.compile(r"\d{8}T\d{12}-[\w-]+")
#: Long enough for another publisher to write a large release.
LOCK_WAIT_S = 300


class Release(NamedTuple):
    path: Path
    facts: dict[str, Any]

    @classmethod
    def at(cls, path: Path) -> Self | None:
        try:
            facts = json.loads((path / FACTS).read_bytes())
        except (FileNotFoundError, NotADirectoryError, ValueError):
            return None
        is_ours = isinstance(facts, dict) and facts.keys() >= {"run_id", "marts"}
        return cls(path, facts) if is_ours else None

    @property
    def run_id(self) -> str:
        return str(self.facts["run_id"])

    @property
    def is_demo(self) -> bool:
        return bool(self.facts.get("is_demo"))

    @property
    def time(self) -> str:
        return str(self.facts.get("published_at") or self.facts["started_at"])


class Destination(ABC):
    """`root` is the folder or address, and `releases` the one inside it that holds each release."""

    def __init__(self, root: Path, releases: Path) -> None:
        self.root, self.releases = root, releases

    def current(self) -> Release | None:
        return Release.at(self.root)

    def lineage(self) -> list[Release]:
        """The release on show, and then those that were before it, as far as they are still kept."""
        current = self.current()
        stored = {each.path.name: each for each in filter(None, map(Release.at, self._paths()))}
        if current is None:
            return []
        if "lineage" in current.facts:
            return [stored[name] for name in current.facts["lineage"] if name in stored]
        # Releases that version 0.1 stored have only their times.
        older = (each for each in stored.values() if each.time <= current.time)
        return sorted(older, key=lambda each: each.time, reverse=True)

    def publish(
        self, run_id: str, write: Callable[[Path], None], kept: int, then: Callable[[Path], None]
    ) -> str:
        """Returns where readers find the release.

        `write` fills a new local folder with it. `then` gets that once it is stored, before it is shown.
        """
        with self.alone():
            now = datetime.now(UTC)
            new = self.releases / f"{now:%Y%m%dT%H%M%S%f}-{run_id}"
            # The demo is nothing to go back to.
            earlier = [each.path.name for each in self.lineage() if not each.is_demo]
            lineage = [new.name, *earlier][:kept]

            def write_with_lineage(folder: Path) -> None:
                write(folder)
                facts = json.loads((folder / FACTS).read_bytes())
                facts |= {"published_at": f"{now:%Y-%m-%d %H:%M:%S.%f}Z", "lineage": lineage}
                (folder / FACTS).write_text(json.dumps(facts, indent=2), encoding="utf-8")

            self._add(new, write_with_lineage, then)
            place = self.show(new)
            for path in self._paths():
                if path.name not in lineage:
                    self._prune(path)
            return place

    def roll_back(
        self, not_counting: Collection[str], prepare: Callable[[Release, Release], None]
    ) -> tuple[Release, Release]:
        """Shows the release before, of a run that still counts. `prepare` first gets the two that it returns."""
        with self.alone():
            current = self.current()
            if current is None:
                raise UserError(f"Nothing has been published to {self.root}. Check publish_dir.")
            passed_over = {current.run_id, *not_counting}
            earlier = [each for each in self.lineage() if each.run_id not in passed_over]
            if not earlier:
                raise UserError(
                    f"{self.root} keeps no set from before run {current.run_id}. Correct the inputs "
                    "and build again. kept_sets says how many are kept."
                )
            prepare(current, earlier[0])
            self.show(earlier[0].path)
            return current, earlier[0]

    def _paths(self) -> list[Path]:
        names = [each.name for each in self.releases.iterdir()] if self.releases.exists() else []
        return list(filter(self._is_own, (self.releases / name for name in names)))

    def _is_own(self, path: Path) -> bool:
        """Anything else among the releases is the user's, and is left alone."""
        return bool(OWN_NAME.fullmatch(path.name))

    def _prune(self, path: Path) -> None:
        own = [
            name for name in self._files_in(path) if any(fnmatch(name, each) for each in OWN_FILES)
        ]
        try:
            self._delete(path, own)
        except OSError as error:
            say(
                f"Warning: the old set {path} could not be deleted: {error}. It takes up room, but will "
                "never be shown again. Allow deletes there, or delete it yourself."
            )

    @abstractmethod
    def entries(self) -> list[Path]:
        """All that it writes directly under its root."""

    @abstractmethod
    def in_the_way(self) -> list[Path]:
        """What a first publication would replace, though Shelfcast did not make it."""

    @abstractmethod
    def alone(self) -> AbstractContextManager[object]:
        """Keeps other publishers out."""

    @abstractmethod
    def show(self, path: Path) -> str:
        """Makes it the release that readers see, in one step."""

    @abstractmethod
    def _add(
        self, path: Path, write: Callable[[Path], None], then: Callable[[Path], None]
    ) -> None: ...

    @abstractmethod
    def _files_in(self, path: Path) -> Iterable[str]:
        """At any depth, by their names within it."""

    @abstractmethod
    def _delete(self, path: Path, names: Iterable[str]) -> None: ...
