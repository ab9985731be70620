"""Publishes to object storage, which has no rename.

Each set goes under a prefix of its own. One small file, run.json, then changes to point at it.
"""

import json
from collections.abc import Callable, Iterable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from shelfcast.publishing._destination import FACTS, Destination, Set
from shelfcast.storage import path_of, reaching

SETS = "sets"


class Bucket(Destination):
    def __init__(self, address: str) -> None:
        root: Any = path_of(address)
        super().__init__(root, root / SETS)
        self._files = root.fs

    def current(self) -> Set | None:
        with reaching(self.root):
            return super().current()

    def _published(self) -> list[Set]:
        with reaching(self.root):
            return super()._published()

    def _paths(self) -> Iterable[Path]:
        with reaching(self.root):
            return super()._paths()

    def _add(self, path: Path, write: Callable[[Path], None], then: Callable[[Path], None]) -> None:
        with TemporaryDirectory() as scratch:
            local = Path(scratch, path.name)
            write(local)
            with reaching(self.root):
                for file in sorted(local.rglob("*.*")):
                    self._files.put_file(str(file), str(path / file.relative_to(local).as_posix()))
            then(local)

    def _remove(self, path: Path) -> None:
        with reaching(self.root):
            self._files.rm(str(path), recursive=True)

    def _show(self, path: Path) -> str:
        with reaching(self.root):
            facts = json.loads((path / FACTS).read_text(encoding="utf-8"))
            (self.root / FACTS).write_text(json.dumps(facts | {"set": str(path)}, indent=2))
        return str(path)
