"""A quick look through a workbook's XML, and a copy without what would mislead its reader.

Calamine is fast, but fills a sheet's whole extent in memory, reads a failed or uncalculated formula as
a blank and does not say which numbers are percentages. openpyxl knows all that, but is far slower.
"""

import re
import zipfile
from collections import Counter
from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from shelfcast.errors import UserError
from shelfcast.inputs.cells import EXACT, SHARE, UNCALCULATED, shows_percentage
from shelfcast.inputs.schema import MAX_WORKBOOK_CELLS, MAX_WORKBOOK_UNPACKED_BYTES

BLOCK_BYTES = 1 << 22
#: A few cells beyond this many empty rows or columns are notes, and no part of the table.
ROW_GAP, COLUMN_GAP, MOST_STRAYS = 1_000, 30, 100
FILLED = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]+)(\d+)"[^>]*(?<!/)>(?!</)')
CELL = re.compile(rb"<((?:\w+:)?c) ([^>]*)(?<!/)>(.*?)</\1>", re.DOTALL)
ADDRESS, STYLE = re.compile(rb'\br="([A-Z]+)(\d+)"'), re.compile(rb'\bs="(\d+)"')
KIND, VALUE_END = re.compile(rb' ?\bt="(\w+)"'), re.compile(rb"(?<=\d)(?=</(?:\w+:)?v>)")
ROW_END = re.compile(rb".*</(?:\w+:)?row>", re.DOTALL)
FORMULA, RESULT = re.compile(rb"<(?:\w+:)?f[ >/]"), re.compile(rb"<(?:\w+:)?v>([^<]+)")
#: Libraries that cannot calculate write this, and store 0 for every formula.
TO_BE_CALCULATED = re.compile(rb'fullCalcOnLoad="(1|true)"')
#: Excel's own formats 0% and 0.00%.
PERCENT_FORMATS = (b"9", b"10")


class _Extent(NamedTuple):
    """The last row and column of the table."""

    rows: int
    columns: int
    strays: int
    has_formulas: bool


def readable_copy(path: Path, scratch: Path) -> tuple[Path, int]:
    """The file itself if it needs no change, and the number of stray cells that were left out."""
    with zipfile.ZipFile(path) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
        check_limit(path, unpacked, MAX_WORKBOOK_UNPACKED_BYTES, "bytes when unpacked")
        sheets = [
            name for name in archive.namelist() if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name)
        ]
        extents, cells = {}, 0
        for name in sheets:
            extents[name] = _extent(archive, name, path)
            cells += extents[name].rows * extents[name].columns
            check_limit(path, cells, MAX_WORKBOOK_CELLS, "cells")
        percentages, strays = (
            _percent_styles(archive),
            sum(each.strays for each in extents.values()),
        )
        if not (strays or percentages or any(each.has_formulas for each in extents.values())):
            return path, 0
        is_stale = TO_BE_CALCULATED.search(archive.read("xl/workbook.xml"))
        copy = scratch / "workbook.xlsx"
        with zipfile.ZipFile(copy, "w") as written:
            for name in archive.namelist():
                with written.open(name, "w", force_zip64=True) as member:
                    for block in _blocks(archive, name):
                        is_sheet = name in extents
                        member.write(
                            _mended(block, extents[name], percentages, bool(is_stale))
                            if is_sheet
                            else block
                        )
    return copy, strays


def check_limit(path: Path, size: int, limit: int, unit: str) -> None:
    if size > limit:
        raise UserError(
            f"{path} has {size:,} {unit} or more; the limit for a workbook is {limit:,}. Save it as CSV."
        )


def _blocks(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    """Each ends with a row, so that no cell is cut in two."""
    rest = b""
    with archive.open(name) as member:
        while block := member.read(BLOCK_BYTES):
            block = rest + block
            whole = ROW_END.match(block)
            end = whole.end() if whole else len(block)
            yield block[:end]
            rest = block[end:]
    yield rest


def _extent(archive: zipfile.ZipFile, name: str, path: Path) -> _Extent:
    in_row, in_column, has_formulas = Counter[bytes](), Counter[bytes](), False
    for block in _blocks(archive, name):
        if found := FILLED.findall(block):
            columns, rows = zip(*found, strict=True)
            in_column.update(columns)
            in_row.update(rows)
        has_formulas |= b't="e"' in block or bool(FORMULA.search(block))
        check_limit(path, in_column.total(), MAX_WORKBOOK_CELLS, "cells")
    last_row, below = _end({int(row): count for row, count in in_row.items()}, ROW_GAP)
    last_column, beside = _end(
        {_number(each): count for each, count in in_column.items()}, COLUMN_GAP
    )
    return _Extent(last_row, last_column, max(below, beside), has_formulas)


def _end(counts: dict[int, int], gap: int) -> tuple[int, int]:
    """The last row or column of the table, and the number of cells past it."""
    places, total, seen = sorted(counts), sum(counts.values()), 0
    for place, following in pairwise(places):
        seen += counts[place]
        if following - place > gap and total - seen <= min(MOST_STRAYS, seen):
            return place, total - seen
    return max(places, default=0), 0


@cache
def _number(letters: bytes) -> int:
    return sum(
        (letter - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters))
    )


def _percent_styles(archive: zipfile.ZipFile) -> set[bytes]:
    if "xl/styles.xml" not in archive.namelist():
        return set()
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    own = styles.iterfind("{*}numFmts/{*}numFmt")
    percent = {each.decode(): True for each in PERCENT_FORMATS}
    percent |= {
        each.get("numFmtId", ""): shows_percentage(each.get("formatCode", "")) for each in own
    }
    listed = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    return {b"%d" % place for place, style in listed if percent.get(style.get("numFmtId", "0"))}


def _mended(block: bytes, extent: _Extent, percentages: set[bytes], is_stale: bool) -> bytes:
    def mend(cell: re.Match[bytes]) -> bytes:
        tag, attributes, content = cell.groups()
        address, style, kind = (each.search(attributes) for each in (ADDRESS, STYLE, KIND))
        if address and (int(address[2]) > extent.rows or _number(address[1]) > extent.columns):
            return b""
        is_number, result = kind is None or kind[1] == b"n", RESULT.search(content)
        if (
            is_number
            and FORMULA.search(content)
            and (not result or (is_stale and result[1] == b"0"))
        ):
            content = b"<v>%s</v>" % UNCALCULATED.encode()
        elif is_number and style and style[1] in percentages:
            content = VALUE_END.sub((SHARE + EXACT).encode(), content)
        elif kind is None or kind[1] != b"e":
            return cell[0]
        return b'<%s %s t="str">%s</%s>' % (tag, KIND.sub(b"", attributes), content, tag)

    return CELL.sub(mend, block)
