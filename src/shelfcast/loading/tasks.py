"""Works through batches of series: in threads here, or on the workers of a Dask cluster."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple, Self, TypeVar

from shelfcast.core.arrays import Ints
from shelfcast.loading.loader import Loader
from shelfcast.runtime.executor import DaskExecutor, executor_for
from shelfcast.runtime.progress import Progress
from shelfcast.runtime.replica import Replica
from shelfcast.runtime.threads import in_threads
from shelfcast.runtime.work_folder import batches_folder, exchange_folder

Result = TypeVar("Result")


def through(
    label: str,
    loader: Loader,
    batches: list[Ints],
    work: Callable[[Loader], Result],
    reads: Iterable[str] = (),
) -> Iterator[Result]:
    """The result for each batch of series in turn. Each is one task, on a worker or in a thread.

    `reads` are the queries that `work` runs besides the database's own.
    """
    cluster = _cluster_for(loader) if len(batches) > 1 else None
    with Progress(label, len(batches)) as progress:
        if cluster:
            task = partial(_on_worker, _Remote.of(loader, reads), work)
            results = cluster.map(task, batches, "processes")
        else:
            results = in_threads(work, map(loader.of, batches), loader.budget.workers)
        for result in results:
            progress.advance()
            yield result


def _cluster_for(loader: Loader) -> DaskExecutor | None:
    executor = executor_for(loader.settings)
    folder = batches_folder(loader.session, loader.settings)
    return executor if isinstance(executor, DaskExecutor) and executor.shares(folder) else None


class _Remote(NamedTuple):
    """How a worker comes by the database."""

    replica: Replica
    source: str
    horizon: int
    folder: Path

    @classmethod
    def of(cls, loader: Loader, reads: Iterable[str]) -> Self:
        session, settings = loader.session, loader.settings
        folder = exchange_folder(session, settings)
        replica = Replica.of(session, [*loader.queries(), *reads], folder)
        return cls(replica, loader.source, settings.horizon, folder)


def _on_worker(remote: _Remote, work: Callable[[Loader], Result], series: Ints) -> Result:
    with remote.replica.connect() as session:
        loader = Loader(session, session.sql(remote.source), horizon=remote.horizon)
        loader = loader.without_cluster(workers=1)
        loader.outbox = remote.folder
        return work(loader.of(series))
