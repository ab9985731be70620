"""A lock in a bucket, made of S3's conditional writes. It needs no right to delete, and no clock."""

import threading
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from shelfcast.errors import UserError
from shelfcast.publish.destination import LOCK_WAIT_S

#: The holder rewrites the lock this often. One that stays as it is for several turns has been killed.
RENEW_EVERY_S, MISSED_TURNS = 10.0, 6
#: S3's answers when another writer came first.
LOST_RACE = ("PreconditionFailed", "ConditionalRequestConflict")


class Guarded:
    """An object that is overwritten only if nobody else has written it since it was last seen."""

    def __init__(self, path: Any) -> None:
        self.path, self._turn = path, threading.Lock()
        self.look()

    def look(self) -> None:
        try:
            found = self.path.fs.info(self.path.path, refresh=True)
        except FileNotFoundError:
            found = {}
        self.tag, self.is_empty = found.get("ETag"), not found.get("size")

    def write(self, body: str) -> bool:
        bucket, key, _ = self.path.fs.split_path(self.path.path)
        with self._turn:
            condition = {"IfMatch": self.tag} if self.tag else {"IfNoneMatch": "*"}
            try:
                self.tag = self.path.fs.call_s3(
                    "put_object", Bucket=bucket, Key=key, Body=body.encode(), **condition
                )["ETag"]
            except OSError as error:
                answer = getattr(error.__cause__, "response", {})
                if answer.get("Error", {}).get("Code") not in LOST_RACE:
                    raise
                return False
        self.path.fs.invalidate_cache()
        return True


class Lease:
    """Its object is empty while it is free."""

    def __init__(self, path: Any) -> None:
        self._lock, self._ended = Guarded(path), threading.Event()

    @contextmanager
    def held(self) -> Iterator[None]:
        self._take()
        renewer = threading.Thread(target=self._keep, daemon=True)
        renewer.start()
        try:
            yield
        finally:
            self._ended.set()
            renewer.join()
            with suppress(Exception):  # it then runs out by itself
                self._lock.write("")

    def renew(self) -> bool:
        """False if another publisher has taken it."""
        return self._lock.write(uuid.uuid4().hex)

    def _take(self) -> None:
        started = changed = time.monotonic()
        while time.monotonic() - started < LOCK_WAIT_S:
            is_abandoned = time.monotonic() - changed > MISSED_TURNS * RENEW_EVERY_S
            if (self._lock.is_empty or is_abandoned) and self.renew():
                return
            time.sleep(RENEW_EVERY_S / 10)
            seen = self._lock.tag
            self._lock.look()
            if self._lock.tag != seen:
                changed = time.monotonic()
        raise UserError(f"Another build is still publishing to {self._lock.path.parent}.")

    def _keep(self) -> None:
        while not self._ended.wait(RENEW_EVERY_S):
            with suppress(Exception):  # the next turn tries again
                self.renew()
