"""Loads each pool once, and does all that is to be done with it."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple, Protocol

import pyarrow as pa

from shelfcast.arrays import Ints
from shelfcast.progress import say
from shelfcast.runtime._cache import Kept
from shelfcast.runtime._work_folder import Part
from shelfcast.steps._fitting.reuse import Digests
from shelfcast.steps._warehouse.source import Warehouse
from shelfcast.steps._warehouse.tasks import through

Pooling = Callable[[Warehouse], list[Ints]]


class Made(NamedTuple):
    rows: pa.Table
    #: For the log, which gives that of the last pool that has one.
    remark: str | None = None


class PoolWork(Protocol):
    """It may be sent to a worker, so it holds no connection."""

    @property
    def pooling(self) -> Pooling: ...

    @property
    def kept(self) -> Kept:
        """Where it keeps things for the next build."""

    def __call__(self, pool: Warehouse, digests: Digests, /) -> Made: ...


def in_pools(
    label: str, warehouse: Warehouse, works: Sequence[PoolWork], reads: Sequence[str] = ()
) -> Iterator[Part]:
    """The works that have the same pools are one task for each."""
    alike = defaultdict(list)
    for work in works:
        alike[tuple(pool.tobytes() for pool in work.pooling(warehouse))].append(work)
    for together in alike.values():
        task, pools = partial(_work_on, together), together[0].pooling(warehouse)
        remarks: dict[int, str] = {}
        for part, kept, said in through(label, warehouse, pools, task, reads):
            for work, theirs in zip(together, kept, strict=True):
                work.kept.absorb(theirs)
            remarks |= said
            yield part
        for remark in remarks.values():
            say(remark)
    for work in works:
        work.kept.tidy(list(warehouse.dates[warehouse.folds.origins]))


def _work_on(works: Sequence[PoolWork], pool: Warehouse) -> tuple[Part, list[Kept], dict[int, str]]:
    digests: Digests = {}
    made = [work(pool, digests) for work in works]
    rows = pa.concat_tables([each.rows for each in made], promote_options="permissive")
    remarks = {place: each.remark for place, each in enumerate(made) if each.remark}
    return pool.part(rows), [work.kept for work in works], remarks
