"""Works through batches of series: in threads here, or on the workers of a Dask cluster."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple, Self, TypeVar

from shelfcast.arrays import Ints
from shelfcast.progress import Progress
from shelfcast.runtime._executor import DaskExecutor, executor_for
from shelfcast.runtime._replica import Replica
from shelfcast.runtime._threads import in_threads
from shelfcast.runtime._work_folder import batches_folder, exchange_folder
from shelfcast.steps._warehouse.source import Warehouse

Result = TypeVar("Result")


def through(
    label: str,
    warehouse: Warehouse,
    batches: list[Ints],
    work: Callable[[Warehouse], Result],
    reads: Iterable[str] = (),
) -> Iterator[Result]:
    """The result for each batch of series in turn. Each is one task, on a worker or in a thread.

    `reads` are the queries that `work` runs besides the warehouse's own.
    """
    cluster = _cluster_for(warehouse) if len(batches) > 1 else None
    with Progress(label, len(batches)) as progress:
        if cluster:
            task = partial(_on_worker, _Remote.of(warehouse, reads), work)
            results = cluster.map(task, batches, "processes")
        else:
            results = in_threads(work, map(warehouse.of, batches), warehouse.budget.workers)
        for result in results:
            progress.advance()
            yield result


def _cluster_for(warehouse: Warehouse) -> DaskExecutor | None:
    executor = executor_for(warehouse.settings)
    folder = batches_folder(warehouse.session, warehouse.settings)
    return executor if isinstance(executor, DaskExecutor) and executor.shares(folder) else None


class _Remote(NamedTuple):
    """How a worker comes by the warehouse."""

    replica: Replica
    source: str
    horizon: int
    folder: Path

    @classmethod
    def of(cls, warehouse: Warehouse, reads: Iterable[str]) -> Self:
        session, settings = warehouse.session, warehouse.settings
        folder = exchange_folder(session, settings)
        replica = Replica.of(session, [*warehouse.queries(), *reads], folder)
        return cls(replica, warehouse.source, settings.horizon, folder)


def _on_worker(remote: _Remote, work: Callable[[Warehouse], Result], series: Ints) -> Result:
    with remote.replica.connect() as session:
        warehouse = Warehouse(session, session.sql(remote.source), horizon=remote.horizon)
        warehouse = warehouse.without_cluster(workers=1)
        warehouse.outbox = remote.folder
        return work(warehouse.of(series))
