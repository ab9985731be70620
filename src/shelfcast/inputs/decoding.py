"""Turns a text file, packed or in any common encoding, into plain UTF-8."""

import codecs
import gzip
import re
import zlib
from collections.abc import Iterator
from pathlib import Path

from shelfcast.errors import UserError
from shelfcast.inputs.schema import MAX_LINE_BYTES, MAX_UNPACK_RATIO, MAX_UNPACKED_BYTES

BLOCK_BYTES = 1 << 23
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
#: Cyrillic, Greek and the like become runs of accented letters, and Polish gets symbols inside words.
GARBLED = re.compile(r"[À-ÖØ-öø-ÿ]{4,}|\w*[a-z][³¹¿¾][a-z]\w*")


def as_utf8(path: Path, encoding: str | None, scratch: Path) -> tuple[Path, str, int]:
    """The path of a UTF-8 version (often the file itself), its encoding and its line count."""
    try:
        start = next(_blocks(path), b"")
        if start.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"PAR1", b"%PDF")):
            raise UserError(
                f"{path} is not a text file. Give it its real extension, or save it as CSV."
            )
        if (
            start.lstrip(codecs.BOM_UTF8 + b" \r\n")
            .lower()
            .startswith((b"<html", b"<!doctype", b"<?xml", b"<table"))
        ):
            raise UserError(
                f"{path} is a web page or XML. Open it in Excel, and save it as XLSX or CSV."
            )
        chosen = _marked_encoding(start) or encoding or _unmarked_encoding(path, start)
        if codecs.lookup(chosen).name == "utf-8" and not _is_packed(path):
            if encoding and not _is_utf8(path):
                raise UnicodeError
            return path, chosen, _count_lines(path, path)
        copy = scratch / "decoded.txt"
        with copy.open("w", encoding="utf-8", newline="") as file:
            file.writelines(codecs.iterdecode(_blocks(path), chosen))
        return copy, chosen, _count_lines(copy, path)
    except UnicodeError:
        raise UserError(
            f"{path} is not valid {encoding or 'UTF-8, UTF-16 or Windows-1252'} text. "
            "Set encoding to the one it was saved in, or save it as UTF-8."
        ) from None
    except (EOFError, zlib.error, gzip.BadGzipFile):
        raise UserError(f"{path} is a damaged or unfinished gzip file. Copy it again.") from None


def seems_garbled(path: Path) -> str | None:
    """A word of a decoded file that no western language has."""
    with path.open(encoding="utf-8") as file:
        found = GARBLED.search(file.read(BLOCK_BYTES))
    return found[0] if found else None


def _is_packed(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(2) == b"\x1f\x8b"


def _blocks(path: Path) -> Iterator[bytes]:
    packed = _is_packed(path)
    limit = min(MAX_UNPACKED_BYTES, max(MAX_UNPACK_RATIO * path.stat().st_size, 8 * BLOCK_BYTES))
    with gzip.open(path) if packed else path.open("rb") as file:
        while block := file.read(BLOCK_BYTES):
            if packed and file.tell() > limit:
                raise UserError(
                    f"{path} unpacks to over {limit:,} bytes, the limit for a file of its size. "
                    "Unpack it yourself, or split it into smaller files."
                )
            yield block


def _marked_encoding(start: bytes) -> str | None:
    return next((name for mark, name in MARKS if start.startswith(mark)), None)


def _unmarked_encoding(path: Path, start: bytes) -> str:
    sample = start[:4096]
    if sample.count(0) > len(sample) / 4:
        return "utf-16-le" if sample[1::2].count(0) > sample[::2].count(0) else "utf-16-be"
    if _is_utf8(path):
        return "utf-8"
    # Part UTF-8 and part not: either reading would garble some names and split their series.
    for block in _blocks(path):
        wide = len(block.decode("utf-8", "ignore")) - len(block.decode("ascii", "ignore"))
        if wide > block.decode("utf-8", "replace").count("\ufffd") / 10:
            raise UnicodeError
    return "cp1252"


def _is_utf8(path: Path) -> bool:
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for block in _blocks(path):
            if decoder.getstate()[0] or not block.isascii():
                decoder.decode(block)
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        return False
    return True


def _count_lines(path: Path, original: Path) -> int:
    """Lines up to the last that holds anything. Refuses a block with no line end at all."""
    lines, tail = 0, b""
    with path.open("rb") as file:
        while block := file.read(MAX_LINE_BYTES):
            feeds = block.count(b"\n")
            if not feeds and len(block) == MAX_LINE_BYTES and b"\r" not in block:
                raise line_too_long(original)
            lines, tail = lines + feeds, (tail + block[-1000:])[-1000:]
    return lines + 1 - tail[len(tail.rstrip(b"\r\n")) :].count(b"\n")


def line_too_long(path: Path) -> UserError:
    return UserError(
        f"{path} has a line of over {MAX_LINE_BYTES:,} bytes, which is the limit. "
        "Look for a quotation mark that is never closed, or export it again."
    )
