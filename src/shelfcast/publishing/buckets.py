"""Publishes to object storage."""

from collections.abc import Callable
from pathlib import Path

from shelfcast.publishing._bucket import Bucket


def publish_to_bucket(address: str, run_id: str, write: Callable[[Path], None]) -> str:
    """`write` fills a new local folder with the set. Returns the set's address."""
    return Bucket(address).publish(run_id, write)
