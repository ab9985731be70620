"""Steps that use every core take turns, whatever `threads` the profile sets."""

import ctypes
import platform
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import ParamSpec, TypeVar

import pyarrow as pa

#: Options of glibc's mallopt, each with its value in a step and its usual one.
MALLOC_OPTIONS = {
    "M_TRIM_THRESHOLD": (-1, 256 * 2**20, 2**17),
    "M_TOP_PAD": (-2, 64 * 2**20, 2**17),
    "M_MMAP_THRESHOLD": (-3, 32 * 2**20, 32 * 2**20),
}

_HEAVY = threading.Lock()

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def one_heavy_step(step: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    @wraps(step)
    def in_turn(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        with _HEAVY, _reusing_memory():
            return step(*args, **kwargs)

    return in_turn


@contextmanager
def _reusing_memory() -> Iterator[None]:
    """Freed memory is kept during a step, and handed back after it.

    Left to itself, glibc returns each array to the system, and getting it again takes a third of
    NumPy's time.
    """
    libc = ctypes.CDLL(None) if platform.libc_ver()[0] == "glibc" else None
    if libc:
        for option, in_step, _ in MALLOC_OPTIONS.values():
            libc.mallopt(option, in_step)
    try:
        yield
    finally:
        pa.default_memory_pool().release_unused()
        if libc:
            for option, _, usual in MALLOC_OPTIONS.values():
                libc.mallopt(option, usual)
            libc.malloc_trim(0)
