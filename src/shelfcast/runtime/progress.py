"""Live lines in dbt's log."""

import threading
import time
from types import TracebackType
from typing import Self

REPORT_EVERY_S = 10.0


def say(message: str) -> None:
    # Imported here so that worker processes never load dbt.
    from dbt.adapters.events.logging import AdapterLogger

    AdapterLogger("Shelfcast").info("{}", message)


class Progress:
    """Reports work done and time left on a timer, so that even one long fit is never silent."""

    def __init__(self, label: str, total: int, every: float = REPORT_EVERY_S) -> None:
        self.label, self.total, self.done = label, total, 0.0
        self._every = every
        self._started = self._last_advance = time.monotonic()
        self._finished = threading.Event()

    def __enter__(self) -> Self:
        threading.Thread(target=self._report, daemon=True).start()
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self._finished.set()

    def advance(self, amount: float = 1) -> None:
        self.done += amount
        self._last_advance = time.monotonic()

    def _report(self) -> None:
        while not self._finished.wait(self._every):
            so_far = (
                f"{int(self.done + 1e-6)} of {self.total} done" if self.total > 1 else "at work"
            )
            line = f"{self.label}: {so_far}"
            if self.done:
                expected = (self._last_advance - self._started) / self.done * self.total
                line += f", about {max(expected - (time.monotonic() - self._started), 1):.0f}s left"
            say(line)
