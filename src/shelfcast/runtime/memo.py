"""Remembers what was last found in a history, as several steps of a build ask for the same."""

import pickle
import threading
from collections.abc import Callable
from functools import cache, wraps
from typing import TypeVar, cast

import numpy as np
import pyarrow as pa
import xxhash

from shelfcast.core import Panel

#: Compressed. It holds the seasonal shapes of every fold of about 20,000 weekly series.
MOST_BYTES = 100 * 10**6

Found = TypeVar("Found")


def remembered(find: Callable[[Panel], Found]) -> Callable[[Panel], Found]:
    """`find` may read all of a panel but its level and the features of its nodes."""
    packed: dict[str, tuple[int, pa.Buffer]] = {}
    lock = threading.Lock()

    @wraps(find)
    def recalled(history: Panel) -> Found:
        key = _key(history)
        if known := packed.get(key):
            found: Found = pickle.loads(pa.decompress(known[1], known[0], "lz4"))
            return found
        found = find(history)
        plain = pickle.dumps(found)
        small = pa.py_buffer(pa.compress(plain, "lz4", asbytes=True))
        with lock:
            packed[key] = len(plain), small
            while sum(each.size for _, each in packed.values()) > MOST_BYTES:
                del packed[next(iter(packed))]
        return found

    return recalled


_remembering = cache(remembered)


def recall(find: Callable[[Panel], Found], history: Panel) -> Found:
    """A `Memo` for panels."""
    return cast(Found, _remembering(find)(history))


def _key(history: Panel) -> str:
    digest = xxhash.xxh3_128(repr(history.periods_in).encode())
    shared = list(filter(None, [history.calendar, history.recurring_days]))
    planned = [] if history.is_planned is None else [history.is_planned]
    for values in (history.demand, history.keys, *planned, *(each.values for each in shared)):
        digest.update(f"{values.shape}{values.dtype}".encode())
        digest.update(np.ascontiguousarray(values).data)
    digest.update(repr([each.names for each in shared]).encode())
    return digest.hexdigest()
