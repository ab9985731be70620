"""Where work runs: threads or processes on this machine, or a Dask cluster."""

import atexit
import os
import threading
import uuid
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from functools import cache, partial
from itertools import chain, islice
from pathlib import Path
from typing import Any, Protocol, TypeVar

from joblib.externals.loky import get_reusable_executor

from shelfcast.core import Panel
from shelfcast.errors import UserError
from shelfcast.runtime.fingerprints import installation
from shelfcast.runtime.progress import say
from shelfcast.runtime.threads import one_core_each
from shelfcast.runtime.transport import Held, InParquet, PanelSource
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

    def shared(self, panel: Panel, folder: Path | None) -> AbstractContextManager[PanelSource]:
        """The panel in a form that jobs can carry. It may be written to `folder` for the while."""


class LocalExecutor:
    """Each job gets one core, so partitions never fight and results do not depend on `workers`."""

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

    def shared(self, panel: Panel, folder: Path | None) -> AbstractContextManager[PanelSource]:
        return nullcontext(Held(panel))

    def _alone(self, work: Callable[[Job], Result], job: Job) -> Result:
        with self._turn:
            return work(job)


class ClusterLost(Exception):
    """It says why the cluster can take no more jobs."""


class DaskExecutor:
    """If the cluster is lost, `local` finishes the build, with the same numbers."""

    def __init__(self, address: str, local: LocalExecutor) -> None:
        self._local, self.is_lost = local, False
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
        for worker, theirs in self.client.run(installation, on_error="return").items():
            if differing := _differing(installation(), theirs):
                raise UserError(
                    f"The Dask worker at {worker} does not have the same {differing} as this machine. "
                    "Install the same there, and start the worker again."
                )

    def map(
        self, work: Callable[[Job], Result], jobs: Iterable[Job], parallelism: Parallelism
    ) -> Iterator[Result]:
        unsent, pending = iter(jobs), deque[tuple[Job, Any]]()
        try:
            # A job travels inside its task, not scattered, so the scheduler can rerun it if a worker
            # dies. Only a few wait at a time, which bounds the scheduler's memory.
            while not self.is_lost:
                with self._watched():
                    room = 2 * max(sum(self.client.nthreads().values()), 1) + 1 - len(pending)
                    for job in islice(unsent, max(room, 0)):
                        pending.append((job, None))
                        task = partial(_on_worker, installation(), work, job)
                        pending[-1] = job, self.client.submit(task, pure=False)
                    if not pending:
                        return
                    self._wait_for(pending[0][1])
                    result = pending[0][1].result()
                pending.popleft()
                yield result
        except ClusterLost as cause:
            if not self.is_lost:
                say(f"Warning: {cause}, so this machine does the rest of the work.")
            self.is_lost = True
        yield from self._local.map(work, chain((job for job, _ in pending), unsent), parallelism)

    def _wait_for(self, future: Any) -> None:
        """The scheduler would hold a task for ever, in case a worker came."""
        while not future.done():
            with suppress(TimeoutError):
                future.exception(timeout=CONNECT_TIMEOUT_S)
            if not future.done():
                self.client.wait_for_workers(1, timeout=WORKER_WAIT_S)

    @contextmanager
    def _watched(self) -> Iterator[None]:
        from distributed import KilledWorker
        from distributed.client import ClosedClientError

        try:
            yield
        except (TimeoutError, KilledWorker):
            raise ClusterLost("The Dask cluster has lost its workers") from None
        except (CancelledError, ClosedClientError, OSError):
            raise ClusterLost("The Dask scheduler no longer answers") from None

    @contextmanager
    def shared(self, panel: Panel, folder: Path | None) -> Iterator[PanelSource]:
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
        return not self.is_lost and _workers_can_use(self.client, folder)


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


def _differing(ours: dict[str, str], theirs: object) -> str:
    """A worker may do without a library that its jobs never need. One that gave no answer has no Shelfcast."""
    if not isinstance(theirs, dict):
        return "shelfcast"
    return ", ".join(name for name in ours if theirs.get(name, ours[name]) != ours[name])


def _on_worker(drivers: dict[str, str], work: Callable[[Job], Result], job: Job) -> Result:
    """Its result is kept under the driver's fingerprint, and the worker may have joined since the check."""
    if differing := _differing(drivers, installation()):
        raise ClusterLost(f"A Dask worker with another {differing} has joined")
    with one_core_each():
        return work(job)


@cache
def _shared(address: str | None, workers: int) -> Executor:
    local = LocalExecutor(workers)
    return DaskExecutor(address, local) if address else local


def executor_for(settings: Settings) -> Executor:
    """The one executor that every model of a build shares."""
    return _shared(settings.dask_scheduler, settings.worker_count)
