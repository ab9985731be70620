"""Folders such as `store_id=S1`, each of which is a column of the files right below it."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import takewhile
from pathlib import Path
from urllib.parse import unquote

from shelfcast.inputs.header import Expected
from shelfcast.inputs.schema import plain_name
from shelfcast.inputs.sheet import Sheet, extended
from shelfcast.runtime.sql import literal

PARTITION = re.compile(r"([^=]+)=(.*)")
#: What Spark, pandas and DuckDB call the folder of rows that have no value.
NO_VALUE = ("__HIVE_DEFAULT_PARTITION__", "NULL")
#: Beside a date of the file's own, such folders only restate it.
DATE_PARTS = re.compile(r"year|quarter|month|week|day|hour|dt|ds|.*date")


def partitions_of(path: Path, folder: Path | None) -> dict[str, str]:
    """Names and values. The folder of inputs is no partition, whatever it is called."""
    above = takewhile(lambda each: each != folder and PARTITION.fullmatch(each.name), path.parents)
    pairs = (map(unquote, each.name.split("=", 1)) for each in above)
    return {name: "" if value in NO_VALUE else value for name, value in pairs}


def read_together(files: Sequence[Path], folder: Path | None) -> dict[str, list[Path]]:
    """By what messages call them. A partitioned folder can hold thousands, too many to read one by one.

    A second file in one partition is read apart from the first, so that one that was written twice is seen.
    """
    groups: dict[tuple[Path, int], list[Path]] = defaultdict(list)
    seen = Counter[Path]()
    for path in files:
        depth = len(partitions_of(path, folder)) if path.suffix.lower() == ".parquet" else 0
        groups[(path.parents[depth], seen[path.parent]) if depth else (path, 0)].append(path)
        seen[path.parent] += 1
    return {
        str(own[0])
        if len(own) == 1
        else f"{root}" + f" (file {place + 1} of each folder)" * (place > 0): own
        for (root, place), own in groups.items()
    }


def with_partitions(
    sheet: Sheet, of_files: Sequence[Mapping[str, str]], expected: Expected
) -> Sheet:
    """A sheet that is of several files has the number of each row's in `file_index`."""
    titles = set(map(plain_name, sheet.header))
    has_date = any(expected.get(title) == "date" for title in titles)
    index, columns = "file_index::integer" if len(of_files) > 1 else "0", {}
    for name in dict.fromkeys(name for each in of_files for name in each):
        is_restated = has_date and DATE_PARTS.fullmatch(plain_name(name))
        if plain_name(name) not in titles and not is_restated:
            values = ", ".join(literal(each.get(name, "")) for each in of_files)
            columns[name] = f"[{values}][{index} + 1]"
    return extended(sheet, columns) if columns else sheet
