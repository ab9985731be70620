"""Keeps results from one build to the next, each in a file named by its origin and fingerprint.

A file appears whole or not at all, and one that cannot be read counts as missing. So a killed
build, or a deleted folder, costs only time.
"""

import re
import uuid
import zipfile
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from shelfcast.runtime.progress import say

Arrays = dict[str, NDArray[Any]]


class Cache:
    """What one step keeps. With `refresh`, it finds nothing and keeps everything anew."""

    def __init__(self, folder: Path, *, refresh: bool = False) -> None:
        self._folder, self._refresh = folder, refresh
        self._used: set[Path] = set()
        self._failure: str | None = None
        #: Whether each origin and fingerprint that was asked for was there.
        self.was_found: dict[tuple[np.datetime64, str], bool] = {}

    @property
    def missed(self) -> set[np.datetime64]:
        """The origins at which something had to be worked out."""
        return {origin for (origin, _), was_found in self.was_found.items() if not was_found}

    def find(self, origin: np.datetime64, key: str) -> Arrays | None:
        path = self._use(origin, key)
        found = None
        if not self._refresh:
            unreadable = (OSError, ValueError, EOFError, zipfile.BadZipFile)
            with suppress(*unreadable), path.open("rb") as file, np.load(file) as arrays:
                found = dict(arrays)
        self.was_found.setdefault((origin, key), found is not None)
        return found

    def holds(self, origin: np.datetime64, key: str) -> bool:
        return self._use(origin, key).exists() and not self._refresh

    def store(self, origin: np.datetime64, key: str, arrays: Mapping[str, NDArray[Any]]) -> None:
        unfinished = self._folder / f"{origin}_{uuid.uuid4().hex}.unfinished"
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            with unfinished.open("wb") as file:
                np.savez(file, **arrays)  # type: ignore[arg-type]
            unfinished.replace(self._use(origin, key))
        except OSError as error:
            self._warn(error.strerror)

    def absorb(self, other: Self) -> None:
        """Takes in what became of a copy that was sent to another process."""
        self._used |= other._used
        self.was_found.update(other.was_found)
        if other._failure:
            self._warn(other._failure)

    def tidy(self, origins: Sequence[np.datetime64]) -> None:
        """Leaves one version for each origin that a coming build may use.

        Those between today's origins are the ones that the next builds will ask for. Later ones are
        there after a build with an earlier `as_of`.
        """
        first, last = min(origins), max(origins)
        todays, span = set(map(str, origins)), (str(first), str(last + (last - first)))
        for path in filter(_is_own, self._folder.glob("*")):
            origin = path.name.partition("_")[0]
            is_between = span[0] <= origin <= span[1] and origin not in todays
            if path not in self._used and not (is_between and path.suffix == ".npz"):
                with suppress(OSError):
                    path.unlink()

    def _warn(self, failure: str | None) -> None:
        if not self._failure:
            self._failure = failure
            say(
                f"Fits cannot be kept in {self._folder} ({failure}), so the next build will "
                "make them again. Free some space there, or set work_dir."
            )

    def _use(self, origin: np.datetime64, key: str) -> Path:
        path = self._folder / f"{origin}_{key}.npz"
        self._used.add(path)
        return path


def _is_own(path: Path) -> bool:
    return bool(re.fullmatch(r"\d{4}-\d\d-\d\d_\w+\.(npz|unfinished)", path.name))
