"""What each stage and rule of the forecasts is worth: the rows of the table in docs/benchmarks.md."""

import multiprocessing
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stdout
from io import StringIO
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pytest
from builds import ROOT
from cases import SAMPLES
from in_memory import Backtest, prepared
from page import Row
from switches import SWITCHES, Switch

#: The tests whose right answers are known, and that need no build.
KNOWN_ANSWERS = [ROOT / "tests/python" / name for name in ("forecasters", "forecast")]
SLOW_TESTS = "beats_naive or one_by_one"


@contextmanager
def switched_off(switch: Switch) -> Iterator[None]:
    with ExitStack() as stack:
        for name, value in switch.patches.items():
            stack.enter_context(patch(f"shelfcast.{name}", value))
        yield


def rises(backtest: Backtest) -> dict[str, np.ndarray]:
    """For each switch, [earlier and later windows]: how far the three losses rise, on average."""

    def losses(switch: Switch) -> np.ndarray:
        with switched_off(switch):
            found = backtest.losses(backtest.run(switch.refit, switch.dropped, switch.without))
        halves = np.split(np.array(found), [len(found.of_mean) // 2], axis=1)
        return np.array([np.nanmean(half, axis=1) for half in halves])

    usual = losses(Switch())
    return {name: (losses(switch) / usual - 1).mean(1) for name, switch in SWITCHES.items()}


def failures_without(name: str) -> int:
    """For a process of its own."""

    class Counter:
        failed = 0

        def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
            self.failed += report.failed

    counter = Counter()
    arguments = [
        *map(str, KNOWN_ANSWERS),
        "-k",
        f"not ({SLOW_TESTS})",
        "--tb=no",
        "-p",
        "no:cacheprovider",
    ]
    with switched_off(SWITCHES[name]), redirect_stdout(StringIO()):
        status = pytest.main(arguments, plugins=[counter])
    if status not in (pytest.ExitCode.OK, pytest.ExitCode.TESTS_FAILED):
        sys.exit(f"The known-answer tests could not run without {name}: {status!r}.")
    return counter.failed


def rises_in(folder: Path) -> dict[str, np.ndarray]:
    return rises(Backtest(folder))


def stage_rows(data: Path, folder: Path) -> Iterator[Row]:
    folders = [prepared(case, data, folder / name) for name, case in SAMPLES.items()]
    patched = [name for name, switch in SWITCHES.items() if switch.patches]
    with multiprocessing.get_context("spawn").Pool(2, maxtasksperchild=1) as pool:
        by_task = pool.map(rises_in, folders, chunksize=1)
        failures = dict(zip(patched, pool.map(failures_without, patched, chunksize=1), strict=True))
    for name in SWITCHES:
        yield row(name, np.array([task[name] for task in by_task]), failures.get(name))


def row(name: str, rise: np.ndarray, failures: int | None) -> Row:
    """`rise` is [tasks, earlier and later windows]."""
    most = rise.mean(1).argmax()
    task = list(SAMPLES.values())[most].title
    where = f"{rise[most].mean():+.1%}, {task}" if rise[most].mean() >= 0.0005 else ""
    return Row(
        "stages", [name, *(f"{each:+.2%}" for each in rise.mean(0)), where, str(failures or "")]
    )
