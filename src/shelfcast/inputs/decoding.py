"""Turns a text file, which may be packed, into plain UTF-8."""

import codecs
import gzip
import zlib
from collections.abc import Iterator
from pathlib import Path

import webencodings

from shelfcast.errors import UserError
from shelfcast.inputs.schema import MAX_LINE_BYTES, MAX_UNPACK_RATIO, MAX_UNPACKED_BYTES

#: A smaller file may unpack by any ratio.
ALWAYS_UNPACKED_BYTES = 1 << 26


class Undecodable(UserError):
    def __init__(self, path: Path, encoding: str | None) -> None:
        super().__init__(
            f"{path} is not valid {encoding or 'UTF-8'} text. Set encoding to the one that it was saved in, such "
            "as cp1252, or save it as UTF-8. If it is not a text file, give it its real extension."
        )
        self.path = path


def as_utf8(path: Path, encoding: str | None, scratch: Path) -> tuple[Path, str, int]:
    """A copy, the encoding that it had, and its number of lines up to the last that holds anything."""
    codec = codecs.lookup(encoding or "utf-8")
    copy, lines, tail = scratch / "decoded.txt", 1, ""
    try:
        texts, used = webencodings.iter_decode(
            blocks_of(path), webencodings.Encoding(codec.name, codec), errors="strict"
        )
        with copy.open("w", encoding="utf-8", newline="") as file:
            for text in texts:
                file.write(text)
                lines, tail = lines + text.count("\n"), (tail + text[-1000:])[-1000:]
    except UnicodeError:
        raise Undecodable(path, encoding) from None
    return copy, used.name, lines - tail[len(tail.rstrip("\r\n")) :].count("\n")


def blocks_of(path: Path) -> Iterator[bytes]:
    with path.open("rb") as stored:
        is_packed = stored.peek(2).startswith(b"\x1f\x8b")
        by_ratio = max(MAX_UNPACK_RATIO * path.stat().st_size, ALWAYS_UNPACKED_BYTES)
        file, limit = (
            gzip.GzipFile(fileobj=stored) if is_packed else stored,
            min(by_ratio, MAX_UNPACKED_BYTES),
        )
        try:
            while block := file.read(MAX_LINE_BYTES):
                if is_packed and file.tell() > limit:
                    raise UserError(
                        f"{path} unpacks to over {limit:,} bytes, the limit for a file of its size. "
                        "Unpack it yourself, or split it into smaller files."
                    )
                if len(block) == MAX_LINE_BYTES and not (b"\n" in block or b"\r" in block):
                    raise line_too_long(path)
                yield block
        except (EOFError, zlib.error, gzip.BadGzipFile):
            raise UserError(
                f"{path} is a damaged or unfinished gzip file. Copy it again."
            ) from None


def line_too_long(path: Path) -> UserError:
    return UserError(
        f"{path} has a line of over {MAX_LINE_BYTES:,} bytes, which is the limit. "
        "Look for a quotation mark that is never closed, or export it again."
    )
