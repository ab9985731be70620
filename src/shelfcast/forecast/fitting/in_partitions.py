"""Loads each partition once, and does all that is to be done with it."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple, Protocol

import pyarrow as pa

from shelfcast.core.arrays import Ints
from shelfcast.forecast.fitting.reuse import Digests
from shelfcast.loading.loader import Loader
from shelfcast.loading.tables import merged
from shelfcast.loading.tasks import through
from shelfcast.runtime.cache import Cache
from shelfcast.runtime.progress import say
from shelfcast.runtime.work_folder import Tables

Partitioning = Callable[[Loader], list[Ints]]


class Made(NamedTuple):
    tables: dict[str, pa.Table]
    #: For the log, which gives that of the last partition that has one.
    remark: str | None = None


class PartitionWork(Protocol):
    """It may be sent to a worker, so it holds no connection."""

    @property
    def partitioning(self) -> Partitioning: ...

    @property
    def cache(self) -> Cache:
        """Where it keeps things for the next build."""

    def __call__(self, partition: Loader, digests: Digests, /) -> Made: ...


def in_partitions(label: str, loader: Loader, works: Sequence[PartitionWork]) -> Iterator[Tables]:
    """The works that have the same partitions are one task for each."""
    alike = defaultdict(list)
    for work in works:
        alike[tuple(partition.tobytes() for partition in work.partitioning(loader))].append(work)
    for together in alike.values():
        task, partitions = partial(_work_on, together), together[0].partitioning(loader)
        remarks: dict[int, str] = {}
        for tables, cache, said in through(label, loader, partitions, task):
            for work, theirs in zip(together, cache, strict=True):
                work.cache.absorb(theirs)
            remarks |= said
            yield tables
        for remark in remarks.values():
            say(remark)
    for work in works:
        work.cache.tidy(list(loader.dates[loader.folds.origins]))


def _work_on(
    works: Sequence[PartitionWork], partition: Loader
) -> tuple[Tables, list[Cache], dict[int, str]]:
    digests: Digests = {}
    made = [work(partition, digests) for work in works]
    remarks = {place: each.remark for place, each in enumerate(made) if each.remark}
    return (
        partition.handed_in(merged(each.tables for each in made)),
        [work.cache for work in works],
        remarks,
    )
