"""Works through batches of series: in threads here, or on the workers of a Dask cluster."""

from collections.abc import Callable, Iterator, Sequence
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
    label: str, loader: Loader, batches: list[Ints], work: Callable[[Loader], Result]
) -> Iterator[Result]:
    """The result for each batch of series in turn."""
    return run_tasks(label, loader, [(series, work) for series in batches])


def run_tasks(
    label: str, loader: Loader, tasks: Sequence[tuple[Ints, Callable[[Loader], Result]]]
) -> Iterator[Result]:
    """The same, with work of its own for each batch."""
    cluster = _cluster_for(loader) if len(tasks) > 1 else None
    with Progress(label, len(tasks)) as progress:
        if cluster:
            results = cluster.map(partial(_on_worker, _Remote.of(loader)), tasks, "processes")
        else:
            results = in_threads(
                lambda task: task[1](loader.of(task[0])), tasks, loader.budget.workers
            )
        for result in results:
            progress.advance()
            yield result


def _cluster_for(loader: Loader) -> DaskExecutor | None:
    executor = executor_for(loader.settings)
    folder = batches_folder(loader.session, loader.settings)
    return executor if isinstance(executor, DaskExecutor) and executor.shares(folder) else None


class _Remote(NamedTuple):
    """How a worker comes by a loader."""

    replica: Replica
    queries: dict[str, str]
    horizon: int
    folder: Path

    @classmethod
    def of(cls, loader: Loader) -> Self:
        folder = exchange_folder(loader.session, loader.settings)
        replica = Replica.of(loader.session, loader.queries.values(), folder)
        return cls(replica, loader.queries, loader.settings.horizon, folder)


def _on_worker(remote: _Remote, task: tuple[Ints, Callable[[Loader], Result]]) -> Result:
    series, work = task
    with remote.replica.connect() as session:
        loader = Loader(session, remote.queries, horizon=remote.horizon).without_cluster(workers=1)
        loader.outbox = remote.folder
        return work(loader.of(series))
