"""Folders such as `store_id=S1`, each of which is a column of the files right below it."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import takewhile
from pathlib import Path
from urllib.parse import unquote

from shelfcast.inputs.header import Expected
from shelfcast.inputs.schema import SUFFIXES, plain_name
from shelfcast.inputs.sheet import Sheet, extended
from shelfcast.runtime.sql import literal

PARTITION = re.compile(r"([^=]+)=(.*)")
PART_FILE = r"part-\d|\d{6}_\d+$"
#: What Spark, pandas and DuckDB call the folder of rows that have no value.
NO_VALUE = ("__HIVE_DEFAULT_PARTITION__", "NULL")
#: Beside a date of the file's own, such folders only restate it.
DATE_PARTS = re.compile(r"year|quarter|month|week|day|hour|dt|ds|.*date")


def partitions_of(path: Path, folder: Path | None) -> dict[str, str]:
    """Names and values. The folder of inputs is no partition, whatever it is called."""
    above = takewhile(lambda each: each != folder and PARTITION.fullmatch(each.name), path.parents)
    pairs = (map(unquote, each.name.split("=", 1)) for each in above)
    return {name: "" if value in NO_VALUE else value for name, value in pairs}


def is_hive_folder(folder: Path) -> bool:
    """Whether Spark, Hive or the like wrote it, so that their rules for names hold."""
    names = (folder.name, *(child.name for child in folder.iterdir()))
    return any(PARTITION.fullmatch(name) or re.match(PART_FILE, name) for name in names)


def read_together(files: Sequence[Path], folder: Path | None) -> dict[str, list[Path]]:
    """By what messages call them. A partitioned folder can hold thousands, too many to read one by one."""
    groups: dict[Path, list[Path]] = defaultdict(list)
    for path in files:
        depth = len(partitions_of(path, folder))
        is_part = (depth or re.match(PART_FILE, path.name)) and is_parquet(path)
        groups[path.parents[depth] if is_part else path].append(path)
    return {str(root if len(own) > 1 else own[0]): own for root, own in groups.items()}


def is_parquet(path: Path) -> bool:
    """Hive and Athena give their files no extension."""
    if path.suffix.lower() in SUFFIXES:
        return path.suffix.lower() == ".parquet"
    with path.open("rb") as file:
        return file.read(4) == b"PAR1"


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
