"""Where fits run: threads or processes on this machine, or a Dask cluster."""

import atexit
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial
from typing import Protocol, TypeVar

from joblib.externals.loky import get_reusable_executor
from threadpoolctl import threadpool_limits

from shelfcast.errors import UserError
from shelfcast.forecasters.protocol import Parallelism
from shelfcast.settings import Settings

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


class LocalExecutor:
    """Each job gets one core, so pools never fight and results do not depend on `workers`."""

    def __init__(self, workers: int) -> None:
        self.workers = workers

    def map(
        self, work: Callable[[Job], Result], jobs: Iterable[Job], parallelism: Parallelism
    ) -> Iterator[Result]:
        with threadpool_limits(1):
            if self.workers == 1 or parallelism == "none":
                yield from map(work, jobs)
            elif parallelism == "threads":
                with ThreadPoolExecutor(self.workers) as pool:
                    yield from pool.map(work, jobs)
            else:
                shared = get_reusable_executor(self.workers, timeout=IDLE_WORKER_S, env=ONE_THREAD)
                yield from shared.map(work, jobs)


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


def _on_one_core(work: Callable[[Job], Result], job: Job) -> Result:
    with threadpool_limits(1):
        return work(job)


@cache
def _shared(address: str | None, workers: int) -> Executor:
    return DaskExecutor(address) if address else LocalExecutor(workers)


def executor_for(settings: Settings) -> Executor:
    """The one executor that every model of a build shares."""
    return _shared(settings.dask_scheduler, settings.worker_count)
