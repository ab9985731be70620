"""Publishes to object storage, which has no rename.

Each set goes under a prefix of its own. One small file, run.json, then changes to point at it.
"""

import json
from collections.abc import Callable
from datetime import UTC, datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from shelfcast.storage import path_of, reaching

POINTER, SETS = "run.json", "sets"


def publish_to_bucket(address: str, run_id: str, write: Callable[[Path], None]) -> str:
    """`write` fills a new local folder with the set. Returns the set's address."""
    root: Any = path_of(address)
    name = f"{datetime.now(UTC):%Y%m%dT%H%M%S%f}-{run_id}"
    new = root / SETS / name
    with TemporaryDirectory() as scratch:
        local = Path(scratch, name)
        write(local)
        facts = json.loads((local / POINTER).read_text(encoding="utf-8"))
        with reaching(address):
            for file in sorted(local.rglob("*.*")):
                root.fs.put_file(str(file), (new / file.relative_to(local).as_posix()).path)
            _remove_old_sets(root)
            (root / POINTER).write_text(json.dumps(facts | {"set": str(new)}, indent=2))
    return str(new)


def _remove_old_sets(root: Any) -> None:
    """The current set is kept for its readers. Names begin with their time, so they sort by age."""
    if (root / POINTER).exists():
        current = json.loads((root / POINTER).read_text()).get("set", "").rpartition("/")[2]
        for each in (root / SETS).iterdir():
            if each.name < current:
                root.fs.rm(each.path, recursive=True)
