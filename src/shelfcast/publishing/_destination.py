"""What every place that sets are published to does alike: it keeps several, and shows one.

A set's run.json says when it was published. Those that are newer than the one on show were never
finished, or have been rolled back.
"""

import json
import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable
from contextlib import AbstractContextManager, nullcontext
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, NamedTuple, Self

from shelfcast.errors import UserError
from shelfcast.settings import Settings

FACTS, DATABASE = "run.json", "shelfcast.duckdb"
KEPT_SETS: int = Settings.model_fields["kept_sets"].default
#: A set is named for its time and its run.
OWN_NAME = re.compile(r"\d{8}T\d{12}-[\w-]+")


class Set(NamedTuple):
    path: Path
    facts: dict[str, Any]

    @classmethod
    def at(cls, path: Path) -> Self | None:
        try:
            return cls(path, json.loads((path / FACTS).read_text(encoding="utf-8")))
        except (FileNotFoundError, NotADirectoryError, ValueError):
            return None

    @property
    def run_id(self) -> str:
        return str(self.facts.get("run_id"))

    @property
    def time(self) -> str:
        """An earlier release noted only when the run started."""
        return str(self.facts.get("published_at") or self.facts.get("started_at", ""))


class Destination(ABC):
    """`root` is the folder or address, and `sets` the one inside it that holds each set."""

    def __init__(self, root: Path, sets: Path) -> None:
        self.root, self._sets = root, sets

    def current(self) -> Set | None:
        return Set.at(self.root)

    def publish(
        self,
        run_id: str,
        write: Callable[[Path], None],
        kept: int = KEPT_SETS,
        then: Callable[[Path], None] = lambda _: None,
    ) -> str:
        """Returns where readers find the set.

        `write` fills a new local folder with it. `then` gets that folder once the set is stored, before it is shown.
        """

        def write_with_time(folder: Path) -> None:
            write(folder)
            facts = json.loads((folder / FACTS).read_text(encoding="utf-8"))
            facts["published_at"] = f"{now:%Y-%m-%d %H:%M:%S.%f}Z"
            (folder / FACTS).write_text(json.dumps(facts, indent=2), encoding="utf-8")

        with self._alone():
            now, standing = datetime.now(UTC), [each.path for each in self._published()[: kept - 1]]
            for path in self._paths():
                if path not in standing:
                    self._remove(path)
            new = self._sets / f"{now:%Y%m%dT%H%M%S%f}-{run_id}"
            self._add(new, write_with_time, then)
            return self._show(new)

    def roll_back(
        self, withdrawn: Collection[str], prepare: Callable[[Set, Set], None]
    ) -> tuple[Set, Set]:
        """Shows the set before, of a run that still counts. `prepare` first gets the two that it returns."""
        with self._alone():
            current = self.current()
            if current is None:
                raise UserError(f"Nothing has been published to {self.root}. Check publish_dir.")
            earlier = [
                each
                for each in self._published()
                if each.run_id not in {current.run_id, *withdrawn}
            ]
            if not earlier:
                raise UserError(
                    f"{self.root} keeps no set from before run {current.run_id}. Correct the inputs "
                    "and build again. kept_sets says how many are kept."
                )
            prepare(current, earlier[0])
            self._show(earlier[0].path)
            return current, earlier[0]

    def _published(self) -> list[Set]:
        """The set on show, and then the older ones."""
        current, found = self.current(), filter(None, map(Set.at, self._paths()))
        standing = (each for each in found if current and each.time <= current.time)
        return sorted(standing, key=lambda each: each.time, reverse=True)

    def _paths(self) -> Iterable[Path]:
        names = [each.name for each in self._sets.iterdir()] if self._sets.exists() else []
        return list(filter(self._is_own, (self._sets / name for name in names)))

    def _is_own(self, path: Path) -> bool:
        """Anything else among the sets is the user's, and is left alone."""
        return bool(OWN_NAME.fullmatch(path.name))

    def _alone(self) -> AbstractContextManager[object]:
        return nullcontext()

    @abstractmethod
    def _add(
        self, path: Path, write: Callable[[Path], None], then: Callable[[Path], None]
    ) -> None: ...

    @abstractmethod
    def _remove(self, path: Path) -> None: ...

    @abstractmethod
    def _show(self, path: Path) -> str:
        """Makes it the set that readers see, in one step."""
