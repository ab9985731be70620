"""Live lines in dbt's log."""

import threading
import time
from types import TracebackType
from typing import ClassVar, Self

REPORT_EVERY_S = 10.0


def say(message: str) -> None:
    # Imported here so that worker processes never load dbt.
    from dbt.adapters.events.logging import AdapterLogger

    AdapterLogger("Shelfcast").info("{}", message)


class Progress:
    """Reports work done and time left on a timer, so that even one long fit is never silent."""

    _running: ClassVar[list["Progress"]] = []

    def __init__(self, label: str, total: int, every: float = REPORT_EVERY_S) -> None:
        self.label, self.total, self.done = label, total, 0.0
        self._every = every
        self._started = self._last_advance = time.monotonic()
        self._finished = threading.Event()

    def __enter__(self) -> Self:
        self._running.append(self)
        threading.Thread(target=self._report, daemon=True).start()
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self._finished.set()
        self._running.remove(self)

    def advance(self, amount: float = 1) -> None:
        self.done += amount
        self._last_advance = time.monotonic()

    def _report(self) -> None:
        while not self._finished.wait(self._every):
            # A single step has nothing to count, but the work within it may.
            counted = [each for each in self._running if each.total > 1 and self.total <= 1]
            if not counted:
                say(self._line())
            elif counted[-1]._seconds() < self._every * 0.9:  # or it is about to say so itself
                say(counted[-1]._line())

    def _seconds(self) -> float:
        return time.monotonic() - self._started

    def _line(self) -> str:
        taken = self._seconds()
        if self.total <= 1:
            return f"{self.label}: {taken:.0f}s so far"
        line = f"{self.label}: {int(self.done + 1e-6)} of {self.total} done"
        if not self.done:
            return line
        expected = (self._last_advance - self._started) / self.done * self.total
        return f"{line}, about {max(expected - taken, 1):.0f}s left"
