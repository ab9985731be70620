"""Finds the files of an input."""

import glob
import re
from collections.abc import Collection, Iterator
from pathlib import Path

from shelfcast.errors import UserError
from shelfcast.inputs.hive import is_hive_folder
from shelfcast.inputs.lakes import lake_format
from shelfcast.inputs.schema import SUFFIXES, plain_name
from shelfcast.runtime.storage import SCHEME, is_remote, path_of

UNREADABLE_SUFFIXES = (".json", ".jsonl", ".xml", ".ods", ".xlsb", ".zip", ".numbers")
CLUTTER = re.compile(
    r"(?i)\.|~\$|readme|_success|_(common_)?metadata$|__macosx|thumbs\.db|desktop\.ini|.*_\$folder\$$"
)
DBT_FOLDERS = ("target", "logs", "dbt_packages", "seeds", "shelfcast_demo")


def entries_named(name: str, folder: Path) -> list[Path]:
    """The files `NAME.*` and the folder `NAME/`, in any case."""
    return [
        path
        for path in sorted(folder.iterdir())
        if plain_name(path.name.partition(".")[0]) == plain_name(name)
    ]


def files_named(name: str, folder: Path) -> list[Path]:
    """The one such file, or the contents of that folder."""
    matches = entries_named(name, folder)
    readable = [path for path in matches if path.is_dir() or path.suffix.lower() in SUFFIXES]
    if len(readable) > 1:
        raise UserError(
            f"{folder} holds {' and '.join(path.name for path in readable)}, which could count "
            f"the same rows twice. Keep one, or move the files into a folder called {name}."
        )
    return files_at(readable[0] if readable else matches[0]) if matches else []


def data_files(folder: Path, skipped: Collection[Path] = ()) -> Iterator[Path]:
    """Whatever in a folder looks like data, whether or not it can be read."""
    for path in _children(folder):
        if path.resolve() in skipped:
            continue
        if lake_format(path):
            yield path
        elif path.is_dir() and not path.is_symlink() and path.name not in DBT_FOLDERS:
            yield from data_files(path, skipped)
        elif path.suffix.lower() in UNREADABLE_SUFFIXES or is_readable(path):
            yield path


def files_matching(name: str, pattern: str) -> list[Path]:
    """The files of a path or glob from the `inputs` setting."""
    path = path_of(pattern)
    found = [path] if path.exists() else _globbed(path)
    files = [file for match in found if not _is_clutter(match) for file in files_at(match)]
    if not files:
        raise UserError(
            f"Setting inputs.{name} is {pattern!r}, which matches no file. Correct the path, or "
            "write {model: NAME} for a dbt model and {table: SCHEMA.NAME} for a table."
        )
    return list(dict.fromkeys(files))


def _globbed(pattern: Path) -> list[Path]:
    if not is_remote(pattern):
        return [Path(each) for each in sorted(glob.glob(str(pattern), recursive=True))]
    bucket = path_of(pattern.anchor if is_remote(pattern.anchor) else SCHEME + pattern.anchor)
    return sorted(bucket.glob(str(pattern).removeprefix(str(bucket)).lstrip("/")))


def files_at(path: Path) -> list[Path]:
    """A Delta or Iceberg table counts as one file."""
    if path.is_dir() and not lake_format(path):
        return [file for child in _children(path) for file in files_at(child)]
    if not is_readable(path):
        raise UserError(
            f"{path} is not a kind of file that can be read. "
            "Save it as CSV, TSV, Excel or Parquet, or move it out of the folder."
        )
    return [path]


def is_readable(path: Path) -> bool:
    if path.suffix.lower() in SUFFIXES or lake_format(path):
        return True
    return (
        path.is_file()
        and path.suffix.lower() not in UNREADABLE_SUFFIXES
        and is_hive_folder(path.parent)
    )


def _children(folder: Path) -> list[Path]:
    skips_underscores = is_hive_folder(folder)
    return [
        child
        for child in sorted(folder.iterdir())
        if not (_is_clutter(child) or (skips_underscores and child.name.startswith("_")))
    ]


def _is_clutter(path: Path) -> bool:
    """Hidden files, Excel's lock files, markers of folders and finished jobs, Windows' and people's notes."""
    return bool(CLUTTER.match(path.name))
