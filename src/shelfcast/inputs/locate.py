"""Finds the files of an input."""

import glob
from collections.abc import Collection, Iterator
from pathlib import Path

from shelfcast.errors import UserError
from shelfcast.inputs.schema import plain_name
from shelfcast.runtime.storage import SCHEME, is_remote, path_of

TEXT_SUFFIXES = (".csv", ".tsv", ".txt", ".psv", ".tab")
SUFFIXES = (*TEXT_SUFFIXES, ".gz", ".xlsx", ".xlsm", ".xls", ".parquet")
UNREADABLE_SUFFIXES = (".json", ".jsonl", ".xml", ".ods", ".xlsb", ".zip", ".numbers")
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
    for path in sorted(folder.iterdir()):
        if _is_clutter(path) or path.resolve() in skipped:
            continue
        if path.is_dir() and not path.is_symlink() and path.name not in DBT_FOLDERS:
            yield from data_files(path, skipped)
        elif path.suffix.lower() in (*SUFFIXES, *UNREADABLE_SUFFIXES):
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
    if not path.is_dir():
        if path.suffix.lower() not in SUFFIXES:
            raise UserError(
                f"{path} is not a kind of file that can be read. "
                "Save it as CSV, TSV, Excel or Parquet, or move it out of the folder."
            )
        return [path]
    children = [child for child in sorted(path.iterdir()) if not _is_clutter(child)]
    return [file for child in children for file in files_at(child)]


def _is_clutter(path: Path) -> bool:
    """Hidden files, Excel's lock files, Spark's markers, Windows' and people's notes."""
    name = path.name.lower()
    return name.startswith(
        (".", "~$", "readme", "_success", "_started_", "_committed_", "__macosx")
    ) or name in (
        "_metadata",
        "_common_metadata",
        "thumbs.db",
        "desktop.ini",
    )
