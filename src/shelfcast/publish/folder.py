"""Publishes to a folder. Each release has a folder of its own, and one symbolic link changes, by rename."""

import filecmp
import os
import shutil
from collections.abc import Callable, Iterable
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

from filelock import FileLock

from shelfcast.publish.destination import FACTS, LOCK_WAIT_S, OWN_FILES, Destination, Release
from shelfcast.runtime.progress import say

RELEASES, CURRENT, LOCK, PENDING = ".sets", ".current", ".lock", ".pending"
#: What readers open.
SHOWN = tuple(dict.fromkeys(each.split("/")[0] for each in OWN_FILES if not each.endswith(".*")))


class Folder(Destination):
    def __init__(self, folder: Path) -> None:
        super().__init__(folder, folder / RELEASES)

    def current(self) -> Release | None:
        return Release.at(self.root / CURRENT) or Release.at(self.root)

    def entries(self) -> list[Path]:
        return [self.root / name for name in (*SHOWN, RELEASES, CURRENT, LOCK, PENDING)]

    def in_the_way(self) -> list[Path]:
        if self.current() or self._paths():
            return []
        return [self.root / name for name in SHOWN if (self.root / name).exists()]

    def alone(self) -> FileLock:
        """Two warehouses may share a folder. The lock dies with its process, whatever is in its file."""
        self.releases.mkdir(parents=True, exist_ok=True)
        return FileLock(self.root / LOCK, timeout=LOCK_WAIT_S)

    def show(self, path: Path) -> str:
        try:
            self._link(CURRENT, path.relative_to(self.root))
        except OSError:
            if (self.root / CURRENT).is_symlink():
                raise
            self._copy_out(path)
        else:
            for entry in path.iterdir():
                self._link(entry.name, Path(CURRENT, entry.name))
        return str(self.root)

    def _is_own(self, path: Path) -> bool:
        """Version 0.1 also named a release for its run alone."""
        found = Release.at(path)
        return super()._is_own(path) or bool(
            found and path.name.removesuffix("-again") == found.run_id
        )

    def _add(self, path: Path, write: Callable[[Path], None], then: Callable[[Path], None]) -> None:
        try:
            write(path)
        except BaseException:
            shutil.rmtree(path, ignore_errors=True)  # it may be what filled the disk
            raise
        then(path)

    def _prune(self, path: Path) -> None:
        """An order that a buyer changed where it lay is theirs, so it is first given a name of its own."""
        if (path / FACTS).exists():  # that is written last
            written_at = (path / FACTS).stat().st_mtime
            for file in [*path.rglob("*.xlsx"), *path.glob("*.csv")]:
                if file.stat().st_mtime > written_at:
                    _set_aside(file)
        super()._prune(path)

    def _files_in(self, path: Path) -> list[str]:
        return [file.relative_to(path).as_posix() for file in path.rglob("*") if file.is_file()]

    def _delete(self, path: Path, names: Iterable[str]) -> None:
        for name in names:
            (path / name).unlink()
        for folder, _, _ in os.walk(path, topdown=False):
            with suppress(OSError):  # it holds someone's own file
                os.rmdir(folder)

    def _link(self, name: str, target: Path) -> None:
        path, pending = self.root / name, self.root / PENDING
        pending.unlink(missing_ok=True)
        os.symlink(target, pending, target_is_directory=(self.root / target).is_dir())
        is_our_link = path.is_symlink() and path.readlink().parts[0] in (RELEASES, CURRENT)
        if path.exists() and not is_our_link and not self._is_copy(name):
            _set_aside(path)
        pending.replace(path)

    def _copy_out(self, path: Path) -> None:
        """With no symbolic links, as on some Windows set-ups, each file is still replaced whole."""
        names = sorted(self._files_in(path), key=lambda name: name == FACTS)
        # An order that was left from the release before could be sent again.
        for name in {name for each in self._paths() for name in self._files_in(each)} - {*names}:
            if self._is_copy(name):
                (self.root / name).unlink()
        for name in names:
            (self.root / name).parent.mkdir(exist_ok=True)
            shutil.copyfile(path / name, self.root / PENDING)
            if (self.root / name).exists() and not self._is_copy(name):
                _set_aside(self.root / name)
            (self.root / PENDING).replace(self.root / name)

    def _is_copy(self, name: str) -> bool:
        """Whether that file under the root is just as some release has it."""
        shown, stored = self.root / name, (each / name for each in self._paths())
        return shown.is_file() and any(
            each.is_file() and filecmp.cmp(shown, each, shallow=False) for each in stored
        )


def _set_aside(path: Path) -> None:
    """As when a buyer has saved a workbook in the place of its link."""
    aside = path.with_stem(f"{path.stem} before {datetime.now(UTC):%Y-%m-%d %H%M%S%f}")
    path.rename(aside)
    say(f"Warning: {path} was not as Shelfcast left it, so it has been kept as {aside.name}.")
