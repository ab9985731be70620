"""Publishes to object storage, which has no rename.

Each release goes under a prefix of its own. One small file, run.json, then changes to point at it.
"""

import json
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from shelfcast.errors import UserError
from shelfcast.publish.destination import FACTS, Destination
from shelfcast.publish.lease import Guarded, Lease
from shelfcast.runtime.storage import SCHEME, path_of

RELEASES, LOCK = "sets", ".lock"


class Bucket(Destination):
    def __init__(self, address: str) -> None:
        root: Any = path_of(address)
        super().__init__(root, root / RELEASES)
        self._files = root.fs

    def entries(self) -> list[Path]:
        return [self.root / name for name in (FACTS, RELEASES, LOCK)]

    def in_the_way(self) -> list[Path]:
        return [self.root / FACTS] if (self.root / FACTS).exists() and not self.current() else []

    @contextmanager
    def alone(self) -> Iterator[None]:
        self._lease = Lease(self.root / LOCK)
        with self._lease.held():
            self._pointer = Guarded(self.root / FACTS)
            yield

    def show(self, path: Path) -> str:
        facts = json.loads((path / FACTS).read_bytes()) | {"set": str(path)}
        if not (self._lease.renew() and self._pointer.write(json.dumps(facts, indent=2))):
            raise self._overtaken()
        return str(path)

    def _add(self, path: Path, write: Callable[[Path], None], then: Callable[[Path], None]) -> None:
        with TemporaryDirectory() as scratch:
            local = Path(scratch, path.name)
            write(local)
            # With run.json last, a release that has one is whole.
            for file in sorted(local.rglob("*.*"), key=lambda each: each.name == FACTS):
                self._files.put_file(str(file), str(path / file.relative_to(local).as_posix()))
            if not self._lease.renew():
                raise self._overtaken()
            then(local)

    def _files_in(self, path: Path) -> list[str]:
        prefix = f"{str(path).removeprefix(SCHEME).rstrip('/')}/"
        return [key.removeprefix(prefix) for key in self._files.find(prefix)]

    def _delete(self, path: Path, names: Iterable[str]) -> None:
        # One at a time: `rm` takes a name for a pattern, and raises nothing when it is denied.
        for name in names:
            self._files.rm_file(str(path / name))

    def _overtaken(self) -> UserError:
        return UserError(f"Another build has published to {self.root} in the meantime.")
