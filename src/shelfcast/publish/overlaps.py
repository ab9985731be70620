"""Nothing that Shelfcast writes or prunes may be, hold or lie inside the database, an input or another output."""

from collections.abc import Iterator
from contextlib import suppress
from fnmatch import fnmatch
from itertools import combinations, product, takewhile
from pathlib import Path
from typing import NamedTuple

from duckdb import DuckDBPyConnection

from shelfcast.errors import UserError
from shelfcast.inputs.sources import files_of, source_of
from shelfcast.publish.places import destination_of
from shelfcast.runtime.storage import is_remote, path_of
from shelfcast.runtime.work_folder import database_file, demo_folder, working_paths
from shelfcast.settings import INPUT_NAMES, Settings


class Place(NamedTuple):
    #: Whose it is, as a message words it.
    owner: str
    path: Path
    is_pattern: bool = False

    def overlaps(self, other: "Place") -> bool:
        """Whether one is the other or holds it. Only `other` may be a pattern."""
        pairs = zip(_parts(self.path), _parts(other.path), strict=False)
        if other.is_pattern:
            return all(fnmatch(*pair) for pair in takewhile(lambda pair: pair[1] != "**", pairs))
        return all(ours == theirs for ours, theirs in pairs)


def check_no_overlap(session: DuckDBPyConnection, settings: Settings) -> None:
    with destination_of(settings) as destination:
        written = [Place("publish_dir", path) for path in destination.entries()]
    written += [Place("work_dir", path) for path in working_paths(session, settings)]
    theirs = list(_inputs(settings))
    if settings.is_demo:
        theirs.append(Place("the demo's files", demo_folder(session)))
    if warehouse := database_file(session):
        theirs.append(Place("the warehouse", warehouse))
    for ours, other in (*product(written, theirs), *combinations(written, 2)):
        if ours.overlaps(other):
            raise UserError(
                f"Shelfcast would write {ours.path}, which overlaps {other.owner}, {other.path}. "
                f"Nothing was written. Set {ours.owner} to a folder of its own."
            )


def _inputs(settings: Settings) -> Iterator[Place]:
    folder = path_of(settings.data_dir) if settings.data_dir else None
    for name in INPUT_NAMES:
        source, owner = source_of(name, settings), f"the input {name}"
        for text in filter(None, [*source.paths, source.database]):
            yield Place(owner, path_of(text), is_pattern=True)
        if folder:
            yield Place(owner, folder / name)
        with suppress(UserError):  # that input's own model reports it
            # A file may be a link to somewhere else.
            for file in files_of(name, source, folder):
                yield Place(owner, file if is_remote(file) else file.resolve())


def _parts(path: Path) -> list[str]:
    """Its own name is not resolved, as what is published is a link. Some file systems ignore case."""
    if not is_remote(path):
        path = path.parent.resolve() / path.name if path.name not in ("", "..") else path.resolve()
    return [part.casefold().rstrip("/") for part in path.parts]
