"""Publishes to a folder. Each set has a folder of its own, and one symbolic link changes, by rename."""

import os
import shutil
from collections.abc import Callable
from pathlib import Path

from filelock import FileLock

from shelfcast.publishing._destination import FACTS, Destination, Set
from shelfcast.publishing._documents import OWN_DOCUMENTS, PICK_LISTS, PURCHASE_ORDERS

SETS, CURRENT, LOCK, PENDING = ".sets", ".current", ".lock", ".pending"
#: Long enough for another publisher to write a large set.
LOCK_WAIT_S = 300


class Folder(Destination):
    def __init__(self, folder: Path) -> None:
        super().__init__(folder, folder / SETS)

    def current(self) -> Set | None:
        return Set.at(self.root / CURRENT) or Set.at(self.root)

    def _is_own(self, path: Path) -> bool:
        """Earlier releases named a set for its run alone."""
        found = Set.at(path)
        return super()._is_own(path) or bool(
            found and path.name.removesuffix("-again") == found.run_id
        )

    def _alone(self) -> FileLock:
        """Two warehouses may share a folder. The lock dies with its process, whatever is in its file."""
        self._sets.mkdir(parents=True, exist_ok=True)
        return FileLock(self.root / LOCK, timeout=LOCK_WAIT_S)

    def _add(self, path: Path, write: Callable[[Path], None], then: Callable[[Path], None]) -> None:
        try:
            write(path)
            then(path)
        except BaseException:
            self._remove(path)  # it may be what filled the disk
            raise

    def _remove(self, path: Path) -> None:
        shutil.rmtree(path, ignore_errors=True)

    def _show(self, path: Path) -> str:
        try:
            _link(self.root / CURRENT, path.relative_to(self.root), is_folder=True)
        except OSError:
            if (self.root / CURRENT).is_symlink():
                raise
            self._copy_out(path)
        else:
            for entry in path.iterdir():
                _link(self.root / entry.name, Path(CURRENT, entry.name), is_folder=entry.is_dir())
        return str(self.root)

    def _copy_out(self, path: Path) -> None:
        """With no symbolic links, as on some Windows set-ups, each file is still replaced whole."""
        for folder in (PURCHASE_ORDERS, PICK_LISTS):
            # An order that was left from the set before could be sent again.
            for file in (self.root / folder).glob(OWN_DOCUMENTS):
                file.unlink()
        for file in sorted(path.rglob("*.*"), key=lambda each: each.name == FACTS):
            (self.root / file.relative_to(path)).parent.mkdir(exist_ok=True)
            shutil.copyfile(file, self.root / PENDING)
            (self.root / PENDING).replace(self.root / file.relative_to(path))


def _link(path: Path, target: Path, *, is_folder: bool) -> None:
    pending = path.with_name(PENDING)
    pending.unlink(missing_ok=True)
    os.symlink(target, pending, target_is_directory=is_folder)
    if path.is_dir() and not path.is_symlink():
        # A copy of the folder that followed the links, or someone's own files: set aside, not deleted.
        path.rename(path.with_name(f"{path.name}.before-{os.getpid()}"))
    pending.replace(path)
