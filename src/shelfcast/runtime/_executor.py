"""Where work runs: threads or processes on this machine, or a Dask cluster."""

import atexit
import os
import threading
import uuid
import warnings
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from functools import cache, partial
from pathlib import Path
from typing import Any, Protocol, TypeVar

from joblib.externals.loky import get_reusable_executor

from shelfcast.core import Panel
from shelfcast.errors import UserError
from shelfcast.progress import say
from shelfcast.runtime._threads import one_core_each
from shelfcast.runtime._transport import Held, InParquet, Parcel
from shelfcast.settings import Parallelism, Settings

Job = TypeVar("Job")
Result = TypeVar("Result")
CONNECT_TIMEOUT_S = 5
WORKER_WAIT_S = 30
IDLE_WORKER_S = 60
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class Executor(Protocol):
    def map(
        self, work: Callable[[Job], Result], jobs: Iterable[Job], parallelism: Parallelism
    ) -> Iterator[Result]:
        """Results in the order of the jobs. `parallelism` is what suits the work on one machine."""

    def shared(self, panel: Panel, folder: Path | None) -> AbstractContextManager[Parcel]:
        """The panel in a form that jobs can carry. It may be written to `folder` for the while."""


class LocalExecutor:
    """Each job gets one core, so pools never fight and results do not depend on `workers`."""

    def __init__(self, workers: int) -> None:
        self.workers = workers
        # Shared by its callers, so that together they run no more jobs than this.
        self._threads, self._turn = ThreadPoolExecutor(workers), threading.Lock()

    def map(
        self, work: Callable[[Job], Result], jobs: Iterable[Job], parallelism: Parallelism
    ) -> Iterator[Result]:
        with one_core_each():
            if parallelism == "none":
                yield from map(partial(self._alone, work), jobs)
            elif self.workers == 1:
                yield from map(work, jobs)
            elif parallelism == "threads":
                yield from self._threads.map(work, jobs)
            else:
                shared = get_reusable_executor(self.workers, timeout=IDLE_WORKER_S, env=ONE_THREAD)
                yield from shared.map(work, jobs)

    def shared(self, panel: Panel, folder: Path | None) -> AbstractContextManager[Parcel]:
        return nullcontext(Held(panel))

    def _alone(self, work: Callable[[Job], Result], job: Job) -> Result:
        with self._turn:
            return work(job)


class DaskExecutor:
    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise UserError(
                "Setting dask_scheduler needs Dask, which is not installed. "
                "Run pip install '.[dask]' in the Shelfcast checkout."
            ) from None
        try:
            self.client = Client(address, timeout=CONNECT_TIMEOUT_S, set_as_default=False)
        except (OSError, ValueError):
            raise UserError(
                f"Setting dask_scheduler is {address!r}, but no Dask scheduler answered there "
                f"within {CONNECT_TIMEOUT_S}s. Start it, correct the address, or remove the setting."
            ) from None
        atexit.register(self.client.close)
        # A job holds the trained learners, on purpose: see `map`.
        warnings.filterwarnings("ignore", "Sending large graph")
        try:
            self.client.wait_for_workers(1, timeout=WORKER_WAIT_S)
        except TimeoutError:
            raise UserError(
                f"The Dask scheduler at {address!r} has no workers. Start one with dask worker."
            ) from None

    def map(
        self, work: Callable[[Job], Result], jobs: Iterable[Job], parallelism: Parallelism
    ) -> Iterator[Result]:
        # A job travels inside its task, not scattered, so the scheduler can rerun it if a worker
        # dies. Only a few wait at a time, which bounds the scheduler's memory.
        in_flight = 2 * max(sum(self.client.nthreads().values()), 1)
        pending = []
        for job in jobs:
            pending.append(self.client.submit(partial(_on_one_core, work, job), pure=False))
            if len(pending) > in_flight:
                yield pending.pop(0).result()
        yield from (future.result() for future in pending)

    @contextmanager
    def shared(self, panel: Panel, folder: Path | None) -> Iterator[Parcel]:
        if folder is None or not self.shares(folder):
            yield Held(panel)
            return
        path = folder / f"{uuid.uuid4().hex}.parquet"
        try:
            yield InParquet.written(panel, path)
        finally:
            path.unlink(missing_ok=True)

    def shares(self, folder: Path) -> bool:
        """Whether every worker can read and write there. If not, the log says so, once."""
        return _workers_can_use(self.client, folder)


@cache
def _workers_can_use(client: Any, folder: Path) -> bool:
    probe = folder / uuid.uuid4().hex
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        probe.touch()
        try:
            if all(client.run(os.access, str(probe), os.R_OK | os.W_OK).values()):
                return True
        finally:
            probe.unlink()
    say(
        f"Not every Dask worker can read and write {folder}, so the cluster makes only the fits, and this "
        "machine does the rest. Set work_dir to a folder that they all see at that path."
    )
    return False


def _on_one_core(work: Callable[[Job], Result], job: Job) -> Result:
    with one_core_each():
        return work(job)


@cache
def _shared(address: str | None, workers: int) -> Executor:
    return DaskExecutor(address) if address else LocalExecutor(workers)


def executor_for(settings: Settings) -> Executor:
    """The one executor that every model of a build shares."""
    return _shared(settings.dask_scheduler, settings.worker_count)
