"""What the `chronos` forecaster adds to the ensemble, and what it costs."""

import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
from cases import Case
from in_memory import Backtest, prepared
from page import Row

#: The biggest series of each task that it is given. The default of 200 would take hours.
SERIES = 20


def pretrained_row(case: Case, data: Path, folder: Path) -> Iterator[Row]:
    backtest = Backtest(prepared(case, data, folder), also=["chronos"])
    backtest.backtesters["chronos"] = replace(backtest.backtesters["chronos"], max_series=SERIES)
    started = time.process_time()
    alone = backtest.members["chronos"] = backtest.fitted("chronos")
    is_given = np.array([np.isfinite(each.mean[:, 0]) for each in alone])
    seconds = (time.process_time() - started) / is_given.sum()

    with_it, without = backtest.run(), backtest.run(dropped=["chronos"])
    scored = slice(-case.settings["backtest_folds"], None)
    usual, *others = (
        np.array(backtest.losses(each, is_given))[:, scored].mean(1)
        for each in (without, alone, with_it)
    )
    cells = [
        f"{median:+.1%} / {deciles:+.1%}" for median, _, deciles in np.array(others) / usual - 1
    ]
    weight = sum(
        blend.for_median[blend.members.index("chronos")].sum() for blend in with_it[-1].blends
    )
    yield Row(
        "chronos", [case.title, *cells, f"{weight / is_given[-1].sum():.0%}", f"{seconds:.2f}"]
    )
