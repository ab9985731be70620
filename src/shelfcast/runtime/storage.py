"""Paths that may be in a bucket. The usual AWS environment variables say how to reach it."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import mkdtemp
from typing import cast

from shelfcast.errors import UserError

SCHEME = "s3://"


def is_remote(place: object) -> bool:
    return str(place).startswith(SCHEME)


def path_of(text: str) -> Path:
    if not is_remote(text):
        return Path(text).expanduser()
    from upath import UPath  # an optional extra

    path = UPath(text)
    # An earlier command in this process may have listed the bucket.
    path.fs.invalidate_cache()
    return cast(Path, path)


@contextmanager
def reaching(place: object) -> Iterator[None]:
    """Turns a bucket's failures, many of which are not OSErrors, into a plain message."""
    if not is_remote(place):
        yield
        return
    from aiohttp import ClientError as TransferError
    from botocore.exceptions import BotoCoreError, ClientError

    try:
        yield
    except (OSError, BotoCoreError, ClientError, TransferError) as error:
        cause = "it does not exist" if isinstance(error, FileNotFoundError) else str(error)
        raise UserError(
            f"{place} cannot be reached: {cause.rstrip('.')}. Check the address, and AWS_ACCESS_KEY_ID, "
            "AWS_SECRET_ACCESS_KEY and AWS_ENDPOINT_URL."
        ) from None


@contextmanager
def local_copy(path: Path, scratch: Path) -> Iterator[Path]:
    """The file itself, if it is local. Messages about a copy name the original."""
    if not is_remote(path):
        yield path
        return
    copy = Path(mkdtemp(dir=scratch), f"download{''.join(path.suffixes)}")
    with reaching(path), path.open("rb") as source, copy.open("wb") as target:
        shutil.copyfileobj(source, target)
    try:
        yield copy
    except UserError as error:
        raise UserError(str(error).replace(str(copy), str(path))) from None
    finally:
        copy.unlink()
