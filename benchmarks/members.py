"""The rows of the table of forecasters: each one alone, and the ensemble with all of them and with tuning."""

from collections.abc import Iterator
from pathlib import Path

import duckdb
from builds import build, write_inputs
from cases import ACCURACY
from page import Row

CASE = ACCURACY["frat_thesis"].but(backtest_folds=4, warmup_folds=2, max_series_per_forecaster=12)
TRIALS = 10
#: On the series that every forecaster fitted.
SCORES = "select forecaster, mase, wape from marts.fct_leaderboard order by mase"


def member_rows(data: Path, folder: Path) -> Iterator[Row]:
    for name, mase, wape in _scores(data, folder / "all", forecasters="all"):
        yield Row("members", [f"`{name}`", f"{mase:.3f}", f"{wape:.1%}"])


def tuning_rows(data: Path, folder: Path) -> Iterator[Row]:
    for title, trials in (("The defaults", 0), (f"`tuning_trials: {TRIALS}`", TRIALS)):
        mase = {
            name: each
            for name, each, *_ in _scores(data, folder / str(trials), tuning_trials=trials)
        }
        yield Row(
            "tuning",
            [title, *(f"{mase[name]:.3f}" for name in ("ensemble", "linear", "xgboost", "ets"))],
        )


def _scores(data: Path, folder: Path, **settings: object) -> list[tuple]:
    case = CASE.but(**settings)
    write_inputs(case, data, folder)
    build(case, folder, "--select", "+fct_leaderboard", "--indirect-selection", "empty")
    with duckdb.connect(folder / "warehouse.duckdb", read_only=True) as warehouse:
        return warehouse.execute(SCORES).fetchall()
