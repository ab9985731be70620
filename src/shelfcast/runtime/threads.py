"""Work side by side in this process, with one core for each piece."""

import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any, TypeVar

from threadpoolctl import threadpool_limits

Item = TypeVar("Item")
Result = TypeVar("Result")

_lock = threading.Lock()
_limits: list[Any] = []
_users = 0


@contextmanager
def one_core_each() -> Iterator[None]:
    """The limit is the whole process's, so it is lifted only when the last thread is done with it."""
    global _users
    with _lock:
        _users += 1
        # Set again each time, as a library may have been loaded since.
        _limits.append(threadpool_limits(1))
    try:
        yield
    finally:
        with _lock:
            _users -= 1
            while _limits and not _users:
                _limits.pop().restore_original_limits()


def in_threads(
    work: Callable[[Item], Result], items: Iterable[Item], workers: int
) -> Iterator[Result]:
    """Results in order. Only a few wait to be taken, which bounds the memory that they hold."""
    with one_core_each(), ThreadPoolExecutor(workers) as threads:
        pending: deque[Future[Result]] = deque()
        for item in items:
            pending.append(threads.submit(work, item))
            if len(pending) > 2 * workers:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
